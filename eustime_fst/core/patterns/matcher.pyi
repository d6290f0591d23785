from collections.abc import Mapping

from eustime_fst.core.analyser.reading_kinds import Tests

class Patterns:
    captures: list[str]
    def __init__(
        self, tests: Tests, captures: list[str], level_count: int, sections: Mapping[str, memoryview]
    ) -> None: ...
