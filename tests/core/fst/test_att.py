"""AT&T text, in the spellings of foma, HFST and OpenFst."""

import pytest

from eustime_fst.core.fst import att
from eustime_fst.errors import InputError


def pairs(text):
    return [arc[2:4] for arc in att.read(text, "net.att").arcs]


@pytest.mark.parametrize(
    ("line", "pair"),
    [
        ("0\t1\t+Pl\ts", ("+Pl", "s")),
        ("0\t1\ta\tb  ", ("a", "b")),
        ("0\t1\ta", ("a", "a")),
        ("0\t1\ta\tb\t-1.5e2", ("a", "b")),
        ("0\t1\ta\tb\t0,5\t", ("a", "b")),
        ("0 1  a b 0.5", ("a", "b")),
        ("0\t1\t0\t7", ("0", "7")),
        ("0\t1\t@0@\t@_EPSILON_SYMBOL_@", ("", "")),
        ("0\t1\t<eps>\tε", ("", "ε")),
        ("0\t1\t \t@_SPACE_@", (" ", " ")),
        ("0\t1\ta@_SPACE_@b\t ", ("a b", " ")),
        ("0\t1\t@_TAB_@\t@_COLON_@", ("\t", ":")),
        ("0\t1\t\t\tx", ("\t", "x")),
        ("0\t1\tx\t\t", ("x", "\t")),
        ("0\t1\t\t\t\t", ("\t", "\t")),
        ("0\t1\t\u2028\t\xa0", ("\u2028", "\xa0")),
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_an_arc(line, pair, end):
    assert pairs(f"{line}{end}{end}1\t0.25{end}--{end}") == [pair]


def test_the_start_is_state_0_or_else_the_first_line():
    assert att.read("7\t9\tb\n0\t7\ta\n9\n", "").arcs[1][:2] == (0, 1)
    assert [arc[:3] for arc in att.read("7\t9\tb\n9\n", "").arcs] == [(0, 1, ""), (1, 2, "b")]


def test_an_infinite_weight_means_never():
    transducer = att.read("0\t1\ta\ta\n0\t1\tb\tb\tInfinity\n0\tinf\n1\n", "")
    assert (len(transducer.arcs), transducer.finals) == (1, {1})


def test_what_is_written_is_read_back():
    text = "0\t1\t@_SPACE_@\t@0@\n1\t0\t@_TAB_@\t+N\n1\n"
    assert att.write(att.read(text, ""), att.HFST_SPELLING) == text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0\t1\ta\ta\nLEXICON Root\n", "net.att:2: 'LEXICON' is not a state's number"),
        ("0\t-1\ta\ta\n", "net.att:1: '-1' is not a state's number"),
        ("0\t1\ta\tb\tc\n", "net.att:1: 'c' is not a weight"),
        ("0\t1\ta\tb\t0\t0\n", "net.att:1: there are 6 columns"),
        ("0\t1\t\tb\n", "net.att:1: a symbol is missing"),
        (f"0\t1\ta\t{att.IDENTITY}\n", f"net.att:1: {att.IDENTITY} pairs only with itself"),
        ("0\n--\nx\n", "net.att:3: 'x' is not a state's number"),
        ("##foma-net 1.0##\n", "net.att:1: this is foma's own format"),
        ("0\t1\ta\ta\n", "net.att: it has no final state"),
        ("", "net.att: it has no final state"),
    ],
)
def test_a_bad_file(text, message):
    with pytest.raises(InputError) as caught:
        pairs(text)
    assert str(caught.value).startswith(message)


def test_sections_are_united():
    net = att.read("0\t1\ta\tb\n1\n--\n0\t0\tc\td\n0\n--\n", "net.att")
    assert [arc[:4] for arc in net.arcs] == [
        (0, 1, "", ""),
        (1, 2, "a", "b"),
        (0, 3, "", ""),
        (3, 3, "c", "d"),
    ]
    assert net.finals == {2, 3}
