from eustime_fst.core.analyser.word_cache import WordCache
from eustime_fst.model import Reading

def readings_of(word_cache: WordCache, form: str) -> tuple[Reading, ...]:
    """A word's readings, as a token of that spelling would have them."""
