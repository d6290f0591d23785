"""Reads the manual's pages, and the examples in them. docs/contributing.md says how those are marked."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
PAGES = {
    path.name: path for path in [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/*.md"))]
}
_BLOCK = re.compile(
    r"(?:to\s`(?P<file>[^`]+)`:\n\n|<!-- (?P<mark>[^\n]*) -->\n)?^```(?P<language>\w*)\n(?P<text>.*?)^```",
    re.DOTALL | re.MULTILINE,
)
_MARK = re.compile(r"(not run|saved|rule|excerpt): (.+?)(?:, after (.+))?")


class Block(NamedTuple):
    page: str
    #: Its mark's first word, or else its language.
    kind: str
    text: str
    #: What its mark names, and the line that the mark puts before it.
    file: str = ""
    heading: str = ""


def read(page):
    return PAGES[page].read_text("utf-8")


def blocks(page):
    for found in _BLOCK.finditer(read(page)):
        if found["file"]:
            yield Block(page, "saved", found["text"], found["file"])
        elif mark := _MARK.fullmatch(found["mark"] or ""):
            yield Block(page, mark[1], found["text"], mark[2], mark[3] or "")
        else:
            yield Block(page, found["language"], found["text"])


def marked(kind):
    return [block for page in PAGES for block in blocks(page) if block.kind == kind]


def save(block, folder):
    path = folder / block.file
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write("\n" * (path.suffix == ".rules") + f"{block.heading}\n".lstrip() + block.text)


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]
