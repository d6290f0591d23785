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
