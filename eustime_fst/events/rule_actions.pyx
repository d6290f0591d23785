# cython: boundscheck=True, wraparound=True
"""Runs the `do` lines of the event levels' matches, which make the mentions."""

from libc.stdint cimport int32_t

from eustime_fst.events.mentions cimport Mention, WordTests

cdef enum:
    SKIP, EVENT, NEEDS, HEAD, FINITE, SET, READ, ABSORB, COPY, UNDER, WITH, NAMES, LINK

OPERATIONS = (
    "skip", "event", "needs", "head", "finite", "set", "read", "absorb", "copy", "under", "with", "names", "link",
)


cdef class Statement:
    cdef int operation
    cdef str condition, first, second, third, attribute, field, value

    def __cinit__(self, str operation, tuple captures, tuple constants, str condition):
        self.operation, self.condition = OPERATIONS.index(operation), condition
        self.first, self.second, self.third = (*captures, "", "", "")[:3]
        self.attribute, self.value = (*constants, "", "")[:2]
        self.field = "class_" if self.attribute == "class" else self.attribute


cdef class Findings:
    cdef readonly dict mentions
    cdef readonly list bonds
    cdef WordTests words
    cdef set barred
    cdef dict heads     # the token that a chunk stands for, by the chunk's start and end
    cdef dict absorbed  # the token of the event that took a former one over

    def __cinit__(self, WordTests words not None, set barred not None):
        self.words, self.barred = words, barred
        self.mentions, self.bonds, self.heads, self.absorbed = {}, [], {}, {}

    def run(self, list matches not None, dict programs not None):
        cdef Statement statement
        cdef dict captured
        for match in matches:
            captured = {}
            for name, start, end, chunk in <list>match.captures:
                token = None if chunk is None else self.heads.get((start, end))
                captured[name] = end - 1 if token is None else self.absorbed.get(token, token)
            for statement in <list?>programs[match.rule]:
                if (not statement.condition or statement.condition in captured) and not self.do(statement, match, captured):
                    break

    cdef bint do(self, Statement statement, match, dict captured) except -1:
        """False ends the rule."""
        cdef int operation = statement.operation
        token = captured.get(statement.first)
        cdef Mention mention = self.mentions.get(token), other
        if operation == SKIP:
            self.barred.update(range(match.start, match.end))
        elif mention is None:
            if operation == NEEDS or (operation == EVENT and token in self.barred):
                return False
            if operation == EVENT and token is not None:
                mention = self.mentions[token] = Mention(token)
                mention.pos = statement.attribute or self.words.read("pos", token, "OTHER")
                mention.class_ = self.words.read("class", token, "OCCURRENCE")
        elif operation == HEAD:
            self.head(mention, match.start, match.end)
        elif operation == SET:
            setattr(mention, statement.field, statement.value)
        elif operation >= FINITE and (token := captured.get(statement.second)) is not None:
            if operation == FINITE:
                self.finite(mention, token, captured.get(statement.third, mention.last))
            elif operation == READ:
                if value := self.words.read(statement.attribute, token, ""):
                    setattr(mention, statement.field, value)
            elif (other := self.mentions.get(token)) is not None and other is not mention:
                self.relate(statement, mention, other)
        return True

    cdef head(self, Mention mention, int32_t start, int32_t end):
        cdef int32_t token
        self.heads[start, end] = mention.token
        mention.last = max(mention.last, end - 1)
        for token in range(mention.token + 1, end):  # the rest of a verb group holds no event of its own
            self.barred.add(token)

    cdef finite(self, Mention mention, int32_t auxiliary, int32_t carrier):
        cdef WordTests words = self.words
        mention.pos = "VERB"
        mention.tense = words.read("tense", auxiliary, "PRESENT")
        mention.clause = words.read("clause", auxiliary, "MAIN")
        if words.has(auxiliary, words.aspectless):
            mention.aspect, mention.modality = "NONE", words.read("modality", auxiliary, mention.modality)
        else:
            mention.aspect = words.read("aspect", carrier, "-PERFECT")

    cdef relate(self, Statement statement, Mention mention, Mention other):
        cdef int operation = statement.operation
        if operation == ABSORB:
            del self.mentions[other.token]
            self.barred.add(other.token)
            self.absorbed[other.token] = mention.token
            mention.last, mention.clause = max(mention.last, other.last), other.clause
            if other.polarity == "NEG":
                mention.polarity = "NEG"
            if other.certainty != "CERTAIN":
                mention.certainty = other.certainty
        elif operation == COPY:
            setattr(mention, statement.field, getattr(other, statement.field))
        elif operation == UNDER:
            mention.governor = other
        elif operation == WITH:
            mention.join(other)
        elif operation == NAMES:
            mention.join(other)
            mention.clause, mention.governor = "NONE", other
            if other.content is None:
                other.content = mention
        elif operation == LINK:
            self.bonds.append((statement.attribute, mention, other, statement.value))
