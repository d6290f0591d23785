"""The order in which the three layers are asked about a word, and in which letter cases."""

from libc.stdint cimport int16_t, uint16_t, uint32_t
from libc.string cimport memcmp

from eustime_fst.errors import NetError

from eustime_fst.core.analyser.candidates cimport (
    GUESSER, MAX_CANDIDATES, NO_NET, STANDARD, USER, VARIANTS, Candidate, Pool, Spelling, all_roles, any_roles, begin,
    same_lemma, sweep,
)
from eustime_fst.core.analyser.guess_pruning cimport GuessPruner
from eustime_fst.core.analyser.language_clues cimport LanguageClues
from eustime_fst.core.analyser.reading_kinds cimport (
    ACRONYM, ADDRESS, CAPITAL, CLOSED, COMPOUND, DERIVED, MARK, NAME, NUMBER, RARE, UNKNOWN_MARK, UNKNOWN_WORD, UPPER,
    WORD, KindCache, KindTester,
)
from eustime_fst.core.analyser.variant_search cimport VariantSearch
from eustime_fst.core.base.letters cimport is_digit, is_letter, is_upper, put_utf8, to_lower, to_upper
from eustime_fst.core.base.memory cimport Buffer, Text, allocate, clear_arena, reserve
from eustime_fst.core.fst.net cimport EMPTY, LINK, MAX_PATH, MAX_WORD, OTHER, Net, Path, Step, path_size, steps_of

cdef enum:
    #: The dearest variant that is believed: two ordinary rules and a link.
    VARIANT_LIMIT = 25
    #: The same for a word that is probably a name. A dearer variant has the guesser's readings beside it.
    CAUTIOUS_LIMIT = 10
    #: The same for a word that has a rare standard reading: one link.
    LINKED_LIMIT = 5
    LIMIT_PER_LETTER = 3
    #: The dearest reading that the variant layer gives when it is asked alone.
    LAYER_LIMIT = 40


cdef void recase(const Spelling* word, Spelling* out, int kept, bint title) noexcept nogil:
    """Lower the letters after the first `kept`; in title case, raise the first of each part."""
    cdef int at
    out.length = word.length
    for at in range(word.length):
        if title and (at == 0 or not is_letter(word.letters[at - 1])):
            out.letters[at] = to_upper(word.letters[at])
        else:
            out.letters[at] = word.letters[at] if at < kept else to_lower(word.letters[at])


cdef bint same(const Spelling* a, const Spelling* b) noexcept nogil:
    return memcmp(a.letters, b.letters, a.length * sizeof(uint32_t)) == 0


cdef bint has_digit(const Spelling* word) noexcept nogil:
    cdef int at
    for at in range(word.length):
        if is_digit(word.letters[at]):
            return True
    return False


cdef bint is_linked(const Path* path) noexcept nogil:
    cdef int at
    for at in range(path.length):
        if steps_of(path)[at].upper == LINK:
            return True
    return False


cdef int distance(Text a, const Spelling* b) noexcept nogil:
    """Edit distance in lower case, a byte of `a` against a letter of `b`: enough to rank spellings."""
    cdef int[MAX_WORD + 1] costs
    cdef int row, column, corner, above
    for column in range(b.length + 1):
        costs[column] = column
    for row in range(<int>a.size):
        corner, costs[0] = costs[0], row + 1
        for column in range(1, b.length + 1):
            above = costs[column]
            corner += to_lower(<unsigned char>a.data[row]) != to_lower(b.letters[column - 1])
            costs[column], corner = min(corner, above + 1, costs[column - 1] + 1), above
    return costs[b.length]


cdef int rank(const Candidate* candidate) noexcept nogil:
    """Lower is likelier, for want of any context."""
    cdef uint32_t roles = candidate.tags.roles
    cdef int layer = STANDARD if candidate.source == USER else candidate.source
    return (
        (4096 if layer == GUESSER else 0) + (1024 if roles & RARE else 0) + 32 * candidate.cost
        + (16 if roles & (DERIVED | COMPOUND) else 0) + max(candidate.tags.written_count - candidate.tags.kept_count, 0)
    )


