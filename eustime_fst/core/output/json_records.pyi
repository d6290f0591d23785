from collections.abc import Callable, Iterable, Sequence
from typing import Any

from eustime_fst.core.output.json_tokens import TokenLayout
from eustime_fst.model import Doc

class RecordLayout:
    """The attributes to write of one class: `optional` ones only if they are true.

    `encode` spells any value as JSON. A list is taken to hold pairs.
    """

    def __init__(
        self, kind: type, always: Sequence[str], optional: Sequence[str], encode: Callable[[Any], str]
    ) -> None: ...
    def __call__(self, items: list[Any]) -> str:
        """The objects, with commas between them."""

def json_lines(
    docs: Iterable[Doc], layers: dict[str, RecordLayout | TokenLayout], encode: Callable[[Any], str]
) -> bytes:
    """A line for each document."""
