"""Finds the multiword units of a sentence.

The index lists each unit under one of its words. Where a token has that spelling or lemma and the sentence
has the unit's other words, each order of the unit's scheme is tried outwards from the token. Orders and gaps
are bounded, so the time is linear in the sentence.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, qsort
from libc.string cimport memset

from eustime_fst.core.analyser.candidates cimport VARIANTS
from eustime_fst.core.analyser.reading_kinds cimport MARK
from eustime_fst.core.analyser.words cimport MAX_READINGS, Reading, Word, standard_of
from eustime_fst.core.base.int_tables cimport read_rows, require, row, row_size
from eustime_fst.core.base.letters cimport put_utf8, take_utf8, to_lower
from eustime_fst.core.base.memory cimport (
    Text, admit, admits, allocate, append, bytes_of, clear_arena, extend, has_bit, hash_bytes, out_of_memory,
    release, reserve,
)
from eustime_fst.core.patterns.matcher cimport ALL, ANY
from eustime_fst.core.patterns.token_tests cimport TokenTests
from eustime_fst.core.text.tokens cimport Token

cdef enum:
    # What a step does, as in grammar/compiler/syntax/unit_schemes.py.
    AS_SCHEME = 0
    SPELT = 1
    INFLECTED = 2
    GAP = 3
    NOT = 4

    LARGEST = 0x7FFFFFFF
    MAX_GAPS = 4
    LONGEST_KEY = 96
    MAX_KEYS = 2 * MAX_READINGS + 1
    KEPT_KEYS = 4  # in `Word.keys`
    NO_MORE = 0xFFFF


cdef struct Hit:
    int32_t token
    int32_t key


@cython.final
cdef class Units:
    """The compiled units. Raises ValueError, KeyError or TypeError if the tables are corrupt."""

    def __init__(self, TokenTests tests not None, list labels not None, sections):
        cdef size_t size, slot
        cdef int32_t at, index
        cdef const int32_t* values
        require(self.tests is None)
        self.tests, self.sections = tests, sections
        self.labels = [(str(kind), str(category)) for kind, category, _ in labels]
        self.capitals = <uint8_t*>allocate(&self.arena, len(labels))
        for at, (_, _, capitals) in enumerate(labels):
            self.capitals[at] = bool(capitals)
        self.strings = <const char*>bytes_of(sections["unit_strings"], &size)
        self.texts = read_rows(sections["unit_texts"], size + 1)  # where the keys start; where the lemmas do
        self.entries = read_rows(sections["unit_entries"], LARGEST)
        self.index = read_rows(sections["unit_index"], self.entries.count)  # each key's units
        require(self.texts.count == 2 and row_size(&self.texts, 0) == self.index.count + 1 > 1)
        require(row_size(&self.texts, 1) == self.entries.count + 1)
        for at in range(1, self.texts.first[2]):
            require(self.texts.values[at - 1] <= self.texts.values[at])
        for at in range(self.entries.count):  # the lemmas are written out as they are, so they have to be UTF-8
            self.strings[row(&self.texts, 1)[at] : row(&self.texts, 1)[at + 1]].decode("utf-8")
        self.lemmas = [None] * self.entries.count
        self.choices = read_rows(sections["unit_choices"], 4 * tests.test_count)  # tests, each with its mode
        self.orders = read_rows(sections["unit_orders"], LARGEST)  # whether sure, its words, then steps
        self.check_orders()
        self.check_entries()
        self.find_partners()
        self.chunk_labels = read_rows(sections["unit_chunks"], len(labels) + 1)  # one more than each rule's label
        require(self.chunk_labels.count == 1 and row_size(&self.chunk_labels, 0) == tests.rule_count)
        for at in range(tests.rule_count):
            if self.chunk_labels.values[at]:
                self.chunk_levels |= <uint64_t>1 << tests.rule_levels.values[at]

        self.mask = 255
        while self.mask < 4 * <size_t>self.index.count:
            self.mask = 2 * self.mask + 1
        self.slots = <int32_t*>allocate(&self.arena, (self.mask + 1) * sizeof(int32_t))
        self.hashes = <uint64_t*>allocate(&self.arena, self.index.count * sizeof(uint64_t))
        values = self.texts.values
        for at in range(1, self.index.count):
            slot = self.hashes[at] = hash_bytes(self.strings + values[at], values[at + 1] - values[at])
            while self.slots[slot & self.mask]:
                slot += 1
            self.slots[slot & self.mask] = at
            admit(&self.listed, self.hashes[at])

    def __dealloc__(self):
        clear_arena(&self.arena)

    def __len__(self):
        return self.entries.count

    cdef int check_orders(self) except -1:
        cdef int32_t at, index, size, words, placed, gaps
        cdef const Step* step
        for at in range(self.orders.count):
            size = row_size(&self.orders, at)
            require(size % 4 == 2 and size // 4 <= MAX_STEPS)
            words, placed, gaps = row(&self.orders, at)[1], 0, 0
            require(0 < words <= MAX_WORDS)
            for index in range(size // 4):
                step = <const Step*>(row(&self.orders, at) + 2) + index
                require(SPELT <= step.action <= NOT and step.choice < self.choices.count)
                if step.action <= INFLECTED:
                    require(step.least < words and not placed >> step.least & 1)
                    placed |= 1 << step.least
                else:
                    require(step.least <= step.most <= MAX_GAP)
                    gaps += step.least < step.most
            require(placed == (1 << words) - 1 and gaps <= MAX_GAPS)
        return 0

    cdef int check_entries(self) except -1:
        cdef int32_t at, index, words
        cdef const Entry* entry
        cdef const Part* parts
        for at in range(self.entries.count):
            require(row_size(&self.entries, at) % 3 == 1 and row_size(&self.entries, at) > 4)
            entry, words = <const Entry*>row(&self.entries, at), (row_size(&self.entries, at) - 4) // 3
            require(entry.label < len(self.labels) and entry.anchor < words)
            require(entry.first_order <= entry.last_order <= self.orders.count)
            for index in range(entry.first_order, entry.last_order):
                require(row(&self.orders, index)[1] == words)
            parts = <const Part*>(entry + 1)
            for index in range(words):
                require(parts[index].key < self.index.count and parts[index].action <= INFLECTED)
                require(parts[index].choice < self.choices.count)
        return 0

    cdef int find_partners(self) except -1:
        cdef int32_t key, at, word, unit
        cdef const Part* parts
        self.partners = <int32_t*>allocate(&self.arena, self.index.first[self.index.count] * sizeof(int32_t))
        for key in range(self.index.count):
            for at in range(self.index.first[key], self.index.first[key + 1]):
                unit, self.partners[at] = self.index.values[at], key
                parts = <const Part*>(<const Entry*>row(&self.entries, unit) + 1)
                for word in range((row_size(&self.entries, unit) - 4) // 3):
                    if parts[word].key and parts[word].key != key:
                        self.partners[at] = parts[word].key
        return 0

    cdef int32_t key(self, uint64_t hash) noexcept nogil:
        cdef size_t slot = hash
        if not admits(&self.listed, hash):
            return 0
        while self.slots[slot & self.mask] and self.hashes[self.slots[slot & self.mask]] != hash:
            slot += 1
        return self.slots[slot & self.mask]

    cdef int32_t look_up(self, Word* word, int32_t* keys) noexcept nogil:
        """Count the keys of a word's spellings and lemmas. The word keeps them if they fit."""
        cdef int32_t count = add_key(keys, 0, self.key(word.hash)), at
        for at in range(word.count):
            count = add_key(keys, count, self.key(word.readings[at].lemma.hash))
            if word.readings[at].layer == VARIANTS:
                count = add_key(keys, count, self.key(folded_hash(standard_of(&word.readings[at]))))
        if count <= KEPT_KEYS and self.index.count <= NO_MORE:
            for at in range(KEPT_KEYS):
                word.keys[at] = keys[at] if at < count else NO_MORE
        return count


