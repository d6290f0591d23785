"""`bench --net` times a user's transducer only after the tools agree on it."""

from pathlib import Path

import pytest
from fst_tools import needs

from eustime_fst.benchmark.own_net import words_of
from eustime_fst.core.fst.att import IDENTITY, UNKNOWN

CATS = "0 1 u; 1 2 @P.NEG.ON@; 0 2 @0@; 2 3 C ch 0.5; 3 4 @_SPACE_@ a; 4 5 @R.NEG.ON@; 5 6 +Neg@_TAB_@x s; 4 6 @D.NEG@; 6 1.5"
GUESSER = f"0 1 x {UNKNOWN}; 0 1 b a; 1 1 {IDENTITY}; 1 1 b a; 1 2 +N @0@; 2"


def save(lines):
    Path("net.att").write_text(lines.replace("; ", "\n").replace(" ", "\t") + "\n", encoding="utf-8")
    return "--net", "net.att"


@needs("flookup")
@needs("hfst-lookup")
@pytest.mark.parametrize(
    ("lines", "text", "hfst"),
    [
        (CATS, "cha, (uchas) chas ucha cha", "hfst-optimized-lookup"),
        (GUESSER, "pqña aa ab xa", "hfst-lookup"),
    ],
    ids=["flags", "wildcards"],
)
def test_three_tools_agree_and_are_timed(bench, lines, text, hfst):
    done, rows = bench(*save(lines), text=text)
    assert done.exit_code == 0, done.exception
    assert rows["distinct words that it knows"]["values"] == [50]
    for name in ("eustime", "flookup", hfst, "same answers as flookup", f"same answers as {hfst}"):
        assert len(rows[name]["values"]) == 1


@needs("flookup")
def test_different_answers_are_shown_and_nothing_is_timed(bench):
    """foma cuts a word into the symbols of both sides."""
    done, rows = bench(*save("0 0 a; 0 0 b; 0 0 ab z; 0"), text="ba ab")
    assert (done.exit_code, rows) == (1, {})
    assert str(done.exception).splitlines() == [
        "flookup and eustime answer 1 of 2 words differently:",
        "  ab: only eustime gives 'ab'; only flookup nothing",
    ]


def test_without_peers_or_a_text(bench, monkeypatch):
    monkeypatch.setenv("PATH", "")
    done, rows = bench(*save(CATS), "--words", 100)
    assert done.exit_code == 0 and "100 generated words" in done.output and rows["eustime"]["values"]
    assert "skipped: foma is not installed (apt install foma)" in done.output
    assert rows["same answers as hfst-optimized-lookup"]["values"] == []


def test_the_words_may_be_on_the_input_side(bench, monkeypatch):
    monkeypatch.setenv("PATH", "")
    net = save("0 1 a +A; 1")
    assert "add --word-side input" in str(bench(*net, text="a")[0].exception)
    rows = bench(*net, "--word-side", "input", text="a " + "a" * 200)[1]
    assert (rows["distinct words that it knows"]["values"], rows["left out"]["values"]) == ([100], [1])


def test_a_bad_file_gets_one_line(tmp_path, eustime):
    (tmp_path / "net.att").write_text("0\t1\ta\ta\n1\theavy\n")
    done = eustime("bench", "--net", "net.att", cwd=tmp_path)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
    assert done.stderr.startswith("net.att:2: 'heavy' is not a weight")


def test_words_keep_their_marks_and_inner_punctuation():
    assert words_of("«l'eau», n\u0303u — हिन्दी.\x07a") == ["l'eau", "ñu", "—", "हिन्दी", "a"]
