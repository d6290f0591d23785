"""The word cache: each spelling is analysed once, and most tokens cost one hash probe."""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy

from eustime_fst.core.analyser.candidates cimport (
    FOREIGN_LAYER, GUESSER, NO_NET, STANDARD, USER, VARIANTS, Candidate, begin, clear_pool, lemma_of,
)
from eustime_fst.core.analyser.layers cimport AS_ADDRESS, AS_FOREIGN, EVERY_LAYER, Analyser
from eustime_fst.core.analyser.reading_kinds cimport (
    FOREIGN, GUESSED, MARK, RARE, SENTENCE_FINAL, VARIANT, KindCache, KindKey, KindSet, Lemma, kinds_in,
)
from eustime_fst.core.analyser.reading_objects cimport ReadingObjects
from eustime_fst.core.analyser.word_queue cimport Queued, sort_queue
from eustime_fst.core.analyser.words cimport MAX_READINGS, Reading, Spelt, Word
from eustime_fst.core.base.letters cimport as_utf8
from eustime_fst.core.base.memory cimport (
    Buffer, Cubby, Text, add_value, allocate, claim, clear_arena, clear_map, extend, hash_bytes, keep, prefetch, release,
    reserve, same_bytes,
)
from eustime_fst.core.fst.net cimport Net, Path

LAYERS = ("standard", "variant", "guesser")
#: Bytes of cache in each thread: some 250,000 distinct words. With it, a run stays under 400 MB.
CACHE_LIMIT = 192 << 20
#: The part of it that the first words may fill; and the most that they and the kinds may take of a later cache.
ELDER_SHARE, INHERITED_SHARE = 0.6, 0.85

cdef uint32_t[4] LAYER_PROPERTIES = [0, VARIANT, GUESSED, FOREIGN]


