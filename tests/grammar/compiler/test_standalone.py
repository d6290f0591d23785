"""Stand-alone lexc files and scripts give what foma and HFST give."""

import itertools
import json
import random
from contextlib import suppress

import pytest
import toy
from click.testing import CliRunner
from fst_tools import flookup, hfst_lookup, needs, run

from eustime_fst.cli import analyze, build, generate
from eustime_fst.core.fst.net import Net
from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.standalone import StandaloneCompiler

TURKISH = """\
! Some Turkish nouns.
Multichar_Symbols +N +Num +Pl +Loc +Abl +Px1Sg %{A%} %{D%} %{I%}
  @P.mass.yes@ @D.mass@      ! flags, too, must be declared
Definitions
Digit = 1 | 2 | %0 ;
Digits = Digit ! one at least
         Digit* ;
LEXICON Root
Nouns ; < Digits "+Num":0 > # ;
LEXICON Nouns
ev N "house" ; okul N "school" ;
kitap
   N ;
@P.mass.yes@süt N ;
hava% yolu:hava0yol N ;
LEXICON N
+N:0 Number ;
LEXICON Number
Owner ;
@D.mass@+Pl:@D.mass@%>l%{A%}r Owner ;
LEXICON Owner
Case ;
+Px1Sg:%>%{I%}m Case ;
LEXICON Case
# ;
+Loc:%>%{D%}%{A%} # ;
+Abl:%>%{D%}%{A%}n # ;
END
"""
RULES = """\
# Harmony spreads from left to right.
define Back [a | ı | o | u] ;
define Cons [v | k | l | t | p | s | r | m | y | h | "{D}" | %>] ;
define High "{I}" -> ı // [a | ı] Cons* _ ,, "{I}" -> u // [o | u] Cons* _ ,,
            "{I}" -> ü // ü Cons* _ ,, "{I}" -> i // e Cons* _ ;
define Low "{A}" -> a // Back [Cons | "{I}"]* _ .o. "{A}" -> e ;   ! elsewhere
define Stops "{D}" -> t || [p | t] %> _ .o. "{D}" -> d .o. p -> b || _ %> ı ;
define Rules Low .o. High .o. Stops .o. %> -> 0 ;
"""
ANALYSES = [
    "".join(parts)
    for parts in itertools.product(
        ["ev+N", "okul+N", "kitap+N", "süt+N", "hava yolu+N"],
        ["", "+Pl"],
        ["", "+Px1Sg"],
        ["", "+Loc", "+Abl"],
    )
] + ["120+Num", "3+Num"]
TWO_LEVEL = """\
Alphabet a e i ı o u ü v k l t p s r m n y h d %{A%}:e %{D%}:d %{I%}:i %>:0 ;
Sets Back = a ı o u ; Cons = v k l t p s r m y h d ;
Rules
"back"  %{A%}:a <=> :Back [ :Cons | %>: ]* _ ;
"hard"  %{D%}:t <=> [ p | t ] %>: _ ;
"""


def compiled(folder, files, warnings=None):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    paths, warn = [folder / name for name in files], ([] if warnings is None else warnings).append
    return Net.from_bytes(StandaloneCompiler(paths, toy.EXPRESSIONS, warn).to_bytes())


def generated(net, analyses):
    return {analysis: set(net.generate(analysis)) for analysis in analyses}


def assert_as_foma(net, folder, analyses, *commands):
    run(
        "foma", *(word for line in (*commands, "save stack x.bin") for word in ("-e", line)), "-s", cwd=folder
    )
    forms = flookup(folder / "x.bin", analyses, down=True)
    assert generated(net, analyses) == forms
    words = sorted(set().union(*forms.values()) - {""})
    assert {word: set(net.analyze(word)) for word in words} == flookup(folder / "x.bin", words)


@needs("foma")
@pytest.mark.parametrize(
    "script",
    [
        "read lexc tr.lexc\neliminate flags\ndefine Lexicon ;\n{}define All [Lexicon .o. Rules] ;\nregex All ;",
        "{}read regex Rules ;\nread lexc tr.lexc\neliminate flags\ncompose net\n",
        'read lexc tr.lexc\neliminate flags\ndefine Lexicon ;\n{}regex ~$"+Abl" .o. Lexicon .o. Rules ;',
    ],
)
def test_a_script_gives_what_it_gives_in_foma(script, tmp_path):
    net = compiled(tmp_path, {"tr.lexc": TURKISH, "tr.foma": script.format(RULES)})
    assert net.analyze("kitabımda") == ["kitap+N+Px1Sg+Loc"]
    assert net.generate("süt+N+Pl") == []
    assert_as_foma(net, tmp_path, ANALYSES, "source tr.foma")


