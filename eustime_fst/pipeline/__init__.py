"""From documents to `Doc`s: `load`, the `Pipeline`, and the blocks and processes that it works in.

It may import `events` and all below it.
"""

# Pickles name the class here.
from eustime_fst.pipeline.pipeline import Pipeline, load

__all__ = ["Pipeline", "load"]
