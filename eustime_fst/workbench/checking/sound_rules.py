"""Runs the examples of the morphophonological rules, and finds the rules that lack some or do nothing."""

from __future__ import annotations

from collections.abc import Iterator

from eustime_fst.errors import GrammarError
from eustime_fst.grammar.compiler.morphology.phonology import Phonology
from eustime_fst.grammar.compiler.morphology.sounds.steps import Example, Rule, Step, lower_strings, one_word
from eustime_fst.workbench.checking.example_lines import Result, listed
from eustime_fst.workbench.parsed_grammar import ParsedGrammar


def _fault(phonology: Phonology, steps: list[Step], example: Example) -> str | None:
    word = one_word(phonology.lower_side(example.lower, example.line))
    for step in steps:
        word = step.apply(word).minimised()
    found = sorted({phonology.symbols.spell(text).replace("+", "") for text in lower_strings(word)})
    forms = {form.replace("+", "") for form in example.forms}
    holds = forms == set(found) if example.is_wanted else forms.isdisjoint(found)
    return None if holds else f"gives {listed(found)}"


def results(phonology: Phonology) -> Iterator[Result]:
    for rule in phonology.rules:
        for example in rule.examples:
            yield Result(example.line, _fault(phonology, phonology.steps, example))


def weaknesses(sources: ParsedGrammar) -> Iterator[GrammarError]:
    phonology = sources.morphology.phonology
    # Each of the user's rules, with the number of its step and what that would be without it.
    own = {
        rule: (at, step.without([rule]))
        for at, step in enumerate(phonology.steps)
        for rule in step.rules
        if sources.is_own(rule.line.path)
    }
    idle = _idle(sources, own)
    for rule, (at, rest) in own.items():
        wanted = [example.is_wanted for example in rule.examples]
        steps = [*phonology.steps[:at], *filter(None, [rest]), *phonology.steps[at + 1 :]]
        if not any(wanted):
            yield rule.line.error(f"{rule.name} has no example of what it does")
        if rule in idle:
            yield rule.line.error(f"the rule {rule.name} never fires: it changes no word")
        elif any(wanted) and sources.grammar.format_of(rule.line.path) > 1:
            if not any(_fault(phonology, steps, example) for example in rule.examples):
                yield rule.line.error(f"the examples of {rule.name} would hold without it")
            if rule.has_context and all(wanted):
                yield rule.line.error(
                    f"{rule.name} has a context, and needs a `no` example of where it stops"
                )


def _idle(sources: ParsedGrammar, own: dict[Rule, tuple[int, Step | None]]) -> set[Rule]:
    """The rules that leave every word of every layer as it is."""
    idle = dict(own)
    # The guesser's net is small and shows most rules at work. Each later net is built only for the rest.
    for layer in ("guesser", "standard", "variant"):
        net = sources.morphology.lexical(layer).minimised() if idle else None
        for at, step in enumerate(sources.morphology.phonology.steps):
            if net is None or all(place < at for place, _ in idle.values()):
                break
            before, net = net, step.apply(net).minimised()
            for rule in idle.keys() & step.rules:
                rest = idle[rule][1]
                other = rest.apply(before).minimised() if rest else before
                if net.arcs() != other.arcs() or net.finals() != other.finals():
                    del idle[rule]
    return set(idle)
