"""CoNLL-U. An input keeps its tokens and, written as CoNLL-U again, its comments and syntax."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from typing import Any

from eustime_fst.core.output.batch_docs import have_columns
from eustime_fst.core.output.conllu import ConlluWriter
from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.decoding.lines import MAX_RECORD, line_runs, split_lines, too_long
from eustime_fst.errors import InputError
from eustime_fst.formats import conllu_misc, kept
from eustime_fst.formats.reading import Entry, Item, Packet, ReadOptions, Source, make_entry, special
from eustime_fst.formats.writing import (
    WHOLE,
    BaseWriter,
    Place,
    feature_text,
    id_text,
    sentences,
    word_form,
)
from eustime_fst.model import Doc, Record, Token

_NEW_DOCUMENT = re.compile(r"^# ?newdoc\b", re.MULTILINE)
_DATE_KEYS = ("dct", "date", "meta::date")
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

    def label(self, head: bytes, meta: Record) -> bytes:
        comments = (f"# meta::{_note_value(name)} = {word_form(text)}" for name, text in kept.texts(meta))
        return kept.after_first_line(head, comments)

    def sections(self, doc: Doc, place: Place) -> list[str]:
        return [_sentences(doc, place)]

    def document(self, doc: Doc, entry: Entry | None = None) -> str:
        if entry is None or entry.original is None or entry.original[0] != "conllu":
            return _sentences(doc, WHOLE)
        return _updated(entry.original[1], doc)

    def documents(self, docs: Sequence[Doc], entries: Sequence[Entry]) -> bytes:
        if any(entry.original for entry in special(entries)) or not have_columns(docs):
            return super().documents(docs, entries)
        return _rows().documents(docs, _names)


def _updated(original: str, doc: Doc) -> str:
    """An input's lines, with our morphology and our MISC attributes."""
    lines = original.split("\n")
    rows = {at: cells for at, line in enumerate(lines) if (cells := line.split("\t"))[0].isdigit()}
    may_clash = conllu_misc.may_clash(original)
    users, comment = set[str](), None
    if may_clash:
        comment = next((line for line in lines if line.startswith(conllu_misc.COMMENT)), None)
        if comment:
            users = set(comment.removeprefix(conllu_misc.COMMENT).split())
        elif not _has_our_tags(rows.values(), doc):
            users = conllu_misc.look_alikes(cells[9] for cells in rows.values())
    for (at, cells), token, notes in zip(rows.items(), doc.tokens, _rows().misc(doc), strict=True):
        if may_clash:
            misc = conllu_misc.merged(cells[9], notes, users)
        elif notes:
            misc = notes if cells[9] == "_" else f"{cells[9]}|{notes}"
        else:
            misc = cells[9]
        lines[at] = "\t".join([*cells[:2], _morphology(token), *cells[6:9], misc])
    if users and not comment:
        first = next(at for at, line in enumerate(lines) if not line.startswith("#"))
        lines.insert(first, conllu_misc.COMMENT + " ".join(sorted(users)))
    return "\n".join(lines) + "\n"


def _has_our_tags(rows: Iterable[list[str]], doc: Doc) -> bool:
    """Whether we wrote these rows: no other program fills XPOS as we do."""
    pairs = zip(rows, (_tags(token.analysis) for token in doc.tokens), strict=True)
    same = [cells[4] == tags for cells, tags in pairs if tags != "_"]
    return 2 * sum(same) > len(same)


def _names(id: Any) -> tuple[str, str]:
    """A document's name, and the start of its sentences' ids."""
    name = word_form(id_text(id) or "1")
    return name, name.replace(" ", "_").replace("/", "_")


def _sentences(doc: Doc, place: Place) -> str:
    name, prefix = _names(doc.id)
    if isinstance(doc.token_source, TokenColumns):  # no Token has been asked for, so none is made
        number = None if place is WHOLE else partial(place.number, "S")
        text = _rows().sentences(doc, doc.token_source, prefix, number)
    else:
        text = _from_tokens(doc, f"# sent_id = {prefix}-", place)
    if not (text and place.first):
        return text
    return f"# newdoc id = {name}\n# dct = {doc.dct}\n{text}" if doc.dct else f"# newdoc id = {name}\n{text}"


def _from_tokens(doc: Doc, heading: str, place: Place) -> str:
    lines, notes, index = [], _rows().misc(doc), 0
    for count, sentence in enumerate(sentences(doc), 1):
        text, rows = [], []
        for number, token in enumerate(sentence, 1):
            form, misc = word_form(token.text), notes[index]
            index += 1
            if index < len(doc.tokens) and doc.tokens[index].start == token.end:
                misc = f"SpaceAfter=No|{misc}" if misc else "SpaceAfter=No"
                text.append(form)
            else:
                text.append(form + " ")
            rows.append(f"{number}\t{form}\t{_morphology(token)}\t_\t_\t_\t{misc or '_'}")
        lines += [f"{heading}{place.number('S', count)}", f"# text = {''.join(text).rstrip()}", *rows, ""]
    return "".join([line + "\n" for line in lines])


def _morphology(token: Token) -> str:
    features = feature_text(token.feats) or "_"
    return f"{word_form(token.lemma)}\t{token.upos or 'X'}\t{_tags(token.analysis)}\t{features}"


@lru_cache(maxsize=1 << 14)
def _tags(analysis: str) -> str:
    return "+".join(re.findall(r"\+([A-Z][A-Z0-9_]*)", analysis)) or "_"


def _rows() -> ConlluWriter:
    return ConlluWriter(word_form, _note_value)


@lru_cache(maxsize=1 << 14)
def _note_value(text: str) -> str:
    return re.sub(r"[ |=]", "_", word_form(text))
