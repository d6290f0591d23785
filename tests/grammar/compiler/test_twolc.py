"""Two-level rules give what `hfst-twolc` gives, and a mistyped file gives its place."""

import itertools
import random
import shutil
import subprocess

import pytest
import toy

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.twolc.rules import read_two_level
from eustime_fst.grammar.compiler.regex import WILDCARD

needs_hfst = pytest.mark.skipif(not shutil.which("hfst-twolc"), reason="hfst-twolc is not installed")
#: x is in no alphabet.
WORDS = [word for size in range(1, 5) for word in itertools.product("abcx", repeat=size)]
ABC = "Alphabet a b c a:b ;\n"
HARMONY = """\
! Vowel harmony, voicing and an inserted vowel, in a made-up language.
Alphabet a e o i k t g d n %{A%}:a %{A%}:e %+:0 %0 ;
Diacritics %' ;
Rule-variables Hard Soft ;
Sets
  Front = e i ;
  Vowel = Front a o ;
  Stop = k t ;
Definitions
  Gap = [ \\:Vowel - .#. ]* ;
Rules
"harmony"  %{A%}:e <=> :Front Gap _ ;
"voicing"  Hard:Soft <=> :Vowel _ %+: :Vowel ;
                         n %+: _ ;
           except .#. ? _ ;
           where Hard in Stop Soft in (g d) matched ;
"breaking" 0:i <=> Stop: %+: _ Stop: ;
"""


def compiled(folder, text):
    (folder / "rules.twol").write_text(text, encoding="utf-8")
    return read_two_level(folder / "rules.twol", toy.EXPRESSIONS)


def forms(machine, words):
    arcs = {}
    for source, upper, lower, target in machine.arcs:
        arcs.setdefault((source, upper), []).append((lower, target))
    found = set()
    for word in words:
        stack = [(0, 0, "")]
        while stack:
            state, at, text = stack.pop()
            assert len(text) < 40
            stack += [(target, at, text + lower) for lower, target in arcs.get((state, ""), ())]
            if at < len(word):
                moves = arcs.get((state, word[at] if word[at] in machine.alphabet else WILDCARD), ())
                stack += [(to, at + 1, text + lower.replace(WILDCARD, word[at])) for lower, to in moves]
            elif state in machine.finals:
                found.add(("".join(word), text))
    return found


def hfst_forms(folder, words, *options):
    def run(*command):
        return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout

    (folder / "words").write_text("".join(" ".join(word) + "\n" for word in words), encoding="utf-8")
    run("hfst-twolc", *options, "rules.twol", "-o", "rules.hfst")
    run("hfst-strings2fst", "-j", "-S", "words", "-o", "words.hfst")
    run("hfst-compose-intersect", "words.hfst", "rules.hfst", "-o", "both.hfst")
    rows = (row.split(":") for row in run("hfst-fst2strings", "both.hfst").splitlines())
    return {(row[0], row[-1]) for row in rows}


def test_rules_apply_in_parallel(tmp_path):
    words = [["t", "e", "k", "+", "{A}"], ["n", "o", "t", "+", "k", "{A}"], ["a", "n", "'", "+", "t", "ö"]]
    found = forms(compiled(tmp_path, HARMONY).machine(), words)
    assert {form for _, form in found} == {"tege", "nodike", "andö"}


@needs_hfst
def test_a_whole_grammar_agrees_with_hfst(tmp_path):
    chance, symbols = random.Random(1), [*"aeoiktn+++'0x", "{A}", "{A}"]
    words = sorted({tuple(chance.choices(symbols, k=chance.randint(2, 7))) for _ in range(1500)})
    ours = forms(compiled(tmp_path, HARMONY).machine(), words)
    assert len(ours) > 1000
    assert ours == hfst_forms(tmp_path, words)


@needs_hfst
@pytest.mark.parametrize(
    "rules",
    [
        '"r" 0:c <=> b _ a ; .#. _ b ;',
        '"r" a:0 <=> ? _ # ;',
        '"r" a:b /<= \\c _ ; "s" a:b <= c _ c ;',
        '"r" a:b <=> b _ ; "s" a:b <=> _ c ; except c _ ;',
        '"r" [ a:b | c:d ] <=> :b _ ;',
        '"r" <[ a:b | a:c ]> <==> b _ ;',
        '"r" a: => b _ ;',
        '"r" a:b <=> .#. c^2 _ ; _ b^1,2 .#. ;',
        '"r" a:b <=> .#. [c c]/b _ ; _ $.c .#. ;',
        '"r" a:b <=> .#. ~c* _ ;',
        '"r" a:b <=> .#. [ b | c - b ] _ { b | [] } c ;',
        '"r" a:X => Y _ Z ; where X in (b c d) Y in (b c d) Z in (b c d) mixed ;',
        '"r" a:X <=> Y _ Z ; where X in (b c) Y in (b c) matched and Z in (b c) freely ;',
        '"general" a:b <=> b _ ; "special" a:c <=> c b _ ;',
    ],
)
def test_each_construct_agrees_with_hfst(tmp_path, rules):
    machine = compiled(tmp_path, f"{ABC}Rules\n{rules}\n").machine()
    assert forms(machine, WORDS) == hfst_forms(tmp_path, WORDS, "--resolve")


