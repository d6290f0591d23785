# cython: boundscheck=True, wraparound=True
"""A sentence's noun phrases: the name that each holds, and the verb that agrees with it."""

cimport cython
from libc.stdint cimport int32_t

from eustime_fst.core.text.tokens cimport chosen_reading
from eustime_fst.events.clauses cimport NEIGHBOURS, WIDTH, Clauses
from eustime_fst.events.mentions cimport Mention, WordTests, count_before
from eustime_fst.events.reading.notes cimport Note, Notes

#: The values of the scales `case` and `agreement`.
cdef dict FORMS = {
    "ERG-SG": ERGATIVE_ONE, "ERG-PL": ERGATIVE_MANY, "ERG": ERGATIVE, "ABS-SG": ABSOLUTIVE_ONE,
    "ABS-PL": ABSOLUTIVE_MANY, "ABS": ABSOLUTIVE, "SPEAKER": SPEAKER, "OTHER": OTHER_PERSON, "NONE": 0,
    "EITHER": ABSOLUTIVE_MANY | MISREAD, "ERG-SG-ONLY": ERGATIVE_ONE | MISREAD,
}


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Phrase:
    pass


@cython.final
cdef class PhraseReader:
    def __cinit__(self, WordTests words not None, Notes notes not None):
        self.words, self.notes, self.titles, self.loose = words, notes, {}, []

    cdef begin(self, list entities, int32_t start, int32_t end):
        """Find the last token of each of a document's entities."""
        cdef int32_t token = start, number = 0
        cdef Py_ssize_t offset
        self.entities = entities
        self.titles.clear()
        for entity in entities:
            offset = entity.end
            while token < end - 1 and self.words.batch.tokens[token].end < offset:
                token += 1
            number += 1
            self.notes.at[token].entity = number

    cdef object lemma(self, int32_t token):
        return chosen_reading(self.words.batch.token(token)).lemma.hash

    cdef int32_t agreement(self, Mention verb) except -1:
        cdef Note* note = &self.notes.at[verb.token]
        if note.auxiliary and not note.agreement:
            note.agreement = FORMS[self.words.read("agreement", note.auxiliary - 1, "NONE")]
        return note.agreement

    cdef dict subjects(self, Clauses sentence):
        """The subject phrase of each verb that has one, by the verb's token."""
        cdef dict taken = {}
        cdef int32_t token
        cdef Phrase phrase, member = None
        cdef Mention verb
        for token in range(sentence.start, sentence.end):
            if self.notes.at[token].phrase:
                phrase = self.phrase(sentence, self.notes.at[token].phrase - 1, token)
                if phrase is not None and member is not None and phrase.start == member.last + 2 and phrase.forms & ERGATIVE:
                    phrase.start, phrase.entity = member.start, member.entity or phrase.entity
                elif member is not None:
                    self.loose.insert(0, member)
                member = None
                if phrase is not None and self.is_member(sentence, phrase):
                    member = phrase
                elif phrase is not None:
                    self.loose.append(phrase)
                for phrase in self.loose:
                    if (verb := self.verb_of(sentence, phrase, taken)) is not None:
                        taken[verb.token] = phrase
        return taken

    cdef bint is_member(self, Clauses sentence, Phrase phrase) except -1:
        """Whether it is an ergative that a conjunction joins to the next phrase."""
        cdef int32_t token
        if phrase.forms & ERGATIVE and phrase.last + 2 < sentence.end and self.words.has(phrase.last + 1, self.words.adder):
            for token in range(phrase.last + 2, min(phrase.last + 2 + NEIGHBOURS, sentence.end)):
                if self.notes.at[token].phrase:
                    return self.notes.at[token].phrase == phrase.last + 3
        return False

    cdef bint is_bare(self, int32_t token) except -1:
        """Whether an entity ends here, with no ending."""
        if not self.notes.at[token].entity:
            return False
        entity = self.entities[self.notes.at[token].entity - 1]
        return <str>entity.lemma == <str>entity.text

    cdef Phrase phrase(self, Clauses sentence, int32_t start, int32_t last):
        """None if its case is no subject's."""
        cdef WordTests words = self.words
        cdef int32_t token, forms = FORMS[words.read("case", last, "NONE")]
        cdef bint has_name = False, is_listed = False
        self.loose.clear()
        for token in range(start, last + 1):
            has_name |= self.notes.at[token].entity != 0
        if not forms and not has_name:
            return None
        if not forms and self.is_bare(last):
            forms = ABSOLUTIVE
        cdef Phrase phrase = Phrase.__new__(Phrase)
        phrase.start, phrase.head, phrase.last, phrase.forms = start, last, last, forms
        for token in range(last, max(start - 1, last - WIDTH), -1):
            phrase.referent = words.read("referent", token, "")
            if phrase.referent in ("SELF", "ANOTHER") and token > start:
                phrase.referent = ""  # after a noun it is no pronoun
            if phrase.referent:
                phrase.head = token
                break
        if has_name:
            self.name(phrase)
        if not forms:
            return None
        if self.notes.at[last].entity:
            # A name is singular, unless it is plural in form, as a team's or a state's may be.
            forms = ERGATIVE_ONE if forms == ERGATIVE else ABSOLUTIVE_ONE if forms == ABSOLUTIVE else forms
            forms |= ERGATIVE_ONE if forms & ABSOLUTIVE == ABSOLUTIVE_MANY else 0
        elif forms & MISREAD and not is_thing(phrase):
            forms |= ERGATIVE_ONE if start == sentence.start or phrase.entity is not None else 0
        for token in range(max(start - 1, sentence.start + 1), min(last + 2, sentence.end)):
            if words.has(token, words.adder) and (token > last or not words.has(token - 1, words.pause)):
                is_listed = True
        phrase.forms = forms | (forms & ONE) << 1 if is_listed else forms
        return phrase

    cdef name(self, Phrase phrase):
        """Find the name of the whole phrase, and note the titles that stand beside a name."""
        cdef WordTests words = self.words
        cdef int32_t token, at
        cdef Phrase alone
        for token in range(phrase.start, phrase.last + 1):
            if not self.notes.at[token].entity:
                continue
            entity = self.entities[self.notes.at[token].entity - 1]
            if is_a(entity, "ORG"):
                self.titles[self.lemma(token)] = entity
            if token == phrase.last:
                phrase.entity = entity if not is_a(phrase.entity, "PER") else phrase.entity
                at = token
                while at >= phrase.start and words.batch.tokens[at].end > <Py_ssize_t>entity.start:
                    at -= 1
                if at >= phrase.start and is_a(entity, "PER") and not words.has(at, words.modifier):
                    self.titles[self.lemma(at)] = entity
            elif not self.is_bare(token):
                continue
            elif words.has(token + 1, words.pause):
                # A list's last member gives its case to all.
                if phrase.forms and phrase.entity is None and self.notes.at[phrase.last].entity:
                    phrase.entity = entity
            elif self.is_apposed(phrase, token, entity):
                continue
            elif is_a(entity, "PER") or not words.has(token + 1, words.modifier):
                alone = Phrase.__new__(Phrase)
                alone.start, alone.head, alone.last = phrase.start, token, token
                alone.entity, alone.referent = entity, "THING"
                alone.forms = ABSOLUTIVE if words.has(max(phrase.start - 1, 0), words.adder) else ABSOLUTIVE_ONE
                self.loose.append(alone)

    cdef bint is_apposed(self, Phrase phrase, int32_t name, entity) except -1:
        """Whether a later noun of the phrase says what a bare name is."""
        cdef WordTests words = self.words
        cdef int32_t token
        cdef bint found = False
        for token in range(name + 1, phrase.last + 1):
            referent = words.read("referent", token, "")
            if self.notes.at[token].entity or not fits(entity.type, referent, token == name + 1):
                continue
            if referent == "BEING" and not phrase.forms and token > name + 1:
                continue
            found, self.titles[self.lemma(token)] = True, entity
            if words.has(token, words.modifier):
                break
            if phrase.entity is None or is_a(entity, "PER"):
                phrase.entity = entity
        return found

    cdef bint is_free(self, Mention verb, Phrase phrase, dict taken) except -1:
        """Whether a verb agrees with a phrase, and has no better subject."""
        if not self.agreement(verb) & phrase.forms:
            return False
        cdef Phrase rival = taken.get(verb.token)
        if rival is None or rival.is_predicate:
            return True
        if not rival.forms & self.agreement(verb) & ~MISREAD:
            return True
        if rival.entity is not None or phrase.entity is None:
            return False
        is_beside = (rival.last < verb.token) == (phrase.last < verb.token)
        return is_beside or verb.class_ == "STATE" or is_thing(rival)

    cdef Mention verb_of(self, Clauses sentence, Phrase phrase, dict taken):
        cdef list verbs = sentence.verbs
        cdef Py_ssize_t index = count_before(verbs, phrase.last + 1), at
        cdef Py_ssize_t stretch = sentence.stretch_at(phrase.start), limit = min(index + NEIGHBOURS, len(verbs))
        cdef Mention verb, before = None, after = None
        cdef bint is_ergative = phrase.forms & ERGATIVE, is_object = False
        cdef int32_t distance
        for at in range(index - 1, max(index - 1 - NEIGHBOURS, -1), -1):
            verb = verbs[at]
            if verb.stretch == stretch and verb.tense != "NONE" and verb.clause != "RELATIVE" and verb.last < phrase.start:
                before = verb if self.is_free(verb, phrase, taken) else None
                break
        for at in range(index, limit):
            verb = verbs[at]
            distance = verb.token - phrase.last
            if verb.stretch != stretch and verb.stretch != sentence.stretch_at(phrase.last):
                break
            if verb.tense != "NONE":
                if self.is_free(verb, phrase, taken):
                    after = verb
                    break
                if not is_ergative and at == index and distance <= 2:
                    is_object = True
                    break
            elif verb.clause == "JOINED" and is_ergative:
                if verb.token not in taken:
                    after = verb
                    break
            elif at == index and verb.partner is None:
                if not is_ergative and distance == 1:
                    return None
                if is_ergative and distance <= (2 if verb.clause == "RELATIVE" else verb.clause == "MANNER"):
                    if before is None or (distance == 1 and verb.clause == "RELATIVE"):
                        return verb
        if before is not None and after is not None and after.clause != "RELATIVE":
            # After a verb that opens its clause comes what it reports.
            if before.token == sentence.start or phrase.start > before.last + 1 or not is_ergative:
                before = None
            elif after.token == phrase.last + 1:
                before = None
        verb = before or after
        if verb is None and not is_object and (is_ergative or phrase.start == sentence.start):
            for at in range(index, limit):
                verb = verbs[at]
                if verb.clause == "MAIN":
                    return verb if self.is_free(verb, phrase, taken) else None
            return None
        if verb is not None and not is_ergative and phrase.entity is None and verb.content is not None:
            phrase.is_predicate = phrase.start <= verb.content.token <= phrase.last
            if phrase.is_predicate and verb.token in taken:
                return None
        return verb


cdef bint fits(str type, str referent, bint is_next) except -1:
    """Whether a noun may say what a name of this type stands for."""
    if type == "PER":
        return referent in ("PERSON", "OFFICE", "BEING")
    if referent in ("BODY", "INSTITUTION"):
        return is_next or type == "ORG"
    return is_next and referent == "THING"