cdef inline int32_t add_key(int32_t* keys, int32_t count, int32_t key) noexcept nogil:
    cdef int32_t at
    for at in range(count):
        if keys[at] == key:
            return count
    keys[count] = key
    return count + (key != 0)


cdef uint64_t folded_hash(Text text) noexcept nogil:
    cdef char[LONGEST_KEY + 4] folded
    cdef uint32_t at = 0, size = 0
    while at < text.size and size < LONGEST_KEY:
        size += put_utf8(folded + size, to_lower(take_utf8(text.data, &at)))
    return hash_bytes(folded, size)


cdef int by_strength(const void* left, const void* right) noexcept nogil:
    """Sure units first, then the longest, the tightest, the leftmost, and the first listed."""
    cdef const Found* a = <const Found*>left
    cdef const Found* b = <const Found*>right
    return (
        (b.sure - a.sure) or (b.count - a.count) or ((a.end - a.start) - (b.end - b.start)) or (a.start - b.start)
        or ((a.unit < 0) - (b.unit < 0)) or (a.unit - b.unit) or (a.first - b.first)
    )


cdef int by_place(const void* left, const void* right) noexcept nogil:
    cdef const Found* a = <const Found*>left
    cdef const Found* b = <const Found*>right
    return (a.start - b.start) or (a.end - b.end) or (a.first - b.first)


