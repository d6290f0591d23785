"""The stream format of VISL CG-3: every reading of each token, the chosen one first."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from eustime_fst.core.output.batch_docs import have_columns
from eustime_fst.core.output.cg import CgWriter
from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.formats import kept
from eustime_fst.formats.reading import Entry
from eustime_fst.formats.writing import BaseWriter, Place, id_text, one_line, sentences, word_form
from eustime_fst.model import Doc, Record, Token

_OPENING = "# newdoc id = "
# The flush keeps a rule's context from reaching into the next document.
_CLOSING = "<STREAMCMD:FLUSH>\n"


class Writer(BaseWriter):
    extension = ".cg"
    implies = ("tokens",)

    def frame(self, doc: Doc) -> list[str]:
        return [f"{_OPENING}{_name(doc.id)}\n", _CLOSING]

    def label(self, head: bytes, meta: Record) -> bytes:
        comments = (one_line(f"# meta::{name} = {text}") for name, text in kept.texts(meta))
        return kept.after_first_line(head, comments)

    def sections(self, doc: Doc, place: Place) -> list[str]:
        if isinstance(doc.token_source, TokenColumns):  # no Token has been asked for, so none is made
            return [CgWriter(_escaped).cohorts(doc.token_source)]
        return ["".join("".join(map(_cohort, sentence)) + "\n" for sentence in sentences(doc))]

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        if not have_columns(docs):
            return super().documents(docs, entries)
        return CgWriter(_escaped).documents(docs, _OPENING, _name, _CLOSING)


def _name(id: Any) -> str:
    return one_line(id_text(id))


def _escaped(text: str) -> str:
    text = word_form(text).replace("\\", "\\\\").replace('"', '\\"')
    # A lemma in angle brackets would pass for a word form.
    return "\\" + text if text[0] + text[-1] == "<>" else text


def _cohort(token: Token) -> str:
    lines = [f'"<{_escaped(token.text)}>"']
    chosen = next((reading for reading in token.readings if reading.analysis == token.analysis), None)
    for reading in sorted(token.readings, key=lambda reading: reading is not chosen):
        marks = [f"<{reading.layer}>"] * (reading.layer != "standard") + ["<chosen>"] * (reading is chosen)
        lines.append(" ".join([f'\t"{_escaped(reading.lemma)}"', *reading.tags, *marks]))
    if not token.readings:
        lines.append(f'\t"{_escaped(token.lemma)}" {token.upos} <chosen>')
    return "\n".join(lines) + "\n"
