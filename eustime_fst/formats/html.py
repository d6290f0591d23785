"""One self-contained page: the texts with their spans, and a timeline.

The text is marked up here, so it reads without scripts. The scripts in `page/` add the cards and the timeline
from the JSON that follows each text.
"""

from __future__ import annotations

import base64
import hashlib
import json
import re
from collections.abc import Iterator
from functools import cache
from html import escape
from importlib.resources import files
from string import Template
from typing import IO, NamedTuple

from eustime_fst.events.timeline import Anchor, caveats, time_anchor
from eustime_fst.formats import kept
from eustime_fst.formats.reading import Entry
from eustime_fst.formats.writing import BaseWriter, Output, Place, feature_text, id_text, sentences
from eustime_fst.model import Doc, Record, Token
from eustime_fst.timelines.reports import Report, Reporter, like_predicates
from eustime_fst.timelines.selection import EVERYTHING, Selection

#: A browser lays out only the paragraphs in view, so an endless one is broken after this many sentences.
PARAGRAPH = 40
_SCRIPTS = ("page", "merging", "axis", "timeline")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


class Span(NamedTuple):
    start: int
    end: int
    opening: str
    closing: str = "</span>"


def _text(text: str) -> str:
    return escape(_UNPRINTABLE.sub("\ufffd", text))


@cache
def _shell() -> tuple[str, str]:
    """The page before and after its documents. Its policy runs no script or style but its own."""
    folder, parts = files(__package__) / "page", {}
    for kind, names in (("css", ["page"]), ("js", _SCRIPTS)):
        parts[kind] = "\n".join((folder / f"{name}.{kind}").read_text("utf-8") for name in names)
        digest = hashlib.sha256(parts[kind].encode()).digest()
        parts[f"{kind}_hash"] = base64.b64encode(digest).decode()
    head, tail = (folder / "page.html").read_text("utf-8").split("$documents")
    return Template(head).substitute(parts), Template(tail).substitute(parts)


class Writer(BaseWriter):
    """With a `selection`, it keeps only those events, and the documents that have one."""

    extension = ".html"
    implies = ("tokens",)

    def __init__(
        self,
        layers: tuple[str, ...],
        colour: bool = False,
        suffix: str = "",
        selection: Selection = EVERYTHING,
        grammar: str | None = None,
    ) -> None:
        super().__init__(layers)
        self.selection, self.likes = selection, like_predicates(grammar) if "events" in layers else {}

    def open(self, stream: IO[bytes]) -> Output:
        return Output(stream, *_shell())

    def frame(self, doc: Doc) -> list[str]:
        name = f'<bdi class="source">{_text(id_text(doc.id))}</bdi>'
        date = f" <time>{_text(doc.dct)}</time>" if doc.dct else ""
        title = f"<h2>{name}{date}</h2>" if doc.id is not None or date else ""
        return [f"<article>{title}\n", "</article>\n"]

    def label(self, head: bytes, meta: Record) -> bytes:
        notes = " · ".join(f"{_text(name)}: <bdi>{_text(text)}</bdi>" for name, text in kept.texts(meta))
        return kept.after_first_line(head, [f"<p><small>{notes}</small></p>"] if notes else [])

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        return super().document(doc, entry) if self._is_wanted(doc) else ""

    def _is_wanted(self, doc: Doc) -> bool:
        return self.selection.keeps_all or any(self.selection.events(doc))

    def sections(self, doc: Doc, place: Place) -> list[str]:
        if not self._is_wanted(doc):
            return [""]
        words: dict[tuple[str, str], int] = {}
        readings: list[list[str]] = []
        spans = [*_sentence_spans(doc), *_item_spans(doc)]
        for token in doc.tokens:
            if (token.text, token.analysis) not in words:
                words[token.text, token.analysis] = len(readings)
                readings.append(_readings(token))
            spans.append(Span(token.start, token.end, f'<span data-w="{words[token.text, token.analysis]}">'))
        data = {
            "dct": doc.dct,
            "items": dict(_items(doc)),
            "links": [(link.source, link.relation, link.target, link.kind) for link in doc.links],
            "words": readings,
            "rows": [(a.key, a.label, a.period, a.earliest, a.latest, *row) for a, *row in self._rows(doc)],
        }
        # Without a "<", nothing in the data can end its element.
        script = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
        text = "".join(_marked_up(doc.text, spans))
        return [
            f'<div class="text" lang="eu">{text}<script type="application/json">{script}</script></div>\n'
        ]

    def _rows(self, doc: Doc) -> Iterator[tuple[Anchor, str, str, str, str | None, Report | None]]:
        """What the timeline shows: the events or, without that layer, the dates and times."""
        reporter = Reporter(doc, self.likes)
        for placed in self.selection.events(doc):
            event, anchor, basis, relation, _, subject = placed
            notes = ", ".join(caveats(relation, event.factuality))
            yield anchor, event.id, notes, basis, subject.id if subject else None, reporter.report(placed)
        for timex in doc.timex if "events" not in self.layers else ():
            if timex.text and (timex.type in ("DATE", "TIME")):
                yield time_anchor(timex, doc), timex.id, "", "text", None, None


