"""The spelling of each of the values in values.pxd."""

from sys import intern

_HYPHENED = ("ERG_", "ABS_")
NAMES = tuple([
    intern("-PERFECT" if name == "IMPERFECT" else name.replace("_", "-") if name.startswith(_HYPHENED) else name)
    for name in Value.__members__
])
NUMBERS = {name: number for number, name in enumerate(NAMES)}
SCALE_NUMBERS = {name[3:].lower(): int(number) for name, number in Scale.__members__.items()}
QUESTIONS = tuple([name.lower().replace("_", "-") for name in Question.__members__])
FLAGS = {name.lower().replace("_", "-"): int(bit) for name, bit in Flag.__members__.items()}
