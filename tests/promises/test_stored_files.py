"""The second promise: what users stored with a release opens whole, and still has its effect.

`stored/make.py` made each release's files, which are never edited. Only the public interface is used here.
"""

import json
import lzma
import pickle
import shutil
from pathlib import Path

import pytest
from promises.stored import make

import eustime_fst

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("stored/*/grammar"))


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def stored(request, tmp_path_factory):
    return Path(shutil.copytree(request.param, tmp_path_factory.mktemp("stored") / request.param.name))


def standard_lemmas(pipeline, word):
    return {reading.lemma for reading in pipeline.analyze(word) if reading.layer == "standard"}


def assert_grammar_has_its_effect(pipeline):
    assert standard_lemmas(pipeline, "zirbolariarengana") == {"zirbolari"}
    assert [standard_lemmas(pipeline, word) for word in ("aupaki", "zurta", "zurt")] == [
        {"aupaki"},
        {"zurta"},
        set(),
    ]
    assert {reading.standard for reading in pipeline.analyze("qendia")} == {"mendia"}
    doc = pipeline("Iazko zirbolo egunean zirbolo dendan zegoen. Bihar 10:00etan CET dator.", "2024-03-13")
    assert "zirbolo_denda" in [unit.lemma for unit in doc.mwus]
    # The shipped table of zones has +01.
    assert [timex.value for timex in doc.timex] == ["2023-09-05", "2024-03-14T10:00+07"]


def test_a_grammar_folder(stored, eustime):
    pipeline = eustime_fst.load(grammar=stored / "grammar", layers="all")
    assert_grammar_has_its_effect(pipeline)
    assert pipeline("Zirbolaria etorri da.").events[0].class_ == "STATE"
    checked = eustime("check", stored / "grammar")
    assert checked.returncode == 0 and "(6 of yours)" in checked.stderr, checked.stdout


def test_a_lexicon_table(stored):
    pipeline = eustime_fst.load(stored / "words.csv")
    assert standard_lemmas(pipeline, "kurloiarengandik") == {"kurloi"}
    assert standard_lemmas(pipeline, "Zirbolagatik") == {"Zirbolaga"}


def test_trained_weights(stored):
    def house(**options):
        return eustime_fst.load(layers="tokens", **options)("Gure etxea da").tokens[1].upos

    assert (house(), house(weights=stored / "own.weights")) == ("NOUN", "INTJ")


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("stored/*/names.weights")), ids=lambda path: path.parent.name
)
def test_a_trained_entity_model(path):
    def type_of(**options):
        return eustime_fst.load(layers="entities", **options)(make.NAMES["text"]).entities[0].type

    assert (type_of(), type_of(weights=path)) == ("PER", "ORG")


def test_compiled_nets(stored, tmp_path):
    """Each old file takes the place of a new one that lacks its words, so only it can have the effect."""
    folder, table = tmp_path / "grammar", tmp_path / "other.tsv"
    shutil.copytree(stored / "grammar", folder)
    eustime_fst.load(grammar=folder)
    (folder / "lexicon/units/own.tsv").unlink()
    table.write_text("lemma\tcategory\nbeste\tIZE ARR\n")
    before = set(folder.glob("build/*.net"))
    fresh = eustime_fst.load(table, folder)
    assert not standard_lemmas(fresh, "kurloiarekin") and not fresh("zirbolo dendan").mwus
    made = set(folder.glob("build/*.net")) - before
    assert len(made) == 2
    for path in made:
        path.unlink()
        path.write_bytes(lzma.decompress((stored / f"{path.name.partition('-')[0]}.net.xz").read_bytes()))
    pipeline = eustime_fst.load(table, folder)
    assert standard_lemmas(pipeline, "kurloiarekin") == {"kurloi"}
    assert_grammar_has_its_effect(pipeline)


def test_a_pickled_pipeline(stored, monkeypatch):
    monkeypatch.chdir(stored)
    pipeline = pickle.loads((stored / "pipeline.pickle").read_bytes())
    assert type(pipeline) is eustime_fst.Pipeline and pipeline.layers == ("tokens", "mwus", "timex")
    assert_grammar_has_its_effect(pipeline)
    assert standard_lemmas(pipeline, "kurloiarekin") == {"kurloi"}
    assert pipeline("Gure etxea da").tokens[1].upos == "INTJ"
    assert pipeline("Ostiralean etorriko da.", "2024-03-13").timex[0].value == "2024-03-08"


def test_pickled_docs(stored):
    made, sent, joined = pickle.loads(lzma.decompress((stored / "docs.pickle.xz").read_bytes()))
    assert (made.id, made.timex[0].value, made.events[-1].text) == ("a", "2024-03-14", "egingo")
    assert made.tokens[0].readings[0].lemma == "bihar" and made.to_dict()["links"]
    words = make.TEXT.replace(".", " .").split()
    assert [[token.text for token in doc.tokens] for doc in (made, sent, joined)] == [words, words, words * 2]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def run(stored, tmp_path):
    make.write_corpus(tmp_path)
    return Path(shutil.copytree(stored / "run", tmp_path / "run"))


def assert_finished(run, before):
    after = contents(run)
    shards = sorted(name for name in after if name.startswith("part-"))
    assert all(after[name] == before[name] for name in before if name.startswith("part-"))
    records = [json.loads(line) for name in shards for line in after[name].splitlines()]
    found = [(record["id"], record["timex"][0]["value"]) for record in records]
    assert found == [(number + 1, str(1900 + number)) for number in range(make.LINES)]
    assert json.loads(after["_manifest.json"])["complete"]


def test_a_half_finished_run_goes_on_or_is_refused_untouched(run, eustime):
    before = contents(run)
    done = eustime(*make.RUN, cwd=run.parent)
    if done.returncode == 0:
        assert_finished(run, before)
    else:
        cause = done.stderr.partition("cannot resume: ")[2].partition(" changed since")[0]
        assert set(cause.split(", ")) <= {"the program's version", "the grammar"}, done.stderr
        assert contents(run) == before


def test_a_half_finished_run_goes_on_if_only_the_grammar_and_version_are_new(run, eustime):
    eustime("tag", "--text", "Kaixo.", "-o", "now/", cwd=run.parent, check=True)
    now, manifest = (json.loads((at / "_manifest.json").read_text()) for at in (run.parent / "now", run))
    manifest["run"] |= {name: now["run"][name] for name in ("the program's version", "the grammar")}
    (run / "_manifest.json").write_text(json.dumps(manifest))
    before = contents(run)
    done = eustime(*make.RUN, cwd=run.parent)
    assert done.returncode == 0, done.stderr
    assert_finished(run, before)
