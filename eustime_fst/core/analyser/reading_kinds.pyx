"""What readings share: their tag sets and their kinds. A kind is all that a rule can see of one."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from eustime_fst.core.base.letters cimport put_utf8, take_utf8, to_lower
from eustime_fst.core.base.memory cimport (
    Cubby, Text, add_value, allocate, append, clear_arena, clear_map, hash_bytes, keep, mix, release, reserve, value_of,
)


cdef inline uint64_t hash_of(const KindKey* key) noexcept nogil:
    cdef const uint32_t* atoms = <const uint32_t*>key.atoms
    cdef uint64_t value = mix(<size_t>key.tags * 0xC2B2AE3D27D4EB4FULL, <uint64_t>atoms[0] << 32 | atoms[1])
    return mix(mix(value, <uint64_t>atoms[2] << 32 | atoms[3]), <uint64_t>atoms[4] << 32 | key.properties)


cdef class KindTester:
    """A grammar's tags, and what its rules ask of a reading. `patterns.token_tests` supplies the answers."""

    cdef void find_atoms(self, const Lemma* lemma, Text folded, int32_t* atoms) noexcept nogil:
        """Write the three things that tests can see of a lemma."""

    cdef int32_t form_atom(self, Text folded, uint64_t hash) noexcept nogil:
        return 0

    cdef int decide(self, const KindKey* key, Kind* kind, Buffer* scratch) except -1 nogil:
        """Fill in a new kind's tests and columns, which may lie in `scratch`."""
        raise NotImplementedError

    cdef uint64_t find_starts(self, const uint64_t* passes, Starts* starts) noexcept nogil:
        """Add the rules that a token with these tests can begin, and return their levels."""
        return 0


