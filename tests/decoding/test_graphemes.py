import pytest

from eustime_fst.decoding.graphemes import padded, width


@pytest.mark.parametrize(
    ("text", "count"), [("", 0), ("andereño", 8), ("anderen\u0303o", 8), ("“Hue\u0302\u0301”", 5)]
)
def test_a_letter_with_its_accents_takes_one_column(text, count):
    assert width(text) == count
    assert padded(text, 10) == text + " " * (10 - count)
