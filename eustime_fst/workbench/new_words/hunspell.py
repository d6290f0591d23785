"""Turns a Hunspell dictionary into rows of a stem table.

Hunspell has no categories, so each entry is inflected by its own suffix rules, and takes the lemma and the
category that explain those forms.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from eustime_fst.decoding.charsets import read_text
from eustime_fst.errors import InputError
from eustime_fst.workbench.new_words.suggestions import Lemma, Suggester, Suggestion

#: How many of an entry's forms are weighed, the shortest first.
FORMS = 24
#: Entries with the same flags and this many final letters in common inflect alike.
ENDING = 3


class Suffix(NamedTuple):
    strip: str
    add: str
    fits: re.Pattern[str]


class Affixes:
    """What an `.aff` file says of suffixes. A form that needs a second suffix is left out."""

    def __init__(self, path: Path) -> None:
        stated = re.search(rb"^(?:\xef\xbb\xbf)?SET\s+(?:microsoft-)?(\S+)", path.read_bytes(), re.MULTILINE)
        self.encoding = stated[1].decode("latin-1") if stated else None
        try:
            "".encode(self.encoding or "utf-8")
        except LookupError:
            raise InputError(f"unknown encoding {self.encoding}", path) from None
        lines = [line.split() for line in read_text(path, self.encoding).split("\n")]
        self.settings = {fields[0]: fields[1] for fields in lines if len(fields) > 1}
        self.aliases = [fields[1] for fields in lines if len(fields) > 1 and fields[0] == "AF"][1:]
        self.suffixes: dict[str, list[Suffix]] = {}
        for number, fields in enumerate(lines, 1):
            if fields[:1] != ["SFX"]:
                continue
            if len(fields) < 4:
                raise InputError("expected SFX FLAG STRIP ADD CONDITION", path, number)
            _, flag, strip, affix, condition, *_ = *fields, "."
            add, _, flags = affix.partition("/")
            if flag not in self.suffixes:  # a flag's first line is its header
                self.suffixes[flag] = []
            elif self.is_word(self.flags(flags)):
                pattern = re.sub(r"[^\w.\[\]^]", lambda found: re.escape(found[0]), condition)
                try:
                    fits = re.compile(f"{pattern}$")
                except re.error as error:
                    raise InputError(f"the condition does not parse: {error.msg}", path, number) from None
                strip, add = ("" if side == "0" else side for side in (strip, add))
                self.suffixes[flag].append(Suffix(strip, add, fits))
        for suffixes in self.suffixes.values():
            suffixes.sort(key=lambda suffix: len(suffix.add))

    def flags(self, text: str) -> list[str]:
        if text.isdecimal() and 0 < int(text[:9]) <= len(self.aliases):
            text = self.aliases[int(text[:9]) - 1]
        return re.findall({"num": r"\d+", "long": ".."}.get(self.settings.get("FLAG", ""), "."), text)

    def is_word(self, flags: list[str]) -> bool:
        return not any(self.settings.get(name) in flags for name in ("NEEDAFFIX", "ONLYINCOMPOUND"))

    def forms(self, word: str, flags: list[str]) -> list[str]:
        forms = {word: None} if self.is_word(flags) else {}
        for flag in flags:
            rules = (s for s in self.suffixes.get(flag, ()) if word.endswith(s.strip) and s.fits.search(word))
            forms.update((word.removesuffix(rule.strip) + rule.add, None) for rule in islice(rules, FORMS))
        return sorted(forms, key=len)[:FORMS]


def _entries(path: Path, affixes: Affixes) -> Iterator[tuple[str, list[str]]]:
    lines = read_text(path, affixes.encoding).splitlines()
    if not lines or not re.match(r"\s*\d+", lines[0]):
        raise InputError("a Hunspell dictionary starts with the number of its entries", path, 1)
    for line in lines[1:]:
        if entry := re.match(r"([^\s/#]+)(?:/(\S*))?(?:\t|\s+\w\w:|\s*$)", line):
            flags = affixes.flags(entry[2] or "")
            if affixes.settings.get("FORBIDDENWORD") not in flags:
                yield entry[1], flags


def import_hunspell(path: Path, suggester: Suggester) -> tuple[list[Suggestion], int]:
    """The lemmas that the lexicon lacks, and how many entries were read."""
    affixes, engine = Affixes(path.with_suffix(".aff")), suggester.engine
    nets = [net for net in (engine.nets["standard"], engine.user) if net is not None]
    entries = list(_entries(path.with_suffix(".dic"), affixes))
    kinds: dict[tuple[bool, str, tuple[str, ...]], list[str]] = {}
    for word, flags in entries:
        if word.replace("-", "").isalpha() and not any(net.analyze(word) for net in nets):
            kinds.setdefault((word[0].isupper(), word[-ENDING:], tuple(flags)), []).append(word)
    # The first word of each kind decides for all of them.
    samples, members = [], dict[Lemma, list[list[str]]]()
    for (_, _, shared), words in kinds.items():
        forms = affixes.forms(words[0], list(shared))
        if lemma := suggester.best_lemma(forms):
            samples.append(Suggestion(*lemma, dict.fromkeys(forms, 1)))
            members.setdefault(lemma, []).append(words)
    found: dict[Lemma, Suggestion] = {}
    for sample in suggester.with_paradigms(samples):
        for words in members.pop(Lemma(sample.lemma, sample.category), ()):
            kept = max(at for at in range(len(words[0]) + 1) if sample.lemma.startswith(words[0][:at]))
            cut, ending = words[0][kept:], sample.lemma[kept:]
            for word in [word for word in words if word.endswith(cut)]:
                lemma = Lemma(word.removesuffix(cut) + ending, sample.category)
                found.setdefault(lemma, Suggestion(*lemma, {}, sample.paradigm))
    fresh = (row for lemma, row in sorted(found.items()) if lemma not in suggester.listed)
    return [row for row in fresh if suggester.fits(row, row.paradigm)], len(entries)
