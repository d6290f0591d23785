"""Whether each event of a sentence happens: SLINKs and ALINKs, certainty, conditionals and factuality."""

from __future__ import annotations

from eustime_fst.events.clauses import ARGUMENTS, TAKERS, Sentence
from eustime_fst.events.definitions import read
from eustime_fst.events.mentions import Mention

_INVERSE = {"FACTIVE": "COUNTER_FACTIVE", "COUNTER_FACTIVE": "FACTIVE"}


def subordinate(sentence: Sentence) -> None:
    """Link each argument to its governor, and note what that says of the argument."""
    if len(sentence.verbs) > 1:
        _quote(sentence)
    for mention in sentence.mentions:
        governor, clause = mention.governor, mention.clause
        # With no main verb to depend on, a real ba- is the affirmative one.
        if clause == "CONDITION" and (governor is not None or mention.tense == "HYPOTHETICAL"):
            mention.special = "CONDITIONAL_CONDITION"
        if governor is None:
            continue
        if clause == "CONDITION":
            governor.special = "CONDITIONAL_MAIN" if governor.special == "NONE" else governor.special
            sentence.bonds.append(("SLINK", mention, governor, "CONDITIONAL"))
        elif clause == "JOINED":
            if governor.clause == "CHAINED":
                mention.modality, mention.certainty = governor.modality, governor.certainty
        elif governor.class_ == "ASPECTUAL" and clause in ("ONGOING", "NOMINAL"):
            scale = sentence.definitions.scales["phase"]
            if phase := governor.phase or read(scale, sentence.passes, governor.token):
                sentence.bonds.append(("ALINK", governor, mention, phase))
        elif governor.class_ in TAKERS and _is_argument(sentence, mention, governor):
            _take(sentence, governor, mention)
        elif clause == "PURPOSE":
            sentence.bonds.append(("SLINK", governor, mention, "MODAL"))
        elif governor.force == "COUNTER_FACTIVE" and _is_argument(sentence, mention, governor):
            _take(sentence, governor, mention)
        elif clause == "NOMINAL" and governor.class_ == "STATE" and governor.aspect == "-PERFECT":
            is_subject = sentence.passes(mention.token, sentence.definitions.core)
            mention.factuality = mention.factuality or ("UNDERSPECIFIED" if is_subject else "")


def _quote(sentence: Sentence) -> None:
    """A reporting verb that ends the sentence and has no argument reports the main verbs before it."""
    mains = [verb for verb in sentence.verbs if verb.clause == "MAIN"]
    if len(mains) < 2 or mains[-1].class_ != "REPORTING" or mains[-1].polarity == "NEG":
        return
    reporter = mains.pop()
    if sentence.passes(reporter.token - 1, sentence.definitions.quote_end) and not any(
        verb.governor is reporter for verb in sentence.verbs if verb.clause in ARGUMENTS
    ):
        sentence.bonds += [("SLINK", reporter, verb, "EVIDENTIAL") for verb in mains]


def _is_argument(sentence: Sentence, mention: Mention, governor: Mention) -> bool:
    clause = mention.clause
    if clause in ("NONE", "NOMINAL"):
        if governor.content is mention or governor.stretch != mention.stretch:
            return False
        if governor.clause == "NONE" and governor.partner is None:
            return True  # only a rule puts an event under a noun
        return sentence.passes(sentence.phrase_end(mention), sentence.definitions.argument)
    return clause in ARGUMENTS or clause in ("CHAINED", "ONGOING", "PURPOSE")


def _take(sentence: Sentence, governor: Mention, argument: Mention) -> None:
    scales, passes = sentence.definitions.scales, sentence.passes
    force = governor.force or read(scales["force"], passes, governor.token)
    stance = governor.stance or read(scales["stance"], passes, governor.token)
    verb = governor.partner if governor.clause == "NONE" and governor.partner else governor
    is_negated, is_finite = verb.polarity == "NEG", argument.tense != "NONE"
    if governor.class_ in ("REPORTING", "PERCEPTION"):
        if argument.clause == "PURPOSE":
            force = "MODAL"
        elif force != "COUNTER_FACTIVE":
            force = "NEG_EVIDENTIAL" if is_negated != (force == "NEG_EVIDENTIAL") else "EVIDENTIAL"
    elif force in _INVERSE and is_negated and not is_finite:
        force = _INVERSE[force]
    sentence.bonds.append(("SLINK", governor, argument, force or "MODAL"))

    if argument.clause == "CHAINED" and stance != "WISH":
        return
    if argument.clause == "QUESTION" or stance == "DOUBT":
        if is_negated or stance == "DOUBT":
            argument.certainty = "UNCERTAIN"
    elif force == "COUNTER_FACTIVE":
        happened = verb.aspect == "PERFECT" and not is_finite
        argument.factuality = argument.factuality or ("COUNTERFACTUAL" if happened else "")
    elif force == "FACTIVE":
        if argument.clause == "PURPOSE":
            argument.factuality = argument.factuality or "FACTUAL"
    elif stance == "WISH" and argument.clause != "NONE":
        argument.certainty = "UNCERTAIN"
    elif (
        stance == "REQUEST" or (stance == "PLAN" and argument.clause != "NONE")
    ) and argument.aspect == "NONE":
        argument.certainty = "UNDERSPECIFIED"
    elif stance == "BELIEF" and is_finite and argument.aspect != "FUTURE":
        argument.factuality = argument.factuality or "UNDERSPECIFIED"
    elif stance == "HABIT" and not is_finite and verb.aspect == "-PERFECT":
        argument.factuality = argument.factuality or "NO_FACTUALITY_VALUE"


