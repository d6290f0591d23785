from collections.abc import Mapping
from typing import Any

class Tests:
    tag_names: list[str]
    test_count: int
    rule_count: int
    def __init__(self, header: dict[str, Any], sections: Mapping[str, memoryview]) -> None: ...
