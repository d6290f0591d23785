"""Knows a file's format by its content. Only what plain text would hardly begin with counts."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from eustime_fst.decoding.binary_files import is_tar, not_read
from eustime_fst.decoding.charsets import wide_encoding

if TYPE_CHECKING:
    from zipfile import ZipFile

_ROOTS = {
    "html": "html",
    "TEI": "tei",
    "TEI.2": "tei",
    "teiCorpus": "tei",
    "mediawiki": "mediawiki",
    "NAF": "naf",
    "NAFCorpus": "naf",
    "TimeML": "timeml",
    "TimeMLCorpus": "timeml",
    "office:document": "odt",
}
_PROLOG = r"(?s)(?:\s|<\?.*?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)*+<([\w.:-]+)"
_HTML = r"(?i)html|head|body|meta|title|link|script|style|div|p|h[1-6]|article|section|main|table|ul"
_CUE = r"WEBVTT\b|\d+[ \t]*[\r\n]+\d+:\d\d:\d\d[,.]\d+ *-->"
_HEADERS = r"(?:From \S+ .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*+){3,}+"
_MAIL = r"(?im)^(?:mime-version|message-id|received|return-path|content-type):"


def binary_format(head: bytes) -> str | None:
    """`pdf`, `warc`, `parquet`, `zip` or `tar`: what is known whatever the file is called."""
    if head.startswith((b"PK\3\4", b"PK\5\6")):
        return "zip"
    if is_tar(head):
        return "tar"
    if head.startswith(b"%PDF-"):
        return "pdf"
    if head.startswith((b"WARC/1.", b"WARC/0.")):
        return "warc"
    return "parquet" if head.startswith(b"PAR1\x15") else None


def text_format(head: bytes) -> str | None:
    """The format of a text that begins as only markup, subtitles or mail does. `xml` is any other XML."""
    text = head[:16384].decode(wide_encoding(head[:256]) or "utf-8", "replace").lstrip("\ufeff \t\r\n")
    if text.startswith("<"):
        return _markup(text)
    first = text[:200].partition("\n")[0].rstrip()
    if (first.isdigit() or first.startswith("WEBVTT")) and re.match(_CUE, text):
        return "subtitles"
    if (":" in first and " " not in first.partition(":")[0]) or first.startswith("From "):
        headers = re.match(_HEADERS, text)
        if headers and re.search(_MAIL, headers[0]) and re.search(r"(?im)^(from|subject):", text):
            return "eml"
    return None


def _markup(text: str) -> str | None:
    found = re.match(_PROLOG, text)
    root, declared = found[1] if found else "", text.startswith("<?xml")
    if known := _ROOTS.get(root) or _ROOTS.get(root.rpartition(":")[2]):
        return known
    if root.upper() == "HTML" or re.search(r"(?i)<!doctype html", text[: found.end() if found else 100]):
        return "html"
    if declared:
        return "xml"
    # Plain text may be saved with a tag or two, as in "<p> Lehen paragrafoa". A page closes its own.
    return "html" if re.fullmatch(_HTML, root) and re.search(rf"</(?:{_HTML[4:]})>", text.lower()) else None


def zip_format(archive: ZipFile) -> str:
    """`docx`, `xlsx`, `odt` or `epub`, or `zip` for any other files. Refuses other office files."""
    from eustime_fst.decoding.archives import zip_chunks

    names = set(archive.namelist())
    if "[Content_Types].xml" in names:
        if "xl/workbook.bin" in names:
            raise not_read("a binary Excel workbook (.xlsb)", ".xlsx")
        if "ppt/presentation.xml" in names:
            raise not_read("a PowerPoint file (.pptx)", "PDF")
        if "xl/workbook.xml" in names:
            return "xlsx"
        if any(name.startswith("word/") for name in names):
            return "docx"
        raise not_read("an office file that is neither .docx nor .xlsx", "PDF")
    kind = next(zip_chunks(archive, archive.getinfo("mimetype")), b"") if "mimetype" in names else b""
    if b"epub" in kind or "META-INF/container.xml" in names:
        return "epub"
    if b"opendocument.text" in kind:
        return "odt"
    if b"opendocument.spreadsheet" in kind:
        raise not_read("an OpenDocument spreadsheet (.ods)", ".xlsx or CSV")
    if kind.startswith((b"application/vnd.oasis", b"application/vnd.sun")):
        raise not_read("an OpenDocument presentation, drawing or the like", "PDF")
    if "Index/Document.iwa" in names:
        raise not_read("a Pages, Numbers or Keynote file", ".docx, .xlsx or PDF")
    return "zip"
