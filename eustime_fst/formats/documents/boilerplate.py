"""Tells a web page's own text from the site around it: menus, banners, side bars and readers' comments."""

from __future__ import annotations

import re
from functools import lru_cache

from eustime_fst.formats.documents.flow import Element

_ROLES = {"navigation", "banner", "contentinfo", "complementary", "search", "dialog", "alertdialog", "menu"}
#: Words in a class or an id. The first kind marks boilerplate however long; the second also names layouts.
_SURE = re.compile(
    r"\b(comments?|commentlist|comentarios|commentaires|disqus|cookies?|cookie\w+|consent|gdpr|breadcrumbs?|related|relatedposts"
    r"|newsletter|sharedaddy|editsection|navbox|catlinks|printfooter"
    r"|sr only|screen reader text|visually hidden)\b"
)
_LIKELY = re.compile(
    r"\b(nav|navbar|navigation|menu|menubar|mainmenu|submenu|topbar|toolbar|masthead|footer|sidebar|widgets?"
    r"|share|sharing|social|ads?|advert\w*|banner|promo|popup|modal|pagination|pager|copyright|toc|skip"
    r"|login|subscribe|tagcloud|most read|popular)\b"
)
_HEADER = re.compile(r"\bheader\b")
#: Classes that tell a state or a subject, as "has-sidebar" and "category-social" do, and not what a thing is.
_STATE = re.compile(r"(?i)(?<!\S)(?:has|with|no|is|not|tag|category|format|author|topic|section)[-_]\S*")
_BODY = re.compile(r"\b(entry|post|article|story) (content|body|text)\b")
_NOTES = re.compile(r"(?:foot|end|rear)note")
_PHRASES = {"b", "i", "em", "strong", "font", "tr", "th"}
_TEXTS = ("p", "h1", "h2", "h3", "h4", "h5", "h6")


def main_content(root: Element) -> list[Element]:
    """The elements that hold the page's own text. The rest is taken out of the tree."""
    for element in list(
        root.iter("script", "style", "noscript", "template", "svg", "nav", "select", "title")
    ):
        _remove(element)
    sizes = _Sizes(root)
    anchor = _anchor(root, sizes)
    _prune(root, anchor, sizes)
    sizes = _Sizes(root)
    # A page of nothing but links keeps them.
    lists = root.iter("ul", "ol", "div", "table", "td", "p") if sizes.plain(root) else ()
    for element in [element for element in lists if element is not anchor and sizes.is_menu(element)]:
        _remove(element)
    return _narrowed(root, sizes)


class _Sizes:
    """For each element: the length of its text, the part of that in links, and the number of those."""

    def __init__(self, root: Element) -> None:
        self.of: dict[Element, tuple[int, int, int]] = {}
        for element in reversed(list(root.iter())):
            size, linked, links = len((element.text or "").strip()), 0, 0
            for child in element:
                inner = self.of[child]
                size += inner[0] + len((child.tail or "").strip())
                linked, links = linked + inner[1], links + inner[2]
            is_link = element.tag == "a" and size and element.get("href") is not None
            self.of[element] = (size, size, 1) if is_link else (size, linked, links)

    def plain(self, element: Element) -> int:
        size, linked, _ = self.of[element]
        return size - linked

    def is_menu(self, element: Element) -> bool:
        size, linked, links = self.of[element]
        if links < (2 if element.tag in ("ul", "ol") else 3) or linked < 0.8 * size or size - linked > 80:
            return False
        if element.tag in ("p", "td"):  # a sentence may be all links, but it has its full stop
            return not "".join(element.itertext()).rstrip().endswith((".", "?", "!"))
        # A wrapper is judged by its parts, or a short text would go with a long menu.
        return not any(
            self.plain(child) > 15 for child in element.iter(*_TEXTS, "td", "div") if child is not element
        )


@lru_cache(maxsize=4096)
def _words(names: str) -> str:
    return re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", _STATE.sub("", names)).lower()


def _names(element: Element) -> str:
    # Converters make the id of a heading, or of its section, from the heading's words.
    titled = element.tag in _TEXTS or "level" in element.get("class", "")
    return _words(f"{element.get('class', '')} {'' if titled else element.get('id', '')}")


