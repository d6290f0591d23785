"""A grammar's compiled parts, joined: from texts to a batch of analysed tokens."""

from __future__ import annotations

import threading
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from eustime_fst.core.analyser.layers import Analyser
from eustime_fst.core.analyser.respelling import readings_of
from eustime_fst.core.analyser.word_cache import LAYERS, WordCache
from eustime_fst.core.base import container
from eustime_fst.core.fst.net import Net
from eustime_fst.core.output.document_columns import as_columns
from eustime_fst.core.patterns.chunks import ChunkedBatch
from eustime_fst.core.tagger.chooser import Chooser
from eustime_fst.grammar import compiled_cascade
from eustime_fst.grammar.store import Store
from eustime_fst.model import Document, Reading
from eustime_fst.tagger.disambiguation import Tagger
from eustime_fst.tagger.weights import Weights


class Engine:
    def __init__(
        self,
        store: Store,
        lexicon: Path | None = None,
        weights: Weights | None = None,
        finds_foreign: bool = False,
    ) -> None:
        """Without weights, the constraint rules alone choose among a word's readings."""
        self.grammar, self.finds_foreign = store.grammar, finds_foreign
        self.nets = {layer: Net.open(store.path(layer)) for layer in LAYERS}
        self.user = None if lexicon is None else Net.open(store.user_net(lexicon))
        path = store.path("cascade")
        sections = container.read(path, compiled_cascade.KIND, compiled_cascade.READABLE)
        self.cascade, tests, self.patterns = compiled_cascade.open_cascade(sections, store.grammar, path)
        self.units = compiled_cascade.open_units(sections, tests, path)
        self.layers = Analyser(
            tests, self.nets["standard"], self.nets["variant"], self.nets["guesser"], self.user
        )
        self.tagger = Tagger(sections, self.units, store.grammar, weights, path)
        self.adjuster = weights.adjuster if weights else None
        #: How much of its usual room a word cache may take.
        self.cache_share = 1.0
        self._local = threading.local()

    @property
    def chooser(self) -> Chooser:
        """This thread's, with its word cache. A full cache is replaced, and freed with its last batch."""
        chooser: Chooser | None = getattr(self._local, "chooser", None)
        if chooser is None:
            chooser = self._local.chooser = self.tagger.chooser(WordCache(self.layers))
        chooser.renew(self.cache_share)
        return chooser

    @property
    def word_cache(self) -> WordCache:
        return self.chooser.word_cache

    def batch(self, documents: Sequence[Document]) -> ChunkedBatch:
        columns, chooser = as_columns(documents), self.chooser
        batch = ChunkedBatch(
            chooser.word_cache, self.patterns, columns.texts, columns.sentences, self.finds_foreign
        )
        chooser.choose(batch)
        return batch

    def forget(self) -> None:
        """Free every thread's word cache."""
        self._local = threading.local()

    def analyze(self, word: str, layer: str | None = None) -> list[Reading]:
        if layer is not None and layer not in LAYERS:
            raise ValueError(f"the layer is one of {', '.join(LAYERS)}, not {layer!r}")
        word = unicodedata.normalize("NFC", word)
        return list(self.word_cache.readings(word, layer) if layer else readings_of(self.word_cache, word))

    def generate(self, analysis: str) -> list[str]:
        """From the lexicon if it has the analysis, else by the guesser's paradigms."""
        analysis = unicodedata.normalize("NFC", analysis)
        forms = self.nets["standard"].generate(analysis) + (self.user.generate(analysis) if self.user else [])
        return list(dict.fromkeys(forms)) or self.nets["guesser"].generate(analysis)
