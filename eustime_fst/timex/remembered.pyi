from collections.abc import Callable, Sequence

from eustime_fst.model import Doc
from eustime_fst.timex.document_tags import Expression
from eustime_fst.timex.resolver import Resolver

class Remembered:
    """Results that the text around has no part in, by their meaning. It serves one grammar and one genre."""

    def __init__(self, limit: int = ...) -> None:
        """It forgets all when it holds `limit` results. With 0, the resolver gives every one."""
    def __len__(self) -> int: ...
    def resolve(
        self,
        docs: Sequence[Doc],
        expressions: dict[int, list[Expression]],
        resolver_for: Callable[[int, str | None], Resolver],
    ) -> None:
        """Sets each document's `timex`: its tags in text order, then the textless ones.

        `resolver_for` takes a document's number and date, and is called only for those that need one.
        """
