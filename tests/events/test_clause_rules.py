"""A user's clause rules change what the event layer finds, and their mistakes have a place."""

import pytest

import eustime_fst
from eustime_fst.errors import GrammarError
from eustime_fst.events.rules.clause_tables import ClauseTables
from eustime_fst.events.rules.definitions import Definitions
from eustime_fst.events.values import QUESTIONS
from eustime_fst.grammar.compiler.syntax.clause_rules import ClauseRules
from eustime_fst.grammar.compiler.syntax.token_tests import TokenTestCompiler
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import Store

DCT = "2024-03-13"
OWN = """\
off term-of-comparison

question time-event

define Doubted [any ADI ADIZE] | [:hedge]

rule purpose-takes-the-time
  if      Y[clause=MAIN]
  find    [:verb $Doubted !governor.governor:event]
  where   Y []* X | X []* _
  unless  X [ADB|"ere"]
  yes     [Atzo] atera zen ogia erosteko. -> erosteko: anchor=2024-03-12
"""


def write(folder, files):
    for name, text in {"grammar.toml": "format = 2\n", **files}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def anchors(pipeline, text):
    return {event.text: event.anchor for event in pipeline(text, DCT).events if event.anchor}


def test_a_user_adds_a_rule_and_a_role_and_switches_a_rule_off(tmp_path, pipeline):
    files = {"fst/clauses/own.rules": OWN, "fst/events/roles-own.tsv": "role\ttest\nhedge\tMODU\n"}
    own = eustime_fst.load(grammar=write(tmp_path, files), layers="events")
    assert anchors(pipeline, "Atzo atera zen ogia erosteko.") == {"atera": "2024-03-12"}
    assert anchors(own, "Atzo atera zen ogia erosteko.") == {"erosteko": "2024-03-12"}
    assert anchors(own, "Atzo atera zen nekatuta.") == {"nekatuta": "2024-03-12"}
    assert anchors(own, "Atzo atera zen ogia erosteko ere.") == {"atera": "2024-03-12"}
    assert anchors(pipeline, "Iaz baino sagar gehiago bildu dugu.") == {}
    assert anchors(own, "Iaz baino sagar gehiago bildu dugu.") == {"bildu": "2023"}


def test_a_rule_may_answer_with_any_word(tmp_path):
    """Whatever a question expects, such as a verb or a phrase."""
    text = (
        "Atzo, 12:00etatik 14:00ak arte, Jon Arrieta alkateak esan zuen: «Bilera egin ondoren joango naiz»."
    )
    rules = "".join(
        f"question {question}\nrule a-{question}\n  if _[:capital]\n  where _ []* X[:mark] | X [] _\n"
        f"rule b-{question}\n  if _[:verb]\n  answer _.auxiliary\nrule c-{question}\n"
        for question in QUESTIONS
    )
    own = eustime_fst.load(grammar=write(tmp_path, {"fst/clauses/own.rules": rules}), layers="all")
    doc = own(f"{text} {text}", DCT)
    assert [event.text for event in doc.events] == ["esan", "Bilera", "egin", "joango"] * 2
    assert {link.source for link in doc.links} <= {item.id for item in doc.events + doc.timex}


@pytest.fixture(scope="module")
def conditions():
    return TokenTestCompiler(Grammar(), Store(Grammar()).expressions)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("if [:verb] []", "3:6: each alternative needs _ or Y"),
        ("if X[:verb]", "3:6: X stands for a word only below a where line"),
        ("where _ []", "3:9: each alternative of a where line has one X"),
        ("find [:verb]", "2:6: the rule mine needs a where line"),
        ("if _ <timex>", "3:6: a clause rule has no chunks"),
        ("if _ ([] [])*", "3:6: expected a test on one token"),
        ("if _ :end []", "3:6: :start and :end stand at the ends"),
        ("answer Z", "3:10: a rule has one answer"),
        ("if _[$Nowhere]", "3:8: \\$Nowhere is not defined"),
        ("if _[:verv]", "3: rule mine: there is no mark or role verv; did you mean verb"),
        ("if _[claus=MAIN]", "3: rule mine: there is no attribute claus; did you mean clause"),
        ("if _[clause=MIAN]", "3: rule mine: there is no clause MIAN"),
        ("if _[rot:verb]", "3: rule mine: there is no path rot; did you mean root"),
        ("answer _ as LOOSE", "2: rule mine: there is no label LOOSE; use one of TOGETHER"),
    ],
)
def test_a_mistake_has_its_place(tmp_path, pipeline, conditions, lines, cause):
    grammar = Grammar(
        write(tmp_path, {"fst/clauses/own.rules": f"question governor\nrule mine\n  {lines}\n"})
    )
    with pytest.raises(GrammarError, match=rf"own\.rules:{cause}"):
        cascade = pipeline.cascade._replace(clause_rules=ClauseRules(grammar, conditions).to_bytes())
        ClauseTables(grammar, cascade, Definitions(grammar, cascade))
