"""Nets made of AT&T text. tests/benchmark compares them with foma and HFST."""

import pytest

from eustime_fst.core.fst import att
from eustime_fst.core.fst.net import Net
from eustime_fst.errors import InputError
from eustime_fst.grammar import att_nets


def answers(lines, *words):
    text = lines.replace("; ", "\n").replace("=", att.IDENTITY).replace("?", att.UNKNOWN)
    net = Net.from_bytes(att_nets.compile_att(att.read(text, "net.att"), "".join(words)))
    return [sorted(net.analyze(word)) for word in words]


def test_flags_bar_paths_and_write_nothing():
    lines = "0 1 u; 1 2 @P.NEG.ON@; 0 2 @0@; 2 3 a; 3 4 @R.NEG.ON@; 4 6 +Neg s; 3 5 @D.NEG@; 5; 6"
    assert answers(lines, "a", "ua", "as", "uas") == [["a"], [], [], ["ua+Neg"]]


def test_flags_that_nothing_tests_add_no_states(monkeypatch):
    monkeypatch.setattr(att_nets, "MAX_ADDED_STATES", 100)
    setting = "".join(f"{n} {n + 1} @P.F{n}.{value}@; " for n in range(10) for value in "ab")
    assert answers(f"{setting}10 11 a; 11", "a") == [["a"]]
    testing = "".join(f"{n + 10} {n + 11} @R.F{n}.a@; " for n in range(10))
    with pytest.raises(InputError, match="too many combinations"):
        answers(f"{setting}{testing}20 21 a; 21")


def test_a_word_is_cut_into_its_longest_symbols():
    lines = "0 0 X tx; 0 0 Y txa; 0 0 t; 0 0 x; 0 0 a; 0"
    assert answers(lines, "tx", "txa", "ttxx", "xt") == [["X"], ["Y"], ["tXx"], ["xt"]]


def test_wildcards_match_what_the_file_does_not_name():
    assert answers("0 0 =; 0 0 b a; 0 1 c; 0 0 X tx; 0", "añ", "b", "c", "xtx") == [["bñ"], [], [], ["xX"]]
    assert answers("0 1 x ?; 1 1 =; 1", "pqr") == [["xqr"]]


def test_a_loop_that_cannot_be_taken_or_writes_nothing_is_harmless():
    assert answers("0 1 a; 1 1 @0@; 1 2 @R.F.a@; 2 1 x @0@; 0 3 b; 3 3 y @0@; 1", "a") == [["a"]]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            "0 1 +X @0@; 1 2 a; 2 3 @0@; 3 2 +X @0@; 2",
            "net.att:4: it is infinitely ambiguous: a loop writes +X",
        ),
        ("0 1 a; 1 2 ? a; 2", "net.att:2: it is infinitely ambiguous"),
        ("0 1 @E.F.G@; 1", "net.att:1: @E.F.G@: the flag operation E"),
        ("0 1 @LINK@ a; 1", "net.att:1: the symbol @LINK@ is reserved"),
        ("0 1 a; 2", "net.att: no path leads"),
    ],
)
def test_what_cannot_be_run(lines, message):
    with pytest.raises(InputError) as caught:
        answers(lines)
    assert str(caught.value).startswith(message)
