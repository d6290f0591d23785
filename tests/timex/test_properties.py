"""Dates inflected by the transducer come back as themselves, and no input makes the resolver raise."""

import re
from datetime import date, timedelta

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

import eustime_fst
from eustime_fst.timex.calendar import easter

MONTHS = "urtarril otsail martxo apiril maiatz ekain uztail abuztu irail urri azaro abendu".split()
WEEKDAYS = "astelehen astearte asteazken ostegun ostiral larunbat igande".split()
ONES = (
    "bat bi hiru lau bost sei zazpi zortzi bederatzi hamar hamaika hamabi hamahiru hamalau hamabost hamasei "
    "hamazazpi hemezortzi hemeretzi"
).split()
TWENTIES = ["hogei", "berrogei", "hirurogei", "laurogei"]
HUNDREDS = "ehun berrehun hirurehun laurehun bostehun seiehun zazpiehun zortziehun bederatziehun".split()

cases = st.sampled_from(["INE", "GEL", "ABL", "ALA", "ALA+GEL+BOUND", "ABS"])
awkward = st.sampled_from(
    [date(2024, 2, 29), date(2000, 2, 29), date(2020, 12, 31), date(2021, 1, 3), date(2024, 12, 30)]
)
days = awkward | st.dates(date(1000, 1, 1), date(2999, 12, 31))
any_days = st.sampled_from([date.min, date.max]) | days | st.dates()


@pytest.fixture(scope="module")
def tag():
    return eustime_fst.load(layers="timex,signals")


@pytest.fixture(scope="module")
def inflect(tag):
    def form(word, case):
        category = "DET+DZH+ZEN" if isinstance(word, int) else "IZE+ARR"
        return tag.generate(f"{word}+{category}+NUMS+MUGM+{case}")[0]

    return form


def only(doc):
    (found,) = [item for item in doc.timex if item.text]
    return found


@given(days, cases, st.none() | any_days)
def test_a_full_date_comes_back(tag, inflect, day, case, dct):
    text = f"{inflect(day.year, 'GEL')} {inflect(MONTHS[day.month - 1], 'GEN')} {inflect(day.day, case)}"
    found = only(tag(text, dct=dct))
    assert (found.text, found.value, found.earliest) == (text, str(day), f"{day}T00:00:00")


@given(days, st.integers(1, 357), st.booleans())
@example(date(2023, 12, 31), 60, True)
def test_the_tense_finds_the_year_of_a_day(tag, inflect, dct, gap, is_ahead):
    day = dct + timedelta(gap if is_ahead else -gap)
    verb = "etorriko da" if is_ahead else "etorri zen"
    text = f"{inflect(MONTHS[day.month - 1], 'GEN')} {inflect(day.day, 'INE')} {verb}."
    assert only(tag(text, dct=dct)).value == str(day)


@given(days, st.integers(-6, 6).filter(bool))
def test_the_tense_finds_the_week_of_a_weekday(tag, inflect, dct, gap):
    day = dct + timedelta(gap)
    text = f"{inflect(WEEKDAYS[day.weekday()], 'INE')} {'etorriko da' if gap > 0 else 'etorri zen'}."
    assert only(tag(text, dct=dct)).value == str(day)


@given(days, st.sampled_from([("datorren", 7), ("joan den", -7)]), cases)
@example(date(2020, 12, 24), ("datorren", 7), "INE")
def test_weeks_are_iso_weeks(tag, inflect, dct, shift, case):
    year, week, _ = (dct + timedelta(shift[1])).isocalendar()
    found = only(tag(f"{shift[0]} {inflect('aste', case)}", dct=dct))
    assert (found.value, found.earliest[:10]) == (
        f"{year}-W{week:02}",
        str(date.fromisocalendar(year, week, 1)),
    )


@given(days, st.integers(1, 300))
@example(date(2023, 12, 28), 6)
def test_a_range_rolls_over(tag, inflect, start, length):
    end = start + timedelta(length)
    words = [(start.year, "GEL"), (MONTHS[start.month - 1], "GEN"), (start.day, "ABL")]
    words += [(MONTHS[end.month - 1], "GEN"), (end.day, "ALA")]
    doc = tag(" ".join(inflect(*word) for word in words))
    assert [item.value for item in doc.timex] == [str(start), str(end), f"P{length}D"]


