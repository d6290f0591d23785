from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.core.patterns.unit_finder import Units
from eustime_fst.model import Mwu

def find_mwus(units: Units, batch: ChunkedBatch) -> list[list[Mwu]]:
    """Each document's multiword units, in text order."""