cdef class KindCache:
    """The tag sets and kinds met so far, each worked out once. They grow far more slowly than words do."""

    def __cinit__(self, KindTester tests not None):
        self.tests = tests

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_map(&self.tag_sets)
        clear_map(&self.kinds)
        clear_map(&self.kind_sets)
        clear_map(&self.verdicts)
        clear_map(&self.copies)
        release(&self.starts)
        release(&self.folded)
        release(&self.scratch)

    cdef size_t size(self) noexcept:
        cdef size_t cubbies = self.tag_sets.capacity + self.kinds.capacity + self.kind_sets.capacity
        return self.arena.used + (cubbies + self.verdicts.capacity + self.copies.capacity) * sizeof(Cubby)

    cdef int fold(self, Text text, Text* folded) except -1 nogil:
        """The text in lower case, valid until the next call."""
        cdef char* out = <char*>reserve(&self.folded, 2 * <size_t>text.size + 4)
        cdef uint32_t at = 0, size
        while at < text.size and <uint8_t>text.data[at] < 128:
            out[at] = text.data[at] + 32 * (<uint8_t>(text.data[at] - 65) < 26)
            at += 1
        size = at
        while at < text.size:
            size += put_utf8(out + size, to_lower(take_utf8(text.data, &at)))
        folded[0] = Text(out, size)
        return 0

    cdef const TagSet* tag_set(self, const uint16_t* tags, size_t count) except NULL nogil:
        cdef uint64_t hash = hash_bytes(tags, count * sizeof(uint16_t))
        cdef TagSet* result = <TagSet*>value_of(&self.tag_sets, hash)
        if result != NULL:
            return result
        result = <TagSet*>allocate(&self.arena, sizeof(TagSet))
        cdef uint16_t* kept = <uint16_t*>allocate(&self.arena, count * sizeof(uint16_t))
        cdef size_t size = 0, at, earlier, left
        cdef const Tag* known = self.tests.tags
        for at in range(count):
            left = 0
            for earlier in range(size):
                if kept[earlier] != tags[at] and not known[kept[earlier]].group & known[tags[at]].removes:
                    kept[left] = kept[earlier]
                    left += 1
            kept[left] = tags[at]
            size = left + 1
        self.scratch.size = 0
        for at in range(count):
            append(&self.scratch, b"+", at > 0)
            append(&self.scratch, known[tags[at]].name.data, known[tags[at]].name.size)
        append(&self.scratch, b"_", not count)
        cdef Text text = Text(<char*>keep(&self.arena, self.scratch.data, self.scratch.size), self.scratch.size)
        self.scratch.size = 0
        result[0] = TagSet(<const uint16_t*>keep(&self.arena, tags, count * sizeof(uint16_t)), kept, count, size, 0, 0, result, text)
        for at in range(size):
            result.roles |= known[kept[at]].roles
            result.hash = mix(result.hash, hash_bytes(known[kept[at]].name.data, known[kept[at]].name.size))
        if size < count:
            result.plain = self.tag_set(kept, size)
        add_value(&self.tag_sets, hash, result)
        return result

    cdef const TagSet* role_tags(self, uint32_t role) except NULL nogil:
        cdef uint16_t[16] tags
        cdef size_t count = 0, at
        for at in range(self.tests.tag_count):
            if self.tests.tags[at].roles & role and count < 16:
                tags[count] = at
                count += 1
        return self.tag_set(tags, count)

    cdef const void* shared(self, const void* data, size_t size) except NULL nogil:
        """The one copy of some bytes."""
        cdef uint64_t hash = hash_bytes(data, size)
        cdef void* copy = value_of(&self.copies, hash)
        if copy == NULL:
            copy = keep(&self.arena, data, size)
            add_value(&self.copies, hash, copy)
        return copy

    cdef const Verdict* verdict(self, const uint64_t* passes) except NULL nogil:
        cdef size_t size = self.tests.rule_words * sizeof(Starts)
        cdef uint64_t hash = hash_bytes(passes, 8 * self.tests.test_words)
        cdef Verdict* verdict = <Verdict*>value_of(&self.verdicts, hash)
        if verdict != NULL:
            return verdict
        cdef Starts* starts = <Starts*>memset(reserve(&self.starts, size), 0, size)
        verdict = <Verdict*>allocate(&self.arena, sizeof(Verdict) + 8 * self.tests.test_words)
        memcpy(verdict + 1, passes, 8 * self.tests.test_words)
        verdict.levels = self.tests.find_starts(passes, starts)
        verdict.starts = <const Starts*>self.shared(starts, size)
        add_value(&self.verdicts, hash, verdict)
        return verdict

    cdef const Kind* kind(self, const KindKey* key) except NULL nogil:
        cdef uint64_t hash = hash_of(key)
        cdef Kind* kind = <Kind*>value_of(&self.kinds, hash)
        cdef const Verdict* verdict
        cdef KindKey plain = key[0]
        if kind != NULL:
            return kind
        kind, plain.tags = <Kind*>allocate(&self.arena, sizeof(Kind)), key.tags.plain
        if plain.tags != key.tags:  # no test sees a tag that another replaces
            kind[0] = self.kind(&plain)[0]
        else:
            self.tests.decide(key, kind, &self.scratch)
            verdict = self.verdict(kind.passes)
            kind.starts, kind.passes = verdict.starts, <const uint64_t*>(verdict + 1)
            kind.feats.data = <const char*>self.shared(kind.feats.data, kind.feats.size)
            if key.properties & FOREIGN:
                kind.upos, kind.feats = Text("X", 1), Text("Foreign=Yes", 11)
        kind.tags = key.tags
        add_value(&self.kinds, hash, kind)
        return kind

    cdef KindSet* kind_set(self, const KindKey* keys, int count) except NULL nogil:
        cdef uint64_t hash = count
        cdef int at
        cdef size_t index, words = self.tests.test_words
        cdef const uint64_t* own
        for at in range(count):
            hash = mix(hash, hash_of(&keys[at]))
        cdef KindSet* found = <KindSet*>value_of(&self.kind_sets, hash)
        if found != NULL:
            return found
        found = <KindSet*>allocate(&self.arena, sizeof(KindSet) + count * sizeof(Kind*))
        for at in range(count):
            kinds_in(found)[at] = self.kind(&keys[at])
        cdef uint64_t* passes = <uint64_t*>memset(reserve(&self.scratch, 8 * words), 0, 8 * words)
        for at in range(count):
            own = kinds_in(found)[at].passes
            for index in range(words):
                passes[index] |= own[index]
        cdef const Verdict* verdict = self.verdict(passes)
        found.levels, found.starts, found.passes = verdict.levels, verdict.starts, <const uint64_t*>(verdict + 1)
        add_value(&self.kind_sets, hash, found)
        return found
