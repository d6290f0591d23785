from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any
from unicodedata import normalize

import click

from eustime_fst.cli.inputs import Inputs, input_options, jobs_option, pipeline_options, settings
from eustime_fst.cli.words import output_option, write_lines
from eustime_fst.workbench.search import KEYS, Hit, Query, Search


def _concordance(hits: Iterable[Hit], width: int, colour: bool) -> Iterator[str]:
    for source, left, match, right in hits:
        middle = f"\x1b[1;36m{match}\x1b[0m" if colour else f"[{match}]"
        yield f"{left:>{width}} {middle} {right.ljust(2 * width - len(match) - width // 2)}  {source}"


@click.command("grep")
@click.argument("pattern")
@input_options
@click.option("-c", "--count", is_flag=True, help="List the matches by frequency.")
@click.option(
    "--by",
    type=click.Choice(KEYS),
    help="Count lemmas (the default), written forms, or forms that end in the last word's lemma.",
)
@click.option("--around", type=click.IntRange(0, 20), metavar="N", help="Count N tokens on each side too.")
@click.option("--outside-times", is_flag=True, help="Leave out the matches that a time expression covers.")
@click.option("--width", type=click.IntRange(0, 2000), default=40, metavar="N", help="Context. Default: 40.")
@click.option("--to", type=click.Choice(["pretty", "tsv"]), help="Default: pretty on a terminal, else tsv.")
@output_option
@jobs_option
@pipeline_options
def command(pattern: str, count: bool, width: int, to: str | None, **given: Any) -> int:
    """Find a pattern of the cascade's language, a lemma, or a saved search: lemmas, terms, missed-times.

    \b
    Examples:
      eustime grep etxe corpus/
      eustime grep '[@weekday] [arte]' news.jsonl
      eustime grep --count terms corpus/
    """
    if not count and (given["by"] or given["around"]):
        raise click.UsageError("--by and --around need --count")
    inputs = Inputs(given)
    query = Query(normalize("NFC", pattern.strip()), given["by"], given["around"], given["outside_times"])
    search, corpus = Search(settings(given), query, width), inputs.corpus()
    lines: Iterable[str]
    if count:
        total = Counter[str]()
        for counts in corpus.scan(search.counts):
            total.update(counts)
        lines = (f"{times}\t{key}" for key, times in sorted(total.items(), key=lambda row: (-row[1], row[0])))
    elif to == "pretty" or (to is None and inputs.on_screen):
        lines = _concordance(chain.from_iterable(corpus.scan(search.hits)), width, inputs.colour)
    else:
        lines = map("\t".join, chain.from_iterable(corpus.scan(search.hits)))
    write_lines(lines, inputs.output)
    return 1 if corpus.problems else 0
