"""Events and the links between them, read from the cascade's `event-` levels."""

from eustime_fst.events.annotator import EventAnnotator

__all__ = ["EventAnnotator"]
