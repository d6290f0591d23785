"""Where a Doc gets its tokens from when they are first asked for."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, repeat
from weakref import ref

from eustime_fst.core.base.slots import Slots
from eustime_fst.core.output.batch_docs import BatchDocs
from eustime_fst.core.output.document_columns import DocumentColumns
from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.model import Document, Token
from eustime_fst.pipeline.engine import Engine


class HeldBatch:
    """What `pipe` knows of the tokens of the Docs that it is handing out. They hold it weakly."""

    __slots__ = ("__weakref__", "asked", "docs", "strings")

    def __init__(self, docs: BatchDocs | None, strings: dict[str, list[list[str]]], asked: set[str]) -> None:
        #: The batch, if it was tagged in this process.
        self.docs = docs
        #: If not, the attributes that its worker sent, with a list for each document.
        self.strings = strings
        #: The attributes that the workers should send from now on.
        self.asked = asked


class TokenSource:
    """Reads its batch while `pipe` holds it, and else the text again: it keeps no word cache alive."""

    __slots__ = ("engine", "held", "number", "sentences", "text")

    def __init__(self, engine: Engine, document: Document) -> None:
        self.engine, self.text, self.sentences = engine, document.text, document.sentences
        self.held: ref[HeldBatch] | None = None
        self.number = 0

    def columns(self) -> TokenColumns:
        held = self.held() if self.held else None
        if held and held.docs is not None:
            return held.docs.columns(self.number)
        batch = self.engine.batch([Document(self.text, sentences=self.sentences)])
        return TokenColumns(batch, 0, self.engine.adjuster)

    def strings(self, name: str) -> list[str]:
        held = self.held() if self.held else None
        if held:
            if held.docs is not None:
                return held.docs.columns(self.number).strings(name)
            if name in held.strings:
                return held.strings[name][self.number].copy()
            held.asked.add(name)
        return self.columns().strings(name)

    def __call__(self) -> list[Token]:
        return self.columns()()

    def __reduce__(self) -> tuple[type, tuple[list[Token]]]:
        """A copy holds the tokens themselves, and so opens without the grammar."""
        return list, (self(),)


_new_source = Slots(TokenSource, ("engine", "text", "sentences", "held", "number"))


def sources_of(engine: Engine, batch: DocumentColumns, held: HeldBatch) -> Iterator[TokenSource]:
    """Each document's, made at its turn."""
    sentences = batch.sentences or repeat(None)
    return map(_new_source, repeat(engine), batch.texts, sentences, repeat(ref(held)), count())
