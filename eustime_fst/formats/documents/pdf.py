"""PDF: PDFium places each character, and they are gathered into lines here."""

from __future__ import annotations

import ctypes
import math
import re
import threading
import unicodedata
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from eustime_fst.decoding.binary_files import refuse_binary
from eustime_fst.decoding.compression import held
from eustime_fst.decoding.extras import library
from eustime_fst.decoding.lines import MAX_RECORD, too_long
from eustime_fst.errors import InputError
from eustime_fst.formats.documents.extraction import Content, library_faults, name_of, packet
from eustime_fst.formats.documents.pdf_layout import Line, Page
from eustime_fst.formats.documents.pdf_paragraphs import running_text
from eustime_fst.formats.reading import Item, ReadOptions, Source
from eustime_fst.pipeline.blocks import BLOCK

#: PDFium serves one thread at a time.
_LOCK = threading.Lock()
#: What PDFium gives for a hyphen at a line's end, and the other hyphens.
_HYPHENS = {2, 0xFFFE, 0xAD, 0x2010, 0x2011}
#: TeX's older fonts draw an accent and then its letter.
_ACCENTS = {"˜": "\u0303", "´": "\u0301", "¨": "\u0308", "ˆ": "\u0302"}


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    library("pypdfium2", "PDF")
    data = held(source.bytes())
    # Its size says little of its text, and reading it is slow: a worker takes all but the largest.
    size = max(min(len(data), BLOCK), len(data) // 20)
    yield packet(extract, data, size, name_of(source), source.name, options)


def extract(data: bytes, options: ReadOptions) -> Content:
    if b"%PDF-" not in data[:1024]:
        refuse_binary(data[:8192], narrow=False)
        raise InputError("not a PDF file" if data else "the file is empty")
    pages, unread, size = [], [], 0
    with _LOCK, library_faults("PDF file"), closing(_opened(data)) as document:
        for number in range(len(document)):
            with closing(document[number]) as page, closing(page.get_textpage()) as characters:
                found = _page(page, characters.raw)
                if found is None or (sum(len(line.text) for line in found.lines) < 20 and _is_scan(page)):
                    unread.append(number + 1)
            pages.append(found or Page([], 0, 1, []))
            if (size := size + sum(len(line.text) for line in pages[-1].lines)) > MAX_RECORD:
                raise too_long(None, None)
    text = running_text(pages)
    if not text:
        raise InputError("the PDF has no text that can be read; if it is a scan, run OCR on it first")
    listed = f"page{'s' * (len(unread) > 1)} {', '.join(map(str, unread[:10]))}{', ...' * (len(unread) > 10)}"
    return Content(text, (), [f"no text can be read on {listed}; a scan needs OCR"] * bool(unread))


def _opened(data: bytes) -> Any:
    pdfium = library("pypdfium2", "PDF")
    try:
        return pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
            raise InputError("it is encrypted; save it without a password") from None
        raise InputError("the PDF file is cut or corrupt") from None


def _is_scan(page: Any) -> bool:
    pictures = page.get_objects([library("pypdfium2.raw", "PDF").FPDF_PAGEOBJ_IMAGE], max_depth=3)
    boxes = [picture.get_bounds() for picture in pictures]
    return bool(
        sum((box[2] - box[0]) * (box[3] - box[1]) for box in boxes) > 0.5 * math.prod(page.get_size())
    )


def _upright(box: tuple[float, float, float, float], turns: int) -> tuple[float, float, float, float]:
    """Left, bottom, right and top, for a reader of text that is turned so many quarters anticlockwise."""
    for _ in range(turns):
        box = box[1], -box[2], box[3], -box[0]
    return box


def _page(page: Any, text: Any) -> Page | None:
    """None if its fonts do not say which letters they draw."""
    raw = library("pypdfium2.raw", "PDF")
    count = raw.FPDFText_CountChars(text)
    sample = range(0, count, 11)
    if count > 20 and sum(raw.FPDFText_HasUnicodeMapError(text, at) == 1 for at in sample) > len(sample) / 2:
        return None
    directions = _lines(raw, text, count)
    turns = max(range(4), key=lambda turns: sum(len(line.text) for line in directions[turns]))
    _, bottom, _, top = _upright(page.get_bbox(), turns)
    for lines in directions:
        for line in lines:
            line.text = _spelt(line.text)
            line.is_artifact = _is_artifact(raw, text, line.index)
    others = [lines for lines in directions if lines is not directions[turns]]
    sideways = [" ".join(line.text for line in lines if not line.is_artifact) for lines in others]
    return Page([line for line in directions[turns] if line.text], bottom, top, list(filter(None, sideways)))


def _lines(raw: Any, text: Any, count: int) -> list[list[Line]]:
    """In the order of drawing, for each of the four directions. A wide gap ends a line."""
    directions: list[list[Line]] = [[], [], [], []]
    rect, style, is_spaced, is_space_drawn = raw.FS_RECTF(), None, False, False
    turns, size, base = 0, 1.0, 0.0
    for at in range(count):
        code = raw.FPDFText_GetUnicode(text, at)
        letter = "-" if code in _HYPHENS else chr(code) if code < 0x110000 else "\0"
        if letter <= " " or letter.isspace():
            is_spaced, is_space_drawn = True, is_space_drawn or not raw.FPDFText_IsGenerated(text, at)
            continue
        raw.FPDFText_GetLooseCharBox(text, at, rect)
        box = rect.left, rect.bottom, rect.right, rect.top
        if turns or style != (box[1], box[3]):
            style, (turns, size, base) = (box[1], box[3]), _style(raw, text, at)
        if turns < 0:
            continue
        left, _, right, _ = _upright(box, turns)
        lines = directions[turns]
        if not (lines and lines[-1].takes(letter, left, right, base, size, is_spaced, is_space_drawn)):
            lines.append(Line(letter, left, right, base, size, at))
        is_spaced = is_space_drawn = False
    return directions


def _style(raw: Any, text: Any, at: int) -> tuple[int, float, float]:
    """A character's quarter turns, its size and its baseline. The turns are -1 for a slanting watermark."""
    matrix, x, y = raw.FS_MATRIX(), ctypes.c_double(), ctypes.c_double()
    raw.FPDFText_GetMatrix(text, at, matrix)
    raw.FPDFText_GetCharOrigin(text, at, x, y)
    scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
    size = abs(raw.FPDFText_GetFontSize(text, at)) * scale or 1.0
    quarters = math.atan2(matrix.b, matrix.a) / (math.pi / 2)
    if not math.isfinite(size + quarters + x.value + y.value) or abs(quarters - round(quarters)) > 0.2:
        return -1, 1.0, 0.0
    turns = round(quarters) % 4
    return turns, size, _upright((x.value, y.value, x.value, y.value), turns)[1]


def _is_artifact(raw: Any, text: Any, at: int) -> bool:
    """Whether a tagged PDF marks the character as no part of its content."""
    drawn, name, length = raw.FPDFText_GetTextObject(text, at), (ctypes.c_ushort * 32)(), ctypes.c_ulong()
    for number in range(raw.FPDFPageObj_CountMarks(drawn) if drawn else 0):
        raw.FPDFPageObjMark_GetName(raw.FPDFPageObj_GetMark(drawn, number), name, 64, length)
        if bytes(name)[: length.value] == "Artifact\0".encode("utf-16-le"):
            return True
    return False


def _spelt(text: str) -> str:
    if text.isascii():
        return text
    text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    text = re.sub("[\ufb00-\ufb06]", lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = re.sub(
        "([˜´¨ˆ])([aeiounıAEIOUN])", lambda found: found[2].replace("ı", "i") + _ACCENTS[found[1]], text
    )
    # Word draws its bullets from a font of symbols.
    return unicodedata.normalize("NFC", re.sub("^[\uf000-\uf0ff]", "•", text))
