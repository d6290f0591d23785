"""NAF's layers of times, entities, events and links. The caller gives the ids of words, terms and items."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from operator import attrgetter

from eustime_fst.formats.writing import one_line
from eustime_fst.formats.xml.common import attribute, attributes, escape
from eustime_fst.model import Doc, Entity, Event, Timex

#: The header must give the program's version, and the package's metadata is slow to open.
VERSION = "0.2.0"
#: Marks the references and values that are ours.
RESOURCE, PROGRAM = "EusTimeML", "eustime-fst"
EVENT_LAYERS = ("srl", "factualities", "temporalRelations")
UNKNOWN_DATE = "XXXX-XX-XX"

_REFERENCES = ("class_", "pos", "tense", "aspect", "modality", "specialCases", "anchor")
_FACTS = ("factuality", "certainty", "polarity")
_references_of, _facts_of = attrgetter(*_REFERENCES), attrgetter(*_FACTS)

#: The ids of the words or terms that an item touches.
Covered = Callable[[Timex | Entity | Event], list[str]]
#: The NAF id of an item such as ``t3``, if it has one.
Name = Callable[[str], str | None]
#: A new id, from its prefix and the element's number among those of its kind.
NewId = Callable[[str, int], str]


def processor(layer: str) -> str:
    # No timestamp: the same input gives the same bytes.
    program = f'<lp name="{PROGRAM}" version="{VERSION}"/>'
    return f'<linguisticProcessors layer="{layer}">{program}</linguisticProcessors>'


def creation_time(dct: str | None, name: str) -> str:
    if not dct:
        return ""
    kind = "TIME" if "T" in dct else "DATE"
    return f'    <timex3 id="{name}" type="{kind}" functionInDocument="CREATION_TIME" value="{dct}"/>\n'


def _span(ids: list[str]) -> str:
    targets = "".join([f'<target id="{name}"/>' for name in ids])
    return targets and f"<span>{targets}</span>"


def _comment(text: str | None) -> str:
    # A comment may hold no two hyphens together, and may not end in one.
    words = escape(one_line(text or ""))
    return f"<!--{re.sub(r'-(?=-|$)', '- ', words) if '-' in words else words}-->"


def times(found: Iterable[Timex], words: Covered, name: Name) -> str:
    lines = []
    for timex in found:
        values = attributes({key: getattr(timex, key) for key in ("type", "value", "mod", "quant", "freq")})
        for key in ("beginPoint", "endPoint", "anchorTimeID"):
            if (pointer := getattr(timex, key)) and (target := name(pointer)):
                values += f' {key}="{target}"'
        lines.append(f'    <timex3 id="{name(timex.id)}"{values}')
        if span := _span(words(timex)):
            lines.append(f">\n      {_comment(timex.text)}\n      {span}\n    </timex3>\n")
        else:
            lines.append("/>\n")
    return "".join(lines)


def entities(found: Iterable[Entity], terms: Covered, name: Name) -> str:
    lines = []
    for entity in found:
        if span := _span(terms(entity)):
            forms = "".join(
                f'<externalRef resource="{PROGRAM}" reftype="{key}" reference="{attribute(value)}"/>'
                for key, value in (("lemma", entity.lemma), ("name", entity.name))
            )
            lines.append(
                f'    <entity id="{name(entity.id)}" type="{entity.type}">\n      {_comment(entity.text)}\n'
                f"      <references>{span}</references>\n"
                f"      <externalReferences>{forms}</externalReferences>\n    </entity>\n"
            )
    return "".join(lines)


def events(doc: Doc, terms: Covered, name: Name, new_id: NewId) -> list[str]:
    """The content of each of the `EVENT_LAYERS`. An SLINK or an ALINK is a role of its source."""
    spans = {event.id: span for event in doc.events if (span := _span(terms(event)))}
    roles: dict[str, str] = {}
    tlinks: list[str] = []
    role_count = 0
    for link in doc.links:
        if any(end[0] == "e" and end not in spans for end in (link.source, link.target)):
            continue
        if link.kind == "TLINK":
            first, second = ("event" if end[0] == "e" else "timex" for end in (link.source, link.target))
            tlinks.append(
                f'    <tlink id="{new_id("tlink", len(tlinks) + 1)}" from="{name(link.source)}" '
                f'to="{name(link.target)}" fromType="{first}" toType="{second}" relType="{link.relation}"/>\n'
            )
        else:
            role_count += 1
            roles[link.source] = roles.get(link.source, "") + (
                f'      <role id="{new_id("rl", role_count)}" semRole="{link.kind}:{link.relation}">'
                f"{spans[link.target]}</role>\n"
            )
    predicates, facts = [], []
    for number, event in enumerate(doc.events, 1):
        if span := spans.get(event.id, ""):
            predicates.append(
                f'    <predicate id="{name(event.id)}">\n      {_comment(event.text)}\n      {span}\n'
                f"{_references(_references_of(event))}{roles.get(event.id, '')}    </predicate>\n"
            )
            facts.append(
                f'    <factuality id="{new_id("f", number)}">\n      {span}\n'
                f"{_facts(_facts_of(event))}    </factuality>\n"
            )
    return ["".join(predicates), "".join(facts), "".join(tlinks)]


@lru_cache(maxsize=4096)
def _references(values: tuple[str | None, ...]) -> str:
    lines = [
        f'        <externalRef resource="{RESOURCE}" reftype="{key.rstrip("_")}" '
        f'reference="{attribute(value)}"/>\n'
        for key, value in zip(_REFERENCES, values, strict=True)
        if value
    ]
    return f"      <externalReferences>\n{''.join(lines)}      </externalReferences>\n"


@lru_cache(maxsize=256)
def _facts(values: tuple[str, ...]) -> str:
    pairs = zip(_FACTS, values, strict=True)
    return "".join(
        [f'      <factVal resource="{RESOURCE}:{key}" value="{value}"/>\n' for key, value in pairs]
    )
