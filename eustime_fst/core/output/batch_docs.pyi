from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.core.patterns.unit_results import FoundUnits
from eustime_fst.core.tagger.adjuster import Adjuster
from eustime_fst.core.text.batch import Batch
from eustime_fst.model import Doc, Document, Token

class BatchDocs(Sequence[Doc]):
    """A Doc is made when it is first asked for, with its tokens still in the batch."""

    def __init__(
        self,
        batch: Batch,
        documents: Sequence[Document],
        layers: tuple[str, ...],
        units: FoundUnits | None,
        adjuster: Callable[[], Adjuster] | None,
    ) -> None: ...
    @property
    def drafts(self) -> Sequence[Doc]:
        """The same Docs for the layers to fill in, with no tokens, and `mwus` that can only be iterated.

        Their empty lists are all one list: a layer sets a new one, and never appends.
        """
    def columns(self, number: int) -> TokenColumns: ...
    def take(self, number: int, token_source: Callable[[], list[Token]]) -> Doc:
        """A Doc that the batch gives up, with its items. It can be taken once."""
    def __len__(self) -> int: ...
    def __getitem__(self, number: Any) -> Any: ...

def passing(docs: Iterable[Doc]) -> Iterator[Doc]:
    """For a writer: each holds only until the next, may not be changed, and has a draft's `mwus`."""

def last_passing(docs: Iterable[Doc]) -> Iterator[Doc]:
    """The same. It frees `expendable` ones as it goes, while they are in the processor's cache."""

def expendable(docs: Sequence[Doc]) -> Sequence[Doc]:
    """The same Docs, of which `last_passing` may leave none."""

def with_items(docs: Iterable[Doc]) -> list[Doc]:
    """At least those with an item besides tokens and units, perhaps as drafts."""

def have_columns(docs: Iterable[Doc]) -> bool:
    """Whether the tokens of all are still in their batch."""
