"""A cached word's readings as Python objects."""

from eustime_fst import model

from eustime_fst.core.analyser.candidates cimport NO_NET, VARIANTS, Candidate, clear_pool
from eustime_fst.core.analyser.layers cimport Analyser
from eustime_fst.core.analyser.reading_kinds cimport KindCache, TagSet
from eustime_fst.core.analyser.words cimport Reading, Word, put_analysis, standard_of
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.base.memory cimport Text, release
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.fst.net cimport Net, Path

READING_LAYERS = ("standard", "variant", "guesser", "foreign")
#: The bytes of objects that are kept. They are ten times the size of the cached words, and soon made again.
cdef size_t KEPT = 32 << 20
cdef Slots READING = Slots(model.Reading)


cdef class Readings:
    """A word's readings, apart from the cache. Each call makes new objects, as a user may change them."""

    cdef object make(self, Py_ssize_t number):
        lemma, layer, upos, feats, tags, morphs, analysis, standard = <tuple>self.fields[number]
        return READING.make((lemma, layer, upos, (<dict>feats).copy(), tags, morphs, analysis, standard))

    def __call__(self):
        return tuple([self.make(number) for number in range(len(self.fields))])


cdef class ReadingObjects:
    """It has working space of its own, as any thread may ask for a Doc's tokens while the cache's owner goes on."""

    def __cinit__(self, Analyser layers not None):
        self.layers, self.kinds, self.known = layers, KindCache(layers.tests), {}

    def __dealloc__(self):
        clear_pool(&self.pool)
        release(&self.text)

    cdef list morphs_of(self, const Word* word):
        """Those of each reading, with tabs between. Tagging needs none, so the word is analysed again for them."""
        cdef const Candidate* candidate
        cdef list found = [None] * word.count
        cdef int at
        self.layers.analyse(self.kinds, &self.pool, word.form, word.way)
        for at in range(word.count):
            candidate, self.text.size = &self.pool.items[at], 0
            if candidate.source != NO_NET:
                (<Net>self.layers.sources[candidate.source]).spell(
                    <const Path*>(self.pool.paths.data + candidate.path), False, self.pool.word.letters,
                    self.pool.word.length, c"\t", &self.text,
                )
            found[at] = decode(word.form if candidate.source == NO_NET else Text(self.text.data, self.text.size))
        return found

    cdef Readings of(self, const Word* word):
        cdef Readings known = self.known.get(<size_t>word)
        if known is not None:
            return known
        cdef list fields = [], names = self.layers.tests.tag_names
        cdef const Reading* reading = word.readings
        cdef const TagSet* tags
        for morphs in self.morphs_of(word):
            tags, feats, self.text.size = reading.kind.tags, decode(reading.kind.feats), 0
            put_analysis(&self.text, reading)
            analysis = decode(Text(self.text.data, self.text.size))
            fields.append((
                decode(reading.lemma.text),
                READING_LAYERS[reading.layer],
                decode(reading.kind.upos),
                dict([pair.split("=", 1) for pair in feats.split("|")]) if feats else {},
                tuple([names[tags.kept[at]] for at in range(tags.kept_count)]),
                tuple([morph for morph in morphs.split("\t") if morph]),
                analysis,
                decode(standard_of(reading)) if reading.layer == VARIANTS else None,
            ))
            reading += 1
        known = Readings.__new__(Readings)
        known.fields = tuple(fields)
        if self.size > KEPT:
            self.known, self.size = {}, 0
        self.known[<size_t>word] = known
        self.size += 200 + word.count * (800 + 3 * <size_t>word.form.size)
        return known
