from collections.abc import Callable
from typing import Any

def columns_of(
    lines: list[str], names: tuple[str, ...], scan: Callable[[str, int], tuple[Any, int]], depth: int
) -> list[list[Any]] | None:
    """For each name, its value in each line's object, or None where that lacks it.

    `scan` is a JSON decoder's, and reads every value but a string without escapes. The result is None if a
    line is not one object or may be nested deeper than `depth`, or if a name is nested or spelt in two ways.
    """
