from collections.abc import Mapping

from eustime_fst.core.patterns.token_tests import TokenTests

class Patterns:
    captures: list[str]
    def __init__(
        self, tests: TokenTests, captures: list[str], level_count: int, sections: Mapping[str, memoryview]
    ) -> None: ...
