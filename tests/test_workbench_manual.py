"""Follows the manual's pages as a reader would."""

import re
import shlex
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[1] / "docs"
STEP = re.compile(
    r"to\s`(?P<file>[^`]+)`:\n\n```\n(?P<lines>.*?)```|```console\n(?P<session>.*?)```", re.DOTALL
)


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


@pytest.mark.parametrize("page", ["tutorial-grammarians.md", "workbench.md", "timelines.md"])
def test_each_command_prints_what_the_page_shows(page, eustime, tmp_path):
    steps = list(STEP.finditer((DOCS / page).read_text("utf-8")))
    assert steps
    for step in steps:
        if step["file"]:
            with open(tmp_path / step["file"], "a", encoding="utf-8") as file:
                file.write("\n" * step["file"].endswith(".rules") + step["lines"])
            continue
        for command, shown in re.findall(r"^\$ eustime (.*)\n((?:[^$].*\n)*)", step["session"], re.MULTILINE):
            done = eustime(*shlex.split(command), cwd=tmp_path)
            assert done.returncode == 0, done.stdout + done.stderr
            printed = iter(squeezed(done.stdout))
            for line in squeezed(shown):
                assert line == "..." or any(found.startswith(line) for found in printed), (line, done.stdout)
