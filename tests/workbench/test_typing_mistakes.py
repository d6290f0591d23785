"""What `check` says of typing mistakes that compile, and the tool that counts them."""

import subprocess
import sys
from pathlib import Path

import pytest

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.sources import SHIPPED, Grammar
from eustime_fst.workbench import folders
from eustime_fst.workbench.causes import with_causes
from eustime_fst.workbench.checking.slips import slips
from eustime_fst.workbench.checking.unknown_words import UnknownWords
from eustime_fst.workbench.checking.vocabulary import Vocabulary
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

DAYS = "fst/cascade/33-day-pieces.rules"
RULES = """\
level time-pieces
define Spare [IZE]
define Needed [ADJ] mood=[ADB]
rule own
  match [urtee] [IZE Ine] [ane ADJ] [etxean] [anyy ADI] ["etxeen"|"etxxean"] $Needed
  match [ADL ADT] ["bat" "bi"] [1..12 20..31] [INE !INE] [ABS|ERG|ABS] [ABL|ALA !ALA] [IZE ARR]
  match count=[1..9] [edun|nahi_izan|sendotasun|zzlemma|"zzform"|"1.000"|"Bilbon"|@own-used]
  match cuont=[10..19] [zzform]
  do    add day $count
"""
CLASSES = """\
LEXICON Own
+ABL:+tik     # ;
+ALA:+ra      # ;
+INE+an       # ;
LEXICON Other
etorriADI     # ;
+GEL:+k,o     # ;
@P.rrae.yes@  # ;
@P.own.first@ # ;
@P.own.frist@ # ;
@R.own.first@ # ;
ekarrk+ADT:kar # ;
nora+eDB # ;
"""
FILES = {
    "fst/cascade/own.rules": RULES,
    "fst/sets/own.rules": "set Idle INE|ABL\n",
    "fst/variants/own.rules": "rule dear\n  k -> q  cost 80\nrule fair\n  k -> q  cost 25\n",
    "fst/morphotactics/own.lexc": CLASSES,
    "lexicon/classes/own.tsv": "lemma\tclass\netxe\town-used\nmenddi\town-used\nmendi\town-usde\n",
    "lexicon/units/own.tsv": "unit\tscheme\nzubi eggin\tcompound\nzubi egin\tcompound\n",
    "lexicon/odd-words-own.tsv": 'word\nzzlemma\n"zzform"\n',
}
EXPECTED = [
    ("cascade/33-day-pieces.rules", "no pattern tests the label pointday"),
    ("cascade/own.rules:2", "nothing uses the definition Spare"),
    ("cascade/own.rules:3", "nothing reads the capture mood"),
    ("cascade/own.rules:5", "no word has the lemma urtee; did you mean urte?"),
    ("cascade/own.rules:5", "Ine is read as a lemma; did you mean the tag INE?"),
    ("cascade/own.rules:5", "no word has the lemma etxean; it is a form of etxe"),
    ("cascade/own.rules:5", "no word has the lemma anyy; did you mean any?"),
    ("cascade/own.rules:5", '"etxxean" is no standard word; did you mean etxean?'),
    ("cascade/own.rules:5", "ane is only a name, and has no capital here; did you mean"),
    ("cascade/own.rules:6", "no reading is both ADL and ADT"),
    ("cascade/own.rules:6", 'no reading is both "bat" and "bi"'),
    ("cascade/own.rules:6", "no reading is both 1..12 and 20..31"),
    ("cascade/own.rules:6", "it asks for INE and forbids it"),
    ("cascade/own.rules:6", "ABS stands twice"),
    ("cascade/own.rules:6", "ALA is both allowed and forbidden"),
    ("cascade/own.rules:8", "no word has the lemma zzform"),
    ("cascade/own.rules:8", "nothing reads the capture cuont; did you mean count?"),
    ("sets/own.rules:1", "nothing uses the set Idle"),
    ("variants/own.rules:1", "dear has a cost of 80"),
    ("own.lexc:4", "this adds an to the lemma"),
    ("own.lexc:6", "did you mean the tag +ADI?"),
    ("own.lexc:7", ", stands among small letters"),
    ("own.lexc:8", "no other entry reads the feature rrae; did you mean rare?"),
    ("own.lexc:10", "no other entry gives or tests own as frist; did you mean first?"),
    ("own.lexc:12", "no other entry or stem has the lemma ekarrk; did you mean ekarri?"),
    ("own.lexc:13", "eDB is read as letters, not as a tag; did you mean ADB?"),
    ("classes/own.tsv:3", "no word has the lemma menddi; did you mean mendi?"),
    ("classes/own.tsv:4", "nothing uses the class own-usde; did you mean own-used?"),
    ("units/own.tsv:2", "no word has the lemma eggin; did you mean egin?"),
]


