"""Lexc and the paradigms in a grammar folder, in both formats."""

import pytest
import toy

from eustime_fst.core.fst.net import Net
from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.layers import MorphologyCompiler
from eustime_fst.grammar.sources import Grammar

OWN, PARADIGMS = "fst/morphotactics/own.lexc", "fst/morphotactics/own.tsv"
HEADER = "category\tparadigm\tshape\tending\tupper\tlower\tlexicon\tnext\n"


def compiler(folder, files, version=2):
    toy.write(folder / "shipped")
    for name, text in (files | {"grammar.toml": f"format = {version}\n"}).items():
        (folder / "own" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "own" / name).write_text(text, encoding="utf-8")
    return MorphologyCompiler(Grammar(folder / "own", folder / "shipped"), toy.EXPRESSIONS)


def net(folder, files, version=2):
    return Net.from_bytes(compiler(folder, files, version).layer("standard"))


def test_a_file_as_foma_users_write_it(tmp_path):
    lexc = """\
Multichar_Symbols %+N ^H @P.anim.yes@
Definitions Stop = t | p ;
LEXICON Root
< z u r Stop (a) "+N" ("@P.anim.yes@" 0:o) > Case "a gloss" ; bi%+N:bi^H
   Case ;
END
"""
    rules = "rule h\n  $^rewrite('^H':'')\n"
    found = net(tmp_path, {OWN: lexc, "fst/phonology/z.rules": rules})
    assert found.analyze("zurt") == ["zurt+N"]
    assert found.analyze("zurpatik") == ["zurpa+N+ABL"]
    assert found.generate("zurt+N+ANIM+ABS") == ["zurtoa"]
    assert found.generate("bi+N+ABL") == ["bitik"]


def test_off_takes_out_one_shipped_entry(tmp_path):
    lexc = "LEXICON Case\n!off @D.anim@+ABL:+{E}tik # ;  ! a comment\n+ABL:+{E}ti # ;\n"
    found = net(tmp_path, {OWN: lexc})
    assert found.generate("etxe+N+ABL") == ["etxeti"]
    assert found.generate("etxe+N+GEL") == ["etxeko"]


def test_examples_have_one_meaning_in_both_spellings(tmp_path):
    written = [
        "yes a+N -> a",
        "yes a is a N",
        "no a b",
        "a+N -> a",
        "not a b",
        "no is no N",
        "yes is is is N",
    ]
    lexc = "".join(f"!> {text}\n" for text in written)
    examples = compiler(tmp_path, {OWN: lexc}).classes("standard").examples
    read = [line.text for line in examples if line.path.name == "own.lexc"]
    assert read == ["a+N -> a", "a is a N", "not a b", "a+N -> a", "not a b", "no is no N", "is is is N"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("LEXICON Root\nNouns\nCase ;", 2, "lacks its ;"),
        ("LEXICON Root\na Case\nb Case ;", 2, "expected one entry"),
        ("LEXICON Root\na Case\nLEXICON Case\n# ;", 2, "expected one entry"),
        ("LEXICON Root\n< a\n  [b-d] > # ;", 3, "no ranges"),
        ("LEXICON Root\n< a # ;", 2, "closing >"),
        ("LEXICON Root\n< $Stem > # ;", 2, "takes no $"),
        ("LEXICON Root\n< a {E} > # ;", 2, 'write "{E}"'),
        ("LEXICON Root\n< zur > # ;", 2, "write {zur}"),
        ("LEXICON Root\na@P.anim.yes # ;", 2, "opens or closes nothing"),
        ("LEXICON Root\na:a{E # ;", 2, "opens or closes nothing"),
        ("LEXICON Root\n10+N # ;", 2, "%0"),
        ("LEXICON Root\na+N:a+N # ;", 2, "belongs on the upper side"),
        ("LEXICON Root\n@C.anim.yes@ Case ;", 2, "clears every value"),
        ("LEXICON Root\nMultichar_Symbols +N", 2, "before the first LEXICON"),
        ("Multichar_Symbols +N\n+Pl", 2, "+Pl is not declared"),
        ("Multichar_Symbols ^H\nLEXICON Root\na:a^H # ;", 1, "no rule removes ^H"),
        ("LEXICON Case\n!off +ABL:+{E}tik # ;", 2, "did you mean @D.anim@+ABL:+{E}tik # ;"),
        ("LEXICON Case\n!off # ", 2, "semicolon"),
        ("!> no etxe+N -> etxe", 1, "lists the forms"),
    ],
)
def test_a_mistake_stops_the_build(text, line, cause, tmp_path):
    with pytest.raises(GrammarError) as caught:
        net(tmp_path, {OWN: text + "\n"})
    assert cause in caught.value.cause
    assert (caught.value.path.name, caught.value.line) == ("own.lexc", line)


@pytest.mark.parametrize(
    ("entry", "word", "cause"),
    [
        ("< z u r [ t | p ] (a) >+N # ;", "zur|a", "set format = 2"),
        ("<{zur}>+N # ;", "{zur}", "set format = 2"),
        ("<z Stem>+N # ;", "zStem", "set format = 2"),
        ("!off Nouns ;", "etxe", "set format = 2"),
        ("zur+N # ;  !> zur is zur N", "zur", "a line of its own"),
        ("<z u r [tp] (a) '|'? \\%>+N # ;", "zurta%", None),
    ],
)
def test_format_1_keeps_its_meaning_and_notes_what_is_fomas(entry, word, cause, tmp_path):
    morphology = compiler(tmp_path, {OWN: f"LEXICON Root\n{entry}\n"}, 1)
    assert Net.from_bytes(morphology.layer("standard")).analyze(word)
    noted = [cause in finding.error.cause and finding.is_mistake for finding in morphology.grammar.findings]
    assert noted == ([True] if cause else [])


@pytest.mark.parametrize(("version", "shape"), [(1, "[^a]r$"), (2, "?* \\a r")])
def test_a_shape_is_in_its_formats_notation(version, shape, tmp_path):
    table = f"{HEADER}N\thard\t{shape}\t-\t+N\tr\tNouns\tCase\n"
    paradigms = compiler(tmp_path, {PARADIGMS: table}, version).paradigms
    (row,) = paradigms.categories["N"]["hard"]
    assert [word for word in ("lur", "ñr", "#r", "har", "r", "lurt") if row.fits(word)] == ["lur", "ñr", "#r"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (PARADIGMS, HEADER + "N\tx\tr$\t-\t+N\t-\tNouns\tCase", "which is xfst"),
        (PARADIGMS, HEADER + "N\tx\t?* ak\t-\t+N\t-\tNouns\tCase", "write {ak}"),
        (PARADIGMS, HEADER + "N\tx\t?* a\tk\t+N\t-\tNouns\tCase", "ends in k"),
        (PARADIGMS, HEADER + "N\tx\t?*\t-\t+N\t-\tNuons\tCase", "did you mean Nouns?"),
        ("lexicon/stems/own.tsv", "lemma\tcategory\tflag\nkatu\tN\tanim", "did you mean flags?"),
    ],
)
def test_a_mistake_in_a_table_stops_the_build(name, text, cause, tmp_path):
    with pytest.raises(GrammarError) as caught:
        compiler(tmp_path, {name: text + "\n"}).lexical("variant")
    assert cause in caught.value.cause
    assert (caught.value.path.name, caught.value.line) == ("own.tsv", 2)
