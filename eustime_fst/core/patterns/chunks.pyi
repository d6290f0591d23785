from collections.abc import Iterable

from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.core.patterns.matcher import Patterns
from eustime_fst.core.text.batch import Batch

class Match:
    """A chunk: the tokens `start` up to `end` of a batch, matched by `Cascade.rules[rule]`."""

    rule: int
    start: int
    end: int
    @property
    def captures(self) -> list[tuple[str, int, int, Match | None]]:
        """Name, start and end of each capture, in text order, and the chunk if it is exactly one."""
    @property
    def parts(self) -> list[Match]:
        """The chunks of earlier levels that the pattern consumed."""
    def rules(self) -> tuple[int, ...]:
        """Its rule, then those of its parts at any depth."""
    def wording(self) -> bytes:
        """The same for two chunks only if they have the same words, matched in the same way."""

class ChunkedBatch(Batch):
    def __init__(
        self,
        word_cache: WordCache,
        patterns: Patterns,
        texts: list[str],
        given: list[list[list[tuple[int, int]]] | None] | None = None,
        finds_foreign: bool = False,
    ) -> None: ...
    def try_without(self, rule: int = -1, contexts_of: int = -1) -> None:
        """Have the levels that are yet to run do without a rule, or without a rule's contexts."""
    def passes(self, token: int, test: int) -> bool:
        """Whether the token passes one of `Cascade.tests`."""
    def first_passed(
        self, tokens: tuple[int, ...], rows: list[tuple[list[tuple[int, int]], str]]
    ) -> str | None:
        """The value of the first row whose tests all pass. Each follows its token's place in `tokens`."""
    def run_levels(self, levels: Iterable[int]) -> None:
        """Run levels a sentence at a time, which is quicker than one by one as `matches` asks for them."""
    def matches(self, level: int, sentence: int = -1) -> list[Match]:
        """A level's chunks in text order, in one sentence or in all. Runs the level where it has not run."""
