from collections.abc import Callable, Sequence

from eustime_fst.core.text.batch import Batch
from eustime_fst.model import Doc

#: The scales of `fst/entities/words.tsv` of which naming reads one test each.
ROLES: tuple[str, ...]

class Namer:
    def __init__(
        self, batch: Batch, tests: list[int], listed: list[str], cite: Callable[[str, str, bool], str]
    ) -> None:
        """`tests` has one for each role, or -1. `cite` takes a lemma, its analysis, and if it is plural."""
    def fill(self, spans: list[tuple[int, int, int, int]], docs: Sequence[Doc]) -> None: ...
