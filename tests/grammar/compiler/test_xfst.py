"""xfst expressions mean what they mean to foma, or are refused."""

import itertools
import random
from pathlib import Path

import pytest
from fst_tools import flookup, needs, run

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.regex import WILDCARD, RegexCompiler
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.grammar.compiler.xfst import translate
from eustime_fst.grammar.compiler.xfst_tokens import HASH

WORDS = ["".join(w) for size in range(1, 5) for w in itertools.product("abcz", repeat=size)]
WORDS += ["a#b", "a.b", "0", "a+", "aaaaa", "ababab"]
EXPRESSIONS = r"""
a b | c* z
{ab} (c) "z"+ | %0 | a %+ | a "." b | a %# b
a^2 | b^{2,3} c | c^<3 z | z^>2
~$[a b] & ?^3
\a \[b | c]* - z ?
$.[a b] | c $?a
$.[a a]
a:b c:0 0:z ? | {ab}:{c} | ?:a z
a | b c .x. z | 0
[a:b | c]* .o. [b:z | c:0]*
a:b | b:c .P. ?:z
a:b | b:c .p. z:[b | a]
[a:b c:0].u | [a:z b].l | [c:a c].i | [z a:b b].r
[a b]/c
a b/[c z] ?
a => b _ , _ c .#.
a b => \c _
a -> b
a -> b || \c _
a -> b || [.#. c | \z] _ ?
a -> 0 || .#. _ , _ b .#.
a | a b | b c -> z
a (->) b c || _ c
a -> b || a _
a -> b // a _
a -> b // b _
a -> b \\ _ b
a -> b \/ b _ , _ b
a -> b, b -> a || _ c
a -> b || _ c ,, b -> c || a _
[..] -> z || a _ b
[..] -> z
[..] (->) z || _ .#.
[..] -> z || a _ ,, a -> b
a+ @-> z
a+ @> z
a b | b c | a b c @-> z || _ ?
a+ b* @-> c ... z
a -> ... z || _ b
? -> z || a _
\a -> c ... c
%# -> z || a _
a -> b .o. b -> c || _ .#.
a -> b || _ ~$c .#.
""".strip().split("\n")


def compiled(text, definitions=None):
    line = Line(text, Path("x.xfst"), 1)
    return RegexCompiler().compile(translate(line, definitions or {}), line)


def down(machine, word):
    symbols = [HASH if letter == "#" else letter for letter in word]
    symbols = [symbol if symbol in machine.alphabet else WILDCARD for symbol in symbols]
    found, stack = set(), [(0, 0, "")]
    while stack:
        state, at, written = stack.pop()
        if at == len(word) and state in machine.finals:
            found.add(written.replace(HASH, "#"))
        for source, upper, lower, target in machine.arcs:
            if source == state and not upper:
                stack.append((target, at, written + lower))
            elif source == state and [upper] == symbols[at : at + 1]:
                stack.append((target, at + 1, written + (word[at] if lower == WILDCARD else lower)))
    return found


def random_rule(chance):
    def strings(depth=2):
        if not depth or chance.random() < 0.4:
            return chance.choice("abc")
        shape = chance.choice(["[{} | {}]", "[{} {}]", "[{} ({})]", "[{}+ {}]", "[\\a {1}]"])
        return shape.format(strings(depth - 1), strings(depth - 1))

    def side():
        return chance.choice(["", ".#.", strings(1), strings(1)])

    arrow = chance.choice(["->", "->", "(->)", "@->", "@>"])
    sides = chance.choice(["||", "//"] if "@" in arrow else ["||", "//", "\\\\", "\\/"])
    contexts = " , ".join(f"{side()} _ {side()}" for _ in range(chance.randint(1, 2)))
    # foma loses a lower right context after a replacement that is longer than what it replaces.
    new = chance.choice(["0", "a", "z", "c" if sides[0] == "\\" else "b c"])
    return f"{strings()} {arrow} {new} {sides} {contexts}"


@needs("foma")
@pytest.mark.parametrize("text", EXPRESSIONS + [random_rule(random.Random(seed)) for seed in range(8)])
def test_an_expression_means_what_it_means_to_foma(text, tmp_path):
    run("foma", "-e", f"regex {text};", "-e", "save stack x.bin", "-s", cwd=tmp_path)
    machine = compiled(text)
    assert {word: down(machine, word) for word in WORDS} == flookup(tmp_path / "x.bin", WORDS, down=True)


@pytest.mark.parametrize(
    ("text", "pyfoma"),
    [
        ('"{E}" -> e || [r | l] %+ _', "$^rewrite('{E}':e / [rl] '+' _)"),
        ("t -> 0 , k -> g || _ s .#.", "$^rewrite(t:'' | k:g / _ s #)"),
    ],
)
def test_a_simple_rule_is_the_machine_that_pyfoma_makes(text, pyfoma):
    theirs = RegexCompiler().compile(pyfoma, Line(pyfoma, Path("x"), 1))
    assert compiled(text)[:2] == theirs[:2]


def test_a_definition_may_be_in_pyfomas_notation():
    machine = compiled("a -> b || _ End", {"End": "[x-z] | #"})
    assert down(machine, "aaya") == {"abyb"}


@pytest.mark.parametrize(
    ("text", "column", "hint"),
    [
        ("b [a-z]", 4, "no ranges"),
        ("a . b", 3, "write ? for any"),
        ("$^rewrite(a:b)", 1, "pyfoma's"),
        ("a '+' b", 3, "pyfoma's"),
        ("a b? c", 3, "(b) if it is optional"),
        ("a @ b", 3, ".o."),
        ("a -> b / _ c", 8, "write ||"),
        ("a -> b / c _", 12, "write ||"),
        ("a -> b || _ #", 13, ".#."),
        ("a <- b", 3, "not supported"),
        ("[a | b", 7, "expected ]"),
        ("a | ", 5, "expected a symbol"),
        ("0 -> a", 1, "[..]"),
        ("a -> b || c:d _", 1, "plain strings"),
        ("?:?", 1, "paired"),
        ("a^{3,2}", 2, "in order"),
    ],
)
def test_what_is_not_xfst_is_refused_with_a_hint(text, column, hint):
    with pytest.raises(GrammarError) as caught:
        compiled(text)
    assert hint in caught.value.cause
    assert caught.value.column == column
