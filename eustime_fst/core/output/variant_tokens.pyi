from typing import NamedTuple

from eustime_fst.core.text.batch import Batch

class Candidate(NamedTuple):
    """A reading. Only a variant has a `standard`."""

    layer: str
    standard: str | None
    #: Joined by plus signs.
    tags: str
    cost: int
    #: Or an acronym or an abbreviation.
    is_name: bool
    is_closed: bool

class VariantToken(NamedTuple):
    number: int
    form: str
    chosen: Candidate
    candidates: tuple[Candidate, ...]
    #: What the word says for the grammar's language, or against it if negative.
    clue: int
    #: The form, layer and clue of the token on each side, if it is a word of the same sentence.
    before: tuple[str, str, int] | None
    after: tuple[str, str, int] | None

def variant_tokens(batch: Batch) -> list[VariantToken]: ...
