"""Finds who each event of a document is about: a name in its clause, or one that the text has come to."""

cimport cython
from libc.stdint cimport int32_t, uint8_t

from eustime_fst.core.base.memory cimport append, release
from eustime_fst.core.text.tokens cimport LINE_BREAK
from eustime_fst.events.clauses cimport Clauses, as_event
from eustime_fst.events.document_nodes cimport DocumentNodes
from eustime_fst.events.nodes cimport Name, Node, root
from eustime_fst.events.reading.clause_dates cimport is_speech
from eustime_fst.events.reading.noun_phrases cimport (
    ABSOLUTIVES, ERGATIVES, FIRST_PERSON, MANY, ONE, OTHER_PERSON, PhraseReader, is_a,
)
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.values cimport *

cdef enum:
    RECENT = 12  # entities that a pronoun or a description looks back over

cdef Topics NO_TOPICS = Topics(NULL, NULL, NULL, NULL, False)


@cython.final
cdef class SubjectFinder:
    def __cinit__(self, WordTests words not None, DocumentNodes nodes not None):
        self.words, self.nodes, self.reader = words, nodes, PhraseReader(words)

    def __dealloc__(self):
        release(&self.unheard)

    cdef int find(self, list sentences) except -1:
        cdef Clauses sentence
        cdef Node* event
        cdef Name* first = self.nodes.names
        if self.reader.titles:
            self.reader.titles.clear()
        self.narration, self.quote, self.heard_quote, self.passed = NO_TOPICS, NULL, NULL, 0
        self.has_begun, self.is_stale, self.unheard.size, self.sourced = False, False, 0, 0
        self.is_life = first.type == PER and first.first == self.nodes.start
        self.hero = first if self.is_life and first.last.marks & BARE_NAME else NULL
        for sentence in sentences:
            if sentence.verb_count:
                self.read(sentence)
        self.hear(self.narration.agent)
        for sentence in sentences:
            for event in sentence.events[: sentence.event_count]:
                if event.partner and not event.who and shares_subject(event):
                    event.who = root(event).who
        return 0

    cdef void hear(self, Name* speaker) noexcept:
        cdef Node* verb
        for verb in (<Node**>self.unheard.data)[: self.unheard.size // sizeof(Node*)]:
            verb.who = speaker if is_a(speaker, PER) else NULL
        self.unheard.size = 0

    cdef int read(self, Clauses sentence) except -1:
        cdef Node* verb
        self.reader.find_subjects(sentence)
        if sentence.start.quote != self.quote:
            self.hear(self.narration.agent)
        if sentence.start.token.gap >= LINE_BREAK:
            self.is_stale = True
            if self.narration.many != self.narration.voice:
                self.narration.many = NULL
        for verb in sentence.verbs[: sentence.verb_count]:
            self.is_stale |= verb.time != NULL
            if verb.governor and verb.clause in (COMPLEMENT, QUESTION):
                verb.governor.marks |= COMPLETED
        cdef Name* source = self.source(sentence)
        if source:
            self.narration.agent = self.narration.voice = source
        self.local_forms = 0
        for verb in sentence.verbs[: sentence.verb_count]:
            if verb.clause == MAIN and verb.tense:
                self.main(sentence, verb)
            elif is_stated(verb):
                verb.who = self.referent(sentence, verb)
                if self.is_handed_on(sentence, verb):
                    self.set_local(verb, verb.subject.forms)
                    if verb.who and is_speech(self.words, verb) and not verb.quote:
                        self.narration.one = self.narration.agent = self.narration.voice = verb.who
        for verb in sentence.verbs[: sentence.verb_count]:
            if verb.clause != MAIN and verb.tense and not is_stated(verb):
                self.subordinate(sentence, verb)
        if source and self.narration.voice == source:
            self.narration.agent = source  # whoever is spoken of
        return 0

    cdef Name* source(self, Clauses sentence) noexcept:
        """The name that a sentence gives its words to, with no verb of saying."""
        cdef Name* name
        while self.sourced < self.nodes.name_count and self.nodes.names[self.sourced].last < sentence.end:
            name, self.sourced = self.nodes.names + self.sourced, self.sourced + 1
            if name.first >= sentence.start and not name.last.quote and sentence.ask(NAMED_SOURCE, name.first, name.last, NULL):
                return name
        return NULL

    cdef bint is_handed_on(self, Clauses sentence, Node* verb) noexcept:
        """Whether a subordinate clause's subject may be the main verb's too."""
        if not sentence.ask(SHARED_SUBJECT, verb.subject.start, verb.subject, verb):
            return False
        return sentence.search.label != FIRST or self.narration.agent == NULL

    cdef Topics* topics(self, Node* verb) noexcept:
        if not verb.quote:
            return &self.narration
        if verb.quote != self.quote:
            self.quote, self.quoted = verb.quote, NO_TOPICS
        return &self.quoted

    cdef void set_local(self, Node* verb, uint8_t forms) noexcept:
        self.local, self.local_quote = verb.who, verb.quote
        self.local_forms = (ONE if forms & ONE else 0) | (MANY if forms & MANY else 0)
        self.is_local_thing = not verb.who and is_stated(verb) and verb.subject.marks & INANIMATE

    cdef int main(self, Clauses sentence, Node* verb) except -1:
        cdef uint8_t forms = verb.agreement
        cdef Topics* topics = self.topics(verb)
        if forms & (FIRST_PERSON | OTHER_PERSON) or not forms:
            return append(&self.unheard, &verb, sizeof(verb)) if forms & FIRST_PERSON and verb.quote else 0
        cdef bint speaks = is_speech(self.words, verb)
        cdef Name* name = self.referent(sentence, verb) if is_stated(verb) else self.dropped(verb, speaks)
        verb.who = name
        if is_stated(verb) or name:
            self.set_local(verb, forms)
            topics.voice = name if speaks else topics.voice
        if name:
            self.is_stale = self.is_stale and verb.quote != NULL
            if forms & MANY:
                topics.many = name
            else:
                topics.one, topics.many, topics.is_fresh = name, NULL, True
            if name.type in (PER, ORG):
                topics.agent = name
        elif is_stated(verb) and verb.subject.marks & INANIMATE:
            topics.is_fresh = topics.is_fresh and forms & MANY
        elif is_stated(verb):
            topics.many = NULL
            if forms & ONE:
                topics.one = NULL
            if speaks:
                topics.agent = NULL
        if not verb.quote:
            if self.quote != self.heard_quote and sentence.ask(SPEAKER_VERB, verb, verb, self.quote):
                self.heard_quote, self.speaker = self.quote, name
                self.hear(name)
            if not self.has_begun and speaks:
                self.hero = NULL
            elif not self.has_begun and not self.hero:
                self.is_life = is_a(name, PER)
                self.hero = name if self.is_life else self.first_person(sentence)
            self.has_begun = True
        return 0

    cdef Name* first_person(self, Clauses sentence) noexcept:
        cdef int32_t at
        for at in range(min(self.nodes.name_count, <int32_t>RECENT)):
            if self.nodes.names[at].type == PER and self.nodes.names[at].last < sentence.end:
                return self.nodes.names + at
        return NULL

    cdef Name* dropped(self, Node* verb, bint speaks) noexcept:
        """The subject of a main verb that states none."""
        cdef Topics* topics = self.topics(verb)
        cdef uint8_t forms = verb.agreement
        if is_impersonal(verb):
            return NULL
        if self.local_forms & forms and self.local_quote == verb.quote and not (speaks and self.is_local_thing):
            return self.local
        if forms & MANY:
            if speaks and not topics.many and is_a(topics.voice, ORG):
                return topics.voice  # its members speak for it
            return topics.many
        if speaks and topics.one:
            return topics.agent
        if verb.tense == HYPOTHETICAL:
            return NULL
        if self.hero and not verb.quote and (verb.aspect == PERFECT or verb.tense == PAST):
            if (not topics.one or self.is_stale) and (self.is_life or forms & ERGATIVES):
                return self.hero
        return topics.one if topics.is_fresh or (verb.aspect == PERFECT and is_a(topics.one, PER)) else NULL

    cdef int subordinate(self, Clauses sentence, Node* verb) except -1:
        cdef uint8_t forms = verb.agreement
        cdef Topics* topics = self.topics(verb)
        if forms & FIRST_PERSON and verb.quote:
            append(&self.unheard, &verb, sizeof(verb))
            if self.quote == self.heard_quote:
                self.hear(self.speaker)
        if not forms & (ONE | MANY):
            return 0
        cdef Node* other = sentence.ask(RELATIVE_HEAD, verb, verb.last, NULL) if verb.clause == RELATIVE else NULL
        if other and other.forms and other.named and forms & ONE:
            verb.who = other.named
            return 0
        other = NULL if is_impersonal(verb) else as_event(sentence.about(SUBJECT_SOURCE, verb))
        if other and other.quote == verb.quote:
            if other.agreement & (ONE if forms & ONE else MANY):
                verb.who = other.who
            elif forms & ONE and verb.clause not in (COMPLEMENT, RELATIVE) and topics.is_fresh:
                verb.who = topics.one
        return 0

    cdef Name* referent(self, Clauses sentence, Node* verb) except? NULL:
        """The entity that a verb's subject names, stands for or describes."""
        cdef Node* phrase = verb.subject
        if phrase.named:
            return NULL if phrase.named.type == MISC else phrase.named
        cdef Topics* topics = self.topics(verb)
        cdef Name* name
        if phrase.referent == SELF:
            return topics.one if topics.one else self.last(phrase, PER, NULL)
        if phrase.referent == ANOTHER:
            name = self.last(phrase, PER, topics.one)
            return name if name else topics.one
        if not phrase.forms & ONE or self.words.read(BY_DEFINITE, phrase, NO) == NO:
            return NULL
        name = self.reader.titled(phrase.head)
        cdef bint is_plain = not sentence.ask(RESTRICTED, phrase.start, phrase, NULL)
        cdef bint is_anothers = not is_plain and sentence.search.label == APART
        if name and (is_plain or name.type == PER):
            return name
        if phrase.referent == BODY and is_plain:
            return self.described(phrase, topics, ORG)
        if verb.quote or is_anothers or phrase.referent not in (PERSON, OFFICE):
            return NULL
        if is_speech(self.words, verb) or (is_plain and phrase.referent == PERSON):
            return self.described(phrase, topics, PER)
        return NULL

    cdef Name* described(self, Node* phrase, Topics* topics, int type) except? NULL:
        return topics.agent if is_a(topics.agent, type) else self.last(phrase, type, NULL)

    cdef Name* last(self, Node* phrase, int type, Name* unlike) except? NULL:
        """The nearest entity of a type before a phrase, but for another name of `unlike`."""
        cdef Name* names = self.nodes.names
        cdef int32_t at
        while self.passed < self.nodes.name_count and names[self.passed].last < phrase.start:
            self.passed += 1
        for at in range(self.passed - 1, max(self.passed - 1 - RECENT, -1), -1):
            if names[at].type == type and names[at].last < phrase.start:
                if unlike == NULL or (<object>names[at].entity).name != (<object>unlike.entity).name:
                    return names + at
        return NULL


cdef inline bint is_stated(const Node* verb) noexcept:
    return verb.subject != NULL and not verb.subject.marks & PREDICATE


cdef bint is_impersonal(const Node* verb) noexcept:
    """Whether an intransitive verb with no subject is about a clause, a thing or nobody in particular."""
    return verb.agreement & ABSOLUTIVES and (
        (verb.subject != NULL and verb.subject.referent == THING)
        or not verb.aspect
        or (verb.modality and verb.tense == PRESENT)
        or (verb.marks & COMPLETED and verb.class_ != I_STATE)
    )


cdef bint shares_subject(const Node* event) noexcept:
    """A verb shares that of its auxiliary's verb, and a predicate its verb's."""
    return event.clause in (JOINED, CHAINED, ONGOING) or event.partner.content == event
