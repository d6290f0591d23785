"""Follows the manual's pages as a reader would."""

import bz2
import doctest
import gzip
import json
import re
import runpy
import shlex
import shutil
import subprocess
from itertools import groupby
from pathlib import Path

import pytest
from click.testing import CliRunner
from manual_pages import PAGES, ROOT, blocks, read, save, squeezed

from eustime_fst.cli import eustime

RUN = ("console", "sh", "pycon", "python")
SAMPLES = ROOT / "tests/formats/documents/samples"
#: What sets a reader's machine up. `.ci/run` does that.
SET_UP = re.compile(r"(\.venv/bin/)?(pip|pytest|apt|python3 -m venv)\b")
TEXT = "Ane Agirre atzo iritsi zen Bilbora.\n"
RECORD = {"text": TEXT, "dct": "2024-03-13", "entities": [{"start": 0, "end": 10, "type": "PER"}]}
TREEBANK = "1\tAtzo\tatzo\tADV\t_\t_\t0\troot\t_\t_\n2\t.\t.\tPUNCT\t_\t_\t1\tpunct\t_\t_\n\n"
#: The reader's own files, as the examples call them: a text, or what to copy.
THEIRS = {
    "examples": ROOT / "examples",
    "news.csv": ROOT / "examples/news.csv",
    "corpus/2024-03-13.txt": TEXT + "Zirtzilkotea ikusi dut. Zirtzilkoteak etxean daude.\n",
    "article.txt": TEXT,
    "news.jsonl": json.dumps(RECORD),
    "names.jsonl": json.dumps(RECORD),
    "posts.csv": "body\nNere laguna dator.\n",
    "posts.jsonl.gz": json.dumps(RECORD),
    "treebank.conllu": TREEBANK,
    "bulletins.zip": SAMPLES / "articles.zip",
    "crawl.warc.gz": SAMPLES / "crawl.warc.gz",
    "euwiki.xml.bz2": SAMPLES / "wiki.xml",
}


def lay_out_files(example):
    for name, content in THEIRS.items():
        if name.partition("/")[0] not in example or (path := Path(name)).exists():
            continue
        if isinstance(content, Path) and content.is_dir():
            shutil.copytree(content, path)
            continue
        data = content.read_bytes() if isinstance(content, Path) else content.encode()
        if path.suffix != getattr(content, "suffix", None):
            data = {".gz": gzip.compress, ".bz2": bz2.compress}.get(path.suffix, bytes)(data)
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(data)


def run(line):
    """What a line of commands prints. `eustime` runs in this process, which saves its start-up."""
    printed = b""
    for command in (command for command in line.split(" && ") if not SET_UP.match(command)):
        words, piped = shlex.split(command, comments=True), b""
        for program, *arguments in (stage for is_bar, stage in groupby(words, "|".__eq__) if not is_bar):
            if program.endswith("eustime"):
                done = CliRunner().invoke(
                    eustime, arguments, piped, catch_exceptions=False, standalone_mode=False
                )
                assert not done.return_value, (line, done.output)
                piped = done.stdout_bytes
            elif shutil.which(program):
                piped = subprocess.run(
                    [program, *arguments], input=piped, stdout=subprocess.PIPE, check=True
                ).stdout
            else:
                pytest.skip(f"the rest of the page needs {program}")
        printed += piped
    return printed.decode()


def follow(block, names):
    if block.kind == "sh":
        for line in block.text.splitlines():
            run(line)
    elif block.kind == "console":
        commands = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block.text, re.MULTILINE)
        assert commands
        for command, shown in commands:
            printed = iter(squeezed(output := run(command)))
            for line in squeezed(shown):
                assert line == "..." or any(one.startswith(line) for one in printed), (line, output)
    else:
        for library in re.findall(r"\b(?:import|from) (dask|pandas|spacy)\b", block.text):
            pytest.importorskip(library)
        if block.kind == "python":
            exec(block.text, names)
            return
        example = doctest.DocTestParser().get_doctest(block.text, names, block.page, None, 0)
        failed, tried = doctest.DocTestRunner().run(example, clear_globs=False)
        assert tried and not failed
        names.update(example.globs)


@pytest.mark.parametrize("page", [page for page in PAGES if any(block.kind in RUN for block in blocks(page))])
def test_each_example_runs_and_prints_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for block in blocks(page):
        if block.kind == "saved":
            save(block, tmp_path)
        elif block.kind in RUN:
            lay_out_files(block.text)
            follow(block, names)


def test_the_first_command_prints_what_the_readme_shows():
    command, shown, *_ = blocks("README.md")
    assert run(f"{command.text.strip()} --to pretty").strip() == shown.text.strip()


def test_every_example_is_tested_or_marked():
    known = (*RUN, "text", "saved", "rule", "excerpt", "not run")
    assert [block for page in PAGES for block in blocks(page) if block.kind not in known] == []


def anchors(path):
    prose = re.sub(r"```.*?```", "", path.read_text("utf-8"), flags=re.DOTALL)
    titles = re.findall(r"^#+ (.*)", prose, re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


def links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", read(page), flags=re.DOTALL)
    for name, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        yield PAGES[page].parent / name if name else PAGES[page], heading


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_to_one_place(page):
    for target, heading in links(page):
        assert target.exists(), target
        assert not heading or anchors(target).count(heading) == 1, (target.name, heading)


def test_the_readme_lists_every_page():
    assert set(PAGES) - {target.name for target, _ in links("README.md")} == {"README.md"}


def test_the_pages_that_code_and_grammar_name_exist():
    patterns = (
        "eustime_fst/*/**/*.py*",
        "eustime_fst/**/starter/**/*",
        "fst/*/*",
        "lexicon/**/*.tsv",
        ".ci/*",
        "bench/**/*.py",
    )
    files = [path for pattern in patterns for path in ROOT.glob(pattern) if path.is_file()]
    files = [
        path for path in files if not {"_data", "__pycache__"}.intersection(path.relative_to(ROOT).parts)
    ]
    named = {name.decode() for path in files for name in re.findall(rb"docs/([\w-]+\.md)", path.read_bytes())}
    assert named and named - set(PAGES) == set()


def test_every_cited_work_is_in_the_references():
    text = " ".join(" ".join([*map(read, PAGES), (ROOT / "NOTICE").read_text("utf-8")]).split())
    cited = set(re.findall(r"(\w+ et al\.) \(?(\d{4})", text))
    assert cited and [work for work in cited if "| {} ({})".format(*work) not in read("references.md")] == []


def test_every_tag_is_in_the_tag_set():
    lines = [line for path in ROOT.glob("fst/tags/*.tsv") for line in path.read_text("utf-8").splitlines()]
    tags = {found[1] for line in lines if (found := re.match(r"([A-Z][A-Z0-9_]*)\t", line))}
    assert tags and tags - set(re.findall(r"\w+", read("tags.md"))) == set()


def test_the_api_reference_is_current():
    made = runpy.run_path(str(ROOT / "docs/make_api.py"))["page"]()
    assert made == read("api.md"), "run: python docs/make_api.py"
