cimport cython
from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.text.batch cimport Batch
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.nodes cimport Node
from eustime_fst.events.reading.clause_dates cimport ClauseDates, Date
from eustime_fst.events.rules.word_tests cimport WordTests


@cython.final
@cython.no_gc
cdef class Occasion:
    cdef Date date
    cdef int32_t origin, sentence, paragraph  # the sentence that dates it, and the last that is known to stay on it
    cdef bint is_lasting                      # it holds beyond the next sentences


@cython.final
cdef class Dater:
    cdef Batch batch
    cdef WordTests words
    cdef ClauseDates own
    cdef object dct
    cdef Date today
    cdef Date before_today, by_today, from_today  # the bounds that a tense alone sets
    cdef str week_ago
    cdef int32_t number, paragraph, told_sentences
    # What the present perfect and the past return to, if the document reports on one.
    cdef Date today_told, past_told
    cdef Date night_told  # a day before the document's that is told in the present perfect, as last night is
    cdef bint is_incident  # today's occasion is no act of speech, so what is told of it shares its date
    cdef bint was_incident # the same of the past one
    cdef bint is_today     # the last finished act was today's
    cdef Occasion episode, stretch, plan
    cdef Occasion mention  # the last date that no main verb had

    cdef begin(self, dct)
    cdef date(self, list sentences, bint has_times)
    cdef set_day(self, dct)
    cdef bint is_news(self, Date date) except -1
    cdef bint is_recent(self, Date date) except -1
    cdef find_occasions(self, Clauses sentence)
    cdef advance(self, int32_t number)
    cdef Occasion occasion(self, Date date)
    cdef Date held(self, Occasion occasion, int32_t reach)
    cdef read(self, Clauses sentence)
    cdef tell(self, Clauses sentence, Node* verb, bint is_first)
    cdef note(self, Node* verb, Date date)
    cdef bint is_personal(self, Node* verb) noexcept
    cdef Date planned(self, Node* verb, uint32_t cues)
    cdef Date perfect(self, Node* verb, Date date, uint32_t cues)
    cdef Date past(self, Clauses sentence, Node* verb, Date date, uint32_t cues)
    cdef Date in_episode(self, Clauses sentence, Node* verb, uint32_t cues)
    cdef subordinate(self, Clauses sentence, Node* verb)
    cdef Date bounds(self, Node* event)
