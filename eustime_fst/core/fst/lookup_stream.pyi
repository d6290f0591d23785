from collections.abc import Callable

from eustime_fst.core.fst.net import Net

class LookupStream:
    def __init__(self, entry: Callable[[str], bytes], net: Net | None = None) -> None: ...
    def reply(self, lines: str) -> bytes: ...
