"""Input whose name gives no format, read as the table that the user has named columns of."""

from __future__ import annotations

import re
from collections.abc import Iterator

from eustime_fst.decoding.charsets import decode
from eustime_fst.decoding.columns import folded
from eustime_fst.formats import registry
from eustime_fst.formats.begun import Begun
from eustime_fst.formats.reading import Item, ReadOptions, Source


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    begun = Begun(source)
    return registry.reader(format_of(begun, options))(begun, options)


def format_of(source: Begun, options: ReadOptions) -> str:
    head = next(decode([source.head], source.name, options.encoding), "").lstrip()
    if not head:
        return "text" if options.many else "jsonl"
    if re.match(r'\{\s*["}]|\[\s*[{\]]', head):
        return "jsonl"
    names = [folded(name.strip('" ')) for name in re.split(r"[\t,;|]", head[:2000].splitlines()[0])]
    has_header = len(names) > 1 and folded(options.text_column) in names
    return "csv" if has_header or options.needs_columns(source) else "text"
