"""Fits a chosen reading's part of speech, features and lemma to the habits of the training treebank.

Two small classifiers run from left to right. One picks among the edits that training saw made to readings with
the same columns. The other picks the lemma's letter case, or a replacement that training saw for it.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int8_t, int32_t, uint32_t

from eustime_fst.core.analyser.candidates cimport FOREIGN_LAYER
from eustime_fst.core.analyser.reading_kinds cimport CAPITAL
from eustime_fst.core.analyser.words cimport Reading
from eustime_fst.core.base.int_tables cimport require
from eustime_fst.core.base.letters cimport is_letter, put_utf8, take_utf8, to_lower, to_upper
from eustime_fst.core.base.memory cimport (
    Arena, Buffer, Text, allocate, append, bytes_of, clear_arena, clear_table, find, hash_bytes, intern, keep, release,
    reserve, same_bytes,
)
from eustime_fst.core.tagger.features cimport columns_of, ending_of
from eustime_fst.core.tagger.perceptron cimport Perceptron
from eustime_fst.core.tagger.tagging_state cimport COARSE, FINE, LEXICAL, Profile
from eustime_fst.core.tagger.weights cimport TABLE_SIZE, pair, place_of, salted
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport Token, chosen_reading

cdef enum:
    MAX_LEMMAS = 16
    KEPT_WEIGHTS = 256


cdef struct Neighbour:
    uint32_t form, lexical, coarse, fine, columns, shape


cdef inline uint32_t text_hash(Text text) noexcept nogil:
    return hash_bytes(text.data, text.size)


cdef inline bint same(Text a, Text b) noexcept nogil:
    return a.size == b.size and same_bytes(a.data, b.data, a.size)


cdef inline int weigh(const int8_t* table, const uint32_t* contexts, uint32_t label) noexcept nogil:
    """In fours, as compilers unroll a loop of 7 steps but not one of 28."""
    cdef int total = 0, at
    for at in range(0, CONTEXT_COUNT, 4):
        total += table[place_of(contexts[at] + label)] + table[place_of(contexts[at + 1] + label)]
        total += table[place_of(contexts[at + 2] + label)] + table[place_of(contexts[at + 3] + label)]
    return total


cdef inline Neighbour neighbour(const Token* token, bint present) noexcept nogil:
    if not present:
        return Neighbour(0, 0, 0, 0, 0, 0)
    cdef const Profile* profile = <const Profile*>token.word.profile
    cdef const uint32_t* labels = profile.options[token.chosen].labels
    return Neighbour(profile.form, labels[LEXICAL], labels[COARSE], labels[FINE], chosen_reading(token).kind.tags.hash, profile.shape)


cdef void contexts_of(const Token* token, int32_t before, int32_t after, uint32_t last_edit, uint32_t* out) noexcept nogil:
    """`before` and `after` count the sentence's other tokens."""
    cdef Neighbour own = neighbour(token, True)
    cdef Neighbour left = neighbour(token - 1, before > 0), far_left = neighbour(token - 2, before > 1)
    cdef Neighbour right = neighbour(token + 1, after > 0), far_right = neighbour(token + 2, after > 1)
    cdef const Reading* reading = chosen_reading(token)
    cdef uint32_t shape = own.shape | reading.layer << 8 | (before == 0) << 10
    # A treebank may give an adposition the features of the word before it.
    cdef uint32_t head = left.lexical if same(reading.kind.upos, Text("ADP", 3)) else own.lexical
    cdef uint32_t[CONTEXT_COUNT] values = [
        own.coarse, own.fine, own.columns, own.lexical, own.form, pair(own.lexical, own.fine), pair(own.form, own.fine),
        pair(own.coarse, shape), pair(own.lexical, shape), pair(ending_of(reading.lemma.text, 3), own.coarse),
        pair(ending_of(reading.lemma.text, 4), reading.layer), pair(ending_of(token.word.form, 4), own.coarse),
        pair(own.coarse, left.fine), pair(own.coarse, left.columns), pair(own.coarse, left.lexical),
        pair(own.coarse, last_edit), pair(own.lexical, left.fine), pair(own.lexical, left.lexical),
        pair(own.fine, right.coarse), pair(own.fine, right.lexical), pair(own.lexical, right.coarse),
        pair(own.form, right.form), pair(own.fine, pair(left.coarse, far_left.coarse)),
        pair(own.fine, pair(right.coarse, far_right.coarse)), pair(shape, left.shape | right.shape << 8),
        pair(own.fine, left.coarse), head, pair(head, 1),
    ]
    cdef int at
    for at in range(CONTEXT_COUNT):
        out[at] = salted(values[at], at + 1)


