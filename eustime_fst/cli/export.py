from __future__ import annotations

import sys
from pathlib import Path

import click

from eustime_fst.cli.options import grammar_option, output_option, refuse_overwriting
from eustime_fst.cli.output_names import output_format
from eustime_fst.core.analyser.word_cache import LAYERS
from eustime_fst.core.fst.net import Net
from eustime_fst.corpus.output_files import open_output
from eustime_fst.grammar.sources import Grammar
from eustime_fst.grammar.store import Store, announce


@click.command("export")
@click.argument("name", required=False)
@click.option("--layer", type=click.Choice(LAYERS), default="standard", help="The net. Default: standard.")
@click.option(
    "--to",
    type=click.Choice(["att", "foma", "dot"]),
    help="Default: by the extension of -o, else dot with a NAME and att without.",
)
@click.option(
    "--net",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Write a net made by build -o.",
)
@output_option
@grammar_option
def command(
    name: str | None, layer: str, to: str | None, net: Path | None, output: str | None, grammar: str | None
) -> None:
    """Write a net for foma or HFST, or draw a rule.

    NAME is a rule or a definition, which is drawn for Graphviz.

    \b
    Examples:
      eustime export --layer standard --to foma -o basque.foma
      eustime export --to dot epenthetic-e | dot -Tsvg -o rule.svg
    """
    from eustime_fst.workbench.drawing import draw
    from eustime_fst.workbench.export import WRITERS
    from eustime_fst.workbench.parsed_grammar import ParsedGrammar
    from eustime_fst.workbench.standalone_nets import open_net

    layer_is_given = (
        click.get_current_context().get_parameter_source("layer") != click.core.ParameterSource.DEFAULT
    )
    if net and (name or grammar or layer_is_given):
        raise click.UsageError("--net stands alone: leave out NAME, --layer and --grammar")
    refuse_overwriting(output, [str(net)] if net else [])
    to = output_format(output, ["dot"] if name else list(WRITERS), to) or ("dot" if name else "att")
    if (to == "dot") != bool(name):
        raise click.UsageError("--to dot takes the name of a rule or definition, and the other formats none")
    if to == "foma" and output is None and sys.stdout.isatty():
        raise click.UsageError("foma's format is binary; name a file with -o")
    if name:
        data = draw(ParsedGrammar(Grammar(grammar)), name).encode()
    else:
        opened = open_net(net) if net else Net.open(Store(Grammar(grammar)).path(layer))
        if opened.notes.get("edits"):
            announce("the error rules are searched at lookup time, so this net does not hold them")
        data = WRITERS[to](opened)
    with open_output(output) as out:
        out.write(data)
