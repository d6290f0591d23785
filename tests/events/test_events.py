import pickle

import pytest

import eustime_fst
from eustime_fst.errors import GrammarError
from eustime_fst.events.tlink_consistency import ORDERINGS

DCT = "2024-03-13"


def events(pipeline, text, dct=DCT):
    return {event.text: event for event in pipeline(text, dct).events}


def links(pipeline, text, dct=DCT):
    doc = pipeline(text, dct)
    names = {item.id: item.text for item in doc.events + doc.timex} | {"t0": "DCT"}
    signals = {signal.id: signal.text for signal in doc.signals}
    return {
        f"{link.kind} {names[link.source]} {link.relation} {names[link.target]}": signals.get(link.signal)
        for link in doc.links
    }


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Anek etxea saldu du.", "saldu"),
        ("Prezioa jaitsi egingo da.", "jaitsi"),
        ("Ane ogia prestatzen ari da.", "prestatzen"),
        ("Anek ez du gutuna bidali.", "bidali"),
        ("Anek etxea erosi nahi du.", "erosi nahi"),
        ("Anek lasterketan parte hartu du.", "lasterketan parte hartu"),
        ("Miren irakaslea da.", "irakaslea da"),
        ("Presoek gose greba hasi dute.", "greba hasi"),
        ("Joan den astean iritsi zen.", "iritsi"),
        ("Dena den, Ane dator.", "dator"),
        ("Etxe gorri handia.", ""),
        ("", ""),
    ],
)
def test_which_words_are_events(pipeline, text, words):
    assert list(events(pipeline, text)) == words.split()


@pytest.mark.parametrize(
    ("text", "word", "expected"),
    [
        ("Anek etxea saldu zuen.", "saldu", "pos=VERB tense=PAST aspect=PERFECT factuality=FACTUAL"),
        ("Anek etxea salduko du.", "salduko", "tense=PRESENT aspect=FUTURE factuality=NON_FACTUAL"),
        ("Anek etxea salduko luke.", "salduko", "tense=HYPOTHETICAL factuality=UNDERSPECIFIED"),
        ("Anek etxea sal dezake.", "sal", "tense=PRESENT aspect=NONE modality=AHAL"),
        ("Anek ez zuen etxea saldu.", "saldu", "tense=PAST polarity=NEG factuality=COUNTERFACTUAL"),
        ("Anek etxea saldu omen du.", "saldu", "certainty=UNCERTAIN factuality=UNDERSPECIFIED"),
        ("Anek etxea saldu behar izan zuen.", "behar", "class=I_STATE tense=PAST aspect=PERFECT"),
        ("Anek etxea saldu behar izan zuen.", "saldu", "tense=NONE modality=BEHAR"),
        ("Anek ezin du etxea saldu.", "saldu", "modality=AHAL polarity=NEG"),
        ("Etxea ez saltzeko eskatu dio.", "saltzeko", "polarity=NEG certainty=UNDERSPECIFIED"),
        ("Etxea ez saltzeko eskatu dio.", "eskatu", "polarity=POS class=I_ACTION"),
        ("Etxea saltzen badu, autoa erosiko du.", "saltzen", "specialCases=CONDITIONAL_CONDITION"),
        ("Etxea saltzen badu, autoa erosiko du.", "erosiko", "specialCases=CONDITIONAL_MAIN"),
        ("Etxea saldu izan ez balu, hemen biziko zen.", "saldu", "polarity=NEG factuality=FACTUAL"),
        ("Bilera Bilbon egingo dute.", "Bilera", "pos=NOUN factuality=NON_FACTUAL"),
        ("Istilurik gabe amaitu da.", "Istilurik", "polarity=NEG factuality=COUNTERFACTUAL"),
        ("Denda itxita dago.", "itxita", "pos=ADVERB class=STATE"),
        ("Dantzatzea gustatzen zaio.", "Dantzatzea", "pos=NOUN factuality=NO_FACTUALITY_VALUE"),
    ],
)
def test_attributes(pipeline, text, word, expected):
    record = events(pipeline, text)[word].to_dict()
    wanted = dict(pair.split("=") for pair in expected.split())
    assert {name: record[name] for name in wanted} == wanted


