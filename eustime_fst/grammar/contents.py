"""Which files of a grammar are read, and the columns of its tables."""

from __future__ import annotations

from typing import Literal, NamedTuple

#: Where the files that a user adds stand among the others. By default, all are in the order of their names.
Added = Literal["first", "last"] | None


class Table(NamedTuple):
    #: The columns that name an entry, then the others. Each is a list with spaces.
    key: str
    others: str = ""
    #: The end at which a user's row wins over a shipped one.
    added: Added = None

    @property
    def columns(self) -> list[str]:
        return [*self.key.split(), *self.others.split(), SHIPPED_COLUMN]


#: A user's row with `off` here removes the shipped rows that agree with it; with `replace`, those of its key.
SHIPPED_COLUMN = "shipped"
TABLES = {
    "lexicon/stems/*.tsv": Table("lemma category", "paradigm flags count forms"),
    "lexicon/variants/*.tsv": Table("variant category", "lemma paradigm flags"),
    "lexicon/classes/*.tsv": Table("lemma class", "value", "last"),
    "lexicon/units/*.tsv": Table("unit", "scheme words category", "first"),
    "lexicon/entities/*.tsv": Table("name", "type", "first"),
    "lexicon/predicates/*.tsv": Table("lemma", "like", "last"),
    "lexicon/dates/*.tsv": Table("kind month", "forms", "last"),
    "lexicon/time/periods*.tsv": Table("name", "start days grain", "last"),
    "lexicon/time/day-parts*.tsv": Table("code", "start end dial", "last"),
    "lexicon/time/zones*.tsv": Table("name", "offset", "last"),
    "lexicon/time/tenses*.tsv": Table("carrier aux particle next", "tense", "first"),
    "lexicon/flags.tsv": Table("flag", "meaning"),
    "lexicon/frequent.tsv": Table("form"),
    "lexicon/languages/*.tsv": Table("form", "weight language", "last"),
    "lexicon/kept-spellings*.tsv": Table("written standard", "reason"),
    "lexicon/odd-words*.tsv": Table("word"),
    "fst/tags/*.tsv": Table("tag", "group clears role meaning"),
    "fst/ud/*.tsv": Table("when", "set", "last"),
    "fst/morphotactics/*.tsv": Table("category paradigm", "shape ending upper lower lexicon next guess"),
    "fst/variants/*.tsv": Table("tag", "handicap reason", "last"),
    "fst/disambiguation/*.tsv": Table("view", "shows meaning"),
    "fst/units/*.tsv": Table("chunk", "kind category capitals", "last"),
    "fst/entities/*.tsv": Table("scale value", "test", "first"),
    "fst/events/scales*.tsv": Table("scale value", "test", "first"),
    "fst/events/roles*.tsv": Table("role", "test meaning", "last"),
    "fst/tables/headings*.tsv": Table("list heading", "tags"),
    "fst/tables/tables*.tsv": Table("table", "pages rows columns ignored"),
}
RULE_FILES = (
    "fst/morphotactics/*.lexc",
    "fst/guesser/*.lexc",
    "fst/variants/*.lexc",
    "fst/variants/*.rules",
    "fst/phonology/*.rules",
    "fst/phonology/*.twol",
    "fst/phonology/*.foma",
    "fst/phonology/*.xfst",
    "fst/sets/*.rules",
    "fst/disambiguation/*.rules",
    "fst/cascade/*.rules",
    "fst/clauses/*.rules",
    "fst/units/*.rules",
    "fst/searches/*.rules",
)
