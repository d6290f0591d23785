from collections.abc import Callable

from eustime_fst.core.output.token_columns import TokenColumns
from eustime_fst.model import Doc

class TokenLayout:
    """Writes tokens from their columns. `spell_objects` spells those of a Doc that has no columns."""

    def __init__(self, spell_objects: Callable[[Doc], str]) -> None: ...
    def __call__(self, columns: TokenColumns, offset: int, sentence_number: Callable[[int], str]) -> str:
        """The records, with commas between them."""
