"""Makes small documents and archives, and reads them back."""

import io
import tarfile
import zipfile
from pathlib import Path

from eustime_fst.corpus.opening import items_of
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Packet, ReadOptions, Source, Stream

#: Small files as real programs save them. The values in their `expected.tsv` are model-labelled.
SAMPLES = Path(__file__).parent / "formats" / "documents" / "samples"


def as_bytes(data):
    return data.encode() if isinstance(data, str) else data


class Saved(Source):
    is_file = True

    def open(self):
        return io.BytesIO(self.data)


def read(name, data, format=None, **options):
    """Each document as (id, date, text), and each problem as its message."""
    found = []
    for item in items_of(Saved(name, len(data), as_bytes(data)), format, ReadOptions(**options)):
        if isinstance(item, Stream):
            try:
                item.entry.text, item = "".join(item.chunks), item.entry
            except InputError as error:
                item = error
        found += item.open() if isinstance(item, Packet) else [item]
    return [str(item) if isinstance(item, InputError) else (item.id, item.dct, item.text) for item in found]


def paragraphs(name, data, **options):
    ((_, _, text),) = read(name, data, **options)
    return text.split("\n\n")


def date_of(name, data):
    ((_, date, _),) = read(name, data)
    return date


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return data.getvalue()


def unzipped(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def tarred(members, compression=""):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode=f"w:{compression}") as archive:
        for name, content in members.items():
            info = tarfile.TarInfo(name)
            info.size = len(as_bytes(content))
            archive.addfile(info, io.BytesIO(as_bytes(content)))
    return data.getvalue()
