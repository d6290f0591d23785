"""Takes a batch's documents through the event layer, a sentence at a time, while its words are in the cache."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from eustime_fst.core.base.memory cimport Buffer, extend, prefetch, release
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.patterns.chunks cimport ChunkedBatch
from eustime_fst.core.text.tokens cimport Token, chosen_reading
from eustime_fst.events.anchor_sharing cimport share_anchors
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.document_nodes cimport DocumentNodes
from eustime_fst.events.factuality cimport judge
from eustime_fst.events.links cimport Linker, id_of
from eustime_fst.events.nodes cimport Node
from eustime_fst.events.reading.clause_dates cimport Date
from eustime_fst.events.reading.dating cimport Dater
from eustime_fst.events.reading.subjects cimport SubjectFinder
from eustime_fst.events.rules.rule_actions cimport Findings
from eustime_fst.events.rules.search cimport Search
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.time_attachment cimport Time, attach_times
from eustime_fst.events.values cimport DATELINE, INSIDE, MAIN, QUOTE_END

from eustime_fst.events import values
from eustime_fst.events.allowed_values import VALUES
from eustime_fst.events.trace import Mention
from eustime_fst.model import Event

cdef Slots EVENT = Slots(Event)
cdef tuple NAMES = values.NAMES
cdef Date NO_DATE = Date(None, None, None, None)

cdef enum:
    STEP = 12  # tokens between two steps of a fetch: about a sentence


@cython.final
cdef class BatchEvents:
    cdef ChunkedBatch batch
    cdef WordTests words
    cdef DocumentNodes nodes
    cdef Findings findings
    cdef Search search
    cdef Linker linker
    cdef Dater dater
    cdef SubjectFinder subject_finder
    cdef object trace
    cdef uint64_t levels, phrase_levels
    cdef Buffer lists        # the document's events, then its verbs
    cdef Buffer bonds, ties  # the sentence's links: those that have a time or a signal are ties
    cdef int32_t event_count, verb_count
    cdef int32_t fetched     # tokens
    cdef Node* dated         # the last sentence's main verb, if it has a time

    def __cinit__(self, ChunkedBatch batch not None, WordTests words not None, programs, tables, levels, phrase_levels, trace):
        self.batch, self.words, self.trace, self.findings = batch, words, trace, Findings(batch, words, programs)
        if words.highest >= batch.word_cache.layers.tests.test_count:
            raise IndexError("no such test")
        self.levels, self.phrase_levels = batch.level_bits(levels), batch.level_bits(phrase_levels)
        self.nodes, self.search = DocumentNodes(batch, words.finite), Search(tables, words, trace and trace.answers)
        self.linker, self.dater, self.subject_finder = Linker(), Dater(batch, words), SubjectFinder(words, self.nodes)
        self.findings.bonds = &self.bonds

    def __dealloc__(self):
        release(&self.lists)
        release(&self.bonds)
        release(&self.ties)

    def fill(self, docs):
        cdef Py_ssize_t number
        cdef const int32_t* bounds
        for number in range(len(docs)):
            bounds = self.batch.bounds(number)
            if bounds[0] < bounds[1]:
                self.document(bounds[0], bounds[1], docs[number])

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

    cdef int document(self, int32_t start, int32_t end, doc) except -1:
        cdef list sentences = [], entities = doc.entities, links = None
        cdef bint has_links = "links" in doc.layers, follows_events = False
        cdef int32_t number
        cdef Clauses sentence
        self.nodes.turn_to(start, end, doc)
        self.findings.nodes, self.findings.heads.size, self.findings.cues = self.nodes.start - start, 0, 0
        self.lists.size, self.event_count, self.verb_count, self.dated = 0, 0, 0, NULL
        extend(&self.lists, 2 * (end - start) * sizeof(Node*))
        for number in range(self.batch.tokens[start].sentence, self.batch.tokens[end - 1].sentence + 1):
            self.fetch_ahead(self.batch.sentences[number].end)
            self.bonds.size = self.ties.size = 0
            self.findings.run(number, self.levels)
            sentence = self.sentence(number)
            if sentence.event_count:
                if entities and sentence.verb_count:
                    self.findings.run(number, self.phrase_levels)
                if not sentences:
                    self.dater.begin(self.nodes.dct)
                    links = self.linker.begin(self.nodes.times, self.nodes.today) if has_links else None
                sentences.append(sentence)
                sentence.parse()
                self.anchor(sentence, follows_events)
                judge(sentence)
                if has_links:
                    self.linker.add(sentence, &self.ties)
                if sentence.times is not None:
                    self.dater.own.read(sentence, &self.ties)
            follows_events = sentence.event_count
        if sentences:
            self.read(sentences, entities)
            doc.events = self.results(sentences, doc.text)
            if has_links:
                doc.links = links
            if doc.signals:
                self.drop_signals(doc)
        return 0

    cdef Clauses sentence(self, int32_t number):
        """A sentence, with the events that the rules have made in it."""
        cdef Clauses sentence = Clauses.__new__(Clauses)
        cdef Node* node = self.findings.nodes + self.batch.sentences[number].start
        cdef Node* last = NULL  # of the verb groups so far
        sentence.number, sentence.start, sentence.end = number, node, self.findings.nodes + self.batch.sentences[number].end
        sentence.search, sentence.words, sentence.bonds = self.search, self.words, &self.bonds
        sentence.times = self.nodes.sentence_times.get(number) if self.nodes.times else None
        sentence.events = <Node**>self.lists.data + self.event_count
        sentence.verbs = <Node**>self.lists.data + (self.nodes.end - self.nodes.start) + self.verb_count
        while node < sentence.end:
            if node <= last:
                node.marks |= INSIDE
            if node.pos:
                node.number, last = self.event_count + sentence.event_count, node.last if node.last > last else last
                sentence.events[sentence.event_count] = node
                sentence.event_count += 1
                if node.clause:
                    sentence.verbs[sentence.verb_count] = node
                    sentence.verb_count += 1
                    sentence.main_count += node.clause == MAIN
            node += 1
        self.event_count += sentence.event_count
        self.verb_count += sentence.verb_count
        return sentence

    cdef int anchor(self, Clauses sentence, bint follows_events) except -1:
        cdef void* dateline = NULL
        cdef Node* verb
        if self.nodes.times or self.nodes.held:
            attach_times(sentence, &self.ties)
        if self.nodes.times and sentence.times is None and not follows_events:
            dateline = self.dateline(sentence)
        if self.dated or dateline or sentence.times is not None:
            share_anchors(sentence, self.dated, dateline)
            self.dated = NULL
            for verb in sentence.verbs[: sentence.verb_count]:
                if verb.clause == MAIN:
                    self.dated = verb if verb.time else NULL
        return 0

    cdef void* dateline(self, Clauses sentence) except? NULL:
        """The date that the sentence before consists of, or ends in."""
        cdef list times = self.nodes.sentence_times.get(sentence.number - 1)
        if times is None:
            return NULL
        cdef Time time = times[len(times) - 1]
        self.search.start = self.findings.nodes + self.batch.sentences[sentence.number - 1].start
        self.search.end = sentence.start
        if time.has_text and time.earliest is not None and self.search.ask(DATELINE, time.first, time.last, NULL):
            return <void*>time
        return NULL

    cdef int read(self, list sentences, list entities) except -1:
        """With all its sentences at hand, read the document for each event's date and subject."""
        if self.findings.cues & QUOTE_END:
            self.nodes.find_quotations()
        self.dater.date(sentences, bool(self.nodes.times))
        if entities:
            self.nodes.place_names(entities)
            self.subject_finder.find(sentences)
        return 0

    cdef list results(self, list sentences, text):
        cdef str plain = text if type(text) is str else str.__str__(text)
        cdef list events = []
        cdef Clauses sentence
        cdef Node* e
        cdef Date date
        for sentence in sentences:
            for e in sentence.events[: sentence.event_count]:
                date = self.dater.own.of(e)
                date = NO_DATE if date is None else date
                events.append(EVENT.make((
                    id_of(e), e.token.start, e.token.end, plain[e.token.start : e.token.end], NAMES[e.pos],
                    NAMES[e.class_], NAMES[e.tense], NAMES[e.aspect], NAMES[e.polarity], NAMES[e.modality],
                    NAMES[e.certainty], NAMES[e.factuality], NAMES[e.special], (<Time>e.time).value if e.time else None,
                    date.value, date.basis, date.earliest, date.latest, (<object>e.who.entity).id if e.who else None,
                )))
                if self.trace is not None:
                    self.trace.mentions[self.token_of(e)] = self.mention(sentence, e)
        return events

    cdef token_of(self, const Node* node):
        return node.token - self.batch.tokens if node else None

    cdef mention(self, Clauses sentence, Node* event):
        cdef Node* first = event
        cdef Node* last = event
        while first > sentence.start and (first - 1).stretch == event.stretch:
            first -= 1
        while last < sentence.end - 1 and last[1].stretch == event.stretch:
            last += 1
        return Mention(
            dict(zip(VALUES, [NAMES[(<uint8_t*>event)[at]] for at in range(len(VALUES))])),
            self.token_of(event.governor), self.token_of(event.partner), self.token_of(event.content),
            (<Time>event.time).value if event.time else None,
            (self.token_of(event.subject.start), self.token_of(event.subject)) if event.subject else None,
            (self.token_of(first), self.token_of(last)),
        )

    cdef int drop_signals(self, doc) except -1:
        """A synthetic verb with a temporal suffix is an event, and no token is both."""
        cdef set gone = set()
        cdef Node* event
        for event in (<Node**>self.lists.data)[: self.event_count]:
            if event.signal != NULL and (<object>event.signal).start == event.token.start:
                gone.add((<object>event.signal).id)
        if gone:
            doc.signals = [signal for signal in doc.signals if signal.id not in gone]
            for link in doc.links:
                if link.signal in gone:
                    link.signal = None
        return 0
