"""Documents with events put in by hand, so that the timeline's tests do not depend on the event rules."""

import re
from dataclasses import replace

from eustime_fst.events.timeline import date_anchor
from eustime_fst.model import LAYERS, Doc, Entity, Event, Link, Timex, Token

_MARKED = re.compile(r"\[([^\]|]+)\|([^\]]*)\]")


def story(marked, dct="2024-03-13", id="a", links=()):
    """`[atzo|=2024-03-12]` is a date, and `[etorri|anchor=2024-03-12]` an event with its attributes."""
    doc = Doc(_MARKED.sub(r"\1", marked), id, dct, LAYERS, links=[Link("TLINK", *link) for link in links])
    for item in _MARKED.finditer(marked):
        start = len(_MARKED.sub(r"\1", marked[: item.start()]))
        span = start, start + len(item[1]), item[1]
        if item[2].startswith("="):
            doc.timex.append(Timex(f"t{len(doc.timex) + 1}", *span, "DATE", *_bounded(*item[2][1:].split())))
        else:
            attributes = dict(pair.split("=") for pair in item[2].split())
            doc.events.append(Event(f"e{len(doc.events) + 1}", *span, "VERB", "OCCURRENCE", **attributes))
    doc.token_source, sentence = [], 0
    for word in re.finditer(r"\w+|\S", doc.text):
        lemma = word[0].removesuffix("ra")
        doc.token_source.append(Token(*word.span(), word[0], sentence, lemma, "X", {}, "standard", lemma))
        sentence += word[0] == "."
    return doc


def report(name, verb, when, basis="clause", type="PER", rest="zen.", **attributes):
    """One sentence in which a named subject does something at a date."""
    doc = story(f"{name or 'Norbait'} [{verb}|] {rest}")
    doc.entities = [Entity("n1", 0, len(name), name, type, name, name)] if name else []
    bounds = date_anchor(when)[2:] if when else (None, None)
    dating = dict(zip(("when", "earliest", "latest"), (when, *bounds), strict=True))
    doc.events[0] = replace(
        doc.events[0], **dating, whenBasis=when and basis, who=name and "n1", **attributes
    )
    return doc


def _bounded(value, first=None, last=None):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        first = last = value
    return value, first and f"{first}T00:00:00", last and f"{last}T23:59:59"
