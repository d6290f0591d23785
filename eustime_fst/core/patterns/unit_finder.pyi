from collections.abc import Mapping
from typing import Any

from eustime_fst.core.patterns.token_tests import TokenTests
from eustime_fst.core.tagger.narrowing import Narrower

class Units:
    """A grammar's multiword units. Its length is their number."""

    tests: TokenTests

    def __init__(self, tests: TokenTests, labels: list[Any], sections: Mapping[str, memoryview]) -> None: ...
    def __len__(self) -> int: ...

class UnitFinder(Narrower):
    def __init__(self, units: Units) -> None: ...
