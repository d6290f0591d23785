"""Documents from the tables of pandas, Polars and Arrow, in the types that each gives its columns."""

from datetime import datetime
from uuid import UUID
from zoneinfo import ZoneInfo

import pytest

from eustime_fst import InputError

arrow, pandas, polars = map(pytest.importorskip, ("pyarrow", "pandas", "polars"))

LATE = datetime(2024, 3, 13, 0, 30, tzinfo=ZoneInfo("Europe/Madrid"))
EXPECTED = [("Bihar", 1, "2024-03-13T00:30"), ("", None, None), ("Bihar", 3, "2024-03-13T00:30")]


def table():
    return arrow.table(
        {
            "TEXT": arrow.array(["Bihar", None, "Bihar"]).dictionary_encode(),
            "id": [1, None, 3],
            "dct": arrow.array([LATE, None, LATE], arrow.timestamp("ns", "Europe/Madrid")),
            "slice": [[1], [], None],
        }
    )


class Stream:
    """What DuckDB and other libraries offer."""

    def __arrow_c_stream__(self, requested_schema=None):
        return table().__arrow_c_stream__(requested_schema)


FRAMES = {
    "arrow": table,
    "dataset": lambda: pytest.importorskip("pyarrow.dataset").dataset(table()),
    "stream": Stream,
    "pandas": lambda: table().to_pandas(),
    "pandas on arrow": lambda: table().to_pandas(types_mapper=pandas.ArrowDtype),
    "pandas nullable": lambda: table().to_pandas().astype({"id": "Int64", "TEXT": "string"}),
    "pandas indexed": lambda: table().to_pandas().set_index(["id", "dct"]),
    "polars": lambda: polars.from_arrow(table()),
    "lazy": lambda: polars.from_arrow(table()).lazy(),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_gaps_categories_and_zones(pipeline, monkeypatch, kind):
    monkeypatch.setattr("eustime_fst.pipeline.data_frames._SLICE", 2)
    assert [(doc.text, doc.id, doc.dct) for doc in pipeline.pipe(FRAMES[kind]())] == EXPECTED
    found = pipeline.table(FRAMES[kind](), "timex").select(["doc_id", "value"]).to_pydict()
    assert found == {"doc_id": ["1", "3"], "value": ["2024-03-14"] * 2}


@pytest.mark.parametrize(
    "make", [pandas.Series, polars.Series, arrow.array, lambda x: arrow.chunked_array([x])]
)
def test_one_column_gives_texts(pipeline, make):
    assert [doc.text for doc in pipeline.pipe(make(["Bihar", None]))] == ["Bihar", ""]


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        ([2019, None], "2019"),
        (["2019-05", "NA"], "2019-05"),
        (pandas.PeriodIndex(["2019-05", None], freq="M"), "2019-05"),
        ([946684800.5, float("nan")], "2000-01-01"),
    ],
)
def test_dates_of_any_type(pipeline, dates, first):
    frame = pandas.DataFrame({"text": ["Iaz"] * 2, "dct": dates})
    assert [doc.dct for doc in pipeline.pipe(frame, dct="2001")] == [first, "2001"]


def test_an_id_of_any_type_reads_as_itself(pipeline):
    frame = pandas.DataFrame({"text": ["Iaz"], "id": [UUID(int=1)]})
    assert pipeline.table(frame, "timex")["doc_id"].to_pylist() == [str(UUID(int=1))]


def test_a_table_without_one_text_column_is_refused_at_once(pipeline):
    for frame in (pandas.DataFrame({"body": []}), polars.LazyFrame({"body": []})):
        with pytest.raises(InputError, match=r"no column 'text' \(found: body\)"):
            pipeline.pipe(frame)
    with pytest.raises(InputError, match="two columns are named 'text'"):
        pipeline.pipe(pandas.DataFrame([["a", "b"]], columns=["text", "text"]))


def test_an_error_says_which_document_is_bad(pipeline):
    with pytest.raises(InputError) as caught:
        list(pipeline.pipe(["Bihar dator.", ("Bihar dator.", "2024-01-01"), ("Bihar dator.", "x")]))
    assert "at place 2 " in caught.value.__notes__[0]
