"""The rules that the manual shows compile over the shipped grammar, and their examples hold."""

import pytest
from manual_pages import ROOT, marked, save, squeezed

import eustime_fst
from eustime_fst.grammar.sources import Grammar
from eustime_fst.workbench.checking import clause_rules, sentence_rules, sound_rules
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

RULES = marked("rule")
OF_WORDS = [block for block in RULES if block.file.startswith(("fst/phonology", "fst/morphotactics"))]


def parsed(blocks, folder):
    (folder / "grammar.toml").write_text("format = 2\n")
    for block in blocks:
        save(block, folder)
    return ParsedGrammar(Grammar(folder))


def keep_own_examples(rules, sources):
    """`eustime check` runs the shipped ones."""
    for rule in rules:
        rule.examples[:] = [example for example in rule.examples if sources.is_own(example[-1].path)]


def assert_all_hold(results, blocks, sources):
    lines = [line.removeprefix("!> ") for block in blocks for line in squeezed(block.text)]
    assert [result.fault for result in results] == [
        None for line in lines if line.startswith(("yes ", "no "))
    ]
    assert [error for error, is_mistake in sources.grammar.findings if is_mistake] == []


@pytest.mark.parametrize("block", OF_WORDS, ids=lambda block: block.file)
def test_classes_and_sound_rules(block, tmp_path):
    sources = parsed([block], tmp_path)
    if block.file.endswith(".lexc"):
        sources.morphology.lexical("guesser")  # it has every class, and no stems
    phonology = sources.morphology.phonology
    keep_own_examples(phonology.rules, sources)
    assert_all_hold(sound_rules.results(phonology), [block], sources)


def test_rules_over_sentences(tmp_path):
    blocks = [block for block in RULES if block not in OF_WORDS]
    sources = parsed(blocks, tmp_path)
    pipeline, cascade = eustime_fst.load(grammar=tmp_path, layers="all"), sources.cascade
    keep_own_examples([rule for level in cascade.levels.values() for rule in level.rules], sources)
    keep_own_examples([*cascade.clauses.rules, *cascade.units.schemes.schemes.values()], sources)
    results = [
        *sentence_rules.CascadeExamples(pipeline, cascade).results(),
        *clause_rules.results(pipeline, cascade),
        *sentence_rules.schemes(pipeline, cascade),
    ]
    assert_all_hold(results, blocks, sources)


@pytest.mark.parametrize("block", marked("excerpt"), ids=lambda block: block.file)
def test_an_excerpt_is_as_it_is_shipped(block):
    shipped = iter(squeezed((ROOT / block.file).read_text("utf-8")))
    for line in squeezed(block.text):
        assert any(one.startswith(line) for one in shipped), line
