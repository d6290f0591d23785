"""A text's clauses: their words, how they nest, when and by whom each is done, and the rules that say so."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.events.trace import Trace
from eustime_fst.formats.writing import one_line
from eustime_fst.model import Doc, Document
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.parsed_grammar import ParsedGrammar


def traced(pipeline: Pipeline, batch: ChunkedBatch, document: Document) -> tuple[Doc, Trace]:
    """A batch's only document with its events, and how they came about."""
    (doc,) = pipeline.annotate_batch(batch, [document], ("mwus", "timex", "signals", "entities"))
    trace = Trace()
    pipeline.events.annotate(batch, [doc], trace)
    return doc, trace


class ExplainedClauses:
    def __init__(self, pipeline: Pipeline, document: Document) -> None:
        self.pipeline, self.batch = pipeline, pipeline.engine.batch([document])
        self.doc, self.trace = traced(pipeline, self.batch, document)

    def _text(self, start: int, end: int) -> str:
        return one_line(self.doc.text[start:end])

    def _words(self, tokens: tuple[int, int]) -> str:
        return self._text(self.batch.start(tokens[0]), self.batch.end(tokens[1]))

    def clauses(self) -> Iterator[Sequence[str]]:
        """A row for each verb that heads a clause. The first in a stretch shows the words of that."""
        names, stretch = {entity.id: entity.name for entity in self.doc.entities}, None
        for event, mention in zip(self.doc.events, self.trace.mentions.values(), strict=True):
            if (kind := mention.attributes["clause"]) == "NONE":
                continue
            yield (
                event.text,
                kind if mention.governor is None else f"{kind} under {self.batch.form(mention.governor)}",
                f"when {event.when} ({event.whenBasis})" if event.when else "",
                f"who {names[event.who]}" if event.who else "",
                f"subject [{self._words(mention.subject)}]" if mention.subject else "",
                f"in [{self._words(mention.stretch)}]" if mention.stretch != stretch else "",
            )
            stretch = mention.stretch

    def answers(self, sources: ParsedGrammar) -> Iterator[Sequence[str]]:
        """What each question was asked about, its answer, and the rule that gave it."""
        for number, asked, answer in dict.fromkeys(self.trace.answers):
            rule = self.pipeline.events.clause_rules[number]
            is_yes = answer is not None and asked[0] <= answer[0] and answer[1] == asked[1]
            given = "yes" if is_yes else self._text(*answer) if answer else "none"
            place = sources.place(sources.grammar.path(rule.source), rule.line)
            yield rule.question, f"[{self._text(*asked)}]", given, rule.name, place
