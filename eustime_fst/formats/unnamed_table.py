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
    head = next(decode([begun.head], source.name, options.encoding), "").lstrip()
    if re.match(r'\{\s*["}]|\[\s*[{\]]', head) or not head:
        return registry.reader("jsonl" if head or not options.many else "text")(begun, options)
    names = [folded(name.strip('" ')) for name in re.split(r"[\t,;|]", head[:2000].splitlines()[0])]
    if len(names) > 1 and folded(options.text_column) in names:
        return registry.reader("csv")(begun, options)
    return registry.reader("csv" if options.needs_columns(source) else "text")(begun, options)
