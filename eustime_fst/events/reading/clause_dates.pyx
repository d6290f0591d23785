# cython: boundscheck=True, wraparound=True
"""What an event's own sentence says of its date."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.events.clauses cimport NEIGHBOURS, Clauses
from eustime_fst.events.mentions cimport Mention, WordTests, count_before
from eustime_fst.events.reading.notes cimport ASIDE, ELSEWHEN, SAME, SPREAD, Notes
from eustime_fst.events.time_attachment cimport Time

cdef enum:
    CLAUSE_LENGTH = 40  # tokens on either side of a verb that are searched for a cue
    OPENING = 3         # tokens that may stand before a time that opens its sentence


@cython.final
@cython.no_gc
cdef class Date:
    """An event's `when`, `whenBasis` and bounds."""

    def __cinit__(self, str value, str basis, str earliest, str latest):
        self.value, self.basis, self.earliest, self.latest = value, basis, earliest, latest

    cdef bint is_day(self) except -1:
        return self.earliest is not None and self.latest is not None and self.value.startswith(self.earliest[:10])

    cdef Date carried(self):
        """As another clause takes it: an occasion has a day, but not one hour."""
        if self.is_day() and len(self.value) > 10:
            day = self.value[:10]
            return Date(day, "context", day + "T00:00:00", day + "T23:59:59")
        return self if self.basis == "context" else Date(self.value, "context", self.earliest, self.latest)

    cdef Date lasting(self, int32_t age):
        """As it holds some sentences later in a history: a day fades to its year first, and then a month."""
        if age and len(self.value) < 4:
            return None  # a decade or a century is no episode
        if not age or len(self.value) == 4 or self.earliest is None or (age == 1 and not self.is_day()):
            return self
        year = self.value[:4]
        return Date(year, "context", year + "-01-01T00:00:00", year + "-12-31T23:59:59")


cdef Date date_of(timex, str basis):
    """None unless it names a year."""
    cdef str value = timex.value
    if timex.type in ("DATE", "TIME") and not timex.invalid and (value[:1].isdigit() or value.startswith("BC")):
        return Date(value, basis, timex.earliest, timex.latest)
    return None


