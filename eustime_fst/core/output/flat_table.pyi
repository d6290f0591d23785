from collections.abc import Callable, Iterable
from typing import Any

from eustime_fst.model import Doc

class Memory:
    def __buffer__(self, flags: int, /) -> memoryview: ...

class FlatTable:
    """Each document's rows, layer by layer. `names` must hold all the fields of the layers.

    `offset` is a block's. It is added to the tokens' offsets; the other items have been shifted by it.
    """

    rows: int
    def __init__(
        self,
        names: Iterable[str],
        docs: Iterable[Doc] = (),
        layers: tuple[str, ...] = (),
        id_text: Callable[[Any], str] = ...,
        offset: int = 0,
    ) -> None: ...
    def buffers(self) -> dict[str, list[Memory]]:
        """Each column's Arrow buffers, not copied: validity bits, a string's 32-bit offsets, and the data.

        `start`, `end` and `sentence` are 64-bit integers, and the other columns are strings.
        """
    def add_columns(self, cells: dict[str, list[str | None]]) -> None:
        """Columns of strings that have one value for each document."""
    def sentence_count(self) -> int:
        """How many sentences the last document with tokens has."""
    def renumbered(self, before: dict[str, int]) -> FlatTable:
        """A block's table after blocks that count so many of each kind of id, and `S` sentences."""
