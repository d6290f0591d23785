import os
from collections import Counter

import click
import pytest
import toy

from eustime_fst.cli import eustime as group
from eustime_fst.corpus.scanning import Corpus
from eustime_fst.errors import EustimeError, InputError
from eustime_fst.formats.reading import ReadOptions, Source
from eustime_fst.grammar.sources import Grammar
from eustime_fst.settings import Settings
from eustime_fst.workbench.checking.warnings import review, unused_in
from eustime_fst.workbench.explaining.explainer import Explainer
from eustime_fst.workbench.new_words.hunspell import import_hunspell
from eustime_fst.workbench.new_words.missing import survey
from eustime_fst.workbench.new_words.suggestions import Suggester
from eustime_fst.workbench.paradigm import paradigm
from eustime_fst.workbench.parsed_grammar import ParsedGrammar
from eustime_fst.workbench.search import Query, Search


def corpus(text):
    return Corpus([Source("a.txt", data=text.encode())], None, ReadOptions(), pytest.fail)


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


@pytest.fixture(scope="module")
def sources(pipeline):
    return ParsedGrammar(pipeline.grammar)


@pytest.fixture(scope="module")
def explainer(pipeline):
    return Explainer(pipeline)


@pytest.fixture(scope="module")
def suggester(pipeline, sources):
    return Suggester(sources, pipeline.engine)


def commands(parent, context):
    for name in parent.list_commands(context):
        command = parent.get_command(context, name)
        yield command
        if isinstance(command, click.Group):
            yield from commands(command, context)


def test_each_help_has_an_example():
    for command in commands(group, click.Context(group)):
        assert "Example" in command.help and "eustime " in command.help, command.name


@pytest.mark.parametrize(("typed", "offered"), [("lexicon su", "suggest"), ("export --layer gu", "guesser")])
def test_completion(eustime, typed, offered):
    asked = {"COMP_WORDS": f"eustime {typed}", "COMP_CWORD": str(len(typed.split()))}
    done = eustime(env=os.environ | asked | {"_EUSTIME_COMPLETE": "bash_complete"})
    assert done.stdout.split() == [f"plain,{offered}"]


def test_init_overwrites_nothing(eustime, tmp_path):
    write(tmp_path, {"lexicon/stems/own.tsv": "mine"})
    assert eustime("init", tmp_path).returncode == 1
    assert [path.read_text() for path in tmp_path.rglob("*.*")] == ["mine"]


def test_a_review_finds_each_fault_in_the_users_files_alone(tmp_path):
    files = {
        "lexicon/stems/a.tsv": "lemma\tcategory\ngizon\tN\nbide\tN\n",
        "fst/morphotactics/a.lexc": "LEXICON Island\n+ABL:x  # ;\n+ABL:x # ;\n",
        "fst/phonology/zz.rules": "rule idle\n  $^rewrite('{E}':e)\n  a -> a\nrule busy\n  $^rewrite(x:s)\n",
        "fst/variants/zz.rules": "rule dear\n  h -> 0  cost 20\n  yes hiri -> iri\n",
        "fst/cascade/zz.rules": "level mine\nrule bare\n  match [etxe]\n  no Bai.\n",
    }
    write(tmp_path / "mine", files)
    write(tmp_path / "ours", toy.FILES | {"fst/morphotactics/b.lexc": "LEXICON OurIsland\n# ;\n"})
    faults = review(ParsedGrammar(Grammar(tmp_path / "mine", tmp_path / "ours")))
    assert [(fault.path.name, fault.line, fault.cause.partition(":")[0]) for fault in faults] == [
        ("zz.rules", 2, "bare has no example of what it does"),
        ("a.lexc", 1, "no entry leads to the class Island"),
        ("a.lexc", 3, "this entry of Island repeats mine/fst/morphotactics/a.lexc"),
        ("zz.rules", 1, "the rule idle never fires"),
        ("zz.rules", 4, "busy has no example of what it does"),
        ("zz.rules", 1, "the rule dear never fires in its examples"),
        ("a.tsv", 2, "gizon repeats lexicon/stems/nouns.tsv"),
    ]


def test_rules_that_a_corpus_leaves_unused(pipeline, sources):
    def unused(text):
        return {fault.cause.split()[2] for fault in unused_in(corpus(text), pipeline, sources)}

    assert "weekday" in unused("Bai.") - unused("Ostiralean etorri zen.")


@pytest.mark.parametrize(
    "word", ["Etxekoarentzat", "dizkiot", "2010ean", "etxe-atean", "sendotasunez", "bidian", "Dvořákek"]
)
def test_every_reading_has_a_derivation_that_spells_it(pipeline, explainer, word):
    deriver = explainer.deriver
    for reading in pipeline.analyze(word):
        derivation = deriver.derive(word, reading)
        assert "".join(morpheme.upper for morpheme in derivation.morphemes) == reading.analysis
        assert bool(derivation.cost) == (reading.layer == "variant")