@cython.final
cdef class ClauseDates:
    def __cinit__(self, WordTests words not None, Notes notes not None):
        self.words, self.notes, self.dates = words, notes, [None] * words.batch.token_count
        self.stated, self.limits = {}, {}

    cdef read(self, Clauses sentence, list times, ties):
        """Date the events that have a time in their clause."""
        cdef Mention mention
        cdef Time time
        cdef dict by_id = {}
        cdef set begun = set()  # the verbs that a time starts
        for time in times:
            by_id[time.timex.id] = time
            self.notes.at[time.last].owner = 0
            basis = "context" if self.notes.at[time.first].cues & SAME else "clause"
            self.stated[time.timex.id] = date_of(time.timex, basis)
        for source, relation, target, _ in ties:
            if type(source) is Mention and (time := by_id.get(target.id)) is not None:
                self.tie(source, relation, time)
                if relation == "BEGUN_BY" or target.text is None:
                    begun.add((<Mention>source).root().token)
        for mention in sentence.mentions:
            if mention.time is not None and self.of(mention) is None and (time := by_id.get(mention.time.id)) is not None:
                self.dates[mention.token] = self.stated[time.timex.id]
            if is_present_state(mention.root()) and self.of(mention) is not None and not self.of(mention).is_day():
                if mention.root().date != "AFTER" and mention.root().token not in begun:
                    self.dates[mention.token] = None
        for time in times:
            self.note(sentence, time)

    cdef tie(self, Mention mention, str relation, Time time):
        cdef Date date = self.stated[time.timex.id], known = self.of(mention)
        self.notes.at[time.last].owner = mention.token + 1
        if time.timex.text is None:  # the date that a length reaches, which is no anchor
            self.give(mention, date)
        elif relation in ("BEFORE", "AFTER", "ENDED_BY"):
            self.limit(mention, relation, time.timex)
            self.stated[time.timex.id] = None
        elif date is None or relation == "BEGUN_BY":
            return
        elif known is None or len(date.value) > len(known.value):
            self.dates[mention.token] = date  # of two dates, the finer

    cdef note(self, Clauses sentence, Time time):
        """A time that dates no main verb still tells that the text has left its occasion."""
        cdef WordTests words = self.words
        cdef Date date = self.stated[time.timex.id]
        cdef Mention verb
        if date is None:
            if time.timex.type == "TIME" or time.timex.value == "PRESENT_REF" or self.notes.at[time.first].cues & SAME:
                return
            if not words.has(time.last, words.modifier) and words.read("time", time.last, "") != "NONE":
                self.notes.at[time.last].cues |= ELSEWHEN if is_brief(time.timex) else SPREAD
            return
        verb = self.owner(sentence, time)
        if verb is None or verb.root().clause != "MAIN":
            self.notes.at[time.last].cues |= ELSEWHEN
        if verb is None and self.notes.at[time.first].cues & ASIDE:
            verb = sentence.verb_of(time.first, time.last)
            if verb is not None and verb.root().aspect == "PERFECT" and verb.class_ != "STATE":
                self.give(verb, date)

    cdef Mention owner(self, Clauses sentence, Time time):
        cdef int32_t owner = self.notes.at[time.last].owner
        return sentence.mentions[count_before(sentence.mentions, owner - 1)] if owner else None

    cdef give(self, Mention mention, Date date):
        if self.of(mention) is None:
            self.dates[mention.token] = date
        if mention.clause != "NONE" and self.of(mention.root()) is None:
            self.dates[mention.root().token] = date

    cdef limit(self, Mention mention, str relation, timex):
        earliest, latest = self.limits.get(mention.token, (None, None))
        if relation == "AFTER":
            earliest = timex.earliest or earliest
        else:
            latest = timex.latest or latest
        if not earliest or not latest or earliest <= latest:
            self.limits[mention.token] = earliest, latest

    cdef int32_t cues(self, Clauses sentence, Mention verb, bint is_first) except -1:
        """Those of a verb's stretch. The first main verb also has those that open its sentence."""
        cdef const int32_t* breaks = <const int32_t*>sentence.breaks.data
        cdef int32_t count = sentence.breaks.size // sizeof(int32_t), token, cues = 0
        cdef int32_t start = breaks[verb.stretch - 1] if 0 < verb.stretch <= count else sentence.start
        cdef int32_t end = breaks[verb.stretch] if 0 <= verb.stretch < count else sentence.end
        for token in range(max(start, verb.token - CLAUSE_LENGTH), min(end, verb.token + CLAUSE_LENGTH)):
            if self.notes.at[token].quote == self.notes.at[verb.token].quote:
                cues |= self.notes.at[token].cues
        return cues | self.notes.at[sentence.start].cues if is_first else cues

    cdef Date nearby(self, Clauses sentence, Mention verb, list times, bint is_first, bint is_strict):
        """The date that sets the scene for a main verb, though it is tied to another event or to none."""
        cdef WordTests words = self.words
        cdef Mention owner
        cdef Time time
        cdef Date date
        for time in times[:NEIGHBOURS]:
            date, owner = self.stated[time.timex.id], self.owner(sentence, time)
            if date is None or self.notes.at[time.last].quote or (owner is not None and owner.root().clause == "MAIN"):
                continue
            if is_first and time.last < verb.token and self.opens(sentence, time):
                if words.has(time.last + 1, words.pause):
                    return date
                if not is_strict and (owner is None or owner.clause in ("PURPOSE", "NONE")):
                    if not words.has(time.last, words.modifier) and not words.has(time.last + 1, words.comparer):
                        return date
            if is_strict or owner is None or owner.factuality != "FACTUAL" or self.main_of(sentence, owner) is not verb:
                continue
            if owner.clause in ("TEMPORAL", "MANNER") or (owner.clause == "RELATIVE" and owner.token < verb.token):
                return date.carried()
        return None

    cdef bint opens(self, Clauses sentence, Time time) except -1:
        """Whether nothing but a linking word and its comma stand before a time."""
        cdef WordTests words = self.words
        return time.first == sentence.start or (
            time.first - sentence.start <= OPENING
            and words.has(time.first - 1, words.pause)
            and not words.has(time.first - 1, words.opener)
        )

    cdef bint is_personal(self, Mention verb) except -1:
        """Whether its subject is of the first or the second person."""
        cdef int32_t auxiliary = self.notes.at[verb.token].auxiliary
        return auxiliary and self.words.read("agreement", auxiliary - 1, "") in ("SPEAKER", "OTHER")

    cdef Mention main_of(self, Clauses sentence, Mention mention):
        """The main verb that an event depends on, or else the nearest, that of its stretch first."""
        cdef Mention other = mention.governor
        if other is not None and other.root().clause == "MAIN":
            return other.root()
        for other in sentence.around(min(count_before(sentence.verbs, mention.token), len(sentence.verbs) - 1)):
            if other.clause == "MAIN":
                return other
        return None


cdef bint is_present_state(Mention verb) except -1:
    return verb.class_ == "STATE" and verb.tense == "PRESENT" and verb.aspect == "-PERFECT"


cdef bint is_brief(timex) except -1:
    """Whether it is a length within a day, which an occasion may hold."""
    return timex.value.startswith("PT") or timex.value == "FUTURE_REF"