@needs("hfst-lexc")
def test_two_level_rules_give_what_they_give_in_hfst(tmp_path):
    lexc = TURKISH.replace("! one at least\n", "").replace("hava% yolu", "havayolu")
    net = compiled(tmp_path, {"tr.lexc": lexc, "tr.twol": TWO_LEVEL})
    run("hfst-lexc", "-q", "tr.lexc", "-o", "l.hfst", cwd=tmp_path)
    run("hfst-twolc", "-q", "tr.twol", "-o", "r.hfst", cwd=tmp_path)
    run("hfst-compose-intersect", "l.hfst", "r.hfst", "-o", "x.hfst", cwd=tmp_path)
    assert net.analyze("kitaptan") == ["kitap+N+Abl"]
    assert generated(net, ANALYSES) == hfst_lookup(tmp_path / "x.hfst", ANALYSES)


def random_lexc(chance, operations):
    flags = [f"@{op}.f.{value}@" for op in operations for value in "xy"] + ["@R.f@", "@D.f@", "@C.f@"]

    def side():
        return "".join(chance.choices(["a", "b", "+T", "0", "%0"], k=chance.randint(1, 2)))

    def entry():
        flag, kind = chance.choice([*flags, "", ""]), chance.random()
        if kind < 0.2 and flag:
            return f'< a:b ("{flag}" b) | "{chance.choice(flags)}" >'
        return f"{flag}{side()}:{flag}{side()}" if kind < 0.6 else flag + chance.choice(["a", "b"])

    names, lines = ["Root", "A", "B", "#"], [f"Multichar_Symbols +T {' '.join(flags)}"]
    for at, name in enumerate(names[:-1]):
        lines += [f"LEXICON {name}", f"a {names[at + 1]} ;"]
        lines += [f"{entry()} {chance.choice(names[at + 1 : at + 3])} ;" for _ in range(5)]
    return "\n".join(lines) + "\n"


STRINGS = ["".join(w) for size in range(1, 5) for w in itertools.product(["a", "b", "+T", "0"], repeat=size)]


@needs("hfst-lexc")
@pytest.mark.parametrize("seed", range(8))
def test_generated_lexicons_give_what_they_give_in_hfst(seed, tmp_path):
    # HFST lets @D.f.y@ pass after @N.f.x@. Foma does not, and nor do we.
    net = compiled(tmp_path, {"x.lexc": random_lexc(random.Random(seed), "PNRU" if seed % 2 else "PRDU")})
    run("hfst-lexc", "-q", "x.lexc", "-o", "x.hfst", cwd=tmp_path)
    assert generated(net, STRINGS) == hfst_lookup(tmp_path / "x.hfst", STRINGS)


@needs("foma")
@pytest.mark.parametrize("seed", range(12))
def test_generated_lexicons_give_what_they_give_in_foma(seed, tmp_path):
    net = compiled(tmp_path, {"x.lexc": random_lexc(random.Random(seed), "PNRDU")})
    assert_as_foma(net, tmp_path, STRINGS, "read lexc x.lexc")


@needs("foma")
def test_wildcards_and_long_symbols_on_the_lower_side(tmp_path):
    lexc = 'Multichar_Symbols +G ch\nLEXICON Root\n< [? - x]^{1,2} "+G":s > # ;\nchat:chien # ;\n'
    net = compiled(tmp_path, {"x.lexc": lexc, "x.xfst": "regex q -> k ;"})
    analyses = ["é+G", "qz+G", "x+G", "a#+G", "chat"]
    assert net.analyze("kzs") and net.analyze("chien") == ["chat"]
    assert_as_foma(net, tmp_path, analyses, "regex q -> k ;", "read lexc x.lexc", "compose net")


