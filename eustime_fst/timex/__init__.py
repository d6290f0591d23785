"""Time expressions and signals: what the cascade's chunks mean on the calendar."""

from eustime_fst.timex.annotator import TimexAnnotator
from eustime_fst.timex.sheet import Step

__all__ = ["Step", "TimexAnnotator"]