cdef int order_of(Text a, Text b) noexcept nogil:
    """Compare two features' names as CoNLL-U orders them."""
    cdef uint32_t at
    for at in range(min(a.size, b.size)):
        if to_lower(a.data[at] & 127) != to_lower(b.data[at] & 127):
            return <int>to_lower(a.data[at] & 127) - <int>to_lower(b.data[at] & 127)
    return <int>a.size - <int>b.size


cdef int edit_features(Text feats, const Edit* edit, Buffer* out) except -1 nogil:
    cdef uint32_t at = 0, end, equals
    cdef int32_t index = 0, order
    cdef size_t start = out.size
    cdef Text piece
    while at < feats.size or index < edit.count:
        end = equals = at
        while end < feats.size and feats.data[end] != c"|":
            equals = end if feats.data[end] == c"=" else equals
            end += 1
        if at >= feats.size or index == edit.count:
            order = 1 if at >= feats.size else -1
        else:
            order = order_of(Text(feats.data + at, equals - at), edit.changes[index].name)
        piece = Text(feats.data + at, end - at) if order < 0 else edit.changes[index].text
        at, index = end + 1 if order <= 0 else at, index + (order >= 0)
        if piece.size:
            append(out, b"|", out.size > start)
            append(out, piece.data, piece.size)
    return 0


cdef Text recased(Text text, bint title, Buffer* out) noexcept nogil:
    """In lower case, or with a capital on each part. The buffer has the room."""
    cdef char* start = out.data + out.size
    cdef uint32_t at = 0, size = 0, letter = 0
    cdef bint raised
    while at < text.size:
        raised = title and not is_letter(letter)
        letter = take_utf8(text.data, &at)
        size += put_utf8(start + size, to_upper(letter) if raised else to_lower(letter))
    out.size += size
    return Text(start, size)


cdef uint32_t* numbers_of(Arena* arena, list numbers) except NULL:
    """With a 0 after them."""
    cdef uint32_t* copy = <uint32_t*>allocate(arena, (len(numbers) + 1) * sizeof(uint32_t))
    for at, number in enumerate(numbers):
        copy[at] = number & 0xFFFFFFFF
    return copy


