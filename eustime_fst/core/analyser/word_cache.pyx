"""The word cache: each spelling is analysed once, and most tokens cost one hash probe."""

from cpython.mem cimport PyMem_Free
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy

from eustime_fst import model

from eustime_fst.core.analyser.candidates cimport GUESSER, NO_NET, STANDARD, USER, VARIANTS, Candidate, lemma_of
from eustime_fst.core.analyser.layers cimport Analyser
from eustime_fst.core.analyser.reading_kinds cimport (
    ADDRESS, CAPITAL, COMPOUND, DERIVED, GUESSED, MARK, NUMBER, RARE, UNKNOWN_MARK, UNKNOWN_WORD, UPPER, VARIANT,
    WORD, KindCache, Lemma, TagSet,
)
from eustime_fst.core.base.letters cimport decode, is_digit, is_letter, is_lower, is_upper, put_utf8, take_utf8
from eustime_fst.core.base.memory cimport (
    Slot, Text, allocate, append, clear_arena, clear_table, extend, hash_bytes, intern_hashed, keep, release,
    reserve, same_bytes,
)
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.fst.net cimport MAX_WORD, Net, Path

cdef extern from "Python.h":
    uint32_t* PyUnicode_AsUCS4Copy(object) except NULL

LAYERS = ("standard", "variant", "guesser")
#: Bytes of cache in each thread: some 200,000 distinct words.
CACHE_LIMIT = 128 << 20
cdef Slots READING = Slots(model.Reading)

cdef enum:
    #: The dearest reading that the variant layer gives when it is asked alone.
    VARIANT_LAYER_LIMIT = 40


cdef uint32_t shape_of(const uint32_t* letters, size_t length) noexcept nogil:
    cdef bint lower = False, upper = False, digit = False
    cdef size_t at
    for at in range(length):
        lower |= is_lower(letters[at])
        upper |= is_upper(letters[at])
        digit |= is_digit(letters[at])
    cdef uint32_t shape = UPPER if upper and not lower else 0
    if length and is_letter(letters[0]):
        return shape | WORD | (CAPITAL if is_upper(letters[0]) else 0)
    return shape | (NUMBER if digit else MARK)


cdef int rank(const Candidate* candidate) noexcept nogil:
    """Lower is likelier, for want of any context."""
    cdef uint32_t roles = candidate.tags.roles
    cdef int layer = STANDARD if candidate.source == USER else candidate.source
    return (
        (4096 if layer == GUESSER else 0) + (1024 if roles & RARE else 0) + 32 * candidate.cost
        + (16 if roles & (DERIVED | COMPOUND) else 0) + max(candidate.tags.written_count - candidate.tags.kept_count, 0)
    )


cdef class Readings:
    """A word's readings, apart from the cache. Each call makes new objects, as a user may change them."""

    cdef object make(self, Py_ssize_t number):
        lemma, layer, upos, feats, tags, morphs, analysis, standard = <tuple>self.fields[number]
        return READING.make((lemma, layer, upos, (<dict>feats).copy(), tags, morphs, analysis, standard))

    def __call__(self):
        return tuple([self.make(number) for number in range(len(self.fields))])


