# cython: boundscheck=True, wraparound=True
"""Finds who each event of a document is about: a name in its clause, or one that the text has come to."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.text.tokens cimport LINE_BREAK
from eustime_fst.events.reading.clause_dates cimport is_speech
from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.mentions cimport Mention, WordTests
from eustime_fst.events.reading.notes cimport Notes
from eustime_fst.events.reading.noun_phrases cimport (
    ABSOLUTIVE, ERGATIVE, MANY, ONE, OTHER_PERSON, SPEAKER, Phrase, PhraseReader, is_a, is_thing,
)

cdef enum:
    RECENT = 12  # entities that a pronoun or a description looks back over


@cython.final
@cython.no_gc
cdef class Topics:
    """What a dropped subject may stand for: in the narration, or in one quotation."""

    cdef object one, many  # the last named subjects, unless another being has taken their place
    cdef object agent      # the last person or body among them
    cdef object voice      # the subject of the last act of speech
    cdef bint is_fresh     # no thing has been a subject since `one`


@cython.final
cdef class SubjectFinder:
    cdef WordTests words
    cdef Notes notes
    cdef PhraseReader reader
    cdef list found  # by token: an entity
    cdef Topics narration, quoted
    cdef int32_t quote, heard_quote  # the last quotation, and the last that a verb of saying has followed
    cdef object speaker
    cdef object hero  # the person whose life the text tells
    cdef bint has_begun
    cdef bint is_life   # the hero is the first subject, and not just the first name
    cdef bint is_stale  # a new paragraph or date has come since the last named subject
    cdef Py_ssize_t passed  # entities
    # The last subject in this sentence.
    cdef object local
    cdef int32_t local_forms, local_quote
    cdef bint is_local_thing
    cdef list unheard  # verbs in the first person, whose speaker is still to be named

    def __cinit__(self, WordTests words not None, Notes notes not None):
        self.words, self.notes, self.reader = words, notes, PhraseReader(words, notes)
        self.found, self.unheard = [None] * words.batch.token_count, []

    def find(self, list sentences not None, list entities not None, int32_t start, int32_t end):
        cdef Clauses sentence
        cdef Mention mention
        if not 0 <= start < end <= len(self.found):
            raise IndexError("no such token")
        self.reader.begin(entities, start, end)
        self.narration, self.quote, self.hero, self.passed = Topics(), 0, None, 0
        self.has_begun, self.is_stale, self.heard_quote = False, False, 0
        first = entities[0]
        self.is_life = is_a(first, "PER") and first.start == self.words.batch.tokens[start].start
        if self.is_life and first.lemma == first.text:
            self.hero = first
        for sentence in sentences:
            if sentence.verbs:
                self.read(sentence)
        self.hear(self.narration.agent)
        for sentence in sentences:
            for mention in sentence.mentions:
                if mention.partner is not None and self.found[mention.token] is None and shares_subject(mention):
                    self.found[mention.token] = self.found[mention.root().token]
        return self.found

    cdef hear(self, speaker):
        for token in self.unheard:
            self.found[token] = speaker if is_a(speaker, "PER") else None
        self.unheard.clear()

    cdef read(self, Clauses sentence):
        cdef dict phrases = self.reader.subjects(sentence)
        cdef Mention verb
        cdef Phrase phrase
        if self.unheard and self.notes.at[sentence.start].quote != self.quote:
            self.hear(self.narration.agent)
        if self.words.batch.tokens[sentence.start].gap >= LINE_BREAK:
            self.is_stale = True
            if self.narration.many is not self.narration.voice:
                self.narration.many = None
        for verb in sentence.verbs:
            self.is_stale |= verb.time is not None
        self.local_forms = 0
        for verb in sentence.verbs:
            phrase = phrases.get(verb.token)
            if verb.clause == "MAIN" and verb.tense != "NONE":
                self.main(sentence, verb, phrase)
            elif phrase is not None and not phrase.is_predicate:
                self.found[verb.token] = entity = self.referent(phrase, verb)
                if self.is_handed_on(sentence, verb, phrase):
                    self.set_local(verb, entity, phrase.forms, phrase)
                    if entity is not None and is_speech(self.words, verb) and not self.notes.at[verb.token].quote:
                        self.narration.one = self.narration.agent = self.narration.voice = entity
        for verb in sentence.verbs:
            if verb.clause != "MAIN" and verb.tense != "NONE":
                phrase = phrases.get(verb.token)
                if phrase is None or phrase.is_predicate:
                    self.subordinate(sentence, verb, phrase)

    cdef bint is_handed_on(self, Clauses sentence, Mention verb, Phrase phrase) except -1:
        """Whether a subordinate clause's subject may be the main verb's too."""
        if verb.clause == "COMPLEMENT":
            return phrase.forms & ERGATIVE and self.narration.agent is None
        if verb.clause == "RELATIVE":
            return verb.tense != "NONE" and phrase.start == sentence.start and not phrase.forms & ERGATIVE
        return verb.clause != "MANNER"

    cdef Topics topics(self, Mention verb):
        cdef int32_t quote = self.notes.at[verb.token].quote
        if not quote:
            return self.narration
        if quote != self.quote:
            self.quote, self.quoted = quote, Topics()
        return self.quoted

    cdef set_local(self, Mention verb, entity, int32_t forms, Phrase phrase):
        self.local, self.local_quote = entity, self.notes.at[verb.token].quote
        self.local_forms = (ONE if forms & ONE else 0) | (MANY if forms & MANY else 0)
        self.is_local_thing = entity is None and phrase is not None and is_thing(phrase)

    cdef main(self, Clauses sentence, Mention verb, Phrase phrase):
        cdef int32_t forms = self.reader.agreement(verb)
        cdef Topics topics = self.topics(verb)
        cdef bint is_stated = phrase is not None and not phrase.is_predicate
        if forms & (SPEAKER | OTHER_PERSON) or not forms:
            if forms & SPEAKER and topics is not self.narration:
                self.unheard.append(verb.token)
            return
        entity = self.referent(phrase, verb) if is_stated else self.dropped(sentence, verb, forms, phrase)
        self.found[verb.token] = entity
        if is_stated or entity is not None:
            self.set_local(verb, entity, forms, phrase if is_stated else None)
        if (is_stated or entity is not None) and is_speech(self.words, verb):
            topics.voice = entity
        if entity is not None:
            self.is_stale = self.is_stale and topics is not self.narration
            if forms & MANY:
                topics.many = entity
            else:
                topics.one, topics.many, topics.is_fresh = entity, None, True
            if <str>entity.type in ("PER", "ORG"):
                topics.agent = entity
        elif is_stated and is_thing(phrase):
            topics.is_fresh = topics.is_fresh and forms & MANY
        elif is_stated:
            topics.many = None
            if forms & ONE:
                topics.one = None
            if is_speech(self.words, verb):
                topics.agent = None
        if topics is self.narration:
            if self.quote != self.heard_quote and sentence.start < self.quote <= verb.token:
                self.heard_quote, self.speaker = self.quote, entity
                self.hear(entity)
            if not self.has_begun and is_speech(self.words, verb):
                self.hero = None
            elif not self.has_begun and self.hero is None:
                self.is_life = is_a(entity, "PER")
                self.hero = entity if self.is_life else self.first_person(sentence)
            self.has_begun = True

    cdef first_person(self, Clauses sentence):
        cdef Py_ssize_t end = self.words.batch.tokens[sentence.end - 1].end
        for entity in self.reader.entities[:RECENT]:
            if is_a(entity, "PER") and entity.end <= end:
                return entity
        return None

    cdef dropped(self, Clauses sentence, Mention verb, int32_t forms, Phrase predicate):
        """The subject of a main verb that states none."""
        cdef Topics topics = self.topics(verb)
        cdef bint speaks = is_speech(self.words, verb)
        if forms & ABSOLUTIVE and self.is_impersonal(sentence, verb, predicate):
            return None
        if self.local_forms & forms and self.local_quote == self.notes.at[verb.token].quote:
            if not (speaks and self.is_local_thing):
                return self.local
        if forms & MANY:
            if speaks and topics.many is None and is_a(topics.voice, "ORG"):
                return topics.voice  # its members speak for it
            return topics.many
        if speaks and topics.one is not None:
            return topics.agent
        if verb.tense == "HYPOTHETICAL":
            return None
        if self.hero is not None and topics is self.narration and (verb.aspect == "PERFECT" or verb.tense == "PAST"):
            if (topics.one is None or self.is_stale) and (self.is_life or forms & ERGATIVE):
                return self.hero
        if topics.one is None:
            return None
        return topics.one if topics.is_fresh or (verb.aspect == "PERFECT" and is_a(topics.one, "PER")) else None

    cdef bint is_impersonal(self, Clauses sentence, Mention verb, Phrase predicate) except -1:
        """Whether an intransitive verb is about a clause, a thing or nobody in particular."""
        cdef Mention other
        if predicate is not None and predicate.referent == "THING":
            return True
        if verb.aspect == "NONE" or (verb.modality != "NONE" and verb.tense == "PRESENT"):
            return True
        for other in sentence.neighbours(verb):
            if other.governor is verb and other.clause in ("COMPLEMENT", "QUESTION") and verb.class_ != "I_STATE":
                return True
        return False

    cdef subordinate(self, Clauses sentence, Mention verb, Phrase predicate):
        cdef int32_t forms = self.reader.agreement(verb), token
        cdef Mention main = None, other
        cdef Topics topics = self.topics(verb)
        if forms & SPEAKER and topics is not self.narration:
            self.unheard.append(verb.token)
            if self.quote == self.heard_quote:
                self.hear(self.speaker)
        if not forms & (ONE | MANY) or verb.clause == "PURPOSE":
            return
        if verb.clause == "RELATIVE":
            # The noun that it modifies fills its gap.
            for token in range(verb.last + 1, min(verb.last + 8, sentence.end)):
                if self.notes.at[token].phrase == verb.last + 2:
                    head = self.reader.phrase(sentence, verb.last + 1, token)
                    if head is not None and (<Phrase>head).entity is not None and forms & ONE:
                        self.found[verb.token] = (<Phrase>head).entity
                        return
            # One with no noun describes the subject of a copula.
            if (forms & ABSOLUTIVE or verb.aspect == "-PERFECT") and not self.notes.at[verb.last].phrase:
                return
        if forms & ABSOLUTIVE and self.is_impersonal(sentence, verb, predicate):
            return
        for other in sentence.neighbours(verb):
            if other.clause == "MAIN":
                main = other
                break
        if verb.governor is not None and verb.governor.root().tense != "NONE":
            main = verb.governor.root()
        if main is None:
            return
        if verb.clause == "RELATIVE" and self.notes.at[verb.last].phrase:
            if main.class_ != "STATE" or main.token > verb.token:
                return
        if self.notes.at[main.token].quote == self.notes.at[verb.token].quote:
            if self.reader.agreement(main) & (ONE if forms & ONE else MANY):
                self.found[verb.token] = self.found[main.token]
            elif forms & ONE and verb.clause not in ("COMPLEMENT", "RELATIVE") and topics.is_fresh:
                self.found[verb.token] = topics.one

    cdef referent(self, Phrase phrase, Mention verb):
        """The entity that a phrase names, stands for or describes."""
        if phrase.entity is not None:
            return None if is_a(phrase.entity, "MISC") else phrase.entity
        cdef Topics topics = self.topics(verb)
        cdef str referent = phrase.referent
        if referent == "SELF":
            return topics.one if topics.one is not None else self.last(phrase, "PER", None)
        if referent == "ANOTHER":
            return self.last(phrase, "PER", topics.one) or topics.one
        if not phrase.forms & ONE or self.words.read("definite", phrase.last, "NO") == "NO":
            return None
        entity = self.reader.titles.get(self.reader.lemma(phrase.head))
        cdef bint is_plain = not self.words.has(phrase.start, self.words.modifier)
        if entity is not None and (is_plain or is_a(entity, "PER")):
            return entity
        if referent == "BODY" and is_plain:
            return self.described(phrase, topics, "ORG")
        if topics is not self.narration or referent not in ("PERSON", "OFFICE"):
            return None
        if is_speech(self.words, verb) or (is_plain and referent == "PERSON"):
            return self.described(phrase, topics, "PER")
        return None

    cdef described(self, Phrase phrase, Topics topics, str type):
        return topics.agent if is_a(topics.agent, type) else self.last(phrase, type, None)

    cdef last(self, Phrase phrase, str type, unlike):
        """The nearest entity of a type before a phrase, but for another name of `unlike`."""
        cdef list entities = self.reader.entities
        cdef Py_ssize_t start = self.words.batch.tokens[phrase.start].start, at
        while self.passed < len(entities) and entities[self.passed].end <= start:
            self.passed += 1
        for at in range(self.passed - 1, max(self.passed - 1 - RECENT, -1), -1):
            entity = entities[at]
            if is_a(entity, type) and entity.end <= start and (unlike is None or entity.name != unlike.name):
                return entity
        return None


cdef bint shares_subject(Mention mention) except -1:
    """A verb shares that of its auxiliary's verb, and a predicate its verb's."""
    return mention.clause in ("JOINED", "CHAINED", "ONGOING") or mention.partner.content is mention
