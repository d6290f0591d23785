"""Lines that are read all at once give what they give one by one."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eustime_fst import load
from eustime_fst.corpus.tasks import make_tasks
from eustime_fst.corpus.worker import Worker
from eustime_fst.formats import jsonl, registry
from eustime_fst.formats.reading import Entries, Entry, ReadOptions, Source

USUAL = '{"id": 1, "text": "bat", "dct": "2024-03-13"}'
AT_ONCE = [
    USUAL,
    "",
    ' {"text": "bi"}\t',
    '{"text": "", "id": {"a": [1]}, "dct": null}',
    '{"text": "\\ud83d\\ude00", "dct": "NaN", "more": NaN}',
    '{"text": "bi", "dct": 2019}',
    '{"text": "bi", "dct": 2019.0}',
    '{"text": "bi", "dct": "13/03/2024", "text": "hiru"}',
]
ONE_BY_ONE = [
    "  ",
    "[1]",
    "kaixo",
    '{"text": "bi"} {"text": "hiru"}',
    '{"text": "bi"',
    '\ufeff{"text": "bi"}',
    '{"Text": "bi"}',
    '{"text": "bi", "ID": 2}',
    '{"text": null}',
    '{"id": 2}',
    '{"text": "\\ud83d"}',
    '{"text": "bi", "dct": "bihar"}',
    '{"text": "bi", "dct": true}',
    '{"text": "bi", "dct": [2019]}',
    '{"text": "bi", "a": ' + "[" * 300 + "]" * 300 + "}",
    '{"text": "bi", "a": ' + "[" * 5000 + "]" * 5000 + "}",
]


def rows(items):
    return [(i.text, i.id, i.dct, i.place, i.meta) if isinstance(i, Entry) else str(i) for i in items]


@pytest.mark.parametrize("line", AT_ONCE + ONE_BY_ONE, ids=lambda line: line[:40])
def test_json_lines_at_once(line):
    lines, options = [USUAL, line, USUAL], ReadOptions(dct="2000-01-02")
    read = jsonl.parse("\n".join(lines), "f", 7, options)
    assert isinstance(read, Entries) == (line in AT_ONCE)
    assert rows(read) == rows(jsonl._one_by_one(lines, "f", 7, options, escapes=True))


PIECES = [
    *'{}[]":,\\ \t\0',
    '"text"',
    '"id"',
    '"Id"',
    '"te\\u0078t"',
    '"ñ€"',
    '"😀"',
    "1",
    "null",
    '\\"',
    ', "a": ',
]


@settings(max_examples=300, deadline=None)
@given(st.integers(0, len(USUAL)), st.integers(0, 8), st.lists(st.sampled_from(PIECES), max_size=3))
def test_a_damaged_line_reads_as_it_does_alone(at, lost, pieces):
    lines = [USUAL, USUAL[:at] + "".join(pieces) + USUAL[at + lost :]]
    read = jsonl.parse("\n".join(lines), "f", 1, ReadOptions())
    assert rows(read) == rows(jsonl._one_by_one(lines, "f", 1, ReadOptions(), escapes=True))


def test_a_named_key_is_found_in_any_case_and_at_any_depth():
    line = '{"Body": "bat", "a": {"b": "bi"}}'
    for name, text in (("body", "bat"), ("a.b", "bi")):
        assert [entry.text for entry in jsonl.parse(line, "f", 1, ReadOptions(text_column=name))] == [text]


def test_the_lines_of_several_files_keep_their_own_ids_in_one_task():
    annotate = load().annotate_in_place
    files = [
        Source("a", data=b'{"text": "bat"}\n\n{"text": "bi", "id": 0}\n'),
        Source("b", data=b'{"text": "hiru"}'),
    ]
    (task,) = make_tasks(files, "jsonl", ReadOptions(many=True))
    table = Worker(annotate, registry.writer("csv")(("tokens",)))(task).pieces[0][1].decode()
    assert [row.split(",")[0] for row in table.splitlines()] == ["a:1", "0", "b:1"]
    (task,) = make_tasks(files, "lines", ReadOptions(many=True))
    records = Worker(annotate, registry.writer("jsonl")(("timex",)))(task).pieces[0][1]
    assert [json.loads(line)["id"] for line in records.splitlines()] == ["a:1", "a:2", "a:3", "b:1"]
