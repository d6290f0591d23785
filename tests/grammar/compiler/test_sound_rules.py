"""The files of `fst/phonology/`: what a user's add to the shipped ones, and what is refused."""

import pytest
import toy

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.layers import MorphologyCompiler
from eustime_fst.grammar.sources import Grammar
from eustime_fst.workbench.checking import sound_rules
from eustime_fst.workbench.drawing import draw
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

#: Named as the shipped files are, since a released name hides the files that took over from it.
SHIPPED = {
    "fst/phonology/rules.rules": "define Stem [a|e|i|o|u|t|x]^>1\n",
    "fst/phonology/core.rules": """\
symbols {E}
define Vowel a|e|i|o|u
rule silent-h
  h -> 0 || u _ a
  yes zuhaitz -> zuaitz
""",
    "fst/phonology/core.twol": """\
Rules
"no-e"  %{E%}:0 <=> Vowel %+ _ ;
!> yes etxe+{E}tik -> etxetik
"some-e"  %{E%}:e => _ ;
""",
}
RAISING = 'Rules\n"raising" e:i <=> _ %+ k ;\n!> yes etxe+{E}ko -> etxiko\n!> no etxe+{E}tik -> etxitik\n'


@pytest.fixture
def parsed(tmp_path):
    def parse(files, version=2):
        toy.write(tmp_path / "ours", SHIPPED)
        (tmp_path / "mine/fst/phonology").mkdir(parents=True, exist_ok=True)
        (tmp_path / "mine/grammar.toml").write_text(f"format = {version}\n")
        for name, text in files.items():
            (tmp_path / "mine/fst/phonology" / name).write_text(text, encoding="utf-8")
        sources = ParsedGrammar(Grammar(tmp_path / "mine", tmp_path / "ours"))
        sources.expressions = toy.EXPRESSIONS
        sources.morphology.layer("standard")
        return sources

    return parse


def trace(sources, lower):
    phonology = sources.morphology.phonology
    steps = phonology.trace(phonology.lower_side(lower, phonology.steps[0].line))
    return [rule.name for rule, _ in steps[1:]], steps[-1][1]


def noted(sources):
    return [(error.line, is_mistake, error.cause) for error, is_mistake in sources.grammar.findings]


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("alphabet", ["", "Alphabet e:i ;\n", "Alphabet e k e:i %+:0 ;\n"])
def test_a_small_file_changes_only_what_its_rule_says(parsed, version, alphabet):
    sources = parsed({"own.twol": alphabet + RAISING}, version)
    assert trace(sources, "etxe+{E}ko") == (["no-e", "raising"], ["etxi+ko"])
    assert trace(sources, "łeku+{E}tik") == (["no-e"], ["łeku+tik"])
    assert noted(sources) == list(sound_rules.weaknesses(sources)) == []
    assert [result.fault for result in sound_rules.results(sources.morphology.phonology)] == [None] * 4


def test_the_rules_of_a_file_see_one_anothers_input(parsed):
    sources = parsed({"own.twol": 'Rules\n"one" e:i <=> _ %+ k: ;\n"two" k:g <=> e: %+ _ ;\n'})
    assert trace(sources, "etxe+ko") == (["one", "two"], ["etxi+go"])
    assert "two: k:g <=" in draw(sources, "two")


def test_an_alphabet_declares_an_archiphoneme(parsed):
    sources = parsed({"own.twol": 'Alphabet %{D%}:t ;\nRules\n"voicing" %{D%}:d <=> n %+ _ ;\n'})
    assert trace(sources, "egin+{D}a") == (["voicing"], ["egin+da"])
    assert trace(sources, "hartu+{D}a") == (["Alphabet"], ["hartu+ta"])


def test_a_rule_of_a_shipped_name_takes_that_ones_place(parsed):
    sources = parsed({"own.twol": 'Alphabet %{E%}:0 ;\nRules\n"no-e" %{E%}:0 <=> [Vowel | n] %+ _ ;\n'})
    assert [trace(sources, word)[1] for word in ("gizon+{E}ko", "ur+{E}ko")] == [["gizon+ko"], ["ur+eko"]]
    assert [rule.name for rule in sources.morphology.phonology.rules] == ["silent-h", "no-e", "some-e"]


@pytest.mark.parametrize("file", [("own.twol", "!off {}\n"), ("own.rules", "off {}\n")])
@pytest.mark.parametrize(("name", "form"), [("no-e", "zuai+eko"), ("silent-h", "zuhai+ko")])
def test_either_kind_of_file_switches_off_either_kind_of_rule(parsed, file, name, form):
    sources = parsed({file[0]: file[1].format(name)})
    assert (trace(sources, "zuhai+{E}ko")[1], noted(sources)) == ([form], [])


