"""Follows the manual's pages as a reader would."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
STEP = re.compile(
    r"to\s`(?P<file>[^`]+)`:\n\n```\n(?P<lines>.*?)```"
    r"|```console\n(?P<session>.*?)```|```pycon\n(?P<python>.*?)```",
    re.DOTALL,
)


def read(page):
    return PAGES[page].read_text("utf-8")


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


@pytest.mark.parametrize("page", [page for page in PAGES if re.search("```(console|pycon)", read(page))])
def test_each_example_prints_what_the_page_shows(page, eustime, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for step in STEP.finditer(read(page)):
        if step["file"]:
            with open(step["file"], "a", encoding="utf-8") as file:
                file.write("\n" * step["file"].endswith(".rules") + step["lines"])
        elif step["python"]:
            example = doctest.DocTestParser().get_doctest(step["python"], {}, page, None, 0)
            failed, tried = doctest.DocTestRunner().run(example)
            assert tried and not failed
        else:
            commands = re.findall(r"^\$ eustime (.*)\n((?:[^$].*\n)*)", step["session"], re.MULTILINE)
            assert commands
            for command, shown in commands:
                done = eustime(*shlex.split(command))
                assert done.returncode == 0, done.stdout + done.stderr
                printed = iter(squeezed(done.stdout))
                for line in squeezed(shown):
                    assert line == "..." or any(one.startswith(line) for one in printed), (line, done.stdout)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`(?!\])", "", read(page), flags=re.DOTALL)
    for name, heading in re.findall(r"(?<![0-9])\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = PAGES[page].parent / name if name else PAGES[page]
        assert target.exists(), name
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
