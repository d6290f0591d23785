from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.entities.clues import Clues

class Finder:
    """One thread's. It remembers what the clues say of the words that it meets."""

    def __init__(self, clues: Clues) -> None: ...
    def find(
        self, batch: ChunkedBatch, weights: bytes | None, training: bool = False
    ) -> tuple[bytearray, bytearray]:
        """Groups and spans. With no weights and no training, only the spans of the rules and the list."""
