"""Running text from a tree of elements. A blank line parts paragraphs, and a line end is a line break."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from enum import Enum, auto
from html.entities import html5
from typing import Any

from lxml import etree

from eustime_fst.errors import InputError

#: lxml's stubs leave out much of what an element can do.
Element = Any

#: Marks in text that is being gathered. JOIN says that a word goes on after a line's end.
PARAGRAPH, LINE, JOIN = "\x01", "\x02", "\x03"


class Role(Enum):
    SKIP = auto()
    INLINE = auto()
    BLOCK = auto()
    #: Its own text is only the layout of the file.
    WRAPPER = auto()
    #: A wrapper that ends a paragraph.
    ENDED = auto()
    #: A block whose line ends count.
    VERBATIM = auto()
    #: A text box or the like, which follows its paragraph so as not to cut a sentence.
    FLOAT = auto()
    #: A note, which follows the whole text.
    NOTE = auto()


#: Gives an element's role, or the text that stands for it.
Roles = Callable[[Element], Role | str]


def flow(roots: Iterable[Element], roles: Roles) -> str:
    parts: list[str] = []
    queue = list(roots)
    for root in queue:
        _gather(root, roles, parts, queue)
    return tidy("".join(parts))


def _gather(root: Element, roles: Roles, parts: list[str], notes: list[Element]) -> None:
    floats: list[Element] = []
    # What is still to come, in reverse. With each element, whether it lies in a verbatim one.
    stack: list[str | tuple[Element, bool]] = [PARAGRAPH, (root, False)]
    placed = {root}
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            parts.append(item)
            if floats and item == PARAGRAPH:
                placed.update(floats)
                stack += [(element, False) for element in reversed(floats)]
                floats.clear()
            continue
        element, verbatim = item
        role = roles(element) if isinstance(element.tag, str) else _not_an_element(element)
        if role in (Role.FLOAT, Role.NOTE):
            if element not in placed:
                (floats if role is Role.FLOAT else notes).append(element)
                continue
            role = Role.BLOCK
        if isinstance(role, str):
            parts.append(role)
        elif role is Role.WRAPPER or role is Role.ENDED:
            stack += [PARAGRAPH] * (role is Role.ENDED)
            stack += [(child, verbatim) for child in reversed(element)]
        elif role is not Role.SKIP:
            if role is not Role.INLINE:
                parts.append(PARAGRAPH)
                stack.append(PARAGRAPH)
            verbatim = verbatim or role is Role.VERBATIM
            for child in reversed(element):
                if tail := child.tail:
                    stack.append(tail.replace("\n", LINE) if verbatim else tail)
                stack.append((child, verbatim))
            if text := element.text:
                parts.append(text.replace("\n", LINE) if verbatim else text)


def _not_an_element(node: Element) -> str:
    if node.tag is not etree.Entity:
        return ""
    if known := html5.get(f"{node.name};"):
        return known
    raise InputError(f"the entity {node.text} is never expanded; write it out", None, node.sourceline)


def tidy(text: str) -> str:
    """Gathered text with its spaces collapsed and its marks made line ends."""
    text = re.sub(r"[ \t\r\n\f]{2,}|[\t\r\n\f]", " ", text)
    if JOIN in text:
        text = re.sub(f"[-\xad¬]? ?{JOIN}[ {JOIN}]*", "", text)
    paragraphs = (paragraph.strip() for paragraph in text.split(PARAGRAPH))
    text = "\n\n".join([paragraph for paragraph in paragraphs if paragraph])
    if LINE in text:
        text = re.sub(r"\n{3,}", "\n\n", "\n".join([line.strip() for line in re.split(f"[\n{LINE}]", text)]))
    return text.strip()


def is_note_mark(raised: str) -> bool:
    """Whether raised text is a number or the like, which would become part of the word or year before it."""
    return re.fullmatch(r"[\[(]?[\d*†][\d*†, ]{0,9}[\])]?", raised) is not None


def local(element: Element) -> str:
    """An element's name without its namespace."""
    name: str = element.tag.rpartition("}")[2]
    return name


def attribute(element: Element, name: str) -> str:
    """The value of an attribute in any namespace, or the empty string."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def words_of(element: Element | None) -> str:
    return "" if element is None else " ".join("".join(element.itertext()).split())