def test_switching_off_what_is_not_there_stops_the_build(parsed):
    assert noted(parsed({"own.twol": "\n!off no-ee\n"})) == [
        (2, True, 'no shipped sound rule is named "no-ee"; did you mean no-e?')
    ]


def test_a_replaced_ordered_rule_keeps_its_place(parsed):
    sources = parsed({"own.rules": "replace silent-h\n  h -> 0 || _ %+\n"})
    assert trace(sources, "oh+{E}ko") == (["silent-h", "no-e"], ["o+ko"])


@pytest.mark.parametrize(
    ("name", "place"), [("00-x.rules", 0), ("a.rules", 0), ("core.sounds.rules", 3), ("own.rules", 3)]
)
def test_a_users_file_runs_before_or_after_all_that_a_released_one_held(parsed, name, place):
    sources = parsed({name: "rule mine\n  $^rewrite(x:s / $Vowel t _)\n  etxe -> etse\n"}, 1)
    assert [rule.name for rule in sources.morphology.phonology.rules].index("mine") == place
    assert (trace(sources, "etxe")[1], noted(sources)) == (["etse"], [])


def test_a_copy_of_a_released_file_replaces_all_that_it_held(parsed):
    sources = parsed({"core.rules": "symbols {E}\nrule no-e\n  $^rewrite('{E}':'')\n"}, 1)
    assert (trace(sources, "zuhaitz+{E}ko"), noted(sources)) == ((["no-e"], ["zuhaitz+ko"]), [])


def test_a_users_name_is_no_letter_of_a_shipped_file(parsed):
    sources = parsed({"00-x.rules": "define u [xyz]\n"}, 1)
    assert trace(sources, "zuhai+{E}ko")[1] == ["zuai+ko"]


def test_a_script_runs_each_rule_that_it_composes(parsed):
    script = "source sets.foma\ndefine Raise e -> i || _ %+ Stop ;\n!> yes etxe+ko -> etxigo\n"
    script += "regex Raise .o. k -> g || Vowel %+ _ ;\n"
    sources = parsed({"own.foma": script, "sets.foma": "define Stop k | t ;\n"})
    assert trace(sources, "etxe+ko") == (["Raise", "own-2"], ["etxi+go"])
    assert [len(rule.examples) for rule in sources.morphology.phonology.rules[-2:]] == [1, 0]


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("a.rules", "rule r\n  $^rewrite(x:s) .o. $^rewrite(s:z)", 2, "write @ to compose"),
        ("a.rules", "rule r\n  x -> s || $Vowel _", 2, "write Vowel for the definition"),
        ("a.rules", "rule r\n  x -> s || e + _", 2, "write %+ for the boundary"),
        ("a.rules", "rule r\n  x -> s || [aeiou] _", 2, "aeiou is no definition"),
        ("a.rules", "rule r\n  {E} -> i", 2, 'write "{E}"'),
        ("a.rules", "rule r\n  x -> s\n  etxe -> etse", 3, "start an example with yes or no"),
        ("a.rules", "rule r\n  x -> s\n  yes etxe etse", 3, "an example reads"),
        ("a.rules", "rule r\n  x -> s\n  yes etxe{F} -> etse", 3, "{F} is not declared"),
        ("a.rules", "rule r\n  x:s", 1, "leaves most words"),
        ("a.rules", "rule r\n  ~$[z o n]", 1, "leaves gizon with no form"),
        ("a.rules", "define Soft Vowl | l", 1, "did you mean Vowel?"),
        ("a.rules", "define Soft a\ndefine Soft e", 2, "two definitions named Soft"),
        ("a.rules", "replace no-e\n  x -> s", 1, "no-e is a two-level rule"),
        ("a.twol", 'Rules\n"r" x:s <=> Vowl _ ;', 2, "did you mean Vowel?"),
        ("a.twol", 'Rules\n"r" %{F%}:s <=> _ ;', 2, "{F} is not declared"),
        ("a.twol", 'Rules\n"r" x:s <=> t _ ;\n"r" z:s <=> t _ ;', 3, "two rules named r"),
        ("a.twol", 'Rules\n"r" x:s <=> t _ ;\n"s" x:z <=> _ e ;', 3, 'conflicts with "r"'),
        ("a.twol", 'Rules\n"r" x:s <=> t _ ;\n"s" x:s /<= _ e ;', 2, "conflicts with s"),
        ("a.twol", 'Rules\n"r" 0:e <=> z _ ;', 2, "with no form"),
        ("a.twol", '!> yes a -> a\nRules\n"r" x:s <=> t _ ;', 1, "stands under its rule"),
        ("a.twol", 'Rules\n"r" x:s <=> t _ ;\n! yes tx -> ts', 3, "start an example with !>"),
        ("a.foma", "define Soft x -> s ;", 1, "applies no rule"),
    ],
)
def test_a_mistake_is_refused_at_its_line(parsed, name, text, line, cause):
    with pytest.raises(GrammarError) as caught:
        parsed({name: text + "\n"})
    assert (caught.value.path.name, caught.value.line) == (name, line)
    assert cause in caught.value.cause


