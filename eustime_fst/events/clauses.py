"""A sentence's shallow structure: its stretches, and the governor of each event."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import pairwise

from eustime_fst.events.definitions import Definitions, Passes, read
from eustime_fst.events.mentions import Bond, Mention

#: How many verbs a search passes on either side. It keeps a long sentence linear.
REACH = 8
#: How many tokens before its verb a word of an embedded clause is taken to stand, at most.
EMBEDDED_WIDTH = 4

#: The classes that take an event as their argument.
TAKERS = frozenset(("REPORTING", "PERCEPTION", "I_ACTION", "I_STATE"))
#: The clauses that are such arguments.
ARGUMENTS = frozenset(("COMPLEMENT", "QUESTION", "NOMINAL"))
_UNABLE_TO_GOVERN = frozenset(("RELATIVE", "MANNER"))


class Sentence:
    """The tokens `start` up to `end`, and their mentions in text order."""

    def __init__(
        self, start: int, end: int, mentions: list[Mention], passes: Passes, definitions: Definitions
    ) -> None:
        self.start, self.end, self.mentions = start, end, mentions
        self.passes, self.definitions = passes, definitions
        self.bonds: list[Bond] = []
        #: The mentions that head a clause, and their tokens.
        self.verbs = [mention for mention in mentions if mention.clause != "NONE"]
        self.places = [verb.token for verb in self.verbs]
        self.breaks = self._breaks()
        if self.breaks:
            for mention in mentions:
                mention.stretch = bisect_right(self.breaks, mention.token)
        self._find_relatives()
        # From the right, so that a run of joined verbs hangs from its last one and no chain grows long.
        for index, verb in reversed(list(enumerate(self.verbs))):
            if verb.clause != "MAIN" and verb.governor is None:
                self._govern(index, verb)
        for mention in mentions:
            if mention.clause == "NONE" and mention.governor is None:
                self._place(mention)

    def _breaks(self) -> list[int]:
        """A pause or a conjunction ends a stretch that has its verb; others only part the items of a list."""
        passes, pause, joiner = self.passes, self.definitions.pause, self.definitions.joiner
        breaks: list[int] = []
        for verb, limit in zip(self.verbs, [*self.places[1:], self.end], strict=False):
            is_open = verb.clause != "RELATIVE"
            for token in range(verb.last + 1, limit):
                if passes(token, pause) and (
                    is_open
                    or (passes(token, joiner) and passes(token - 1, pause) and token - 1 not in breaks[-1:])
                ):
                    breaks.append(token)
                    is_open = False
        return breaks

    def _find_relatives(self) -> None:
        """A past form is spelt as its relative is. Of two main verbs in one stretch, one is a relative."""
        finite = [verb for verb in self.verbs if verb.clause == "MAIN"]
        for first, second in pairwise(finite):
            if first.stretch == second.stretch and first.clause == "MAIN":
                for verb in (first, second):
                    if self.passes(verb.last, self.definitions.may_modify) and self.word_follows(verb):
                        verb.clause = "RELATIVE"
                        break

    def word_follows(self, mention: Mention) -> bool:
        return mention.last + 1 < self.end and not self.passes(mention.last + 1, self.definitions.pause)

    def neighbours(self, index: int) -> list[Mention]:
        """The verbs that may govern one, likeliest first: Basque puts a governor after its clause."""
        stretch = self.verbs[index].stretch
        later = self.verbs[index + 1 : index + 1 + REACH]
        earlier = self.verbs[max(index - REACH, 0) : index][::-1]
        return (
            [verb for verb in later if verb.stretch == stretch]
            + [verb for verb in earlier if verb.stretch == stretch]
            + [verb for verb in later if verb.stretch != stretch]
            + [verb for verb in earlier if verb.stretch != stretch]
        )

    def _govern(self, index: int, verb: Mention) -> None:
        clause = verb.clause
        if clause == "RELATIVE":
            return
        others = [other for other in self.neighbours(index) if other.partner is not verb]
        if clause == "JOINED":
            other = next((other for other in others if other.clause not in _UNABLE_TO_GOVERN), None)
            if other is not None and other.governor is not verb:
                verb.governor = other.governor if other.clause == "JOINED" and other.governor else other
                verb.join(other.root())
            return
        if clause == "ONGOING":
            for other in others:
                if other.stretch == verb.stretch and other.class_ in ("ASPECTUAL", "PERCEPTION", "I_ACTION"):
                    verb.governor = other
                    if other.class_ == "ASPECTUAL":
                        verb.join(other.root())
                    return
        elif clause in ARGUMENTS or clause == "PURPOSE":
            is_finite = clause in ("COMPLEMENT", "QUESTION")
            for other in others if is_finite else others[:1]:
                taker = other.content if other.content and other.content.class_ in TAKERS else other
                if (taker.class_ in TAKERS or clause == "NOMINAL") and (
                    other.stretch == verb.stretch or other.clause not in (clause, "RELATIVE")
                ):
                    verb.governor = taker
                    return
        for other in others:
            if (
                other.clause == "MAIN"
                or (other.clause == "CAUSE" and clause == "TEMPORAL")
                or (other.tense != "NONE" and other.clause in ARGUMENTS and other.clause != clause)
            ):
                verb.governor = other
                return

    def verb_of(self, first: int, last: int) -> Mention | None:
        """The verb of the clause that holds these tokens."""
        index, stretch = bisect_left(self.places, last), bisect_right(self.breaks, last)
        later = [verb for verb in self.verbs[index : index + REACH] if verb.stretch == stretch]
        if (
            later
            and later[0].token - last <= EMBEDDED_WIDTH
            and (first > self.start or later[0].token - last <= 2)
        ):
            return later[0]
        earlier = self.verbs[max(index - REACH, 0) : index][::-1]
        for verb in later:
            if verb.clause != "RELATIVE" and verb.tense != "NONE":
                break
        else:
            for verb in earlier:
                if verb.stretch == stretch and verb.clause == "MAIN":
                    return verb
        for verb in later:
            if verb.clause in (
                "MAIN",
                "JOINED",
                "CHAINED",
                "COMPLEMENT",
                "QUESTION",
                "TEMPORAL",
                "CAUSE",
                "CONDITION",
            ):
                return verb
        if later and first > self.start:
            return later[-1]
        for verb in earlier + self.verbs[index : index + REACH]:
            if verb.clause == "MAIN" or (verb.stretch == stretch - 1 and verb.clause == "COMPLEMENT"):
                return verb
        return later[0] if later else None

    def _place(self, noun: Mention) -> None:
        """Give a noun its verb, and join the two where they happen together."""
        passes, definitions = self.passes, self.definitions
        verb = noun.governor = self.verb_of(noun.token, noun.token)
        if verb is None or verb.stretch != noun.stretch:
            return
        end = self.phrase_end(noun)
        is_core = passes(end, definitions.core)
        if verb.class_ == "ASPECTUAL" and passes(end, definitions.phased):
            if phase := verb.phase or read(definitions.scales["phase"], passes, verb.token):
                self.bonds.append(("ALINK", verb, noun, phase))
            noun.join(verb)
        elif passes(verb.token, definitions.host) and (is_core or passes(end, definitions.setting)):
            noun.join(verb)
            relation = read(definitions.scales["object"], passes, verb.token) if is_core else ""
            if relation == "IDENTITY" and verb.content is None and abs(end - verb.token) <= EMBEDDED_WIDTH:
                verb.content = noun
            elif relation not in ("", "IDENTITY"):
                self.bonds.append(("TLINK", verb, noun, relation))
            if (
                is_core
                and noun.class_ == "OCCURRENCE"
                and verb.content is None
                and passes(verb.token, definitions.happening)
            ):
                verb.class_ = "OCCURRENCE"
        if passes(end, definitions.partitive) and verb.polarity == "NEG":
            noun.polarity = "NEG"

    def phrase_end(self, noun: Mention) -> int:
        """The token that carries the noun's case: a bare noun leaves it to the end of its phrase."""
        token, limit = noun.token, min(noun.token + EMBEDDED_WIDTH, self.end - 1)
        passes, definitions = self.passes, self.definitions
        while token < limit and passes(token, definitions.bare) and passes(token + 1, definitions.follower):
            token += 1
        return token
