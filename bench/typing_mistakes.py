"""Measures how many typing mistakes in the rule files `build` or `check --strict` reports.

python -m bench.typing_mistakes news.txt --count 200 --seed 1
"""

from __future__ import annotations

import io
import json
import re
import shutil
import tempfile
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import redirect_stderr
from enum import Enum
from pathlib import Path

import click

from bench.mistakes import Mistake, draw
from eustime_fst.core.base import container
from eustime_fst.errors import EustimeError
from eustime_fst.formats.jsonl import Writer
from eustime_fst.grammar import compiled_cascade
from eustime_fst.grammar.sources import FORMAT, MANIFEST, SHIPPED, Grammar
from eustime_fst.grammar.store import STAGES, Store
from eustime_fst.model import Document
from eustime_fst.pipeline import load
from eustime_fst.workbench import folders
from eustime_fst.workbench.checking.report import check

DATE = "2024-03-13"
#: Documents in a batch.
PART = 300
#: What a time's rule is called is no result.
_RULE_NAME = re.compile(r', "rule": "[^"]*"')


class Outcome(Enum):
    REFUSED = "refused by build"
    REPORTED = "change the output, and check reports them"
    MISSED = "change the output, and are missed"
    UNNAMED = "refused by build without the file's name, and so missed"
    CRASHED = "end in a traceback, and so are missed"
    HARMLESS = "change no output, and are not counted"


def compiled(folder: Path | None) -> list[object]:
    """All that the engine reads of the rule files, but for where the cascade's rules stand."""
    store = Store(Grammar(folder))
    sections = container.read(store.path("cascade"), compiled_cascade.KIND, compiled_cascade.READABLE)
    cascade = {name: bytes(section) for name, section in sections.items()}
    header, tiers = json.loads(cascade.pop("header")), json.loads(cascade.pop("tiers"))
    # A rule's name is also its first label. What tests that label is in the other sections.
    rules = [compiled_cascade.Rule(*rule) for rule in header["rules"]]
    header["rules"] = [(rule.level, rule.labels[1:], rule.actions, rule.captures) for rule in rules]
    tiers["constraints"] = [tier for _, tier, *_ in tiers["constraints"]]
    return [
        cascade,
        header,
        tiers,
        *(store.path(stage).read_bytes() for stage in STAGES if stage != "cascade"),
    ]


def output(folder: Path | None, texts: list[str]) -> Iterator[str]:
    """Every layer, with the model and without it. In parts, so that a comparison can stop early."""
    documents = [Document(text, None, DATE) for text in texts]
    for tagger in (None, "rules"):
        pipeline = load(grammar=folder, layers="all", tagger=tagger)
        writer = Writer(pipeline.layers)
        for start in range(0, len(documents), PART):
            docs = pipeline.annotate_in_place(documents[start : start + PART])
            yield _RULE_NAME.sub("", "".join(map(writer.document, docs)))


class Trial:
    """Tries each mistake alone, in a user's folder that holds a copy of the one file."""

    def __init__(self, folder: Path, texts: list[str]) -> None:
        self.folder, self.texts = folder.resolve(), texts
        (self.folder / MANIFEST).write_text(f"format = {FORMAT}\n")
        self._compiled, self._output = compiled(None), list(output(None, texts))
        self._undamaged: dict[str, set[tuple[object, ...]]] = {}

    def outcome(self, mistake: Mistake) -> tuple[Outcome, str]:
        """With the message that decides it, if there is one."""
        path = self.folder / mistake.name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(mistake.lines()), "utf-8")
        try:
            with redirect_stderr(io.StringIO()):
                return self._outcome(mistake.name, path)
        except Exception as error:
            return Outcome.CRASHED, repr(error)
        finally:
            path.unlink()

    def _outcome(self, name: str, path: Path) -> tuple[Outcome, str]:
        if errors := self._refusals():
            named = _naming(path, errors)
            return Outcome.REFUSED if named else Outcome.UNNAMED, str((named or errors)[0])
        if compiled(self.folder) == self._compiled or all(
            new == old for new, old in zip(output(self.folder, self.texts), self._output, strict=True)
        ):
            return Outcome.HARMLESS, ""
        said = _naming(path, self._checked())
        if said and name not in self._undamaged:
            shutil.copyfile(SHIPPED / name, path)
            if compiled(self.folder) != self._compiled:
                raise RuntimeError(f"even an undamaged copy of {name} compiles to something else")
            self._undamaged[name] = set(map(_key, self._checked()))
        new = [error for error in said if _key(error) not in self._undamaged[name]]
        return (Outcome.REPORTED, str(new[0])) if new else (Outcome.MISSED, "")

    def _refusals(self) -> list[EustimeError]:
        try:
            return [error for error, is_mistake in folders.build(str(self.folder)).findings if is_mistake]
        except EustimeError as error:
            return [error]

    def _checked(self) -> list[EustimeError]:
        try:
            report = check(str(self.folder))
        except EustimeError as error:
            return [error]
        return [*report.failures, *report.warnings]


def _naming(path: Path, errors: Iterable[EustimeError]) -> list[EustimeError]:
    return [error for error in errors if str(path) in str(error)]


def _key(error: EustimeError) -> tuple[object, ...]:
    """Without the column, which a mistake may shift."""
    return str(error.path), error.line, error.cause


def _rate(caught: int, total: int) -> str:
    return f"{caught} of {total}" + (f" ({caught / total:.1%})" if total else "")


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument(
    "paths", metavar="TEXT...", nargs=-1, required=True, type=click.Path(True, True, False, path_type=Path)
)
@click.option("--count", default=200, type=click.IntRange(1), metavar="N", help="Mistakes that count.")
@click.option("--seed", default=1, metavar="N")
@click.option("--every", default=100, type=click.IntRange(1), metavar="N", help="Take every Nth line.")
@click.option("--only", multiple=True, metavar="NAME", help="These files alone, such as 'fst/cascade/*'.")
@click.option("--verbose", is_flag=True, help="Show each mistake as it is tried, and what was said of it.")
def main(
    paths: tuple[Path, ...], count: int, seed: int, every: int, only: tuple[str, ...], verbose: bool
) -> None:
    """Damage the shipped rule files, a character at a time, and count the mistakes that are reported.

    The texts, a document a line, decide whether a mistake that compiles changes the output.
    """
    start, counts, misses = time.perf_counter(), Counter[Outcome](), []
    texts = [line for path in paths for line in path.read_text("utf-8").splitlines()][::every]
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(Path(folder), texts)
        for mistake in draw(seed, only):
            outcome, message = trial.outcome(mistake)
            counts[outcome] += 1
            described = f"{outcome.name.lower()} {mistake}" + f"\n    {message}" * bool(message)
            if verbose:
                click.echo(described, err=True)
            if outcome in (Outcome.MISSED, Outcome.UNNAMED, Outcome.CRASHED):
                misses.append(described)
            if counts.total() - counts[Outcome.HARMLESS] == count:
                break
        else:
            raise click.UsageError("no rule file has such a name")
    for line in (*sorted(misses), *(f"{counts[outcome]:5} {outcome.value}" for outcome in Outcome)):
        click.echo(line)
    refused, reported = counts[Outcome.REFUSED], counts[Outcome.REPORTED]
    click.echo(f"caught: {_rate(refused + reported, count)}")
    click.echo(f"without the refused: {_rate(reported, count - refused - counts[Outcome.UNNAMED])}")
    click.echo(f"{counts.total()} mistakes tried in {time.perf_counter() - start:.0f} s", err=True)


if __name__ == "__main__":
    main()
