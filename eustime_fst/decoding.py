"""Text and tables from files as people save them: compressed, in any common encoding, from a spreadsheet."""

from __future__ import annotations

import codecs
import os
import re
from collections import deque
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import islice
from typing import IO

from eustime_fst.errors import InputError

#: The most characters in a record that has to be held whole: a line, a table row, an XML document.
MAX_RECORD = 50_000_000
#: A table's header is looked for in this many lines.
HEADER_LINES = 100
_CHUNK = 1 << 16

_COMPRESSED = {rb"\x1f\x8b": "gzip", rb"BZh[1-9](1AY&SY|\x17rE8P)": "bz2", rb"\xfd7zXZ\0": "lzma"}
# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_BINARY = {
    b"%PDF-": "a PDF file",
    b"{\\rtf": "an RTF document",
    b"\xd0\xcf\x11\xe0": "a Microsoft Office file (.doc, .xls or .ppt)",
    b"PK\x03\x04": "a ZIP archive",
    b"PAR1\x15": "a Parquet file",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF87a": "a GIF image",
    b"GIF89a": "a GIF image",
    b"II*\0": "a TIFF image",
    b"\x7fELF": "an ELF program",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"SQLite format 3\0": "an SQLite database",
}
_ZIPPED = {
    b"opendocument": "an OpenDocument file (.odt, .ods or .odp)",
    b"epub+zip": "an EPUB book",
    b"word/": "a Word document (.docx)",
    b"xl/": "an Excel workbook (.xlsx)",
    b"ppt/": "a PowerPoint file (.pptx)",
    b"[Content_Types]": "a Microsoft Office file (.docx, .xlsx or .pptx)",
}
_CONTROLS = bytes([*range(8), *range(14, 26), *range(28, 32)])
_STRAY = "[\udc80-\udcff]"
# Windows-1252, with Latin-1's control characters in its five holes.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def decompressed(stream: IO[bytes]) -> Iterator[bytes]:
    """The stream's bytes in chunks. Compression is known by its signature, whatever the file's name."""
    chunk = stream.read(_CHUNK)
    if chunk[:1] in b"\x1fB\xfd":
        for signature, module in _COMPRESSED.items():
            if re.match(signature, chunk):
                yield from _unpack(module, _Rejoined(chunk, stream))
                return
    while chunk:
        yield chunk
        chunk = stream.read(_CHUNK) if len(chunk) == _CHUNK else b""


class _Rejoined:
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self.head, self.rest = head, rest

    def read(self, size: int) -> bytes:
        data, self.head = self.head[:size], self.head[size:]
        return data or self.rest.read(size)


def _unpack(module: str, stream: _Rejoined) -> Iterator[bytes]:
    import lzma
    import zlib

    data = b""
    try:
        with import_module(module).open(stream) as unpacked:
            # Unlike read, read1 hands over all that comes before the damage.
            while piece := unpacked.read1(_CHUNK - len(data)):
                data += piece
                if len(data) == _CHUNK:
                    yield data
                    data = b""
    except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
        if data:
            yield data
        raise InputError(f"the compressed file is cut or corrupt ({error})") from None
    if data:
        yield data


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if len(head) >= 4 and b"\0" in head:
        # Without a mark, UTF-16 in a Latin script shows as a zero in every other byte.
        for high, low, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
            if head[high::2].count(0) > 0.35 * len(head) and head[low::2].count(0) < 0.02 * len(head):
                return encoding
    return None


def _refuse_binary(head: bytes, narrow: bool) -> None:
    kind = next((kind for signature, kind in _BINARY.items() if head.startswith(signature)), None)
    if head.startswith(b"PK\x03\x04"):
        kind = next((kind for member, kind in _ZIPPED.items() if member in head), kind)
    elif head[257:263] in (b"ustar\0", b"ustar ") and b"\0" in head[:100]:
        kind = "a tar archive"
    elif kind is None and narrow:
        controls = len(head) - len(head.translate(None, _CONTROLS))
        if controls > 8 and controls > len(head) / 16:
            kind = "a binary file of an unknown format"
    if kind:
        raise InputError(f"this is {kind}, not text; save or extract its content as plain text or CSV")


