"""Native JSON, against the standard library's."""

import json

from eustime_fst.core.output.json_records import RecordLayout
from eustime_fst.model import Link


def test_every_ascii_character_is_spelt_right_at_every_place():
    layout = RecordLayout(Link, ("kind",), (), json.JSONEncoder(ensure_ascii=False).encode)
    texts = [
        "a" * before + chr(code) + "a" * after
        for code in range(128)
        for before in range(18)
        for after in (0, 1, 3, 4, 8, 9)
    ]
    for text in ["", *texts]:
        assert layout([Link(text, "", "", "")]) == json.dumps({"kind": text}, ensure_ascii=False)


def test_numbers_of_every_length_are_spelt_right():
    layout = RecordLayout(Link, ("kind",), (), json.dumps)
    edges = [base * 10**power + step for power in range(20) for base in (1, 7) for step in (-1, 0, 1)]
    for number in [*range(-2, 20_000), *range(0, 10**8, 9973), *edges]:
        assert layout([Link(number, "", "", "")]) == f'{{"kind": {number}}}'
