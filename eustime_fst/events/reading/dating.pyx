"""Dates a document's events: by their own clause, else by the occasion that the text stays on."""

cimport cython
from libc.stdint cimport int32_t, uint32_t

from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport LINE_BREAK
from eustime_fst.events.clauses cimport Clauses, as_event
from eustime_fst.events.nodes cimport Node, has, is_perfect, root
from eustime_fst.events.reading.clause_dates cimport ClauseDates, Date, date_of, is_speech
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.time_attachment cimport Time
from eustime_fst.events.values cimport *

from eustime_fst.events.time_bounds import days_before

cdef enum:
    EPISODE_REACH = 2  # sentences for which a recent day holds, unless a cue renews it; an older date, one fewer
    PLAN_REACH = 2
    LEAD = 2           # sentences with a verb that tell the day's news
    NEWS_DAYS = 7      # how long before its date a report's occasion may lie


@cython.final
@cython.no_gc
cdef class Occasion:
    """A date that later verbs may share."""


@cython.final
cdef class Dater:
    def __cinit__(self, Batch batch not None, WordTests words not None):
        self.batch, self.words, self.own = batch, words, ClauseDates(words)

    cdef begin(self, dct):
        if dct is not self.dct:
            self.set_day(dct)
        del self.own.dates[:]
        if self.own.limits:
            self.own.limits.clear()

    cdef date(self, list sentences, bint has_times):
        """`own` has read each sentence that has a time."""
        cdef Clauses sentence
        if not has_times and self.today is None:
            return
        self.episode = self.stretch = self.plan = self.mention = None
        self.today_told = self.past_told = self.night_told = None
        self.number, self.told_sentences, self.is_today, self.is_incident = -1, 0, False, False
        for sentence in sentences:
            if sentence.times is not None and self.today is not None:
                self.find_occasions(sentence)
        for sentence in sentences:
            self.advance(sentence.number)
            self.read(sentence)

    cdef set_day(self, dct):
        self.dct, self.today = dct, None
        self.before_today = self.by_today = self.from_today = None
        if dct and len(dct) >= 10:
            self.today = Date(dct[:10], "document", dct[:10] + "T00:00:00", dct[:10] + "T23:59:59")
            self.week_ago = days_before(dct, NEWS_DAYS)
            self.before_today = Date(None, None, None, days_before(dct, 1) + "T23:59:59")
            self.by_today = Date(None, None, None, self.today.latest)
            self.from_today = Date(None, None, self.today.earliest, None)

    cdef bint is_news(self, Date date) except -1:
        """Whether it is a day just before the document's."""
        return self.today is not None and date.is_day() and self.week_ago <= date.earliest < self.today.earliest

    cdef bint is_recent(self, Date date) except -1:
        """Whether it is a day of the document's year or the one before: a report stays on it, where a history moves on."""
        return self.today is not None and date.is_day() and 0 <= int(self.today.value[:4]) - int(date.earliest[:4]) <= 1

    cdef find_occasions(self, Clauses sentence):
        """The first of each kind holds for the verbs before it too."""
        cdef Node* event
        cdef Node* verb
        cdef Date date
        for event in sentence.events[: sentence.event_count]:
            date, verb = self.own.of(event), root(event)
            if date is None or not date.is_day():
                continue
            if self.today_told is None and date.earliest.startswith(self.today.value):
                if is_perfect(verb) or (verb.tense == NONE and verb.factuality == FACTUAL):
                    self.today_told = date.carried()
                    self.is_incident = is_perfect(verb) and not is_speech(self.words, verb)
            elif self.past_told is None and self.is_news(date) and verb.quote == NULL:
                if verb.tense == PAST or (verb.tense == NONE and verb.clause == RELATIVE and verb.factuality == FACTUAL):
                    self.past_told, self.was_incident = date.carried(), not is_speech(self.words, verb)

    cdef advance(self, int32_t number):
        """Move to a sentence, past any without events."""
        cdef int32_t at
        for at in range(number if self.number < 0 else self.number + 1, number + 1):
            if self.batch.tokens[self.batch.sentences[at].start].gap >= LINE_BREAK:
                self.paragraph, self.is_today = self.paragraph + 1, False
        self.number = number

    cdef Occasion occasion(self, Date date):
        cdef Occasion occasion = Occasion.__new__(Occasion)
        occasion.date, occasion.paragraph = date.carried(), self.paragraph
        occasion.origin = occasion.sentence = self.number
        return occasion

    cdef Date held(self, Occasion occasion, int32_t reach):
        if occasion is None or occasion.paragraph != self.paragraph or self.number - occasion.sentence > reach:
            return None
        return occasion.date

    cdef read(self, Clauses sentence):
        cdef Node* verb
        cdef Node* event
        cdef Date date
        cdef bint has_main = False
        for verb in sentence.verbs[: sentence.verb_count]:
            if verb.tense == NONE or verb.quote:
                continue
            if verb.clause == MAIN or (verb.clause in (TEMPORAL, CAUSE, OTHER) and is_speech(self.words, verb)):
                self.tell(sentence, verb, not has_main)
                has_main = True
        self.told_sentences += has_main
        for verb in sentence.verbs[: sentence.verb_count]:
            if verb.clause == MAIN:
                continue
            if (date := self.own.of(verb)) is not None:
                self.note(verb, date)
            elif verb.tense != NONE:
                self.subordinate(sentence, verb)
        for event in sentence.events[: sentence.event_count]:
            if self.own.of(event) is None:
                verb = root(event)
                if verb == event and event.tense == NONE and event.order == SIMULTANEOUS:
                    verb = root(event.governor) if event.governor else event
                self.own.put(event, self.own.of(verb))
        for event in sentence.events[: sentence.event_count]:
            if self.own.of(event) is None:
                self.own.put(event, self.bounds(event))

    cdef tell(self, Clauses sentence, Node* verb, bint is_first):
        """A main verb takes up the occasion of its tense, or opens another."""
        cdef Date date = self.own.of(verb)
        cdef uint32_t cues = self.own.cues(sentence, verb, is_first)
        if verb.special != NONE or verb.tense == HYPOTHETICAL or verb.aspect == NONE:
            return
        if date is None and self.today is not None and self.is_personal(verb):
            if verb.tense != PAST or self.past_told is not None:
                return  # a speaker's words, without their quotation marks
        if date is None and sentence.times is not None and verb.aspect != FUTURE:
            if verb.tense == PAST or verb.aspect == PERFECT:
                is_strict = verb.tense != PAST or self.past_told is not None or verb.class_ == REPORTING
                date = self.own.nearby(sentence, verb, is_first, is_strict)
        if verb.tense == PAST:
            date = self.past(sentence, verb, date, cues)
        elif verb.aspect == PERFECT:
            date = self.perfect(verb, date, cues)
        elif date is not None:
            if self.today is not None and date.is_day() and date.earliest >= self.today.earliest:
                is_subject = self.plan is not None and self.plan.is_lasting and self.plan.date.value == date.value[:10]
                self.plan = self.occasion(date)
                self.plan.is_lasting = is_subject or self.told_sentences < LEAD
        elif verb.aspect == FUTURE:
            date = self.planned(verb, cues)
        self.own.put(verb, date)

    cdef note(self, Node* verb, Date date):
        """A later sentence may take up the date of a subordinate verb."""
        if verb.quote != NULL or date.basis != "clause":
            return
        if verb.factuality == FACTUAL:
            self.mention = self.occasion(date)
        elif verb.aspect == FUTURE and self.plan is None and self.today is not None:
            if date.is_day() and date.earliest >= self.today.earliest:
                self.plan = self.occasion(date)

    cdef bint is_personal(self, Node* verb) noexcept:
        """Whether its subject is of the first or the second person."""
        return verb.auxiliary != NULL and self.words.read(BY_AGREEMENT, verb.auxiliary, NONE) in (SPEAKER, OTHER)

    cdef Date planned(self, Node* verb, uint32_t cues):
        """The day that a text opens with is its subject, and holds until it names another."""
        if self.plan is None or verb.modality != NONE:
            return None
        if self.plan.is_lasting:
            return None if cues & SPREAD else self.plan.date
        if cues & (SPREAD | ELSEWHEN):
            self.plan = None
        return None if verb.class_ == STATE else self.held(self.plan, PLAN_REACH)

    cdef Date perfect(self, Node* verb, Date date, uint32_t cues):
        cdef bint speaks = is_speech(self.words, verb)
        if self.today is None:
            return date
        if date is not None or cues & SPREAD:
            self.is_today = date is not None and date.value.startswith(self.today.value)
            self.stretch = None if self.is_today else self.occasion(self.today)
            if date is not None and self.is_news(date):
                self.stretch.date = self.night_told = date.carried()
            elif self.stretch is not None:
                # The acts of a stretch that includes today may be of any day.
                self.stretch.date, self.stretch.is_lasting= None, date is not None
            return date
        if self.stretch is not None and self.stretch.paragraph == self.paragraph:
            if self.stretch.sentence == self.number and verb.clause == MAIN:
                return self.stretch.date
            if not speaks and self.stretch.is_lasting:
                return None
        if self.night_told is not None and self.today_told is None and not speaks:
            return self.night_told
        if verb.date == IBEFORE:
            return None
        date = self.today_told
        if date is None and verb.class_ not in (STATE, I_STATE):
            if speaks or (self.told_sentences < LEAD and verb.polarity == POS):
                date = self.today
        self.is_today = date is not None
        return date

    cdef Date past(self, Clauses sentence, Node* verb, Date date, uint32_t cues):
        cdef bint is_done = verb.aspect == PERFECT
        cdef bint returns = self.past_told is not None and is_done and is_speech(self.words, verb)
        if date is None and verb.time and not cues & (SPREAD | ELSEWHEN):
            date = date_of(<Time>verb.time, "context")  # from a dateline, or the sentence before
        if date is not None:
            if verb.aspect != FUTURE:
                self.episode, self.is_today = self.occasion(date), False
                if self.is_news(date) and returns:
                    self.past_told = self.episode.date
                elif self.words.read(BY_TELLING, verb, NONE) == APART:
                    self.episode.date = None
                self.episode.is_lasting = not verb.marks & ASIDE
            return date
        if verb.aspect == FUTURE:
            return None
        if cues & SAME and self.held(self.mention, 1) is not None and self.held(self.episode, 1) is None:
            self.episode = self.mention
        if not is_done and self.is_today and self.is_incident and not cues & SPREAD:
            return self.today_told
        self.is_today = self.is_today and not is_done
        if returns and not cues & SPREAD:
            date = self.held(self.episode, EPISODE_REACH)
            if date is None or not (date.is_day() or cues & SAME or self.episode.sentence == self.number):
                self.episode = self.occasion(self.past_told)
            self.episode.sentence = self.number
            return self.episode.date
        date = self.past_told if self.episode is None else self.episode.date
        if date is not None and self.is_news(date) and not cues & SPREAD:
            is_told = self.past_told is not None and date.value == self.past_told.value
            if is_told and not self.was_incident and self.held(self.episode, 1) is None:
                return None
            return date if is_done else None
        return None if self.episode is None else self.in_episode(sentence, verb, cues)

    cdef Date in_episode(self, Clauses sentence, Node* verb, uint32_t cues):
        """The date that a life or a history last gave, while it holds."""
        cdef Occasion episode = self.episode
        cdef bint is_done = verb.aspect == PERFECT
        cdef Time time
        if episode.origin == self.number - 1 and has(sentence.start - 1, self.words.pause):
            episode.origin = episode.sentence = self.number  # a colon goes on with the sentence
        for time in sentence.times if sentence.times is not None and episode.origin != self.number else ():
            cues |= time.last.marks & ELSEWHEN
        if cues & (SPREAD | ELSEWHEN):
            if is_done or cues & ELSEWHEN:
                episode.date = None
            return None
        if cues & SAME and self.held(episode, EPISODE_REACH + 1) is not None:
            episode.sentence = self.number
        cdef int32_t reach = EPISODE_REACH if is_done and verb.class_ != STATE else 1
        if episode.date is not None and not self.is_recent(episode.date):
            reach = 0 if not episode.is_lasting or (verb.class_ == STATE and not is_done) else 1
        cdef Date date = self.held(episode, reach)
        return date if date is None or self.is_recent(date) else date.lasting(self.number - episode.origin)

    cdef subordinate(self, Clauses sentence, Node* verb):
        """A finite clause that shares its main clause's time. What is reported has a time of its own."""
        cdef Node* main = as_event(sentence.about(MAIN_VERB, verb))
        cdef Date date = self.own.of(main) if main else None
        if date is None or date.basis == "document" or verb.aspect in (FUTURE, NONE) or verb.special != NONE:
            return
        if (verb.quote == NULL) != (main.quote == NULL):
            return
        if self.own.cues(sentence, verb, False) & (SPREAD | ELSEWHEN):
            return
        cdef bint is_reported = verb.clause in (COMPLEMENT, QUESTION), shares
        cdef bint is_today = is_perfect(main) and self.today is not None and date.value.startswith(self.today.value)
        if verb.order in (BEGUN_BY, BEFORE):
            shares = False
        elif is_perfect(verb):
            shares = is_today and (self.is_incident or verb.clause == TEMPORAL)
        elif verb.tense != PAST:
            shares = False
        elif verb.aspect == PERFECT:
            shares = main.tense == PAST and not is_reported and (verb.clause != RELATIVE or not self.is_news(date))
        elif main.tense == PAST:
            shares = verb.clause != RELATIVE or date.is_day()
        else:
            shares = is_today and self.is_incident and not is_reported
        if shares:
            self.own.put(verb, date.carried())

    cdef Date bounds(self, Node* event):
        """What its links and its tense tell of an event that has no date."""
        cdef Node* verb = root(event)
        cdef Date date = None
        if verb.factuality == NON_FACTUAL:
            date = self.from_today
        elif verb.factuality == FACTUAL and verb.aspect != FUTURE:
            if verb.tense == PAST and verb.aspect == PERFECT:
                date = self.before_today
            elif verb.tense == PAST or is_perfect(verb):
                date = self.by_today
        limits = self.own.limits.get(event.number) or self.own.limits.get(verb.number) if self.own.limits else None
        if limits is None:
            return date
        earliest, latest = limits
        if date is not None:
            earliest, latest = earliest or date.earliest, latest or date.latest
        return Date(None, None, *(limits if earliest and latest and earliest > latest else (earliest, latest)))
