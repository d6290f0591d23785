import pickle
import shutil
import tomllib
from importlib import import_module
from pathlib import Path

import pytest

import eustime_fst

TEXT = "Etxeetatik atzo goizean irten ziren.  1993.eko maiatzera arte egon zen."


def test_spacy():
    spacy = pytest.importorskip("spacy")
    # What spaCy does with the entry point, for a checkout that is not installed.
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    module, function = project["entry-points"]["spacy_factories"]["eustime"].split(":")
    assert callable(getattr(import_module(module), function))
    nlp = spacy.blank("eu")
    nlp.add_pipe("eustime", config={"dct": "2024-03-13"})
    dated = nlp.make_doc(TEXT)
    dated._.dct = "2020-01-02"
    doc, other, empty = nlp.pipe([TEXT, dated, ""])
    assert (doc[0].lemma_, doc[0].pos_, doc[0].morph.get("Case")) == ("etxe", "NOUN", ["Abl"])
    found = [(span.text, span.label_, span._.value) for span in doc.spans["timex"]]
    assert found == [("atzo goizean", "TIME", "2024-03-12TMO"), ("1993.eko maiatzera", "DATE", "1993-05")]
    named = nlp("Ane Agirre etorri da, eta Agirreri deitu diote.")
    _, span = named.spans["entities"]
    assert (span.text, span.label_, span.id_) == ("Agirreri", "PER", "Ane Agirre")
    assert (doc.ents[0]._.value, other.ents[0]._.value) == ("2024-03-12TMO", "2020-01-01TMO")
    assert ([span.text for span in doc.spans["signals"]], len(list(doc.sents)), len(empty)) == (
        ["arte"],
        2,
        0,
    )


def test_a_dask_bag(pipeline):
    bag = pytest.importorskip("dask.bag")
    from eustime_fst.integrations.dask import tag_bag

    items = [{"id": number, "text": TEXT, "dct": f"2024-03-1{number}"} for number in range(4)]
    found = tag_bag(bag.from_sequence(items, npartitions=2), pipeline).compute(scheduler="threads")
    assert found == [doc.to_dict() for doc in pipeline.pipe(items)]


def test_a_dask_frame():
    frames = pytest.importorskip("dask.dataframe")
    from eustime_fst.integrations.dask import tag_frame

    columns = {"body": ["Bihar dator.", None, "Bihar dator."], "dct": ["2024-03-13", None, None]}
    tagged = tag_frame(
        frames.from_dict(columns, npartitions=2), eustime_fst.load(layers="timex"), text="body"
    )
    table = tagged.compute(scheduler="threads")
    assert (list(table["doc_id"]), list(table["value"])) == (["0", "2"], ["2024-03-14", "XXXX-XX-XX"])
    assert table["earliest"].iloc[0].day == 14


def test_workers_get_the_users_files_without_sharing_a_disk(tmp_path):
    from eustime_fst.corpus.cluster import Portable

    folder = tmp_path / "own"
    (folder / "lexicon/dates").mkdir(parents=True)
    (folder / "lexicon/dates/own.tsv").write_text("forms\nzirbolo\n")
    (folder / "words.csv").write_text("lemma;category\nzirbolo;IZE ARR\n")
    sent = pickle.dumps(Portable(eustime_fst.load(folder / "words.csv", folder)))
    shutil.rmtree(folder)
    remote = pickle.loads(sent).pipeline()
    assert {(reading.lemma, reading.layer) for reading in remote.analyze("zirboloekin")} == {
        ("zirbolo", "standard")
    }
    assert [row["forms"] for row in remote.grammar.rows("lexicon/dates/own*", ())] == ["zirbolo"]
