from datetime import date, datetime

import pytest

from eustime_fst.errors import InputError
from eustime_fst.pipeline.document_dates import dateline, find_dct, own_dct, parse_dct


@pytest.mark.parametrize(
    "value",
    [
        *["2024-03-13", " 2024-3-13 ", "2024/03/13", "13/03/2024", "3/13/2024", "13.03.2024", "20240313"],
        *["2024ko martxoaren 13a", "2024KO MARTXOAREN 13AN", "2024.eko martxoak 13", "2024/III/13"],
        *["asteazkena, 2024ko martxoaren 13a", "13 de marzo de 2024", "March 13th, 2024", "13-Mar-2024"],
        *["2024-03-13 00:00:00", "２０２４－０３－１３", date(2024, 3, 13), datetime(2024, 3, 13)],
        *["2024-03-13T00:00", "2024-03-13T00:00:00", "2024-03-13T00:00Z", "2024-03-13T00:00:00.000+01:00"],
        *["20240313T0000", "3/13/2024 12:00 AM", datetime(2024, 3, 13, microsecond=5)],
        *[20240313, 20240313.0, 1710288000000, "20240313.0", "1710288000.25", 1710288000 * 10**9],
        *["2024-03-13Z", "2024-03-13+01:00", "2024-03-13-05:00", "2024-03-13 +0100", "2024-03-13 GMT+1"],
        *["2024-03-13-0500", "20240313+0100", "2024-03-13+01:00[Europe/Madrid]", b"2024-03-13"],
    ],
)
def test_days(value):
    assert parse_dct(value) == "2024-03-13"


@pytest.mark.parametrize(
    "value",
    [
        *["2024-03-13T22:30", "2024-03-13 22:30", "2024-03-13T22:30:00.000Z", "2024-03-13T22:30:00+05:30"],
        *["3/13/2024 10:30 PM", "2024ko martxoaren 13an, 22:30ean", "Wed, 13 Mar 2024 22:30:00 +0100"],
        *["20240313T223000", datetime(2024, 3, 13, 22, 30), 202403132230, 1710369000.75, "2024-03-13-22:30"],
        *["2024-03-13T22:30:00+01:00[Europe/Madrid]", "2024-03-13T22:30Z[UTC]", "2024-03-13 22:30 GMT+1"],
        *[
            "20240313T223000+0100",
            "20240313T223000 UTC",
            "20240313T223000.5-05",
            "2024-03-13T2230Z",
            "2024-03-13 22:30 UTC-03:30",
        ],
        *["Wed Mar 13 2024 22:30:00 GMT+0100 (hora estándar de Europa central)", "D:20240313223000+01'00'"],
        *["Wed Mar 13 22:30:00 +0000 2024", "Wed Mar 13 22:30:00 EDT 2024", "2024-03-13 22:30:00 +0100 CET"],
        *[
            "2024-03-13 22:30:00 Europe/Madrid",
            "Wed, 13 Mar 2024 22:30:00 -0400 (EDT)",
            "2024-03-13 22:30:00+01",
        ],
    ],
)
def test_times_stay_as_written(value):
    assert parse_dct(value) == "2024-03-13T22:30"


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("03/04/2024", "--date-order dmy or mdy"),
        ("13/03/24", "--date-order"),
        ("2023-02-29", "not in the calendar"),
        ("2024-03-13T25:00", "not in the calendar"),
        ("2024-03-13T24:00", "not in the calendar"),
        ("45364", "serial number"),
        *[(value, "not in the calendar") for value in ("2019-20", 20241332, "0000-00-00")],
        *[(value, "cannot be read") for value in ("13 March", "bihar", "2024-W11-3", "9" * 500, True, [1])],
        *[(value, "cannot be read") for value in (0, -1, 9999, 200105, 30032024, 2019.1, "1.71029E+09")],
        *[(value, "cannot be read") for value in ("2019-2020", "2019 10:30", "13/03", float("inf"))],
    ],
)
def test_what_is_no_certain_date_is_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        parse_dct(value)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["2019", 2019, 2019.0, "2019.0", "2019ko", "2019-XX-XX", "2019Z", "2019+01:00"], "2019"),
        (["2019-05", "2019/5", "05/2019", "05.2019", "2019.05", 201905, "2019-05-XX", "2019-05Z"], "2019-05"),
        (["2019ko maiatza", "mayo de 2019", "May 2019", "2019-05-05:00"], "2019-05"),
        ([946684800, "946684800", 946684800000, 946684800.5, 946684800 * 10**6], "2000-01-01"),
        ([99991231, "9999-12-31"], "9999-12-31"),
        ([31536000, 31536000000], "1971-01-01"),
        ([-315619200, "-315619200000"], "1960-01-01"),
        ([None, "", " NA", "N/A", "NaN", "null", "NULL", "None", "#N/A", "\\N", float("nan")], None),
    ],
)
def test_years_months_old_unix_times_and_no_date(values, expected):
    assert [own_dct(value) for value in values] == [expected] * len(values)


def test_a_name_or_a_line_may_give_a_month_or_a_year():
    names = ["a/2019-05.txt", "2019/05/a7.txt", "berriak_2019-05.txt.gz", "2019ko maiatza.txt"]
    assert {*map(find_dct, names), dateline("Bilbo, 2019ko maiatza")} == {"2019-05"}
    assert {*map(find_dct, ["2019.txt", "2019/a.txt", "txostena_2019.txt"]), dateline("2019")} == {"2019"}
    assert dateline("Txostena (2019) | 2024-03-13") == "2024-03-13"
    for name in ("1234.txt", "946684800.txt", "doc2019.txt", "7_2019_3_a.txt"):
        with pytest.raises(InputError):
            find_dct(name)
    for line in ("Etxea erosi zuten, 1920an, eta saldu.", "March 45, 2024", "946684800"):
        with pytest.raises(InputError):
            dateline(line)


def test_the_order_settles_a_date():
    assert [parse_dct("03/04/24", order) for order in ("dmy", "mdy", "ymd")] == [
        "2024-04-03",
        "2024-03-04",
        "2003-04-24",
    ]
    assert parse_dct("04/04/2024") == "2024-04-04"


@pytest.mark.parametrize(
    "name",
    [
        "a/berria_2024-03-13.txt.gz",
        "2020-01-01/20240313_7.txt",
        "2024/03/13/a.txt",
        "13.03.2024.txt",
        "x202403131030",
    ],
)
def test_dates_in_names(name):
    assert find_dct(name) == "2024-03-13"


@pytest.mark.parametrize(
    "line", ["Bilbo, 2024ko martxoaren 13a", "Data: 2024-03-13", "Berriak 13/03/2024 goiza"]
)
def test_datelines(line):
    assert dateline(line) == "2024-03-13"
