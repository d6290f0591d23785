import shutil
import subprocess
import sys

import pytest

from eustime_fst.core.fst.net import Net
from eustime_fst.errors import EustimeError
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import Store
from eustime_fst.workbench.drawing import draw
from eustime_fst.workbench.export import to_att, to_foma
from eustime_fst.workbench.parsed_grammar import ParsedGrammar

WORDS = [
    "etxetik", "gizonak", "etxekoarentzat", "zuhaitzetik", "zekarzkigutenean", "egiteko", "Bilbon", "2010ean",
    "hobeto", "da", "du", "ñabardura", "10", "0", "?", "etxeetik", "blorkazioaren", "Dvořákek", "xq",
]  # fmt: skip


def needs(*tools):
    return pytest.mark.skipif(not all(map(shutil.which, tools)), reason=f"needs {', '.join(tools)}")


def run(*command, data=b""):
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def looked_up(*command):
    found = {word: set() for word in WORDS}
    for line in run(*command, data="".join(f"{word}\n" for word in WORDS).encode()).decode().splitlines():
        if line and not line.endswith("+?"):
            word, analysis = line.split("\t")[:2]
            found[word].add(analysis)
    return found


@pytest.fixture(scope="module", params=["standard", "guesser"])
def net(request):
    return Net.open(Store(Grammar()).path(request.param))


def own_analyses(net):
    found = {word: set(net.analyze(word)) for word in WORDS}
    assert found["etxetik"]
    return found


@needs("flookup")
def test_flookup_gives_our_analyses(net, tmp_path):
    (tmp_path / "net").write_bytes(to_foma(net))
    assert looked_up("flookup", tmp_path / "net") == own_analyses(net)


@needs("hfst-txt2fst", "hfst-invert", "hfst-fst2fst", "hfst-optimized-lookup")
def test_hfst_gives_our_analyses(net, tmp_path):
    inverted = run("hfst-invert", data=run("hfst-txt2fst", data=to_att(net)))
    (tmp_path / "net").write_bytes(run("hfst-fst2fst", "-O", data=inverted))
    found, expected = looked_up("hfst-optimized-lookup", tmp_path / "net"), own_analyses(net)
    # That tool cannot read a letter outside the net's alphabet.
    readable = [word for word in WORDS if set(word) <= set(net.symbols)]
    assert len(readable) > 10
    assert [found[word] for word in readable] == [expected[word] for word in readable]


def test_att_has_the_analysis_on_the_input_side():
    text = run(sys.executable, "-m", "eustime_fst", "export", "--layer", "guesser", "--to", "att").decode()
    arcs = [line.split("\t") for line in text.splitlines() if "\t" in line]
    inputs, outputs = {arc[2] for arc in arcs}, {arc[3] for arc in arcs}
    assert "+IZE" in inputs - outputs
    assert "@0@" in inputs & outputs
    assert not {"@BOUNDARY@", "@LINK@", "@OTHER@", ""} & (inputs | outputs)


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drawn")
    (folder / "fst/cascade").mkdir(parents=True)
    (folder / "fst/cascade/zz.rules").write_text(
        'level drawn\nrule drawn-rule\n  match  x=[any etxe INE !NUMP] ["bat"|1..9]?\n  not-after  :start\n'
    )
    return ParsedGrammar(Grammar(folder))


def test_a_pattern_is_drawn_in_its_own_notation(sources):
    dot = draw(sources, "drawn-rule")
    for label in ("x=(", "[any etxe INE !NUMP]", '[\\"bat\\"|1..9]', ":start"):
        assert f'[label="{label}"]' in dot


@needs("dot")
def test_graphviz_reads_the_drawings(sources):
    for name in ("drawn-rule", sources.morphology.phonology.rules[0].name):
        assert name in run("dot", "-Tsvg", data=draw(sources, name).encode()).decode().replace("&#45;", "-")


def test_a_mistyped_name_gets_the_near_miss(sources):
    with pytest.raises(EustimeError, match="did you mean drawn-rule"):
        draw(sources, "drawn-rules")
