from eustime_fst.events.mentions import Mention, WordTests

class Clauses:
    """A sentence: the tokens `start` up to `end`, and their mentions in order. It finds governors."""

    start: int
    end: int
    mentions: list[Mention]
    #: The mentions that head a clause.
    verbs: list[Mention]
    #: Its links so far: kind, source, target and relation.
    bonds: list[tuple[str, Mention, Mention, str]]
    def __init__(
        self,
        words: WordTests,
        start: int,
        end: int,
        mentions: list[Mention],
        bonds: list[tuple[str, Mention, Mention, str]],
    ) -> None: ...
