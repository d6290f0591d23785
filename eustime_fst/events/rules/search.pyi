#: Where a test's chain of checks ends; and the test of a step that is the sentence's edge.
PASS: int
FAIL: int
EDGE: int
MAX_STEPS: int
MAX_GAP: int
MAX_STRETCH: int
#: Those of one hop of a path.
BITS: int
OPERATIONS: dict[str, int]
HOPS: dict[str, int]
