# cython: boundscheck=True, wraparound=True
"""From a chunk to its meaning: runs the `do` lines of its rule and of the chunks under it."""

cimport cython

from eustime_fst.core.base.letters cimport decode
from eustime_fst.core.text.batch cimport Batch

from math import prod

from eustime_fst.grammar.do_lines import USE, Slot, literal
from eustime_fst.timex import numerals
from eustime_fst.timex.meaning import meaning_of

NUMERALS = "numeral"
JOINERS = "-/,"

cdef enum:
    CACHE_SIZE = 50000
    WHOLE = -1  # a token that is not cut; its halves are 0 and 1

cdef enum Action:
    GIVE, FILL, JOIN, CUT, TAKE, DIGITS

cdef dict ACTIONS = {"join": JOIN, "cut": CUT, USE: TAKE, "digits": DIGITS}
cdef object UNSEEN = object()


@cython.final
cdef class Instruction:
    """A statement, sorted by what it does. `capture` and `word_class` are those of its first argument."""

    cdef Action action
    cdef str condition, capture, word_class
    cdef tuple operation

    def __cinit__(self, name, tuple arguments, condition):
        self.operation, self.condition = (name, *arguments), condition or None
        self.action = ACTIONS.get(name, FILL if Slot in map(type, arguments) else GIVE)
        if arguments and type(arguments[0]) is Slot:
            self.capture, self.word_class = arguments[0][:2]


