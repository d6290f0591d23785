"""What readings share: their tag sets and their kinds. A kind is all that a rule can see of one."""

from libc.stdint cimport int32_t, uint16_t, uint32_t
from libc.string cimport memcpy

from eustime_fst.core.base.letters cimport put_utf8, take_utf8, to_lower
from eustime_fst.core.base.memory cimport (
    Slot, Text, allocate, append, clear_arena, clear_table, hash_bytes, intern, keep, mix, release, reserve,
)


cdef class KindTester:
    """A grammar's tags, and what its rules ask of a reading. `patterns.token_tests` supplies the answers."""

    cdef void find_atoms(self, Lemma* lemma, Text folded) noexcept nogil:
        """Note what the tests can see of a lemma."""

    cdef int32_t form_atom(self, Text folded) noexcept nogil:
        return 0

    cdef int decide(self, const KindKey* key, Kind* kind, Arena* arena, Buffer* scratch) except -1 nogil:
        """Fill in a new kind."""
        raise NotImplementedError


cdef class KindCache:
    """The tag sets and kinds met so far, each worked out once. They grow far more slowly than words do."""

    def __cinit__(self, KindTester tests not None):
        self.tests = tests

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_table(&self.tag_sets)
        clear_table(&self.kinds)
        clear_table(&self.ambiguities)
        release(&self.folded)
        release(&self.scratch)

    cdef size_t size(self) noexcept:
        return self.arena.used + (self.tag_sets.capacity + self.kinds.capacity + self.ambiguities.capacity) * sizeof(Slot)

    cdef int fold(self, Text text, Text* folded) except -1 nogil:
        """The text in lower case, valid until the next call."""
        cdef char* out = <char*>reserve(&self.folded, 2 * <size_t>text.size + 4)
        cdef uint32_t at = 0, size = 0
        while at < text.size:
            size += put_utf8(out + size, to_lower(take_utf8(text.data, &at)))
        folded[0] = Text(out, size)
        return 0

    cdef const TagSet* tag_set(self, const uint16_t* tags, size_t count) except NULL nogil:
        cdef Slot* slot = intern(&self.tag_sets, &self.arena, tags, count * sizeof(uint16_t))
        if slot.value != NULL:
            return <TagSet*>slot.value
        cdef TagSet* result = <TagSet*>allocate(&self.arena, sizeof(TagSet))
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
        result[0] = TagSet(<const uint16_t*>slot.key, kept, count, size, 0, 0, text)
        for at in range(size):
            result.roles |= known[kept[at]].roles
            result.hash = mix(result.hash, hash_bytes(known[kept[at]].name.data, known[kept[at]].name.size))
        slot.value = result
        return result

    cdef const TagSet* role_tags(self, uint32_t role) except NULL nogil:
        cdef uint16_t[16] tags
        cdef size_t count = 0, at
        for at in range(self.tests.tag_count):
            if self.tests.tags[at].roles & role and count < 16:
                tags[count] = at
                count += 1
        return self.tag_set(tags, count)

    cdef const Lemma* lemma(self, Text text, Arena* arena) except NULL nogil:
        """A new one, to lie beside its word: to share it would cost more in waits for memory than it saves."""
        cdef Lemma* lemma = <Lemma*>allocate(arena, sizeof(Lemma))
        cdef Text folded
        self.fold(text, &folded)
        lemma.text = Text(<const char*>keep(arena, text.data, text.size), text.size)
        lemma.hash = hash_bytes(folded.data, folded.size)
        self.tests.find_atoms(lemma, folded)
        return lemma

    cdef const Kind* kind(
        self, const TagSet* tags, const Lemma* lemma, int32_t form, int32_t standard, uint32_t properties
    ) except NULL nogil:
        cdef KindKey key
        key.tags, key.properties, key.atoms[3], key.atoms[4] = tags, properties, form, standard
        memcpy(key.atoms, lemma.atoms, sizeof(lemma.atoms))
        cdef Slot* slot = intern(&self.kinds, &self.arena, &key, sizeof(KindKey))
        cdef Kind* kind = <Kind*>slot.value
        if kind == NULL:
            kind = <Kind*>allocate(&self.arena, sizeof(Kind))
            self.tests.decide(&key, kind, &self.arena, &self.scratch)
            slot.value = kind
        return kind
