"""The pipeline: text in, tagged documents out."""

from __future__ import annotations

import os
import weakref
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eustime_fst.core.output.batch_docs import BatchDocs
from eustime_fst.core.output.document_columns import as_columns
from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.core.patterns.unit_results import FoundUnits
from eustime_fst.entities import weights as entity_weights
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import Store
from eustime_fst.model import Doc, Document, Foreign, Reading
from eustime_fst.pipeline.date_words import own_words
from eustime_fst.pipeline.documents import as_document, as_documents
from eustime_fst.pipeline.engine import Engine
from eustime_fst.pipeline.joining import annotate_whole
from eustime_fst.pipeline.streaming import pipe
from eustime_fst.pipeline.token_source import TokenSource
from eustime_fst.settings import Settings, make_settings, parse_layers
from eustime_fst.tagger.weights import SHIPPED, Weights

if TYPE_CHECKING:
    from eustime_fst.entities.annotator import EntityAnnotator
    from eustime_fst.events.annotator import EventAnnotator
    from eustime_fst.timex.annotator import TimexAnnotator


class Pipeline:
    """Tags texts, and analyses and generates words. `load` makes one.

    It can be pickled, and shared between threads.
    """

    def __init__(self, settings: Settings, store: Store | None = None) -> None:
        self.settings, self.layers = settings, settings.layers
        self.grammar = Grammar(settings.grammar)
        self._date_words = own_words(self.grammar) if settings.grammar else None
        tagging, self._entity_model = Path(settings.weights or SHIPPED), entity_weights.SHIPPED
        if settings.weights and entity_weights.is_entity_model(tagging):
            tagging, self._entity_model = SHIPPED, tagging
        weights = None if settings.tagger == "rules" else Weights.open(tagging)
        lexicon = Path(settings.lexicon) if settings.lexicon else None
        self.engine = Engine(store or Store(self.grammar), lexicon, weights, settings.language != "eu")
        self.cascade = self.engine.cascade
        # Its Docs may outlive it, and they hold the engine.
        weakref.finalize(self, self.engine.forget)

    def __reduce__(self) -> tuple[type[Pipeline], tuple[Settings]]:
        return Pipeline, (self.settings,)

    def __call__(self, text: str, dct: Any = None, id: Any = None) -> Doc:
        """Tag one text. `dct` is its date: a string, a date or a datetime. `id` is handed on to the `Doc`."""
        return annotate_whole(self.annotate, as_document(Document(text, id, dct), None, self._date_words))

    def pipe(self, documents: Iterable[Any], jobs: int = 1, dct: Any = None) -> Iterator[Doc]:
        """Tag many documents, lazily and in order, on `jobs` processes.

        Each is a string, a `Document`, a (text, dct) pair, or a mapping with `text` and perhaps `id` and
        `dct`. A pandas, Polars or Arrow table with those columns will do too. The argument `dct` is the date
        of those that have none. It is faster than a call for each, and raises `InputError` at a bad one.
        """
        return pipe(self.annotate_in_place, self.engine, self._documents(documents, jobs, dct), jobs)

    def table(self, documents: Iterable[Any], layer: str = "tokens", jobs: int = 1, dct: Any = None) -> Any:
        """One layer as a `pyarrow.Table`, with the columns of Parquet output. The rest is as in `pipe`.

        The pipeline need not have the layer. A document without an id gets its place in the input, from 0.
        """
        from eustime_fst.pipeline import arrow

        batches = self.batches(documents, layer, jobs, dct)
        return arrow.pyarrow().Table.from_batches(batches, arrow.schema_of(parse_layers([layer])))

    def batches(
        self, documents: Iterable[Any], layer: str = "tokens", jobs: int = 1, dct: Any = None
    ) -> Iterator[Any]:
        """The rows of `table` as `pyarrow.RecordBatch`es, lazily and in order."""
        from eustime_fst.pipeline import arrow
        from eustime_fst.pipeline.tables import tables

        if not isinstance(layer, str) or len(layers := parse_layers([layer])) != 1:
            raise ValueError(f"a table holds one layer, not {layer!r}")
        arrow.pyarrow(user="a table")
        # No other layer is tagged, except that events take some words from the signals, and name entities.
        needed = parse_layers((*self.layers, layer)) if layers == ("signals",) else layers
        needed += ("entities",) if layers == ("events",) else ()
        annotate, schema = partial(self.annotate_in_place, layers=needed), arrow.schema_of(layers)
        found = tables(annotate, layers[0], self._documents(documents, jobs, dct), jobs)
        return (arrow.record_batch(table, schema) for table in found)

    def _documents(self, items: Iterable[Any], jobs: int, dct: Any) -> Iterator[Document | str]:
        documents = as_documents(items, dct, self._date_words)
        if jobs < 1:
            raise ValueError(f"jobs must be 1 or more, not {jobs}")
        return documents

    def analyze(self, word: str, layer: str | None = None) -> list[Reading]:
        """A word's readings, out of context.

        With `layer` (``standard``, ``variant`` or ``guesser``), that transducer alone reads the word exactly
        as it is spelt.
        """
        return self.engine.analyze(word, layer)

    def generate(self, analysis: str) -> list[str]:
        """The standard forms of a `Reading.analysis`: none if the grammar lacks it."""
        return self.engine.generate(analysis)

    def annotate(self, documents: Sequence[Document]) -> list[Doc]:
        """Tag documents as one batch. Their dates are in ISO form already."""
        docs = list(self.annotate_in_place(documents))
        for doc, document in zip(docs, documents, strict=True):
            doc.token_source = TokenSource(self.engine, document)
        return docs

    def annotate_in_place(
        self, documents: Sequence[Document], layers: tuple[str, ...] | None = None
    ) -> Sequence[Doc]:
        """Docs that hold their batch and its word cache, for the writers to read in place."""
        columns = as_columns(documents)
        return self.annotate_batch(self.engine.batch(columns), columns, layers)

    def annotate_batch(
        self, batch: ChunkedBatch, documents: Sequence[Document], layers: tuple[str, ...] | None = None
    ) -> Sequence[Doc]:
        layers = layers or self.layers
        has_events = "events" in layers or "links" in layers
        has_times = has_events or "timex" in layers or "signals" in layers
        levels = [*(self.timex.levels if has_times else ()), *(self.events.levels if has_events else ())]
        levels += self.entities.levels if "entities" in layers else ()
        units = FoundUnits(self.engine.units, batch, levels) if has_events or "mwus" in layers else None
        if units is None and levels:
            batch.run_levels(levels)
        docs = BatchDocs(batch, documents, layers, units, self.engine.adjuster)
        if has_times:
            self.timex.annotate(batch, docs.drafts)
        if "entities" in layers:
            self.entities.annotate(batch, docs.drafts)
        if has_events:
            self.events.annotate(batch, docs.drafts)
        for number, spans in batch.foreign_spans().items() if "foreign" in layers else ():
            doc = docs.drafts[number]
            doc.foreign = [Foreign(start, end, doc.text[start:end]) for start, end in spans]
        return docs

    @cached_property
    def timex(self) -> TimexAnnotator:
        from eustime_fst.timex.annotator import TimexAnnotator

        chosen = {name: value for name in ("prefer", "genre") if (value := getattr(self.settings, name))}
        return TimexAnnotator(self.grammar, self.cascade, **chosen)

    @cached_property
    def entities(self) -> EntityAnnotator:
        from eustime_fst.entities.annotator import EntityAnnotator

        weights = None if self.settings.tagger == "rules" else entity_weights.read_weights(self._entity_model)
        return EntityAnnotator(self.grammar, self.cascade, self.engine.batch, self.engine.generate, weights)

    @cached_property
    def events(self) -> EventAnnotator:
        from eustime_fst.events.annotator import EventAnnotator

        return EventAnnotator(self.grammar, self.cascade)


