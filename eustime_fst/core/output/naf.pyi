from collections.abc import Callable, Iterable
from typing import Any

from eustime_fst.core.output.flat_table import FlatTable
from eustime_fst.model import Doc

class NafWriter:
    """For one thread, on a table of tokens alone. A `document` is a place in the table, from 0.

    `classify` gives a UPOS its term's type and pos. If `marked`, numbers are left to be settled.
    """

    def __init__(
        self, table: FlatTable, classify: Callable[[str], tuple[str, str]], marked: bool = False
    ) -> None: ...
    def covered(self, document: int, start: int, end: int) -> range:
        """The document's tokens, from 0, that a stretch of text touches."""
    def words(self, document: int) -> str: ...
    def terms(self, document: int, words: list[str] | None = None) -> str:
        """`words` are the ids to point to, if they are not ours."""
    def documents(
        self,
        docs: Iterable[Doc],
        frame: Callable[[str | None], tuple[str, ...]],
        id_text: Callable[[Any], str],
        times: list[str],
        events: list[str],
    ) -> list[bytes]:
        """The table's documents. A date's `frame` stands round the id, text, tokens, times and events."""
