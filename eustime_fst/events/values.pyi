#: An attribute's values by number, and the inverse.
NAMES: tuple[str, ...]
NUMBERS: dict[str, int]
SCALE_NUMBERS: dict[str, int]
QUESTIONS: tuple[str, ...]
#: The bit of each cue and mark, by its name in lower case.
FLAGS: dict[str, int]
