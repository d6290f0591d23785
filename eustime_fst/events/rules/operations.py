"""The operations that the `do` lines of the event levels may use, and what each takes."""

from __future__ import annotations

from eustime_fst.events.allowed_values import CUES, LINKS, VALUES
from eustime_fst.events.rules.rule_actions import Programs
from eustime_fst.grammar.compiled_cascade import EVENT_LEVELS, Cascade
from eustime_fst.grammar.do_lines import CAPTURE, Language, Signature

_ONE, _TWO = Signature((CAPTURE,)), Signature((CAPTURE, CAPTURE))
LANGUAGE = Language(
    {
        "skip": Signature(),
        "cue": Signature((CUES,)),
        "phrase": Signature(),
        "dates": _TWO,
        "event": Signature((CAPTURE, VALUES["pos"]), optional=1),
        "needs": _ONE,
        "head": _ONE,
        "finite": Signature((CAPTURE, CAPTURE, CAPTURE), optional=1),
        "absorb": _TWO,
        "set": Signature((CAPTURE, VALUES, lambda given: VALUES[str(given[1])])),
        "read": Signature((CAPTURE, VALUES, CAPTURE)),
        "copy": Signature((CAPTURE, VALUES, CAPTURE)),
        "under": _TWO,
        "with": _TWO,
        "names": _TWO,
        "link": Signature((CAPTURE, LINKS, lambda given: LINKS[str(given[1])], CAPTURE)),
    }
)


def read_programs(cascade: Cascade) -> tuple[Programs, list[int], list[int]]:
    """The statements of each rule; the event levels; and, apart, those that only find phrases."""
    statements = [
        list(LANGUAGE.program(rule)) if rule.level.startswith(EVENT_LEVELS) else [] for rule in cascade.rules
    ]
    used: dict[str, set[str]] = {name: set() for name in cascade.levels if name.startswith(EVENT_LEVELS)}
    for rule, program in zip(cascade.rules, statements, strict=True):
        used.get(rule.level, set()).update(statement.name for statement in program)
    levels = [cascade.levels[name] for name in used if used[name] != {"phrase"}]
    return Programs(statements), levels, [cascade.levels[name] for name in used if used[name] == {"phrase"}]
