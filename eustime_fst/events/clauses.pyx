# cython: boundscheck=True, wraparound=True
"""A sentence's shallow structure: its stretches, and the governor of each event."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.base.memory cimport append, release
from eustime_fst.events.mentions cimport Mention, WordTests, count_before


@cython.final
cdef class Clauses:
    def __cinit__(self, WordTests words not None, int32_t start, int32_t end, list mentions not None, list bonds not None):
        cdef Mention mention
        cdef Py_ssize_t index
        self.words, self.start, self.end, self.mentions, self.bonds = words, start, end, mentions, bonds
        self.verbs = []
        for mention in mentions:
            if mention is None:
                raise TypeError("a mention is None")
            if mention.clause != "NONE":
                self.verbs.append(mention)
        self.find_breaks()
        for mention in mentions:
            mention.stretch = self.stretch_at(mention.token)
        self.find_relatives()
        # From the right, so that a run of joined verbs hangs from its last one and no chain grows long.
        for index in range(len(self.verbs) - 1, -1, -1):
            mention = self.verbs[index]
            if mention.governor is None and mention.clause not in ("MAIN", "RELATIVE"):
                self.govern(index, mention)
        for mention in mentions:
            if mention.clause == "NONE" and mention.governor is None:
                self.place(mention)

    def __dealloc__(self):
        release(&self.breaks)

    cdef Py_ssize_t stretch_at(self, int32_t token) noexcept:
        cdef Py_ssize_t low = 0, high = self.breaks.size // sizeof(int32_t), middle
        while low < high:
            middle = (low + high) // 2
            if (<const int32_t*>self.breaks.data)[middle] <= token:
                low = middle + 1
            else:
                high = middle
        return low

    cdef find_breaks(self):
        """A pause or a conjunction ends a stretch that has its verb; others only part the items of a list."""
        cdef WordTests words = self.words
        cdef Mention verb
        cdef Py_ssize_t index
        cdef int32_t token, limit, previous = -1
        cdef bint is_open, joins
        for index, verb in enumerate(self.verbs):
            is_open = verb.clause != "RELATIVE"
            limit = (<Mention>self.verbs[index + 1]).token if index + 1 < len(self.verbs) else self.end
            for token in range(verb.last + 1, limit):
                if not words.has(token, words.pause):
                    continue
                joins = words.has(token, words.joiner)
                if joins and token > verb.last + 1 and words.has(token - 1, words.bare) and index + 1 == len(self.verbs):
                    continue  # within a noun phrase after the last verb
                if is_open or (joins and words.has(token - 1, words.pause) and previous != token - 1):
                    append(&self.breaks, &token, sizeof(token))
                    is_open, previous = False, token

    cdef find_relatives(self):
        """A past form is spelt as its relative is. Of two main verbs in one stretch, one is a relative."""
        cdef WordTests words = self.words
        cdef Mention first = None, second, verb
        for second in self.verbs:
            if second.clause != "MAIN":
                continue
            if first is not None and first.stretch == second.stretch and first.clause == "MAIN":
                for verb in (first, second):
                    if words.has(verb.last, words.may_modify) and verb.last + 1 < self.end:
                        if not words.has(verb.last + 1, words.pause):
                            verb.clause = "RELATIVE"
                            break
            first = second

    cdef list around(self, Py_ssize_t index):
        """The verbs that may govern one, likeliest first: Basque puts a governor after its clause."""
        cdef Mention verb = self.verbs[index], other
        cdef list near = [], far = []
        cdef Py_ssize_t at
        for at in range(index + 1, min(index + 1 + NEIGHBOURS, len(self.verbs))):
            other = self.verbs[at]
            (near if other.stretch == verb.stretch else far).append(other)
        for at in range(index - 1, max(index - 1 - NEIGHBOURS, -1), -1):
            other = self.verbs[at]
            (near if other.stretch == verb.stretch else far).append(other)
        near.extend(far)
        return near

    cdef list neighbours(self, Mention verb):
        """The other verbs near one, those of its own stretch first."""
        return self.around(count_before(self.verbs, verb.token))

    cdef govern(self, Py_ssize_t index, Mention verb):
        cdef str clause = verb.clause
        cdef Mention other, taker
        cdef list others = [other for other in self.around(index) if other.partner is not verb]
        if clause == "JOINED":
            for other in others:
                if other.clause not in ("RELATIVE", "MANNER"):
                    if other.governor is not verb:
                        verb.governor = other.governor if other.clause == "JOINED" and other.governor is not None else other
                        verb.join(other.root())
                    break
            return
        if clause == "ONGOING":
            for other in others:
                if other.stretch == verb.stretch and other.class_ in ("ASPECTUAL", "PERCEPTION", "I_ACTION"):
                    verb.governor = other
                    if other.class_ == "ASPECTUAL":
                        verb.join(other.root())
                    return
        elif is_argument_clause(clause) or clause == "PURPOSE":
            for other in others if clause in ("COMPLEMENT", "QUESTION") else others[:1]:
                taker = other.content if is_taker(other.content) else other
                if is_taker(taker) or clause == "NOMINAL":
                    if other.stretch == verb.stretch or other.clause not in (clause, "RELATIVE"):
                        verb.governor = taker
                        if clause == "NOMINAL" and self.words.has(other.token, self.words.host) and not is_taker(other):
                            if other.stretch == verb.stretch and self.words.has(verb.token, self.words.core):
                                verb.join(other.root())
                        return
        for other in others:
            if (
                other.clause == "MAIN"
                or (other.clause == "CAUSE" and clause == "TEMPORAL")
                or (other.tense != "NONE" and is_argument_clause(other.clause) and other.clause != clause)
            ):
                verb.governor = other
                return

    cdef Mention verb_of(self, int32_t first, int32_t last):
        """The verb of the clause that some tokens stand in."""
        cdef list verbs = self.verbs
        cdef Py_ssize_t index = count_before(verbs, last), stretch = self.stretch_at(last), at
        cdef Py_ssize_t lowest = max(index - NEIGHBOURS, 0), limit = min(index + NEIGHBOURS, len(verbs))
        cdef Py_ssize_t beyond = index  # the later verbs of the stretch end here
        cdef Mention verb
        while beyond < limit and (<Mention>verbs[beyond]).stretch == stretch:
            beyond += 1
        cdef bint has_later = beyond > index
        if has_later:
            verb = verbs[index]
            # What opens the sentence belongs to the main verb, unless another is very near.
            if verb.token - last <= (WIDTH if first > self.start else WIDTH // 2):
                return verb
        for at in range(index, beyond):
            verb = verbs[at]
            if verb.clause != "RELATIVE" and verb.tense != "NONE":
                break
        else:
            for at in range(index - 1, lowest - 1, -1):
                verb = verbs[at]
                if verb.stretch == stretch and (verb.clause == "MAIN" or (verb.clause == "COMPLEMENT" and not has_later)):
                    return verb
        for at in range(index, beyond):
            verb = verbs[at]
            if verb.clause not in ("RELATIVE", "NOMINAL", "ONGOING", "PURPOSE", "MANNER", "OTHER"):
                return verb
        if has_later:
            verb = verbs[beyond - 1]
            if first > self.start:
                return verb
            if verb.clause in ("OTHER", "NOMINAL") and not self.words.has(last + 1, self.words.pause):
                return verb
        for at in range(lowest, limit):
            verb = verbs[lowest + index - 1 - at if at < index else at]  # leftwards first, then rightwards
            if verb.clause == "MAIN" or (verb.stretch == stretch - 1 and verb.clause == "COMPLEMENT"):
                return verb
        return verbs[index] if has_later else None

    cdef place(self, Mention noun):
        """Give a noun its verb, and join the two where they happen together."""
        cdef WordTests words = self.words
        cdef Mention verb = self.verb_of(noun.token, noun.token)
        noun.governor = verb
        if verb is None or verb.stretch != noun.stretch:
            return
        cdef int32_t end = self.phrase_end(noun)
        cdef bint is_core = words.has(end, words.core)
        if verb.class_ == "ASPECTUAL" and words.has(end, words.phased):
            if phase := verb.phase or words.read("phase", verb.token, ""):
                self.bonds.append(("ALINK", verb, noun, phase))
            noun.join(verb)
        elif words.has(verb.token, words.host) and (is_core or words.has(end, words.setting)):
            noun.join(verb)
            relation = words.read("object", verb.token, "") if is_core else ""
            if relation == "IDENTITY":
                if verb.content is None and abs(end - verb.token) <= WIDTH:
                    verb.content = noun
            elif relation:
                self.bonds.append(("TLINK", verb, noun, relation))
            if is_core and noun.class_ == "OCCURRENCE" and verb.content is None and words.has(verb.token, words.happening):
                verb.class_ = "OCCURRENCE"
        if verb.polarity == "NEG" and words.has(end, words.partitive):
            noun.polarity = "NEG"

    cdef int32_t phrase_end(self, Mention noun) except -1:
        """The token that carries the noun's case: a bare noun leaves it to the end of its phrase."""
        cdef WordTests words = self.words
        cdef int32_t token = noun.token, limit = min(noun.token + WIDTH, self.end - 1)
        while token < limit and words.has(token, words.bare) and words.has(token + 1, words.follower):
            token += 1
        return token

    cdef bint is_coordinated(self, Mention first, Mention second) except -1:
        """Whether an adding conjunction opens the second verb's stretch, soon after the first verb's."""
        if first.token < self.start or not 0 < second.stretch - first.stretch <= 2:
            return False
        if not 0 < second.stretch <= <Py_ssize_t>(self.breaks.size // sizeof(int32_t)):
            raise IndexError("no such stretch")
        cdef int32_t token = (<const int32_t*>self.breaks.data)[second.stretch - 1]
        return self.words.has(token, self.words.adder) or self.words.has(token + 1, self.words.adder)
