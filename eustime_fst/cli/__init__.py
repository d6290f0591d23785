"""The `eustime` command. Each subcommand is the `command` of a module here, imported when it is used.

A command parses its arguments and calls the library. It may import every other folder.
"""

from __future__ import annotations

import gc
import os
import sys
from importlib import import_module
from itertools import pairwise

import click

from eustime_fst.core.base import system
from eustime_fst.errors import EustimeError

COMMANDS = (
    "tag",
    "timeline",
    "normalize",
    "analyze",
    "generate",
    "paradigm",
    "explain",
    "grep",
    "diff",
    "lexicon",
    "init",
    "build",
    "check",
    "train",
    "eval",
    "export",
    "bench",
)
#: The commands whose arguments are words, in which `*` and `?` name no files.
_TAKE_WORDS = ("analyze", "generate", "paradigm", "explain")


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"eustime_fst.cli.{cmd_name}").command
        return command


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="eustime-fst")
def eustime() -> None:
    """Morphological analysis and temporal tagging of Basque.

    \b
    Example:
      eustime tag --dct 2024-03-13 --text "Atzo goizean iritsi zen."
    """


def _arguments(given: list[str]) -> list[str]:
    """On Windows click would expand them all, and would rewrite the `%`, `$` and `~` of a text."""
    if given and given[0] in _TAKE_WORDS:
        return given
    pairs = pairwise(["", *given])
    return [each for before, one in pairs for each in ([one] if before == "--text" else system.expanded(one))]


def main() -> None:
    system.prepare_streams()
    # What a command adds to this circle is left to the system, which frees a large cache sooner than Python.
    kept: list[object] = []
    kept.append(kept)
    try:
        status = eustime.main(_arguments(sys.argv[1:]), prog_name="eustime", standalone_mode=False, obj=kept)
        if sys.stdout:
            sys.stdout.flush()
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = 2
    except click.ClickException as error:
        click.echo(f"eustime: {error.format_message()}", err=True)
        status = error.exit_code
    except EustimeError as error:
        click.echo(error, err=True)
        status = 1
    except (click.Abort, KeyboardInterrupt):
        status = 130
    except OSError as error:
        # Python would try the failed write again on its way out.
        if sys.stdout:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not system.is_closed_pipe(error):
            click.echo(f"{error.filename or 'eustime'}: {error.strerror or error}", err=True)
        status = 1
    gc.freeze()  # or the interpreter would search every cache for cycles on its way out
    sys.exit(status)
