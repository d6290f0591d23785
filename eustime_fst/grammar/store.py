"""Where compiled files are kept. Each is named by the hash of its sources, so none can be stale."""

from __future__ import annotations

import gc
import hashlib
import json
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from eustime_fst.core.base import container
from eustime_fst.core.base.system import cache_folder
from eustime_fst.errors import EustimeError, GrammarError
from eustime_fst.grammar.sources import PACKAGE, Finding, Grammar, hashed_bytes

if TYPE_CHECKING:
    from eustime_fst.grammar.compiler.regex import RegexCompiler

#: A layer's entries may test a flag that only another layer's classes set, so each reads them all.
_AFFIXES = (
    "fst/tags/*",
    "fst/morphotactics/*",
    "fst/variants/*.lexc",
    "fst/guesser/*.lexc",
    "fst/phonology/*",
    "lexicon/flags.tsv",
    "fst/format-1-names.txt",
)
#: The sources of each stage. Its compiler is shown no others, so its name covers all that it depends on.
STAGES = {
    "standard": (*_AFFIXES, "lexicon/stems/*", "lexicon/frequent.tsv", "lexicon/languages/*"),
    "variant": (*_AFFIXES, "lexicon/stems/*", "lexicon/variants/*", "fst/variants/*"),
    "guesser": _AFFIXES,
    "cascade": (
        "fst/tags/*",
        "fst/ud/*",
        "fst/sets/*",
        "fst/entities/*",
        "fst/events/*",
        "fst/cascade/*",
        "fst/clauses/*",
        "fst/disambiguation/*",
        "lexicon/classes/*",
        "fst/units/*",
        "lexicon/units/*",
        "fst/format-1-names.txt",
    ),
}
#: The code that decides a compiled file's bytes, besides the package `compiler`.
_CODE = (
    "grammar/sources.py",
    "grammar/source_files.py",
    "grammar/contents.py",
    "grammar/compiled_cascade.py",
    "grammar/compiled_clauses.py",
    "decoding/charsets.py",
    "decoding/lines.py",
    "decoding/tables.py",
    "core/base/container.py",
    "core/fst/automaton.pyx",
    "core/fst/net_writer.pyx",
    "core/fst/net.pxd",
    "core/fst/net.pyx",
)
#: How many builds of a stage a folder keeps, so that going back to an earlier source costs nothing.
KEPT = 12
NOTES = ".findings"
PREBUILT = PACKAGE / "_data" / "nets"


@cache
def _compiler_digest() -> str:
    digest, top = hashlib.sha256(), str(PACKAGE)
    compiler = [
        f"{folder[len(top) + 1 :].replace(os.sep, '/')}/{name}"
        for folder, _, names in os.walk(os.path.join(top, "grammar", "compiler"))
        for name in names
        if name.endswith(".py")
    ]
    for name in (*sorted(compiler), *_CODE):
        digest.update(hashed_bytes(os.path.join(top, name)))
    return digest.hexdigest()


def _file_name(stage: str, sources: str) -> str:
    key = hashlib.sha256(f"{sources} {_compiler_digest()}".encode()).hexdigest()[:20]
    return f"{stage}-{key}.net"


def announce(message: str) -> None:
    # One write, as several processes may be compiling.
    print(f"eustime: {message}\n", end="", file=sys.stderr, flush=True)