@given(st.integers(1900, 2100), st.integers(1, 12), st.integers(28, 31))
def test_a_day_is_invalid_just_when_its_month_lacks_it(tag, inflect, year, month, day):
    found = only(tag(f"{inflect(year, 'GEL')} {inflect(MONTHS[month - 1], 'GEN')} {inflect(day, 'INE')}"))
    is_missing = (date(year, month, 1) + timedelta(day - 1)).month != month
    assert (found.value, found.invalid, not found.earliest) == (
        f"{year}-{month:02}-{day}",
        is_missing,
        is_missing,
    )


def in_words(number):
    thousands, rest = divmod(number, 1000)
    hundreds, small = divmod(rest, 100)
    words = [*in_words(thousands)[: 9 * (thousands > 1)], "mila"] if thousands else []
    words += [HUNDREDS[hundreds - 1]] if hundreds else []
    twenties, ones = divmod(small, 20)
    words += ["eta"] if words and small else []
    words += [TWENTIES[twenties - 1] + "ta" * bool(ones)] if twenties else []
    return words + ([ONES[ones - 1]] if ones else [])


@given(st.integers(2, 120) | st.integers(2, 999_999))
def test_numbers_in_words_have_their_value(tag, number):
    assert only(tag(f"{' '.join(in_words(number))} minutuz")).value == f"PT{number}M"


def test_easter():
    known = [date(1818, 3, 22), date(1943, 4, 25), date(2000, 4, 23), date(2024, 3, 31), date(2038, 4, 25)]
    assert [easter(day.year) for day in known] == known


PIECES = (
    "duela barru datorren azken lehen hurrengo aurreko iazko atzo bihar bart biharamunean hartan honetan "
    "berean orduan urte urteko urtean aste astean asteko egun egunean ordu mendean milurteko hiruhilekoan "
    "aldi erdi eta otsailaren otsailak abendutik urtarrilera maiatzeko igandean ostiraletik asteburuan "
    "neguan Gabonetan gaueko goizean ikasturtean hilaren amaieran geroago lehenago baino arte behin "
    "laurden gutxitan hamabiak seietan mila milioi bat bi hogeita 0 00 29an 31n 31tik 1era 99 0,5 99. "
    "9999ko 0001eko 9999-12-31 1000-01-01 2023ko 24:00etan 23:59 99999999999999999999 5-3 2020-19 K.a. "
    "XXI. MMM. GMT - , . zen etorriko da 10/1982 Legea 1914-18 ( ) 824tik 7retan 13,14 ohi egunero 10etatik "
    "astelehenetan epean bakoitzaren ordutegia 2021-06-29T19:53:00Z 2-3 K.o. hileko denboraldian buruan "
).split()
VALUE = re.compile(r"(PAST|PRESENT|FUTURE)_REF|P[0-9A-Z.]+|(BC|FY)?[0-9X]{1,4}(-[0-9A-Z]+)*(T[0-9A-Z:+-]+)?")


@pytest.fixture(scope="module")
def narrative():
    return eustime_fst.load(layers="timex,signals", genre="narrative")


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map(" ".join) | st.text(), st.none() | any_days)
def test_any_text_gives_well_formed_tags(tag, narrative, text, dct):
    for pipeline in (tag, narrative):
        doc = pipeline(text, dct=dct)
        ids = {item.id for item in doc.timex}
        assert len(ids) == len(doc.timex)
        for item in doc.timex:
            assert VALUE.fullmatch(item.value)
            assert {item.anchorTimeID, item.beginPoint, item.endPoint} <= {*ids, None, "t0" if dct else None}
            assert (item.earliest or "") <= (item.latest or "")
        spans = sorted((item.start, item.end, item.text) for item in doc.timex + doc.signals if item.text)
        assert all(text[start:end] == words for start, end, words in spans)
        assert all(spans[at][1] <= spans[at + 1][0] for at in range(len(spans) - 1))


def values(doc):
    return [item.value for item in doc.timex if item.text]


@pytest.fixture(scope="module")
def spell(tag):
    """Every form that the generator gives for a number in figures or words."""

    def forms(number, ending):
        category = "DET+DZH+ZEN" if str(number)[0].isdigit() else "DET+DZH"
        return st.sampled_from(tag.generate(f"{number}+{category}+{ending}"))

    return forms


@given(st.data(), days, st.sampled_from(["%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%Y.%m.%d", "%d-%m-%Y"]), cases)
def test_a_date_in_figures_comes_back(tag, spell, data, day, shape, case):
    assert only(tag(data.draw(spell(day.strftime(shape), f"NUMS+MUGM+{case}")))).value == str(day)


