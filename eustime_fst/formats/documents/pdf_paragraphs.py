"""A PDF's blocks as running text: lines and hyphens joined, across columns and pages. Footnotes come last."""

from __future__ import annotations

import re
from itertools import pairwise

from eustime_fst.formats.documents.pdf_heads import without_running_heads
from eustime_fst.formats.documents.pdf_layout import (
    Block,
    Line,
    Page,
    blocks_of,
    body_style,
    runs_into,
    same_size,
)

_ENDED = re.compile(r"[.!?…:][\"'»”’)\]]*$")
_ITEM = re.compile(r"[•◦▪●■‣·*–—-] |\(?\w{1,2}\) ")
_NOTE_NUMBER = re.compile(r"(\d{1,3}|[*†‡]+)( |$|(?=[A-Z]))")


def running_text(pages: list[Page]) -> str:
    size, step = body_style(pages)
    body, notes = _Paragraphs(size), _Paragraphs(size)
    for lines in without_running_heads(pages, size):
        blocks = blocks_of(lines, step)
        footnotes = _footnotes(blocks, size)
        for block in blocks:
            if block in footnotes:
                notes.add_notes(block)
            else:
                body.add(block, blocks)
    paragraphs = [*body.finished(), *notes.finished()]
    spellings = _Spellings(paragraphs)
    sideways = dict.fromkeys(text for page in pages for text in page.sideways)
    return "\n\n".join(filter(None, [*map(spellings.joined, paragraphs), *sideways]))


def _footnotes(blocks: list[Block], size: float) -> set[Block]:
    """Small print that begins with a number and has text above it, but none below."""
    large = [block for block in blocks if block.size > 0.93 * size and not block.lines[0].is_marked]
    found: set[Block] = set()
    is_open = False
    for block in blocks:
        first = block.lines[0]
        if block.size > 0.93 * size and not first.is_marked:
            is_open = False
        elif is_open or first.is_marked or _NOTE_NUMBER.match(first.text):
            is_open = bool(large) and not any(
                other.top < block.bottom and other.shares_column(block) for other in large
            )
            found.update([block] * is_open)
    return found


class _Paragraphs:
    """Each is a list of its lines' texts."""

    def __init__(self, size: float) -> None:
        self.size = size
        self.done: list[list[str]] = []
        #: The last block, and those of its page.
        self.last: tuple[Block, list[Block]] | None = None
        #: Captions and the like, which wait for the end of the sentence that they interrupt.
        self.waiting: list[list[str]] = []

    def add(self, block: Block, page: list[Block]) -> None:
        paragraphs = _split(block, page)
        if self.last and not _ENDED.search(self.last[0].lines[-1].text):
            before, its_page = self.last
            if same_size(before.size, self.size) and block.size < 0.93 * self.size:
                self.waiting += paragraphs
                return
            if _runs_on(before, block, its_page, page):
                self.done[-1] += paragraphs.pop(0)
        if paragraphs:
            self.done += self.waiting + paragraphs
            self.waiting = []
        self.last = block, page

    def add_notes(self, block: Block) -> None:
        for number, line in enumerate(block.lines):
            mark = None if line.is_marked else _NOTE_NUMBER.match(line.text)
            is_new = not number or line.is_marked or (mark and _ENDED.search(block.lines[number - 1].text))
            if is_new:
                self.done.append([])
            self.done[-1] += filter(None, [line.text[mark.end() :] if is_new and mark else line.text])

    def finished(self) -> list[list[str]]:
        return self.done + self.waiting


def _is_short(line: Line, following: Line, right: float) -> bool:
    """Whether the next line's first word would have fitted on this one."""
    word = len(following.text.partition(" ")[0]) + 2
    return right - line.right > word * (following.right - following.left) / len(following.text)


