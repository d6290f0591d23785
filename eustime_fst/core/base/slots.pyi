from collections.abc import Iterable
from typing import Any, Generic, TypeVar

_T = TypeVar("_T")

class Slots(Generic[_T]):
    """Some slots of a class, by default all of its own."""

    def __init__(self, kind: type[_T], names: Iterable[str] | None = None) -> None: ...
    def __call__(self, *values: Any) -> _T:
        """An instance with a value for each name. Its `__init__` does not run."""
