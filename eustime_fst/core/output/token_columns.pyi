from collections.abc import Callable

from eustime_fst.core.tagger.adjuster import Adjuster
from eustime_fst.core.text.batch import Batch
from eustime_fst.model import Token

class TokenColumns:
    """One document of a tagged batch. `adjuster` is called when the tokens are asked for."""

    def __init__(
        self, batch: Batch, document: int, adjuster: Callable[[], Adjuster] | None = None
    ) -> None: ...
    def __call__(self) -> list[Token]: ...
    def places(self) -> list[tuple[int, int, int]]:
        """Each token's `start`, `end` and `sentence`."""
    def strings(self, name: str) -> list[str]:
        """Each token's `text`, `lemma` or `upos`."""
