"""A user's folder works as its writer meant, or `build` says where and why it does not."""

import os
import re

import pytest

import eustime_fst
from eustime_fst import GrammarError
from eustime_fst.workbench import folders
from eustime_fst.workbench.checking.report import check

DCT = "2024-03-13"
FEAST = "rule own-day\n  match [zirbolo]\n  chunk {}\n  do set month 9; set day 5\n"


@pytest.fixture
def folder(tmp_path):
    def write(files, format=2):
        for name, text in ({"grammar.toml": f"format = {format}\n", "fst/.keep": ""} | files).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        return str(tmp_path)

    return write


def values(path, text, **options):
    return [timex.value for timex in eustime_fst.load(grammar=path)(text, **{"dct": DCT} | options).timex]


def mistakes(path):
    try:
        return [str(finding) for finding in folders.build(path).findings if finding.is_mistake]
    except GrammarError as error:
        return [str(error)]


@pytest.mark.parametrize("format", [1, 2])
def test_own_rules_win_ties_and_move_no_level(folder, format):
    pieces = "level time-pieces\nrule own-tomorrow\n  match [bihar] # and no more\n  chunk point day\n  do add day 7\n"
    signal = 'level signals\nrule own-until\n  match ["arte"]\n  do relation BEFORE\n'
    comment = "level time-pieces\n" + FEAST.format("day # not a point yet")
    path = folder({"fst/cascade/00-own.rules": pieces, "fst/cascade/own.rules": signal + comment}, format)
    assert mistakes(path) == []
    assert values(path, "Hogeita bost urte daramatza. Bihar dator. Zirbolo.") == ["P25Y", "2024-03-20"]
    doc = eustime_fst.load(grammar=path)("Ostiralera arte egongo da.", DCT)
    assert [signal.relation for signal in doc.signals] == ["BEFORE"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "fst/cascade/own.rules",
            "level time-peices\n" + FEAST.format("point"),
            ":1.*did you mean time-pieces",
        ),
        ("fst/cascade/own.rules", "level time-own\n" + FEAST.format("point"), ":2.*no later level reads"),
        ("fst/cascade/own.rules", "level own\n" + FEAST.format("point"), ":5.*nothing reads the do lines"),
        ("fst/cascade/own.rules", "level signals all\n", ":1.*all of the shipped level"),
        (
            "fst/cascade/own.rules",
            "level time-pieces\n" + FEAST.format("point, day"),
            ":4.*point, is no label",
        ),
        (
            "fst/cascade/own.rules",
            "level time-pieces\n" + FEAST.format("point\n   yes [Zirbolo]"),
            ":5.*indented",
        ),
        (
            "fst/cascade/own.rules",
            "level time-pieces\n" + FEAST.format("point\n  not-before [a]?"),
            ":5.*never",
        ),
        ("fst/cascade/own.rules", "level time-pieces\nrule own day\n  match [a]\n", ":2.*nothing follows"),
        ("fst/cascade/own.rules", "off month-and-dai\n", ":1.*did you mean month-and-day"),
        ("fst/own.rules", "level time-pieces\n", ":1: nothing reads this file.*fst/cascade/"),
        ("own.twol", "", ":1: nothing reads this file"),
        ("lexicon/time/own.tsv", "name\toffset\n", ":1: nothing reads this file.*zones"),
        ("lexicon/time/zones-own.tsv", "name\toffset\tshiped\n", ":1.*did you mean shipped"),
        ("lexicon/time/zones-own.tsv", "name\toffset\tshipped\nXYZ\t\toff\n", ":2: no shipped row is XYZ"),
        ("lexicon/dates/own.tsv", "kind\tmonth\tforms\nmonth\t13\tzirbolo\n", ":2.*from 1 to 12"),
    ],
)
def test_what_would_be_ignored_stops_build_but_format_1_still_opens(folder, name, text, message):
    path = folder({name: text}, 1)
    wanted = re.escape(os.path.normpath(name)) + message
    assert [found for found in mistakes(path) if re.search(wanted, found)], mistakes(path)
    assert values(path, "Atzo etorri zen.")[:1] == ["2024-03-12"]


def test_format_2_does_not_open_with_a_mistake(folder, eustime):
    path = folder({"fst/cascade/own.rules": "level time-pieces\n" + FEAST.format("point, day")})
    with pytest.raises(GrammarError, match=r"own\.rules:4"):
        eustime_fst.load(grammar=path)
    assert eustime("build", path).returncode == 1


