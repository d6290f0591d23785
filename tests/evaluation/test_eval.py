import json
import os
import re
import subprocess
import sys
from itertools import permutations

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

from eustime_fst.cli.eval import command
from eustime_fst.evaluation.span_scores import align
from eustime_fst.evaluation.temporal_awareness import Timeline, _orderings
from eustime_fst.events.allowed_values import TLINKS


def run(path, content, *options):
    path.write_text(content, encoding="utf-8")
    return CliRunner().invoke(command, [str(path), *options], catch_exceptions=False)


def scored(path, content, *options):
    result = run(path, content, "--to", "jsonl", "--errors", *options)
    assert result.exit_code == 0, result.output
    records = [json.loads(line) for line in result.stdout.splitlines()]
    scores = {record["measure"]: record for record in records if record["record"] == "score"}
    return scores, [(r["measure"], r["gold"], r["found"]) for r in records if r["record"] == "mismatch"]


def conllu(*sentences):
    return "".join(
        "".join(
            "\t".join([str(at), form, lemma, upos, "_", feats, "_", "_", "_", "_"]) + "\n"
            for at, (form, lemma, upos, feats) in enumerate(map(str.split, sentence), 1)
        )
        + "\n"
        for sentence in sentences
    )


def test_treebank_measures(tmp_path):
    gold = conllu(["Bihar bihar ADV Style=Rare", "ere _ X _"], ["bai baiki PART Polarity=Pos", ". . PUNCT _"])
    scores, errors = scored(tmp_path / "gold.conllu", gold)
    assert {name: scores[name]["right"] for name in scores} == {
        "tokens": 4, "sentences": 0, "sentence_ends": 1, "words": 4,
        "upos": 3, "ufeats": 4, "feats": 3, "lemma": 3,
    }  # fmt: skip
    assert (scores["sentence_ends"]["precision"], scores["sentence_ends"]["recall"]) == (100, 50)
    assert ("lemma", "baiki", "bai") in errors
    assert scored(tmp_path / "gold.conllu", gold, "--gold-tokens")[0]["sentences"]["f1"] == 100


def test_a_multiword_token_counts_once_as_a_token(tmp_path):
    gold = "1-2\tetxera" + "\t_" * 8 + "\n" + conllu(["etxe etxe NOUN _", "a a ADP _", "goaz joan VERB _"])
    scores, _ = scored(tmp_path / "gold.conllu", gold)
    assert (scores["tokens"]["f1"], scores["words"]["gold"], scores["words"]["right"]) == (100, 3, 1)


TEXT = "Atzo iritsi zen, bihar lan egingo du eta etzi joango da."


def line(**record):
    return json.dumps({"text": TEXT, "dct": "2024-03-13"} | record) + "\n"


def test_span_measures(tmp_path):
    timex = [
        {"start": 0, "end": 4, "type": "DATE", "value": "2024-03-12"},
        {"start": 17, "end": 26, "type": "DATE", "value": "2024-03-20"},
    ]
    units = [{"kind": "verbal", "spans": [[23, 26], [27, 33]]}]
    scores, errors = scored(tmp_path / "gold.jsonl", line(timex=timex, mwus=units))
    assert [scores[f"timex.{name}"]["f1"] for name in ("strict", "relaxed", "type", "value")] == [
        40,
        80,
        80,
        40,
    ]
    assert scores["mwus.verbal"]["f1"] == 100
    assert errors == [
        ("timex", None, "etzi"),
        ("timex", "bihar lan", "bihar"),
        ("timex.value", "2024-03-20", "2024-03-14"),
    ]


def test_a_partial_document_bears_on_recall_alone(tmp_path):
    scores, errors = scored(tmp_path / "gold.jsonl", line(partial=True, timex=[{"start": 0, "end": 4}]))
    assert (scores["timex.strict"]["precision"], scores["timex.strict"]["recall"], errors) == (None, 100, [])


def test_alignment_prefers_equal_extents_and_forgives_optional_items():
    def span(start, end, **more):
        return {"start": start, "end": end, **more}

    gold = [span(0, 5), span(3, 8), span(10, 12, optional=True)]
    assert align(gold, [span(3, 8), span(11, 14), span(20, 21)]) == (
        [(gold[0], None), (gold[1], span(3, 8))],
        [span(20, 21)],
    )


def test_links_follow_from_others():
    timeline = Timeline(
        [("a", "BEFORE", "b"), ("b", "INCLUDES", "c"), ("c", "AFTER", "a"), ("c", "BEGINS", "d")]
    )
    assert len(timeline.reduced) == 3
    assert timeline.implies(("d", "AFTER", "a"))
    assert not timeline.implies(("d", "IS_INCLUDED", "b"))


