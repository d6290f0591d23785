# cython: boundscheck=True, wraparound=True
"""Whether each event of a sentence happens: SLINKs and ALINKs, certainty, conditionals and factuality."""

from eustime_fst.events.clauses cimport Clauses, is_argument_clause, is_taker
from eustime_fst.events.mentions cimport Mention, WordTests


def judge(Clauses sentence not None):
    cdef Mention mention
    if len(sentence.verbs) > 1:
        quote(sentence)
    for mention in sentence.mentions:
        subordinate(sentence, mention)
    # Finite verbs go first, since the others lean on them; governors mostly stand to the right.
    for mention in sentence.mentions:
        if mention.tense != "NONE" and not mention.factuality:
            mention.factuality = finite(mention)
    for mention in reversed(sentence.verbs):
        if not mention.factuality:
            mention.factuality = non_finite(mention)
    for mention in sentence.mentions:
        if mention.clause == "NONE":
            if mention.governor is not None and mention.governor.content is mention:
                follow_verb(sentence.words, mention, mention.governor)
            mention.factuality = mention.factuality or nominal(mention)


cdef quote(Clauses sentence):
    """A reporting verb that ends the sentence and has no argument reports the main verbs before it."""
    cdef Mention verb, reporter
    cdef list mains = [verb for verb in sentence.verbs if verb.clause == "MAIN"]
    if len(mains) < 2:
        return
    reporter = mains.pop()
    if reporter.class_ != "REPORTING" or reporter.polarity == "NEG":
        return
    for verb in sentence.verbs:
        if verb.governor is reporter and is_argument_clause(verb.clause):
            return
    if sentence.words.has(reporter.token - 1, sentence.words.quote_end):
        sentence.bonds.extend([("SLINK", reporter, verb, "EVIDENTIAL") for verb in mains])


cdef subordinate(Clauses sentence, Mention mention):
    """Link an event to its governor, and note what that says of it."""
    cdef Mention governor = mention.governor
    cdef WordTests words = sentence.words
    cdef str clause = mention.clause
    # With no main verb to depend on, a real condition is a homograph: the affirmative prefix.
    if clause == "CONDITION" and (governor is not None or mention.tense == "HYPOTHETICAL"):
        mention.special = "CONDITIONAL_CONDITION"
    if governor is None:
        return
    if clause == "NONE" and governor.content is not mention and is_taker(governor.content):
        governor = governor.content
    if clause == "CONDITION":
        if governor.special == "NONE":
            governor.special = "CONDITIONAL_MAIN"
        sentence.bonds.append(("SLINK", mention, governor, "CONDITIONAL"))
    elif clause == "JOINED":
        if governor.clause == "CHAINED":
            mention.modality, mention.certainty = governor.modality, governor.certainty
    elif governor.class_ == "ASPECTUAL" and clause in ("ONGOING", "NOMINAL"):
        if phase := governor.phase or words.read("phase", governor.token, ""):
            sentence.bonds.append(("ALINK", governor, mention, phase))
    elif (is_taker(governor) or (governor.force and clause != "PURPOSE")) and is_argument(sentence, mention, governor):
        take(sentence, governor, mention)
    elif clause == "PURPOSE":
        sentence.bonds.append(("SLINK", governor, mention, "MODAL"))
    elif clause == "NOMINAL" and governor.class_ == "STATE" and governor.aspect == "-PERFECT":
        if words.has(mention.token, words.core):
            suggest(mention, "UNDERSPECIFIED")


cdef bint is_argument(Clauses sentence, Mention mention, Mention governor) except -1:
    if mention.clause not in ("NONE", "NOMINAL"):
        return is_argument_clause(mention.clause) or mention.clause in ("CHAINED", "ONGOING", "PURPOSE")
    if governor.content is mention or governor.stretch != mention.stretch:
        return False
    if governor.clause == "NONE" and governor.partner is None:
        return True  # only a rule puts an event under such a noun
    return sentence.words.has(sentence.phrase_end(mention), sentence.words.argument)


cdef suggest(Mention mention, str factuality):
    mention.factuality = mention.factuality or factuality