def test_one_shipped_rule_or_row_is_switched_off_or_replaced(folder):
    assert values(None, "Datorren astean dator. Duela bi urte, 10:00etan CET.")[:2] == ["2024-W12", "P2Y"]
    rules = (
        'replace coming-unit\n  match ["datorren"] unit=[any @unit]\n  chunk point frame\n  do add $unit 2\n'
    )
    path = folder(
        {
            "fst/cascade/own.rules": rules + "off length-ago\n",
            "lexicon/units/own.tsv": "unit\tscheme\tshipped\nlan egin\t\toff\nlo egin\tnominal\treplace\n",
            "lexicon/time/zones-own.tsv": "name\toffset\nCET\t+07\n",
        }
    )
    assert mistakes(path) == []
    pipeline = eustime_fst.load(grammar=path)
    assert values(path, "Datorren astean dator.") == ["2024-W13"]
    assert pipeline("Duela bi urte etorri zen.", DCT).timex[0].text == "bi urte"
    assert values(path, "Gaur 10:00etan CET.") == ["2024-03-13T10:00+07"]
    assert [unit.lemma for unit in pipeline("Lan egin du, eta hitz egin du.").mwus] == ["hitz_egin"]
    assert "verbal" not in [unit.kind for unit in pipeline("Lo egin du.").mwus]


def test_a_replaced_file_is_told_of(folder):
    files = {"lexicon/units/names.tsv": "unit\tscheme\nZirbolo Handia\tplace\n"}
    (warning,) = folders.build(folder(files)).findings
    assert not warning.is_mistake and "names.tsv:1: warning: this file replaces the shipped" in str(warning)
    built = folders.build(
        folder(files | {"grammar.toml": 'format = 2\nreplaces = ["lexicon/units/names.tsv"]\n'})
    )
    assert built.findings == [] and "replaces the shipped lexicon/units/names.tsv" in built.notices[0]


def test_own_month_names_date_a_document(folder, eustime, tmp_path):
    path = folder({"lexicon/dates/own.tsv": "kind\tmonth\tforms\nmonth\t3\tMärz\n"})
    assert values(path, "Bihar dator.", dct="13. März 2024") == ["2024-03-14"]
    record = '{"text": "Bihar dator.", "dct": "13. März 2024"}\n{"text": "Bihar dator."}'
    done = eustime("tag", "--from", "jsonl", "--grammar", path, "--dct", "20 März 2024", stdin=record)
    assert re.findall('"value": "(.*?)"', done.stdout) == ["2024-03-14", "2024-03-21"]


def test_own_rows_and_old_definitions_tell_events_of_words(folder):
    path = folder(
        {
            "fst/events/scales-own.tsv": "scale\tvalue\ttest\nclass\tSTATE\tesan\n",
            "fst/cascade/own.rules": "define EvClass-PERCEPTION [erosi]\n",
        }
    )
    doc = eustime_fst.load(grammar=path, layers="events")("Etxea erosi duela esan du.")
    assert [event.class_ for event in doc.events] == ["PERCEPTION", "STATE"]


def test_check_reads_what_examples_claim_and_finds_weak_ones(folder):
    rules = (
        "level time-pieces\n"
        'rule same-tomorrow\n  match ["bihar"]\n  chunk point day\n  do add day 1\n  yes [Bihar] dator. -> 2024-03-14\n'
        "level event-own\n"
        "rule silent\n  match word=[aulki]\n  before [:word]\n  do event $word\n  yes [Aulkia] da.\n  no Mahaia da.\n"
        "rule wrong\n  match word=[mahai]\n  do event $word\n  yes [Mahaia] erosi du. -> Mahaia: class=STATE\n"
        "  yes [Mahaia] erosi du. -> Mahaia: class=OCCURRENCE under=erosi, erosi BEFORE DCT\n"
    )
    report = check(folder({"fst/cascade/own.rules": rules}))
    own = [error for error in report.failures if str(error.path).endswith("own.rules")]
    assert [(error.line, error.cause.split(": ")[-1]) for error in own] == [
        (17, "Mahaia has class=OCCURRENCE")
    ]
    assert {error.cause for error in report.warnings} >= {
        "the examples of same-tomorrow yield the same without it",
        "no example of silent says after -> what it yields",
        "silent needs a `no` example in which only its context stops it",
    }
