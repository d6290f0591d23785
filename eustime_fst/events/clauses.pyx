"""A sentence's shallow structure, as the clause rules give it: its stretches, and the governor of each event."""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.events.nodes cimport Node, has, join, root
from eustime_fst.events.values cimport *


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Clauses:
    cdef int parse(self) except -1:
        cdef Node* node = self.start
        cdef Node* event
        cdef int32_t at, stretch = 0
        while self.verb_count and node < self.end:
            node.stretch = stretch
            if has(node, self.words.pause) and self.about(CLAUSE_BREAK, node):
                node.marks |= BREAK
                node.stretch = stretch = stretch + 1
            node += 1
        for event in self.events[: self.event_count]:
            event.end = self.about(CASE_CARRIER, event) if event.clause in (NONE, NOMINAL) else NULL
            event.end = event.end if event.end else event
        for event in self.verbs[: self.verb_count if self.main_count > 1 else 0]:
            node = self.about(UNMARKED_RELATIVE, event)
            if node and node.clause:
                node.clause = RELATIVE
        # From the right, so that a run of joined verbs can hang from its last one and no chain grows long.
        for at in range(self.verb_count - 1, -1, -1):
            if not self.verbs[at].governor and self.verbs[at].clause != MAIN:
                self.govern(self.verbs[at])
        for event in self.events[: self.event_count]:
            if not event.clause and not event.governor:
                self.place(event)
        return 0

    cdef void govern(self, Node* verb) noexcept:
        cdef Node* governor = as_event(self.about(GOVERNOR, verb))
        if governor and governor != verb:
            verb.governor = governor
            if self.search.label == TOGETHER:
                join(verb, root(governor))

    cdef int place(self, Node* noun) except -1:
        """Give a noun its verb, and join the two where they happen together."""
        cdef WordTests words = self.words
        cdef Node* verb = as_event(self.about(CLAUSE_VERB, noun))
        cdef uint8_t relation
        noun.governor = verb if verb != noun else NULL
        if not noun.governor or verb.stretch != noun.stretch:
            return 0
        cdef bint is_core = has(noun.end, words.core)
        if verb.class_ == ASPECTUAL and has(noun.end, words.phased):
            if relation := verb.phase or words.read(BY_PHASE, verb, NONE):
                self.link(ALINK, verb, relation, noun)
            join(noun, verb)
        elif has(verb, words.host) and (is_core or has(noun.end, words.setting)):
            join(noun, verb)
            relation = words.read(BY_OBJECT, verb, NONE) if is_core else NONE
            if relation == IDENTITY:
                if not verb.content and self.ask(OTHER_HALF, noun.end, noun.end, verb):
                    verb.content = noun
            elif relation:
                self.link(TLINK, verb, relation, noun)
            if is_core and noun.class_ == OCCURRENCE and not verb.content and has(verb, words.happening):
                verb.class_ = OCCURRENCE
        if verb.polarity == NEG and has(noun.end, words.partitive):
            noun.polarity = NEG
        return 0

    cdef bint is_coordinated(self, Node* first, Node* second) noexcept:
        return first >= self.start and self.ask(COORDINATED, second, second, first) != NULL