@pytest.mark.parametrize(
    ("lines", "is_mistake", "cause"),
    [
        ("$^rewrite(x:s) .o. $^rewrite(s:z)", True, "write @ to compose"),
        ("$^rewrite(x:s / _ .#.)", True, "write # for the edge"),
        ("$^rewrite(x:0)", True, "write '' for nothing"),
        ("$^rewrite(x:s / Vowel _)", True, "write $Vowel"),
        ("$^rewrite(x:s / %+ _)", True, "quote a symbol"),
        ("$^rewrite({E}:i)", True, "quote an archiphoneme"),
        ("$^rewrite(x:s)\n  s -> z || _ e", True, "write format = 2"),
        ("x:s", True, "leaves most words"),
        ("~(.* z o n .*)", False, "leaves gizon with no form"),
    ],
)
def test_a_folder_of_format_1_opens_but_its_slips_are_noted(parsed, lines, is_mistake, cause):
    first = noted(parsed({"own.rules": f"rule r\n  {lines}\n"}, 1))[0]
    assert first[1] == is_mistake and cause in first[2]


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.twol", 'Rules "r'), ("a.twol", 'Rules "r" x:s <=> Vowl _ ;'), ("a.foma", "regex [ ;")],
)
def test_a_file_that_format_1_never_read_does_not_keep_it_from_opening(parsed, name, text):
    sources = parsed({name: text}, 1)
    assert [is_mistake for _, is_mistake, _ in noted(sources)] == [True]
    assert trace(sources, "etxe+{E}ko")[1] == ["etxe+ko"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("own.rules", "rule r\n  ~$[z o n]\n  yes gizon ->\n"),
        ("own.twol", 'Rules\n"r" o /<= z _ n ;\n!> yes gizon ->\n'),
    ],
)
def test_a_filter_says_so_in_an_example(parsed, name, text):
    sources = parsed({name: text})
    assert (trace(sources, "gizon"), noted(sources)) == ((["r"], []), [])


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ('"r" x:s <= t _ ;', "no => or <=> rule limits x:s"),
        ('"r" x:s <=> t + _ ;', "write %+ for the boundary"),
        ('"r" x:s <=> t _ ; "s" x:s <=> _ a ;', "allowed in both"),
        ('"r" x:s <=> t _ ; "s" x:z <=> t _ e ;', 'the narrower "s" wins'),
    ],
)
def test_what_may_be_meant_is_a_warning(parsed, rules, cause):
    ((line, is_mistake, text),) = noted(parsed({"own.twol": f"Rules\n{rules}\n"}))
    assert (line, is_mistake) == (2, False) and cause in text


def test_check_finds_weak_rules_and_false_examples(parsed):
    rules = [
        'Rules\n"idle" q:k <=> _ u ;\n!> yes qu -> ku',
        '"unlimited" x:s <=> t _ ;\n!> yes tx -> ts',
        '"untested" z:s <=> i _ ;\n!> yes za -> za\n!> no zu -> zu',
    ]
    sources = parsed({"own.twol": "\n".join(rules)})
    assert [fault.cause for fault in sound_rules.weaknesses(sources)] == [
        "the rule idle never fires: it changes no word",
        "unlimited has a context, and needs a `no` example of where it stops",
    ]
    faults = [(r.line.number, r.fault) for r in sound_rules.results(sources.morphology.phonology) if r.fault]
    assert faults == [(3, "gives etsetik"), (8, "gives zu")]
    sources = parsed({"own.twol": 'Rules\n"untested" z:s <=> i _ ;\n!> yes za -> za\n!> no zu -> su'})
    assert [fault.cause for fault in sound_rules.weaknesses(sources)] == [
        "the examples of untested would hold without it"
    ]


def test_the_shipped_rules_have_a_form_for_every_word_and_no_conflict():
    grammar = Grammar()
    morphology = MorphologyCompiler(grammar, ParsedGrammar(grammar).expressions)
    morphology.layer("guesser")
    assert [str(finding) for finding in grammar.findings if "phonology" in str(finding.error.path)] == []


def test_a_shipped_name_may_be_the_users_too(parsed):
    own = "define Vowel t\nrule no-e\n  x -> s || Vowel _\n  yes etxe+{E}tik -> etsetik\n"
    sources = parsed({"a.rules": own})
    phonology = sources.morphology.phonology
    (rule,) = [rule for rule in phonology.rules if sources.grammar.is_own(rule.line.path)]
    assert phonology.trace(phonology.lower_side("etxe+{E}tik", rule.line))[-1][1] == ["etse+tik"]
    assert sum("stay apart" in str(finding) for finding in sources.grammar.findings) == 2