def judge(sentence: Sentence) -> None:
    """Give every mention its factuality. Finite verbs go first, since the others lean on them."""
    rest = []
    for mention in sentence.mentions:
        if mention.tense == "NONE":
            rest.append(mention)
        elif not mention.factuality:
            mention.factuality = _finite(mention)
    # Governors mostly stand to the right.
    for mention in reversed(rest):
        if mention.clause != "NONE" and not mention.factuality:
            mention.factuality = _non_finite(mention)
    for mention in rest:
        if mention.clause == "NONE":
            verb = mention.governor
            if verb is not None and verb.content is mention:
                if verb.polarity == "NEG" and (
                    mention.class_ != "OCCURRENCE"
                    or sentence.passes(mention.token, sentence.definitions.bare)
                ):
                    mention.polarity = "NEG"
                mention.certainty = verb.certainty if mention.certainty == "CERTAIN" else mention.certainty
                mention.special = verb.special
            mention.factuality = mention.factuality or _nominal(mention)


def _plain(mention: Mention) -> str:
    return "COUNTERFACTUAL" if mention.polarity == "NEG" else "FACTUAL"


def _finite(verb: Mention) -> str:
    if verb.special == "GENERIC":
        return "NO_FACTUALITY_VALUE"
    is_unreal_condition = verb.special == "CONDITIONAL_CONDITION" and verb.tense == "HYPOTHETICAL"
    is_unreal_result = verb.special == "CONDITIONAL_MAIN" and verb.tense == "PAST"
    if (is_unreal_condition and verb.aspect == "PERFECT") or (is_unreal_result and verb.aspect == "FUTURE"):
        return "FACTUAL" if verb.polarity == "NEG" else "COUNTERFACTUAL"
    if verb.certainty != "CERTAIN" or verb.aspect == "NONE" or verb.clause == "QUESTION":
        return "UNDERSPECIFIED"
    if verb.tense == "PRESENT" and (verb.aspect == "FUTURE" or verb.date == "AFTER"):
        return "NON_FACTUAL"
    if verb.tense == "HYPOTHETICAL" or verb.aspect == "FUTURE" or verb.special != "NONE":
        return "UNDERSPECIFIED"
    return _plain(verb)


def _non_finite(verb: Mention) -> str:
    clause, governor = verb.clause, verb.governor
    if verb.certainty != "CERTAIN" or clause in ("PURPOSE", "CONDITION", "QUESTION"):
        return "UNDERSPECIFIED"
    above = governor.factuality if governor is not None else ""
    if clause == "CHAINED":
        return "NON_FACTUAL" if above == "NON_FACTUAL" and verb.modality == "BEHAR" else "UNDERSPECIFIED"
    if clause == "JOINED" and governor is not None and governor.clause == "CHAINED":
        return above or "UNDERSPECIFIED"
    if verb.date == "AFTER":
        return "NON_FACTUAL"
    if (
        clause not in ("RELATIVE", "CAUSE")
        and verb.polarity == "POS"
        and above in ("NON_FACTUAL", "UNDERSPECIFIED")
    ):
        return above
    return _plain(verb)


def _nominal(noun: Mention) -> str:
    if noun.certainty != "CERTAIN":
        return "UNDERSPECIFIED"
    if noun.date:
        return "NON_FACTUAL" if noun.date == "AFTER" else _plain(noun)
    verb = noun.governor
    if verb is not None and verb.factuality:
        if noun.partner is verb and (verb.factuality != "COUNTERFACTUAL" or verb.class_ == "OCCURRENCE"):
            return verb.factuality if verb.factuality != "FACTUAL" else _plain(noun)
        if verb.factuality == "NON_FACTUAL" and noun.class_ in ("OCCURRENCE", "REPORTING", "ASPECTUAL"):
            return "NON_FACTUAL"
    return _plain(noun)
