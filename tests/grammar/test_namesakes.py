"""A folder still opens, and means what it meant, when the shipped grammar gains one of its names."""

import pytest

import eustime_fst
from eustime_fst import GrammarError
from eustime_fst.grammar.compiler.morphology.layers import MorphologyCompiler
from eustime_fst.grammar.compiler.syntax.cascade import CascadeCompiler
from eustime_fst.grammar.sources import SHIPPED, Grammar
from eustime_fst.grammar.store import Store

DCT = "2024-03-13"
#: Every name here is a shipped one that format 1 did not know, but for the constraint's and the scheme's.
NAMESAKES = {
    "fst/cascade/own.rules": """\
define DayKind [@day-kind $FiniteVerb]
level time-pieces
rule count-of-working-days
  match $DayKind
  chunk point
  do set month 9; set day 5
level time-calendar
rule holidays
  match <count-of-working-days> ["bezpera"]
  chunk point
  do set month 9; set day 4
""",
    "lexicon/classes/own.tsv": "lemma\tclass\nmahai\tday-kind\n",
    "fst/sets/own.rules": "set FiniteVerb IZE|ADJ\ndefine Year {mahai}\n",
    "fst/units/own.rules": "scheme nominal\n  unit fixed ADB\n  sure 1 2\n",
    "lexicon/units/own.tsv": "unit\tscheme\naulki gorri\tnominal\n",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def parsed(folder):
    grammar = Grammar(folder)
    return CascadeCompiler(grammar, Store(grammar).expressions)


def values(pipeline, text):
    return [timex.value for timex in pipeline(text, DCT).timex]


def test_each_side_sees_its_own_names(tmp_path):
    shipped = parsed(None).constraints
    constraint = f"tier {shipped.ordered[0].name}\nrule {shipped.rules[0].name}\n  remove [zirbolo]\n"
    write(tmp_path, NAMESAKES | {"fst/disambiguation/own.rules": constraint})
    pipeline = eustime_fst.load(grammar=tmp_path)
    assert values(pipeline, "Mahaia. Mahai bezpera. Baliodun.") == ["2024-09-05", "2024-09-04"]
    assert values(pipeline, "Hamar lanegun. 2012an.") == ["P10D", "2012"]
    assert "2024-09-04" not in values(pipeline, "Hamar lanegun bezpera.")
    assert "P10D" not in values(pipeline, "Hamar mahai egun.")
    assert [timex.text for timex in pipeline("Hamar baliodun egun.", DCT).timex] == ["Hamar baliodun egun"]
    assert [unit.kind for unit in pipeline("Aulki gorri bat.").mwus] == ["fixed"]
    findings = Store(pipeline.grammar).findings("cascade")
    assert sum("stay apart" in str(finding) for finding in findings) == 7
    assert not any(finding.is_mistake for finding in findings)


@pytest.mark.parametrize(
    ("folder", "block"),
    [("cascade", "define DayKind [a]\n"), ("sets", "set FiniteVerb IZE\n"), ("units", "define Own [a]\n")],
)
def test_a_name_twice_in_the_users_files_is_an_error(tmp_path, folder, block):
    write(tmp_path, {f"fst/{folder}/a.rules": block, f"fst/{folder}/b.rules": block})
    with pytest.raises(GrammarError, match=r"b\.rules:1.*there are two"):
        parsed(tmp_path)


def test_a_replaced_file_lends_what_other_shipped_files_need(tmp_path):
    classes = (SHIPPED / "lexicon/classes/time-contexts.tsv").read_text("utf-8").splitlines(keepends=True)
    files = {
        "fst/cascade/31-time-definitions.rules": "define Comma [';']\n",
        "fst/cascade/38-deadlines.rules": "level time-pieces all\n",
        "lexicon/classes/time-contexts.tsv": "".join(line for line in classes if "\tlaw" not in line),
    }
    write(tmp_path, files)
    assert values(eustime_fst.load(grammar=tmp_path), "Urriaren 1eko 39/2015 Legea") == ["2015-10-01"]


def test_a_continuation_class_that_format_1_did_not_know_stays_apart(tmp_path):
    lexc = "LEXICON Root\nzirbolo CliticEta ;\nLEXICON CliticEta\nxu # ;\nLEXICON RareRoot\nzurt # ;\n"
    write(tmp_path, {"fst/morphotactics/own.lexc": lexc})
    grammar = Grammar(tmp_path)
    classes = MorphologyCompiler(grammar, Store(grammar).expressions).classes("standard").classes
    (start,) = [entry for entry in classes["Root"] if grammar.is_own(entry.line.path)]
    assert [entry.pairs for entry in classes[start.next]] == [[("xu", "xu")]]
    assert not any(grammar.is_own(entry.line.path) for entry in classes["CliticEta"])
    # Nothing of the user's leads here, so the entry is meant for the shipped class.
    assert any(grammar.is_own(entry.line.path) for entry in classes["RareRoot"])
