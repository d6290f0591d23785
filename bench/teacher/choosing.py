"""Picks the raw sentences that have most to teach: those on which two weaker taggers differ."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

from bench.teacher.options import Sentences, pupil
from eustime_fst.model import Document, Token
from eustime_fst.tagger.treebank import Gold

SHORTEST, LONGEST = 5, 40
#: A sentence that shares this many words in a row with a barred one is barred too.
RUN = 6
LINES_AT_ONCE = 1000


def runs_of(text: str) -> set[tuple[str, ...]]:
    words = re.findall(r"\w+", text.lower())
    return {tuple(words[at : at + RUN]) for at in range(max(len(words) - RUN + 1, 1))}


def _is_prose(sentence: Sequence[Token]) -> bool:
    unknown = sum(token.layer != "standard" for token in sentence)
    return (
        SHORTEST <= len(sentence) <= LONGEST and sentence[-1].upos == "PUNCT" and 4 * unknown <= len(sentence)
    )


def _worth(one: Sequence[Token], other: Sequence[Token]) -> float:
    doubts = sum(
        2 * (a.upos != b.upos) + (a.lemma != b.lemma) + (a.analysis != b.analysis)
        for a, b in zip(one, other, strict=True)
    )
    return doubts / (len(one) + 6)


def documents_in(paths: Iterable[Path]) -> Iterator[list[Document]]:
    for path in paths:
        lines = path.read_text(encoding="utf-8").splitlines()
        for start in range(0, len(lines), LINES_AT_ONCE):
            yield [Document(line) for line in lines[start : start + LINES_AT_ONCE]]


def choose(treebank: Sentences, paths: Iterable[Path], barred: Sentences, size: int) -> list[list[Gold]]:
    """Unlabelled sentences of about `size` tokens in all, the most doubtful first."""
    first, second = pupil(treebank[::2]), pupil(treebank[1::2])
    known = {
        run for sentence in (*treebank, *barred) for run in runs_of(" ".join(gold.form for gold in sentence))
    }
    found: dict[str, tuple[float, list[Gold]]] = {}
    for documents in documents_in(paths):
        for one, other in zip(first.annotate(documents), second.annotate(documents), strict=True):
            for _, group in groupby(
                zip(one.tokens, other.tokens, strict=True), lambda pair: pair[0].sentence
            ):
                tokens, others = zip(*group, strict=True)
                if not _is_prose(tokens) or not (worth := _worth(tokens, others)):
                    continue
                text = " ".join(token.text for token in tokens)
                if known.isdisjoint(runs_of(text)):
                    spaces = [a.end < b.start for a, b in pairwise(tokens)] + [True]
                    found[text] = (
                        worth,
                        [Gold(a.text, "_", "_", {}, b) for a, b in zip(tokens, spaces, strict=True)],
                    )
    chosen = []
    for _, sentence in sorted(found.values(), key=lambda pair: -pair[0]):
        if (size := size - len(sentence)) < 0:
            break
        chosen.append(sentence)
    return chosen