class _Detector(codecs.BufferedIncrementalDecoder):
    """UTF-8, in which any other byte is Windows-1252: that reads both, and files that mix them."""

    checked = False

    def _buffer_decode(self, data: bytes, errors: str, final: bool) -> tuple[str, int]:  # type: ignore[override]
        try:
            return codecs.utf_8_decode(data, "strict", final)
        except UnicodeDecodeError:
            text, used = codecs.utf_8_decode(data, "surrogateescape", final)
        stray, doubtful = len(re.findall(_STRAY, text)), _STRAY + "+"
        if not self.checked:
            _refuse_other_code_page(data, text, stray)
            self.checked = True
        if stray > len(re.findall("[\x80-\ud7ff\ue000-\U0010ffff]", text)):
            # An accented capital before a closing quote is valid UTF-8 by accident.
            doubtful = "[\udc80-\udcff\u0180-\u02ff\u0370-\u07ff]+"
        return re.sub(doubtful, _as_western, text), used


def _as_western(match: re.Match[str]) -> str:
    return "".join(_WESTERN[byte] for byte in match[0].encode("utf-8", "surrogateescape"))


def _refuse_other_code_page(data: bytes, text: str, stray: int) -> None:
    """Most stray bytes in whole words of them, or as symbols inside words, are not Windows-1252."""
    runs = re.findall("[^\0-\x7f]{4,}|(?:[\udc81-\udc83].){2,}", text)
    odd = sum(len(re.findall(_STRAY, run)) for run in runs if len(set(run)) > 2)
    odd += len(re.findall(rb"(?<=[a-z])[\x81-\x83\x87\x8d-\x90\xa1-\xa5](?=[a-z])", data))
    # Mac Roman's n with a tilde is a dash here, so it takes more than one between vowels.
    dashes = len(re.findall(rb"[aeiou]\x96[aeiou]", data))
    if 2 * (odd + dashes * (dashes > 1)) > stray:
        from charset_normalizer import from_bytes

        guess = from_bytes(data, cp_exclusion=["cp1252", "latin_1"]).best()
        hint = f" (perhaps {guess.encoding})" if guess else ""
        raise InputError(
            f"neither UTF-8 nor Windows-1252{hint}; save it as UTF-8, or give a document's --encoding"
        )


def _decoder(head: bytes, encoding: str | None) -> codecs.IncrementalDecoder:
    wide = _wide_encoding(head)
    if encoding is not None:
        try:
            "".encode(encoding)
            encoding = codecs.lookup(encoding).name
        except LookupError:
            raise InputError(f"unknown encoding {encoding!r}") from None
        if encoding in ("utf-16", "utf-32"):
            encoding = wide if wide and wide.startswith(encoding) else f"{encoding}-le"
    encoding = encoding or wide
    _refuse_binary(head, narrow=wide is None and not (encoding or "").startswith(("utf-16", "utf-32")))
    return codecs.getincrementaldecoder(encoding)() if encoding else _Detector()


def decode(chunks: Iterable[bytes], path: object, encoding: str | None = None) -> Iterator[str]:
    """Decode a file chunk by chunk. Its byte-order mark goes; its line ends stay as they are."""
    decoder, line, fresh = None, 1, True
    try:
        for chunk in chunks:
            decoder = decoder or _decoder(chunk[:8192], encoding)
            text = decoder.decode(chunk)
            if fresh:
                text, fresh = text.lstrip("\ufeff"), False
            line += text.count("\n")
            yield text
        if decoder:
            yield decoder.decode(b"", True)
    except UnicodeDecodeError as error:
        good = error.object[: error.start].decode(encoding or error.encoding, "replace").lstrip("\ufeff")
        yield good
        cause = f"not valid {encoding or error.encoding} ({error.reason}); name the right one with --encoding"
        raise InputError(cause, path, line + good.count("\n")) from None
    except InputError as error:
        raise InputError(error.cause, path, None if fresh else line) from None


