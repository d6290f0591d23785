from collections.abc import Mapping
from typing import Any

from eustime_fst.core.analyser.reading_kinds import Tests

class Units:
    """A grammar's multiword units. Its length is their number."""

    tests: Tests

    def __init__(self, tests: Tests, labels: list[Any], sections: Mapping[str, memoryview]) -> None: ...
    def __len__(self) -> int: ...
