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
    def reading(self, token: int) -> Reading:
        """The chosen reading."""
    def readings(self, token: int) -> tuple[Reading, ...]: ...
