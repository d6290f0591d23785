"""Whether each event of a sentence happens: SLINKs and ALINKs, certainty, conditionals and factuality."""

from libc.stdint cimport int32_t, uint8_t

from eustime_fst.events.clauses cimport Clauses, as_event
from eustime_fst.events.nodes cimport Node, has, is_argument_clause, is_taker
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.values cimport *


cdef int judge(Clauses sentence) except -1:
    cdef Node* event
    cdef Node* reporter
    cdef int32_t at
    for event in sentence.verbs[: sentence.verb_count if sentence.main_count > 1 else 0]:
        reporter = as_event(sentence.about(REPORTER, event))
        if reporter:
            sentence.link(SLINK, reporter, EVIDENTIAL, event)
    for event in sentence.events[: sentence.event_count]:
        subordinate(sentence, event)
    # Finite verbs go first, since the others lean on them.
    for event in sentence.events[: sentence.event_count]:
        if event.tense and not event.factuality:
            event.factuality = finite(event)
    for at in range(sentence.verb_count - 1, -1, -1):
        if not sentence.verbs[at].factuality:
            sentence.verbs[at].factuality = non_finite(sentence.verbs[at])
    for event in sentence.events[: sentence.event_count]:
        if not event.clause:
            if event.governor and event.governor.content == event:
                follow_verb(sentence.words, event, event.governor)
            event.factuality = event.factuality or nominal(event)
    return 0


cdef int subordinate(Clauses sentence, Node* event) except -1:
    """Link an event to its governor, and note what that says of it."""
    cdef Node* governor = event.governor
    cdef uint8_t clause = event.clause, phase
    # With no main verb to depend on, a real condition is a homograph: the affirmative prefix.
    if clause == CONDITION and (governor or event.tense == HYPOTHETICAL):
        event.special = CONDITIONAL_CONDITION
    if governor == NULL:
        return 0
    if not clause and governor.content != event and is_taker(governor.content):
        governor = governor.content
    if clause == CONDITION:
        governor.special = governor.special or CONDITIONAL_MAIN
        sentence.link(SLINK, event, CONDITIONAL, governor)
    elif clause == JOINED:
        if governor.clause == CHAINED:
            event.modality, event.certainty = governor.modality, governor.certainty
    elif governor.class_ == ASPECTUAL and clause in (ONGOING, NOMINAL):
        if phase := governor.phase or sentence.words.read(BY_PHASE, governor, NONE):
            sentence.link(ALINK, governor, phase, event)
    elif (is_taker(governor) or (governor.force and clause != PURPOSE)) and is_argument(sentence.words, event, governor):
        take(sentence, governor, event)
    elif clause == PURPOSE:
        sentence.link(SLINK, governor, MODAL, event)
    elif clause == NOMINAL and governor.class_ == STATE and governor.aspect == IMPERFECT:
        if has(event, sentence.words.core):
            suggest(event, UNDERSPECIFIED)
    return 0


cdef bint is_argument(WordTests words, Node* event, Node* governor) noexcept:
    if event.clause not in (NONE, NOMINAL):
        return is_argument_clause(event.clause) or event.clause in (CHAINED, ONGOING, PURPOSE)
    if governor.content == event or governor.stretch != event.stretch:
        return False
    if not governor.clause and not governor.partner:
        return True  # only a rule puts an event under such a noun
    return has(event.end, words.argument)


cdef void suggest(Node* event, uint8_t factuality) noexcept:
    event.factuality = event.factuality or factuality


