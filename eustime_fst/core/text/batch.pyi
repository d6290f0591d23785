from eustime_fst.core.analyser.word_cache import Vocabulary
from eustime_fst.core.patterns.matcher import Patterns
from eustime_fst.model import Reading, Token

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

class Batch:
    """Some texts, tokenised and analysed. Tokens and sentences are numbered through the whole batch."""

    vocabulary: Vocabulary
    texts: list[str]
    token_count: int
    sentence_count: int
    document_count: int
    def __init__(
        self,
        vocabulary: Vocabulary,
        patterns: Patterns,
        texts: list[str],
        given: list[list[list[tuple[int, int]]] | None] | None = None,
    ) -> None: ...
    def __len__(self) -> int: ...
    def make_tokens(self, document: int) -> list[Token]: ...
    def document_range(self, document: int) -> tuple[int, int]: ...
    def sentence_range(self, sentence: int) -> tuple[int, int]: ...
    def document(self, token: int) -> int: ...
    def sentence(self, token: int) -> int: ...
    def start(self, token: int) -> int:
        """The token's offset in its own text."""
    def end(self, token: int) -> int: ...
    def form(self, token: int) -> str:
        """The spelling, with accents composed and soft hyphens dropped."""
    def lemma(self, token: int) -> str:
        """The chosen reading's lemma."""
    def reading(self, token: int) -> Reading:
        """The chosen reading."""
    def readings(self, token: int) -> tuple[Reading, ...]: ...
    def passes(self, token: int, test: int) -> bool:
        """Whether the token passes one of `Cascade.tests`."""
    def matches(self, level: int, sentence: int = -1) -> list[Match]:
        """A level's chunks in text order, in one sentence or in all. Runs the level where it has not run."""
