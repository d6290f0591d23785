"""NAF, the NLP Annotation Format. An input keeps its tokens and, written as NAF again, all its layers."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import IO, TYPE_CHECKING

from eustime_fst.errors import InputError
from eustime_fst.formats import xml_common
from eustime_fst.formats.reading import Entry, ReadOptions, make_entry
from eustime_fst.formats.writing import WHOLE, BaseWriter, Output, Place, feature_text, id_text, one_line
from eustime_fst.formats.xml_common import attribute, attributes, escape
from eustime_fst.model import Doc, Timex

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_POS = {
    "NOUN": "N", "PROPN": "R", "ADJ": "G", "VERB": "V", "AUX": "V", "ADP": "P", "ADV": "A",
    "CCONJ": "C", "SCONJ": "C", "DET": "D", "PRON": "Q",
}  # fmt: skip
_CREATION = "timeExpressions/timex3[@functionInDocument='CREATION_TIME']"


def _word_forms(root: Element) -> list[Element]:
    return [word for word in root.iterfind("text/wf") if (word.text or "").strip()]


def _text_and_spans(root: Element, words: list[Element]) -> tuple[str, list[tuple[int, int]]]:
    """The raw text and each word's place in it. If it lacks the words, the text is made of them."""
    raw, spans, position = root.findtext("raw") or "", [], 0
    forms = [(word.text or "").strip() for word in words]
    for word, form in zip(words, forms, strict=True):
        offset, length = word.get("offset", ""), word.get("length", "")
        start = int(offset) if re.fullmatch(r"[0-9]{1,12}", offset) else -1
        if start < position or not raw.startswith(form, start):
            # Some tools count bytes or UTF-16 units, and some give no offsets.
            start = raw.find(form, position, position + len(form) + 1000)
        if start < 0:
            break
        position = start + len(form)
        spans.append((start, position))
    else:
        return raw, spans
    pieces: list[str] = []
    spans, position, last_end = [], 0, None
    for word, form in zip(words, forms, strict=True):
        offset, length = word.get("offset", ""), word.get("length", "")
        known = re.fullmatch(r"[0-9]{1,12} [0-9]{1,12}", f"{offset} {length}")
        gap = " " * (bool(pieces) and not (known and int(offset) == last_end))
        last_end = int(offset) + int(length) if known else None
        pieces.append(gap + form)
        spans.append((position + len(gap), position := position + len(gap + form)))
    return "".join(pieces), spans


def entry(root: Element, path: str, options: ReadOptions) -> Entry | InputError:
    from lxml import etree

    def value(where: str, name: str) -> str | None:
        element = root.find(where)
        return None if element is None else element.get(name)

    words = _word_forms(root)
    if not words and root.find("raw") is None:
        raise InputError("the NAF document has neither a raw nor a text layer")
    text, spans = _text_and_spans(root, words)
    name = value("nafHeader/public", "publicId") or value("nafHeader/fileDesc", "filename") or root.get("doc")
    date = value(_CREATION, "value")
    date = date if date and "X" not in date else value("nafHeader/fileDesc", "creationtime")
    found = make_entry(text, name, date, path, xml_common.line_of(root), options)
    if isinstance(found, Entry):
        found.original = "naf", etree.tostring(root, encoding="unicode", with_tail=False)
        if words:
            found.sentences = []
            for index, word in enumerate(words):
                if index == 0 or word.get("sent") != words[index - 1].get("sent"):
                    found.sentences.append([])
                found.sentences[-1].append(spans[index])
    return found


class Writer(BaseWriter):
    extension = ".naf"
    implies = ("tokens",)
    one_per_file = True

    def open(self, stream: IO[bytes]) -> Output:
        return xml_common.Collection(stream, "NAFCorpus")

    def frame(self, doc: Doc) -> list[str]:
        processors = "".join(f"    {_processor(layer)}\n" for layer in ("text", "terms", "timeExpressions"))
        return [
            f'<NAF xml:lang="eu" version="v3">\n  <nafHeader>\n'
            f"    <fileDesc{attributes({'creationtime': doc.dct})}/>\n"
            f"    <public{attributes({'publicId': id_text(doc.id)})}/>\n{processors}  </nafHeader>\n  <raw>",
            "</raw>\n  <text>\n",
            "  </text>\n  <terms>\n",
            f"  </terms>\n  <timeExpressions>\n{_creation_time(doc, 'tx1')}",
            "  </timeExpressions>\n</NAF>\n",
        ]

    def sections(self, doc: Doc, place: Place) -> list[str]:
        def name(timex: str) -> str | None:
            return "tx" + place.number("t", int(timex[1:]), 1) if timex != "t0" else doc.dct and "tx1"

        words = ["w" + place.number("w", number) for number in range(1, len(doc.tokens) + 1)]
        times = _times(doc, doc.timex, words, name)
        return [escape(doc.text), _words(doc, words, place), _terms(doc, words, place), times]

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        if entry is None or entry.original is None or entry.original[0] != "naf":
            return super().document(doc)
        from lxml import etree

        root = xml_common.parse_element(entry.original[1])
        words = [attribute(word.get("id", "")) for word in _word_forms(root)]
        if not words:
            words = [f"w{number}" for number in range(1, len(doc.tokens) + 1)]
            _extend(root, "text", _words(doc, words, WHOLE), after="raw")
        if root.find("terms/term") is None:
            _extend(root, "terms", _terms(doc, words, WHOLE), after="text")
        _extend(root, "timeExpressions", _new_times(root, doc, words), after="terms")
        return etree.tostring(root, encoding="unicode") + "\n"