class Store:
    """Finds a stage's file, or compiles it into the first folder that takes it."""

    def __init__(
        self,
        grammar: Grammar,
        target: Path | None = None,
        report: Callable[[str], None] = announce,
        tells_findings: bool = True,
    ) -> None:
        self.grammar, self.report, self.tells_findings = grammar, report, tells_findings
        own = [grammar.folder / "build"] if grammar.folder else []
        self.writable = [target] if target else [*own, cache_folder()]
        self.readable = self.writable if target else [PREBUILT, *self.writable]
        self._expressions: RegexCompiler | None = None

    @property
    def expressions(self) -> RegexCompiler:
        """pyfoma, behind the results that these folders remember."""
        if self._expressions is None:
            from eustime_fst.grammar.compiler.regex import RegexCompiler

            self._expressions = RegexCompiler([folder / "expressions.json" for folder in self.readable])
        return self._expressions

    def path(self, stage: str) -> Path:
        def build(grammar: Grammar) -> bytes:
            from eustime_fst.grammar.compiler.stages import compile_stage

            self.report(f"compiling the {stage} net")
            return compile_stage(stage, grammar, self.expressions)

        return self._provide(stage, STAGES[stage], build)

    def is_compiled(self, stage: str) -> bool:
        return self._find(_file_name(stage, self.grammar.fingerprint(STAGES[stage]))) is not None

    def findings(self, stage: str) -> list[Finding]:
        """What the compiler noted, whenever it was that it compiled the stage."""
        notes = self.path(stage).with_suffix(NOTES)
        rows = json.loads(notes.read_bytes()) if notes.exists() else []
        return [
            Finding(GrammarError(cause, self.grammar.path(name), line, column), is_mistake)
            for cause, name, line, column, is_mistake in rows
        ]

    def user_net(self, lexicon: Path) -> Path:
        """A small net of the user's words alone, over the grammar's affixes."""

        def build(grammar: Grammar) -> bytes:
            from eustime_fst.grammar.compiler.stages import compile_user_words

            return compile_user_words(lexicon, grammar, self.expressions)

        return self._provide("user", _AFFIXES, build, hashlib.sha256(lexicon.read_bytes()).hexdigest())

    def _find(self, name: str) -> Path | None:
        return next((folder / name for folder in self.readable if os.path.isfile(folder / name)), None)

    def _provide(
        self, stage: str, sources: tuple[str, ...], build: Callable[[Grammar], bytes], extra: str = ""
    ) -> Path:
        """`extra` stands for what the file depends on besides its sources."""
        name = _file_name(stage, self.grammar.fingerprint(sources) + extra)
        if found := self._find(name):
            return found
        grammar = self.grammar.only(sources)
        collects = gc.isenabled()
        gc.disable()  # a row for each stem would send Python's collector over the heap again and again
        try:
            data = build(grammar)
        finally:
            if collects:
                gc.enable()
            # Even after an error, so that mending it does not repeat pyfoma's work.
            if self._expressions is not None and (memo := self._expressions.dump()):
                self._save("expressions.json", memo)
        self._note(grammar, name)
        path = self._save(name, data)
        with suppress(OSError):  # another process may be clearing the same files
            for old in sorted(path.parent.glob(f"{stage}-*.net"), key=os.path.getmtime)[:-KEPT]:
                old.unlink()
                old.with_suffix(NOTES).unlink(missing_ok=True)
        return path

    def _note(self, grammar: Grammar, name: str) -> None:
        """Keep the findings beside the file, so that a warm build says what a cold one does."""
        rows = [
            (error.cause, grammar.name_of(Path(str(error.path))), error.line, error.column, is_mistake)
            for error, is_mistake in grammar.findings
        ]
        for text in dict.fromkeys(str(Finding(error, False)) for error, _ in grammar.findings):
            if self.tells_findings:
                self.report(text)
        if rows:
            self._save(str(Path(name).with_suffix(NOTES)), json.dumps(list(dict.fromkeys(rows))).encode())

    def _save(self, name: str, data: bytes) -> Path:
        for folder in self.writable:
            try:
                container.write(folder / name, data)
            except OSError as error:
                failure = error
            else:
                return folder / name
        cause = f"cannot keep compiled nets here ({failure.strerror}); set EUSTIME_CACHE to another folder"
        raise EustimeError(cause, self.writable[-1])


def prebuild() -> None:
    """Compile the shipped grammar into the package. The package's build calls this."""
    store = Store(Grammar(), PREBUILT)
    current = {store.path(stage) for stage in STAGES}
    for old in set(PREBUILT.glob("*.net")) - current:
        old.unlink()