def test_a_stated_link_is_credited_where_the_links_contradict_each_other():
    timeline = Timeline(
        [("a", "BEFORE", "b"), ("b", "BEFORE", "c"), ("c", "BEFORE", "a"), ("a", "AFTER", "c")]
    )
    assert len(timeline.reduced) == 3
    assert timeline.implies(("c", "BEFORE", "a")) and timeline.implies(("a", "AFTER", "c"))
    assert not timeline.implies(("c", "BEFORE", "b"))


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(1, 3)), min_size=5, max_size=5), st.randoms())
def test_what_follows_from_true_links_is_true(intervals, random):
    """Every other relation between the same two is then false, so it must not follow."""

    def holds(link):
        ends = [(start, start + length) for start, length in intervals]
        return all(ends[a][i] + strict <= ends[b][j] for (a, i), (b, j), strict in _orderings(link))

    links = [(a, relation, b) for a, b in permutations(range(5), 2) for relation in TLINKS]
    stated = random.sample(list(filter(holds, links)), 5)
    follows = set(filter(Timeline(stated).implies, links))
    assert all(map(holds, follows))
    chains = ((x, y) for x, y in permutations(stated, 2) if x[2] == y[0] and x[1] == y[1] == "BEFORE")
    assert follows >= {*stated, *((x[0], "BEFORE", y[2]) for x, y in chains)}


def test_timeml_output_scores_full_marks_against_itself(tmp_path, eustime):
    written = eustime(
        "tag", "--text", TEXT, "--dct", "2024-03-13", "--layers", "all", "--to", "timeml"
    ).stdout
    scores, errors = scored(tmp_path / "gold.tml", written)
    assert {"timex.value", "events.class", "links", "links.awareness"} <= scores.keys()
    assert ({score["f1"] for score in scores.values()}, errors) == ({100}, [])
    changed, _ = scored(tmp_path / "gold.tml", written.replace('relType="BEFORE"', 'relType="AFTER"'))
    assert changed["links.awareness"]["f1"] < 100


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.jsonl", line() + "{", "a.jsonl:2: not JSON"),
        ("a.jsonl", "[]", "a.jsonl:1: expected a JSON object"),
        ("a.jsonl", line(), "a.jsonl: nothing is labelled"),
        ("a.jsonl", line(dct="soon", timex=[]), "a.jsonl:1: "),
        ("a.jsonl", line(timex=[{"start": 0, "end": 999}]), "a.jsonl:1: an item of timex needs a start"),
        ("a.jsonl", line(timex=[{"start": 0, "end": 3, "text": "Atzo"}]), "point to 'Atz'"),
        ("a.jsonl", line(mwus=[{"kind": "verbal", "spans": [3]}]), "a.jsonl:1: an item of mwus"),
        ("a.jsonl", line(links=[{}]), "a.jsonl:1: an item of links"),
        ("a.conllu", "1\tetxe\n", "a.conllu:1: expected 10 columns"),
        ("a.tml", "<TimeML><TEXT>", "a.tml:1"),
    ],
)
def test_bad_gold_gets_one_line(tmp_path, name, content, message):
    result = run(tmp_path / name, content)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert message in result.stderr


def test_wrong_usage_loses_nothing(tmp_path):
    assert run(tmp_path / "gold.txt", "kaixo").exit_code == 2
    path = tmp_path / "gold.jsonl"
    assert run(path, line(), "-o", str(path)).exit_code == 2
    assert path.read_text() == line()


@pytest.mark.parametrize("name", ["timex/hard_cases.jsonl", "events/news.jsonl"])
def test_figures_agree_with_the_outside_scorer(tmp_path, shared, name):
    gold = shared / "data" / name
    environment = os.environ | {"EUSTIME": f"{sys.executable} -m eustime_fst"}
    scorer = [sys.executable, shared / "tools" / "score.py", "spans", gold]
    report = subprocess.run(scorer, env=environment, capture_output=True, text=True, check=True).stdout
    theirs = {measure: float(figure) for measure, figure in re.findall(r"^(\S+) +([\d.]+)", report, re.M)}
    ours, _ = scored(tmp_path / "gold.jsonl", gold.read_text(encoding="utf-8"))
    figures = {measure: score["recall" if score["f1"] is None else "f1"] for measure, score in ours.items()}
    assert figures == pytest.approx(theirs, abs=0.011)
