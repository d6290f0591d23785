"""The tokens of a batch whose chosen reading is a variant, with what tells how far to trust it."""

from collections import namedtuple

from libc.stdint cimport int32_t

from eustime_fst.core.analyser.reading_objects import READING_LAYERS

from eustime_fst.core.analyser.candidates cimport VARIANTS
from eustime_fst.core.analyser.reading_kinds cimport ABBREVIATION, ACRONYM, CLOSED, NAME, WORD
from eustime_fst.core.analyser.words cimport Reading, Word, standard_of
from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Token, chosen_reading

Candidate = namedtuple("Candidate", "layer standard tags cost is_name is_closed")
VariantToken = namedtuple("VariantToken", "number form chosen candidates clue before after")


cdef object candidate(const Reading* reading):
    cdef unsigned roles = reading.kind.tags.roles
    return Candidate(
        READING_LAYERS[reading.layer], decode(standard_of(reading)) if reading.layer == VARIANTS else None,
        decode(reading.kind.tags.text), reading.cost, roles & (NAME | ACRONYM | ABBREVIATION) != 0, roles & CLOSED != 0,
    )


cdef object neighbour(Batch batch, int32_t at, int32_t step):
    if not 0 <= at + step < batch.token_count:
        return None
    cdef const Token* token = &batch.tokens[at + step]
    if token.sentence != batch.tokens[at].sentence or not token.word.shape & WORD:
        return None
    return decode(token.word.form), READING_LAYERS[chosen_reading(token).layer], token.word.clue


def variant_tokens(Batch batch not None):
    cdef list found = []
    cdef dict known = {}
    cdef const Word* word
    cdef int32_t at
    for at in range(batch.token_count):
        word = batch.tokens[at].word
        if chosen_reading(&batch.tokens[at]).layer == VARIANTS:
            if (candidates := known.get(<size_t>word)) is None:
                candidates = known[<size_t>word] = tuple([candidate(&word.readings[n]) for n in range(word.count)])
            found.append(VariantToken(
                at, decode(word.form), candidates[batch.tokens[at].chosen], candidates, word.clue,
                neighbour(batch, at, -1), neighbour(batch, at, 1),
            ))
    return found
