"""Bytes to text, in the encoding that is named or detected."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterable, Iterator

from eustime_fst.decoding.binary_files import refuse_binary
from eustime_fst.decoding.compression import decompressed
from eustime_fst.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_STRAY = "[\udc80-\udcff]"
# Windows-1252, with Latin-1's control characters in its five holes.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))


def wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if len(head) >= 4 and b"\0" in head:
        # Without a mark, UTF-16 in a Latin script shows as a zero in every other byte.
        for high, low, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
            if head[high::2].count(0) > 0.35 * len(head) and head[low::2].count(0) < 0.02 * len(head):
                return encoding
    return None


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
    wide = wide_encoding(head)
    if encoding is not None:
        try:
            "".encode(encoding)
            encoding = codecs.lookup(encoding).name
        except LookupError:
            raise InputError(f"unknown encoding {encoding!r}") from None
        if encoding in ("utf-16", "utf-32"):
            encoding = wide if wide and wide.startswith(encoding) else f"{encoding}-le"
    encoding = encoding or wide
    refuse_binary(head, narrow=wide is None and not (encoding or "").startswith(("utf-16", "utf-32")))
    return codecs.getincrementaldecoder(encoding)() if encoding else _Detector()


def decode(
    chunks: Iterable[bytes], path: object, encoding: str | None = None, line: int = 1
) -> Iterator[str]:
    """Decode a file chunk by chunk. Its byte-order mark goes; its line ends stay as they are.

    From a later `line`, the first bytes say nothing of what kind of file it is.
    """
    decoder, fresh = None if line == 1 else _decoder(b"", encoding), line == 1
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


def decode_declared(data: bytes, declared: str | None, encoding: str | None = None) -> str:
    """A whole document that names its own charset. `encoding` is the user's word, which wins.

    Editors save a file as UTF-8 or UTF-16 and leave its declaration, so those are known by their bytes.
    """
    if declared and not encoding and not wide_encoding(data[:8192]):
        try:
            name = codecs.lookup(declared.strip().lower().removeprefix("x-")).name
            if name in ("ascii", "iso8859-1", "cp1252"):  # as browsers read them
                if not _is_utf8(data):
                    return data.decode("latin-1").translate(_WESTERN)
            elif not name.startswith(("utf-8", "utf-16", "utf-32")) and (
                data.isascii() or not _is_utf8(data)
            ):
                return data.decode(name, "replace")
        except (LookupError, ValueError):
            pass
    return "".join(decode([data], None, encoding))


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def read_chunks(path: str | os.PathLike[str], encoding: str | None = None) -> Iterator[str]:
    try:
        with open(path, "rb") as stream:
            yield from decode(decompressed(stream), path, encoding)
    except OSError as error:
        raise InputError(error.strerror or str(error), path) from None


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """A whole file's text. Raises InputError if it is not text."""
    return "".join(read_chunks(path, encoding))
