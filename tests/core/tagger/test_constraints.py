"""The constraint language, on the toy grammar."""

import pytest
import toy

from eustime_fst import Document, GrammarError

#: etxe and hiri are nouns or, here, odd words too; gizon is only a noun.
AMBIGUOUS = {
    "fst/tags/more.tsv": "tag\tgroup\tclears\trole\nV\tcategory\nNAME\t-\t-\tname\n",
    "fst/morphotactics/more.lexc": "LEXICON Root\netxe+V # ;\nhiri+V # ;\nBilbo+N # ;\nBilbo+N+NAME Case ;\n",
}


def engine(tmp_path, rules):
    """Without the toy's units, which would remove readings too."""
    no_units = {"lexicon/units/pairs.tsv": "unit\tscheme\twords\n"}
    return toy.engine(tmp_path, AMBIGUOUS | no_units | {"fst/disambiguation/a.rules": rules})


def removed(engine, *texts):
    """The tokens' numbers at which each rule acted."""
    batch = engine.batch([Document(text) for text in texts])
    return [(removal.token, removal.rule.name) for removal in engine.tagger.trace(batch)]


@pytest.mark.parametrize(
    ("conditions", "text", "tokens"),
    [
        ("if _ [gizon]", "etxe gizon etxe", [0]),
        ("if (:start | [gizon]) _", "etxe etxe gizon etxe", [0, 3]),
        ("unless [zuhaitz] _[etxe] [gizon]", "zuhaitz etxe gizon etxe gizon zuhaitz hiri gizon", [3, 6]),
        ("if _ ![MARK]* [gizon]", "etxe , etxe zuhaitz gizon", [2]),
        ("if [zuhaitz] _ []* [gizon]", "etxe zuhaitz etxe , gizon", [2]),
        ("if [gizon] []* _ [zuhaitz]", "gizon etxe etxe zuhaitz", [2]),
        ("if _ ![gizon]* [gizon] [zuhaitz]", "etxe gizon etxe gizon zuhaitz", [2]),
        ("if 1 [gizon]", "etxe gizon etxe", [0]),
        ("unless -1 [gizon]", "etxe gizon etxe", [0]),
        ("if -1 :edge", "etxe etxe. Etxe", [0, 3]),
        ("if 1 [V]", "etxe hiri gizon", [0]),
        ("if 1 [all N]", "etxe hiri gizon", [1]),
        ("if 1 [gizon] | [zuhaitz]", "etxe gizon etxe zuhaitz etxe", [0, 2]),
        ("if 1.. [gizon]", "etxe zuhaitz , gizon etxe", [0]),
        ("if 1.. [gizon] until [MARK]", "etxe , etxe zuhaitz gizon", [2]),
        ("if -2.. [gizon]", "gizon etxe etxe etxe", [2, 3]),
        ("if 1.. :edge until [gizon]", "etxe gizon etxe zuhaitz", [2]),
        ("if 1.. [gizon] then 1 [zuhaitz]", "etxe gizon etxe gizon zuhaitz", [2]),
        ("unless 1 [gizon] then 1 [zuhaitz]", "etxe gizon etxe gizon zuhaitz", [0]),
        ("if 1 [gizon]\n  if -1 [zuhaitz]", "etxe gizon zuhaitz etxe gizon", [3]),
        ("if 1.. [gizon]", "etxe. Gizon", []),
        ("if 1.. [gizon]", "etxe " + "zuhaitz " * 16 + "gizon", []),
    ],
)
def test_conditions(tmp_path, conditions, text, tokens):
    made = engine(tmp_path, f"tier a\nrule verb\n  select [V]\n  {conditions}\n")
    assert removed(made, text) == [(token, "verb") for token in tokens]
    batch = made.batch([Document(text)])
    assert all(batch.reading(token).tags == ("V",) for token in tokens)


def test_the_last_reading_stays(tmp_path):
    made = engine(tmp_path, "tier a\nrule no-noun\n  remove [N]\nrule no-verb\n  remove [V]\n")
    batch = made.batch([Document("etxe gizon")])
    assert [batch.reading(token).tags for token in (0, 1)] == [("V",), ("N",)]
    [removal] = made.tagger.trace(batch)
    assert (removal.rule.name, removal.rule.tier, removal.rule.line) == ("no-noun", "a", 2)
    assert [reading.tags for reading in removal.readings] == [("N",)]


def test_early_tiers_run_first_and_later_ones_see_their_work(tmp_path):
    late = "tier late\nrule before-verb\n  select [N]\n  if 1 [all V]\n"
    made = engine(tmp_path, late + "tier sure early\nrule last\n  select [V]\n  if 1 :edge\n")
    assert removed(made, "etxe hiri") == [(1, "last"), (0, "before-verb")]


@pytest.mark.parametrize(
    ("line", "texts", "tokens"),
    [
        ("named [NAME]", ["Bilbo etxe Bilbo"], [0]),
        ("named [NAME]", ["etxe Bilbo Bilbo"], [1, 2]),
        ("named [NAME]", ["Bilbo. Bilbo"], []),
        ("named [NAME]", ["Bilbo", "etxe Bilbo"], []),
        ("named [NAME ABL]", ["Bilbo etxe Bilbo"], []),
        ("named [NAME ABL]", ["Bilbo etxe Bilbotik"], [0]),
        ("respelt [NAME]", ["Bilbo etxe Bilbo"], []),
        ("respelt [NAME]", ["Bilbo etxe Bilboko"], [0]),
    ],
)
def test_the_document_vouches_for_names(tmp_path, line, texts, tokens):
    made = engine(tmp_path, f"tier a\nrule name\n  select [NAME]\n  {line}\n")
    assert removed(made, *texts) == [(token, "name") for token in tokens]


@pytest.mark.parametrize(
    ("rules", "line", "cause"),
    [
        ("rule a\n  select [N]\n", 1, "needs a tier"),
        ("tier a\nrule b\n  if 1 [N]\n", 2, "one select or remove"),
        ("tier a\nrule b\n  selct [N]\n", 3, "did you mean select"),
        ("tier a\nrule b\n  select [all N]\n", 3, "single readings"),
        ("tier a\nrule b\n  select [N]\n  if [N]\n", 4, "has one _"),
        ("tier a\nrule b\n  select [N]\n  if 99 [N]\n", 4, "expected a place"),
        ("tier a\nrule b\n  select [N]\n  if 1 [N] until [V]\n", 4, "until is not expected"),
        ("tier a\nrule b\n  select [N]\n  if 1 [N\n", 4, r"expected \[test\]"),
        ("tier a\nrule b\n  select [N]\n  if _ [N] | [V]\n", 4, "put a choice of tests in"),
        ("tier a\nrule b\n  select [N]\n  if _ []* [N] [V]\n", 4, "nearest token"),
        ("tier a\nrule b\n  select [N]\n  if [N] []* _ []* [N]\n", 4, "one side"),
        ("tier a\nrule b\n  select [$Nouns]\n", 3, "no set"),
        ("define A $B\ndefine B $A\n", 2, "by itself"),
        ("tier a\nrule b\n  select $Noun\n", 3, "not defined"),
        ("tier a\nrule b\n  select [N]\nrule b\n  select [V]\n", 4, "two rules"),
    ],
)
def test_mistakes_are_reported_in_place(tmp_path, rules, line, cause):
    with pytest.raises(GrammarError, match=cause) as caught:
        engine(tmp_path, rules)
    assert caught.value.line == line
