"""The shipped tagger, its training, and the native CoNLL-U writer."""

from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import eustime_fst
from eustime_fst import Document, InputError, NetError
from eustime_fst.formats import jsonl
from eustime_fst.formats.conllu import Writer
from eustime_fst.formats.reading import Entry
from eustime_fst.tagger import training, weights
from eustime_fst.tagger.treebank import read_treebank

TEXTS = [
    "Gizonak etorri dira. Gizonak ogia jan du.",
    "Atzo Wroblewskik irabazi zuen, eta Wroblewski pozik dago.",
    "Wroblewskik ez du ezer esan; legearen aurka daude.",
]


@pytest.fixture(scope="module", params=["model", "rules"])
def tagger(request):
    return eustime_fst.load(layers="tokens", tagger=request.param)


@pytest.mark.parametrize(
    ("text", "word", "lemma", "upos", "features"),
    [
        ("Gizonak etorri dira.", "Gizonak", "gizon", "NOUN", {"Case": "Abs", "Number": "Plur"}),
        ("Gizonak ogia jan du.", "Gizonak", "gizon", "NOUN", {"Case": "Erg", "Number": "Sing"}),
        ("Liburua irakurtzen du.", "irakurtzen", "irakurri", "VERB", {"Aspect": "Imp"}),
        ("Liburua irakurtzen du.", "du", "edun", "AUX", {}),
        ("Bi etxe ditu.", "ditu", "ukan", "VERB", {}),
        ("Ez zuen ezer ekarri.", "zuen", "edun", "AUX", {}),
        ("Etxe hori handia da.", "hori", "hori", "DET", {}),
        ("Legearen aurka daude.", "aurka", "aurka", "ADP", {}),
    ],
)
def test_context_chooses(tagger, text, word, lemma, upos, features):
    [token] = [token for token in tagger(text).tokens if token.text == word]
    assert (token.lemma, token.upos) == (lemma, upos)
    assert features.items() <= token.feats.items()


def test_a_document_is_tagged_alike_in_any_batch_and_cache(tagger):
    alone = [eustime_fst.Pipeline(tagger.settings)(text).tokens for text in TEXTS]
    together = tagger.annotate([Document(text) for text in reversed(TEXTS)])
    assert [doc.tokens for doc in reversed(together)] == alone


def test_the_trace_accounts_for_the_choice(tagger):
    batch = tagger.engine.batch([Document(" ".join(TEXTS))])
    chosen = [batch.reading(at) for at in range(len(batch))]
    left = [list(batch.readings(at)) for at in range(len(batch))]
    removals = tagger.engine.tagger.trace(batch)
    for at, _, readings in removals:
        left[at] = [reading for reading in left[at] if reading not in readings]
    assert [readings[0] for readings in left] == chosen
    assert any(removal.rule.name == "model" for removal in removals) == (tagger.settings.tagger == "model")


PIECES = [
    *TEXTS,
    *"atzo| martxoaren 13an| hitz egin| behar|ko| EHUko| a@b.eus".split("|"),
    *" e\u0301|\xad|-\n|\ufb01|\x92|\U0001f600".split("|"),
    *' .:"«\n\t_',
]


@settings(max_examples=60)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
@example("")
def test_the_native_writer_gives_what_the_python_one_does(pipeline, text):
    doc, writer = (
        pipeline.annotate_in_place([Document("Lehena."), Document(text, "d", "2024-03-13")])[1],
        Writer(()),
    )
    native = writer.document(doc)
    assert callable(doc.token_source)
    assert len(doc.tokens) == native.count("\t") // 9
    assert writer.document(doc) == native


@settings(max_examples=60)
@given(st.lists(st.sampled_from([*PIECES, "\u2019"]), max_size=12).map("".join))
@example("1936\u2019ko uda")
def test_a_batch_is_written_as_its_documents_are_from_their_tokens(pipeline, text):
    entries = [Entry("Lehena.", 1, None, ""), Entry(text, "d", "2024-03-13", "")]
    for writer in (Writer(pipeline.layers), jsonl.Writer(pipeline.layers)):
        docs = pipeline.annotate_in_place(entries)
        native = writer.documents(docs, entries)
        assert all(token.text == doc.text[token.start : token.end] for doc in docs for token in doc.tokens)
        assert "".join(map(writer.document, docs)).encode() == native


def treebank(tmp_path, *sentences):
    path = tmp_path / "gold.conllu"
    rows = [
        "".join(
            f"{at}\t{form}\t{lemma}\t{upos}\t_\t{feats}\t_\t_\t_\t_\n"
            for at, (form, lemma, upos, feats) in words
        )
        for words in (enumerate((word.split() for word in sentence.split("; ")), 1) for sentence in sentences)
    ]
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    return path


