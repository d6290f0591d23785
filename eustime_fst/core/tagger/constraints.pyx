"""Runs the constraint rules: tier by tier, token by token, and at each token in the order of the source."""

from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst.core.analyser.reading_kinds cimport KindCache, KindTester
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.int_tables cimport read_rows, require, row, row_size
from eustime_fst.core.base.memory cimport (
    Buffer, allocate, append, clear_arena, extend, has_bit, hash_bytes, lowest_bit,
)
from eustime_fst.core.tagger.name_evidence cimport seen_as
from eustime_fst.core.tagger.tagging_state cimport VIEW_COUNT, Cell, Cut, Profile

cdef enum:
    # As in grammar/compiler/syntax/constraints.py.
    ALL = 2
    EDGE = 3
    REACH = 15
    MAX_TIERS = 32
    MAX_EVIDENCE = 32
    SIGNS = 32
    LARGEST = 0x7FFFFFFF


cdef inline bint fits(const Cell* cell, const int32_t* tests, int32_t count) noexcept nogil:
    """Whether one of the tests holds of the readings that are left."""
    cdef int32_t at, test
    cdef uint64_t left
    cdef const uint64_t* passes
    cdef bint every
    for at in range(count):
        test, every = tests[at] >> 2, tests[at] & 3 == ALL
        if tests[at] & 3 == EDGE:
            continue
        passes, left = cell.profile.passes + (test >> 6) * (cell.profile.count + 1), cell.alive
        if not has_bit(passes, test & 63):
            continue
        if left == cell.profile.readings and (left == 1 or not every):
            return True
        while left and has_bit(passes + 1 + lowest_bit(left), test & 63) == every:
            left &= left - 1
        if (left == 0) == every:
            return True
    return False


cdef inline bint take(const Scope* scope, const Step* step, int32_t* place) noexcept nogil:
    """Move to the token that a step asks for, if there is one."""
    cdef int32_t at = place[0] + step.offset, left = REACH
    cdef const Cell* cell
    if step.scans and not step.edge and not scope.signs & step.sign:
        return False
    while 0 <= at < scope.count:
        cell = &scope.cells[at]
        if (not step.scans or cell.profile.signs & step.sign) and fits(cell, step.tests, step.count):
            place[0] = at
            return True
        if not step.scans or not left:
            return False
        if cell.profile.signs & step.barrier_sign and fits(cell, step.tests + step.count, step.barrier_count):
            return False
        at += 1 if step.offset > 0 else -1
        left -= 1
    place[0] = at
    return step.edge


cdef inline bint holds(const Scope* scope, const Constraint* rule, int32_t origin) noexcept nogil:
    cdef int32_t at, place = origin
    cdef bint found = True
    for at in range(rule.step_count):
        found = found and take(scope, &rule.steps[at], &place)
        if rule.steps[at].final:
            if found == rule.steps[at].negated:
                return False
            found, place = True, origin
    return True


cdef int narrow(const Scope* scope, int32_t at, uint64_t kept, int32_t rule) except -1 nogil:
    """Keep these of a token's readings, unless none would be left."""
    cdef Removal removal = Removal(scope.cells[at].alive & ~kept, scope.first_token + at, rule)
    if removal.readings and scope.cells[at].alive & kept:
        scope.cells[at].alive &= kept
        if scope.trace != NULL:
            append(scope.trace, &removal, sizeof(Removal))
    return 0