def _readings(token: Token) -> list[str]:
    """The chosen reading's lemma, category, features, layer and analysis, then the other analyses."""
    others = [reading.analysis for reading in token.readings if reading.analysis != token.analysis]
    return [token.lemma, token.upos, feature_text(token.feats), token.layer, token.analysis, *others]


def _items(doc: Doc) -> Iterator[tuple[str, Record]]:
    """Each item's attributes, without those that the text already shows."""
    records = [item.to_dict() for items in (doc.timex, doc.entities, doc.events) for item in items]
    records += [{"id": signal.id, "relation": signal.relation} for signal in doc.signals]
    records += [{"id": f"u{at}", "lemma": unit.lemma, "kind": unit.kind} for at, unit in enumerate(doc.mwus)]
    for record in records:
        hidden = (None, "NONE", record["id"])
        yield record["id"], {k: v for k, v in record.items() if k not in ("start", "end") and v not in hidden}


def _sentence_spans(doc: Doc) -> Iterator[Span]:
    extents = [(tokens[0].start, tokens[-1].end) for tokens in sentences(doc)] or [(0, len(doc.text))]
    first = 0
    for at, (_, end) in enumerate(extents, 1):
        if at == len(extents) or at - first == PARAGRAPH or "\n" in doc.text[end : extents[at][0]]:
            yield Span(extents[first][0], end, "<p>", "</p>")
            first = at
    yield from (Span(start, end, '<span class="sentence">') for start, end in extents)


def _item_spans(doc: Doc) -> Iterator[Span]:
    places = [("timex", item.id, item.start, item.end) for item in doc.timex]
    places += [("signal", item.id, item.start, item.end) for item in doc.signals]
    places += [("entity", item.id, item.start, item.end) for item in doc.entities]
    places += [("event", item.id, item.start, item.end) for item in doc.events]
    places += [("mwu", f"u{at}", *span) for at, unit in enumerate(doc.mwus) for span in unit.spans]
    taken = set()
    for kind, name, start, end in places:
        if start is not None and end is not None:
            # A card shows all that a word is part of, so one stop for the Tab key is enough.
            stop = "" if start in taken else ' tabindex="0"'
            taken.add(start)
            yield Span(start, end, f'<mark class="{kind}" data-id="{_text(name)}"{stop}>', "</mark>")


def _marked_up(text: str, spans: list[Span]) -> Iterator[str]:
    """Of equal spans the earlier is outside. One that crosses the end of another is cut there."""
    stack, position = [Span(0, len(text) + 1, "")], 0
    for span in (*sorted(spans, key=lambda span: (span.start, -span.end)), Span(len(text), 0, "")):
        while stack[-1].end <= span.start:
            closed = stack.pop()
            yield _text(text[position : closed.end]) + closed.closing
            position = closed.end
        yield _text(text[position : span.start]) + span.opening
        position = span.start
        stack.append(span if span.end <= stack[-1].end else span._replace(end=stack[-1].end))


def page(doc: Doc) -> str:
    """A whole page of one document."""
    head, tail = _shell()
    return head + Writer(doc.layers).document(doc) + tail


def notebook_frame(doc: Doc) -> str:
    """The page in a frame of its own, where neither it nor the notebook can touch the other."""
    height = 420 if len(doc.text) < 500 else 620
    return (
        f'<iframe title="Tagged text" sandbox="allow-scripts" srcdoc="{escape(page(doc))}" '
        f'style="width: 100%; height: {height}px; border: 1px solid #8884; border-radius: 6px"></iframe>'
    )
