from eustime_fst.core.analyser.reading_kinds import Tests
from eustime_fst.core.fst.net import Net

class Layers:
    standard: Net
    guesser: Net
    user: Net | None
    tests: Tests
    def __init__(
        self, tests: Tests, standard: Net, variant: Net, guesser: Net, user: Net | None = None
    ) -> None: ...
