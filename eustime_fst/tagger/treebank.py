"""The columns of a CoNLL-U file that the tagger learns from."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from eustime_fst.decoding.charsets import read_text
from eustime_fst.decoding.lines import split_lines
from eustime_fst.errors import InputError
from eustime_fst.model import Document

_FEATURES = re.compile(r"_|[^\s=|]+=[^\s=|]+(\|[^\s=|]+=[^\s=|]+)*")


class Gold(NamedTuple):
    form: str
    lemma: str
    upos: str
    feats: dict[str, str]
    space_after: bool


def read_treebank(path: str | os.PathLike[str]) -> Iterator[list[Gold]]:
    sentence: list[Gold] = []
    for number, line in enumerate([*split_lines(read_text(path)), ""], 1):
        if not line.strip():
            if sentence:
                yield sentence
            sentence = []
        elif not line.startswith("#"):
            cells = line.split("\t")
            if len(cells) != 10:
                raise InputError(f"expected 10 columns between tabs, found {len(cells)}", path, number)
            if not cells[0].isdigit():
                continue
            if not cells[1].strip() or not re.fullmatch(r"[A-Z]+", cells[3]):
                raise InputError("a token needs a form and a universal part of speech", path, number)
            if not _FEATURES.fullmatch(cells[5]):
                raise InputError(
                    f"expected features as in Case=Ine|Number=Sing, not {cells[5]}", path, number
                )
            feats = dict(pair.split("=") for pair in cells[5].split("|") if pair != "_")
            sentence.append(Gold(cells[1], cells[2], cells[3], feats, "SpaceAfter=No" not in cells[9]))


def as_document(sentences: Iterable[Sequence[Gold]]) -> Document:
    """The sentences as one text that keeps their tokens."""
    pieces, spans, position = [], [], 0
    for sentence in sentences:
        spans.append(list[tuple[int, int]]())
        for token in sentence:
            spans[-1].append((position, position + len(token.form)))
            pieces.append(token.form + " " * token.space_after)
            position += len(pieces[-1])
    return Document("".join(pieces), sentences=spans)


def read_treebanks(paths: Iterable[str]) -> list[list[Gold]]:
    sentences = []
    for path in paths:
        if not (found := list(read_treebank(path))):
            raise InputError("this file has no sentences", path)
        sentences += found
    return sentences
