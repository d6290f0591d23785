"""Hands an event's time on to the events that happen with it."""

from __future__ import annotations

from eustime_fst.events.clauses import Clauses
from eustime_fst.events.definitions import Definitions, Passes
from eustime_fst.events.mentions import Mention
from eustime_fst.model import Timex


def share_anchors(
    sentence: Clauses,
    previous: Mention | None,
    dateline: Timex | None,
    passes: Passes,
    definitions: Definitions,
) -> None:
    """Hand each time on to its event's partners.

    `previous` is the verb whose time the sentence keeps, and `dateline` a date that opens a story.
    """
    for verb in sentence.verbs:
        if verb.clause == "MAIN":
            if dateline is not None and verb.tense == "PAST":
                verb.time, dateline = dateline, None
            if verb.time is None and previous is not None and _keeps_time(sentence, previous, verb):
                verb.time = previous.time
            previous = verb
    for noun in sentence.mentions:
        is_noun = noun.clause == "NONE" and noun.class_ == "OCCURRENCE"
        if is_noun and passes(sentence.phrase_end(noun), definitions.setting):
            _share_with_setting(sentence, noun)
    for mention in sentence.mentions:
        holder = mention
        if mention.order == "SIMULTANEOUS" and mention.time is None and mention.partner is None:
            holder = mention.governor or mention
        mention.time = _time_of(holder)


def _time_of(mention: Mention) -> Timex | None:
    while mention.time is None and mention.partner is not None:
        mention = mention.partner
    return mention.time


def _share_with_setting(sentence: Clauses, noun: Mention) -> None:
    """A verb and the event in which it happens have one time, whichever of them the text dates."""
    own, verb = noun.partner, noun.governor
    if own is not None and own.clause == "RELATIVE":
        verb = sentence.verb_of(noun.token, noun.token)
    if verb is None or verb is own or not 0 <= noun.stretch - verb.stretch <= 1:
        return
    if time := _time_of(verb):
        if _time_of(noun) is None:
            noun.root().time = time
    elif verb.root().aspect in ("PERFECT", "FUTURE") and (time := _time_of(noun)) and time.earliest:
        verb.root().time = time


def _keeps_time(sentence: Clauses, first: Mention, second: Mention) -> bool:
    """Whether a main verb without a time stays at that of the one before it."""
    if first.tense != second.tense:
        return False
    if first.token < sentence.start:
        return first.aspect == second.aspect
    is_alike = first.aspect == second.aspect or (
        first.tense == "PAST" and "FUTURE" not in (first.aspect, second.aspect)
    )
    return is_alike and sentence.is_coordinated(first, second)