@cython.final
cdef class WordCache:
    """One thread's cache. It only grows: its owner bounds it by going on with `successor`."""

    def __cinit__(self, Analyser layers not None):
        self.layers, self.kinds, self.objects = layers, KindCache(layers.tests), ReadingObjects(layers)

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_map(&self.words)
        release(&self.new_words)
        release(&self.spelling)
        release(&self.strings)
        release(&self.keys)
        clear_pool(&self.pool)

    @property
    def size(self):
        """About how many bytes it holds."""
        inherited = 0 if self.elder is None else self.elder.arena.used + self.elder.words.capacity * sizeof(Cubby)
        return inherited + self.arena.used + self.words.capacity * sizeof(Cubby) + self.kinds.size() + self.objects.size

    def successor(self, share=1):
        """Itself, or a new cache that takes over what is worth keeping.

        The first words of a corpus include its common ones, so they stay for good. Only later ones are dropped when
        the cache is full, unless the kinds have grown to half of it. It may take `share` of the usual room.
        """
        size, limit = self.size, share * CACHE_LIMIT
        if size <= limit * (ELDER_SHARE if self.elder is None else 1):
            return self
        cdef WordCache new = WordCache(self.layers)
        cdef const Cubby* cubby
        cdef size_t at
        if 2 * self.kinds.size() >= limit:
            return new
        new.kinds, new.elder = self.kinds, self if self.elder is None else self.elder
        if new.size > INHERITED_SHARE * limit or not new.elder.words.count:
            new.elder = None
            return new
        # Room for all at once: a map that grows while it is filled in the order of its hashes is one long cluster.
        new.words.cubbies = <Cubby*>claim(new.elder.words.capacity * sizeof(Cubby))
        if new.words.cubbies == NULL:
            raise MemoryError
        new.words.capacity, cubby = new.elder.words.capacity, new.elder.words.cubbies
        for at in range(new.elder.words.capacity):
            prefetch(cubby[(at + 32) & (new.elder.words.capacity - 1)].value)
            # What a word still lacks would be made in a younger cache's memory.
            if cubby[at].value != NULL and (<Word*>cubby[at].value).profile != NULL:
                add_value(&new.words, cubby[at].hash, cubby[at].value)
        return new

    cdef Word* word(self, const uint32_t* letters, size_t length, bint address) except NULL nogil:
        cdef Text form = as_utf8(letters, length, <char*>reserve(&self.spelling, 4 * length))
        return self.word_spelt(form, AS_ADDRESS if address else EVERY_LAYER)

    cdef Word* word_spelt(self, Text form, int way) except NULL nogil:
        """A word with all its readings."""
        cdef uint64_t hash = hash_bytes(form.data, form.size)
        cdef Word* word = find_word(&self.words, form, hash, way)
        self.lookups += 1
        if word == NULL:
            word = self.add(form, hash, way)
        self.finish(word)
        return word

    cdef int standard_roles(self, const uint32_t* letters, size_t length) except -2 nogil:
        """The roles of a spelling's standard readings, or -1 if it has none."""
        cdef Probe* probe = &self.probes[hash_bytes(letters, 4 * length) & (PROBES - 1)]
        cdef int roles = -1, at
        if probe.length == length > 0 and same_bytes(probe.letters, letters, 4 * length):
            return probe.roles
        if begin(&self.pool, as_utf8(letters, length, <char*>reserve(&self.spelling, 4 * length))):
            self.layers.collect_standard(self.kinds, &self.pool)
        for at in range(self.pool.count):
            roles = max(roles, 0) | self.pool.items[at].tags.roles
        if length <= PROBE_LETTERS:
            probe.length, probe.roles = length, roles
            memcpy(probe.letters, letters, 4 * length)
        return roles

    cdef Word* add(self, Text form, uint64_t hash, int way) except NULL nogil:
        """A word with no readings yet."""
        cdef Word* word = self.new_word(form, way)
        word.is_new = True
        add_value(&self.words, hash, word)
        self.misses += 1
        return word

    cdef int look_up(self, Word* word) except -1 nogil:
        """One that the standard layer does not know waits for `finish`, as its sentence may be foreign."""
        if not word.is_new:
            return 0
        cdef bint is_looked_up = begin(&self.pool, word.form) and word.way == EVERY_LAYER
        word.shape = self.pool.shape
        if is_looked_up:
            self.layers.collect_standard(self.kinds, &self.pool)
            word.clue = self.layers.clues.weigh(&self.pool, word.hash)
            if self.pool.count:
                self.layers.collect_rest(self.kinds, &self.pool)
        if self.pool.count or word.shape & MARK or not is_looked_up:
            self.layers.settle(self.kinds, &self.pool, word.way)
            self.fill(word)
        word.is_new = False
        return 0

    cdef int work_off(self, Buffer* queue, bint wholly) except -1 nogil:
        """Look up a queue's words, or finish them, and empty it."""
        cdef Py_ssize_t at, count = sort_queue(queue)
        cdef const Queued* queued = <const Queued*>queue.data
        for at in range(count):
            if at + 1 < count:
                prefetch(queued[at + 1].word)
                prefetch(queued[at + 1].word + 1)
            if wholly:
                self.finish(queued[at].word)
            else:
                self.look_up(queued[at].word)
        queue.size = 0
        return 0

    cdef Word* new_word(self, Text form, int way) except NULL nogil:
        cdef Word* word = <Word*>allocate(&self.arena, sizeof(Word) + form.size)
        cdef Text folded
        memcpy(word + 1, form.data, form.size)
        self.kinds.fold(form, &folded)
        word.form, word.hash, word.way = Text(<char*>(word + 1), form.size), hash_bytes(folded.data, folded.size), way
        return word

    cdef int finish(self, Word* word) except -1 nogil:
        """Ask the variant layer and the guesser about a word, if it waits for them."""
        self.look_up(word)
        if word.kinds == NULL:
            begin(&self.pool, word.form)
            self.layers.collect_rest(self.kinds, &self.pool)
            self.layers.settle(self.kinds, &self.pool, EVERY_LAYER)
            self.fill(word)
            word.roles &= ~SENTENCE_FINAL  # sentences are found before it is finished, or must seem so
        return 0

    cdef int fill(self, Word* word) except -1 nogil:
        """Make the pool's candidates a word's readings."""
        cdef int count = self.pool.count if word.way < EVERY_LAYER else min(self.pool.count, MAX_READINGS), at, earlier
        cdef Reading* readings = <Reading*>allocate(&self.arena, count * sizeof(Reading))
        cdef KindKey* keys = <KindKey*>reserve(&self.keys, count * sizeof(KindKey))
        cdef const Candidate* candidate
        cdef Reading* reading
        cdef Text text
        self.kinds.fold(word.form, &text)
        cdef int32_t form = self.kinds.tests.form_atom(text, word.hash)
        for at in range(count):
            candidate, reading = &self.pool.items[at], &readings[at]
            text = word.form if candidate.source == NO_NET else lemma_of(&self.pool, candidate)
            # Readings that spell their lemma alike share it, so that their pointers can be compared.
            for earlier in range(at - 1, -1, -1):
                reading.lemma = readings[earlier].lemma
                if reading.lemma.text.size == text.size and same_bytes(reading.lemma.text.data, text.data, text.size):
                    keys[at] = keys[earlier]
                    break
            else:
                reading.lemma = self.lemma(text, word, keys[at].atoms)
            reading.cost, reading.rare = candidate.cost, candidate.tags.roles & RARE
            reading.layer = STANDARD if candidate.source == USER else candidate.source
            if candidate.source == NO_NET:
                reading.layer = FOREIGN_LAYER if word.way == AS_FOREIGN else GUESSER
            keys[at].tags, keys[at].atoms[3], keys[at].atoms[4] = candidate.tags, form, 0
            keys[at].properties = word.shape | LAYER_PROPERTIES[reading.layer]
            if candidate.irregular or candidate.source == VARIANTS:
                self.spell(reading, candidate, &keys[at])
            word.roles |= candidate.tags.roles
        cdef KindSet* kinds = self.kinds.kind_set(keys, count)
        for at in range(count):
            readings[at].kind = kinds_in(kinds)[at]
        word.readings, word.count, word.levels, word.kinds = readings, count, kinds.levels, kinds
        return 0

    cdef const Lemma* lemma(self, Text text, const Word* word, int32_t* atoms) except NULL nogil:
        """A new one, to lie beside its word: to share it would cost more in waits for memory than it saves."""
        cdef Lemma* lemma = <Lemma*>allocate(&self.arena, sizeof(Lemma))
        cdef Text folded
        self.kinds.fold(text, &folded)
        lemma.text = Text(word.form.data, text.size)
        if text.size > word.form.size or not same_bytes(text.data, word.form.data, text.size):
            lemma.text.data = <const char*>keep(&self.arena, text.data, text.size)
        lemma.hash = hash_bytes(folded.data, folded.size)
        self.kinds.tests.find_atoms(lemma, folded, atoms)
        return lemma

    cdef int spell(self, Reading* reading, const Candidate* candidate, KindKey* key) except -1 nogil:
        """Write out the analysis, and a variant's standard form."""
        cdef const Path* path = <const Path*>(self.pool.paths.data + candidate.path)
        cdef Text folded
        self.strings.size = 0
        extend(&self.strings, sizeof(Spelt))
        (<Net>self.layers.sources[candidate.source]).spell(path, True, self.pool.word.letters, self.pool.word.length, 0, &self.strings)
        cdef size_t end = self.strings.size
        if candidate.source == VARIANTS:
            self.layers.standard_form(&self.pool, candidate, &self.strings)
            self.kinds.fold(Text(self.strings.data + end, self.strings.size - end), &folded)
            key.atoms[4] = self.kinds.tests.form_atom(folded, hash_bytes(folded.data, folded.size))
        (<Spelt*>self.strings.data)[0] = Spelt(end - sizeof(Spelt), self.strings.size - end)
        reading.spelt = <const Spelt*>keep(&self.arena, self.strings.data, self.strings.size)
        return 0

    cdef Word* word_of(self, str form, int way) except NULL:
        cdef bytes data = form.encode("utf-8", "surrogatepass")
        if not 0 <= way < EVERY_LAYER:
            return self.word_spelt(Text(data, len(data)), EVERY_LAYER)
        cdef Word* word = self.new_word(Text(data, len(data)), way)
        self.layers.analyse(self.kinds, &self.pool, word.form, way)
        word.shape = self.pool.shape
        self.fill(word)
        return word

    def readings(self, str form not None, layer=None):
        """A word's readings: through the layers in order, or from one of them and spelt exactly so."""
        return self.objects.of(self.word_of(form, EVERY_LAYER if layer is None else LAYERS.index(layer)))()

    def count_readings(self, str form not None, layer=None):
        """How many there are, without making their objects."""
        return self.word_of(form, EVERY_LAYER if layer is None else LAYERS.index(layer)).count
