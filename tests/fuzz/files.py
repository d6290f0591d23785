"""A target for every reader, followed by all layers and any writer."""

import contextlib
import io
import json

from mutation import PIECES, mistyped, mutated, some_text
from texts import tagger

from eustime_fst import EustimeError
from eustime_fst.corpus.run import Plan, run
from eustime_fst.corpus.sources import find_sources
from eustime_fst.formats import registry
from eustime_fst.formats.reading import ReadOptions
from eustime_fst.model import LAYERS

#: The others have a target of their own.
FORMATS = [name for name in registry.READERS if name not in registry.DOCUMENTS]
MARKUP = [*PIECES, *'<>&="\t\n', "&#10;", "&#173;", "<wf>", "</wf>", "\n\n", "# newdoc\n", "1-2", "-\u2028-"]


def convert(source, format, to, target):
    """The run's totals. A fault that the run would report and pass over is a failure here."""
    plan = Plan(find_sources([str(source)]), format, ReadOptions(), registry.writer(to)(LAYERS), str(target))
    with contextlib.redirect_stderr(io.StringIO()) as messages:
        totals = run(tagger(), plan)
    assert "could not be tagged" not in messages.getvalue(), messages.getvalue()
    return totals


def sample(rng, format, folder):
    """A file of this format, which our own writer makes where it writes documents."""
    records = [{"id": at, "text": some_text(rng, 25), "dct": "2024-03-13"} for at in range(rng.randint(1, 3))]
    if format in ("text", "lines"):
        return "\n".join(record["text"] for record in records).encode(errors="replace")
    (folder / "sample").write_text("\n".join(map(json.dumps, records)))
    if format != "jsonl":
        convert(folder / "sample", "jsonl", format, folder / "sample")
    return (folder / "sample").read_bytes()


def fuzz_readers(rng, rounds, folder):
    documents = problems = 0
    for number in range(rounds // 4):
        format = FORMATS[number % len(FORMATS)]
        data = sample(rng, format, folder)
        if format == "parquet" or rng.random() < 0.2:
            data = mutated(data, rng)
        else:
            text = data.decode()
            for _ in range(rng.choice((0, 1, 3, 10))):
                text = mistyped(text, rng, MARKUP)
            data = text.encode(rng.choice(("utf-8", "utf-8", "utf-16", "cp1252")), "replace")
        (folder / "input").write_bytes(data)
        to = format if format in registry.WRITERS and rng.random() < 0.3 else rng.choice(registry.WRITERS)
        try:
            totals = convert(folder / "input", format, to, folder / "output")
        except EustimeError:
            problems += 1
        except Exception as error:
            error.add_note(f"from {format} to {to}: {data!r}")
            raise
        else:
            documents, problems = documents + totals.documents, problems + totals.problems
    assert documents and problems
    return f"{documents} documents read, {problems} problems reported"