def folder_of(folder, files):
    for name, text in ({"grammar.toml": "format = 2\n"} | files).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return Grammar(folder)


def edited(name, old, new):
    """The file, and the number of the line that is changed."""
    text = (SHIPPED / name).read_text("utf-8")
    return {name: text.replace(old, new, 1)}, text[: text.index(old)].count("\n") + 1


@pytest.fixture(scope="module")
def warnings(pipeline, tmp_path_factory):
    files = FILES | edited(DAYS, "point day", "pointday")[0]
    sources = ParsedGrammar(folder_of(tmp_path_factory.mktemp("own"), files))
    # The shipped nets stand in for the folder's, which adds no word.
    return [str(warning).replace("\\", "/") for warning in slips(pipeline, sources)]


@pytest.mark.parametrize(("place", "cause"), EXPECTED)
def test_a_slip_is_reported_at_its_line(warnings, place, cause):
    assert [warning for warning in warnings if f"{place}:" in warning and cause in warning], warnings


def test_what_is_sound_or_declared_is_left_alone(warnings):
    assert [warning for warning in warnings if not any(cause in warning for _, cause in EXPECTED)] == []


def test_the_shipped_tests_name_known_words(pipeline):
    sources = ParsedGrammar(pipeline.grammar)
    assert list(UnknownWords(sources, Vocabulary(pipeline, sources.grammar)).in_tests()) == []


def test_a_shipped_file_that_stops_the_build_names_the_users(tmp_path):
    files, line = edited("fst/sets/tags.rules", "set Declined", "set Declimed")
    folder_of(tmp_path, files)
    with pytest.raises(GrammarError) as raised:
        folders.build(str(tmp_path))
    assert Path(raised.value.path).is_relative_to(SHIPPED)
    assert raised.value.cause.endswith(f"(the likely cause is {tmp_path / 'fst/sets/tags.rules'}:{line})")


def test_a_broken_example_names_the_files_that_it_depends_on(tmp_path):
    files = {name: FILES[name] for name in ("fst/cascade/own.rules", "fst/morphotactics/own.lexc")}
    grammar = folder_of(tmp_path, files | edited("fst/sets/tags.rules", "set", "set")[0])
    rules, lexc = (tmp_path / name for name in files)
    errors = [
        GrammarError("x", path, 1) for path in (SHIPPED / DAYS, SHIPPED / "fst/guesser/guesser.lexc", lexc)
    ]
    assert [error.cause for error in with_causes(grammar, errors, True)] == [
        f"x (the likely cause is {rules} or {lexc})",
        f"x (the likely cause is {lexc})",
        "x",
    ]


def test_the_tool_counts_mistakes(tmp_path):
    (text := tmp_path / "text.txt").write_text("Bihar etorriko da.\n", "utf-8")
    command = [
        sys.executable,
        "-m",
        "bench.typing_mistakes",
        text,
        "--count",
        "3",
        "--only",
        "fst/sets/tags*",
    ]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2])
    assert "    3 refused by build\n" in done.stdout, done.stdout + done.stderr
    assert "caught: 3 of 3 (100.0%)" in done.stdout
