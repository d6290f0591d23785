from collections.abc import Sequence

from eustime_fst.grammar.do_lines import Statement

class Programs:
    """The statements of each of the cascade's rules."""

    def __init__(self, programs: Sequence[Sequence[Statement]]) -> None: ...