cdef class WordCache:
    """One thread's cache. It only grows: its owner bounds it by going on with `successor`."""

    def __cinit__(self, Analyser layers not None):
        self.layers, self.kinds, self.objects = layers, KindCache(layers.tests), {}

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_arena(&self.spellings)
        clear_table(&self.words)
        release(&self.spelling)
        release(&self.letters)
        release(&self.strings)
        release(&self.pool.paths)
        release(&self.pool.lemmas)
        release(&self.pool.scratch)

    @property
    def size(self):
        """About how many bytes it holds."""
        words = self.arena.used + self.spellings.used + self.words.capacity * sizeof(Slot)
        return words + self.kinds.size() + self.object_bytes

    def successor(self):
        """Itself, or once it is full an empty cache. That keeps the kinds, unless they take half the room."""
        if self.size <= CACHE_LIMIT:
            return self
        cdef WordCache new = WordCache(self.layers)
        if 2 * self.kinds.size() < CACHE_LIMIT:
            new.kinds = self.kinds
        return new

    cdef Word* word(self, const uint32_t* letters, size_t length, bint address) except NULL nogil:
        cdef char* form = <char*>reserve(&self.spelling, 4 * length + 1)
        cdef size_t size = 0, at
        for at in range(length):
            size += put_utf8(form + size, letters[at])
        # An address is cached apart from a word of the same spelling, so that neither depends on the other.
        form[size] = 0
        return self.word_spelt(Text(form, size + address), hash_bytes(form, size + address), address)

    cdef Word* word_spelt(self, Text key, uint32_t check, bint address) except NULL nogil:
        """`check` is the key's hash."""
        cdef Slot* slot = intern_hashed(&self.words, &self.arena, key.data, key.size, check)
        cdef uint32_t at = 0, length = 0, size = key.size - address
        cdef uint32_t* letters
        self.lookups += 1
        if slot.value == NULL:
            self.misses += 1
            letters = <uint32_t*>reserve(&self.letters, 4 * <size_t>size)
            while at < size:
                letters[length] = take_utf8(key.data, &at)
                length += 1
            slot.value = self.new_word(Text(<const char*>slot.key, size), letters, length, address, EVERY_LAYER)
        return <Word*>slot.value

    cdef int begin(self, const uint32_t* letters, size_t length) except -1 nogil:
        """Empty the pool for a word, and say whether the word can be looked up."""
        cdef size_t at
        self.pool.count = self.pool.paths.size = self.pool.lemmas.size = 0
        self.pool.shape = shape_of(letters, length)
        if not 0 < length <= MAX_WORD:
            return False
        self.pool.word.length = length
        for at in range(length):
            self.pool.word.letters[at] = letters[at]
        return True

    cdef int standard_roles(self, const uint32_t* letters, size_t length) except -2 nogil:
        """The roles of a spelling's standard readings, or -1 if it has none."""
        cdef Probe* probe = &self.probes[hash_bytes(letters, 4 * length) & (PROBES - 1)]
        cdef int roles = -1, at
        if probe.length == length > 0 and same_bytes(probe.letters, letters, 4 * length):
            return probe.roles
        if self.begin(letters, length):
            self.layers.collect_standard(self.kinds, &self.pool)
        for at in range(self.pool.count):
            roles = max(roles, 0) | self.pool.items[at].tags.roles
        if length <= PROBE_LETTERS:
            probe.length, probe.roles = length, roles
            memcpy(probe.letters, letters, 4 * length)
        return roles

    cdef Word* new_word(self, Text form, const uint32_t* letters, size_t length, bint address, int layer) except NULL nogil:
        cdef Word* word = <Word*>allocate(&self.arena, sizeof(Word))
        cdef Candidate* items = self.pool.items
        cdef Candidate moved
        cdef int at, index
        cdef uint32_t role
        if self.begin(letters, length) and not address:
            if layer == EVERY_LAYER:
                self.layers.analyse(self.kinds, &self.pool)
            else:
                self.layers.collect(self.kinds, &self.pool, layer, &self.pool.word, VARIANT_LAYER_LIMIT)
            if layer == STANDARD and self.layers.user is not None:
                self.layers.collect(self.kinds, &self.pool, USER, &self.pool.word, 0)
        if not self.pool.count and layer == EVERY_LAYER and length:
            role = ADDRESS if address else UNKNOWN_MARK if self.pool.shape & MARK else UNKNOWN_WORD
            items[0] = Candidate(self.kinds.role_tags(role), 0, 0, 0, 0, 0, NO_NET, False)
            self.pool.count = 1
        for at in range(1, self.pool.count):
            moved, index = items[at], at
            while index and rank(&items[index - 1]) > rank(&moved):
                items[index] = items[index - 1]
                index -= 1
            items[index] = moved

        cdef Text folded
        self.kinds.fold(form, &folded)
        cdef int32_t form_atom = self.kinds.tests.form_atom(folded)
        word.form, word.hash, word.shape = form, hash_bytes(folded.data, folded.size), self.pool.shape
        word.count = min(self.pool.count, MAX_READINGS) if layer == EVERY_LAYER else self.pool.count
        word.readings = <Reading*>allocate(&self.arena, word.count * sizeof(Reading))
        for at in range(word.count):
            self.fill(&word.readings[at], &items[at], word, form_atom)
            word.levels |= word.readings[at].kind.levels
            word.roles |= items[at].tags.roles
        return word

    cdef const Lemma* lemma(self, Text text, const Word* word, const Reading* reading) except NULL nogil:
        """The readings of one word that spell their lemma alike share it, so that their pointers can be compared."""
        while reading > word.readings:
            reading -= 1
            if reading.lemma.text.size == text.size and same_bytes(reading.lemma.text.data, text.data, text.size):
                return reading.lemma
        return self.kinds.lemma(text, &self.arena)

    cdef int fill(self, Reading* reading, const Candidate* candidate, const Word* word, int32_t form) except -1 nogil:
        cdef const Path* path = <const Path*>(self.pool.paths.data + candidate.path)
        cdef const uint32_t* letters = self.pool.word.letters
        cdef int32_t standard = 0
        cdef size_t morphs, end
        cdef Text folded
        reading.cost, reading.layer = candidate.cost, STANDARD if candidate.source == USER else candidate.source
        self.strings.size = 0
        extend(&self.strings, sizeof(Spelt))
        if candidate.source == NO_NET:
            reading.layer, reading.lemma = GUESSER, self.lemma(word.form, word, reading)
            append(&self.strings, word.form.data, word.form.size)
            if candidate.tags.written_count:
                append(&self.strings, b"+", 1)
                append(&self.strings, candidate.tags.text.data, candidate.tags.text.size)
            morphs = self.strings.size
            append(&self.strings, word.form.data, word.form.size)
        else:
            reading.lemma = self.lemma(lemma_of(&self.pool, candidate), word, reading)
            (<Net>self.layers.sources[candidate.source]).spell(path, True, letters, self.pool.word.length, 0, &self.strings)
            morphs = self.strings.size
            (<Net>self.layers.sources[candidate.source]).spell(path, False, letters, self.pool.word.length, c"\t", &self.strings)
        end = self.strings.size
        if candidate.source == VARIANTS:
            self.layers.standard_form(&self.pool, candidate, &self.strings)
            self.kinds.fold(Text(self.strings.data + end, self.strings.size - end), &folded)
            standard = self.kinds.tests.form_atom(folded)
        (<Spelt*>self.strings.data)[0] = Spelt(morphs - sizeof(Spelt), end - morphs, self.strings.size - end)
        reading.spelt = <const Spelt*>keep(&self.spellings, self.strings.data, self.strings.size)
        cdef uint32_t layer = VARIANT if reading.layer == VARIANTS else GUESSED if reading.layer == GUESSER else 0
        reading.kind = self.kinds.kind(candidate.tags, reading.lemma, form, standard, word.shape | layer)
        return 0

    cdef tuple fields_of(self, const Reading* reading):
        cdef const TagSet* tags = reading.kind.tags
        cdef list names = self.layers.tests.tag_names
        cdef Text analysis = analysis_of(reading), morphs = Text(analysis.data + analysis.size, reading.spelt.morphs)
        feats = decode(reading.kind.feats)
        return (
            decode(reading.lemma.text),
            LAYERS[reading.layer],
            decode(reading.kind.upos),
            dict([pair.split("=", 1) for pair in feats.split("|")]) if feats else {},
            tuple([names[tags.kept[at]] for at in range(tags.kept_count)]),
            tuple([morph for morph in decode(morphs).split("\t") if morph]),
            decode(analysis),
            decode(standard_of(reading)) if reading.layer == VARIANTS else None,
        )

    cdef Readings readings_of(self, const Word* word):
        cdef Readings known = self.objects.get(<size_t>word)
        if known is None:
            known = Readings.__new__(Readings)
            known.fields = tuple([self.fields_of(&word.readings[at]) for at in range(word.count)])
            self.objects[<size_t>word] = known
            self.object_bytes += 200 + word.count * (800 + 3 * <size_t>word.form.size)
        return known

    cdef Word* word_of(self, str form, int layer) except NULL:
        cdef uint32_t* letters = PyUnicode_AsUCS4Copy(form)
        try:
            if layer == EVERY_LAYER:
                return self.word(letters, len(form), False)
            data = form.encode("utf-8", "surrogatepass")
            text = Text(<char*>keep(&self.arena, <char*>data, len(data)), len(data))
            return self.new_word(text, letters, len(form), False, layer)
        finally:
            PyMem_Free(letters)

    def readings(self, str form not None, layer=None):
        """A word's readings: through the layers in order, or from one of them and spelt exactly so."""
        return self.readings_of(self.word_of(form, EVERY_LAYER if layer is None else LAYERS.index(layer)))()

    def count_readings(self, str form not None, layer=None):
        """How many there are, without making their objects."""
        return self.word_of(form, EVERY_LAYER if layer is None else LAYERS.index(layer)).count
