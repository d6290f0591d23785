from collections.abc import Callable, Iterable
from typing import Any

from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.model import Doc

class ConlluWriter:
    """For one thread. `tidy` respells a form or lemma with unusual characters, and `clean` a MISC value."""

    def __init__(self, tidy: Callable[[str], str], clean: Callable[[str], str]) -> None: ...
    def sentences(
        self, doc: Doc, columns: TokenColumns, prefix: str, sentence_number: Callable[[int], str] | None
    ) -> str:
        """Each sentence's id is `prefix` and its number, from 1, which `sentence_number` may respell."""
    def documents(self, docs: Iterable[Doc], names: Callable[[Any], tuple[str, str]]) -> bytes:
        """Whole documents whose tokens are still `TokenColumns`. `names` gives an id's name and prefix."""
    def misc(self, doc: Doc) -> list[str]:
        """The MISC attributes that the document's items give each of its `Token`s."""
