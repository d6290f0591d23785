from eustime_fst.core.text.batch import Batch
from eustime_fst.events.definitions import Definitions
from eustime_fst.model import Timex

class Mention:
    token: int
    #: The last token of its verb group.
    last: int
    #: The stretch of the sentence, between two breaks, that it stands in.
    stretch: int
    id: str
    pos: str
    class_: str
    tense: str
    aspect: str
    polarity: str
    modality: str
    certainty: str
    #: Empty until a rule fixes it or the sentence is judged.
    factuality: str
    special: str
    #: The part that its clause plays; NONE for a word that heads no clause.
    clause: str
    #: The ALINK and SLINK types that it gives its argument, and what it makes of the argument's truth.
    phase: str
    force: str
    stance: str
    #: Its governor's relation to it in time, and its own to the document date.
    order: str
    date: str
    governor: Mention | None
    #: The event that it happens with, and whose time and truth it shares.
    partner: Mention | None
    #: The noun or predicate that names the same event as this verb.
    content: Mention | None
    time: Timex | None
    def __init__(self, token: int) -> None: ...
    def root(self) -> Mention:
        """The last of its chain of partners."""

class WordTests:
    """A batch, with the grammar's tests on its words."""

    def __init__(self, batch: Batch, definitions: Definitions) -> None: ...
