from collections.abc import Iterable

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.core.patterns.unit_finder import Units
from eustime_fst.model import Mwu

class FoundUnits:
    """A batch's multiword units. The cascade's `levels` run on the way."""

    def __init__(self, units: Units, batch: ChunkedBatch, levels: Iterable[int] = ()) -> None: ...

def find_mwus(units: Units, batch: ChunkedBatch) -> list[list[Mwu]]:
    """Each document's multiword units, in text order."""
