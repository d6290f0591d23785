from collections.abc import Callable, Mapping, Sequence

class WordTests:
    """`scales` has the tests of each scale, with their values. `role` gives a role's test."""

    def __init__(
        self, scales: Mapping[str, Sequence[tuple[int, str]]], role: Callable[[str], int]
    ) -> None: ...
    def checked(self, test: int) -> int:
        """Note that a test is used, so that a batch that lacks it is refused."""