def _processor(layer: str) -> str:
    # No timestamp: the same input gives the same bytes.
    return f'<linguisticProcessors layer="{layer}"><lp name="eustime-fst"/></linguisticProcessors>'


def _extend(root: Element, layer: str, content: str, after: str) -> None:
    """Add elements to a layer, which is made if the document lacks it."""
    new = xml_common.parse_element(f"<{layer}>\n{content}  </{layer}>")
    existing, previous, header = root.find(layer), root.find(after), root.find("nafHeader")
    if existing is not None:
        existing.extend(list(new))
    else:
        position = len(root) if previous is None else root.index(previous) + 1
        new.tail, root[position - 1].tail = root[position - 1].tail, "\n  "
        root.insert(position, new)
    if header is not None and content:
        header.append(xml_common.parse_element(_processor(layer)))


def _new_times(root: Element, doc: Doc, words: list[str]) -> str:
    """Our time expressions, but for those that the document has. Other layers may point to its own."""
    theirs, highest = {}, 0
    for element in root.iterfind("timeExpressions/timex3"):
        targets = tuple(attribute(target.get("id", "")) for target in element.iterfind("span/target"))
        theirs[targets or element.get("value")] = attribute(element.get("id", ""))
        highest = max(highest, int(re.sub(r"[^0-9]", "", element.get("id", ""))[:12] or 0))
    created, covered = root.find(_CREATION), _coverage(doc, words)
    names: dict[str, str] = {}
    head, new = "", []
    if created is not None:
        names["t0"] = attribute(created.get("id", ""))
    elif doc.dct:
        names["t0"] = f"tx{(highest := highest + 1)}"
        head = _creation_time(doc, names["t0"])
    for timex in doc.timex:
        if known := theirs.get(tuple(covered(timex)) or timex.value):
            names[timex.id] = known
        else:
            names[timex.id] = f"tx{(highest := highest + 1)}"
            new.append(timex)
    return head + _times(doc, new, words, names.get)


def _creation_time(doc: Doc, name: str) -> str:
    if not doc.dct:
        return ""
    kind = "TIME" if "T" in doc.dct else "DATE"
    return f'    <timex3 id="{name}" type="{kind}" functionInDocument="CREATION_TIME" value="{doc.dct}"/>\n'


def _words(doc: Doc, words: list[str], place: Place) -> str:
    return "".join(
        f'    <wf id="{word}" sent="{place.number("S", token.sentence + 1)}" '
        f'offset="{token.start + place.offset}" length="{token.end - token.start}">'
        f"{escape(token.text)}</wf>\n"
        for word, token in zip(words, doc.tokens, strict=True)
    )


def _terms(doc: Doc, words: list[str], place: Place) -> str:
    lines = []
    for number, (word, token) in enumerate(zip(words, doc.tokens, strict=True), 1):
        pos = _POS.get(token.upos, "O")
        features = "|".join(filter(None, [token.upos, feature_text(token.feats)]))
        lines.append(
            f'    <term id="t{place.number("w", number)}" type="{"open" if pos in "NRGVA" else "close"}" '
            f'lemma="{attribute(token.lemma)}" pos="{pos}" morphofeat="{attribute(features)}">'
            f'<span><target id="{word}"/></span></term>\n'
        )
    return "".join(lines)


def _coverage(doc: Doc, words: list[str]) -> Callable[[Timex], list[str]]:
    starts, ends = [token.start for token in doc.tokens], [token.end for token in doc.tokens]
    return lambda timex: words[bisect_right(ends, timex.start or 0) : bisect_left(starts, timex.end or 0)]


def _times(doc: Doc, times: list[Timex], words: list[str], name: Callable[[str], str | None]) -> str:
    lines, covered = [], _coverage(doc, words)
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
