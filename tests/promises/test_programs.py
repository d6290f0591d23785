"""The first promise: a program written against a release keeps working.

`released/` holds each release's facts, and is never edited. A later release may only add to them.
"""

from pathlib import Path

import pytest
from promises import surface

RELEASES = sorted(Path(__file__).with_name("released").glob("*.txt"))


@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_all_that_was_released_still_holds(part):
    if library := surface.PARTS[part]:
        pytest.importorskip(library)
    lines = (line for release in RELEASES for line in release.read_text("utf-8").splitlines())
    released = {line for line in lines if line.startswith(f"{part.__name__}: ")}
    assert released
    assert sorted(released - surface.facts(part)) == []
