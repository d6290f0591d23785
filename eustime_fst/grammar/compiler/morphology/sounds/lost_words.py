"""Finds the words of a lexicon that a step leaves with no form."""

from __future__ import annotations

import random
from collections.abc import Callable

from eustime_fst.core.fst.automaton import ANY, Automaton
from eustime_fst.grammar.compiler.morphology.sounds.steps import Step, lower_arcs, one_word
from eustime_fst.grammar.sources import Grammar

SAMPLES = 50


def report_losses(grammar: Grammar, step: Step, lexicon: Automaton, spell: Callable[[str], str]) -> None:
    """Only a filter may drop words, and it says so in an example."""
    filters = [rule for rule in step.rules if rule.is_filter]
    rest = step.without(filters) if filters else step
    refused = None if rest is None else _refused(rest)
    if rest is None or refused is None:
        return
    word = _shortest(lexicon.compose(refused, rest.alphabet).minimised())
    if word is None:
        return
    rules = sorted(rest.blocking(one_word(word)), key=lambda rule: not grammar.is_own(rule.line.path))
    first, others = rules[0], [f"{r.name} ({r.line.path}:{r.line.number})" for r in rules[1:]]
    is_most = _loses_most(rest, lexicon.minimised())
    lost = f"most words, such as {spell(word)}," if is_most else spell(word)
    if others:
        cause = f"the rule {first.name} conflicts with {' and '.join(others)}: they leave {lost} with no form"
    else:
        cause = f"the rule {first.name} leaves {lost} with no form"
        cause += f"; if it is meant as a filter, add the example: yes {spell(word)} ->"
    # A filter of format 1 had no need to say that it was one.
    may_be_meant = grammar.format_of(first.line.path) == 1 and first.line.path.suffix == ".rules"
    (grammar.suspect if may_be_meant and not is_most else grammar.mistake)(first.line.error(cause))


def _refused(step: Step) -> Automaton | None:
    """The strings for which a step has no result, or None if it has one for all."""
    domain, fields = Automaton(), step.automaton.arcs()
    for _state in range(len(step.automaton) - 1):
        domain.add_state()
    for source, upper, target in zip(fields[0::4], fields[1::4], fields[3::4], strict=True):
        domain.add_path(source, "", chr(upper) if upper else "", target)
    for state, is_final in enumerate(step.automaton.finals()):
        if is_final:
            domain.set_final(state)
    domain = domain.minimised()
    arcs, finals, letters = lower_arcs(domain), domain.finals(), {*step.alphabet, ANY}
    moves = [dict(arcs.get(state, ())) for state in range(len(domain))]
    if all(finals) and all(letters <= own.keys() for own in moves):
        return None
    refused, dead = Automaton(), len(domain)
    for _state in range(dead):
        refused.add_state()
    for state, own in enumerate([*moves, {}]):
        if state == dead or not finals[state]:
            refused.set_final(state)
        for letter in letters:
            refused.add_path(state, letter, letter, own.get(letter, dead))
    return refused


def _shortest(words: Automaton) -> str | None:
    arcs, finals = lower_arcs(words), words.finals()
    texts, queue = {0: ""}, [0]
    for state in queue:
        if finals[state]:
            return texts[state]
        for letter, target in arcs.get(state, ()):
            if target not in texts:
                texts[target] = texts[state] + letter
                queue.append(target)
    return None


def _loses_most(step: Step, lexicon: Automaton) -> bool:
    """The words are endless, so this counts among some random walks, the same each time."""
    arcs, finals, chance, lost = lower_arcs(lexicon), lexicon.finals(), random.Random(0), 0
    for _ in range(SAMPLES):
        state, text = 0, ""
        while state in arcs and not (finals[state] and chance.random() < 0.5):
            letter, state = chance.choice(arcs[state])
            text += letter
        lost += not any(step.apply(one_word(text)).minimised().finals())
    return 2 * lost > SAMPLES
