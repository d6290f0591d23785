"""Targets for every notation of the grammar."""

import shutil
from contextlib import suppress

import toy
from mutation import SAMPLE, mistyped

import eustime_fst
from eustime_fst.grammar.sources import Grammar
from eustime_fst.pipeline.token_source import TokenSource
from eustime_fst.settings import Settings
from eustime_fst.workbench.paradigm import paradigm
from eustime_fst.workbench.search import Query, Search

#: The toy grammar has no constraint rules of its own.
CONSTRAINTS = {
    "fst/disambiguation/own.rules": """\
define Local [ABL]|[GEL]
tier sure early
rule bare-before-a-noun
  remove $Local
  if     1 [N] then 1.. [:mark]|:edge until [ANIM]
  unless -1 [all :number]
tier names
rule known-name
  select [N]
  named  [:capital]
""",
    "fst/disambiguation/views.tsv": "view\tshows\nclass\tcategory\ninflection\tcase ANIM\n",
}
#: What only the layers above the core read, and so needs the shipped grammar round it.
ABOVE_THE_CORE = (
    "fst/cascade/*",
    "fst/clauses/*",
    "fst/searches/*",
    "fst/tables/*",
    "lexicon/time/*",
    "lexicon/classes/time-*",
)


def fuzz_sources(rng, rounds, folder):
    files, refused = toy.FILES | CONSTRAINTS, 0
    for _ in range(rounds // 4):
        name = rng.choice(list(files))
        source = mistyped(files[name], rng)
        try:
            TokenSource(toy.engine(folder, CONSTRAINTS | {name: source}), eustime_fst.Document(SAMPLE))()
        except eustime_fst.GrammarError:
            refused += 1
        except Exception as error:
            error.add_note(f"in {name}:\n{source}")
            raise
    assert 0 < refused < rounds // 4
    return f"{refused} of {rounds // 4} grammars refused"


def use(name, folder, text):
    if name.startswith("fst/searches/"):
        for search in ("terms", "missed-times"):
            Search(Settings(grammar=str(folder)), Query(search))
        return
    pipeline = eustime_fst.load(grammar=folder, layers="all")
    pipeline(text, "2024-03-13").to_dict()
    if name.startswith("fst/tables/"):
        paradigm(pipeline.engine, "etxe")


def fuzz_meanings(rng, rounds, folder):
    """A shipped file with mistakes, mostly in its `do` lines, run on its own examples."""
    shipped, refused = Grammar(), 0
    for _ in range(rounds // 100):
        name = rng.choice(shipped.names(rng.choice(ABOVE_THE_CORE[:1] * 3 + ABOVE_THE_CORE)))
        lines = shipped.files(name)[0].read_text("utf-8").split("\n")
        meanings = [at for at, line in enumerate(lines) if line.startswith("  do ")]
        at = rng.choice(meanings if meanings and rng.random() < 0.8 else range(len(lines)))
        lines[at] = mistyped(lines[at], rng)
        for top in ("fst", "lexicon"):
            shutil.rmtree(folder / top, ignore_errors=True)
        (folder / name).parent.mkdir(parents=True)
        (folder / name).write_text("\n".join(lines), "utf-8")
        examples = [line[5:].partition(" -> ")[0] for line in lines if line.startswith("  yes")]
        text = (
            " ".join([*examples, "Bihar goizean 10:00etan CET, Gabonetan."]).replace("[", "").replace("]", "")
        )
        refused += 1
        try:
            with suppress(eustime_fst.EustimeError):
                use(name, folder, text)
                refused -= 1
        except Exception as error:
            error.add_note(f"in {name}:{at + 1}: {lines[at]!r}")
            raise
    return f"{refused} of {rounds // 100} grammars refused"
