"""What the compiler makes of a grammar, and what it says of a mistake."""

import pytest
import toy

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import STAGES

LEXC, RULES = "fst/morphotactics/nouns.lexc", "fst/phonology/rules.rules"
STEMS, CASCADE = "lexicon/stems/nouns.tsv", "fst/cascade/10-places.rules"


@pytest.fixture(scope="module")
def engine(tmp_path_factory):
    return toy.engine(tmp_path_factory.mktemp("toy"))


def test_rules_spell_the_morphemes(engine):
    (reading,) = engine.analyze("zuhaitzetik")
    assert (reading.analysis, reading.morphs) == ("zuhaitz+N+ABL", ("zuhaitz", "etik"))
    assert (reading.upos, reading.feats, reading.layer) == ("NOUN", {"Case": "Abl"}, "standard")
    assert engine.generate("etxe+N+ABL") == ["etxetik"]
    assert engine.analyze("zuhaitztik", "standard") == engine.analyze("etxeetik", "standard") == []


def test_a_stems_flags_choose_its_endings(engine):
    assert engine.analyze("gizona", "standard")
    assert not engine.analyze("gizonetik", "standard")
    assert not engine.analyze("etxea", "standard")


def test_the_last_of_stacked_tags_counts(engine):
    (reading,) = engine.analyze("etxekotik")
    assert (reading.analysis, reading.tags) == ("etxe+N+GEL+ABL", ("N", "ABL"))


@pytest.mark.parametrize(("form", "standard"), [("zuaitzetik", "zuhaitzetik"), ("uritik", "hiritik")])
def test_a_variant_gives_its_standard_form(engine, form, standard):
    assert [(r.layer, r.standard) for r in engine.analyze(form)] == [("variant", standard)]


def test_the_guesser_copies_letters_that_it_does_not_know(engine):
    assert "łódź+N+ABL" in [reading.analysis for reading in engine.analyze("łódźtik", "guesser")]
    assert engine.generate("łódź+N+ABL") == ["łódźtik"]


def test_a_users_words_inflect(tmp_path):
    words = tmp_path / "words.csv"
    words.write_text("Lemma;Category\nbasoil;n\n", encoding="utf-16")
    engine = toy.engine(tmp_path, lexicon=words)
    assert [(r.lemma, r.layer) for r in engine.analyze("Basoiletik") if r.layer != "guesser"] == [
        ("basoil", "standard")
    ]


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        (LEXC, "ko   Case", "ko   Caze", "the class Caze is not defined; did you mean Case?"),
        (LEXC, "+ABL:", "+ABLL:", "the tag +ABLL is not declared; did you mean +ABL?"),
        (LEXC, "+{E}tik", "+{X}tik", "the symbol {X} is not declared"),
        (LEXC, "+ABL:", "{E}+ABL:", "{E} belongs on the lower side"),
        (LEXC, "+a  # ;", "+a  #", "expected one entry"),
        (LEXC, "@R.anim@", "@R.amin@", "no entry sets the feature amin"),
        (LEXC, "@R.anim@", "@R.anim.no@", "no entry sets anim to no"),
        (LEXC, "< Digit+", "< \\a+", "cannot hold"),
        (RULES, "Consonant %+ _", "[Consonant %+ _", "expected ]"),
        (RULES, "|| Consonant", "|| Consonants", "Consonants is no definition; did you mean Consonant?"),
        (RULES, '"{E}" -> e', '"{F}" -> e', "the symbol {F} is not declared"),
        (RULES, "rule no-e", "rul no-e", "did you mean rule?"),
        (STEMS, "etxe\tN", "etxe\tV", "the category V is not defined"),
        (STEMS, "etxe\tN", "etxe N", "the column category is empty"),
        (STEMS, "etxe\tN", "etxe\tN\t\t\tx", "5 columns, but the header has 4"),
        (STEMS, "etxe\tN", "etxe zuri\tN", "is not one word"),
        (STEMS, "\tplain", "\tplane", "N has no paradigm plane; did you mean plain?"),
        (STEMS, "\tanim", "\tanimate", "the flag animate is not defined"),
        (CASCADE, "any @place", "any @plaec", "the class plaec is not defined; did you mean place?"),
        (CASCADE, "[ABL]>", "[ABX]>", "the tag ABX is not defined"),
        (CASCADE, "to=<place>", "to=<plaze>", "no level before routes makes a chunk plaze"),
        (CASCADE, "to=<place>", "to=<route>", "no level before routes makes a chunk route"),
        (CASCADE, "(to=<place>)+", "(to=<place>+", "this ( is never closed"),
        (CASCADE, "place=[any @place]", "[]?", "can match no token at all"),
        (CASCADE, "  chunk place", "  chunks place", "did you mean chunk?"),
        ("fst/ud/ud.tsv", "ABL\tCase=Abl", "ABL\tAbl", "expected Feature=Value"),
        ("fst/variants/errors.rules", "cost 10", "", "expected STANDARD -> WRITTEN"),
        ("fst/variants/errors.rules", "h -> 0", "[hš] -> 0", "Latin-1 letters only, not š"),
    ],
)
def test_a_mistake_names_its_file_line_and_cause(tmp_path, name, old, new, cause):
    source = toy.FILES[name]
    with pytest.raises(GrammarError) as caught:
        toy.engine(tmp_path, {name: source.replace(old, new, 1)})
    line = source[: source.index(old)].count("\n") + 1
    assert str(caught.value).startswith(f"{tmp_path / name}:{line}")
    assert cause in str(caught.value)


