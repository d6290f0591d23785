"""Which tests a reading passes, and what it is in Universal Dependencies.

A test is a conjunction of clauses, and a clause a disjunction of atoms: a tag, a lemma, a spelling, and so
on. Each atom lists the clauses that it satisfies, as bits in one plane for each clause position, with plane
0 for the negated ones. Setting a reading's atoms and combining the planes decides every test at once.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from eustime_fst.core.analyser.reading_kinds cimport PROPERTY_COUNT, Kind, KindKey, KindTester, Lemma, Starts, Tag
from eustime_fst.core.base.bit_rows cimport add_row, bit_rows, close_row, put_bit
from eustime_fst.core.base.int_tables cimport Rows, read_rows, require, row, row_size
from eustime_fst.core.base.letters cimport is_digit, take_utf8
from eustime_fst.core.base.memory cimport (
    Buffer, Table, Text, admit, admits, allocate, clear_arena, clear_table, find, has_bit, hash_bytes, intern,
    keep, lowest_bit, reserve, set_bit,
)

cdef enum:
    LARGEST = 0x7FFFFFFF
    LATIN_1 = 256
    MAX_FEATURES = 64


cdef class TokenTests(KindTester):
    """The compiled tests. Raises ValueError, KeyError or TypeError if the tables are corrupt."""

    def __init__(self, dict header not None, sections):
        cdef int32_t at, index
        self.sections = sections
        self.test_count, self.planes = header["test_count"], header["planes"]
        require(0 <= self.test_count < 1 << 20 and 1 <= self.planes <= 64)
        self.test_words = self.test_count // 64 + 1
        self.read_atoms(sections["atoms"])

        self.tag_names = [tag[0] for tag in header["tags"]]
        self.tag_count = len(self.tag_names)
        require(self.tag_count < 0x8000)
        self.tags = <Tag*>allocate(&self.arena, len(self.tag_names) * sizeof(Tag))
        for at, (name, group, removes, roles, atom) in enumerate(header["tags"]):
            self.tags[at] = Tag(self.text(name), group, removes, roles, self.atom(atom))
        for at in range(PROPERTY_COUNT):
            self.properties[at] = self.atom(header["properties"][at:at + 1].pop())
        for name, atom in header["lemmas"].items():
            self.list_word(&self.lemmas, name.encode(), atom)
        for name, atom in header["forms"].items():
            self.list_word(&self.forms, name.encode(), atom)

        self.values = <Value*>allocate(&self.arena, len(header["values"]) * sizeof(Value))
        self.feature_count = 1
        for at, (name, index, atom) in enumerate(header["values"]):
            require(0 <= index < MAX_FEATURES)
            self.values[at] = Value(self.text(name), index, self.atom(atom))
            self.feature_count = max(self.feature_count, index + 1)
            self.longest_feats += self.values[at].text.size + 1
        self.mapping = read_rows(sections["mapping"], LARGEST)  # a test, then values
        for at in range(self.mapping.count):
            require(row_size(&self.mapping, at) and row(&self.mapping, at)[0] < self.test_count)
            for index in range(1, row_size(&self.mapping, at)):
                require(row(&self.mapping, at)[index] < len(header["values"]))

        self.ranges = read_rows(sections["ranges"], LARGEST)  # a lower bound and an atom, rising
        for at in range(self.ranges.count):
            require(row_size(&self.ranges, at) == 2)
            self.atom(row(&self.ranges, at)[1])
        self.shapes = read_rows(sections["shapes"], LARGEST)  # a state's atom, then its target by column
        require(self.shapes.count >= 2)
        self.columns = read_rows(sections["columns"], row_size(&self.shapes, 0) - 1)
        require(self.columns.count == 1 and row_size(&self.columns, 0) == LATIN_1 + 1)
        for at in range(self.shapes.count):
            require(row_size(&self.shapes, at) == row_size(&self.shapes, 0))
            self.atom(row(&self.shapes, at)[0])
            for index in range(1, row_size(&self.shapes, at)):
                require(row(&self.shapes, at)[index] < self.shapes.count)

        self.rule_levels = read_rows(sections["rule_levels"], 64)
        require(self.rule_levels.count == 1)
        self.rule_count = row_size(&self.rule_levels, 0)
        self.rule_words = self.rule_count // 64 + 1
        self.read_starts(sections)

    cdef int read_atoms(self, section) except -1:
        cdef Rows atoms = read_rows(section, self.planes * self.test_words * 64)
        cdef int32_t atom, at
        self.atoms = bit_rows(&self.arena, atoms.count, atoms.first[atoms.count])
        for atom in range(atoms.count):
            for at in range(atoms.first[atom], atoms.first[atom + 1]):
                put_bit(&self.atoms, atoms.values[at] >> 6, atoms.values[at] & 63)
            close_row(&self.atoms)
        # Atom 0 holds of every reading: it fills the planes that a test has no clause in.
        self.blank = <uint64_t*>allocate(&self.arena, self.planes * self.test_words * 8)
        add_row(self.blank, &self.atoms, self.atom(0))
        return 0

    cdef int read_starts(self, sections) except -1:
        cdef Rows[4] fields
        cdef int32_t field, test, at, rule
        cdef size_t total = 0
        # Without the rest of the index, a rule is tried wherever its first token or chunk fits.
        for field, name in enumerate(("openers", "loners", "seconds", "lasts")):
            fields[field] = read_rows(sections[name if "lasts" in sections else "openers"], self.rule_count)
            require(fields[field].count == self.test_count)
            total += fields[field].first[self.test_count]
        self.starts = bit_rows(&self.arena, self.test_count, total)
        self.opening = <uint64_t*>allocate(&self.arena, self.test_words * 8)
        self.test_levels = <uint64_t*>allocate(&self.arena, self.test_count * 8)
        for test in range(self.test_count):
            for field in range(4):
                for at in range(row_size(&fields[field], test)):
                    rule = row(&fields[field], test)[at]
                    put_bit(&self.starts, 4 * (rule >> 6) + field, rule & 63)
                    set_bit(self.opening, test)
                    self.test_levels[test] |= <uint64_t>(field == 0) << self.rule_levels.values[rule]
            close_row(&self.starts)
        return 0

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_table(&self.lemmas)
        clear_table(&self.forms)

    cdef Text text(self, str text) except *:
        data = text.encode()
        return Text(<char*>keep(&self.arena, <char*>data, len(data)), len(data))

    cdef int32_t atom(self, int32_t atom) except -1:
        require(0 <= atom and <size_t>atom < self.atoms.count)
        return atom

    cdef int list_word(self, Table* table, bytes key, int32_t atom) except -1:
        intern(table, &self.arena, <char*>key, len(key)).value = <void*><size_t>self.atom(atom)
        admit(&self.listed, hash_bytes(<char*>key, len(key)))
        return 0

    cdef int32_t shape_atom(self, Text lemma) noexcept nogil:
        """Run the lemma through all the lemma expressions at once. State 0 is dead, and 1 the start."""
        cdef uint32_t at = 0, letter
        cdef int32_t state = 1
        while state and at < lemma.size:
            letter = take_utf8(lemma.data, &at)
            state = row(&self.shapes, state)[1 + self.columns.values[min(letter, <uint32_t>LATIN_1)]]
        return row(&self.shapes, state)[0]

    cdef int32_t number_atom(self, Text lemma) noexcept nogil:
        cdef uint32_t at, size = lemma.size - (lemma.size > 1 and lemma.data[lemma.size - 1] == c".")
        cdef int64_t value = 0
        cdef int32_t atom = 0, band
        if not 0 < size < 18:
            return 0
        for at in range(size):
            if not is_digit(lemma.data[at]):
                return 0
            value = 10 * value + lemma.data[at] - 48
        for band in range(self.ranges.count):
            if row(&self.ranges, band)[0] <= value:
                atom = row(&self.ranges, band)[1]
        return atom

    cdef void add_atom(self, uint64_t* planes, int32_t atom) noexcept nogil:
        if atom:
            add_row(planes, &self.atoms, atom)

    cdef void evaluate(self, const uint64_t* planes, uint64_t* passes) noexcept nogil:
        cdef size_t word, plane, words = self.test_words
        for word in range(words):
            passes[word] = ~planes[word]
        for plane in range(1, self.planes):
            for word in range(words):
                passes[word] &= planes[plane * words + word]

    cdef void find_atoms(self, const Lemma* lemma, Text folded, int32_t* atoms) noexcept nogil:
        atoms[0] = <size_t>find(&self.lemmas, folded.data, folded.size) if admits(&self.listed, lemma.hash) else 0
        atoms[1], atoms[2] = self.shape_atom(lemma.text), self.number_atom(lemma.text)

    cdef int32_t form_atom(self, Text folded, uint64_t hash) noexcept nogil:
        return <size_t>find(&self.forms, folded.data, folded.size) if admits(&self.listed, hash) else 0

    cdef int decide(self, const KindKey* key, Kind* kind, Buffer* scratch) except -1 nogil:
        cdef size_t size = self.planes * self.test_words * 8, at
        cdef uint64_t* planes = <uint64_t*>reserve(scratch, size + 8 * self.test_words + self.longest_feats)
        cdef uint64_t* passes = planes + self.planes * self.test_words
        kind.passes = passes
        memcpy(planes, self.blank, size)
        for at in range(key.tags.kept_count):
            self.add_atom(planes, self.tags[key.tags.kept[at]].atom)
        for at in range(5):
            self.add_atom(planes, key.atoms[at])
        for at in range(PROPERTY_COUNT):
            if key.properties >> at & 1:
                self.add_atom(planes, self.properties[at])
        self.evaluate(planes, passes)
        self.map_to_ud(kind, planes, <char*>(passes + self.test_words))
        self.evaluate(planes, passes)
        return 0

    cdef uint64_t find_starts(self, const uint64_t* passes, Starts* starts) noexcept nogil:
        cdef uint64_t bits, levels = 0
        cdef size_t at, test
        for at in range(self.test_words):
            bits = passes[at] & self.opening[at]
            while bits:
                test = 64 * at + lowest_bit(bits)
                bits &= bits - 1
                add_row(<uint64_t*>starts, &self.starts, test)
                levels |= self.test_levels[test]
        return levels

    cdef int map_to_ud(self, Kind* kind, uint64_t* planes, char* feats) except -1 nogil:
        """Apply the mapping's rows, and add the atoms of the values that result."""
        cdef const Value* chosen[MAX_FEATURES]
        cdef const Value* value
        cdef int32_t at, index
        cdef size_t size = 0
        memset(chosen, 0, sizeof(chosen))
        for at in range(self.mapping.count):
            if has_bit(kind.passes, row(&self.mapping, at)[0]):
                for index in range(1, row_size(&self.mapping, at)):
                    value = &self.values[row(&self.mapping, at)[index]]
                    chosen[value.feature] = value if value.text.size else NULL
        kind.upos = chosen[0].text if chosen[0] != NULL else Text("X", 1)
        for at in range(self.feature_count):
            if chosen[at] != NULL:
                self.add_atom(planes, chosen[at].atom)
        for at in range(1, self.feature_count):
            if chosen[at] != NULL:
                feats[size] = c"|"
                size += size > 0
                memcpy(feats + size, chosen[at].text.data, chosen[at].text.size)
                size += chosen[at].text.size
        kind.feats = Text(feats, size)
        kind.upos_hash = hash_bytes(kind.upos.data, kind.upos.size)
        kind.feats_hash = hash_bytes(kind.feats.data, kind.feats.size)
        return 0
