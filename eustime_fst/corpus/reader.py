"""Sources as whole documents, for commands that keep their results rather than write them out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from eustime_fst.corpus.tasks import items_of
from eustime_fst.errors import InputError
from eustime_fst.formats.reading import Entry, Packet, ReadOptions, Source, Stream


def read_entries(
    sources: Sequence[Source | InputError], format: str | None, options: ReadOptions
) -> Iterator[Entry | InputError]:
    """Each document, for `Pipeline.pipe`, with an error in the place of each that cannot be read."""
    for source in sources:
        for item in [source] if isinstance(source, InputError) else items_of(source, format, options):
            if isinstance(item, Packet):
                yield from item.open()
            elif isinstance(item, Stream):
                try:
                    item.entry.text = "".join(item.chunks)
                    yield item.entry
                except InputError as error:
                    yield error
            else:
                yield item