cdef class Adjuster:
    """It does not change after training, so threads share it. Corrupt tables raise ValueError or TypeError."""

    def __cinit__(self, list edits not None, dict choices not None, dict replacements not None, weights=None):
        cdef size_t size = TABLE_SIZE
        cdef Change* changes
        cdef Edit* edit
        cdef Choice* choice
        cdef Text* texts
        cdef uint32_t key
        cdef str name, old, value
        self.weights = bytes(TABLE_SIZE) if weights is None else weights
        self.table = <const int8_t*>bytes_of(self.weights, &size)
        require(size == TABLE_SIZE)
        self.edits = <Edit*>allocate(&self.arena, (len(edits) + 1) * sizeof(Edit))
        for at, source in enumerate(edits, 1):
            settings = {name: (old, value) for name, old, value in [piece.split("=") for piece in str.split(source)]}
            edit = &self.edits[at]
            edit.hash, edit.upos = text_hash(self.text(source)), self.text(settings.pop("upos", ("", ""))[1])
            edit.upos_hash = text_hash(edit.upos)
            edit.changes = changes = <Change*>allocate(&self.arena, len(settings) * sizeof(Change))
            for name in sorted(settings, key=str.lower):
                old, value = [f"{name}={setting}" if setting else "" for setting in settings[name]]
                changes[edit.count] = Change(
                    self.text(name), self.text(value), text_hash(self.text(value)) if value else 0,
                    text_hash(self.text(old)) if old else 0,
                )
                edit.count += 1
        for source, listed in choices.items():  # a part of speech, and after a space the features if they count
            upos, space, feats = str.partition(source, " ")
            key = pair(text_hash(self.text(upos)), text_hash(self.text(feats)) if space else 1)
            require(all([0 <= number < len(edits) for number in listed]))
            choice = self.new_choice(listed)
            intern(&self.choices, &self.arena, &key, sizeof(key)).value = choice
        for source, listed in replacements.items():
            texts = <Text*>allocate(&self.arena, (len(listed) + 2) * sizeof(Text))
            for at, value in enumerate([*listed[: MAX_LEMMAS // 2], "", source]):
                texts[at] = self.text(value)
            intern(&self.replacements, &self.arena, texts[at].data, texts[at].size).value = texts

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_table(&self.choices)
        clear_table(&self.replacements)

    cdef Text text(self, str text) except *:
        data = text.encode() if text is not None else require(False)
        return Text(<char*>keep(&self.arena, <char*>data, len(data)), len(data))

    cdef Choice* new_choice(self, listed) except NULL:
        cdef Choice* choice = <Choice*>allocate(&self.arena, sizeof(Choice))
        cdef const Edit* edit
        cdef dict places = {}
        cdef list labels = [0], terms = [], signed  # the first label is that of no edit
        for number in listed:
            edit = &self.edits[number + 1]
            signed = [(edit.hash, 1)] + [(edit.upos_hash, 1)] * (edit.upos.size > 0)
            for at in range(edit.count):
                signed += [(edit.changes[at].gained, 1)] * (edit.changes[at].gained != 0)
                signed += [(edit.changes[at].lost, -1)] * (edit.changes[at].lost != 0)
            for label, sign in signed:
                if label not in places:
                    places[label] = len(labels)
                    labels.append(label)
                terms.append(sign * places[label])
            terms.append(0)
        choice.numbers = <const int32_t*>numbers_of(&self.arena, [number + 1 for number in listed])
        choice.terms = <const int32_t*>numbers_of(&self.arena, terms)
        choice.labels, choice.label_count = numbers_of(&self.arena, labels), len(labels)
        return choice

    cdef void reward(self, const Edit* edit, const uint32_t* contexts, int change) noexcept nogil:
        cdef int32_t at
        self.perceptron.update(contexts, CONTEXT_COUNT, edit.hash, change)
        if edit.upos.size:
            self.perceptron.update(contexts, CONTEXT_COUNT, edit.upos_hash, change)
        for at in range(edit.count):
            if edit.changes[at].gained:
                self.perceptron.update(contexts, CONTEXT_COUNT, edit.changes[at].gained, change)
            if edit.changes[at].lost:
                self.perceptron.update(contexts, CONTEXT_COUNT, edit.changes[at].lost, -change)

    cdef const Choice* choice_of(self, const Token* token) noexcept nogil:
        """NULL if no edit is open to the token."""
        cdef uint32_t key = columns_of(chosen_reading(token))
        cdef const Choice* choice = <const Choice*>find(&self.choices, &key, sizeof(key))
        if choice == NULL:
            key = pair(chosen_reading(token).kind.upos_hash, 1)
            choice = <const Choice*>find(&self.choices, &key, sizeof(key))
        return choice if choice != NULL and choice.numbers[0] else NULL

    cdef const Edit* choose_edit(self, const Choice* choice, const uint32_t* contexts, const Lesson* lesson) noexcept nogil:
        cdef int32_t[KEPT_WEIGHTS] weights
        cdef const int32_t* numbers = choice.numbers
        cdef const int32_t* term = choice.terms
        cdef int32_t right = lesson.edit if lesson != NULL else -1, best = 0, at, score, weight
        for at in range(min(choice.label_count, KEPT_WEIGHTS)):
            weights[at] = weigh(self.table, contexts, choice.labels[at])
        cdef int32_t top = weights[0] - self.margin * (right == 0)
        cdef bint offered = right == 0
        while numbers[0]:
            offered, score = offered or numbers[0] == right, -self.margin * (numbers[0] == right)
            while term[0]:
                at = -term[0] if term[0] < 0 else term[0]
                weight = weights[at] if at < KEPT_WEIGHTS else weigh(self.table, contexts, choice.labels[at])
                score += -weight if term[0] < 0 else weight
                term += 1
            term += 1
            if score > top:
                best, top = numbers[0], score
            numbers += 1
        if offered and best != right:
            self.reward(&self.edits[right], contexts, 1)
            self.reward(&self.edits[best], contexts, -1)
        return &self.edits[right if offered else best]

    cdef int choose_lemma(
        self, const Token* token, const Text* listed, uint32_t* contexts, Outcome* outcome, Buffer* strings,
        const Lesson* lesson,
    ) except -1 nogil:
        cdef Text lemma = outcome.lemma, form = token.word.form
        cdef Text[MAX_LEMMAS] lemmas
        cdef uint32_t[MAX_LEMMAS] labels
        cdef int count = 1, at, earlier, best = 0, right = -1, score, top = 0
        lemmas[0], labels[0] = lemma, pair(0, 1)
        if token.word.shape & CAPITAL:
            lemmas[1], lemmas[2], lemmas[3] = recased(lemma, False, strings), recased(lemma, True, strings), form
            labels[1], labels[2], labels[3], count = pair(1, 1), pair(2, 1), pair(3, 1), 4
        if outcome.edit.upos.size:  # an inflected word may have become a word of its own
            lemmas[count], labels[count] = recased(form, False, strings), pair(4, 1)
            count += 1
        while listed != NULL and listed.size:
            lemmas[count], labels[count] = listed[0], text_hash(listed[0])
            count, listed = count + 1, listed + 1
        for at in range(1, count):
            if not same(lemma, lemmas[at]):
                break
        else:
            return 0
        contexts[0] = salted(pair(outcome.edit.upos_hash if outcome.edit.upos.size else 0, contexts[0]), 90)
        contexts[1] = salted(text_hash(outcome.upos), 91)
        for at in range(count):
            for earlier in range(at):
                if same(lemmas[earlier], lemmas[at]):
                    break
            else:
                score = weigh(self.table, contexts, labels[at])
                if lesson != NULL and same(lemmas[at], lesson.lemma):
                    right, score = at, score - self.margin
                if at == 0 or score > top:
                    best, top = at, score
        if 0 <= right != best:
            self.perceptron.update(contexts, CONTEXT_COUNT, labels[right], 1)
            self.perceptron.update(contexts, CONTEXT_COUNT, labels[best], -1)
        outcome.lemma = lemmas[best]
        return 0

    cdef int adjust(
        self, const Token* token, int32_t before, int32_t after, Outcome* outcome, Buffer* strings, const Lesson* lesson
    ) except -1 nogil:
        """`outcome` comes in as the previous token's."""
        cdef const Reading* reading = chosen_reading(token)
        cdef uint32_t[CONTEXT_COUNT] contexts
        cdef size_t size = 0
        cdef const Choice* choice = self.choice_of(token)
        cdef const Text* listed = <const Text*>find(&self.replacements, reading.lemma.text.data, reading.lemma.text.size)
        if (choice == NULL and listed == NULL and not token.word.shape & CAPITAL) or reading.layer == FOREIGN_LAYER:
            outcome[0] = Outcome(self.edits, reading.lemma.text, reading.kind.upos, reading.kind.feats)
            return 0
        contexts_of(token, before, after, outcome.edit.hash if before else 0, contexts)
        outcome.edit = self.edits if choice == NULL else self.choose_edit(choice, contexts, lesson)
        outcome.upos = outcome.edit.upos if outcome.edit.upos.size else reading.kind.upos
        outcome.lemma, outcome.feats, strings.size = reading.lemma.text, reading.kind.feats, 0
        if outcome.edit.count:
            edit_features(reading.kind.feats, outcome.edit, strings)
            size = strings.size
        reserve(strings, 8 * (<size_t>outcome.lemma.size + token.word.form.size))
        if outcome.edit.count:
            outcome.feats = Text(strings.data, size)
        return self.choose_lemma(token, listed, contexts, outcome, strings, lesson)

    def fit(self, Batch batch not None, list lessons not None, int runs, int epochs, int margin, int scale):
        cdef int32_t count = batch.sentence_count, at, token, start, end
        cdef int32_t* order = <int32_t*>allocate(&self.arena, count * sizeof(int32_t))
        cdef Lesson* taught = <Lesson*>allocate(&self.arena, batch.token_count * sizeof(Lesson))
        cdef Buffer strings = Buffer(NULL, 0, 0)
        cdef Outcome outcome
        require(len(lessons) == batch.token_count)
        for at, (edit, lemma) in enumerate(lessons):
            require(batch.tokens[at].word.profile != NULL)
            taught[at] = Lesson(edit, self.text(lemma))
        self.perceptron, self.margin = Perceptron(), margin
        self.table = self.perceptron.table
        try:
            for turn in range(runs * epochs):
                PyErr_CheckSignals()
                self.perceptron.shuffle(order, count)
                for at in range(count):
                    start, end = batch.sentences[order[at]].start, batch.sentences[order[at]].end
                    for token in range(start, end):
                        self.adjust(&batch.tokens[token], token - start, end - token - 1, &outcome, &strings, &taught[token])
                    self.perceptron.step += 1
                if turn % epochs == epochs - 1:
                    self.perceptron.finish_run()
        finally:
            release(&strings)
        return self.perceptron.average(runs, scale)
