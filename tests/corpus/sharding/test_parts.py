"""However a file is cut into parts, they give the documents, the problems and the lines of one reading."""

import csv
import gzip
import io
import json
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eustime_fst.corpus.sharding.manifest import Cursor, ResumeError
from eustime_fst.corpus.sharding.parts import Input
from eustime_fst.corpus.sources import find_sources
from eustime_fst.corpus.tasks import make_tasks
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Packet, ReadOptions


def contents(tasks):
    units = (unit for task in tasks for unit in task.content)
    items = (item for unit in units for item in (unit.open() if isinstance(unit, Packet) else [unit]))
    return [str(i) if isinstance(i, InputError) else (i.text, i.id, i.dct, i.line, i.meta) for i in items]


def parts_from(input, cursor):
    return list(input.parts(SimpleNamespace(version=2, next=cursor, folder="out")))


def cut(path, size, format=None, **given):
    """The parts, once they are seen to hold what the whole does."""
    sources, options = find_sources([str(path)]), ReadOptions(**given)
    input = Input(sources, format, options, size)
    parts = parts_from(input, Cursor())
    tasks = (task for part in parts for task in part.tasks(format, options))
    assert contents(tasks) == contents(make_tasks(sources, format, options))
    middle = len(parts) // 2
    assert [part[:2] for part in parts_from(input, parts[middle].at)] == [part[:2] for part in parts[middle:]]
    return parts


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("parts")


def texts(*pieces):
    return st.lists(st.sampled_from(pieces), max_size=40).map("".join)


@settings(max_examples=50)
@given(texts("a", "ñ", "\n", "\r\n", "\r", "\ufeff", "%PDF-", "BZh91AY&SY"), st.integers(1, 20))
def test_lines(folder, text, size):
    (folder / "a.txt").write_bytes(f"a{text}".encode())
    cut(folder / "a.txt", size, "lines", many=True)


@settings(max_examples=120)
@given(
    texts("a", "a", '"', '""', ",", ", ", "\n", "\n", "\r\n", "\r", '"a\nb"'),
    st.sampled_from([",", ", "]),
    st.integers(1, 20),
)
def test_rows_however_badly_quoted(folder, text, separator, size):
    (folder / "a.csv").write_bytes(f'A "title\n\nid{separator}text\n{text}'.encode())
    cut(folder / "a.csv", size)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252"])
def test_cells_with_line_ends_do_not_stop_the_cutting(tmp_path, encoding):
    table = io.StringIO(newline="")
    rows = [(n, f'Iñaki "{n}";\n{n};bi\r\nhiru' * (n % 4), "2019") for n in range(200)]
    csv.writer(table, delimiter=";").writerows([("id", "text", "year"), *rows])
    (tmp_path / "a.csv").write_bytes(table.getvalue().encode(encoding))
    assert len(cut(tmp_path / "a.csv", 500, dct_column="year", keep=("id",))) > 15


def test_json_lines_with_bad_records_and_a_date_in_the_name(tmp_path):
    lines = ['{"a": {"b": "Bihar"}}', '[{"a": 1}]', "{", '{"a": {"b": "Atzo"}, "dct": 2019}'] * 20
    for name in ("2024-03-13.jsonl", "2024-03-13"):
        (tmp_path / name).write_text("\n".join(lines))
        assert len(cut(tmp_path / name, 100, text_column="a.b", tabular=True, dct_from="name")) > 10


def test_the_first_line_dates_every_part(tmp_path):
    (tmp_path / "a").write_text("2024-03-13\n" + "Bihar\n" * 50)
    assert len(cut(tmp_path / "a", 50, "lines", dct_from="first-line")) > 5


def test_row_groups(tmp_path):
    arrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    rows = [{"doc": {"text": None if n == 77 else f"Bihar {n}", "n": n}} for n in range(100)]
    parquet.write_table(arrow.Table.from_pylist(rows), tmp_path / "a.parquet", row_group_size=10)
    assert 2 < len(cut(tmp_path / "a.parquet", 500, text_column="doc.text", id_column="doc.n")) < 10


RECORDS = '{"text": "Bihar"}\n' * 50


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (gzip.compress(RECORDS.encode()), {}),
        (RECORDS.encode("utf-16"), {}),
        (RECORDS.encode("utf-7"), {"encoding": "utf-7"}),
        (json.dumps([{"text": "Bihar"}] * 50, indent=1).encode(), {}),
        (RECORDS.encode(), {"dct_column": "absent"}),
        (b"\x89PNG" + RECORDS.encode(), {}),
    ],
)
def test_what_must_be_read_from_its_start_stays_whole(tmp_path, data, options):
    (tmp_path / "a.jsonl").write_bytes(data)
    assert [part.span for part in cut(tmp_path / "a.jsonl", 20, **options)] == [None]


def test_small_files_go_together(tmp_path):
    for name, count in zip("abcdef", (2, 2, 2, 12, 1, 1), strict=True):
        (tmp_path / f"{name}.jsonl").write_text('{"text": "Bihar"}\n' * count)
    assert [len(part.sources) for part in cut(tmp_path, 80)] == [2, 1, 1, 1, 1, 2]


def test_a_run_is_not_resumed_in_a_file_that_can_no_longer_be_cut(tmp_path):
    (tmp_path / "a.jsonl").write_text(RECORDS)
    input = Input(find_sources([str(tmp_path)]), None, ReadOptions(), 100)
    (tmp_path / "a.jsonl").unlink()
    with pytest.raises(ResumeError, match="cannot be read as it was"):
        parts_from(input, Cursor(0, 3))
