"""The values that an event's attributes and a link may take in the grammar."""

from eustime_fst.model import ENTITY_TYPES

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

#: What a rule may say of the words that it matches.
CUES = ("ELSEWHEN", "SPREAD", "SAME", "QUOTE_START", "QUOTE_END", "ASIDE")
#: The scales by which a document is read.
READING = {
    "case": ("ERG-SG", "ERG-PL", "ERG", "ABS-SG", "ABS-PL", "ABS", "EITHER", "NONE"),
    "agreement": ("ERG-SG", "ERG-SG-ONLY", "ERG-PL", "ABS-SG", "ABS-PL", "SPEAKER", "OTHER"),
    "referent": ("SELF", "ANOTHER", "PERSON", "OFFICE", "BODY", "INSTITUTION", "BEING", "THING"),
    "definite": ("YES", "NO"),
    "telling": ("SPEECH", "APART", "NONE"),
}
SCALES = VALUES | READING | {"time": (*TLINKS, "NONE"), "object": TLINKS}

#: What a clause rule may ask of a word. Their order is that of the first fields of a Node, in nodes.pxd.
ATTRIBUTES = VALUES | {
    "entity": ENTITY_TYPES,
    "type": ("DATE", "TIME", "DURATION", "SET"),
    "side": ("BEFORE", "AFTER", "IS_INCLUDED"),
    "relation": TLINKS,
}
#: The marks that a clause rule may test.
MARKS = (
    "inside", "break", "in-time", "signal", "dated", "phrase-start", "phrase-end", "cased", "ergative",
    "named", "inanimate", "bare-name", "taken", "settled", "subject-first",
)  # fmt: skip
#: The labels that the answer to a question may have.
LABELS = {
    "governor": ("TOGETHER",),
    "next-time": ("INCLUDES",),
    "time-head": ("SETTING",),
    "opening-time": ("LOOSE",),
    "name-in-phrase": ("FIRST", "APART", "LISTED"),
    "restricted": ("APART",),
    "shared-subject": ("FIRST",),
}
#: The roles that ship. A user's table may add those that the user's clause rules test.
ROLES = (
    "aspectless", "finite", "may-modify", "pause", "joiner", "opener", "closer", "quote-end", "adder",
    "comparer", "same-time", "bare", "follower", "modifier", "deadline", "core", "argument",
    "phased", "setting", "partitive", "host", "happening", "scheduler",
)  # fmt: skip
