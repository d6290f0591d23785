"""Adds our results to a NAF input. It keeps all that it has, and gains nothing twice."""

from __future__ import annotations

import re
from functools import cache
from typing import TYPE_CHECKING

from eustime_fst.core.output.naf import NafWriter
from eustime_fst.formats.xml import common, naf_layers
from eustime_fst.formats.xml.common import attribute
from eustime_fst.formats.xml.naf_input import CREATION, targets, word_forms
from eustime_fst.formats.xml.naf_layers import RESOURCE, Covered, NewId
from eustime_fst.model import Doc, Entity, Event, Timex

if TYPE_CHECKING:
    from lxml.etree import _Element as Element


def extended(original: str, doc: Doc, tokens: NafWriter, count: int) -> str:
    """`tokens` writes the document's `count` tokens, which are the input's words if it has any."""
    from lxml import etree

    root = common.parse_element(original)
    _mend_earlier_output(root)
    words = [attribute(word.get("id", "")) for word in word_forms(root)]
    if not words:
        words = [f"w{number}" for number in range(1, count + 1)]
        _extend(root, "text", _elements(tokens.words(0)), after="raw")
    if root.find("terms/term") is None:
        _extend(root, "terms", _elements(tokens.terms(0, words)), after="text")

    def covered(item: Timex | Entity | Event) -> list[str]:
        found = tokens.covered(0, item.start or 0, item.end or 0)
        return words[found.start : found.stop]

    new_id = _unused_ids(root)
    names = _add_times(root, doc, covered, new_id)
    if doc.events:
        _add_events(root, doc, _terms(root, covered), names, new_id)
    if doc.entities:
        _add_entities(root, doc, _terms(root, covered), new_id)
    return etree.tostring(root, encoding="unicode") + "\n"


def _mend_earlier_output(root: Element) -> None:
    """An earlier release wrote no version, and empty layers. The DTD allows neither."""
    for program in root.iterfind("nafHeader/*/lp[@name='eustime-fst']"):
        program.set("version", program.get("version", naf_layers.VERSION))
    for layer in (*root.findall("text"), *root.findall("terms")):
        if len(layer) == 0:
            root.remove(layer)


def _unused_ids(root: Element) -> NewId:
    taken = [element.get("id", "") for element in root.iterfind(".//*[@id]") if element.tag != "target"]

    @cache
    def highest(prefix: str) -> int:
        numbered = re.compile(prefix + "([0-9]{1,12})")
        return max([int(found[1]) for name in taken if (found := numbered.fullmatch(name))], default=0)

    return lambda prefix, number: f"{prefix}{highest(prefix) + number}"


def _elements(content: str) -> list[Element]:
    return list(common.parse_element(f"<layer>{content}</layer>"))


def _extend(root: Element, layer: str, elements: list[Element], after: str) -> None:
    """Add elements to a layer, which is made if the document lacks it. No layer may be empty."""
    if not elements:
        return
    if (parent := root.find(layer)) is None:
        parent, previous = common.parse_element(f"<{layer}>\n    </{layer}>"), root.find(after)
        position = len(root) if previous is None else root.index(previous) + 1
        parent.tail, root[position - 1].tail = root[position - 1].tail, "\n  "
        root.insert(position, parent)
    parent.extend(elements)
    elements[-1].tail = "\n  "
    header, ours = root.find("nafHeader"), f"linguisticProcessors[@layer='{layer}']/lp[@name='eustime-fst']"
    if header is not None and header.find(ours) is None:
        header.append(common.parse_element(naf_layers.processor(layer)))


def _span(element: Element) -> tuple[str, ...]:
    return tuple(map(attribute, targets(element)))


def _add_times(root: Element, doc: Doc, words: Covered, new_id: NewId) -> dict[str, str]:
    """Gives each time's id there. Those that the document has stay, as its other layers may point to them."""
    theirs = {
        _span(element) or element.get("value"): attribute(element.get("id", ""))
        for element in root.iterfind("timeExpressions/timex3")
    }
    names: dict[str, str] = {}
    head, new = "", []
    if (created := root.find(CREATION)) is not None:
        names["t0"] = attribute(created.get("id", ""))
    elif doc.dct or doc.links:
        names["t0"] = new_id("tx", 1)
        head = naf_layers.creation_time(doc.dct or naf_layers.UNKNOWN_DATE, names["t0"])
    for timex in doc.timex:
        if known := theirs.get(tuple(words(timex)) or timex.value):
            names[timex.id] = known
        else:
            new.append(timex)
            names[timex.id] = new_id("tx", bool(head) + len(new))
    _extend(root, "timeExpressions", _elements(head + naf_layers.times(new, words, names.get)), after="terms")
    return names


def _terms(root: Element, words: Covered) -> Covered:
    term_of = {
        word: attribute(term.get("id", "")) for term in root.iterfind("terms/term") for word in _span(term)
    }
    return lambda item: list(dict.fromkeys(term_of[word] for word in words(item) if word in term_of))


def _add_entities(root: Element, doc: Doc, terms: Covered, new_id: NewId) -> None:
    theirs = set(map(_span, root.iterfind("entities/entity/references")))
    new = [entity for entity in doc.entities if tuple(terms(entity)) not in theirs]
    names = {entity.id: new_id("n", number) for number, entity in enumerate(new, 1)}
    _extend(root, "entities", _elements(naf_layers.entities(new, terms, names.get)), after="terms")


def _add_events(root: Element, doc: Doc, terms: Covered, names: dict[str, str], new_id: NewId) -> None:
    theirs = {_span(predicate): predicate for predicate in root.iterfind("srl/predicate")}
    for number, event in enumerate(doc.events, 1):
        known = theirs.get(tuple(terms(event)))
        names[event.id] = new_id("pr", number) if known is None else attribute(known.get("id", ""))
    predicates, facts, tlinks = map(_elements, naf_layers.events(doc, terms, names.get, new_id))
    for predicate in predicates:
        if (known := theirs.get(_span(predicate))) is not None:
            if known.find(f"externalReferences/externalRef[@resource='{RESOURCE}']") is None:
                known.extend(predicate.findall("externalReferences"))
            roles = {(role.get("semRole"), _span(role)) for role in known.iterfind("role")}
            known.extend([r for r in predicate.iterfind("role") if (r.get("semRole"), _span(r)) not in roles])
    judged = set(
        map(_span, root.iterfind(f"factualities/factuality/factVal[@resource='{RESOURCE}:polarity']/.."))
    )
    linked = set(map(_ends, root.iterfind("temporalRelations/tlink")))
    _extend(root, "srl", [new for new in predicates if _span(new) not in theirs], after="timeExpressions")
    _extend(root, "factualities", [new for new in facts if _span(new) not in judged], after="srl")
    _extend(
        root, "temporalRelations", [new for new in tlinks if _ends(new) not in linked], after="factualities"
    )


def _ends(tlink: Element) -> frozenset[str | None]:
    return frozenset([tlink.get("from"), tlink.get("to")])
