"""Tells how a word or a text was analysed, rule by rule."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.formats.writing import one_line
from eustime_fst.model import Doc, Document, Reading
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.explaining.clauses import ExplainedClauses
from eustime_fst.workbench.explaining.derivation import LINK_COST, Derivation, Deriver
from eustime_fst.workbench.explaining.rejection import how_far
from eustime_fst.workbench.parsed_grammar import ParsedGrammar
from eustime_fst.workbench.text_columns import aligned

Rows = Iterable[Sequence[str]]
#: More letters than this that could come next say nothing.
FEW_LETTERS = 12


def _section(title: str, rows: Rows, indent: int = 0) -> list[str]:
    lines = aligned(rows, indent + 2)
    return [" " * indent + title, *lines] if lines else []


class Explainer:
    def __init__(self, pipeline: Pipeline) -> None:
        self.pipeline, self.engine = pipeline, pipeline.engine
        lexicon, sources = pipeline.settings.lexicon, ParsedGrammar(pipeline.grammar)
        self.deriver = Deriver(sources, self.engine, Path(lexicon) if lexicon else None)
        self.sources, self.place = sources, sources.place

    def explain(self, text: str, dct: str | None = None) -> Iterator[str]:
        """A single word gets each reading's derivation, and a longer text the choice among its readings."""
        documents = [Document(text, None, dct)]
        batch, doc = self.engine.batch(documents), self.pipeline.annotate(documents)[0]
        if batch.token_count == 1:
            sections = list(self._word(batch.form(0), batch.readings(0)))
        else:
            sections = [_section("Readings", self._readings(batch))]
        sections.append(_section("Multiword units", self._units(doc)))
        for name, level in self.pipeline.cascade.levels.items():
            sections.append(_section(f"Level {name}", self._chunks(batch, level)))
        sections += self._times(batch, doc)
        sections.append(_section("Entities", self._entities(batch, doc)))
        if batch.token_count > 1:
            clauses = ExplainedClauses(self.pipeline, documents[0])
            sections.append(_section("Clause rules", clauses.answers(self.sources)))
            sections.append(_section("Clauses", clauses.clauses()))
        for at, lines in enumerate(filter(None, sections)):
            yield from ["", *lines] if at else lines

    # A word.

    def _word(self, word: str, readings: Sequence[Reading]) -> Iterator[list[str]]:
        if all(reading.layer != "standard" for reading in readings):
            yield self._rejection(word)
        for reading in readings:
            standard = f" of {reading.standard}" if reading.standard else ""
            lines = [f"{reading.analysis}  ({reading.layer}{standard})"]
            if derivation := self.deriver.derive(word, reading):
                lines += _section("morphemes", self._morphemes(derivation), 2)
                lines += _section("rules", self._rules(derivation), 2)
                lines += _section("non-standard", self._slips(derivation), 2)
            yield lines

    def _rejection(self, word: str) -> list[str]:
        nets = [net for net in (self.engine.nets["standard"], self.engine.user) if net is not None]
        attempts = [how_far(net, form) for net in nets for form in (word, word.lower())]
        read, expected, nearest = max(attempts, key=lambda attempt: len(attempt.read))
        rest = word[len(read) :]
        rows = [("reads", f"{read}|{rest}" if rest else f"{read}, but cannot end there")]
        if len(expected) <= FEW_LETTERS:
            rows.append(("expects", " ".join(expected) or "the end of the word"))
        rows += [("as in", f"{form}  {analysis}") for form, analysis in nearest]
        return _section(f"The standard layer rejects {word}", rows)

    def _morphemes(self, derivation: Derivation) -> Rows:
        for upper, lower, lexicon, line, _ in derivation.morphemes:
            yield upper or "0", lower or "0", lexicon, self.place(line.path, line.number)

    def _rules(self, derivation: Derivation) -> Rows:
        shown = None
        for rule, results in derivation.steps if len(derivation.steps) > 1 else ():
            source = (rule.name, self.place(rule.line.path, rule.line.number)) if rule else ()
            # Two-level rules that act together share one result.
            yield "" if results == shown else ", ".join(results) or "nothing", *source
            shown = results

    def _slips(self, derivation: Derivation) -> Rows:
        for upper, lower, _, line, is_linked in derivation.morphemes:
            if is_linked:
                yield (
                    f"{upper or 0}:{lower or 0}",
                    "link",
                    f"cost {LINK_COST}",
                    self.place(line.path, line.number),
                )
        for rule, edit in derivation.slips:
            change = f"{edit.standard or 0} -> {edit.written or 0}"
            yield change, rule.name, f"cost {edit.cost}", self.place(rule.line.path, rule.line.number)

    # A text.

    def _readings(self, batch: ChunkedBatch) -> Rows:
        removed: dict[int, list[Sequence[str]]] = {}
        for token, rule, readings in self.engine.tagger.trace(batch):
            source = f"{rule.name}  {self.place(rule.path, rule.line)}" if rule.path else rule.name
            removed.setdefault(token, []).extend(
                ("", f"- {reading.analysis}", source) for reading in readings
            )
        for token in range(batch.token_count):
            form, reading = batch.form(token), batch.reading(token)
            yield one_line(form), f"+ {reading.analysis}", self._origin(form, reading)
            yield from removed.get(token, ())

    def _origin(self, form: str, reading: Reading) -> str:
        if reading.layer != "variant":
            return {"guesser": "guessed", "foreign": "in a foreign sentence"}.get(reading.layer, "")
        derivation = self.deriver.derive(form, reading)
        names = [row[1] for row in self._slips(derivation)] if derivation else []
        return f"variant of {reading.standard}" + f" ({', '.join(names)})" * bool(names)

    def _units(self, doc: Doc) -> Rows:
        for unit in doc.mwus:
            yield " ".join(doc.text[start:end] for start, end in unit.spans), unit.lemma, unit.kind

    def _entities(self, batch: ChunkedBatch, doc: Doc) -> Rows:
        """Each with the rule that proposed it, if one did. The levels must have run."""
        alone, rules = Doc(doc.text), self.pipeline.cascade.rules
        self.pipeline.entities.annotate(batch, [alone])
        proposed = {
            (batch.start(match.start), batch.end(match.end - 1), label): rules[match.rule].name
            for level in self.pipeline.entities.levels
            for match in batch.matches(level)
            for label in rules[match.rule].labels
        }
        for entity in alone.entities:
            rule = proposed.get((entity.start, entity.end, entity.type))
            fuller = f"short for {entity.name}" if entity.name != entity.lemma else ""
            yield one_line(entity.text), entity.type, entity.lemma, f"as {rule} says" if rule else "", fuller

    def _chunks(self, batch: ChunkedBatch, level: int) -> Rows:
        for match in batch.matches(level):
            rule = self.pipeline.cascade.rules[match.rule]
            words = one_line(batch.texts[0][batch.start(match.start) : batch.end(match.end - 1)])
            yield words, rule.name, " ".join(rule.labels[1:]), self.place(rule.path, rule.line)

    def _times(self, batch: ChunkedBatch, doc: Doc) -> Iterator[list[str]]:
        alone = Doc(doc.text, None, doc.dct)
        (steps,) = self.pipeline.timex.explain(batch, [alone])
        names = {timex.id: f"{timex.id} ({timex.value})" for timex in alone.timex}
        names["t0"] = f"the document date ({doc.dct or 'not given'})"
        for timex in alone.timex:
            rows = [("counted from", names.get(timex.anchorTimeID or "", ""))] if timex.anchorTimeID else []
            for name, operation, reference, result in steps:
                if name == timex.id:
                    rows.append((operation, f"{reference} -> {result}" if reference else result))
            words = one_line(timex.text or "(implied)")
            yield [f"Time {timex.id}: {words} = {timex.type} {timex.value}", *aligned(rows, 2)]
