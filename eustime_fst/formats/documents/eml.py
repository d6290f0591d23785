"""Mail: a message, a mailbox of them, or a web page saved as MHTML. Attachments are left out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from email import message_from_bytes
from email.errors import HeaderParseError
from email.header import decode_header
from email.message import Message
from email.utils import parsedate_to_datetime
from itertools import chain

from eustime_fst.decoding.binary_files import refuse_binary
from eustime_fst.decoding.charsets import decode_declared, wide_encoding
from eustime_fst.decoding.compression import MAX_HELD, as_stream, held
from eustime_fst.errors import InputError
from eustime_fst.formats.documents import html
from eustime_fst.formats.documents.extraction import (
    Content,
    date_problems,
    library_faults,
    name_of,
    packet,
)
from eustime_fst.formats.reading import Item, ReadOptions, Source

_ENCODED = r"=\?[\w*-]+\?[bqBQ]\?[ ->@-~]*\?="
_POSTMARK = re.compile(rb"From \S+ +\w{3},? .*\d\d:\d\d")


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    chunks = source.bytes()
    head = next(chunks, b"")
    refuse_binary(head[:8192], narrow=False)
    if _POSTMARK.match(head):
        messages = _mailbox(chain([head], chunks))
    else:
        messages = iter([(0, held(chain([head], chunks)))])
    for line, data in messages:
        name = f"{source.name}:{line}" if line and source.is_file else name_of(source)
        yield packet(
            extract, data, min(len(data), 100_000 + len(data) // 100), name, source.name, options, line
        )


def _mailbox(chunks: Iterator[bytes]) -> Iterator[tuple[int, bytes]]:
    """Each message with its first line's number."""
    stream, message, first = as_stream(chunks), bytearray(), 1
    for number, line in enumerate(iter(lambda: stream.readline(MAX_HELD), b""), 1):
        if line.startswith(b"From ") and _POSTMARK.match(line):
            if message:
                yield first, bytes(message)
            message, first = bytearray(), number
        elif len(message) > MAX_HELD:
            raise InputError(f"the message is over the limit of {MAX_HELD:,} bytes", None, first)
        else:
            message += line[1:] if line.startswith(b">From ") else line
    yield first, bytes(message)


def extract(data: bytes, options: ReadOptions) -> Content:
    if wide_encoding(data[:8192]):
        data = decode_declared(data, None).encode()
    if b"\n" not in data:
        data = data.replace(b"\r", b"\n")
    # Spaces may be added on the way after the sign that joins two lines.
    data = re.sub(rb"=[ \t]++(?=\r?\n)", b"=", data)
    with library_faults("message"):
        message = message_from_bytes(data.removeprefix(b"\xef\xbb\xbf").lstrip())
        if not any(name in message for name in ("from", "subject", "date", "content-type")):
            raise InputError("not a message: it has no mail headers")
        parts = list(_shown(message))
        if "snapshot-content-location" in message or (
            message.get_content_type() == "multipart/related" and parts and "content-location" in parts[0]
        ):
            # A saved page: its Date is when it was saved.
            return html.extract(_payload(parts[0]), options, parts[0].get_content_charset())
        texts = [_subject(message), *(_text(part, options) for part in parts)]
        date = _date(str(message.get("date", "")))
    return Content("\n\n".join(filter(None, texts)), [date], date_problems(date, options))


def _date(header: str) -> str:
    """In the sender's own zone, since that is the day that the sender counts from."""
    try:
        return parsedate_to_datetime(header).replace(tzinfo=None).isoformat()
    except (ValueError, OverflowError):
        return header


def _subject(message: Message) -> str:
    """Its encoded words may stand among raw bytes, for which `get` would leave them encoded."""
    raw = next((value for name, value in message.raw_items() if name.lower() == "subject"), "")
    text = decode_declared(raw.encode("ascii", "surrogateescape"), "latin-1")
    return " ".join(re.sub(rf"{_ENCODED}(?:\s*{_ENCODED})*", _decoded_words, text).split())


def _decoded_words(found: re.Match[str]) -> str:
    try:
        return "".join(decode_declared(piece, charset) for piece, charset in decode_header(found[0]))
    except (HeaderParseError, InputError):
        return found[0]


def _shown(part: Message) -> Iterator[Message]:
    """The parts that a mail program shows as the message's text."""
    kind = part.get_content_type()
    if kind == "multipart/encrypted" or (kind.endswith("pkcs7-mime") and part.get_filename()):
        raise InputError("it is encrypted, or signed in a form that is not read")
    if part.get_content_disposition() == "attachment":
        return
    if kind in ("text/plain", "text/html"):
        yield part
    elif part.is_multipart():
        inner = [list(_shown(child)) for child in part.get_payload() if isinstance(child, Message)]
        if kind == "multipart/alternative":
            # The last is the richest. The plain one has links spelt out, and may only say "see the HTML".
            inner = [parts for parts in inner if any(_payload(each).strip() for each in parts)][-1:]
        yield from chain.from_iterable(inner[:1] if kind == "multipart/related" else inner)
    elif kind.startswith("multipart/"):
        raise InputError("the message is damaged: its parts' boundary is never found")


def _payload(part: Message) -> bytes:
    if coding := part.get("content-transfer-encoding"):  # with a space after it, it would not be obeyed
        part.replace_header("content-transfer-encoding", str(coding).strip())
    data = part.get_payload(decode=True)
    return data if isinstance(data, bytes) else b""


def _text(part: Message, options: ReadOptions) -> str:
    data, charset = _payload(part), part.get_content_charset()
    if part.get_content_type() == "text/html":
        return html.text_of([html.parse(html.decoded(data, charset, options))])
    text = re.sub(r"\r\n?", "\n", decode_declared(data, charset, options.encoding))
    if "-----BEGIN PGP MESSAGE-----" in text:
        raise InputError("it is encrypted")
    text = re.sub(r"(?m)^(?:> ?)+", "", text)
    if str(part.get_param("format")).lower() == "flowed":
        text = re.sub(
            r"(?<!\n--) \n(?!\n)", "" if str(part.get_param("delsp")).lower() == "yes" else " ", text
        )
    return text.strip()