@cython.final
cdef class UnitFinder(Narrower):
    """Working space for one thread: the units of one sentence at a time."""

    def __cinit__(self, Units units not None):
        require(units.slots != NULL)
        self.tests = units.tests
        self.units, self.seen = units, <uint32_t*>calloc(units.index.count, sizeof(uint32_t))
        if self.seen == NULL:
            out_of_memory()

    def __dealloc__(self):
        free(self.seen)
        release(&self.hits)
        release(&self.found)
        release(&self.places)
        release(&self.owners)

    cdef int search(self, const Token* tokens, int32_t start, int32_t end, bint sure_only) except -1 nogil:
        """Collect a sentence's listed units, overlapping or not."""
        cdef int32_t at, index
        cdef int32_t[MAX_KEYS] keys
        cdef const Hit* hit
        cdef Word* word
        self.tokens, self.start, self.end = tokens, start, end
        self.hits.size = self.found.size = self.places.size = 0
        self.round += 1
        for at in range(start, end):
            word = tokens[at].word
            if word.keys[0]:
                for index in range(KEPT_KEYS):
                    if word.keys[index] == NO_MORE:
                        break
                    self.note(at, word.keys[index])
            else:
                for index in range(self.units.look_up(word, keys)):
                    self.note(at, keys[index])
        for at in range(<int32_t>(self.hits.size // sizeof(Hit))):
            hit = <const Hit*>self.hits.data + at
            for index in range(self.units.index.first[hit.key], self.units.index.first[hit.key + 1]):
                if self.seen[self.units.partners[index]] == self.round:
                    self.try_unit(self.units.index.values[index], hit.token, sure_only)
        return 0

    cdef inline int note(self, int32_t token, int32_t key) except -1 nogil:
        self.seen[key] = self.round
        if row_size(&self.units.index, key):
            (<Hit*>extend(&self.hits, sizeof(Hit)))[0] = Hit(token, key)
        return 0

    cdef int try_unit(self, int32_t unit, int32_t token, bint sure_only) except -1 nogil:
        """Add the unit in the first of its orders that fits, with its indexed word at this token."""
        cdef const Entry* entry = <const Entry*>row(&self.units.entries, unit)
        cdef const Part* parts = <const Part*>(entry + 1)
        cdef int32_t words = (row_size(&self.units.entries, unit) - 4) // 3, at, order, size, start, end
        cdef const Step* steps
        cdef bint sure
        for at in range(words):
            if parts[at].key and self.seen[parts[at].key] != self.round:
                return 0
        for order in range(entry.first_order, entry.last_order):
            sure, size, at = row(&self.units.orders, order)[0] != 0, row_size(&self.units.orders, order) // 4, 0
            if sure_only and not sure:
                continue
            steps = <const Step*>(row(&self.units.orders, order) + 2)
            while steps[at].action > INFLECTED or steps[at].least != entry.anchor:
                at += 1
            if (
                self.walk(parts, steps + at, size - at, 1, token, sure)
                and self.walk(parts, steps + at - 1, at, -1, token - 1, sure)
            ):
                start = end = token
                for at in range(words):
                    start, end = min(start, self.trail[at].token), max(end, self.trail[at].token)
                (<Found*>extend(&self.found, sizeof(Found)))[0] = Found(
                    unit, entry.label, order, start, end + 1, words, self.places.size // sizeof(Place), sure
                )
                return append(&self.places, self.trail, words * sizeof(Place))
        return 0

    cdef bint walk(self, const Part* parts, const Step* step, int32_t left, int32_t way, int32_t token, bint sure) noexcept nogil:
        """Whether `left` steps fit, going one way from a token. Short gaps come first, so the nearest word is taken."""
        cdef int32_t taken = 0
        cdef bint inside = self.start <= token < self.end
        if left == 0:
            return True
        if step.action <= INFLECTED:
            return inside and self.fits(parts, step, token, sure) and self.walk(parts, step + way, left - 1, way, token + way, sure)
        if step.action == NOT:
            if inside and self.passing(&self.tokens[token], step.choice, sure):
                return False
            return self.walk(parts, step + way, left - 1, way, token, sure)
        while taken < step.least or not self.walk(parts, step + way, left - 1, way, token, sure):
            if taken == step.most or not self.start <= token < self.end:
                return False
            if not self.passing(&self.tokens[token], step.choice, sure):
                return False
            taken, token = taken + 1, token + way
        return True

    cdef bint fits(self, const Part* parts, const Step* step, int32_t token, bint sure) noexcept nogil:
        """Whether one reading of the token is the unit's word, inflected as both the scheme and the unit ask."""
        cdef const Part* part = &parts[step.least]
        cdef const Token* here = &self.tokens[token]
        cdef const Reading* readings = here.word.readings
        cdef uint64_t hash = self.units.hashes[part.key], fitting = 0
        cdef bint spelt = (part.action or step.action) == SPELT
        cdef int at
        if not part.key or (spelt and here.word.hash == hash):
            fitting = ~fitting
        else:
            for at in range(here.word.count):
                if not spelt:
                    fitting |= <uint64_t>(readings[at].lemma.hash == hash) << at
                elif readings[at].layer == VARIANTS:
                    fitting |= <uint64_t>(folded_hash(standard_of(&readings[at])) == hash) << at
        if fitting and step.choice:
            fitting &= self.passing(here, step.choice, sure)
        if fitting and part.choice:
            fitting &= self.passing(here, part.choice, sure)
        self.trail[step.least] = Place(token, 0, 0, fitting)
        return fitting != 0

    cdef uint64_t passing(self, const Token* token, int32_t choice, bint sure) noexcept nogil:
        """The readings that pass one of a choice's tests. A sure order comes before any reading is chosen."""
        cdef uint64_t result = 0, every = ~(<uint64_t>0) >> (64 - token.word.count), bits
        cdef int32_t index, at, test, mode
        if not row_size(&self.units.choices, choice):
            return every
        for index in range(row_size(&self.units.choices, choice)):
            test = row(&self.units.choices, choice)[index]
            mode, test, bits = test & 3, test >> 2, 0
            if not has_bit(token.word.kinds.passes, test):
                continue
            if sure or mode == ANY or mode == ALL:
                for at in range(token.word.count):
                    bits |= <uint64_t>has_bit(token.word.readings[at].kind.passes, test) << at
            else:
                bits = <uint64_t>has_bit(token.word.readings[token.chosen].kind.passes, test) << token.chosen
            if mode != ALL or bits == every:
                result |= bits
        return result

    cdef int add_chunk(self, int32_t label, int32_t start, int32_t end) except -1 nogil:
        """Add a chunk of the cascade as a sure unit, if it has two words or more."""
        cdef int32_t first = self.places.size // sizeof(Place), count = 0, at
        for at in range(start, end):
            if not self.tokens[at].word.shape & MARK:
                (<Place*>extend(&self.places, sizeof(Place)))[0] = Place(at, 0, 0, ~(<uint64_t>0))
                count += 1
        if count > 1:
            (<Found*>extend(&self.found, sizeof(Found)))[0] = Found(-1, label, 0, start, end, count, first, True)
        return 0

    cdef int32_t settle(self) except -1 nogil:
        """Drop the units that lose an overlap, put the rest in text order, and count them."""
        cdef Found* found = <Found*>self.found.data
        cdef Place* places = <Place*>self.places.data
        cdef int32_t count = self.found.size // sizeof(Found), kept = 0, at, place
        if count < 2:
            return count
        cdef int32_t* owners = <int32_t*>reserve(&self.owners, (self.end - self.start) * sizeof(int32_t))
        memset(owners, 0, (self.end - self.start) * sizeof(int32_t))
        qsort(found, count, sizeof(Found), by_strength)
        for at in range(count):
            if self.loses(&found[at]):
                continue
            found[kept] = found[at]
            for place in range(found[kept].first, found[kept].first + found[kept].count):
                places[place].found, places[place].earlier = kept, owners[places[place].token - self.start]
                owners[places[place].token - self.start] = place + 1
            kept += 1
        qsort(found, kept, sizeof(Found), by_place)
        return kept

    cdef bint loses(self, const Found* found) noexcept nogil:
        """Whether it shares a word with a kept unit that is sure, the same unit, or the same stretch."""
        cdef const Place* places = <const Place*>self.places.data
        cdef const Found* other
        cdef int32_t at, link
        for at in range(found.first, found.first + found.count):
            link = (<const int32_t*>self.owners.data)[places[at].token - self.start]
            while link:
                other = <const Found*>self.found.data + places[link - 1].found
                if other.sure or other.unit == found.unit or (other.start == found.start and other.end == found.end):
                    return True
                link = places[link - 1].earlier
        return False

    cdef int narrow(self, const Token* tokens, int32_t start, int32_t end, uint64_t* masks) except -1 nogil:
        """Keep in each token's set of readings those that its sure unit allows, unless that leaves none."""
        cdef const Found* found
        cdef const Place* place
        cdef int32_t at, index
        self.search(tokens, start, end, True)
        for at in range(self.settle()):
            found = <const Found*>self.found.data + at
            for index in range(found.count):
                place = <const Place*>self.places.data + found.first + index
                if masks[place.token - start] & place.readings:
                    masks[place.token - start] &= place.readings
        return 0
