class Segmenter:
    def __init__(self, groups: bytearray, spans: bytearray) -> None:
        """The two are what `Finder.find` gave."""
    def choose(self) -> list[tuple[int, int, int, int]]:
        """The names in order: first token, end, type, and the number of the listed name or -1."""
    def train(
        self,
        names: dict[tuple[int, int], int],
        runs: int,
        epochs: int,
        share: int,
        margins: tuple[int, int, int],
        scale: int,
    ) -> bytes:
        """A table of weights. It uses the segmenter up.

        `names` has the type of each right span, and `share` is how many of 256 features each step hides.
        `margins` says by how much a missed, a mistyped and an invented name must lose.
        """
