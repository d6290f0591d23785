"""Runs two installs on the same texts, in every format and layer, and shows where their output differs.

python -m bench.same_output OLD/.venv NEW/.venv news.txt
"""

from __future__ import annotations

import filecmp
import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from fnmatch import fnmatchcase
from itertools import islice, zip_longest
from pathlib import Path

import click

#: The layers that both installs know. `all` would also hold those that only the newer has.
LAYERS = ("tokens", "mwus", "timex", "signals", "events", "links")
FORMATS = ("jsonl", "timeml", "conllu", "naf", "cg", "csv", "parquet", "html", "pretty")
DATE = ("--dct", "2024-03-13")
#: Characters shown on each side of a difference.
CONTEXT = 70


def runs() -> dict[str, tuple[str, ...]]:
    """Each run's arguments, by its name. A layer is also run alone, since the engine then skips work."""
    tag, every = ("tag", "--from", "lines"), ("--layers", ",".join(LAYERS))
    found = {"jsonl-default": (*tag, *DATE, "--to", "jsonl"), "jsonl-undated": (*tag, "--to", "jsonl")}
    found |= {f"jsonl-{layer}": (*tag, *DATE, "--to", "jsonl", "--layers", layer) for layer in LAYERS}
    found |= {f"{name}-all": (*tag, *DATE, "--to", name, *every) for name in FORMATS}
    found["jsonl-rules"] = (*tag, *DATE, "--to", "jsonl", *every, "--tagger", "rules")
    found["jsonl-one-document"] = ("tag", "--from", "text", *DATE, "--to", "jsonl", *every)
    found["timeline"] = ("timeline", "--from", "lines", *DATE, "--to", "jsonl")
    found["analyze"] = ("analyze", "--to", "jsonl")
    return found


def command_of(install: str) -> list[str]:
    """From a virtual environment, its Python or its `eustime`."""
    path = Path(install)
    if path.is_dir():
        path = Path(shutil.which("python", path=f"{path / 'bin'}{os.pathsep}{path / 'Scripts'}") or path)
    if not path.is_file():
        raise click.UsageError(f"{install} is no virtual environment, Python or eustime command")
    # Not resolved: a virtual environment's Python is a link out of it.
    return [os.path.abspath(path), *(["-m", "eustime_fst"] if path.name.startswith("python") else [])]


def run(command: list[str], arguments: tuple[str, ...], text: Path, target: Path) -> None:
    """Write the output to `target`, and beside it the exit status and messages."""
    source = text.with_suffix(".words") if arguments[0] == "analyze" else text
    with open(source, "rb") as given, open(target, "wb") as output:
        # From the text's folder, so that no checkout is imported in the install's place.
        done = subprocess.run(
            [*command, *arguments], stdin=given, stdout=output, stderr=subprocess.PIPE, cwd=text.parent
        )
    messages = [line for line in done.stderr.splitlines(True) if not line.startswith(b"eustime: compiling")]
    target.with_suffix(".status").write_bytes(b"exit status %d\n%b" % (done.returncode, b"".join(messages)))


def lines_of(path: Path) -> Iterator[bytes]:
    """A Parquet file's are its schema and its rows: how they are grouped and packed does not count."""
    with open(path, "rb") as file:
        if file.peek(4)[:4] != b"PAR1":
            yield from file
            return
        from pyarrow.parquet import ParquetFile

        table = ParquetFile(file)
        yield repr([(field.name, str(field.type)) for field in table.schema_arrow]).encode()
        for batch in table.iter_batches():
            yield from (repr(row).encode() for row in batch.to_pylist())


def differences(old: Path, new: Path) -> Iterator[str]:
    if filecmp.cmp(old, new, shallow=False):
        return
    for number, pair in enumerate(zip_longest(lines_of(old), lines_of(new), fillvalue=b"(the end)"), 1):
        if pair[0] != pair[1]:
            texts = [line.decode(errors="replace") for line in pair]
            at = next((at for at, (a, b) in enumerate(zip_longest(*texts)) if a != b), 0)
            before, after = (text[max(at - CONTEXT, 0) : at + CONTEXT] for text in texts)
            yield f"  line {number}, column {at + 1}\n    old {before!r}\n    new {after!r}"


def gather(paths: tuple[Path, ...], every: int, folder: Path) -> Path:
    """The texts as one file, named by its content, with its distinct words beside it."""
    lines = [line for path in paths for line in path.read_bytes().splitlines()][::every]
    data = b"\n".join([*lines, b""])
    text = folder / f"{hashlib.sha256(data).hexdigest()[:12]}.txt"
    text.write_bytes(data)
    text.with_suffix(".words").write_bytes(b"\n".join([*dict.fromkeys(data.split()), b""]))
    return text


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("old")
@click.argument("new")
@click.argument(
    "paths", metavar="TEXT...", nargs=-1, required=True, type=click.Path(True, True, False, path_type=Path)
)
@click.option("--only", multiple=True, metavar="NAME", help="These runs alone; * stands for anything.")
@click.option("--every", default=1, type=click.IntRange(1), metavar="N", help="Take every Nth line.")
@click.option("--show", default=3, type=click.IntRange(1), metavar="N", help="Differences for each run.")
@click.option("--jobs", default=1, type=click.IntRange(1), metavar="N", help="Runs at a time.")
@click.option(
    "--keep",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    help="Keep OLD's output in this folder, and use it again.",
)
def main(
    old: str,
    new: str,
    paths: tuple[Path, ...],
    only: tuple[str, ...],
    every: int,
    show: int,
    jobs: int,
    keep: Path | None,
) -> None:
    """Compare the output of two installs on the texts, a document a line. Exit status 1 if it differs.

    OLD and NEW are each a virtual environment, its Python or its eustime command.
    """
    chosen = {name: given for name, given in runs().items() if any(fnmatchcase(name, p) for p in only or "*")}
    if not chosen:
        raise click.UsageError(f"no such run; there are {', '.join(runs())}")
    commands = command_of(old), command_of(new)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (keep or scratch).mkdir(parents=True, exist_ok=True)
        text = gather(paths, every, keep or scratch)

        def compare(name: str) -> list[str]:
            key = hashlib.sha256(repr((commands[0], chosen[name])).encode()).hexdigest()[:8]
            before, after = text.with_name(f"{text.stem}-{name}-{key}.out"), scratch / f"{name}.out"
            if not before.with_suffix(".status").exists():
                run(commands[0], chosen[name], text, before)
            run(commands[1], chosen[name], text, after)
            found = list(differences(before.with_suffix(".status"), after.with_suffix(".status")))
            found += islice(differences(before, after), show)
            if not found and not before.stat().st_size:
                found = [f"  neither wrote anything: {before.with_suffix('.status').read_text().strip()}"]
            for path in [after] if keep else [before, after]:
                path.unlink()
            return found

        failed = 0
        pool = stack.enter_context(ThreadPoolExecutor(jobs))
        for name, found in zip(chosen, pool.map(compare, chosen), strict=True):
            click.echo("\n".join([f"{name}: {'DIFFERS' if found else 'same'}", *found]))
            failed += bool(found)
    click.echo(f"{len(chosen) - failed} of {len(chosen)} runs are the same", err=True)
    raise click.exceptions.Exit(int(failed > 0))


if __name__ == "__main__":
    main()