@pytest.mark.parametrize(
    ("text", "link"),
    [
        ("Ane iritsi zen.", "TLINK iritsi BEFORE DCT"),
        ("Ane iritsiko da.", "TLINK iritsiko AFTER DCT"),
        ("Ane Bilbon dago.", "TLINK dago INCLUDES DCT"),
        ("Ane gaur iritsi da.", "TLINK iritsi IS_INCLUDED DCT"),
        ("Ane bihar dator.", "TLINK dator AFTER DCT"),
        ("Ane iritsi berri da.", "TLINK iritsi IBEFORE DCT"),
        ("Ane atzo iritsi zen.", "TLINK iritsi IS_INCLUDED atzo"),
        ("Ane astelehenetik dago Bilbon.", "TLINK dago BEGUN_BY astelehenetik"),
        ("Bi orduko bilera egin dute.", "TLINK Bi orduko MEASURE bilera"),
        ("Bi orduko bilera egin dute.", "TLINK egin IDENTITY bilera"),
        ("Ane iritsi zenean, atea ireki zuten.", "TLINK ireki SIMULTANEOUS iritsi"),
        ("Anek esan du etxea saldu duela.", "SLINK esan EVIDENTIAL saldu"),
        ("Anek ukatu du etxea saldu duela.", "SLINK ukatu NEG_EVIDENTIAL saldu"),
        ("Anek istripua saihestu du.", "SLINK saihestu COUNTER_FACTIVE istripua"),
        ("Ogia erosteko atera da.", "SLINK atera MODAL erosteko"),
        ("Etxea saltzen badu, autoa erosiko du.", "SLINK saltzen CONDITIONAL erosiko"),
        ("Ane abesten hasi da.", "ALINK hasi INITIATES abesten"),
        ("Anek erretzeari utzi dio.", "ALINK utzi TERMINATES erretzeari"),
    ],
)
def test_links(pipeline, text, link):
    assert link in links(pipeline, text)


def test_a_link_cites_its_signal(pipeline):
    assert links(pipeline, "Afaldu ondoren, etxera joan zen.")["TLINK joan AFTER Afaldu"] == "ondoren"
    assert links(pipeline, "Ostirala arte geratuko da.")["TLINK geratuko ENDED_BY Ostirala"] == "arte"


@pytest.mark.parametrize(
    ("text", "anchors"),
    [
        ("Atzo ikerketa ireki zuten.", {"ikerketa": "2024-03-12", "ireki": "2024-03-12"}),
        ("Atzo atea apurtu eta dirua hartu zuten.", {"apurtu": "2024-03-12", "hartu": "2024-03-12"}),
        ("Atzo esan zuen bihar etorriko dela.", {"esan": "2024-03-12", "etorriko": "2024-03-14"}),
        ("1992ko istripua gogoratu dute.", {"istripua": "1992", "gogoratu": None}),
        ("Ostegunetik larunbatera egongo da hemen.", {"egongo": "2024-03-14"}),
        ("Atzo iritsi zen. Etxea erosi du.", {"iritsi": "2024-03-12", "erosi": None}),
        ("Atzo egindako bileran eseri ziren.", dict.fromkeys(("egindako", "bileran", "eseri"), "2024-03-12")),
        ("Ane etorri zen atzo, arratsaldean, ogia erosteko.", {"etorri": "2024-03-12TEV", "erosteko": None}),
        ("1990ean jaio eta 2020an hil zen.", {"jaio": "1990", "hil": "2020"}),
        (
            "Astelehenean hasi eta ostiralera arte iraungo du.",
            dict.fromkeys(("hasi", "iraungo"), "2024-03-18"),
        ),
        ("Tutera, 1119. Hiria hartu zuten.", {"hartu": "1119"}),
        ("Iaz baino sagar gehiago bildu dugu.", {"bildu": None}),
        ("Maiatzeko udal eta foru hauteskundeak aipatu ditu.", {"hauteskundeak": "2024-05", "aipatu": None}),
    ],
)
def test_anchors(pipeline, text, anchors):
    assert {word: event.anchor for word, event in events(pipeline, text).items()} == anchors


def test_the_weaker_of_two_contradicting_links_is_dropped(pipeline):
    found = links(pipeline, "Ane iritsiko denean, atea ireki zuten.")
    assert set(found) == {"TLINK iritsiko AFTER DCT", "TLINK ireki BEFORE DCT"}