def read_chunks(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[str]:
    try:
        with open(path, "rb") as stream:
            yield from decode(decompressed(stream), path, encoding)
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """A whole file's text. Raises InputError if it is not text."""
    return "".join(read_chunks(path, encoding))


def too_long(path: object, line: int | None) -> InputError:
    return InputError(f"the record is over the limit of {MAX_RECORD:,} characters", path, line)


def count_lines(text: str) -> int:
    ends = text.count("\n")
    return ends + text.count("\r") - text.count("\r\n") if "\r" in text else ends


def line_runs(chunks: Iterable[str], path: object) -> Iterator[tuple[int, str] | InputError]:
    """Runs of whole lines, each with its first line's number. A line over the limit gives an error."""
    number, size, held = 1, 0, ""
    pending: list[str] = []
    for chunk in chunks:
        # A final CR waits for the LF that may follow it.
        chunk, held = held + chunk, ""
        if chunk.endswith("\r"):
            chunk, held = chunk[:-1], "\r"
        cut = max(chunk.rfind("\n"), chunk.rfind("\r")) + 1
        if cut:
            first = re.search(r"\r\n?|\n", chunk)
            if first and size + first.start() > MAX_RECORD:
                yield too_long(path, number)
                number, run = number + 1, chunk[first.end() : cut]
            else:
                run = "".join([*pending, chunk[:cut]])
            pending, size = [], 0
            if run:
                yield number, run
                number += count_lines(run)
        size += len(chunk) - cut
        if size <= MAX_RECORD:
            pending.append(chunk[cut:])
    if size > MAX_RECORD:
        yield too_long(path, number)
    elif size or held:
        yield number, "".join(pending) + held


def split_lines(run: str) -> list[str]:
    """The lines without their ends. Unlike `str.splitlines`, only LF, CRLF and CR end one."""
    lines = (run.replace("\r\n", "\n").replace("\r", "\n") if "\r" in run else run).split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


class _Lines:
    """Numbered lines for a CSV reader, which can be put back when a row turns out to be broken."""

    def __init__(self, chunks: Iterable[str], path: object) -> None:
        self.runs = line_runs(chunks, path)
        self.ahead: deque[tuple[int, str]] = deque()
        self.taken: list[tuple[int, str]] = []
        self.errors: list[InputError] = []
        self.size = 0
        #: The furthest line that a broken row has reached, and that two have. Up to the second a row is one
        #: line, or each would be read to the end of the file.
        self.broken = self.broken_twice = 0

    def __iter__(self) -> _Lines:
        return self

    def __next__(self) -> str:
        if self.taken and (self.taken[0][0] < self.broken_twice or self.size > MAX_RECORD):
            raise StopIteration
        while not self.ahead:
            run = next(self.runs)
            if isinstance(run, InputError):
                self.errors.append(run)
            else:
                self.ahead.extend(enumerate(re.findall(r"[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n", run[1]), run[0]))
        self.taken.append(self.ahead.popleft())
        self.size += len(self.taken[-1][1])
        return self.taken[-1][1]

    def next_row(self) -> None:
        self.taken, self.size = [], 0

    def put_back(self, keep: int) -> None:
        if len(self.taken) > keep:
            self.broken_twice, self.broken = min(self.broken, self.taken[-1][0]), self.taken[-1][0]
        self.ahead.extendleft(reversed(self.taken[keep:]))
        del self.taken[keep:]


def _find_header(lines: _Lines, required: tuple[str, ...], path: object) -> tuple[list[str], str, bool]:
    """The column names, the separator and whether a space follows it. Leaves `lines` under the header."""
    import csv

    nearest: tuple[tuple[int, int], int, list[str]] = (-1, 0), 1, []
    declared = ""
    for line in islice(lines, HEADER_LINES):
        line = line.rstrip("\r\n")
        if hint := re.fullmatch(r'"?sep=(.)"?[\s,;]*', line, re.IGNORECASE):
            declared = hint[1]
            continue
        marks = "" if len(line) > 2000 else "".join(re.findall(r'[^\w"\s]', line)[:4])
        for separator in dict.fromkeys(declared + "\t,;|" + marks + " "):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
            names = [cell.strip().lower() for cell in cells]
            found = sum(name in names for name in required)
            usual = separator in declared + "\t,;|"
            # A title such as "Text of the news" is no header: an unusual separator needs plain names.
            plain = all(re.fullmatch(r"\w*", name) for name in names) and (separator != " " or found > 1)
            if found == len(required) and any(names) and (usual or plain):
                if separator in line or not any(other in line for other in "\t,;|"):
                    # With a single column, a comma is part of the text.
                    return names, separator if len(names) > 1 else "\x1f", f"{separator} " in line
            elif usual and (rank := (found, sum(map(bool, names)))) > nearest[0]:
                nearest = rank, lines.taken[-1][0], names
    _, number, names = nearest
    if not any(names):
        raise InputError(f"the table is empty; it needs a header with {', '.join(required)}", path)
    missing = ", ".join(repr(name) for name in required if name not in names)
    columns = ", ".join(filter(None, names))[:120]
    raise InputError(f"no column {missing} in the header (found: {columns})", path, number)


def table_rows(
    chunks: Iterable[str], path: object, required: tuple[str, ...], comments: bool = False
) -> Iterator[tuple[int, dict[str, str]] | InputError]:
    """A table's rows, cells untouched, with an error in the place of each broken one."""
    import csv

    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    lines = _Lines(chunks, path)
    names, separator, spaced = _find_header(lines, tuple(name.strip().lower() for name in required), path)
    for name in required:
        if names.count(name.lower()) > 1:
            raise InputError(f"two columns are named {name!r}", path, lines.taken[-1][0])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=spaced, strict=True)
    while True:
        lines.next_row()
        try:
            cells = next(reader, None)
        except csv.Error:
            cells = _mend_row(lines, separator, spaced, len(names))
        yield from lines.errors
        lines.errors.clear()
        if not lines.taken:
            return
        number, first = lines.taken[0]
        if comments and first.lstrip('" ').startswith("#"):
            lines.put_back(1)
        elif cells is None:
            yield InputError("a quotation mark opens a cell and does not close it", path, number)
        elif any(cell.strip() for cell in cells[len(names) :]):
            cause = f"{len(cells)} cells under {len(names)} columns; quote a cell that holds {separator!r}"
            yield InputError(cause, path, number)
        elif any(cell.strip() for cell in cells):
            cells += [""] * (len(names) - len(cells))
            yield number, {name: cell for name, cell in zip(names, cells, strict=False) if name}


