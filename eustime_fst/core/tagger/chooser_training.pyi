from eustime_fst.core.tagger.constraints import Constraints
from eustime_fst.core.text.batch import Batch

class Learner:
    def __init__(self, batch: Batch, constraints: Constraints, costs: list[bytes]) -> None: ...
    def fit(self, runs: int, epochs: int, margin: int, scale: int) -> bytes:
        """The mean of several averaged perceptrons, each over its own order of the sentences."""
    def choose_right(self, weights: bytes) -> None:
        """Give each token of the batch the one of its cheapest readings that these weights like best."""
