"""Merges our MISC attributes with those of a CoNLL-U input: an earlier run's are replaced, a user's stay."""

from __future__ import annotations

import re
from collections.abc import Iterable

#: Goes before the name of one of ours where the user has taken that name.
PREFIX = "Eustime"
#: Lists the names whose values are the user's although they look like ours, for a later run to know.
COMMENT = "# user_misc = "

_VALUES = {
    "Timex": "[BI]-(DATE|TIME|DURATION|SET)",
    "TimexValue": "[0-9XPBFT][-+0-9A-Z:._]*",
    "Signal": "[BI]",
    "Event": "[BI]-(OCCURRENCE|STATE|REPORTING|PERCEPTION|ASPECTUAL|I_ACTION|I_STATE)",
    "Mwu": "[BI]-.+",
    "NER": "[BI]-(PER|ORG|LOC|MISC)",
    "NERName": ".+",
    "Standard": ".+",
}
_LIKE_OURS = re.compile("|".join(f"{name}={value}(,{value})*" for name, value in _VALUES.items()))
_RENAMED = tuple(f"{PREFIX}{name}=" for name in _VALUES)
_ANY_NAME = re.compile(f"(?:{'|'.join(_VALUES)})=")


def may_clash(original: str) -> bool:
    return _ANY_NAME.search(original) is not None


def _name(attribute: str) -> str:
    return attribute.partition("=")[0]


def look_alikes(cells: Iterable[str]) -> set[str]:
    """The names that have a value of our shape in any of these MISC cells."""
    return {_name(part) for cell in cells for part in cell.split("|") if _LIKE_OURS.fullmatch(part)}


def merged(cell: str, ours: str, users: set[str]) -> str:
    """A token's MISC. `users` are the names whose every value is the user's."""
    kept = [
        part
        for part in cell.split("|")
        if part != "_"
        and not part.startswith(_RENAMED)
        and (_name(part) in users or not _LIKE_OURS.fullmatch(part))
    ]
    taken = users.union(map(_name, kept))
    new = [PREFIX * (_name(part) in taken) + part for part in ours.split("|") if part and part not in kept]
    return "|".join(kept + new) or "_"
