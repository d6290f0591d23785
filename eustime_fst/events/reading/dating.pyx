# cython: boundscheck=True, wraparound=True
"""Dates a document's events: by their own clause, else by the occasion that the text stays on."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.text.tokens cimport LINE_BREAK
from eustime_fst.events.reading.clause_dates cimport ClauseDates, Date, date_of, is_perfect, is_speech
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.mentions cimport Mention, WordTests
from eustime_fst.events.reading.notes cimport ELSEWHEN, SAME, SPREAD, Notes
from eustime_fst.events.time_attachment cimport Time

from eustime_fst.events.time_bounds import days_before

cdef enum:
    EPISODE_REACH = 2  # sentences for which a date holds, unless a cue renews it
    PLAN_REACH = 2
    LEAD = 2           # sentences with a verb that tell the day's news
    NEWS_DAYS = 7      # how long before its date a report's occasion may lie


@cython.final
@cython.no_gc
cdef class Occasion:
    """A date that later verbs may share."""

    cdef Date date
    cdef int32_t origin, sentence, paragraph  # the sentence that dates it, and the last that is known to stay on it
    cdef bint is_lasting                      # it holds beyond the next sentences


@cython.final
cdef class Dater:
    cdef WordTests words
    cdef ClauseDates own
    cdef object dct
    cdef list times  # the sentence's, or None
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

    def __cinit__(self, WordTests words not None, Notes notes not None):
        self.words, self.own = words, ClauseDates(words, notes)

    def date(self, list sentences not None, dict ties not None, dict times not None, dct):
        cdef Clauses sentence
        cdef int32_t number
        if dct != self.dct:
            self.set_day(dct)
        self.episode = self.stretch = self.plan = self.today_told = self.past_told = self.night_told = None
        self.number, self.told_sentences, self.is_today, self.is_incident = -1, 0, False, False
        for sentence in sentences if times else ():
            number = self.words.batch.tokens[sentence.start].sentence
            if number in times:
                self.own.read(sentence, times[number], ties.get(number, ()))
                if self.today is not None:
                    self.find_occasions(sentence)
        for sentence in sentences:
            self.advance(self.words.batch.tokens[sentence.start].sentence)
            if times or self.today is not None:
                self.times = times.get(self.number) if times else None
                self.read(sentence)
        return self.own.dates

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

    cdef find_occasions(self, Clauses sentence):
        """The first of each kind holds for the verbs before it too."""
        cdef Mention mention, verb
        cdef Date date
        for mention in sentence.mentions:
            date, verb = self.own.of(mention), mention.root()
            if date is None or not date.is_day():
                continue
            if self.today_told is None and date.earliest.startswith(self.today.value):
                if is_perfect(verb) or (verb.tense == "NONE" and verb.factuality == "FACTUAL"):
                    self.today_told = date.carried()
                    self.is_incident = is_perfect(verb) and not is_speech(self.words, verb)
            elif self.past_told is None and verb.tense == "PAST" and self.is_news(date):
                if not self.own.is_quoted(verb):
                    self.past_told, self.was_incident = date.carried(), not is_speech(self.words, verb)

    cdef advance(self, int32_t number):
        """Move to a sentence, past any without events."""
        cdef int32_t at
        for at in range(number if self.number < 0 else self.number + 1, number + 1):
            if self.words.batch.tokens[self.words.batch.sentences[at].start].gap >= LINE_BREAK:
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
        cdef Mention verb, mention
        cdef Date date
        cdef bint has_main = False
        for verb in sentence.verbs:
            if verb.tense == "NONE" or self.own.is_quoted(verb):
                continue
            if verb.clause == "MAIN" or (verb.clause in ("TEMPORAL", "CAUSE", "OTHER") and is_speech(self.words, verb)):
                self.tell(sentence, verb, not has_main)
                has_main = True
        self.told_sentences += has_main
        for verb in sentence.verbs:
            if verb.tense != "NONE" and verb.clause != "MAIN" and self.own.of(verb) is None:
                self.subordinate(sentence, verb)
        for mention in sentence.mentions:
            if self.own.of(mention) is None:
                verb = mention.root()
                if verb is mention and mention.tense == "NONE" and mention.order == "SIMULTANEOUS":
                    verb = mention if mention.governor is None else mention.governor.root()
                self.own.dates[mention.token] = self.own.of(verb)
        for mention in sentence.mentions:
            if self.own.of(mention) is None:
                self.own.dates[mention.token] = self.bounds(mention)

    cdef tell(self, Clauses sentence, Mention verb, bint is_first):
        """A main verb takes up the occasion of its tense, or opens another."""
        cdef Date date = self.own.of(verb)
        cdef int32_t cues = self.own.cues(sentence, verb, is_first)
        if verb.special != "NONE" or verb.tense == "HYPOTHETICAL" or verb.aspect == "NONE":
            return
        if date is None and self.today is not None and self.own.is_personal(verb):
            if verb.tense != "PAST" or self.past_told is not None:
                return  # a speaker's words, without their quotation marks
        if date is None and self.times is not None and verb.aspect != "FUTURE":
            if verb.tense == "PAST" or verb.aspect == "PERFECT":
                is_strict = verb.tense != "PAST" or self.past_told is not None or verb.class_ == "REPORTING"
                date = self.own.nearby(sentence, verb, self.times, is_first, is_strict)
        if verb.tense == "PAST":
            date = self.past(sentence, verb, date, cues)
        elif verb.aspect == "PERFECT":
            date = self.perfect(verb, date, cues)
        elif date is not None:
            if self.today is not None and date.is_day() and date.earliest >= self.today.earliest:
                is_subject = self.plan is not None and self.plan.is_lasting and self.plan.date.value == date.value[:10]
                self.plan = self.occasion(date)
                self.plan.is_lasting = is_subject or self.told_sentences < LEAD
        elif verb.aspect == "FUTURE":
            date = self.planned(verb, cues)
        self.own.dates[verb.token] = date

    cdef Date planned(self, Mention verb, int32_t cues):
        """The day that a text opens with is its subject, and holds until it names another."""
        if self.plan is None or verb.modality != "NONE":
            return None
        if self.plan.is_lasting:
            return None if cues & SPREAD else self.plan.date
        if cues & (SPREAD | ELSEWHEN):
            self.plan = None
        return None if verb.class_ == "STATE" else self.held(self.plan, PLAN_REACH)

    cdef Date perfect(self, Mention verb, Date date, int32_t cues):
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
            if self.stretch.sentence == self.number and verb.clause == "MAIN":
                return self.stretch.date
            if not speaks and self.stretch.is_lasting:
                return None
        if self.night_told is not None and self.today_told is None and not speaks:
            return self.night_told
        if verb.date == "IBEFORE":
            return None
        date = self.today_told
        if date is None and verb.class_ not in ("STATE", "I_STATE"):
            if speaks or (self.told_sentences < LEAD and verb.polarity == "POS"):
                date = self.today
        self.is_today = date is not None
        return date

    cdef Date past(self, Clauses sentence, Mention verb, Date date, int32_t cues):
        cdef bint is_done = verb.aspect == "PERFECT"
        cdef bint returns = self.past_told is not None and is_done and is_speech(self.words, verb)
        if date is None and verb.time is not None and not cues & (SPREAD | ELSEWHEN):
            date = date_of(verb.time, "context")  # from a dateline, or the sentence before
        if date is not None:
            if verb.aspect != "FUTURE":
                self.episode, self.is_today = self.occasion(date), False
                if self.is_news(date) and returns:
                    self.past_told = self.episode.date
                elif self.words.read("telling", verb.token, "") == "APART":
                    self.episode.date = None
            return date
        if verb.aspect == "FUTURE":
            return None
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

    cdef Date in_episode(self, Clauses sentence, Mention verb, int32_t cues):
        """The date that a life or a history last gave, while it holds."""
        cdef Occasion episode = self.episode
        cdef bint is_done = verb.aspect == "PERFECT"
        cdef Time time
        if episode.origin == self.number - 1 and self.words.has(sentence.start - 1, self.words.pause):
            episode.origin = episode.sentence = self.number  # a colon goes on with the sentence
        for time in self.times if self.times is not None and episode.origin != self.number else ():
            cues |= self.own.notes.at[time.last].cues & ELSEWHEN
        if cues & (SPREAD | ELSEWHEN):
            if is_done or cues & ELSEWHEN:
                episode.date = None
            return None
        if cues & SAME and self.held(episode, EPISODE_REACH + 1) is not None:
            episode.sentence = self.number
        cdef Date date = self.held(episode, EPISODE_REACH if is_done and verb.class_ != "STATE" else 1)
        return None if date is None else date.lasting(self.number - episode.origin)

    cdef subordinate(self, Clauses sentence, Mention verb):
        """A finite clause that shares its main clause's time. What is reported has a time of its own."""
        cdef Mention main = self.own.main_of(sentence, verb)
        cdef Date date = None if main is None else self.own.of(main)
        if date is None or date.basis == "document" or verb.aspect in ("FUTURE", "NONE") or verb.special != "NONE":
            return
        if self.own.is_quoted(verb) != self.own.is_quoted(main):
            return
        if self.own.cues(sentence, verb, False) & (SPREAD | ELSEWHEN):
            return
        cdef bint is_reported = verb.clause in ("COMPLEMENT", "QUESTION"), shares
        cdef bint is_today = is_perfect(main) and self.today is not None and date.value.startswith(self.today.value)
        if verb.order in ("BEGUN_BY", "BEFORE"):
            shares = False
        elif is_perfect(verb):
            shares = is_today and (self.is_incident or verb.clause == "TEMPORAL")
        elif verb.tense != "PAST":
            shares = False
        elif verb.aspect == "PERFECT":
            shares = main.tense == "PAST" and not is_reported and (verb.clause != "RELATIVE" or not self.is_news(date))
        elif main.tense == "PAST":
            shares = verb.clause != "RELATIVE" or date.is_day()
        else:
            shares = is_today and self.is_incident and not is_reported
        if shares:
            self.own.dates[verb.token] = date.carried()

    cdef Date bounds(self, Mention mention):
        """What its links and its tense tell of an event that has no date."""
        cdef Mention verb = mention.root()
        cdef Date date = None
        if verb.factuality == "NON_FACTUAL":
            date = self.from_today
        elif verb.factuality == "FACTUAL" and verb.aspect != "FUTURE":
            if verb.tense == "PAST" and verb.aspect == "PERFECT":
                date = self.before_today
            elif verb.tense == "PAST" or is_perfect(verb):
                date = self.by_today
        limits = self.own.limits.get(mention.token) or self.own.limits.get(verb.token) if self.own.limits else None
        if limits is None:
            return date
        earliest, latest = limits
        if date is not None:
            earliest, latest = earliest or date.earliest, latest or date.latest
        return Date(None, None, *(limits if earliest and latest and earliest > latest else (earliest, latest)))