def generated(seed):
    chance = random.Random(seed)

    def expression(depth):
        if depth == 0 or chance.random() < 0.4:
            return chance.choice(["a", "b", "c", "a:", ":b", "b:", "?", "S", "S:", ":S", "a:b", "c:0", ":0"])
        shapes = ["{} {}", "[ {} | {} ]", "( {} )", "[ {} ]*", "[ {} ]+", "\\[ {} ]", "[ {} - {} ]"]
        shapes += ["[ {} & {} ]", "[ {} / {} ]", "$[ {} ]", "~[ {} ]"]
        return chance.choice(shapes).format(expression(depth - 1), expression(depth - 1))

    def context():
        left, right = (expression(2) if chance.random() < 0.7 else "" for _ in "lr")
        return f"{'.#. ' * (chance.random() < 0.2)}{left} _ {right}{' .#.' * (chance.random() < 0.2)} ;"

    lines = ["Alphabet a b c a:b b:c c:0 ;", "Sets S = a b ;", "Rules"]
    for number in range(chance.randint(1, 3)):
        centre, arrow = chance.choice(["a:b", "b:c", "c:0"]), chance.choice(["=>", "<=", "<=>", "<=>", "/<="])
        lines += [f'"r{number}" {centre} {arrow}', *(context() for _ in range(chance.randint(1, 2)))]
        lines += [f"except {context()}"] * (chance.random() < 0.2)
    return "\n".join(lines) + "\n"


@needs_hfst
@pytest.mark.parametrize("seed", range(20))
def test_generated_grammars_agree_with_hfst(tmp_path, seed):
    machine = compiled(tmp_path, generated(seed)).machine()
    assert forms(machine, WORDS) == hfst_forms(tmp_path, WORDS), generated(seed)


@pytest.mark.parametrize(
    ("second", "is_resolved", "cause"),
    [
        ("a:b <=> _ c ;", True, "each allows a:b only in its own contexts"),
        ("a:c <=> c b _ ;", True, 'in .#. c b _ .#.; the narrower "second" wins'),
        (
            "a:c <=> _ c ;",
            False,
            "one demands a:c and the other a:b in .#. b _ c .#.; such a word has no form",
        ),
    ],
)
def test_a_conflict_names_both_rules(tmp_path, second, is_resolved, cause):
    (conflict,) = compiled(tmp_path, f'{ABC}Rules\n"first" a:b <=> b _ ;\n"second" {second}\n').conflicts
    path = tmp_path / "rules.twol"
    assert str(conflict.error).startswith(f'{path}:4:1: the rule "second" conflicts with "first" ({path}:3)')
    assert cause in str(conflict.error)
    assert conflict.is_resolved == is_resolved


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Alphabet", "Alfabet", "did you mean Alphabet?"),
        ("%+:0", "+:0", "write %+ for the character"),
        ("Stop = k t", "Front = k t", "Front is defined twice"),
        ('"harmony"', '"harmony', "lacks its closing quote"),
        ("e <=> :Front", "e -> :Front", "write %> for the character"),
        (":Front Gap _", ":Front Gap", "with _ for the place"),
        (":Front Gap _", ":Front Gap: _", "Gap is a definition"),
        (":Front Gap _", "[e | i]:e _", "not expressions in brackets"),
        (":Front Gap _", "q: _", "q: matches no pair"),
        ("- .#. ]*", "- Gap ]*", "Gap is defined by itself"),
        ("in (g d)", "in (g)", "lists of the same length"),
        ("in Stop", "in Stops", "did you mean Stop?"),
    ],
)
def test_a_mistake_gives_its_line(tmp_path, old, new, cause):
    with pytest.raises(GrammarError) as caught:
        compiled(tmp_path, HARMONY.replace(old, new, 1))
    assert caught.value.line == HARMONY[: HARMONY.index(old)].count("\n") + 1
    assert cause in str(caught.value)


def test_any_slip_compiles_or_gives_its_place(tmp_path):
    chance, refused = random.Random(2), 0
    for _ in range(400):
        at = chance.randrange(len(HARMONY))
        text = HARMONY[:at] + chance.choice([*'%:;_"[]()|0?#^<=\\ ', ""]) + HARMONY[at + 1 :]
        try:
            compiled(tmp_path, text)
        except GrammarError as error:
            assert error.path == tmp_path / "rules.twol" and error.line
            refused += 1
    assert 100 < refused < 400
