"""A node for each token of one document, marked with what the other layers have found there."""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset

from eustime_fst.core.base.memory cimport extend, release
from eustime_fst.core.patterns.unit_results cimport Offsets, Unit, UnitColumns, spans_of
from eustime_fst.core.text.batch cimport Batch
from eustime_fst.core.text.tokens cimport PARAGRAPH
from eustime_fst.events.nodes cimport Name, Node, has
from eustime_fst.events.rules.rule_actions cimport bar
from eustime_fst.events.time_attachment cimport Time
from eustime_fst.events.values cimport *

from eustime_fst.events import values
from eustime_fst.events.time_bounds import date_bounds

cdef dict NUMBERS = values.NUMBERS

cdef enum:
    DEPTH = 4  # of quotations inside one another


cdef uint8_t side(Time time, tuple today) except 255:
    """Its relation to the document date, where that is BEFORE, AFTER or IS_INCLUDED."""
    if today is None or time.earliest is None or time.latest is None:
        return NONE
    if time.latest < <str>today[0]:
        return BEFORE
    if time.earliest > <str>today[1]:
        return AFTER
    return IS_INCLUDED if <str>today[0] <= time.earliest and time.latest < <str>today[1] else NONE


@cython.final
cdef class DocumentNodes:
    def __cinit__(self, Batch batch not None, int32_t finite):
        self.batch, self.finite, self.times, self.sentence_times, self.held = batch, finite, [], {}, []

    def __dealloc__(self):
        release(&self.memory)
        release(&self.name_list)

    cdef int turn_to(self, int32_t start, int32_t end, doc) except -1:
        """No event is made on a time, a signal or a fixed phrase."""
        cdef int32_t at
        self.memory.size = self.name_count = 0
        self.start = <Node*>extend(&self.memory, (end - start) * sizeof(Node))
        self.end = self.start + end - start
        memset(self.start, 0, self.memory.size)
        for at in range(end - start):
            self.start[at].token = self.batch.tokens + start + at
        if self.times or self.held:
            self.times, self.sentence_times, self.held = [], {}, []
        if (dct := doc.dct) is not self.dct and dct != self.dct:
            self.dct, self.today = dct, date_bounds(dct)
        self.bar_units(doc.mwus)
        if found := <list?>doc.timex:
            self.place_times(found)
        if found := <list?>doc.signals:
            self.place_signals(found)
        return 0

    cdef Span covered(self, int64_t start, int64_t end) noexcept:
        """The nodes that overlap some characters."""
        cdef Node* low = self.start
        cdef Node* high = self.end
        cdef Node* middle
        while low < high:
            middle = low + (high - low) // 2
            if middle.token.end <= start:
                low = middle + 1
            else:
                high = middle
        while high < self.end and high.token.start < end:
            high += 1
        return Span(low, high)

    cdef int bar_units(self, units) except -1:
        """They are still in their columns, unless the Doc has been handed out."""
        cdef Span span
        cdef const Offsets* words
        if type(units) is not UnitColumns:
            for each in units:
                if each.kind == "fixed":
                    span = self.covered(each.spans[0][0], each.spans[len(each.spans) - 1][1])
                    bar(span.start, span.end - 1)
            return 0
        cdef UnitColumns columns = units
        cdef const Unit* unit = columns.first
        while unit < columns.last:
            if <str>(<tuple>columns.found.units.labels[unit.label])[0] == "fixed":
                words = spans_of(columns.found, unit)
                span = self.covered(words[0].start, words[unit.count - 1].end)
                bar(span.start, span.end - 1)
            unit += 1
        return 0

    cdef int place_times(self, list timexes) except -1:
        cdef Span span
        cdef Time time
        cdef Node* node
        cdef dict numbers = {}, textless = {timex.id: timex for timex in timexes if timex.start is None}
        for timex in timexes:
            span = Span(NULL, NULL) if timex.start is None or timex.end is None else self.covered(timex.start, timex.end)
            if span.start == span.end:
                continue
            if textless and timex.earliest:
                # A length such as "two years ago" stands for the date that it reaches.
                point = textless.get(timex.beginPoint)
                if point is None or point.earliest != timex.earliest:
                    point = textless.get(timex.endPoint) or point
                timex = point or timex
            time = Time.__new__(Time)
            time.first, time.last, time.timex, time.has_text = span.start, span.end - 1, timex, bool(timex.text)
            time.value, time.earliest, time.latest = timex.value or "", timex.earliest or None, timex.latest or None
            time.type, time.side = NUMBERS.get(timex.type, 0), side(time, self.today)
            time.node.token, time.node.time, time.node.type = time.last.token, <void*>time, time.type
            time.node.number = numbers.setdefault(timex.id, len(numbers))
            time.node.marks = IN_TIME | (0 if time.earliest is None else DATED)
            node = span.start
            while node < span.end:
                node.marks |= BARRED | IN_TIME
                node += 1
            self.times.append(time)
            self.sentence_times.setdefault(span.start.token.sentence, []).append(time)
        return 0

    cdef int place_signals(self, list signals) except -1:
        """Of one in several parts, the first stands for all."""
        cdef Span span
        cdef Node* node
        cdef set seen = set()
        self.held += signals
        for signal in signals:
            span = self.covered(signal.start, signal.end)
            if span.start < span.end:
                span.start.signal = <void*>signal
                span.start.marks |= 0 if signal.id in seen else SIGNAL
                seen.add(signal.id)
            node = span.start
            while node < span.end:
                node.marks |= 0 if has(node, self.finite) else BARRED
                node += 1
        return 0

    cdef int place_names(self, list entities) except -1:
        cdef Node* last = self.start
        cdef Node* first
        cdef Name* name
        cdef int64_t start, end
        self.held += entities
        self.name_list.size = 0
        self.names = name = <Name*>extend(&self.name_list, len(entities) * sizeof(Name))
        for entity in entities:
            start, end = entity.start, entity.end
            while last < self.end - 1 and last.token.end < end:
                last += 1
            first = last
            while first > self.start and (first - 1).token.end > start and (first - 1).token.sentence == last.token.sentence:
                first -= 1
            name[0] = Name(<void*>entity, first, last, NUMBERS.get(entity.type, <int>MISC))
            last.name, last.entity = name, name.type
            last.marks |= BARE_NAME if <str?>entity.lemma == <str?>entity.text else 0
            name, self.name_count = name + 1, self.name_count + 1
        return 0

    cdef void find_quotations(self) noexcept:
        """One counts only if it closes within its paragraph."""
        cdef Node* starts[DEPTH]
        cdef Node* node = self.start
        cdef Node* inside
        cdef int32_t depth = 0
        while node < self.end:
            if node.token.gap == PARAGRAPH:
                depth = 0
            if node.marks & QUOTE_START and depth < DEPTH:
                starts[depth] = node
                depth += 1
            elif node.marks & QUOTE_END and depth:
                depth -= 1
                inside = starts[depth]
                while inside <= node:
                    inside.quote = node
                    inside += 1
            node += 1
