import json
import pickle
from dataclasses import replace

import pytest

from eustime_fst.corpus.scanning import Corpus
from eustime_fst.formats.reading import Entry, ReadOptions, Source
from eustime_fst.model import LAYERS, Doc, Event, Link, Mwu, Reading, Signal, Timex, Token
from eustime_fst.pipeline import blocks
from eustime_fst.settings import Settings
from eustime_fst.workbench.comparing import report, tally
from eustime_fst.workbench.comparing.annotations import annotation_changes
from eustime_fst.workbench.comparing.changes import Change
from eustime_fst.workbench.comparing.comparison import Comparison
from eustime_fst.workbench.comparing.excerpts import example
from eustime_fst.workbench.comparing.words import WordComparer

RULES = """level time-pieces

rule harmful
  match  [any ogi]
  chunk  point in-year day
  do     set period bread-day
"""
FILES = {
    "fst/cascade/own.rules": RULES,
    "lexicon/time/periods-own.tsv": "name\tstart\tdays\tgrain\nbread-day\t09-05\t1\tday\n",
    "lexicon/units/own.tsv": "unit\tscheme\nsagar zuku\tnominal\n",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grammar")
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return str(folder)


@pytest.fixture(scope="module")
def words(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words.tsv"
    path.write_text("lemma\tcategory\tparadigm\npodkast\tIZE ARR\t\nzkia.\tLAB\tabbreviation\n", "utf-8")
    return str(path)


@pytest.fixture(scope="module")
def comparison(folder, words):
    return Comparison(Settings(words, folder, LAYERS))


def run(comparison, text, format=None, jobs=1):
    source = Source("a.txt", data=text.encode())
    return comparison.over(Corpus([source], format, ReadOptions(dct="2024-03-13"), pytest.fail, jobs))


def counts(found, *layers):
    return {
        (layer, name, what): group.count
        for layer, name, kind in found.in_order()
        for what, group in kind.groups.items()
        if layer in layers
    }


def kinds(changes):
    return [change[:3] for change in changes]


def test_a_rule_a_unit_and_a_word_each_show_under_their_name(comparison):
    found = run(comparison, "Ogia jan dut.\nSagar zukua edan du.\nOgia erosi du.\nGure podkastetik dator.")
    assert counts(found, "timex", "mwus", "readings") == {
        ("readings", "guesser -> standard", "podkast IZE"): 1,
        ("mwus", "added", "sagar_zuku"): 1,
        ("timex", "added", "rule harmful"): 2,
    }
    lines = [line.strip() for line in report.pretty(found, LAYERS, 5)]
    at = lines.index("[Ogia] erosi du.  (3)")
    assert lines[at + 1].startswith("+ DATE 202")


def test_an_abbreviation_changes_tokens_and_sentences(comparison):
    assert counts(run(comparison, "Hau da zkia. 12 etxe daude."), "tokens", "sentences") == {
        ("tokens", "joined", "zkia | . -> zkia."): 1,
        ("sentences", "boundary lost", "after zkia."): 1,
    }


def test_ids_that_shift_are_no_change(comparison):
    later = "Duela bi urte etorri zen. Astelehenetik ostiralera lan egin zuen."
    alone, before = (run(comparison, text) for text in ("Ogia.", f"Ogia.\n\n{later}"))
    assert counts(before, "timex", "signals") == counts(alone, "timex", "signals") != {}


def test_the_base_is_the_old_side(folder):
    found = run(Comparison(Settings(layers=("timex",)), base=folder), "Sagar zukua eta ogia nahi ditut.")
    assert counts(found, *LAYERS) == {("timex", "lost", "rule harmful"): 1}


def test_the_output_is_the_same_on_any_number_of_processes(comparison, monkeypatch):
    monkeypatch.setattr(blocks, "BATCH", 100)
    text = "".join(f"Ogia jan dute {number} lagunek podkastetik.\n" for number in range(2, 30))
    one = list(report.jsonl(run(comparison, text, "lines"), None))
    assert one == list(report.jsonl(run(pickle.loads(pickle.dumps(comparison)), text, "lines", 2), None))
    assert {"layer": "timex", "kind": "added", "count": 28}.items() <= next(
        record for record in map(json.loads, one) if record.get("layer") == "timex"
    ).items()


def test_only_documents_with_a_changed_word_pass_the_sieve(comparison):
    texts = ("Ogia jan dut.", "Gure podkastetik dator.", "")
    entries = [Entry(text, None, None, "a.txt") for text in texts]
    assert comparison.sieve.sift(entries) == [(4, False), (4, True), (0, False)]


def reading(analysis, **feats):
    lemma, *tags = analysis.split("+")
    return Reading(lemma, "standard", "NOUN", feats, tuple(tags), (lemma,), analysis)


def token(*readings):
    first = readings[0]
    return Token(0, 1, "a", 0, first.lemma, first.upos, first.feats, first.layer, first.analysis, readings)


A, B, C = reading("a+X", Case="Abs"), reading("a+Y", Case="Erg"), reading("c+X")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ([A], [A, B], [("readings", "gained", "a Y")]),
        ([A, B], [A], [("readings", "lost", "a Y")]),
        ([A, B], [A, C], [("readings", "replaced", "a Y -> c X")]),
        ([A, C], [A, reading("c+X", Case="Dat")], [("readings", "redescribed", "none -> Case=Dat")]),
        ([A, B], [B, A], [("chosen", "features", "Case=Abs -> Case=Erg")]),
        ([A, C], [C, A], [("chosen", "lemma", "a NOUN -> c NOUN")]),
    ],
)
def test_kinds_of_change_in_a_word(old, new, expected):
    assert kinds(WordComparer().changes([token(*old)], [token(*new)])) == expected