def _split(block: Block, page: list[Block]) -> list[list[str]]:
    # Where no line runs on, as in a list, the longest does not show how wide the column is.
    runs_on = any(line.text[0].islower() for line in block.lines[1:])
    right = (
        block.right
        if runs_on
        else max(other.right for other in page if other.shares_column(block) or other is block)
    )
    paragraphs = [[block.lines[0].text]]
    for line, following in pairwise(block.lines):
        if _ends_paragraph(line, following, block.left, right):
            paragraphs.append([])
        paragraphs[-1].append(following.text)
    return paragraphs


def _ends_paragraph(line: Line, following: Line, left: float, right: float) -> bool:
    first, is_short = following.text[0], _is_short(line, following, right)
    if first.islower() or line.text.endswith("-"):
        return False
    if _ENDED.search(line.text):
        return is_short or following.left > line.left + 0.7 * line.size or bool(_ITEM.match(following.text))
    if first in "•◦▪●■‣" or (is_short and re.match(r"\d\d?[.)] [A-Z]|[–-] ", following.text)):
        return True
    # A heading is much shorter than the text. Ragged lines are only a little so.
    is_heading = is_short and line.right - line.left < 0.7 * (right - left)
    return is_heading and first.isupper() and not (line.text.isupper() and following.text.isupper())


def _runs_on(before: Block, block: Block, its_page: list[Block], page: list[Block]) -> bool:
    """Whether a sentence that one block leaves open goes on in the next."""
    line, following = before.lines[-1], block.lines[0]
    if not same_size(before.size, block.size) or _ITEM.match(following.text):
        return False
    if re.search(r"\w-$", line.text) and following.text[0].islower():
        return True
    # The cells of a table's row start level with each other, and are short.
    is_beside = its_page is page and not before.shares_column(block)
    if is_beside and block.top < before.top + 2 * line.size:
        is_prose = len(before.lines) > 1 and len(line.text) > 15 and not following.text[0].isupper()
        if block.top < before.bottom or not (is_prose or len(before.lines) > 4):
            return False
    right = max(other.right for other in its_page if abs(other.left - before.left) < 2 * line.size)
    is_full = not _is_short(line, following, min(right, before.right) if len(before.lines) > 1 else right)
    if its_page is page and not is_beside:  # further down, as past a picture
        return following.text[0].islower() and (is_full or len(line.text) > 25)
    return is_full or runs_into(line, following)


class _Spellings:
    """The document's own words, which tell a compound's hyphen from one that only breaks a line."""

    def __init__(self, paragraphs: list[list[str]]) -> None:
        text = "\n".join(line for lines in paragraphs for line in lines).lower()
        self.words = {word for word in re.findall(r"\w+(?:-\n?\w+)*", text) if "\n" not in word}
        # Where lines end in hyphens hardly more than chance would have it, no word has been divided.
        ends = re.findall(r"(\w+)-\n(\w+)", text)
        known = sum(start + end in self.words for start, end in ends)
        compounds = len(re.findall(r"[^\W\d]-[^\W\d]", text))
        self.divides = compounds < 20 or 4 * len(ends) > compounds or 4 * known > len(ends)

    def joined(self, lines: list[str]) -> str:
        parts = []
        for line, following in pairwise(lines):
            if len(line) < 2 or line[-1] != "-" or not line[-2].isalnum():
                parts.append(f"{line} ")
            else:
                start, end = re.split(r"\W", line[:-1])[-1], re.split(r"\W", following)[0]
                parts.append(line[:-1] if self._is_one_word(start, end) else line)
        return "".join(parts + lines[-1:])

    def _is_one_word(self, start: str, end: str) -> bool:
        if f"{start}{end}".lower() in self.words and not (start[-1].isdigit() and end[:1].isdigit()):
            return bool(end)
        if not (start[-1].isalpha() and end[:1].isalpha()) or start[-1].isupper() != end[0].isupper():
            return False
        if len(start) < 2 or not self.divides:
            return False
        start, end = start.lower(), end.lower()
        are_words = min(len(start), len(end)) > 3 and start in self.words and end in self.words
        return not are_words and f"{start}-{end}" not in self.words
