from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.core.tagger.constraints import Constraints
from eustime_fst.core.tagger.narrowing import Narrower
from eustime_fst.core.text.batch import Batch

WEIGHT_COUNT: int

class Chooser:
    word_cache: WordCache
    def __init__(
        self,
        word_cache: WordCache,
        constraints: Constraints,
        weights: bytes | None = None,
        narrower: Narrower | None = None,
    ) -> None: ...
    def renew(self, share: float) -> None:
        """Go on with another word cache, if this one is full."""
    def choose(self, batch: Batch) -> None:
        """Give each token its reading."""
    def trace(self, batch: Batch) -> list[tuple[int, int, list[int]]]:
        """Choose, and list each removal: a token, a rule (-1 the model, -2 a unit) and readings' numbers."""
