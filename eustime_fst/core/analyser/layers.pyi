from eustime_fst.core.analyser.reading_kinds import KindTester
from eustime_fst.core.fst.net import Net

class Analyser:
    standard: Net
    guesser: Net
    user: Net | None
    tests: KindTester
    def __init__(
        self, tests: KindTester, standard: Net, variant: Net, guesser: Net, user: Net | None = None
    ) -> None: ...
