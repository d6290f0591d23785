from eustime_fst.events.mentions import Mention, WordTests

#: How many verbs a search passes on either side.
REACH: int
#: How many tokens before its verb a word of an embedded clause is taken to stand, at most.
EMBEDDED_WIDTH: int

class Clauses:
    """A sentence: the tokens `start` up to `end`, and their mentions in order. It finds governors."""

    start: int
    end: int
    mentions: list[Mention]
    #: The mentions that head a clause.
    verbs: list[Mention]
    #: Its links so far: kind, source, target and relation.
    bonds: list[tuple[str, Mention, Mention, str]]
    def __init__(self, words: WordTests, start: int, end: int, mentions: list[Mention]) -> None: ...
    def neighbours(self, verb: Mention) -> list[Mention]:
        """The other verbs near one, those of its own stretch first."""
    def verb_of(self, first: int, last: int) -> Mention | None:
        """The verb of the clause that holds these tokens."""
    def phrase_end(self, noun: Mention) -> int:
        """The token that carries the noun's case: a bare noun leaves it to the end of its phrase."""
    def is_coordinated(self, first: Mention, second: Mention) -> bool:
        """Whether an adding conjunction opens the second verb's stretch, soon after the first verb's."""
