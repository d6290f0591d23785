from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.model import Reading

class Batch:
    """Some texts, tokenised and analysed. Tokens and sentences are numbered through the whole batch."""

    word_cache: WordCache
    texts: list[str]
    token_count: int
    sentence_count: int
    document_count: int
    def __init__(
        self,
        word_cache: WordCache,
        texts: list[str],
        given: list[list[list[tuple[int, int]]] | None] | None = None,
        finds_foreign: bool = False,
    ) -> None: ...
    def __len__(self) -> int: ...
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
    def lemmas(self, token: int) -> list[str]:
        """Those of all its readings."""
    def foreign_spans(self) -> dict[int, list[tuple[int, int]]]:
        """For each document that has foreign sentences, the offsets of each run of them."""
    def reading(self, token: int) -> Reading:
        """The chosen reading."""
    def readings(self, token: int) -> tuple[Reading, ...]: ...
