from collections.abc import Callable, Iterable
from typing import Any

from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.model import Doc

class CgWriter:
    """For one thread. `escaped` respells a form or lemma with unusual characters."""

    def __init__(self, escaped: Callable[[str], str]) -> None: ...
    def cohorts(self, columns: TokenColumns) -> str: ...
    def documents(self, docs: Iterable[Doc], opening: str, name: Callable[[Any], str], closing: str) -> bytes:
        """Whole documents whose tokens are still `TokenColumns`. An id's `name` ends the opening line."""
