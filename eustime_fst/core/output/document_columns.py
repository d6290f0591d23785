"""Many documents as a few lists, so that a line of a corpus costs no object but its text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Any

from eustime_fst.model import Document


class DocumentColumns(Sequence[Any]):
    """A `Document` is made each time that one is asked for, so a change to it is lost."""

    def __init__(
        self,
        texts: list[str],
        ids: list[Any] | range,
        dcts: list[str | None],
        sentences: list[Any] | None = None,
    ) -> None:
        self.texts, self.ids, self.dcts = texts, ids, dcts
        #: Each one's ready-made tokens, if any has them.
        self.sentences = sentences

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, at: Any) -> Any:
        return Document(self.texts[at], self.ids[at], self.dcts[at], self.sentences and self.sentences[at])

    def __iter__(self) -> Iterator[Any]:
        return map(Document, self.texts, self.ids, self.dcts, self.sentences or repeat(None))


def as_columns(documents: Sequence[Document]) -> DocumentColumns:
    if isinstance(documents, DocumentColumns):
        return documents
    return DocumentColumns(
        [document.text for document in documents],
        [document.id for document in documents],
        [document.dct for document in documents],
        [document.sentences for document in documents],
    )