cdef class Analyser:
    """The nets of one grammar. It does not change, so threads share it."""

    def __init__(self, KindTester tests not None, Net standard not None, Net variant not None, Net guesser not None, Net user=None):
        cdef Net net
        cdef size_t source, at
        self.tests, self.standard, self.guesser, self.user = tests, standard, guesser, user
        self.variants, self.pruner = VariantSearch(variant), GuessPruner(tests.tag_names, standard.notes)
        self.clues = LanguageClues(standard.notes)
        self.nets = [standard, variant, guesser] + ([user] if user is not None else [])
        tags = {f"+{name}": at for at, name in enumerate(tests.tag_names)}
        for source, net in enumerate(self.nets):
            self.sources[source] = <void*>net
            self.tags_of[source] = <int16_t*>allocate(&self.arena, net.symbol_count * sizeof(int16_t))
            for at, name in enumerate(net.symbols):
                if len(name) > 1 and name.startswith("+") and name not in tags:
                    raise NetError(f"a net has the tag {name}, which the grammar does not declare")
                self.tags_of[source][at] = tags.get(name, -1)
        numbers = {name: at for at, name in enumerate(standard.symbols)}
        self.in_standard = <uint16_t*>allocate(&self.arena, variant.symbol_count * sizeof(uint16_t))
        for at, name in enumerate(variant.symbols):
            self.in_standard[at] = numbers.get(name, OTHER)

    def __dealloc__(self):
        clear_arena(&self.arena)

    cdef int collect(self, KindCache kinds, Pool* pool, int source, const Spelling* spelling, int limit) except -1 nogil:
        """Add one net's analyses of one spelling to the pool, without repeats."""
        cdef size_t at = pool.paths.size
        cdef const Path* path
        cdef const Step* steps
        cdef const int16_t* tags_of = self.tags_of[source]
        cdef const uint32_t* letters = (<Net>self.sources[source]).letters
        cdef uint16_t[MAX_PATH] tags
        cdef int count, index, length, unknown
        cdef uint32_t letter, size
        cdef uint16_t symbol
        cdef char* lemma
        cdef Candidate* new
        cdef Candidate* old
        if source == VARIANTS:
            self.variants.search(spelling.letters, spelling.length, limit, &pool.paths, &pool.scratch)
        else:
            (<Net>self.sources[source]).look_up(spelling.letters, spelling.length, &pool.paths)
        while at < pool.paths.size and pool.count < MAX_CANDIDATES:
            path, new = <const Path*>(pool.paths.data + at), &pool.items[pool.count]
            steps, count, size, length, unknown = steps_of(path), 0, 0, 0, 0
            new[0] = Candidate(NULL, at, pool.lemmas.size, 0, 0, path.cost, source, False, False)
            lemma = <char*>reserve(&pool.lemmas, 4 * path.length)
            for index in range(path.length):
                symbol = steps[index].upper
                if symbol <= LINK:
                    continue
                if tags_of[symbol] >= 0:
                    tags[count] = tags_of[symbol]
                    count += 1
                    continue
                letter = letters[symbol]
                new.irregular |= (count > 0) | (letter == 0)
                while symbol == OTHER and not letter and unknown < spelling.length:
                    if (<Net>self.sources[source]).symbol(spelling.letters[unknown]) == OTHER:
                        letter = spelling.letters[unknown]
                    unknown += 1
                size += put_utf8(lemma + size, letter)
                length += 1
            new.tags, new.lemma_size, new.lemma_letters = kinds.tag_set(tags, count), size, length
            at += path_size(path)
            for index in range(pool.count):
                old = &pool.items[index]
                if old.tags == new.tags and same_lemma(pool, old, new):
                    if old.source == source and new.cost < old.cost:
                        old.cost, old.path, old.irregular = new.cost, new.path, new.irregular
                    break
            else:
                pool.lemmas.size += size
                pool.count += 1
        return 0

    cdef int collect_any_case(self, KindCache kinds, Pool* pool, int source, int limit) except -1 nogil:
        """A capital may be the sentence's or the headline's, not the word's."""
        cdef Spelling other
        self.collect(kinds, pool, source, &pool.word, limit)
        if pool.shape & (CAPITAL | UPPER):
            recase(&pool.word, &other, 0, False)
            if not same(&other, &pool.word):
                self.collect(kinds, pool, source, &other, limit)
        if pool.shape & UPPER and pool.shape & CAPITAL:
            recase(&pool.word, &other, 0, True)
            if not same(&other, &pool.word):
                self.collect(kinds, pool, source, &other, limit)
        return 0

    cdef int collect_standard(self, KindCache kinds, Pool* pool) except -1 nogil:
        cdef Spelling other
        cdef int kept, source, turn
        for turn in range(self.user is None, 2):
            source = STANDARD if turn else USER
            self.collect_any_case(kinds, pool, source, 0)
            if pool.shape & UPPER and not pool.count:  # an acronym with its ending in capitals too
                for kept in range(2, min(pool.word.length, 12)):
                    recase(&pool.word, &other, kept, False)
                    self.collect(kinds, pool, source, &other, 0)
        return 0

    cdef int collect_variants(self, KindCache kinds, Pool* pool) except -1 nogil:
        """For a word with no standard reading, or with rare ones only."""
        cdef int known = pool.count, at
        cdef bint open_class = not any_roles(pool, 0) & CLOSED, displaced = False
        cdef Candidate* candidate
        cdef Spelling other
        cdef int limit = LINKED_LIMIT if known else CAUTIOUS_LIMIT if pool.shape & CAPITAL else VARIANT_LIMIT
        if not known:  # a short word is a few slips from too many others
            limit = min(limit, LIMIT_PER_LETTER * pool.word.length + 1)
        self.collect_any_case(kinds, pool, VARIANTS, limit)
        if not known:
            if not pool.shape & CAPITAL:  # a name in lower case
                recase(&pool.word, &other, 0, True)
                self.collect(kinds, pool, VARIANTS, &other, 1)
            return 0
        # A rare word gives way to a listed variant of a common one. A mere misspelling has no such claim.
        for at in range(known, pool.count):
            candidate = &pool.items[at]
            candidate.dropped = candidate.tags.roles & RARE != 0
            displaced |= not candidate.dropped and candidate.tags.roles & CLOSED != 0
        for at in range(known):
            pool.items[at].dropped = displaced and open_class
        sweep(pool)
        return 0

    cdef int collect_guesses(self, KindCache kinds, Pool* pool, bint names_only) except -1 nogil:
        cdef int known = pool.count
        cdef Spelling other
        if names_only and not pool.shape & UPPER:  # in lower case it could only be a common word
            self.collect(kinds, pool, GUESSER, &pool.word, 0)
        else:
            self.collect_any_case(kinds, pool, GUESSER, 0)
        if pool.shape & CAPITAL and not pool.shape & UPPER and pool.word.length > 1 and is_upper(pool.word.letters[1]):
            recase(&pool.word, &other, 0, True)  # a name in capitals, with its ending in lower case
            self.collect(kinds, pool, GUESSER, &other, 0)
        self.pruner.prune(pool, known, names_only)
        return 0

    cdef int collect_rest(self, KindCache kinds, Pool* pool) except -1 nogil:
        """After standard: variant, then guesser, relaxed where stopping early would lose the right reading."""
        cdef int at, cheapest = VARIANT_LIMIT + 1
        if not pool.shape & (WORD | NUMBER):
            return 0
        if all_roles(pool, 0) & RARE and not has_digit(&pool.word):
            self.collect_variants(kinds, pool)
        elif not pool.count:  # a number or a code, which a dearer rule would turn into another
            self.collect(kinds, pool, VARIANTS, &pool.word, LINKED_LIMIT)
        # A rare form of a closed word, such as a verb's, is no reason to think that it is not a name.
        cdef uint32_t settling = NAME | ACRONYM | (0 if all_roles(pool, 0) & RARE else CLOSED)
        for at in range(pool.count):
            cheapest = min(cheapest, pool.items[at].cost)
        if cheapest > (LINKED_LIMIT if pool.shape & CAPITAL else CAUTIOUS_LIMIT):
            self.collect_guesses(kinds, pool, False)
        elif pool.shape & CAPITAL and (cheapest or not any_roles(pool, 0) & settling):
            if not self.pruner.is_frequent(&pool.word):
                self.collect_guesses(kinds, pool, True)
        return 0

    cdef int settle(self, KindCache kinds, Pool* pool, int way) except -1 nogil:
        """Put the likeliest candidate first. A token that has none is given one."""
        cdef Candidate* items = pool.items
        cdef Candidate moved
        cdef int at, index, own
        cdef int[MAX_CANDIDATES] ranks
        cdef uint32_t role
        if not pool.count and way >= EVERY_LAYER and pool.word.length:
            role = ADDRESS if way == AS_ADDRESS else UNKNOWN_MARK if pool.shape & MARK else UNKNOWN_WORD
            items[0] = Candidate(kinds.role_tags(role), 0, 0, 0, 0, 0, NO_NET, False, False)
            pool.count = 1
        for at in range(pool.count):
            moved, index, own = items[at], at, rank(&items[at])
            while index and ranks[index - 1] > own:
                items[index], ranks[index] = items[index - 1], ranks[index - 1]
                index -= 1
            items[index], ranks[index] = moved, own
        return 0

    cdef int analyse(self, KindCache kinds, Pool* pool, Text form, int way) except -1 nogil:
        """All the steps at once. `way` may be a layer."""
        if not begin(pool, form):
            pass
        elif way == EVERY_LAYER:
            self.collect_standard(kinds, pool)
            self.collect_rest(kinds, pool)
        elif way < EVERY_LAYER:
            self.collect(kinds, pool, way, &pool.word, LAYER_LIMIT)
            if way == STANDARD and self.user is not None:
                self.collect(kinds, pool, USER, &pool.word, 0)
        return self.settle(kinds, pool, way)

    cdef int standard_form(self, Pool* pool, const Candidate* candidate, Buffer* out) except -1 nogil:
        """Write a variant's standard spelling: of those that its analysis generates, the nearest."""
        cdef const Path* path = <const Path*>(pool.paths.data + candidate.path)
        cdef uint16_t[MAX_PATH + 1] symbols, own
        cdef int count = 0, index, best = MAX_PATH * 8, apart
        cdef size_t at = pool.paths.size, chosen = candidate.path, start = out.size
        cdef void* net = self.sources[VARIANTS]
        for index in range(path.length):
            if steps_of(path)[index].upper > LINK:
                own[count] = steps_of(path)[index].upper
                symbols[count] = self.in_standard[own[count]]
                count += 1
        symbols[count] = own[count] = EMPTY
        if is_linked(path):
            if self.standard.look_down(symbols, count, &pool.paths):
                net = self.sources[STANDARD]
            else:  # two words written as one, which only the variant net can spell
                self.variants.net.look_down(own, count, &pool.paths)
        while at < pool.paths.size:
            path = <const Path*>(pool.paths.data + at)
            if not is_linked(path):
                (<Net>net).spell(path, False, pool.word.letters, pool.word.length, 0, out)
                apart = distance(Text(out.data + start, out.size - start), &pool.word)
                if apart < best or (chosen == candidate.path and net == self.sources[STANDARD]):
                    best, chosen = apart, at
                out.size = start
            at += path_size(path)
        return (<Net>net).spell(<const Path*>(pool.paths.data + chosen), False, pool.word.letters, pool.word.length, 0, out)