@cython.final
cdef class Interpreter:
    cdef object programs
    cdef list instructions, rule_names
    cdef dict classes, values
    cdef set cutters, multipliers, number_rules, checked
    # By their wording: what the members of groups mean, the operations of pieces, and the values of words.
    cdef dict wholes, pieces, words, numbers

    def __cinit__(self, programs):
        self.programs, self.classes, self.values = programs, programs.classes, programs.values
        self.instructions, self.rule_names = [], [rule.name for rule in programs.rules]
        self.cutters, self.multipliers = set(), set()
        self.number_rules = {at for at, rule in enumerate(programs.rules) if rule.level == "numbers"}
        for at, program in enumerate(programs.statements):
            self.instructions.append([Instruction(*statement) for statement in program if statement.name != "only"])
            for statement in program:
                if statement.name in ("cut", "multiply"):
                    (self.cutters if statement.name == "cut" else self.multipliers).add(at)
        self.forget()

    cdef forget(self):
        self.wholes, self.pieces, self.words, self.numbers, self.checked = {}, {}, {}, {}, set()

    def members(self, Batch batch not None, match):
        if len(self.wholes) + len(self.pieces) + len(self.words) + len(self.numbers) + len(self.checked) >= CACHE_SIZE:
            self.forget()
        rule = match.rule
        if tie := self.programs.groups[rule]:
            return self.group(batch, match, tie, self.programs.shared[rule])
        extent = self.programs.extents[rule]
        _, first, last, _ = extent and first_named(match.captures, extent) or (None, match.start, match.end, None)
        return [(first, last, self.meanings(batch, match), None)]

    cdef list group(self, Batch batch, match, str tie, tuple shared):
        """In a range or a list, a bare number borrows its neighbour's meaning."""
        cdef list members = [], lenders = []
        cdef dict numbers = {}
        for name, first, last, chunk in <list>match.captures:
            if name == "number":
                numbers[len(members)] = self.number_in(batch, first, last, chunk, WHOLE)
                members.append([first, last, ()])
            elif name == "member" and chunk is not None:
                if (meanings := self.wholes.get(wording := chunk.wording())) is None:
                    self.wholes[wording] = meanings = self.meanings(batch, chunk)
                if meanings:
                    lenders.append(len(members))
                members.append([first, last, meanings])
        for index, number in numbers.items():
            if lenders and number is not None:
                lender = max([other for other in lenders if other < index], default=lenders[0])
                members[index][2] = (members[lender][2][-1].renumbered(number, follows=lender < index),)
        group = None
        for at, (first, last, meanings) in enumerate(members):
            members[at] = first, last, tuple([meaning.extended(shared) for meaning in meanings]) if shared else meanings, group
            group = tie if meanings else group
        return members

    cdef tuple meanings(self, Batch batch, match):
        try:
            return self.interpret(batch, match)
        except ValueError:
            return ()

    cdef tuple interpret(self, Batch batch, match):
        cdef list found = [], operations, parts
        # Name the expression after the lowest rule that covers all of it.
        lowest = match
        while (parts := lowest.parts) and same_tokens(parts[0], match):
            lowest = parts[0]
        for side in range(1 if self.cutters.isdisjoint(match.rules()) else 2):
            self.run(batch, match, side, operations := [])
            if operations:
                found.append(meaning_of(tuple(operations), self.rule_names[lowest.rule]))
        if len(found) == 2 and found[1].is_year and found[1].is_absolute:
            # The second year may leave its century to the first.
            found[1] = found[0].renumbered(found[1].steps[0][2], follows=True)
        return tuple(found)

    cdef piece(self, Batch batch, whole, part, int side, list out):
        """Most new dates are made of a year, a month and a day that have each been met before."""
        if same_tokens(part, whole):
            return self.run(batch, part, side, out)
        key = (part.wording(), side) if side else part.wording()
        found = self.pieces.get(key)
        if found is None:
            self.run(batch, part, side, found := [])
            self.pieces[key] = found = tuple(found)
        out.extend(found)

    cdef run(self, Batch batch, match, int side, list out):
        """Adds a chunk's operations. Raises ValueError if a word does not have the value that its rule needs."""
        cdef Instruction step
        cdef list captures = None
        cdef str cut = None
        for step in <list>self.instructions[match.rule]:
            if captures is None and (step.condition or step.action not in (GIVE, JOIN)):
                captures = match.captures
            if step.condition and first_named(captures, step.condition) is None:
                continue
            if step.action == GIVE:
                out.append(step.operation)
            elif step.action == JOIN:
                for part in <list>match.parts:
                    if part.rule not in self.number_rules:
                        self.piece(batch, match, part, side, out)
            elif step.action == CUT:
                cut = step.capture
            elif step.action == FILL:
                self.fill(batch, step.operation, captures, cut, side, out)
            else:
                half = side if step.capture == cut else WHOLE
                for name, start, end, chunk in captures:
                    if name != step.capture:
                        continue
                    if step.action == DIGITS:
                        text = "".join([half_of(batch.form(token), half) for token in range(start, end)])
                        fields = zip(step.operation[2:], numerals.groups(text))
                        out.extend([("set", str(field), number) for field, number in fields if field != "skip"])
                    elif chunk is not None and step.word_class not in self.classes:
                        self.piece(batch, match, chunk, side, out)
                    else:
                        out.extend(self.values.get(self.class_value(batch, start, end, step.word_class, half) or "", ()))

    cdef fill(self, Batch batch, tuple pattern, list captures, str cut, int side, list out):
        """Adds an operation with the values of its captures, unless one is missing and has no default."""
        cdef list filled = []
        for argument in pattern:
            if type(argument) is Slot:
                name, word_class, argument, is_negated = argument
                if (capture := first_named(captures, name)) is not None:
                    argument = self.value(batch, capture, word_class, side if name == cut else WHOLE)
                    argument = -argument if is_negated and not isinstance(argument, str) else argument
                elif argument is None:
                    return
            filled.append(argument)
        operation = tuple(filled)
        if operation not in self.checked:
            self.programs.language.check(operation[0], operation[1:])
            self.checked.add(operation)
        out.append(operation)

    cdef value(self, Batch batch, tuple capture, str word_class, int half):
        _, start, end, chunk = capture
        if (value := self.class_value(batch, start, end, word_class, half)) is not None:
            return literal(value)
        if (value := self.number_in(batch, start, end, chunk, half)) is None:
            raise ValueError(f"no value for {batch.form(start)}")
        return value

    cdef class_value(self, Batch batch, int start, int end, str name, int half):
        members = self.classes.get(name)
        for token in range(start, start if members is None else end):
            key = (decode(batch.token(token).word.form), name, half)
            if (value := self.words.get(key, UNSEEN)) is UNSEEN:
                value = member_value(members, [half_of(lemma.lower(), half) for lemma in batch.lemmas(token)])
                self.words[key] = value
            if value is not None:
                return value

    cdef number_in(self, Batch batch, int start, int end, chunk, int half):
        cdef list values = []
        cdef str form
        for token in range(start, end):
            form = decode(batch.token(token).word.form)
            if (value := self.numbers.get(key := (form, half), UNSEEN)) is UNSEEN:
                self.numbers[key] = value = self.number_at(batch, token, half)
            if value is None:
                continue
            # Digits in groups of three: 10 000.
            if values and len(form := half_of(form, half)) >= 3 and form[:3].isdigit() and batch.form(token - 1).isdigit():
                value += values.pop() * 1000
            values.append(value)
        if not values:
            return None
        total = values[0]
        if len(values) > 1:
            total = prod(values) if chunk is not None and chunk.rule in self.multipliers else numerals.add_up(values)
        return int(total) if total == int(total) else total

    cdef number_at(self, Batch batch, int token, int half):
        form = half_of(batch.form(token), half)
        if form[:1].isdigit():
            return numerals.number(form)
        if word := self.class_value(batch, token, token + 1, NUMERALS, half):
            return numerals.number(word)
        for lemma in batch.lemmas(token):
            if (number := numerals.number(half_of(lemma, half))) is not None:
                return number


cdef bint same_tokens(one, other) except -1:
    return one.start == other.start and one.end == other.end


cdef tuple first_named(list captures, str name):
    cdef tuple capture
    for capture in captures:
        if capture[0] == name:
            return capture


cdef member_value(dict members, list lemmas):
    """The class's value for a word, else for a half of its compound, else for a word run into its digits."""
    for candidate in lemmas + [half for lemma in lemmas for half in lemma.split("-")]:
        if candidate in members:
            return members[candidate]
    if any(map(str.isdigit, lemmas[0])) and any(map(str.isalpha, lemmas[0])):
        inside = [member for member in members if member in lemmas[0]]
        return members[max(inside, key=len)] if inside else None


cdef str half_of(str text, int half):
    """The text before or after a token's first joiner."""
    if half != WHOLE:
        for joiner in JOINERS:
            if joiner in text:
                return text.partition(joiner)[2 * half]
    return text