cdef class Constraints:
    """The compiled rules. Raises ValueError, KeyError or TypeError if the tables are corrupt."""

    def __init__(self, KindTester tests not None, int32_t tier_count, int32_t early_count, sections):
        cdef int32_t at, index, used = 0
        cdef const int32_t* values
        cdef bint edge
        cdef Rows rules = read_rows(sections["constraints"], LARGEST)
        cdef Rows steps = read_rows(sections["constraint_steps"], LARGEST)
        cdef Step* made = <Step*>allocate(&self.arena, steps.count * sizeof(Step))
        require(0 <= early_count <= tier_count <= MAX_TIERS)
        self.tests, self.sections, self.tier_count, self.early_count = tests, sections, tier_count, early_count
        self.evidence = read_rows(sections["name_evidence"], tests.test_count)
        require(self.evidence.count == 1 and row_size(&self.evidence, 0) <= MAX_EVIDENCE)
        self.views = read_rows(sections["tag_views"], 1 << VIEW_COUNT)
        require(self.views.count == 1 and <size_t>row_size(&self.views, 0) == tests.tag_count)
        self.tag_hashes = <uint64_t*>allocate(&self.arena, tests.tag_count * 8)
        for at in range(<int32_t>tests.tag_count):
            self.tag_hashes[at] = hash_bytes(tests.tags[at].name.data, tests.tags[at].name.size)
        self.signs = read_rows(sections["search_signs"], tests.test_count)  # the tests that give each sign
        require(self.signs.count <= SIGNS)
        for at in range(steps.count):  # offset, scans, negated, final, two signs, count, then tests and barriers
            values, edge = row(&steps, at), False
            require(row_size(&steps, at) >= 7 and values[6] <= row_size(&steps, at) - 7 and values[0] <= 2 * REACH)
            require(values[4] < SIGNS and values[5] < SIGNS)
            for index in range(7, row_size(&steps, at)):
                require(values[index] & 3 == EDGE or values[index] >> 2 < tests.test_count)
                if values[index] & 3 != EDGE:
                    self.test_words = max(self.test_words, (values[index] >> 8) + 1)
                edge |= values[index] & 3 == EDGE and index < 7 + values[6]
            made[at] = Step(
                values + 7, values[6], row_size(&steps, at) - 7 - values[6], values[0] - REACH,
                1u << values[4], 1u << values[5], edge, values[1] != 0, values[2] != 0, values[3] != 0,
            )
        self.rules = <Constraint*>allocate(&self.arena, rules.count * sizeof(Constraint))
        for at in range(rules.count):  # tier, selects, evidence, varied, its number of steps, then targets
            values = row(&rules, at)
            require(row_size(&rules, at) > 5 and (self.rules[at - 1].tier if at else 0) <= values[0] < tier_count)
            require(values[2] <= row_size(&self.evidence, 0) and values[4] <= steps.count - used)
            for index in range(5, row_size(&rules, at)):
                require(values[index] < tests.test_count)
            self.rules[at] = Constraint(
                made + used, values + 5, values[4], row_size(&rules, at) - 5, values[0], values[2], values[3], values[1]
            )
            used += values[4]
        self.rule_count = rules.count

    def __dealloc__(self):
        clear_arena(&self.arena)

    cdef int find_cuts(self, const Word* word, Profile* profile, KindCache kinds, Buffer* scratch) except -1 nogil:
        cdef const uint64_t* passes = word.kinds.passes
        cdef const Constraint* rule
        cdef uint64_t* own
        cdef int32_t number, reading, target
        cdef Cut cut
        for number in range(self.signs.count):
            for target in range(row_size(&self.signs, number)):
                profile.signs |= <uint32_t>has_bit(passes, row(&self.signs, number)[target]) << number
        scratch.size = 0
        for number in range(self.rule_count if word.count > 1 else 0):
            rule = &self.rules[number]
            cut = Cut(0, number, rule.tier)
            for target in range(rule.target_count):
                if has_bit(passes, rule.targets[target]):
                    for reading in range(word.count):
                        cut.targets |= <uint64_t>has_bit(word.readings[reading].kind.passes, rule.targets[target]) << reading
            if cut.targets and (rule.evidence or cut.targets != ~(<uint64_t>0) >> (64 - word.count)):
                append(scratch, &cut, sizeof(Cut))
                profile.tiers |= 1u << rule.tier
        cut = Cut(0, 0, MAX_TIERS)
        append(scratch, &cut, sizeof(Cut))
        profile.cuts, scratch.size = <const Cut*>kinds.shared(scratch.data, scratch.size), 0
        own = <uint64_t*>extend(scratch, 8 * self.test_words * (word.count + 1))
        for number in range(self.test_words):
            own[0] = passes[number]
            for reading in range(word.count):
                own[1 + reading] = word.readings[reading].kind.passes[number]
            own += word.count + 1
        profile.passes = <const uint64_t*>kinds.shared(scratch.data, scratch.size)
        return 0

    cdef int run(self, const Scope* scope, int32_t first_tier, int32_t last_tier) except -1 nogil:
        cdef int32_t tier, at, link, first = -1
        cdef uint32_t tiers = 0
        cdef const Cut* cut
        cdef const Constraint* rule
        cdef Cell* cell
        cdef uint64_t targets
        for at in range(scope.count - 1, -1, -1):
            cell = &scope.cells[at]
            cell.next_open = first
            if (cell.alive & (cell.alive - 1) != 0) & (<uint64_t>cell.profile.tiers >> first_tier != 0):
                first, tiers = at, tiers | cell.profile.tiers
        for tier in range(first_tier, last_tier):
            link = first if tiers >> tier & 1 else -1
            while link >= 0:
                at, cell = link, &scope.cells[link]
                link = cell.next_open
                if not cell.profile.tiers >> tier & 1 or not cell.alive & (cell.alive - 1):
                    continue
                cut = cell.profile.cuts
                while cut.tier < tier:
                    cut += 1
                while cut.tier == tier:
                    targets = cut.targets & cell.alive
                    if targets:
                        rule = &self.rules[cut.rule]
                        if rule.evidence:
                            targets &= cell.varied if rule.varied else cell.named
                            targets = seen_as(scope.names, cell, targets, rule.evidence - 1) if targets else 0
                        if targets and targets != cell.alive and holds(scope, rule, at):
                            narrow(scope, at, targets if rule.selects else ~targets, cut.rule)
                    cut += 1
        return 0
