from eustime_fst.core.patterns.chunks import ChunkedBatch

#: The scales of `fst/entities/words.tsv` that the search for names reads.
SCALES: tuple[str, ...]

class Clues:
    def __init__(self, scales: dict[str, list[tuple[int, str]]], rules: list[tuple[str, int, int]]) -> None:
        """A scale is tests with values. Each cascade rule has a name, a type or -1, and a bonus."""
    def list_names(self, batch: ChunkedBatch, types: list[tuple[int, int]]) -> None:
        """Each text of the batch is a name, with a type and a bonus. Of two alike the first wins."""
