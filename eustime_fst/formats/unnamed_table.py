"""Input whose name gives no format, read as the table that the user has named columns of."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from eustime_fst.decoding.charsets import decode
from eustime_fst.decoding.columns import folded
from eustime_fst.formats import registry
from eustime_fst.formats.reading import Item, ReadOptions, Source


class _Begun(Source):
    """A source whose first bytes have been looked at, since a pipe cannot be read again."""

    __slots__ = ("head", "rest")

    def __init__(self, source: Source) -> None:
        super().__init__(source.name, source.size, source.data)
        self.rest = source.bytes()
        self.head = next(self.rest, b"")

    def bytes(self) -> Iterator[bytes]:
        return chain([self.head], self.rest)


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    begun = _Begun(source)
    if begun.head.startswith(b"PAR1"):
        return registry.reader("parquet")(source if source.size else begun, options)
    head = next(decode([begun.head], source.name, options.encoding), "").lstrip()
    if re.match(r'\{\s*["}]|\[\s*[{\]]', head) or not head:
        return registry.reader("jsonl" if head or not options.many else "text")(begun, options)
    names = [folded(name.strip('" ')) for name in re.split(r"[\t,;|]", head[:2000].splitlines()[0])]
    if len(names) > 1 and folded(options.text_column) in names:
        return registry.reader("csv")(begun, options)
    return registry.reader("csv" if options.needs_columns(source) else "text")(begun, options)