def _is_main(element: Element) -> bool:
    return bool(element.tag == "main" or element.get("role") == "main")


def _anchor(root: Element, sizes: _Sizes) -> Element | None:
    """The element that the page itself marks as its text."""
    best, rank = None, (0, 0)
    for element in root.iter("article", "main", "div", "section"):
        names = _names(element)
        if element.get("itemprop") == "articleBody" or _BODY.search(names):
            level = 3
        elif element.tag == "article":
            level = 3 if element.find(".//h1") is not None else 1
        else:
            level = 2 * _is_main(element)
        size = sizes.plain(element)
        if level and size and (level, size) > rank and (level > 1 or not _is_aside(element)):
            best, rank = element, (level, size)
    # A small article with no title may be only a pointer to another page.
    return best if rank[0] > 1 or rank[1] > 0.2 * sizes.plain(root) else None


def _is_aside(element: Element) -> bool:
    return any(
        part.tag in ("aside", "footer") or _SURE.search(_names(part))
        for part in (element, *element.iterancestors("aside", "footer", "div", "section", "ol", "ul", "li"))
    )


def _prune(root: Element, anchor: Element | None, sizes: _Sizes) -> None:
    kept = set() if anchor is None else {anchor, *anchor.iterancestors()}
    # Each element, with the size of the text that it is a part of and whether that is the marked one.
    stack = [(child, sizes.plain(root), False) for child in root]
    while stack:
        element, whole, inside = stack.pop()
        if element is anchor:
            whole, inside = sizes.plain(anchor), True
        elif element not in kept and element.tag != "body":
            share = sizes.plain(element) / (whole or 1) if inside or anchor is None else 0
            if _is_boilerplate(element, share, inside):
                _remove(element)
                continue
        inside = inside or element.tag == "article"
        if element.tag not in ("pre", "code"):
            stack += [(child, whole, inside) for child in element]


def _is_boilerplate(element: Element, share: float, inside: bool) -> bool:
    """`share` is how much of the page's text it holds. `inside` is whether it is in the marked text."""
    tag, role = element.tag, element.get("role", "")
    names = _names(element) if element.attrib else ""
    if tag not in ("aside", "footer", "header") and not role and (not names or tag in _PHRASES):
        return False
    if _NOTES.search(f"{names} {role} {element.get('epub:type', '')}"):
        return False
    if tag in ("aside", "footer") or role in _ROLES or _SURE.search(names):
        return share < 0.95 and not (share > 0.5 and element.find(".//h1") is not None)
    if not inside and (tag == "header" or _HEADER.search(names)):
        # The site's header has a linked logo or a menu. That of an article has its title.
        title = element.find(".//h1")
        is_title = tag in _TEXTS or (title is not None and title.find(".//a") is None)
        return share < 0.5 and not is_title and not re.search("entry|post|article|story|title|card", names)
    return share < 0.5 and tag not in ("a", "h1") and bool(_LIKELY.search(names))


def _narrowed(root: Element, sizes: _Sizes) -> list[Element]:
    """The main element or the one article, where that holds enough of what is left, with its title."""
    scope = root
    mains = [element for element in root.iter("main", "div", "section") if _is_main(element)]
    if len(mains) == 1 and sizes.plain(mains[0]) > 0.25 * sizes.plain(root):
        scope = mains[0]
    titled = [article for article in scope.iter("article") if article.find(".//h1") is not None]
    if len(titled) == 1 and sizes.plain(titled[0]) > 0.4 * sizes.plain(scope):
        scope = titled[0]
    if scope is root:
        return [root]
    before = scope.xpath("preceding::h1[not(.//a)][1]") if scope.find(".//h1") is None else []
    notes = scope.xpath("following::*[@role='doc-endnotes' or @class='footnotes']")
    return [*before, scope, *notes[:1]]


def _remove(element: Element) -> None:
    """Empties an element. It stays, since it may be all that parts two paragraphs."""
    element.clear(keep_tail=True)
