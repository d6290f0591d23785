from datetime import date, datetime

import pytest

from eustime_fst.errors import InputError
from eustime_fst.pipeline.document_dates import dateline, find_dct, parse_dct


@pytest.mark.parametrize(
    "value",
    [
        *["2024-03-13", " 2024-3-13 ", "2024/03/13", "13/03/2024", "3/13/2024", "13.03.2024", "20240313"],
        *["2024ko martxoaren 13a", "2024KO MARTXOAREN 13AN", "2024.eko martxoak 13", "2024/III/13"],
        *["asteazkena, 2024ko martxoaren 13a", "13 de marzo de 2024", "March 13th, 2024", "13-Mar-2024"],
        *["2024-03-13 00:00:00", "２０２４－０３－１３", date(2024, 3, 13), datetime(2024, 3, 13)],
        *["2024-03-13T00:00", "2024-03-13T00:00:00", "2024-03-13T00:00Z", "2024-03-13T00:00:00.000+01:00"],
        *["20240313T0000", "3/13/2024 12:00 AM", datetime(2024, 3, 13, microsecond=5)],
        *[20240313, 20240313.0, 1710288000000],
    ],
)
def test_days(value):
    assert parse_dct(value) == "2024-03-13"


@pytest.mark.parametrize(
    "value",
    [
        *["2024-03-13T22:30", "2024-03-13 22:30", "2024-03-13T22:30:00.000Z", "2024-03-13T22:30:00+05:30"],
        *["3/13/2024 10:30 PM", "2024ko martxoaren 13an, 22:30ean", "Wed, 13 Mar 2024 22:30:00 +0100"],
        *["20240313T223000", datetime(2024, 3, 13, 22, 30)],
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
        *[(value, "cannot be read") for value in ("2024-03", "bihar", "2024-W11-3", "9" * 500, True, [1])],
    ],
)
def test_what_is_no_certain_date_is_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        parse_dct(value)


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