cdef take(Clauses sentence, Mention governor, Mention argument):
    cdef str force = governor.force or sentence.words.read("force", governor.token, "")
    cdef str stance = governor.stance or sentence.words.read("stance", governor.token, "")
    cdef str clause = argument.clause
    cdef Mention verb = governor.partner if governor.clause == "NONE" and governor.partner is not None else governor
    cdef bint is_negated = verb.polarity == "NEG", is_finite = argument.tense != "NONE"
    if governor.class_ in ("REPORTING", "PERCEPTION"):
        if clause == "PURPOSE":
            force = "MODAL"
        elif force != "COUNTER_FACTIVE":
            force = "NEG_EVIDENTIAL" if is_negated != (force == "NEG_EVIDENTIAL") else "EVIDENTIAL"
    elif force in ("FACTIVE", "COUNTER_FACTIVE") and is_negated and not is_finite:
        force = "FACTIVE" if force == "COUNTER_FACTIVE" else "COUNTER_FACTIVE"
    sentence.bonds.append(("SLINK", governor, argument, force or "MODAL"))

    if clause == "CHAINED" and stance != "WISH":
        return
    if clause == "QUESTION" or stance == "DOUBT":
        if is_negated or stance == "DOUBT":
            argument.certainty = "UNCERTAIN"
    elif force == "COUNTER_FACTIVE":
        if verb.aspect == "PERFECT" and not is_finite:
            suggest(argument, "COUNTERFACTUAL")
    elif force == "FACTIVE":
        if clause == "PURPOSE":
            suggest(argument, "FACTUAL")
    elif stance == "WISH" and clause != "NONE":
        argument.certainty = "UNCERTAIN"
    elif argument.aspect == "NONE" and (stance == "REQUEST" or (stance == "PLAN" and clause != "NONE")):
        argument.certainty = "UNDERSPECIFIED"
    elif stance == "BELIEF" and is_finite and argument.aspect != "FUTURE":
        suggest(argument, "UNDERSPECIFIED")
    elif stance == "HABIT" and not is_finite and verb.aspect == "-PERFECT":
        suggest(argument, "NO_FACTUALITY_VALUE")


cdef follow_verb(WordTests words, Mention content, Mention verb):
    """A predicate, or the bare half of a light verb, is as negated and as certain as its verb."""
    if verb.polarity == "NEG" and (
        content.class_ != "OCCURRENCE" or words.has(content.token, words.bare) or words.has(content.token, words.partitive)
    ):
        content.polarity = "NEG"
    if content.certainty == "CERTAIN":
        content.certainty = verb.certainty
    content.special = verb.special


cdef str plain(Mention mention):
    return "COUNTERFACTUAL" if mention.polarity == "NEG" else "FACTUAL"


cdef str finite(Mention verb):
    if verb.special == "GENERIC":
        return "NO_FACTUALITY_VALUE"
    cdef bint is_unreal_condition = verb.special == "CONDITIONAL_CONDITION" and verb.tense == "HYPOTHETICAL"
    cdef bint is_unreal_result = verb.special == "CONDITIONAL_MAIN" and verb.tense == "PAST"
    if (is_unreal_condition and verb.aspect == "PERFECT") or (is_unreal_result and verb.aspect == "FUTURE"):
        return "FACTUAL" if verb.polarity == "NEG" else "COUNTERFACTUAL"
    if verb.certainty != "CERTAIN" or verb.aspect == "NONE" or verb.clause == "QUESTION":
        return "UNDERSPECIFIED"
    if verb.tense == "PRESENT" and (verb.aspect == "FUTURE" or verb.date == "AFTER"):
        return "NON_FACTUAL"
    if verb.tense == "HYPOTHETICAL" or verb.aspect == "FUTURE" or verb.special != "NONE":
        return "UNDERSPECIFIED"
    return plain(verb)


cdef str non_finite(Mention verb):
    cdef Mention governor = verb.governor
    cdef str clause = verb.clause, above = governor.factuality if governor is not None else ""
    if verb.certainty != "CERTAIN" or clause in ("PURPOSE", "CONDITION", "QUESTION"):
        return "UNDERSPECIFIED"
    if clause == "CHAINED":
        return "NON_FACTUAL" if above == "NON_FACTUAL" and verb.modality == "BEHAR" else "UNDERSPECIFIED"
    if clause == "JOINED" and governor is not None and governor.clause == "CHAINED":
        return above or "UNDERSPECIFIED"
    if verb.date == "AFTER":
        return "NON_FACTUAL"
    if above in ("NON_FACTUAL", "UNDERSPECIFIED") and verb.polarity == "POS" and clause not in ("RELATIVE", "CAUSE"):
        if clause != "ONGOING" or governor.stretch == verb.stretch:
            return above
    return plain(verb)


cdef str nominal(Mention noun):
    cdef Mention verb = noun.governor
    if noun.certainty != "CERTAIN":
        return "UNDERSPECIFIED"
    if noun.date:
        return "NON_FACTUAL" if noun.date == "AFTER" else plain(noun)
    if verb is not None and verb.factuality not in ("", "FACTUAL"):
        if noun.partner is verb and (verb.factuality != "COUNTERFACTUAL" or verb.class_ == "OCCURRENCE"):
            return verb.factuality
        if verb.factuality == "NON_FACTUAL" and noun.class_ in ("OCCURRENCE", "REPORTING", "ASPECTUAL"):
            return "NON_FACTUAL"
    return plain(noun)
