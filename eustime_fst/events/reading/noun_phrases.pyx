"""A sentence's noun phrases: the name that each holds, and the verb that agrees with it. A phrase is its last node."""

cimport cython
from libc.stdint cimport uint8_t

from eustime_fst.core.base.memory cimport append, release
from eustime_fst.core.text.tokens cimport chosen_reading
from eustime_fst.events.clauses cimport Clauses, as_event
from eustime_fst.events.nodes cimport Name, Node, has
from eustime_fst.events.rules.word_tests cimport WordTests
from eustime_fst.events.values cimport *

from eustime_fst.events.values import NUMBERS

#: By the values of the scales `case` and `agreement`.
cdef uint8_t[256] FORMS
for value, forms in {
    "ERG-SG": ERGATIVE_ONE, "ERG-PL": ERGATIVE_MANY, "ERG": ERGATIVES, "ABS-SG": ABSOLUTIVE_ONE,
    "ABS-PL": ABSOLUTIVE_MANY, "ABS": ABSOLUTIVES, "SPEAKER": FIRST_PERSON, "OTHER": OTHER_PERSON,
    "EITHER": ABSOLUTIVE_MANY | MISREAD, "ERG-SG-ONLY": ERGATIVE_ONE | MISREAD,
}.items():
    FORMS[<int>NUMBERS[value]] = forms


@cython.final
cdef class PhraseReader:
    def __cinit__(self, WordTests words not None):
        self.words, self.titles = words, {}

    def __dealloc__(self):
        release(&self.apart)

    cdef int find_subjects(self, Clauses sentence) except -1:
        """Offer each phrase to the verbs, from the left. The members of a list go as one."""
        cdef Node* phrase = sentence.start
        cdef Node* member = NULL
        cdef Node* awaited = NULL  # the start of the next member
        cdef Node* other
        cdef bint is_cased
        for other in sentence.verbs[: sentence.verb_count]:
            other.agreement = FORMS[self.words.read(BY_AGREEMENT, other.auxiliary, NONE)] if other.auxiliary else 0
        while phrase < sentence.end:
            if phrase.marks & PHRASE_END:
                is_cased = self.read(sentence, phrase)
                if member != NULL and phrase.start == awaited and phrase.forms & ERGATIVES:
                    phrase.start, phrase.named = member.start, member.named if member.named else phrase.named
                    describe(phrase)
                elif member:
                    offer(sentence, member)
                for other in (<Node**>self.apart.data)[: self.apart.size // sizeof(Node*)]:
                    offer(sentence, other)
                awaited = sentence.ask(NEXT_MEMBER, phrase.start, phrase, NULL) if is_cased else NULL
                member = phrase if awaited else NULL
                if is_cased and not member:
                    offer(sentence, phrase)
            phrase += 1
        if member:
            offer(sentence, member)
        return 0

    cdef bint read(self, Clauses sentence, Node* phrase) except -1:
        """False if its case is no subject's."""
        cdef uint8_t forms = FORMS[self.words.read(BY_CASE, phrase, NONE)]
        cdef Node* node = phrase.start
        forms = forms or (ABSOLUTIVES if phrase.marks & BARE_NAME else 0)
        sentence.search.phrase, self.apart.size = phrase, 0
        phrase.marks |= CASED if forms else 0
        while node <= phrase:
            if node.name:
                self.read_name(sentence, phrase, node.name)
            node += 1
        if forms:
            node = sentence.about(PHRASE_HEAD, phrase)
            phrase.head, phrase.referent = node if node else phrase, self.words.read(BY_REFERENT, node, NONE) if node else NONE
            describe(phrase)
            if phrase.name:
                # A name is singular, unless it is plural in form, as a team's or a state's may be.
                forms = ERGATIVE_ONE if forms == ERGATIVES else ABSOLUTIVE_ONE if forms == ABSOLUTIVES else forms
                forms |= ERGATIVE_ONE if forms & ABSOLUTIVES == ABSOLUTIVE_MANY else 0
            elif forms & MISREAD and sentence.ask(MISREAD_SUBJECT, phrase.start, phrase, NULL):
                forms |= ERGATIVE_ONE
            phrase.forms = forms | (forms & ONE) << 1 if forms & ONE and sentence.about(IN_LIST, phrase) else forms
            describe(phrase)
        sentence.search.phrase = NULL
        return forms != 0

    cdef int read_name(self, Clauses sentence, Node* phrase, Name* name) except -1:
        """Note the nouns that say what a name is, and whether the phrase stands for it."""
        cdef Node* noun = sentence.ask(TITLE, name.first, name.last, NULL)
        cdef Node* last = name.last
        if noun:
            self.titles[chosen_reading(noun.token).lemma.hash] = <size_t>name
        while last < phrase:
            noun = sentence.ask(APPOSITION, name.first, name.last, last)
            if noun <= last:
                break
            self.titles[chosen_reading(noun.token).lemma.hash], last = <size_t>name, noun
            if not has(noun, self.words.modifier) and (phrase.named == NULL or name.type == PER):
                phrase.named = name
        if last != name.last or not sentence.ask(NAME_IN_PHRASE, name.first, last, NULL):
            return 0
        cdef int label = sentence.search.label
        if label in (APART, LISTED) and last != phrase:
            last.start, last.head, last.named, last.referent = phrase.start, last, name, THING
            last.forms = ABSOLUTIVES if label == LISTED else ABSOLUTIVE_ONE
            describe(last)
            append(&self.apart, &last, sizeof(last))
        elif phrase.named == NULL or (label != FIRST and phrase.named.type != PER):
            phrase.named = name
        return 0

    cdef Name* titled(self, const Node* noun) except? NULL:
        return <Name*><size_t>self.titles.get(chosen_reading(noun.token).lemma.hash, 0) if self.titles else NULL


cdef void describe(Node* phrase) noexcept:
    phrase.marks &= ~(ERGATIVE | NAMED | INANIMATE)
    phrase.marks |= (ERGATIVE if phrase.forms & ERGATIVES else 0) | (NAMED if phrase.named else 0)
    phrase.marks |= INANIMATE if phrase.referent in (NONE, THING) else 0


cdef void offer(Clauses sentence, Node* phrase) noexcept:
    """Make it the subject of its verb, if it has one. A phrase that holds the predicate only fills an empty place."""
    sentence.search.phrase = phrase
    cdef Node* verb = as_event(sentence.ask(SUBJECT_VERB, phrase.start, phrase, NULL))
    sentence.search.phrase = NULL
    if verb == NULL:
        return
    if not phrase.marks & (ERGATIVE | NAMED) and phrase.start <= verb.content <= phrase:
        if verb.subject:
            return
        phrase.marks |= PREDICATE
    verb.subject = phrase
    verb.marks = verb.marks & ~(SETTLED | SUBJECT_FIRST) | TAKEN | (SUBJECT_FIRST if phrase < verb else 0)
    if not phrase.marks & PREDICATE and phrase.forms & verb.agreement & ~MISREAD:
        verb.marks |= SETTLED