def contradicts(doc):
    """By the full closure of the points, which the layer itself never computes."""
    later = {}
    for link in doc.links:
        if link.kind == "TLINK":
            points = [(name, end) for name in (link.source, link.target) for end in (0, 1)]
            for a, b, strict in (*ORDERINGS[link.relation], (0, 1, True), (2, 3, True)):
                later.setdefault(points[a], set()).add((points[b], strict))
    for origin in later:
        seen, queue = set(), [(origin, False)]
        for point, was_strict in queue:
            fresh = {(other, strict or was_strict) for other, strict in later.get(point, ())} - seen
            seen |= fresh
            queue += fresh
        if (origin, True) in seen:
            return True
    return False


@pytest.mark.parametrize("dct", [DCT, None])
def test_real_text_gives_well_formed_and_consistent_links(pipeline, shared, dct):
    lines = (shared / "data/text/news.txt").read_text(encoding="utf-8").splitlines()[:1500]
    count = 0
    for at in range(0, len(lines), 15):
        doc = pipeline("\n".join(lines[at : at + 15]), dct)
        names = {item.id for item in doc.events + doc.timex} | {"t0"}
        assert all(doc.text[event.start : event.end] == event.text for event in doc.events)
        assert all({link.source, link.target} <= names and link.source != link.target for link in doc.links)
        assert {link.signal for link in doc.links} <= {signal.id for signal in doc.signals} | {None}
        assert not contradicts(doc)
        count += len(doc.links)
    assert count > 1000


def test_a_sentence_of_hundreds_of_verbs(pipeline):
    doc = pipeline("atzo jan eta " * 300 + "etxera joan zen.", DCT)
    assert len(doc.events) == 301
    assert {event.anchor for event in doc.events} == {"2024-03-12"}


def test_the_layer_is_loaded_only_on_request():
    plain = eustime_fst.load()
    assert plain("Ane iritsi zen.").events == []
    assert "events" not in vars(plain)
    doc = pickle.loads(pickle.dumps(eustime_fst.load(layers="events")))("Ane iritsi zen.")
    assert ([event.text for event in doc.events], doc.links) == (["iritsi"], [])


def grammar_with(folder, text):
    (folder / "fst/cascade").mkdir(parents=True)
    (folder / "fst/cascade/85-mine.rules").write_text(text, encoding="utf-8")
    return eustime_fst.load(grammar=folder, layers="events,links")


RULE = "level event-mine\n\nrule mine\n  match word=[mahai]\n  do    event word\n  do    {}\n"


def test_a_user_adds_a_construction(tmp_path):
    pipeline = grammar_with(tmp_path, RULE.format("set word class STATE"))
    assert events(pipeline, "Mahaia erosi du.")["Mahaia"].class_ == "STATE"


def test_event_rules_are_read_as_the_compiler_reads_them(tmp_path):
    rules = (
        "define Mine [mahai]\t# see $Mine\nlevel event-mine\n"
        "rule mine\n  match word= $Mine\n  do event word;\n    set word class STATE\t# do nothing\n"
        "rule in-context\n  match word=[aulki]\n  before next=[]\n  do event word; set word class STATE if next\n"
    )
    found = events(grammar_with(tmp_path, rules), "Mahaia eta aulkia erosi ditu.")
    assert (found["Mahaia"].class_, found["aulkia"].class_) == ("STATE", "OCCURRENCE")


def test_a_mistake_in_a_rule_or_a_scale_has_its_place(tmp_path):
    with pytest.raises(GrammarError, match=r"85-mine\.rules:6: rule mine: it captures no wort"):
        grammar_with(tmp_path / "a", RULE.format("set wort class STATE"))("Kaixo.")
    with pytest.raises(GrammarError, match=r"85-mine\.rules:2: tense is one of"):
        grammar_with(tmp_path / "b", "\ndefine EvTense-FUTURE [GERO]\n")("Kaixo.")


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("evnt word", "unknown operation evnt; did you mean event"),
        ("set word class", "set takes 3 argument"),
        ("set word colour RED", "not take colour"),
        ("set word tense FUTURE", "not take FUTURE"),
        ("link word ALINK BEFORE word", "not take BEFORE"),
        ("event word if other", "captures no other"),
    ],
)
def test_bad_statements(statement, cause):
    from eustime_fst.events.rules.operations import LANGUAGE

    with pytest.raises(ValueError, match=cause):
        LANGUAGE.parse(statement, {"word"})
