"""Where a web page states when it was published. The date of its last change is never taken."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from eustime_fst.formats.documents.flow import Element, words_of

#: Names of `meta` elements, the likeliest first.
_SURE = "article:published_time og:article:published_time og:published_time datepublished article:published"
_OTHER = """
    dc.date.issued dcterms.issued citation_publication_date citation_date parsely-pub-date pubdate publishdate
    publish-date publish_date publication_date sailthru.date dc.date dcterms.date date
"""
_NOT_THE_PAGE = re.compile(r"Comment|Review|Answer|Object|WebSite|Book|Movie|Event")
_ELSEWHERE = re.compile(r"(?i)(?<![\w-])(comment|related|sidebar)")


def page_dates(root: Element) -> Iterator[str]:
    """The likeliest first."""
    metas: dict[str, str] = {}
    for meta in root.iter("meta"):
        for key in ("property", "name"):
            metas.setdefault(meta.get(key, "").lower(), meta.get("content", ""))
    yield from (metas.get(name, "") for name in _SURE.split())
    yield from _linked_data(root)
    yield from _marked(root, "//@itemprop[contains(., 'datePublished')]/..")
    yield from (metas.get(name, "") for name in _OTHER.split())
    yield from _marked(
        root, "//time[@pubdate or contains(@class, 'publish') or contains(@class, 'entry-date')]"
    )
    yield from _byline(root)


def _linked_data(root: Element) -> list[str]:
    found = []
    for script in root.iter("script"):
        if "ld+json" not in script.get("type", "").lower():
            continue
        try:
            things = [json.loads(script.text or "", strict=False)]
        except (ValueError, RecursionError):
            found += [(2, date) for date in re.findall(r'"datePublished"\s*:\s*"([^"]*)"', script.text or "")]
            continue
        for thing in things:
            if isinstance(thing, list):
                things += thing
            elif isinstance(thing, dict):
                things += [thing[key] for key in ("@graph", "mainEntity") if key in thing]
                kind, date = str(thing.get("@type")), thing.get("datePublished")
                is_article = bool(re.search("Article|Posting", kind))
                if isinstance(date, str) and (is_article or not _NOT_THE_PAGE.search(kind)):
                    found.append((0 if is_article else 1, date))
    return [date for _, date in sorted(found, key=lambda pair: pair[0])]


def _marked(root: Element, path: str) -> Iterator[str]:
    """The first that is the page's own."""
    for element in root.xpath(path):
        if not any(
            part.tag in ("aside", "nav") or _ELSEWHERE.search(f"{part.get('class', '')} {part.get('id', '')}")
            for part in element.iterancestors()
            if part.tag not in ("body", "html")
        ):
            yield element.get("content") or element.get("datetime") or words_of(element)
            return


def _byline(root: Element) -> Iterator[str]:
    """A time in the header or the byline of the one article, unless it is marked as that of a change."""
    if len(root.xpath("//article[.//h1]")) == 1:
        place = "ancestor::header or ancestor::*[contains(@class, 'byline') or contains(@class, 'meta')]"
        changed = "contains(@class, 'updat') or contains(@class, 'modif') or @itemprop='dateModified'"
        yield from _marked(root, f"//article[.//h1]//time[@datetime][{place}][not({changed})]")
