from collections.abc import Mapping

from eustime_fst.core.analyser.reading_kinds import KindTester

class Constraints:
    rule_count: int
    tier_count: int
    #: How many tiers run before the model.
    early_count: int
    def __init__(
        self, tests: KindTester, tier_count: int, early_count: int, sections: Mapping[str, memoryview]
    ) -> None: ...
