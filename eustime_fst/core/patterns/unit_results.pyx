"""The `mwus` layer: the listed units and the cascade's chunks that are units, as Python objects."""

from libc.stdint cimport int32_t, uint32_t, uint64_t

from eustime_fst import model

from eustime_fst.core.analyser.reading_kinds cimport CAPITAL
from eustime_fst.core.base.int_tables cimport row
from eustime_fst.core.base.letters cimport PyUnicode_DecodeUTF8, decode, put_utf8, take_utf8, to_lower, to_upper
from eustime_fst.core.base.memory cimport Buffer, Text, append, extend, lowest_bit, release, reserve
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


cdef int collect(UnitFinder finder, ChunkedBatch batch, int32_t sentence, Buffer* found, Buffer* places) except -1 nogil:
    """Append a sentence's units and their words."""
    cdef int32_t start = batch.sentences[sentence].start, end = batch.sentences[sentence].end, at, link, label
    cdef uint64_t levels = finder.units.chunk_levels
    cdef const Chunk* chunk
    cdef Found unit
    if batch.sentences[sentence].foreign:
        return 0
    finder.search(batch.tokens, start, end, False)
    while levels:
        batch.matcher.run_level(lowest_bit(levels), sentence)
        levels &= levels - 1
    if batch.sentences[sentence].found & finder.units.chunk_levels:
        for at in range(start, end):
            link = batch.tokens[at].opens
            while link:
                chunk = <const Chunk*>batch.matcher.chunks.data + link - 1
                label, link = finder.units.chunk_labels.values[chunk.rule], chunk.next_opening
                if label:
                    finder.add_chunk(label - 1, chunk.start, chunk.end)
    for at in range(finder.settle()):
        unit = (<const Found*>finder.found.data)[at]
        append(places, <const Place*>finder.places.data + unit.first, unit.count * sizeof(Place))
        unit.first = places.size // sizeof(Place) - unit.count
        (<Found*>extend(found, sizeof(Found)))[0] = unit
    return 0


cdef int spell(Buffer* out, Text text, int letters) except -1:
    cdef char* room = <char*>reserve(out, 2 * <size_t>text.size + 4)
    cdef uint32_t at = 0, size = 0, letter
    while at < text.size:
        letter = take_utf8(text.data, &at)
        letter = to_lower(letter) if letters == LOWER else to_upper(letter) if letters == CAPITALISED and not size else letter
        size += put_utf8(room + size, letter)
    out.size += size
    return 0


cdef str chunk_lemma(const Token* tokens, const Place* places, int32_t count, bint capitals, Buffer* out):
    """Its words as they are spelt, and the lemma of the last."""
    cdef const Token* last = &tokens[places[count - 1].token]
    cdef int32_t at
    out.size = 0
    for at in range(count - 1):
        spell(out, tokens[places[at].token].word.form, AS_WRITTEN if capitals else LOWER)
        append(out, b"_", 1)
    spell(out, chosen_reading(last).lemma.text, CAPITALISED if capitals and last.word.shape & CAPITAL else AS_WRITTEN)
    return decode(Text(out.data, out.size))


cdef str listed_lemma(Units units, const Token* tokens, const Place* places, const Found* found, Buffer* out):
    """The table's lemma, with each * replaced by the lemma of the word in its place."""
    cdef const int32_t* bounds = row(&units.texts, 1) + found.unit
    cdef int32_t at, word = 0
    cdef bint constant = True
    if units.lemmas[found.unit] is not None:
        return units.lemmas[found.unit]
    out.size = 0
    for at in range(bounds[0], bounds[1]):
        if units.strings[at] == c"*" and word < found.count:
            spell(out, chosen_reading(&tokens[places[word].token]).lemma.text, AS_WRITTEN)
            constant = False
        else:
            word += units.strings[at] == c"_"
            (<char*>extend(out, 1))[0] = units.strings[at]
    lemma = PyUnicode_DecodeUTF8(out.data, out.size, "replace")
    if constant:
        units.lemmas[found.unit] = lemma
    return lemma


def find_mwus(Units units not None, ChunkedBatch batch not None):
    if batch.word_cache is None or units.tests is not batch.word_cache.layers.tests:
        raise ValueError("the units and the batch are of different grammars")
    cdef UnitFinder finder = UnitFinder(units)
    cdef Buffer found = Buffer(NULL, 0, 0), places = Buffer(NULL, 0, 0), lemma = Buffer(NULL, 0, 0)
    cdef list documents = [[] for _ in range(batch.document_count)], spans
    cdef const Found* unit
    cdef const Place* words
    cdef const Token* token
    cdef int32_t at, index, head
    try:
        with nogil:
            for at in range(batch.sentence_count):
                collect(finder, batch, at, &found, &places)
        for at in range(<int32_t>(found.size // sizeof(Found))):
            unit = <const Found*>found.data + at
            words = <const Place*>places.data + unit.first
            kind, category, capitals = <tuple>units.labels[unit.label]
            spans, head = [], 0
            for index in range(unit.count):
                token = &batch.tokens[words[index].token]
                spans.append((token.start, token.end))
                head += words[index].token < words[unit.count - 1].token
            if unit.unit < 0:
                name = chunk_lemma(batch.tokens, words, unit.count, capitals, &lemma)
            else:
                name = listed_lemma(units, batch.tokens, words, unit, &lemma)
                spans.sort()
            (<list>documents[batch.sentences[token.sentence].document]).append(MWU.make((name, kind, spans, category, unit.sure, head)))
    finally:
        release(&found)
        release(&places)
        release(&lemma)
    return documents