def test_what_foma_would_pass_over_is_a_warning(tmp_path):
    lexc, warnings = 'LEXICON A\na@P.f.v@ # "weight: 2" ;\nLEXICON B\nb # ;\nEND\nc # ;\n', []
    compiled(tmp_path, {"x.lexc": lexc}, warnings)
    assert sorted(error.line for error in warnings) == [1, 2, 2, 3, 6]


@pytest.mark.parametrize(
    ("rule", "hints"),
    [
        ("ch -> k", ["write {ch} for its letters"]),
        ("Voice | Vioce", ["did you mean Voice?"]),
        ("b -> ch", []),
    ],
)
def test_a_long_symbol_that_nothing_writes_is_a_warning(tmp_path, rule, hints):
    files, warnings = (
        {"x.lexc": "LEXICON Root\nbuch # ;\n", "x.foma": f"define Voice b -> p ;\nregex {rule} ;\n"},
        [],
    )
    compiled(tmp_path, files, warnings)
    assert [error.cause.partition("; ")[2] for error in warnings] == hints


@pytest.mark.parametrize(
    ("script", "place", "cause"),
    [
        ("define A a\n  -> b ||\n  c . _ ;", (3, 5), "unexpected ."),
        ("regex a -> b", (1, 6), "closing ;"),
        (
            "read lexc x.lexc\ndefine L ;\ndefine Voice a -> b ;\nregex L .o. Vioce ;",
            (4, 13),
            "did you mean Voice?",
        ),
        ("defnie A a ;", (1, 1), "did you mean define?"),
        ("define F(x) x x ;", (1, 8), "arguments"),
        ("regex a ;\nregex b ;", (2, 7), "compose net"),
        ("read lexc x.lexc\ndefine L ;\nregex L | a ;", (3, 7), "only be composed"),
        ("read lexc y.lexc", (1, 1), "no file"),
        ("source x.foma", (1, 1), "being read"),
        ("define A a -> b ;", (None, None), "leaves no net"),
        ("regex b ;", (None, None), "accepts no word"),
        ('regex a -> "@P.f.v@" ;', (None, None), "only in lexc"),
    ],
)
def test_a_scripts_mistake_has_its_place(script, place, cause, tmp_path):
    with pytest.raises(GrammarError) as caught:
        compiled(tmp_path, {"x.lexc": "LEXICON Root\na # ;\n", "x.foma": script})
    assert cause in caught.value.cause
    assert (caught.value.line, caught.value.column) == place


def test_mistyped_files_give_only_grammar_errors(tmp_path):
    chance, built = random.Random(1), 0
    files = {"x.lexc": TURKISH, "x.foma": 'define V [a | e]^2 ;\nregex ~$V .o. [%>:0 | \\%>]* ; # "end"\n'}
    for _ in range(200):
        name = chance.choice(list(files))
        at, mark = chance.randrange(len(files[name])), chance.choice([*'%<>;:"!#@0[]{}.\n ?-', ""])
        with suppress(GrammarError):
            compiled(tmp_path, files | {name: files[name][:at] + mark + files[name][at + 1 :]})
            built += 1
    assert 20 < built < 180


def test_the_commands_build_a_net_and_use_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tr.lexc").write_text(TURKISH, encoding="utf-8")
    (tmp_path / "tr.twol").write_text(TWO_LEVEL, encoding="utf-8")

    def output(module, *arguments):
        assert CliRunner().invoke(module.command, [*arguments, "--net", "tr.net", "-o", "out"]).exit_code == 0
        return (tmp_path / "out").read_text("utf-8")

    assert "-o tr.net" in CliRunner().invoke(build.command, ["tr.lexc"]).output
    assert "also an input" in CliRunner().invoke(build.command, ["tr.lexc", "-o", "tr.lexc"]).output
    assert CliRunner().invoke(build.command, ["tr.lexc", "tr.twol", "-o", "tr.net"]).exit_code == 0
    assert json.loads(output(analyze, "evde")) == {"form": "evde", "readings": [{"analysis": "ev+N+Loc"}]}
    assert output(analyze, "evda", "--to", "pretty") == "evda\n  (no reading)\n"
    assert output(analyze, "evde", "--to", "lookup") == "evde\tev+N+Loc\n\n"
    assert output(generate, "okul+N+Pl") == "okul+N+Pl\tokullar\n\n"
