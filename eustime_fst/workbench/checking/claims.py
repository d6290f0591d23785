"""What a cascade rule's example says that its text yields: times, signals, units, events and links."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.errors import near_miss
from eustime_fst.events.allowed_values import LINKS, VALUES
from eustime_fst.events.trace import Trace
from eustime_fst.grammar.compiler.rule_files import Line
from eustime_fst.model import Document, Timex
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.checking.example_lines import listed
from eustime_fst.workbench.explaining.clauses import traced

#: An event's ties to another, by the statement that makes each.
_TIES = {"under": "governor", "with": "partner", "named": "content"}
#: What is read off the whole text.
_READ = ("when", "whenBasis", "earliest", "latest", "who")
_RELATIONS = {relation for relations in LINKS.values() for relation in relations}


class Yield:
    """The results of one example's text. `spans` are its bracketed stretches."""

    def __init__(
        self, pipeline: Pipeline, batch: ChunkedBatch, document: Document, spans: list[tuple[int, int]]
    ) -> None:
        self.pipeline, self.batch, self.document, self.spans = pipeline, batch, document, spans
        (self.doc,) = pipeline.annotate_batch(batch, [document])

    def fault(self, line: Line, claims: Sequence[str]) -> str | None:
        """What differs from the claims, or None if they all hold."""
        times: list[list[str]] = []
        for claim in claims:
            fault, words = None, claim.split()
            if words[0].endswith(":"):
                fault = self._event(line, words[0][:-1], words[1:])
            elif words[0] == "signal" and len(words) == 2:
                found = [str(s.relation) for s in self.doc.signals if self._touches(s.start, s.end)]
                fault = None if set(found) == {words[1]} - {"none"} else f"the signals are {listed(found)}"
            elif words[0] == "unit" and len(words) == 2:
                found = [unit.lemma for unit in self.doc.mwus]
                fault = None if words[1] in found else f"the units are {listed(found)}"
            elif _RELATIONS.intersection(words[1:-1]):
                fault = None if claim in self._links else f"the links are {listed(self._links)}"
            else:
                times.append(words)
            if fault:
                return fault
        return (
            self._times(line, [words for words in times if words != ["nothing"]])
            if times or not claims
            else None
        )

    def _touches(self, first: int | None, last: int | None) -> bool:
        return (
            first is not None
            and last is not None
            and any(first < end and start < last for start, end in self.spans)
        )

    def _times(self, line: Line, claims: list[list[str]]) -> str | None:
        found = [timex for timex in self.doc.timex if self._touches(timex.start, timex.end)]
        if [timex.value for timex in found] != [words[0] for words in claims]:
            return f"gives {listed([timex.value for timex in found])}"
        for timex, (_, *pairs) in zip(found, claims, strict=True):
            for name, _, value in (pair.partition("=") for pair in pairs):
                if name not in Timex.__slots__:
                    raise line.error(f"a time has no {name}{near_miss(name, Timex.__slots__)}")
                given = getattr(timex, name) or "none"
                # A pointer is known by the value of the tag that it points to.
                given = next((other.value for other in self.doc.timex if other.id == given), given)
                if str(given) != value:
                    return f"{timex.value} has {name}={given}"
        return None

    @cached_property
    def _links(self) -> list[str]:
        names = {"t0": "DCT"} | {timex.id: timex.text or timex.value for timex in self.doc.timex}
        names |= {event.id: event.text for event in self.doc.events}
        return [f"{names[link.source]} {link.relation} {names[link.target]}" for link in self.doc.links]

    @cached_property
    def trace(self) -> Trace:
        return traced(self.pipeline, self.batch, self.document)[1]

    def _read(self, start: int, name: str) -> str | None:
        """A subject is known by its fullest name, with `_` for a space."""
        given: str | None = next(getattr(event, name) for event in self.doc.events if event.start == start)
        return next((each.name.replace(" ", "_") for each in self.doc.entities if each.id == given), given)

    def _event(self, line: Line, word: str, pairs: list[str]) -> str | None:
        tokens = [at for at in range(len(self.batch)) if self.batch.form(at) == word]
        if len(tokens) != 1 or not pairs:
            raise line.error(
                f"{word}: must name a word that stands once in the text, and say something of it"
            )
        event = self.trace.mentions.get(tokens[0])
        if event is None or pairs == ["none"]:
            return (
                None if event is None and pairs == ["none"] else f"{word} is {'an' if event else 'no'} event"
            )
        for name, _, value in (pair.partition("=") for pair in pairs):
            if name in _TIES:
                other = getattr(event, _TIES[name])
                given = None if other is None else self.batch.form(other)
            elif name == "anchor":
                given = event.anchor
            elif name in _READ:
                given = self._read(self.batch.start(tokens[0]), name)
            elif name in VALUES:
                given = event.attributes[name]
                given = None if given == "NONE" and given not in VALUES[name] else given
            else:
                known = [*VALUES, *_TIES, *_READ, "anchor"]
                raise line.error(f"an event has no {name}{near_miss(name, known)}")
            if (given or "none") != value:
                return f"{word} has {name}={given or 'none'}"
        return None
