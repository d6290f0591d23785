"""The rules and definitions of a `.rules` file: xfst, or pyfoma's notation in format 1 and beside `$^`."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Mapping
from functools import reduce

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.sounds.steps import Example, Rule, marked_example, read_example
from eustime_fst.grammar.compiler.regex import expand
from eustime_fst.grammar.compiler.rule_files import Block, Line
from eustime_fst.grammar.compiler.xfst import translate
from eustime_fst.grammar.sources import Grammar

_PYFOMA_PLAIN = re.compile(r"\\.|'(?:\\.|[^'\\])*'|\[(?:\\.|[^\]\\])+\]|\$\^?\w+|,\s*\w+\s*=\s*\w+")
#: What foma's users write, which pyfoma would read as letters and wildcards.
_FOMA_HABITS = {
    r"\.o\.": "write @ to compose",
    r"\.#\.": "write # for the edge of the word",
    r"\.[xPp]\.|(?<=\))\.[uil]\b": "write : to pair, and $^input(), $^output() or $^invert()",
    r"\(?@?->\)?|<?=>|\|\|": "write a rule as $^rewrite(a:b / left _ right)",
    r'"[^"\s]+"|%[^\w\s()|]': "quote a symbol as '+'",
    r"\{[^\W\d][^{}\s]*\}": "quote an archiphoneme as '{E}'",
    r"(?<=:)0(?!\d)|(?<![\d:])0(?=:)": "write '' for nothing, and '0' for the digit",
    r";\s*$": "leave it out",
}
_XFST_PLAIN = re.compile(r'%.|"(?:\\.|[^"\\])*"|\{[^}]*\}')
_XFST_HINT = "; for a rule in xfst, such as a -> b, write format = 2 in grammar.toml"


def _masked(text: str, plain: re.Pattern[str]) -> str:
    """The text with what is quoted or escaped blotted out, at the same offsets."""
    return plain.sub(lambda found: "\0" * len(found[0]), text)


def _foma_habits(line: Line, definitions: Container[str]) -> Iterator[GrammarError]:
    text = _masked(line.text, _PYFOMA_PLAIN)
    for pattern, hint in _FOMA_HABITS.items():
        if found := re.search(pattern, text):
            cause = f"{found[0]} is xfst, but this expression is in pyfoma's notation: {hint}"
            yield line.error(cause, found.start())
    for word in re.finditer(r"\w{2,}", text):
        if word[0] in definitions:
            yield line.error(f"{word[0]} is read as its letters here; write ${word[0]}", word.start())


def pyfoma_text(grammar: Grammar, line: Line, definitions: Mapping[str, str], symbols: Container[str]) -> str:
    """An expression of a `.rules` file, in either notation, as the text that pyfoma compiles."""
    if grammar.format_of(line.path) == 1 or "$^" in line.text:
        for error in _foma_habits(line, definitions):
            grammar.mistake(error)
        return expand(line, definitions)
    text = _masked(line.text, _XFST_PLAIN)
    for found in re.finditer(r"\$(\w+)", text):
        if found[1] in definitions:
            cause = f"write {found[1]} for the definition, or $[{found[1]}] for the strings that contain it"
            raise line.error(cause, found.start())
    if plus := re.search(r"(?<=\s)\+", text):
        raise line.error("write %+ for the boundary, or join the + to what it repeats", plus.start())
    bare = Line(line.text[: len(text.removesuffix(";"))], line.path, line.number, line.column)
    # Without empty arcs, as a pyfoma expression that uses a definition would take one for a symbol.
    return f"$^tidy({translate(bare, definitions, symbols)})"


def read_rule(grammar: Grammar, block: Block) -> tuple[Rule, Line]:
    """The rule, and its expression."""
    name, is_old = block.named()[0], grammar.format_of(block.header.path) == 1
    examples: list[Example] = []
    lines: list[Line] = []
    for line in block.body:
        has_arrow = re.search(r"\s->(\s|$)", line.text)
        if line.split()[0] in ("yes", "no") and not line.split()[1].text.startswith("->"):
            if has_arrow or not is_old:
                examples.append(marked_example(line))
                continue
            grammar.mistake(line.error("this example needs one ->"))
        if is_old and has_arrow:
            if example := read_example(line):
                examples.append(example)
            else:
                grammar.mistake(line.error(f"this is no example, LOWER -> FORM{_XFST_HINT}"))
        elif lines and read_example(line) and not re.search(r"(,|\[|\(|\.o\.|\|)$", lines[-1].text):
            raise line.error(
                "start an example with yes or no; to add a rule, end the line above with , or .o."
            )
        elif examples and not is_old:
            raise line.error("expected an example, which starts with yes or no")
        else:
            lines.append(line)
    if not lines:
        raise block.header.error(f"the rule {name} has no expression{_XFST_HINT * is_old}")
    text = reduce(Line.joined, lines)
    return Rule(name, block.header, examples, has_context(text.text)), text


def has_context(text: str) -> bool:
    return bool(re.search(r"(?<!\w)_|_(?!\w)", _masked(text, _PYFOMA_PLAIN if "$^" in text else _XFST_PLAIN)))
