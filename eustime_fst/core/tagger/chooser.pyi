from eustime_fst.core.analyser.word_cache import Vocabulary
from eustime_fst.core.patterns.unit_finder import Units
from eustime_fst.core.tagger.constraints import Constraints
from eustime_fst.core.text.batch import Batch

WEIGHT_COUNT: int

class Chooser:
    vocabulary: Vocabulary
    def __init__(
        self,
        vocabulary: Vocabulary,
        constraints: Constraints,
        weights: bytes | None = None,
        units: Units | None = None,
    ) -> None: ...
    def choose(self, batch: Batch) -> None:
        """Give each token its reading."""
    def trace(self, batch: Batch) -> list[tuple[int, int, list[int]]]:
        """Choose, and list each removal: a token, a rule (-1 the model, -2 a unit) and readings' numbers."""
