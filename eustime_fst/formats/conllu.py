"""CoNLL-U. An input keeps its tokens and, written as CoNLL-U again, its comments and syntax."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from functools import lru_cache

from eustime_fst.core.columns import Columns
from eustime_fst.decoding import MAX_RECORD, line_runs, split_lines, too_long
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, Item, Packet, ReadOptions, Source, make_entry
from eustime_fst.formats.writing import (
    BaseWriter,
    Place,
    feature_text,
    id_text,
    one_line,
    sentences,
    word_form,
)
from eustime_fst.model import Doc, Token

_NEW_DOCUMENT = re.compile(r"^# ?newdoc\b", re.MULTILINE)
_DATE_KEYS = ("dct", "date", "meta::date")
_OWN_MISC = ("Timex=", "TimexValue=", "Signal=", "Event=", "Mwu=")
# A token's line is about this many times as long as its word.
_BULK = 8


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    """Packets that end where a document does: at `# newdoc`, or before the first one at a blank line."""
    held: list[str] = []
    first, size, grouped = 1, 0, False
    for run in line_runs(source.chunks(options.encoding), source.name):
        if isinstance(run, InputError):
            raise run
        lines = split_lines(run[1])
        text = "\n".join(lines) + "\n"
        starts = [found.start() for found in _NEW_DOCUMENT.finditer(text)]
        grouped = grouped or bool(starts)
        if not grouped:
            starts = [found.end() for found in re.finditer(r"^[ \t]*\n", text, re.MULTILINE)]
        if starts:
            if size > MAX_RECORD:
                yield too_long(source.name, first)
                held, first = [text[starts[0] : starts[-1]]], run[0] + text.count("\n", 0, starts[0])
            else:
                held.append(text[: starts[-1]])
            content = "".join(held)
            yield Packet(parse, content, source.name, first, options, len(content) // _BULK)
            held, size, first, text = [], 0, run[0] + text.count("\n", 0, starts[-1]), text[starts[-1] :]
        if (size := size + len(text)) <= MAX_RECORD:
            held.append(text)
    if size > MAX_RECORD:
        yield too_long(source.name, first)
    else:
        yield Packet(parse, "".join(held), source.name, first, options, size // _BULK)


def parse(content: str, path: str, first: int, options: ReadOptions) -> Iterator[Entry | InputError]:
    document = _Document()
    sentence: list[str] = []
    for number, line in enumerate([*content.split("\n"), ""], first):
        if line := line.strip():
            sentence.append(line)
            continue
        start = number - len(sentence)
        opens = any(map(_NEW_DOCUMENT.match, sentence))
        if sentence and document.sentences and (opens or not document.grouped):
            yield document.entry(path, options)
            document = _Document()
        document.grouped |= opens
        try:
            document.add(sentence, start)
        except InputError as error:
            yield InputError(error.cause, path, error.line)
        sentence = []
    if document.sentences:
        yield document.entry(path, options)


class _Document:
    def __init__(self) -> None:
        self.grouped, self.line, self.length = False, 0, 0
        self.comments: dict[str, str] = {}
        self.text: list[str] = []
        self.original: list[str] = []
        self.sentences: list[list[tuple[int, int]]] = []

    def add(self, lines: list[str], first: int) -> None:
        """Add a sentence, or raise InputError and leave it out."""
        spans, pieces, position, glued_until, last_space = [], [], self.length, 0, True
        if not self.sentences and not self.grouped:
            self.comments = {}
        for number, line in enumerate(lines, first):
            if line.startswith("#"):
                key, _, value = line[1:].partition("=")
                self.comments.setdefault(key.strip().lower(), value.strip())
                continue
            cells = line.split("\t")
            if len(cells) != 10:
                raise InputError(f"expected 10 columns between tabs, found {len(cells)}", None, number)
            if not re.fullmatch(r"[0-9]{1,9}([-.][0-9]{1,9})?", cells[0]) or not cells[1].strip():
                raise InputError("a token needs a number and a form", None, number)
            space = "SpaceAfter=No" not in cells[9]
            if "-" in cells[0]:
                glued_until, last_space = int(cells[0].partition("-")[2]), space
            elif "." not in cells[0]:
                if int(cells[0]) <= glued_until:
                    space = last_space and int(cells[0]) == glued_until
                spans.append((position, position + len(cells[1])))
                pieces.append(cells[1] + " " * space)
                position += len(pieces[-1])
        if spans:
            self.line, self.length = self.line or first, position
            self.text += pieces
            self.sentences.append(spans)
            self.original += [*lines, ""]

    def entry(self, path: str, options: ReadOptions) -> Entry | InputError:
        name = self.comments.get("newdoc id" if self.grouped else "sent_id")
        date = next((self.comments[key] for key in _DATE_KEYS if key in self.comments), None)
        text = "".join(self.text)[: self.sentences[-1][-1][1]]
        entry = make_entry(text, name, date, path, self.line, options)
        if isinstance(entry, Entry):
            entry.sentences, entry.original = self.sentences, ("conllu", "\n".join(self.original))
        return entry


class Writer(BaseWriter):
    extension = ".conllu"
    implies = ("tokens",)

    def sections(self, doc: Doc, place: Place) -> list[str]:
        name = word_form(id_text(doc.id) or "1")
        lines, source = [], doc.token_source
        if place.first and len(source if isinstance(source, Columns) else doc.tokens):
            lines += [f"# newdoc id = {name}", *([f"# dct = {doc.dct}"] if doc.dct else [])]
        prefix, notes, index = name.replace(" ", "_").replace("/", "_"), _notes(doc), 0

        def heading(count: int) -> str:
            return f"# sent_id = {prefix}-{place.number('S', count)}\n"

        if isinstance(source, Columns):  # nobody has asked for the tokens as objects, so none is made
            return ["\n".join([*lines, source.conllu(heading, notes, word_form)])]
        for count, sentence in enumerate(sentences(doc), 1):
            text, rows = [], []
            for number, token in enumerate(sentence, 1):
                form, misc = word_form(token.text), notes.get(index, [])
                index += 1
                if index < len(doc.tokens) and doc.tokens[index].start == token.end:
                    misc = ["SpaceAfter=No", *misc]
                    text.append(form)
                else:
                    text.append(form + " ")
                rows.append(f"{number}\t{form}\t{_morphology(token)}\t_\t_\t_\t{'|'.join(misc) or '_'}")
            lines += [f"{heading(count)}# text = {''.join(text).rstrip()}", *rows, ""]
        return ["\n".join(lines) + "\n" if lines else ""]

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        if entry is None or entry.original is None or entry.original[0] != "conllu":
            return super().document(doc)
        lines, notes, index = entry.original[1].split("\n"), _notes(doc), 0
        for number, line in enumerate(lines):
            cells = line.split("\t")
            if cells[0].isdigit():
                kept = [
                    note for note in cells[9].split("|") if note != "_" and not note.startswith(_OWN_MISC)
                ]
                misc = "|".join(kept + notes.get(index, [])) or "_"
                lines[number] = "\t".join([*cells[:2], _morphology(doc.tokens[index]), *cells[6:9], misc])
                index += 1
        return "\n".join(lines) + "\n"


def _morphology(token: Token) -> str:
    features = feature_text(token.feats) or "_"
    return f"{word_form(token.lemma)}\t{token.upos or 'X'}\t{_tags(token.analysis)}\t{features}"


@lru_cache(maxsize=1 << 14)
def _tags(analysis: str) -> str:
    return "+".join(re.findall(r"\+([A-Z][A-Z0-9_]*)", analysis)) or "_"


def _overlapping(doc: Doc) -> Callable[[int, int], range]:
    """From a stretch of the text to the indexes of its tokens."""
    if isinstance(doc.token_source, Columns):
        return doc.token_source.overlapping
    starts, ends = [token.start for token in doc.tokens], [token.end for token in doc.tokens]
    return lambda start, end: range(bisect_right(ends, start), bisect_left(starts, end))


def _notes(doc: Doc) -> dict[int, list[str]]:
    """The MISC attributes of each token that is part of an item, by the token's index."""
    if not (doc.timex or doc.signals or doc.events or doc.mwus):
        return {}
    overlapping = _overlapping(doc)
    found: dict[int, dict[str, list[str]]] = {}

    def note(start: int, end: int, name: str, first: str, rest: str | None) -> None:
        for count, index in enumerate(overlapping(start, end)):
            if value := rest if count else first:
                found.setdefault(index, {}).setdefault(name, []).append(
                    re.sub(r"[ |=]", "_", one_line(value))
                )

    for timex in doc.timex:
        if timex.start is not None and timex.end is not None:
            note(timex.start, timex.end, "Timex", f"B-{timex.type}", f"I-{timex.type}")
            note(timex.start, timex.end, "TimexValue", timex.value, None)
    for signal in doc.signals:
        note(signal.start, signal.end, "Signal", "B", "I")
    for event in doc.events:
        note(event.start, event.end, "Event", f"B-{event.class_}", f"I-{event.class_}")
    for unit in doc.mwus:
        for count, (start, end) in enumerate(unit.spans):
            lemma = word_form(unit.lemma)
            note(start, end, "Mwu", f"{'I' if count else 'B'}-{lemma}", f"I-{lemma}")
    return {
        index: [f"{name}={','.join(values)}" for name, values in notes.items()]
        for index, notes in found.items()
    }
