"""The `mwus` layer: the listed units and the cascade's chunks that are units, as columns or as objects."""

cimport cython
from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst import model

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL
from eustime_fst.core.base.int_tables cimport row
from eustime_fst.core.base.letters cimport decode, put_utf8, take_utf8, to_lower, to_upper
from eustime_fst.core.base.memory cimport Buffer, Text, append, extend, release, reserve
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.patterns.matcher cimport Chunk
from eustime_fst.core.patterns.unit_finder cimport Found, Place, UnitFinder, Units
from eustime_fst.core.text.tokens cimport Token, chosen_reading

cdef Slots MWU = Slots(model.Mwu)

cdef enum:
    AS_WRITTEN = 0
    LOWER = 1
    CAPITALISED = 2


cdef int spell(Buffer* out, Text text, int letters) except -1 nogil:
    cdef char* room = <char*>reserve(out, 2 * <size_t>text.size + 4)
    cdef uint32_t at = 0, size = 0, letter
    while at < text.size:
        letter = take_utf8(text.data, &at)
        letter = to_lower(letter) if letters == LOWER else to_upper(letter) if letters == CAPITALISED and not size else letter
        size += put_utf8(room + size, letter)
    out.size += size
    return 0


cdef int put_chunk_lemma(Buffer* out, const Token* tokens, const Place* places, int32_t count, bint capitals) except -1 nogil:
    """Its words as they are spelt, and the lemma of the last."""
    cdef const Token* last = &tokens[places[count - 1].token]
    cdef int32_t at
    for at in range(count - 1):
        spell(out, tokens[places[at].token].word.form, AS_WRITTEN if capitals else LOWER)
        append(out, b"_", 1)
    return spell(out, chosen_reading(last).lemma.text, CAPITALISED if capitals and last.word.shape & CAPITAL else AS_WRITTEN)


cdef int put_listed_lemma(Buffer* out, Units units, const Token* tokens, const Place* places, const Found* found) except -1 nogil:
    """The table's lemma, with each * replaced by the lemma of the word in its place. Says whether it had none."""
    cdef const int32_t* bounds = row(&units.texts, 1) + found.unit
    cdef int32_t at, word = 0
    cdef bint constant = True
    for at in range(bounds[0], bounds[1]):
        if units.strings[at] == c"*" and word < found.count:
            spell(out, chosen_reading(&tokens[places[word].token]).lemma.text, AS_WRITTEN)
            constant = False
        else:
            word += units.strings[at] == c"_"
            (<char*>extend(out, 1))[0] = units.strings[at]
    return constant


@cython.final
cdef class FoundUnits:
    """Those of a batch, in text order. `levels` run on each sentence too, while its words are at hand."""

    def __cinit__(self, Units units not None, ChunkedBatch batch not None, levels=()):
        if batch.word_cache is None or units.tests is not batch.word_cache.layers.tests:
            raise ValueError("the units and the batch are of different grammars")
        cdef UnitFinder finder = UnitFinder(units)
        cdef uint64_t wanted = batch.level_bits(levels) | units.chunk_levels
        cdef int32_t document, sentence = 0, count
        self.units = units
        with nogil:
            for document in range(batch.document_count + 1):
                count = self.found.size // sizeof(Unit)
                append(&self.bounds, &count, sizeof(int32_t))
                while sentence < batch.sentence_count and batch.sentences[sentence].document == document:
                    batch.run_sentence(sentence, wanted)
                    if not batch.sentences[sentence].foreign:
                        self.collect(finder, batch, sentence)
                    sentence += 1

    def __dealloc__(self):
        release(&self.found)
        release(&self.spans)
        release(&self.lemmas)
        release(&self.bounds)

    cdef int collect(self, UnitFinder finder, ChunkedBatch batch, int32_t sentence) except -1 nogil:
        cdef int32_t start = batch.sentences[sentence].start, end = batch.sentences[sentence].end, at, link, label
        cdef const Chunk* chunk
        cdef const Found* found
        finder.search(batch.tokens, start, end, False)
        for at in range(start, end if batch.sentences[sentence].found & self.units.chunk_levels else start):
            link = batch.tokens[at].opens
            while link:
                chunk = <const Chunk*>batch.matcher.chunks.data + link - 1
                label, link = self.units.chunk_labels.values[chunk.rule], chunk.next_opening
                if label:
                    finder.add_chunk(label - 1, chunk.start, chunk.end)
        for at in range(finder.settle()):
            found = <const Found*>finder.found.data + at
            self.add(batch.tokens, found, <const Place*>finder.places.data + found.first)
        return 0

    cdef int add(self, const Token* tokens, const Found* found, const Place* places) except -1 nogil:
        cdef Unit unit = Unit(self.lemmas.size, 0, -1, found.label, self.spans.size // sizeof(Offsets), found.count, 0, found.sure)
        cdef Offsets* spans = <Offsets*>extend(&self.spans, found.count * sizeof(Offsets))
        cdef const Token* token
        cdef int32_t at, index
        for at in range(found.count):
            token, index = &tokens[places[at].token], at
            while index and spans[index - 1].start > token.start:
                spans[index] = spans[index - 1]
                index -= 1
            spans[index] = Offsets(token.start, token.end)
            unit.head += places[at].token < places[found.count - 1].token
        if found.unit < 0:
            put_chunk_lemma(&self.lemmas, tokens, places, found.count, self.units.capitals[found.label])
        elif put_listed_lemma(&self.lemmas, self.units, tokens, places, found):
            unit.listed = found.unit
        unit.lemma_size = self.lemmas.size - unit.lemma
        return append(&self.found, &unit, sizeof(Unit))


@cython.final
@cython.no_gc
cdef class UnitColumns:
    """One document's units. Iterating over it makes their objects."""

    def __cinit__(self, FoundUnits found not None):
        self.found = found

    cdef void turn_to(self, Py_ssize_t document) noexcept:
        cdef const int32_t* bounds = <const int32_t*>self.found.bounds.data + document
        self.first, self.last = <const Unit*>self.found.found.data + bounds[0], <const Unit*>self.found.found.data + bounds[1]

    cdef list objects(self):
        cdef const Unit* unit = self.first
        cdef const Offsets* spans
        cdef list made = [], listed = self.found.units.lemmas
        cdef int32_t at
        while unit < self.last:
            kind, category = <tuple>self.found.units.labels[unit.label]
            spans, lemma = spans_of(self.found, unit), listed[unit.listed] if unit.listed >= 0 else None
            if lemma is None:
                lemma = decode(lemma_of(self.found, unit))
                if unit.listed >= 0:
                    listed[unit.listed] = lemma
            pairs = [(spans[at].start, spans[at].end) for at in range(unit.count)]
            made.append(MWU.make((lemma, kind, pairs, category, unit.sure, unit.head)))
            unit += 1
        return made

    def __iter__(self):
        return iter(self.objects())


def find_mwus(Units units not None, ChunkedBatch batch not None):
    cdef UnitColumns columns = UnitColumns(FoundUnits(units, batch))
    cdef list documents = []
    for document in range(batch.document_count):
        columns.turn_to(document)
        documents.append(columns.objects())
    return documents