def test_a_rejected_form_shows_how_far_it_got(explainer):
    assert "reads etxeare|xq" in [" ".join(line.split()) for line in explainer.explain("etxearexq")]


def test_a_sentence_shows_removals_units_and_steps(explainer):
    text = " ".join(" ".join(explainer.explain("Bihar lan egingo dut.", "2024-03-13")).split())
    for part in ("- ukan+ADT", "lan egingo lan_egin verbal", "Level time-groups", "2024-03-13 -> 2024-03-14"):
        assert part in text


@pytest.mark.parametrize(
    ("lemma", "cell", "form", "is_guess"),
    [
        ("gizon", ("allative", "singular"), "gizonarengana", False),
        ("sendotasun", ("dative", "plural"), "sendotasunei", False),
        ("etorri", ("imperfective", "form"), "etortzen", False),
        ("edun", ("nik", "hari"), "dizkiot", False),
        ("blorkazio", ("ergative", "plural"), "blorkazioek", True),
    ],
)
def test_paradigms(pipeline, lemma, cell, form, is_guess):
    tables, guessed = paradigm(pipeline.engine, lemma)
    assert any(form in table.cells.get(cell, ()) for table in tables)
    assert guessed == is_guess


def test_an_inflected_word_points_to_its_lemma(pipeline):
    with pytest.raises(EustimeError, match="did you mean etxe"):
        paradigm(pipeline.engine, "etxetik")


def test_a_search_sees_chunks_and_names_the_line():
    search = Search(Settings(), Query("<timex> [arte]"), 6)
    (hits,) = corpus("Arte ederra da.\nEz da ostirala arte etorriko.").scan(search.hits)
    assert hits == [("2", "Ez da", "ostirala arte", "etorr")]


def test_missed_times_leaves_out_what_a_rule_covers():
    search = Search(Settings(), Query("missed-times"))
    assert list(corpus("Datorren astean dator. Ene egun.").scan(search.counts)) == [Counter(["ene egun ."])]


def test_a_mistake_in_a_pattern_has_its_column():
    with pytest.raises(EustimeError, match=r"PATTERN:1:7: .*did you mean INE"):
        Search(Settings(), Query("[etxe INEE]"))


def test_forms_are_grouped_under_their_lemma_and_foreign_sentences_left_out(pipeline, suggester):
    text = (
        "Gaur blorkazioa ikusi dugu. Blorkazioaren ondorioak txarrak dira. Ez da blorkaziorik izan etxean. "
        "Ura zirpolatu dute eta esnea ere zirpolatzen ari dira. The weather was awfully strange throughout."
    )
    found = survey(pipeline, suggester, corpus(text))
    rows = [(s.lemma, s.category, s.paradigm, s.total) for s in suggester.with_paradigms(found.suggestions)]
    assert rows == [("blorkazio", "IZE ARR", "vowel", 3), ("zirpolatu", "ADI SIN", "tu", 2)]
    assert found.foreign >= 4


def test_one_unknown_word_makes_no_short_sentence_foreign(pipeline, suggester):
    assert not survey(pipeline, suggester, corpus("Bihar zirpolatuko du.")).foreign


def test_the_shipped_grammar_passes_its_own_check(eustime):
    done = eustime("check", "--strict")
    assert done.returncode == 0, done.stdout
    assert int(done.stderr.splitlines()[-1].split()[0]) > 1000


def test_a_hunspell_entry_takes_the_class_of_its_forms(suggester, tmp_path):
    rules = {
        "1": ["0 a", "0 ak", "0 aren", "0 tik"],
        "2": ["0 tu", "0 tzen", "0 tuko"],
        "3": ["0 ra", "0 rak"],
    }
    affixes = ["SET UTF-8", "FLAG num", "NEEDAFFIX 9"]
    for flag, suffixes in rules.items():
        affixes += [f"SFX {flag} Y {len(suffixes)}", *(f"SFX {flag} {suffix} ." for suffix in suffixes)]
    words = "5\nblorkazio/1\nzurpazio/1\tpo:noun\netxe/1\nzirpola/2,9\nblorkador/3\n"
    write(tmp_path, {"a.aff": "\n".join(affixes), "a.dic": words})
    found, entries = import_hunspell(tmp_path / "a.dic", suggester)
    assert entries == 5
    assert [(row.lemma, row.paradigm) for row in found] == [
        ("blorkador", "hard-r"), ("blorkazio", "vowel"), ("zirpolatu", "tu"), ("zurpazio", "vowel"),
    ]  # fmt: skip
    write(tmp_path, {"a.aff": "SFX 1 Y 1\nSFX 1 0 a [a\n"})
    with pytest.raises(InputError, match=r"a\.aff:2: the condition"):
        import_hunspell(tmp_path / "a.dic", suggester)
