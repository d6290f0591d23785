"""A target for the readers of documents and archives: each sample, damaged inside and out."""

import gzip

from document_tools import SAMPLES, read, unzipped, zipped
from files import MARKUP
from mutation import mistyped, mutated

_MARKS = [*MARKUP, "{{", "}}", "[[", "]]", "<!--", "</p>", "<table>", "-->", "---\n", "=?", "&x;", "\r\n\r\n"]


def damaged(data, rng):
    """Mostly under its compression, whose checksum would stop the damage at the door."""
    if rng.random() < 0.2 or data.startswith((b"%PDF", b"\x28\xb5")):
        return mutated(data, rng)
    if data.startswith(b"\x1f\x8b"):
        return damaged(gzip.decompress(data), rng)
    if data.startswith(b"PK"):
        parts = unzipped(data)
        name = rng.choice(list(parts))
        return zipped(parts | {name: damaged(parts[name], rng)})
    text = data.decode(errors="surrogateescape")
    for _ in range(rng.choice((1, 3, 10))):
        text = mistyped(text, rng, _MARKS)
    return text.replace("\ud800", "?").encode(errors="surrogateescape")


def fuzz_documents(rng, rounds, folder):
    samples, found = sorted(path for path in SAMPLES.iterdir() if path.suffix != ".tsv"), []
    for number in range(rounds // 4):
        sample = samples[number % len(samples)]
        data = damaged(sample.read_bytes(), rng)
        try:
            found += read(sample.name, data, text_column="Testua" if sample.suffix == ".xlsx" else "text")
        except Exception as error:
            error.add_note(f"from {sample.name}: {data!r}")
            raise
    problems = sum(isinstance(item, str) for item in found)
    assert 0 < problems < len(found)
    return f"{len(found) - problems} documents read, {problems} problems reported"
