"""Knows the files that are not text, by their first bytes."""

from __future__ import annotations

from eustime_fst.errors import InputError

_BINARY = {
    b"%PDF-": "a PDF file",
    b"%!PS-": "a PostScript file",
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
#: Documents that no reader takes, and what to save them as.
_UNREAD = {
    b"{\\rtf": ("an RTF document", ".docx"),
    b"\xd0\xcf\x11\xe0": (
        "an old or encrypted Microsoft Office file (.doc, .xls, .ppt or .msg)",
        ".docx, .xlsx, .eml or PDF, without a password",
    ),
}
_CONTROLS = bytes([*range(8), *range(14, 26), *range(28, 32)])


def not_read(kind: str, formats: str) -> InputError:
    return InputError(f"this is {kind}, which is not read; save it as {formats}")


def is_tar(head: bytes) -> bool:
    """By its header's checksum, since the oldest tar has no signature."""
    if b"\0" not in head[100:157] or len(head) < 512:
        return False
    return head[148:156].strip(b"\0 ").lstrip(b"0") == b"%o" % (sum(head[:148] + head[156:512]) + 8 * 32)


def refuse_binary(head: bytes, narrow: bool) -> None:
    for signature, advice in _UNREAD.items():
        if head.startswith(signature):
            raise not_read(*advice)
    kind = next((kind for signature, kind in _BINARY.items() if head.startswith(signature)), None)
    if head.startswith(b"PK\x03\x04"):
        kind = next((kind for member, kind in _ZIPPED.items() if member in head), kind)
    elif is_tar(head):
        kind = "a tar archive"
    elif kind is None and narrow:
        controls = len(head) - len(head.translate(None, _CONTROLS))
        if controls > 8 and controls > len(head) / 16:
            kind = "a binary file of an unknown format"
    if kind:
        raise InputError(f"this is {kind}, not text; save or extract its content as plain text or CSV")
