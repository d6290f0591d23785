from collections.abc import Mapping
from typing import Any

from eustime_fst.core.analyser.reading_kinds import KindTester

class TokenTests(KindTester):
    rule_count: int
    def __init__(self, header: dict[str, Any], sections: Mapping[str, memoryview]) -> None: ...
