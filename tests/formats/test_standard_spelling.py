"""A token whose chosen reading is a variant has its standard spelling, in every format."""

import copyreg
import csv
import io
import json
import pickle

import pytest
from click.testing import CliRunner

from eustime_fst import Token
from eustime_fst.cli import eustime
from eustime_fst.core.analyser.letter_case import in_case_of

TEXT = "Etxetikan etorri da, baina eztakit nundik."
STANDARDS = ["Etxetik", None, None, None, None, "ez dakit", "nondik", None]


def tagged(to, *more, text=TEXT):
    arguments = ["tag", "--layers", "tokens,timex", "--to", to, *more]
    return CliRunner().invoke(eustime, arguments, input=text, catch_exceptions=False).stdout


@pytest.mark.parametrize(
    ("written", "standard", "expected"),
    [
        ("donosti", "Donostia", "donostia"),
        ("Eztakit", "ez dakit", "Ez dakit"),
        ("EZTAKIT", "ez dakit", "EZ DAKIT"),
        ("Ain", "hain", "Hain"),
        ("EAJ'ko", "EAJko", "EAJko"),
        ("Aundi-Aundia", "handi-handia", "Handi-Handia"),
    ],
)
def test_letter_case(written, standard, expected):
    assert in_case_of(written, standard) == expected


def test_objects_and_jsonl(pipeline):
    tokens = pipeline(TEXT).tokens
    assert [token.standard for token in tokens] == STANDARDS
    records = json.loads(tagged("jsonl"))["tokens"]
    assert records == [token.to_dict() for token in tokens]
    assert "standard" not in records[1]


def test_tables(pipeline):
    rows = csv.DictReader(io.StringIO(tagged("csv")))
    assert [row["standard"] or None for row in rows] == STANDARDS
    pytest.importorskip("pyarrow")
    assert pipeline.table([TEXT, TEXT])["standard"].to_pylist() == 2 * STANDARDS


def test_conllu_and_a_second_run():
    first = tagged("conllu")
    cells = [line.split("\t")[9] for line in first.splitlines() if "Standard=" in line]
    assert cells == ["Standard=Etxetik", "Standard=ez_dakit", "SpaceAfter=No|Standard=nondik"]
    assert tagged("conllu", "--from", "conllu", text=first) == first


def test_a_pickle_without_the_field_opens(pipeline):
    token = pipeline("etxe").tokens[0]

    class Old:
        def __reduce__(self):
            state = {name: getattr(token, name) for name in Token.__slots__ if name != "standard"}
            return copyreg._reconstructor, (Token, object, None), (None, state)

    assert pickle.loads(pickle.dumps(Old())) == token
