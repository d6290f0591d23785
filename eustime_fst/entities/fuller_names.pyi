#: Added to the type of a mention that stands in brackets right after the one before it.
BRACKETED: int

class NameJoiner:
    def __call__(self, lemmas: list[str], types: list[int]) -> list[str]:
        """The fullest lemma for each of a document's mentions."""
