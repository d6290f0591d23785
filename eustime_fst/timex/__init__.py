"""Time expressions and signals: what the cascade's chunks mean on the calendar."""

from eustime_fst.timex.annotator import GENRES, PREFERENCES, TimexAnnotator
from eustime_fst.timex.resolver import Step

__all__ = ["GENRES", "PREFERENCES", "Step", "TimexAnnotator"]
