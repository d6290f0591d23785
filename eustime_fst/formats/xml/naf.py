"""NAF, the NLP Annotation Format. An input keeps its tokens and, written as NAF again, all its layers."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import IO, TYPE_CHECKING

from eustime_fst.core.output.flat_table import FlatTable
from eustime_fst.core.output.naf import NafWriter
from eustime_fst.formats.reading import Entry
from eustime_fst.formats.writing import WHOLE, BaseWriter, Output, Place, id_text, one_line
from eustime_fst.formats.xml import common
from eustime_fst.formats.xml.common import attribute, attributes, escape
from eustime_fst.formats.xml.naf_input import CREATION, word_forms
from eustime_fst.model import Doc, Timex

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_POS = {
    "NOUN": "N", "PROPN": "R", "ADJ": "G", "VERB": "V", "AUX": "V", "ADP": "P", "ADV": "A",
    "CCONJ": "C", "SCONJ": "C", "DET": "D", "PRON": "Q",
}  # fmt: skip
_COLUMNS = ("start", "end", "sentence", "text", "lemma", "upos", "feats", "analyser", "analysis")


class Writer(BaseWriter):
    extension = ".naf"
    implies = ("tokens",)
    one_per_file = True

    def open(self, stream: IO[bytes]) -> Output:
        return common.Collection(stream, "NAFCorpus")

    def frame(self, doc: Doc) -> list[str]:
        head, before_raw, *rest = _frame(doc.dct)
        return [head + attributes({"publicId": id_text(doc.id)}) + before_raw, *rest]

    def sections(self, doc: Doc, place: Place) -> list[str]:
        table = FlatTable(_COLUMNS, [doc], ("tokens",), offset=place.offset)
        place.count("w", table.rows)
        place.count("S", table.sentence_count())
        tokens = NafWriter(table, _classify, place is not WHOLE)
        return [escape(doc.text), tokens.words(0), tokens.terms(0), _own_times(doc, tokens, 0, place)]

    def pieces(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> list[bytes]:
        if any(entry.original and entry.original[0] == "naf" for entry in entries):
            return super().pieces(docs, entries)
        tokens = NafWriter(FlatTable(_COLUMNS, docs, ("tokens",)), _classify)
        times = [_own_times(doc, tokens, at, WHOLE) if doc.timex else "" for at, doc in enumerate(docs)]
        return tokens.documents(docs, _frame, id_text, times)

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        return b"".join(self.pieces(docs, entries))

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        if entry is None or entry.original is None or entry.original[0] != "naf":
            return super().document(doc)
        from lxml import etree

        root = common.parse_element(entry.original[1])
        table = FlatTable(_COLUMNS, [doc], ("tokens",))
        tokens = NafWriter(table, _classify)
        words = [attribute(word.get("id", "")) for word in word_forms(root)]
        if not words:
            words = [f"w{number}" for number in range(1, table.rows + 1)]
            _extend(root, "text", tokens.words(0), after="raw")
        if root.find("terms/term") is None:
            _extend(root, "terms", tokens.terms(0, words), after="text")

        def covered(timex: Timex) -> list[str]:
            found = tokens.covered(0, timex.start or 0, timex.end or 0)
            return words[found.start : found.stop]

        _extend(root, "timeExpressions", _new_times(root, doc, covered), after="terms")
        return etree.tostring(root, encoding="unicode") + "\n"


@lru_cache(maxsize=1024)
def _frame(dct: str | None) -> tuple[str, ...]:
    """What stands round the id, the text, the words, the terms and the times."""
    processors = "".join(f"    {_processor(layer)}\n" for layer in ("text", "terms", "timeExpressions"))
    return (
        f'<NAF xml:lang="eu" version="v3">\n  <nafHeader>\n'
        f"    <fileDesc{attributes({'creationtime': dct})}/>\n    <public",
        f"/>\n{processors}  </nafHeader>\n  <raw>",
        "</raw>\n  <text>\n",
        "  </text>\n  <terms>\n",
        f"  </terms>\n  <timeExpressions>\n{_creation_time(dct, 'tx1')}",
        "  </timeExpressions>\n</NAF>\n",
    )


def _classify(upos: str) -> tuple[str, str]:
    pos = _POS.get(upos, "O")
    return "open" if pos in "NRGVA" else "close", pos


def _processor(layer: str) -> str:
    # No timestamp: the same input gives the same bytes.
    return f'<linguisticProcessors layer="{layer}"><lp name="eustime-fst"/></linguisticProcessors>'


def _extend(root: Element, layer: str, content: str, after: str) -> None:
    """Add elements to a layer, which is made if the document lacks it."""
    new = common.parse_element(f"<{layer}>\n{content}  </{layer}>")
    existing, previous, header = root.find(layer), root.find(after), root.find("nafHeader")
    if existing is not None:
        existing.extend(list(new))
    else:
        position = len(root) if previous is None else root.index(previous) + 1
        new.tail, root[position - 1].tail = root[position - 1].tail, "\n  "
        root.insert(position, new)
    if header is not None and content:
        header.append(common.parse_element(_processor(layer)))


def _new_times(root: Element, doc: Doc, covered: Callable[[Timex], list[str]]) -> str:
    """Our time expressions, but for those that the document has. Other layers may point to its own."""
    theirs, highest = {}, 0
    for element in root.iterfind("timeExpressions/timex3"):
        targets = tuple(attribute(target.get("id", "")) for target in element.iterfind("span/target"))
        theirs[targets or element.get("value")] = attribute(element.get("id", ""))
        highest = max(highest, int(re.sub(r"[^0-9]", "", element.get("id", ""))[:12] or 0))
    created = root.find(CREATION)
    names: dict[str, str] = {}
    head, new = "", []
    if created is not None:
        names["t0"] = attribute(created.get("id", ""))
    elif doc.dct:
        names["t0"] = f"tx{(highest := highest + 1)}"
        head = _creation_time(doc.dct, names["t0"])
    for timex in doc.timex:
        if known := theirs.get(tuple(covered(timex)) or timex.value):
            names[timex.id] = known
        else:
            names[timex.id] = f"tx{(highest := highest + 1)}"
            new.append(timex)
    return head + _times(new, covered, names.get)


def _creation_time(dct: str | None, name: str) -> str:
    if not dct:
        return ""
    kind = "TIME" if "T" in dct else "DATE"
    return f'    <timex3 id="{name}" type="{kind}" functionInDocument="CREATION_TIME" value="{dct}"/>\n'


def _own_times(doc: Doc, tokens: NafWriter, document: int, place: Place) -> str:
    def name(timex: str) -> str | None:
        return "tx" + place.number("t", int(timex[1:]), 1) if timex != "t0" else doc.dct and "tx1"

    def covered(timex: Timex) -> list[str]:
        start, end = (timex.start or 0) + place.offset, (timex.end or 0) + place.offset
        return ["w" + place.number("w", at + 1) for at in tokens.covered(document, start, end)]

    return _times(doc.timex, covered, name)


def _times(
    times: list[Timex], covered: Callable[[Timex], list[str]], name: Callable[[str], str | None]
) -> str:
    lines = []
    for timex in times:
        values = attributes({key: getattr(timex, key) for key in ("type", "value", "mod", "quant", "freq")})
        for key in ("beginPoint", "endPoint", "anchorTimeID"):
            if (pointer := getattr(timex, key)) and (target := name(pointer)):
                values += f' {key}="{target}"'
        lines.append(f'    <timex3 id="{name(timex.id)}"{values}')
        if targets := "".join(f'<target id="{word}"/>' for word in covered(timex)):
            # A comment may hold no two hyphens together, and may not end in one.
            comment = re.sub(r"-(?=-|$)", "- ", escape(one_line(timex.text or "")))
            lines.append(f">\n      <!--{comment}-->\n      <span>{targets}</span>\n    </timex3>\n")
        else:
            lines.append("/>\n")
    return "".join(lines)