@given(st.data(), st.times(), st.sampled_from(":."), st.sampled_from(["INE", "ABL", "ALA", "ALA+GEL+BOUND"]))
def test_a_clock_time_comes_back(tag, spell, data, time, mark, case):
    number = "NUMS" if time.minute else "NUMP"
    clock = data.draw(spell(f"{time.hour}{mark}{time.minute:02}", f"{number}+MUGM+{case}"))
    assert only(tag(f"Bihar {clock}", dct="2024-03-13")).value == f"2024-03-14T{time:%H:%M}"


@given(st.data(), st.integers(3, 12), st.integers(1, 29), st.booleans())
def test_a_clock_time_in_words_comes_back(tag, spell, data, hour, minute, is_past):
    *tens, last = in_words(minute)
    named = data.draw(spell(ONES[hour - 1], "NUMP+MUGM+ABS"))
    ending = data.draw(spell(last, "NUMS+MUGM+INE"))
    words = ["eta", *tens, ending] if is_past else [*tens, last, "gutxitan"]
    hours, minutes = divmod((8 + (hour - 8) % 12) * 60 + (minute if is_past else -minute), 60)
    assert only(tag(" ".join(["Bihar", named, *words]), dct="2024-03-13")).value == (
        f"2024-03-14T{hours:02}:{minutes:02}"
    )


@given(st.data(), st.integers(8, 12), st.integers(1, 11))
def test_both_ends_of_a_range_of_hours_come_back(tag, spell, data, start, length):
    ends = data.draw(spell(start, "NUMP+MUGM+ABL")), data.draw(spell(start + length, "NUMP+MUGM+ALA"))
    assert values(tag(f"Bihar {' '.join(ends)}", dct="2024-03-13")) == [
        f"2024-03-14T{hour:02}:00" for hour in (start, start + length)
    ]


@given(st.integers(1000, 2030), st.integers(1, 60), st.sampled_from("-–"), st.booleans())
def test_a_range_of_years_comes_back(tag, start, length, dash, is_short):
    end = start + length
    assume(not is_short or end % 100 > 12)  # 2003-07 may be a month.
    text = f"Alkate izan zen ({start}{dash}{f'{end % 100:02}' if is_short else end})."
    assert values(tag(text)) == [str(start), str(end)]


@given(st.data(), st.integers(2, 3000), st.integers(1, 300))
def test_both_ends_of_a_range_are_before_christ(tag, spell, data, end, length):
    first, last = data.draw(spell(end + length, "NUMS+MUGM+ABL")), data.draw(spell(end, "NUMS+MUGM+ALA"))
    assert values(tag(f"K.a. {first} {last} iraun zuen.")) == [f"BC{end + length:04}", f"BC{end:04}"]


@given(days, st.integers(1, 2500), st.booleans())
def test_a_law_gives_its_year(tag, inflect, day, number, is_first):
    assume(1900 <= day.year < 2100)
    words = f"{inflect(MONTHS[day.month - 1], 'GEN')} {inflect(day.day, 'GEL')}"
    law = f"{number}/{day.year} Legea"
    assert only(tag(f"{words} {law}" if is_first else f"{law}, {words}a", dct="2024-03-13")).value == str(day)


UNITS = {
    "minutu": "PT{}M",
    "ordu": "PT{}H",
    "egun": "P{}D",
    "aste": "P{}W",
    "hilabete": "P{}M",
    "urte": "P{}Y",
}


@given(
    st.data(),
    st.integers(2, 400),
    st.sampled_from(sorted(UNITS)),
    st.sampled_from(
        ["MG+ABS", "MG+INS", "MG+INE", "NUMS+MUGM+GEL", "NUMS+MUGM+ALA", "NUMS+MUGM+ALA+GEL+BOUND"]
    ),
    st.sampled_from(["{figures}", "{words}", "{words} ({figures})", "{figures} ({words})"]),
)
def test_a_length_comes_back(tag, data, number, unit, ending, shape):
    amount = shape.format(figures=number, words=" ".join(in_words(number)))
    text = f"{amount} {data.draw(st.sampled_from(tag.generate(f'{unit}+IZE+ARR+{ending}')))}"
    found = only(tag(text))
    assert (found.text, found.value) == (text, UNITS[unit].format(number))