def test_training_repeats_and_learns_a_treebanks_habits(tmp_path, eustime):
    """This treebank reads gizonak against Basque, and has a feature of its own."""
    odd = "gizonak gizon NOUN Case=Erg|Definite=Def|Number=Sing|Odd=Yes; daude egon VERB _"
    gold, output = treebank(tmp_path, *[odd] * 20), tmp_path / "odd.weights"
    assert eustime("train", gold, "-o", output).returncode == 0
    engine = eustime_fst.load(tagger="rules").engine
    assert training.train(engine, list(read_treebank(gold))) == output.read_bytes()
    token = eustime_fst.load(weights=output)("gizonak daude").tokens[0]
    assert token.feats == {"Case": "Erg", "Definite": "Def", "Number": "Sing", "Odd": "Yes"}
    assert token.analysis.endswith("ERG")


def test_a_teachers_labels_train_the_chooser_but_add_no_edit(tmp_path, eustime):
    odd = "gizonak gizon NOUN Case=Erg|Definite=Def|Number=Sing|Odd=Yes; daude egon VERB _"
    taught, output = treebank(tmp_path, *[odd] * 20).rename(tmp_path / "taught"), tmp_path / "odd.weights"
    gold = treebank(tmp_path, "etxeak etxe NOUN Case=Abs|Definite=Def|Number=Plur")
    assert eustime("train", gold, "--taught", taught, "-o", output).returncode == 0
    token = eustime_fst.load(weights=output)("gizonak daude").tokens[0]
    assert token.feats["Case"] == "Erg" and "Odd" not in token.feats
    assert "also an input" in eustime("train", gold, "--taught", taught, "-o", taught).stderr


@pytest.mark.parametrize(("times", "lemma"), [(1, "portu"), (8, "postu")])
def test_a_lemma_is_replaced_by_a_habit_but_not_by_a_slip(tmp_path, eustime, times, lemma):
    gold, output = treebank(tmp_path, *["portuan postu NOUN _"] * times), tmp_path / "a.weights"
    assert eustime("train", gold, "-o", output).returncode == 0
    assert eustime_fst.load(weights=output)("portuan").tokens[0].lemma == lemma


def test_training_keeps_its_input(tmp_path, eustime):
    gold = treebank(tmp_path, "etxea etxe NOUN _")
    before, result = gold.read_bytes(), eustime("train", gold, "-o", gold)
    assert result.returncode and "also an input" in result.stderr and gold.read_bytes() == before


@pytest.mark.parametrize(
    "row", ["1\tetxea", "1\tetxea\tetxe\t_\t_\t_\t_\t_\t_\t_", "1\ta\ta\tX\t_\tCase\t_\t_\t_\t_"]
)
def test_a_bad_treebank_is_refused_at_its_line(tmp_path, row):
    path = tmp_path / "bad.conllu"
    path.write_text(f"# text = etxea\n{row}\n")
    with pytest.raises(InputError, match=r"bad\.conllu:2: "):
        list(read_treebank(path))


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[:-100],
        lambda data: b"",
        lambda data: data[:16] + b"\x63" + data[17:],
        lambda data: weights.pack(b"short", b"", {}),
        lambda data: weights.pack(bytes(weights.WEIGHT_COUNT), bytes(weights.WEIGHT_COUNT), {"edits": 1}),
    ],
)
def test_damaged_weights_are_refused(tmp_path, damage):
    path = tmp_path / "bad.weights"
    path.write_bytes(damage(weights.SHIPPED.read_bytes()))
    with pytest.raises(NetError, match=r"bad\.weights"):
        list(eustime_fst.load(weights=path)("Etxea.").tokens)


def test_the_rules_need_no_weights(monkeypatch, tmp_path):
    monkeypatch.setattr("eustime_fst.pipeline.pipeline.SHIPPED", tmp_path / "missing")
    assert eustime_fst.load(tagger="rules")("Etxean dago.").tokens[0].lemma == "etxe"
    with pytest.raises(NetError):
        eustime_fst.load()


def test_a_disguised_name_is_unknown_and_keeps_its_ending(tmp_path, monkeypatch, pipeline):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    from bench.teacher.disguising import disguised

    rows = ["Londresetik Londres PROPN Case=Abl", "Manresara Manresa PROPN Case=All"] * 8
    sentences = disguised(list(read_treebank(treebank(tmp_path, *rows))))
    assert ("Mandresetik", "Mandres") in {(word.form, word.lemma) for (word,) in sentences}
    assert {reading.layer for reading in pipeline.analyze("Mandresetik")} == {"guesser"}


def test_the_teacher_is_given_no_sentence_of_the_test_set(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    from bench.teacher import choosing

    monkeypatch.setattr(choosing, "_worth", lambda one, other: 1)
    monkeypatch.setattr(choosing, "pupil", lambda treebank: eustime_fst.load(layers="tokens"))
    barred = "Gure herriko plazan jai handia egin zuten atzo"
    test = list(read_treebank(treebank(tmp_path, "; ".join(f"{word} _ X _" for word in barred.split()))))
    text = tmp_path / "raw.txt"
    text.write_text(f"{barred}.\nHerriko plazan jai handia egin zuten iaz. Bihar mendira joango gara.\n")
    chosen = choosing.choose([], [text], test, 100)
    assert [[word.form for word in sentence] for sentence in chosen] == [
        ["Bihar", "mendira", "joango", "gara", "."]
    ]