def test_an_archiphoneme_that_no_rule_removes_is_shown_in_a_word(tmp_path):
    with pytest.raises(GrammarError, match=r"rules.rules:1.*no rule removes \{E\} from \w+\+\{E\}"):
        toy.engine(tmp_path, {RULES: toy.FILES[RULES].split("rule no-e")[0]})


def test_a_file_in_another_encoding_is_refused_at_its_line(tmp_path):
    with pytest.raises(GrammarError, match=r"nouns.tsv:6: not UTF-8"):
        toy.engine(tmp_path, {STEMS: (toy.FILES[STEMS] + "andereño\tN\n").encode("latin-1")})


def test_only_the_stages_whose_sources_changed_are_rebuilt(tmp_path):
    def rebuilt(changes):
        store = toy.store(tmp_path, changes)
        compiled = []
        store.report = lambda message: compiled.append(message.split()[-2])
        stale = [stage for stage in STAGES if not store.is_compiled(stage)]
        for stage in STAGES:
            store.path(stage)
        assert compiled == stale
        return compiled

    assert len(rebuilt({})) == 4
    assert rebuilt({}) == []
    assert rebuilt({STEMS: toy.FILES[STEMS] + "mendi\tN\n"}) == ["standard", "variant"]
    assert toy.engine(tmp_path, {STEMS: toy.FILES[STEMS] + "mendi\tN\n"}).analyze("menditik", "standard")
    assert not toy.engine(tmp_path).analyze("menditik", "standard")


def test_a_folder_of_a_later_format_is_refused(tmp_path):
    (tmp_path / "fst").mkdir()
    (tmp_path / "grammar.toml").write_text("format = 99\n")
    with pytest.raises(GrammarError, match="grammar format 99"):
        Grammar(tmp_path)


def test_a_net_is_not_used_once_another_layer_stops_setting_its_flag(tmp_path):
    nouns = toy.FILES["fst/morphotactics/nouns.lexc"] + "@D.odd@+ABS:+ak  # ;\n"
    files = {
        "fst/morphotactics/nouns.lexc": nouns,
        "fst/variants/odd.lexc": "LEXICON Root\n@P.odd.yes@ Nouns ;\n",
    }
    assert toy.engine(tmp_path, files).analyze("etxeak", "standard")
    (tmp_path / "fst/variants/odd.lexc").unlink()
    del files["fst/variants/odd.lexc"]
    for stage in ("standard", "variant", "guesser"):
        with pytest.raises(GrammarError, match="no entry sets the feature odd"):
            toy.store(tmp_path, files).path(stage)


@pytest.mark.parametrize("stage", STAGES)
def test_a_stage_reads_no_file_that_its_name_leaves_out(stage, tmp_path, monkeypatch):
    """The compiler is shown only those, so any other would silently be missing."""
    asked, files = [], Grammar.files
    monkeypatch.setattr(
        Grammar,
        "files",
        lambda self, pattern, *rest, **named: asked.append(pattern) or files(self, pattern, *rest, **named),
    )
    toy.store(tmp_path).path(stage)
    shipped = Grammar()
    read = {name for pattern in asked for name in shipped.names(pattern)}
    assert read and read <= set(shipped.only(STAGES[stage]).names("*"))
