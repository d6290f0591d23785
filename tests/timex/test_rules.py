"""The `do` language and the calendar tables, as a grammarian meets them."""

import pytest

import eustime_fst
from eustime_fst.errors import GrammarError
from eustime_fst.timex.annotator import TimexAnnotator


@pytest.fixture(scope="module")
def shipped():
    return eustime_fst.load(layers="timex")


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ("sett month 3", "unknown operation sett; did you mean set?"),
        ("set moth 3", "set does not take moth; did you mean month?"),
        ("set month", "set takes 2 argument(s), not 1"),
        ("add day soon", "add needs a number, not soon"),
        ("set period easter-sundae", "did you mean easter-sunday?"),
        ("set month $mouth", "it captures no mouth; did you mean month?"),
        ("set month $month:moon", "unknown class moon"),
        ("$month 3", "expected ; after $month"),
        ("cut month", "cut needs a capture, not month"),
    ],
)
def test_a_mistake_in_a_do_line_names_its_rule(shipped, action, cause):
    rule = next(rule for rule in shipped.cascade.rules if rule.name == "month-and-day")
    cascade = shipped.cascade._replace(rules=[*shipped.cascade.rules, rule._replace(actions=(action,))])
    with pytest.raises(GrammarError) as raised:
        TimexAnnotator(shipped.grammar, cascade)
    assert str(raised.value).startswith(f"{rule.path}:{rule.action_lines[0]}: rule month-and-day: ")
    assert cause in str(raised.value)


def test_a_mistake_in_a_class_value_is_found_at_load(shipped):
    classes = shipped.cascade.classes | {"day-word": {"atzo": "add dai -1"}}
    with pytest.raises(GrammarError, match="add does not take dai; did you mean day"):
        TimexAnnotator(shipped.grammar, shipped.cascade._replace(classes=classes))


def write(folder, name, text):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("periods-own.tsv", "name\tstart\tdays\tgrain\nfair\t02-30\t1\tday\n", "expected a start"),
        ("periods-own.tsv", "name\tstart\tdays\tgrain\nfair\t02-03\t0\tday\n", "from 1 to 366 days"),
        ("periods-own.tsv", "name\tstart\tdays\tgrain\nfair\t02-03\t1\tera\n", "the grain is one of"),
        ("day-parts-own.tsv", "code\tstart\tend\tdial\nMI\t12\tnoon\t9\n", "whole hours"),
        ("zones-own.tsv", "name\toffset\nIST\t5\n", "signed hours"),
        ("tenses-own.tsv", "carrier\taux\tnext\ttense\n-\tPastFrom\t-\tpast\n", "did you mean PastForm?"),
        ("tenses-own.tsv", "carrier\taux\tnext\ttense\n-\tPastForm\t-\tgone\n", "the tense is one of"),
    ],
)
def test_a_mistake_in_a_table_names_its_line(tmp_path, name, text, cause):
    path = write(tmp_path, f"lexicon/time/{name}", text)
    with pytest.raises(GrammarError) as raised:
        eustime_fst.load(grammar=tmp_path, layers="timex")("atzo")
    assert str(raised.value).startswith(f"{path}:2: ")
    assert cause in str(raised.value)


def test_a_user_can_move_a_feast(tmp_path):
    write(
        tmp_path, "lexicon/time/periods_own.tsv", "name\tstart\tdays\tgrain\nmothers-day\t05/7/-1\t1\tday\n"
    )
    doc = eustime_fst.load(grammar=tmp_path, layers="timex")("2024ko Amaren Egunean")
    assert [tag.value for tag in doc.timex] == ["2024-05-26"]


def chunks(pipeline, level, label, text):
    """Each chunk's captures, as words."""
    batch = pipeline.engine.batch([eustime_fst.Document(text)])
    return [
        {name: " ".join(map(batch.form, range(start, end))) for name, start, end, _ in match.captures}
        for match in batch.matches(pipeline.cascade.levels[level])
        if label in pipeline.cascade.rules[match.rule].labels
    ]


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("Joan den astean etorri zen.", [{"verb": "etorri", "aux": "zen"}]),
        ("Ez dute etxea salduko.", [{"aux": "dute", "verb": "salduko"}]),
        ("Saldu behar izan zuten.", [{"verb": "Saldu", "modal": "behar", "light": "izan", "aux": "zuten"}]),
        ("Ogia erostera doa.", [{"verb": "erostera"}, {"verb": "doa"}]),
    ],
)
def test_verb_groups_capture_their_parts(shipped, text, groups):
    assert chunks(shipped, "verb-groups", "verb-group", text) == groups
