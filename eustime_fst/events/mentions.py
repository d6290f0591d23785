"""An event while its sentence is being worked out, and the values that its attributes may take."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from eustime_fst.model import Timex

TLINKS = (
    "BEFORE", "AFTER", "IBEFORE", "IAFTER", "INCLUDES", "IS_INCLUDED", "SIMULTANEOUS",
    "BEGINS", "BEGUN_BY", "ENDS", "ENDED_BY", "IDENTITY", "MEASURE",
)  # fmt: skip
SLINKS = ("MODAL", "FACTIVE", "COUNTER_FACTIVE", "EVIDENTIAL", "NEG_EVIDENTIAL", "CONDITIONAL")
ALINKS = ("INITIATES", "REINITIATES", "CONTINUES", "CULMINATES", "TERMINATES")
CLAUSES = (
    "MAIN", "JOINED", "CHAINED", "RELATIVE", "COMPLEMENT", "QUESTION", "NOMINAL", "ONGOING",
    "PURPOSE", "TEMPORAL", "CAUSE", "CONDITION", "MANNER", "OTHER", "NONE",
)  # fmt: skip

#: What a rule may set or read, by its name in the grammar.
VALUES = {
    "pos": ("VERB", "NOUN", "ADJECTIVE", "ADVERB", "OTHER"),
    "class": ("OCCURRENCE", "STATE", "REPORTING", "PERCEPTION", "ASPECTUAL", "I_ACTION", "I_STATE"),
    "tense": ("PRESENT", "PAST", "HYPOTHETICAL", "NONE"),
    "aspect": ("PERFECT", "-PERFECT", "FUTURE", "NONE"),
    "polarity": ("POS", "NEG"),
    "modality": ("AHAL", "BEHAR", "NAHI", "NONE"),
    "certainty": ("CERTAIN", "UNCERTAIN", "UNDERSPECIFIED"),
    "factuality": ("FACTUAL", "COUNTERFACTUAL", "NON_FACTUAL", "NO_FACTUALITY_VALUE", "UNDERSPECIFIED"),
    "special": ("CONDITIONAL_CONDITION", "CONDITIONAL_MAIN", "GENERIC", "NONE"),
    "clause": CLAUSES,
    "phase": ALINKS,
    "force": SLINKS,
    "stance": ("WISH", "REQUEST", "PLAN", "BELIEF", "DOUBT", "HABIT"),
    "order": TLINKS,
    "date": TLINKS,
}
LINKS = {"TLINK": TLINKS, "SLINK": SLINKS, "ALINK": ALINKS}


class Mention:
    """Defaults live on the class, so that making one costs two assignments."""

    id = ""
    pos = "VERB"
    class_ = "OCCURRENCE"
    tense = aspect = modality = special = "NONE"
    polarity = "POS"
    certainty = "CERTAIN"
    #: Empty until a rule fixes it or the sentence is judged.
    factuality = ""
    #: The part that its clause plays; NONE for a word that heads no clause.
    clause = "NONE"
    #: The ALINK and SLINK types that it gives its argument, and what it makes of the argument's truth.
    phase = force = stance = ""
    #: Its governor's relation to it in time, and its own to the document date.
    order = date = ""
    #: The stretch of the sentence, between two breaks, that it stands in.
    stretch = 0
    governor: Mention | None = None
    #: The event that it happens with, and whose time and truth it shares.
    partner: Mention | None = None
    #: The noun or predicate that names the same event as this verb.
    content: Mention | None = None
    time: Timex | None = None

    def __init__(self, token: int) -> None:
        self.token = token
        #: The last token of its verb group.
        self.last = token

    def root(self) -> Mention:
        """The last of its chain of partners."""
        mention = self
        while mention.partner is not None:
            mention = mention.partner
        return mention

    def join(self, other: Mention) -> None:
        """Make it happen with another, unless it has a partner or that would close a circle."""
        if self.partner is None and other.root() is not self:
            self.partner = other


#: Kind, source, target and relation.
Bond = tuple[str, Mention, Mention, str]
