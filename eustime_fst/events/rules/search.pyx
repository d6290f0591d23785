"""Answers a question about a sentence by the rules of fst/clauses/. clause_tables.py lays them out."""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport bytes_of
from eustime_fst.events.nodes cimport Node, has, is_taker, root
from eustime_fst.events.rules.word_tests cimport WordTests

cdef enum:
    PASSED = -1
    FAILED = -2
    AT_EDGE = -3
    STEPS = 16    # on one side of a pattern
    REACH = 200   # tokens that the gaps of one side try, which keeps a long sentence linear
    HOP_BITS = 5
    FURTHEST = 9  # stretch that a test can name

PASS, FAIL, EDGE, MAX_STEPS, MAX_GAP, BITS, MAX_STRETCH = PASSED, FAILED, AT_EDGE, STEPS, REACH, HOP_BITS, FURTHEST
OPERATIONS = {name.lower(): int(number) for name, number in Operation.__members__.items()}
HOPS = {name[3:].lower(): int(number) for name, number in Hop.__members__.items()}


cdef inline bint among(const Check* check, int value) noexcept:
    return check.values[value >> 5] >> (value & 31) & 1


@cython.final
cdef class Search:
    def __cinit__(self, tables, WordTests words not None, list trace):
        cdef size_t size
        self.tables, self.words, self.trace = tables, words, trace
        self.checks = <const Check*>bytes_of(tables.checks, &size)
        self.steps = <const Step*>bytes_of(tables.steps, &size)
        self.ways = <const Way*>bytes_of(tables.ways, &size)
        self.answers = <const Answer*>bytes_of(tables.answers, &size)
        self.questions = <const int32_t*>bytes_of(tables.questions, &size)

    cdef Node* ask(self, int question, Node* first, Node* last, Node* given) noexcept:
        """The answer of the first rule that fits, about the words from `first` to `last`."""
        cdef int32_t at = self.questions[question]
        self.first, self.last, self.given, self.found = first, last, given, NULL
        while at >= 0:
            at = self.ways[at].passed if self.fits(self.ways + at) else self.ways[at].failed
        cdef const Answer* answer = self.answers + ~at
        cdef Node* node = self.follow(answer.path, last) if answer.path else NULL
        node = node if self.start <= node < self.end else NULL
        self.label = answer.label
        if self.trace is not None and answer.rule >= 0:
            self.note(answer.rule, node)
        return node

    cdef void note(self, int32_t rule, Node* answer) noexcept:
        found = (answer.token.start, answer.token.end) if answer else None
        self.trace.append((rule, (self.first.token.start, self.last.token.end), found))

    cdef inline bint fits(self, const Way* way) noexcept:
        cdef Node* first = self.first
        cdef Node* last = self.last
        if way.anchor != TO_FOCUS:
            first = last = self.found if way.anchor == TO_FOUND else self.given
            if last == NULL or (way.left != way.end and not self.start <= last < self.end):
                return False
        return (
            self.holds(way.test, last)
            and (way.left == way.right or self.walk(self.steps + way.left, self.steps + way.right, first - 1, -1))
            and (way.right == way.end or self.walk(self.steps + way.right, self.steps + way.end, last + 1, 1))
        )

    cdef bint walk(self, const Step* first, const Step* beyond, Node* node, int direction) noexcept:
        """Match steps outwards from a token. A gap is as short as it can be, so X is the nearest that fits."""
        cdef Node* edge = self.end if direction > 0 else self.start - 1
        cdef Node* places[STEPS]
        cdef int32_t[STEPS] counts
        cdef const Step* step = first
        cdef int32_t count, left = REACH
        while step < beyond:
            count = 0
            while count < step.least and node != edge and self.holds(step.test, node):
                node, count = node + direction, count + 1
            if count < step.least or (step.test == AT_EDGE and node != edge):
                while True:  # widen the nearest gap that can be
                    if step == first or not left:
                        return False
                    step -= 1
                    node, count = places[step - first], counts[step - first]
                    if count < step.most and node != edge and self.holds(step.test, node):
                        node, count, left = node + direction, count + 1, left - 1
                        break
            if step.finds:
                self.found = node - direction
            places[step - first], counts[step - first] = node, count
            step += 1
        return True

    cdef inline bint holds(self, int32_t test, Node* node) noexcept:
        cdef const Check* check
        cdef Node* other
        cdef bint is_true
        while test >= 0:
            check = self.checks + test
            other = self.follow(check.path, node) if check.path else node
            if other == NULL:
                is_true = False
            elif check.operation == VALUED:
                is_true = among(check, (<const uint8_t*>other)[check.argument])
            elif check.operation == MARKED:
                is_true = other.marks & check.argument
            elif check.operation == PASSES:
                is_true = has(other, check.argument)
            else:
                is_true = self.relates(check, other)
            test = check.passed if is_true else check.failed
        return test == PASSED

    cdef bint relates(self, const Check* check, Node* node) noexcept:
        cdef int32_t distance = node.stretch - self.last.stretch
        if check.operation == SCALED:
            return among(check, self.words.read(check.argument, node, 0))
        if check.operation == STRETCH:
            return -FURTHEST <= distance <= FURTHEST and among(check, distance + FURTHEST)
        if check.operation == SAME_AS:
            return self.first <= node <= self.last if check.argument == TO_FOCUS else node == self.follow(check.argument, node)
        if check.operation == AGREES:
            return node.agreement & self.last.forms
        if check.operation == ALIKE:
            return node.clause == self.last.clause
        if check.operation == EARLIER:
            return node < self.first
        return self.phrase != NULL and self.phrase.start <= node <= self.phrase

    cdef Node* follow(self, int32_t path, Node* node) noexcept:
        cdef int32_t hop
        while path and node:
            hop, path = path & ((1 << HOP_BITS) - 1), path >> HOP_BITS
            if hop == TO_FOCUS:
                node = self.last
            elif hop == TO_FOUND:
                node = self.found
            elif hop == TO_GIVEN:
                node = self.given
            elif hop == TO_TIME:
                node = self.time
            elif hop == TO_PHRASE:
                node = self.phrase
            elif hop == TO_ROOT:
                node = root(node)
            elif hop == TO_GOVERNOR:
                node = node.governor
            elif hop == TO_PARTNER:
                node = node.partner
            elif hop == TO_CONTENT:
                node = node.content
            elif hop == TO_PREDICATE:
                node = node.content if is_taker(node.content) else node
            elif hop == TO_AUXILIARY:
                node = node.auxiliary
            elif hop == TO_SUBJECT:
                node = node.subject
            elif hop == TO_LAST:
                node = node.last if node.last else node
            elif hop == TO_END:
                node = node.end if node.end else node
            elif hop == TO_START:
                node = node.start
            elif hop == TO_NEXT:
                node = node + 1 if self.start <= node < self.end - 1 else NULL
            else:
                node = node - 1 if self.start < node < self.end else NULL
        return node