cdef int take(Clauses sentence, Node* governor, Node* argument) except -1:
    cdef uint8_t force = governor.force or sentence.words.read(BY_FORCE, governor, NONE)
    cdef uint8_t stance = governor.stance or sentence.words.read(BY_STANCE, governor, NONE)
    cdef uint8_t clause = argument.clause
    cdef Node* verb = governor.partner if not governor.clause and governor.partner else governor
    cdef bint is_negated = verb.polarity == NEG, is_finite = argument.tense != NONE
    if governor.class_ in (REPORTING, PERCEPTION):
        if clause == PURPOSE:
            force = MODAL
        elif force != COUNTER_FACTIVE:
            force = NEG_EVIDENTIAL if is_negated != (force == NEG_EVIDENTIAL) else EVIDENTIAL
    elif force in (FACTIVE, COUNTER_FACTIVE) and is_negated and not is_finite:
        force = FACTIVE if force == COUNTER_FACTIVE else COUNTER_FACTIVE
    sentence.link(SLINK, governor, force or MODAL, argument)

    if clause == CHAINED and stance != WISH:
        return 0
    if clause == QUESTION or stance == DOUBT:
        if is_negated or stance == DOUBT:
            argument.certainty = UNCERTAIN
    elif force == COUNTER_FACTIVE:
        if verb.aspect == PERFECT and not is_finite:
            suggest(argument, COUNTERFACTUAL)
    elif force == FACTIVE:
        if clause == PURPOSE:
            suggest(argument, FACTUAL)
    elif stance == WISH and clause:
        argument.certainty = UNCERTAIN
    elif not argument.aspect and (stance == REQUEST or (stance == PLAN and clause)):
        argument.certainty = UNDERSPECIFIED
    elif stance == BELIEF and is_finite and argument.aspect != FUTURE:
        suggest(argument, UNDERSPECIFIED)
    elif stance == HABIT and not is_finite and verb.aspect == IMPERFECT:
        suggest(argument, NO_FACTUALITY_VALUE)
    return 0


cdef void follow_verb(WordTests words, Node* content, Node* verb) noexcept:
    """A predicate, or the bare half of a light verb, is as negated and as certain as its verb."""
    if verb.polarity == NEG and (content.class_ != OCCURRENCE or has(content, words.bare) or has(content, words.partitive)):
        content.polarity = NEG
    if content.certainty == CERTAIN:
        content.certainty = verb.certainty
    content.special = verb.special


cdef uint8_t plain(Node* event) noexcept:
    return COUNTERFACTUAL if event.polarity == NEG else FACTUAL


cdef uint8_t finite(Node* verb) noexcept:
    if verb.special == GENERIC:
        return NO_FACTUALITY_VALUE
    cdef bint is_unreal_condition = verb.special == CONDITIONAL_CONDITION and verb.tense == HYPOTHETICAL
    cdef bint is_unreal_result = verb.special == CONDITIONAL_MAIN and verb.tense == PAST
    if (is_unreal_condition and verb.aspect == PERFECT) or (is_unreal_result and verb.aspect == FUTURE):
        return FACTUAL if verb.polarity == NEG else COUNTERFACTUAL
    if verb.certainty != CERTAIN or not verb.aspect or verb.clause == QUESTION:
        return UNDERSPECIFIED
    if verb.tense == PRESENT and (verb.aspect == FUTURE or verb.date == AFTER):
        return NON_FACTUAL
    if verb.tense == HYPOTHETICAL or verb.aspect == FUTURE or verb.special:
        return UNDERSPECIFIED
    return plain(verb)


cdef uint8_t non_finite(Node* verb) noexcept:
    cdef Node* governor = verb.governor
    cdef uint8_t clause = verb.clause, above = governor.factuality if governor else NONE
    if verb.certainty != CERTAIN or clause in (PURPOSE, CONDITION, QUESTION):
        return UNDERSPECIFIED
    if clause == CHAINED:
        return NON_FACTUAL if above == NON_FACTUAL and verb.modality == BEHAR else UNDERSPECIFIED
    if clause == JOINED and governor and governor.clause == CHAINED:
        return above or UNDERSPECIFIED
    if verb.date == AFTER:
        return NON_FACTUAL
    if above in (NON_FACTUAL, UNDERSPECIFIED) and verb.polarity == POS and clause not in (RELATIVE, CAUSE):
        if clause != ONGOING or governor.stretch == verb.stretch:
            return above
    return plain(verb)


cdef uint8_t nominal(Node* noun) noexcept:
    cdef Node* verb = noun.governor
    if noun.certainty != CERTAIN:
        return UNDERSPECIFIED
    if noun.date:
        return NON_FACTUAL if noun.date == AFTER else plain(noun)
    if verb and verb.factuality not in (NONE, FACTUAL):
        if noun.partner == verb and (verb.factuality != COUNTERFACTUAL or verb.class_ == OCCURRENCE):
            return verb.factuality
        if verb.factuality == NON_FACTUAL and noun.class_ in (OCCURRENCE, REPORTING, ASPECTUAL):
            return NON_FACTUAL
    return plain(noun)