def load(
    lexicon: str | os.PathLike[str] | None = None,
    grammar: str | os.PathLike[str] | None = None,
    layers: str | Iterable[str] | None = None,
    *,
    prefer: str | None = None,
    genre: str | None = None,
    tagger: str | None = None,
    weights: str | os.PathLike[str] | None = None,
    language: str | None = None,
) -> Pipeline:
    """Make a pipeline. The arguments are the options of `eustime tag` of the same names.

    - `lexicon`: a table of your own words, with the columns `lemma` and `category`.
    - `grammar`: a folder of your own rules and tables. What has changed in it is compiled.
    - `layers`: names in a list or with commas, or ``all``. The default is ``mwus,timex,signals``.
    - `prefer`: what places a bare weekday or month: ``tense`` (the default), ``window``, ``past`` or
      ``future``.
    - `genre`: ``news`` or ``narrative``, for what relative dates count from. By default the text tells.
    - `tagger`: ``model`` (the default), or ``rules`` to read no weights.
    - `weights`: a tagger or entity model that `eustime train` made.
    - `language`: ``auto`` (the default) leaves foreign sentences alone; with ``eu`` all is Basque.

    Raises `ValueError` for an unknown choice, `GrammarError` for a mistake in your files, and `NetError` for
    damaged weights.
    """
    return Pipeline(make_settings(lexicon, grammar, layers, prefer, genre, tagger, weights, language))