def _mend_row(lines: _Lines, separator: str, spaced: bool, width: int) -> list[str] | None:
    """Read a row that breaks the quoting rules, if it can mean only one thing."""
    import csv

    text = [line for _, line in lines.taken]
    text[-1] = text[-1].rstrip()
    try:
        return next(csv.reader(text, delimiter=separator, skipinitialspace=spaced, strict=True))
    except csv.Error:
        lines.put_back(1)
    # Programs that never quote write a text's own quotation marks as they are.
    cells = text[0].rstrip("\r\n").split(separator)
    balanced = separator == "\t" or all(cell.count('"') % 2 == 0 for cell in cells)
    return cells if balanced and len(cells) <= width else None


def read_table(
    path: str | os.PathLike[str], required: tuple[str, ...], encoding: str | None = None
) -> Iterator[tuple[int, dict[str, str]]]:
    """Line numbers and rows of a table whose header has the `required` columns, named in lower case.

    Cells are trimmed and their accents composed. Empty rows, ``#`` comments and all above the header are
    skipped. Raises InputError at a broken row.
    """
    from unicodedata import normalize

    for row in table_rows(read_chunks(path, encoding), path, required, comments=True):
        if isinstance(row, InputError):
            raise row
        number, cells = row
        for name, cell in cells.items():
            if not cell.isascii():
                cell = normalize("NFC", cell).replace("\xa0", " ").replace("\xad", "")
            cells[name] = cell.replace("\0", "").strip()
        yield number, cells
