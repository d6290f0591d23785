from eustime_fst.core.text.batch import Batch

class Adjuster:
    def __init__(
        self,
        edits: list[str],
        choices: dict[str, list[int]],
        replacements: dict[str, list[str]],
        weights: bytes | None = None,
    ) -> None: ...
    def fit(
        self, batch: Batch, lessons: list[tuple[int, str]], runs: int, epochs: int, margin: int, scale: int
    ) -> bytes:
        """Learn weights. A token's lesson is its edit (from 1; 0 for none, -1 if unlisted) and its lemma."""
