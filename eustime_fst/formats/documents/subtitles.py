"""SRT and WebVTT: what is said, without numbers, timings or styles. A sentence may run through cues."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import unescape

from eustime_fst.decoding.charsets import decode_declared
from eustime_fst.errors import InputError
from eustime_fst.formats.documents.extraction import Content, text_file
from eustime_fst.formats.reading import Item, ReadOptions, Source

_TIME = r"(?:(\d{1,4}):)?(\d\d?):(\d\d?)(?:[,.:]\d+)?"
_TIMING = re.compile(rf"\s*{_TIME}\s*-+>\s*{_TIME}")
_MARKUP = re.compile(r"<rt>[^<]*</rt>|</?[A-Za-z\d][^<>]*>|\{\\[^{}]*\}|\{[yY]:\w+\}")
#: After a silence of so many seconds, what is said is a new paragraph.
_PAUSE = 5


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    return text_file(extract, source, options, markup=2)


def extract(data: bytes, options: ReadOptions) -> Content:
    text = decode_declared(data, None, options.encoding)
    # Automatic captions roll: they time each word, and show each line again in the next cue.
    rolling = re.search(r"<\d\d:\d\d:\d\d\.\d+><c>", text) is not None
    parts, last, until = [], "", None
    for start, end, lines in _cues(re.split(r"\r{0,2}\n|\r", text), text.lstrip().startswith("WEBVTT")):
        if until is not None and start - until > _PAUSE:
            parts.append("\n")
        until = end
        for line in lines:
            said = unescape(_MARKUP.sub("", line)).replace("\\N", "\n").strip()
            if said and not (rolling and said == last):
                parts.append(f"{said}\n")
                last = said
    if until is None and text.strip() and not text.lstrip().startswith("WEBVTT"):
        raise InputError("neither SRT nor WebVTT: no line has a timing such as 00:00:01,000 --> 00:00:02,000")
    return Content(re.sub(r"\n{3,}", "\n\n", "".join(parts)).strip())


def _cues(lines: list[str], is_vtt: bool) -> Iterator[tuple[int, int, list[str]]]:
    """The start and end of each in seconds, and its lines."""
    timings = [(at, found) for at, line in enumerate(lines) if ">" in line and (found := _TIMING.match(line))]
    for number, (at, found) in enumerate(timings, 1):
        is_last = number == len(timings)
        said = lines[at + 1 : None if is_last else timings[number][0]]
        while said and not said[-1].strip() and not is_vtt:
            said.pop()
        if is_vtt:
            # A blank line ends the cue. Notes, styles and the next cue's name come after it.
            blank = (index for index, line in enumerate(said) if not line or (index and line.isspace()))
            said = said[: next(blank, None)]
        elif said and not is_last and said[-1].strip("\ufeff \t").isdigit():
            said.pop()
        parts = [int(part or 0) for part in found.groups()]
        start, end = (
            3600 * hours + 60 * minutes + seconds for hours, minutes, seconds in (parts[:3], parts[3:])
        )
        yield start, end, said
