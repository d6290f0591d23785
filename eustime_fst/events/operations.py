"""The operations that the `do` lines of the event levels may use, and what each takes."""

from __future__ import annotations

from eustime_fst.events.allowed_values import CUES, LINKS, VALUES
from eustime_fst.events.rule_actions import Statement
from eustime_fst.grammar.compiled_cascade import EVENT_LEVELS, Cascade
from eustime_fst.grammar.do_lines import CAPTURE, Language, Signature, Slot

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


def read_programs(cascade: Cascade) -> list[list[Statement]]:
    """The statements of each rule. Those outside the event levels have none."""
    return [
        [
            Statement(
                name,
                tuple([each.capture for each in arguments if isinstance(each, Slot)]),
                tuple([each for each in arguments if isinstance(each, str)]),
                condition,
            )
            for name, arguments, condition in LANGUAGE.program(rule)
        ]
        if rule.level.startswith(EVENT_LEVELS)
        else []
        for rule in cascade.rules
    ]
