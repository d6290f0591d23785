from collections.abc import Callable

from eustime_fst.core.adjuster import Adjuster
from eustime_fst.core.batch import Batch
from eustime_fst.model import Doc, Token

def misc_notes(
    doc: Doc, overlapping: Callable[[int, int], range], clean: Callable[[str], str]
) -> dict[int, str]:
    """The CoNLL-U MISC attributes of each token that is part of an item, by the token's index."""

def document_columns(batch: Batch, adjuster: Callable[[], Adjuster] | None) -> list[Columns]: ...

class Columns:
    """One document of a tagged batch. `adjuster` is called when the tokens are asked for."""

    def __init__(
        self, batch: Batch, document: int, adjuster: Callable[[], Adjuster] | None = None
    ) -> None: ...
    def __len__(self) -> int: ...
    def __call__(self) -> list[Token]: ...
    def overlapping(self, start: int, end: int) -> range:
        """The numbers, in the document, of the tokens that overlap a stretch of its text."""
    def json(self, offset: int, sentence_number: Callable[[int], str], quote: Callable[[str], str]) -> str:
        """The tokens' JSON records, between commas. `quote` spells a string that needs escapes."""
    def conllu(
        self,
        heading: str,
        sentence_number: Callable[[int], str] | None,
        notes: dict[int, str],
        tidy: Callable[[str], str],
    ) -> str:
        """The sentences, each after `heading` and its number, from 1, which `sentence_number` may respell.

        `notes` has tokens' MISC attributes, and `tidy` respells a form or lemma with unusual characters.
        """
