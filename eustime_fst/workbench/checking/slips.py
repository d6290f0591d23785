"""Gathers the signs of a typing mistake that compiles."""

from __future__ import annotations

from itertools import chain
from pathlib import Path

from eustime_fst.errors import GrammarError
from eustime_fst.pipeline import Pipeline
from eustime_fst.workbench.checking import idle_names, void_tests
from eustime_fst.workbench.checking.odd_entries import OddEntries
from eustime_fst.workbench.checking.unknown_words import UnknownWords
from eustime_fst.workbench.checking.vocabulary import Vocabulary
from eustime_fst.workbench.parsed_grammar import ParsedGrammar


def slips(pipeline: Pipeline, sources: ParsedGrammar) -> list[GrammarError]:
    """Those in the user's own files, in the order of those."""
    # The tests of the event tables are parsed only when they are asked for.
    list(sources.cascade.event_words.words())
    words = UnknownWords(sources, Vocabulary(pipeline, sources.grammar))
    found = chain(
        words.in_tests(),
        words.in_classes(),
        words.in_units(),
        idle_names.unused_definitions(sources),
        idle_names.unused_classes(sources),
        idle_names.unread_captures(sources),
        idle_names.unread_labels(sources),
        OddEntries(sources).faults(),
        void_tests.void_tests(sources),
        void_tests.void_costs(sources),
    )
    own = {str(fault): fault for fault in found if sources.is_own(Path(str(fault.path)))}
    return sorted(own.values(), key=lambda fault: (str(fault.path), fault.line or 0))
