# cython: boundscheck=True, wraparound=True
"""Takes a batch's documents through the event layer, a sentence at a time, while its words are in the cache."""

cimport cython
from libc.stdint cimport int32_t, int64_t

from eustime_fst.core.base.memory cimport prefetch
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Token, chosen_reading
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.mentions cimport Mention, WordTests
from eustime_fst.events.reading.clause_dates cimport Date
from eustime_fst.events.reading.notes cimport Notes
from eustime_fst.events.time_attachment cimport Time

from eustime_fst.events.anchor_sharing import share_anchors
from eustime_fst.events.factuality import judge
from eustime_fst.events.links import Linker
from eustime_fst.events.reading.dating import Dater
from eustime_fst.events.reading.subjects import SubjectFinder
from eustime_fst.events.time_attachment import TimeAttacher
from eustime_fst.events.time_bounds import date_bounds
from eustime_fst.model import Event

cdef Slots EVENT = Slots(Event)
cdef Date NO_DATE = Date(None, None, None, None)
cdef list FIRST_IDS = [f"e{number}" for number in range(1, 257)]

cdef enum:
    STEP = 12  # tokens between two steps of a fetch: about a sentence


cdef struct Span:  # of tokens
    int32_t start
    int32_t end


@cython.final
cdef class BatchEvents:
    cdef Batch batch
    cdef WordTests words
    cdef Notes notes
    cdef object findings, linker, dater, subject_finder
    cdef dict kept
    cdef dict times, cues, ties  # the document's, by sentence
    cdef int32_t fetched   # tokens
    cdef object dct, today
    cdef Mention dated     # the last sentence's main verb, if it has a time

    def __cinit__(self, WordTests words not None, Notes notes not None, findings, dict kept):
        self.batch, self.words, self.findings, self.kept = words.batch, words, findings, kept
        self.linker, self.times, self.cues, self.ties = Linker(), {}, {}, {}
        self.notes, self.dater, self.subject_finder = notes, Dater(words, notes), SubjectFinder(words, notes)

    def fill(self, docs):
        cdef Py_ssize_t number
        cdef const int32_t* bounds
        for number, doc in enumerate(docs):
            bounds = self.batch.bounds(number)
            if bounds[0] < bounds[1]:
                self.locate(Span(bounds[0], bounds[1]), doc)
                self.document(Span(bounds[0], bounds[1]), doc)

    cdef void fetch_ahead(self, int32_t end) noexcept:
        """Words lie anywhere in their cache, so each step starts to fetch what the next one reads."""
        cdef const Token* token
        while self.fetched < min(end, self.batch.token_count - 4 * STEP):
            token = self.batch.tokens + self.fetched
            prefetch(token[4 * STEP].word)
            prefetch(chosen_reading(token + 3 * STEP))
            prefetch(&chosen_reading(token + 2 * STEP).kind.passes)
            prefetch(chosen_reading(token + STEP).kind.passes)
            self.fetched += 1

    cdef Span covered(self, Span tokens, int64_t start, int64_t end) noexcept:
        """Those of the tokens that overlap some characters."""
        cdef int32_t low = tokens.start, high = tokens.end, middle, first
        while low < high:
            middle = low + (high - low) // 2
            if self.batch.tokens[middle].end <= start:
                low = middle + 1
            else:
                high = middle
        first, high = low, tokens.end
        while low < high:
            middle = low + (high - low) // 2
            if self.batch.tokens[middle].start < end:
                low = middle + 1
            else:
                high = middle
        return Span(first, low)

    cdef locate(self, Span tokens, doc):
        """Find the tokens of a document's times, signals and fixed phrases. No event is made on them."""
        cdef Span span
        self.times.clear()
        self.cues.clear()
        self.ties.clear()
        for unit in doc.mwus:
            if unit.kind == "fixed":
                span = self.covered(tokens, unit.spans[0][0], unit.spans[-1][1])
                self.findings.bar(span.start, span.end)
        if doc.timex:
            self.locate_times(tokens, doc.timex)
        if doc.signals:
            self.locate_signals(tokens, doc.signals)

    cdef locate_times(self, Span tokens, list timexes):
        cdef Span span
        cdef dict textless = {timex.id: timex for timex in timexes if timex.start is None}
        for timex in timexes:
            if timex.start is None or timex.end is None:
                continue
            span = self.covered(tokens, timex.start, timex.end)
            if span.start < span.end:
                self.findings.bar(span.start, span.end)
                # A length such as "two years ago" stands for the date that it reaches.
                point = textless.get(timex.beginPoint or "")
                if point is None or point.earliest != timex.earliest:
                    point = textless.get(timex.endPoint or "") or point
                time = Time(span.start, span.end - 1, point if point and timex.earliest else timex)
                self.times.setdefault(self.batch.tokens[span.start].sentence, []).append(time)

    cdef locate_signals(self, Span tokens, list signals):
        cdef Span span
        cdef int32_t token
        cdef set seen = set()
        for signal in signals:
            span = self.covered(tokens, signal.start, signal.end)
            for token in range(span.start, span.end):
                if not self.words.has(token, self.words.finite):
                    self.findings.bar(token, token + 1)
            if span.start < span.end and signal.id not in seen:
                self.cues.setdefault(self.batch.tokens[span.start].sentence, {})[span.start] = signal
                seen.add(signal.id)

    cdef document(self, Span tokens, doc):
        cdef list sentences = None, mentions
        cdef bint has_links = False, follows_events = False
        cdef int32_t number, count = 0
        cdef Clauses sentence
        cdef Mention mention
        for number in range(self.batch.tokens[tokens.start].sentence, self.batch.tokens[tokens.end - 1].sentence + 1):
            self.fetch_ahead(self.batch.sentences[number].end)
            mentions = self.findings.run(number)
            if not mentions:
                follows_events = False
                continue
            if sentences is None:
                sentences = []
                self.dated, has_links = None, "links" in doc.layers
                if doc.dct != self.dct:
                    self.dct, self.today = doc.dct, date_bounds(doc.dct)
                if has_links:
                    doc.links = self.linker.begin(doc.timex, self.today)
            sentence = Clauses.__new__(
                Clauses, self.words, self.batch.sentences[number].start, self.batch.sentences[number].end,
                mentions, self.findings.bonds,
            )
            timing = self.date(sentence, number, follows_events)
            judge(sentence)
            sentences.append(sentence)
            for mention in mentions:
                mention.id = FIRST_IDS[count] if count < len(FIRST_IDS) else f"e{count + 1}"
                count += 1
            if has_links:
                self.linker.add(sentence, timing)
            follows_events = True
        if sentences is not None:
            self.add_events(tokens, sentences, doc)
            if doc.signals:
                drop_signals(doc)

    cdef date(self, Clauses sentence, int32_t number, bint follows_events):
        """Give a sentence's events their times. Returns its TimeAttacher, if it needs one."""
        cdef list times = self.times.get(number) if self.times else None
        cdef dict cues = self.cues.get(number) if self.cues else None
        cdef Mention verb
        timing = None
        if times or cues:
            timing = TimeAttacher(sentence, self.notes, self.today)
            timing.tie(times or [], cues or {})
            self.ties[number] = timing.ties
        if self.dated is not None and not self.words.has(sentence.start, self.words.same_time):
            self.dated = None
        dateline = None if follows_events or times or not self.times else self.dateline(number)
        if self.dated is not None or dateline is not None or times:
            share_anchors(sentence, self.dated, dateline)
            self.dated = None
            for verb in reversed(sentence.verbs):
                if verb.clause == "MAIN":
                    self.dated = None if verb.time is None else verb
                    break
        return timing

    cdef dateline(self, int32_t number):
        """The date that ends the sentence before."""
        if number - 1 not in self.times:
            return None
        cdef Time time = self.times[number - 1][-1]
        is_last = self.batch.sentences[number].start - time.last <= 2
        return time.timex if is_last and time.timex.text and time.timex.earliest else None

    cdef add_events(self, Span tokens, list sentences, doc):
        """With all its sentences at hand, read the document for each event's date and subject."""
        cdef str plain = doc.text if type(doc.text) is str else str.__str__(doc.text)
        cdef const Token* token
        cdef Clauses sentence
        cdef Mention m
        cdef Date date
        self.notes.find_quotations(self.batch.tokens, tokens.start, tokens.end)
        cdef list dates = self.dater.date(sentences, self.ties, self.times, doc.dct), events = [], subjects = None
        if doc.entities:
            subjects = self.subject_finder.find(sentences, doc.entities, tokens.start, tokens.end)
        for sentence in sentences:
            for m in sentence.mentions:
                token, date = self.batch.token(m.token), <Date>dates[m.token]
                subject = None if subjects is None else subjects[m.token]
                if date is None:
                    date = NO_DATE
                events.append(EVENT.make((
                    m.id, token.start, token.end, plain[token.start : token.end], m.pos, m.class_, m.tense, m.aspect,
                    m.polarity, m.modality, m.certainty, m.factuality, m.special, None if m.time is None else m.time.value,
                    date.value, date.basis, date.earliest, date.latest, None if subject is None else subject.id,
                )))
                if self.kept is None:
                    m.governor = m.content = None  # with no circle left, it is freed at once
                else:
                    self.kept[m.token] = m
        doc.events = events


cdef drop_signals(doc):
    """A synthetic verb with a temporal suffix is an event, and no token is both."""
    cdef set starts = {event.start for event in doc.events}
    cdef set gone = {signal.id for signal in doc.signals if signal.start in starts}
    if gone:
        doc.signals = [signal for signal in doc.signals if signal.id not in gone]
        for link in doc.links:
            if link.signal in gone:
                link.signal = None
