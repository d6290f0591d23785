from eustime_fst.core.layers import Layers
from eustime_fst.model import Reading

LAYERS: tuple[str, str, str]

class Vocabulary:
    lookups: int
    misses: int
    def __init__(self, layers: Layers) -> None: ...
    @property
    def size(self) -> int: ...
    def readings(self, form: str, layer: str | None = None) -> tuple[Reading, ...]: ...