def annotated():
    return Doc(
        "aa bb cc dd",
        timex=[Timex("t1", 0, 2, "aa", "DATE", "2024", anchorTimeID="t0", rule="year")],
        signals=[Signal("s1", 6, 8, "cc", "BEFORE")],
        mwus=[Mwu("cc_dd", "fixed", [(6, 8), (9, 11)])],
        events=[Event("e1", 9, 11, "dd", "VERB", "STATE")],
        links=[Link("TLINK", "e1", "t1", "BEFORE", "s1")],
    )


@pytest.mark.parametrize(
    ("layer", "edit", "expected"),
    [
        ("timex", {"end": 5, "text": "aa bb"}, ("extent", "rule year")),
        ("timex", {"value": "2023", "earliest": "2023-01-01T00:00:00"}, ("value", "rule year")),
        ("timex", {"mod": "START"}, ("mod", "none -> START")),
        ("timex", {"rule": "other"}, ("rule", "rule other")),
        ("timex", {"anchorTimeID": None}, ("anchorTimeID", "rule year")),
        ("signals", {"relation": "AFTER"}, ("relation", "BEFORE -> AFTER")),
        ("mwus", {"spans": [(3, 5), (6, 8)]}, ("extent", "cc_dd")),
        ("mwus", {"lemma": "c_d"}, ("replaced", "cc_dd -> c_d")),
        ("events", {"class_": "OCCURRENCE"}, ("class", "STATE -> OCCURRENCE")),
        ("links", {"relation": "AFTER"}, ("relation", "TLINK event BEFORE -> AFTER time")),
        ("links", {"signal": None}, ("signal", '"cc" -> none')),
    ],
)
def test_one_edit_is_one_change(layer, edit, expected):
    new = annotated()
    setattr(new, layer, [replace(getattr(new, layer)[0], **edit)])
    assert kinds(annotation_changes(annotated(), new)) == [(layer, *expected)]


def test_a_link_follows_its_ends_and_not_their_ids():
    new = annotated()
    new.timex[0].id = new.links[0].target = "t2"
    assert kinds(annotation_changes(annotated(), new)) == []
    new.timex[0] = Timex("t1", 3, 5, "bb", "DATE", "2024", rule="year")
    new.links[0].target = "t1"
    assert {change[:2] for change in annotation_changes(annotated(), new)} == {
        (layer, kind) for layer in ("timex", "links") for kind in ("added", "lost")
    }


def test_a_long_sentence_is_cut_around_the_stretch(pipeline):
    text = "Bai.\n" + "etxe\n" * 100 + "ogi" + " etxe" * 100
    change = Change("timex", "added", "", ((505, 508),), None, None)
    source, (left, marked, right), *_ = example(
        change, Entry(text, "a", None, "a"), 10, pipeline(text).tokens
    )
    assert (source, marked) == ("a:112", "ogi")
    assert left.startswith("… etxe ") and right.endswith(" etxe …") and len(left + right) < 170


def test_rare_groups_are_forgotten_but_still_counted(monkeypatch):
    monkeypatch.setattr(tally, "MAX_GROUPS", 10)
    total = tally.Tally(0)
    for number in range(100):
        batch = tally.Tally(0)
        batch.count("timex", "added", "common")
        batch.count("timex", "added", f"rare {number}")
        total.add(batch)
    kind = total.kinds["timex", "added"]
    assert len(kind.groups) <= 10 and kind.count == 200
    assert list(report.pretty(total, ["timex"], 1))[-2:] == ["  100+  common", "  and 100 in other groups"]


def test_the_command_writes_records_and_goes_on_past_bad_input(eustime, folder, tmp_path):
    output = tmp_path / "changes.jsonl"
    arguments = ("--grammar", folder, "--layers", "timex", "--from", "jsonl", "-o", output)
    done = eustime("diff", *arguments, stdin='{"id": "a", "text": "Bai. Hau ogia da."}\n{\n')
    assert done.returncode == 1 and ":2: " in done.stderr.splitlines()[-1]
    totals, added = map(json.loads, output.read_text("utf-8").splitlines())
    assert totals == {"changes": 1, "base": {"timex": 0}}
    [shown] = added["groups"][0]["examples"]
    assert (shown["source"], shown["text"], shown["spans"]) == ("a", "Hau ogia da.", [[4, 8]])


def test_the_command_says_when_nothing_changes(eustime, words):
    done = eustime("diff", "--lexicon", words, "--layers", "tokens,timex", "--text", "Gaur etorri da.")
    assert (done.returncode, done.stdout) == (0, "No changes in 4 tokens, 1 timex.\n")


@pytest.mark.parametrize(
    "arguments", [(), ("--base", ".", "--layers", "times"), ("--base", ".", "--layers", "")]
)
def test_wrong_usage_gets_one_line(eustime, arguments):
    done = eustime("diff", "--text", "Bai.", *arguments)
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
