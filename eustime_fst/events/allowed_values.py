"""The values that an event's attributes and a link may take in the grammar."""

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

#: What a rule may say of the words that it matches. Their order is that of the bits in reading/notes.pxd.
CUES = ("ELSEWHEN", "SPREAD", "SAME", "QUOTE_START", "QUOTE_END", "ASIDE")
#: The scales by which a document is read.
READING = {
    "case": ("ERG-SG", "ERG-PL", "ERG", "ABS-SG", "ABS-PL", "ABS", "EITHER", "NONE"),
    "agreement": ("ERG-SG", "ERG-SG-ONLY", "ERG-PL", "ABS-SG", "ABS-PL", "SPEAKER", "OTHER"),
    "referent": ("SELF", "ANOTHER", "PERSON", "OFFICE", "BODY", "INSTITUTION", "BEING", "THING"),
    "definite": ("YES", "NO"),
    "telling": ("SPEECH", "APART", "NONE"),
}
