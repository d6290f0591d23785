# cython: boundscheck=True, wraparound=True
"""Reads a batch's signal chunks as `Signal`s."""

from libc.stdint cimport int32_t

from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.text.batch cimport Batch

from eustime_fst.model import Signal

cdef enum:
    READY_IDS = 64

cdef Slots SIGNAL = Slots(Signal)
cdef list IDS = [f"s{at}" for at in range(READY_IDS)]


def read_signals(Batch batch not None, list matches not None, list relations not None, times, docs):
    cdef bytearray covered = times.covered
    cdef dict dashes = times.dashes
    cdef dict found = {document: [[dash] for dash in own] for document, own in dashes.items()}
    cdef int32_t first, last, document
    cdef Py_ssize_t start, end
    cdef list parts, stretches
    for match in matches:
        relation = relations[match.rule]
        if relation is None:
            continue
        document, parts = batch.sentences[batch.token(match.start).sentence].document, []
        stretches = [capture[1:3] for capture in match.captures if capture[0] == "signal"]
        for first, last in stretches or [(match.start, match.end)]:
            if covered[first] or covered[last - 1]:
                break
            start, end, text = batch.token(first).start, batch.token(last - 1).end, batch.texts[document]
            text = text if type(text) is str else str.__str__(text)
            parts.append(SIGNAL.make(("", start, end, (<str>text)[start:end], relation)))
        else:
            found.setdefault(document, []).append(parts)
    for number, signals in found.items():
        docs[number].signals = numbered(signals, number in dashes)


cdef list numbered(list signals, bint is_unsorted):
    """The parts of all the signals, each with its signal's id."""
    cdef list flat = []
    cdef Py_ssize_t count
    if is_unsorted:
        signals.sort(key=start_of)
    for count, parts in enumerate(signals, 1):
        for part in <list>parts:
            part.id = IDS[count] if count < READY_IDS else f"s{count}"
            flat.append(part)
    return flat


def start_of(list parts):
    return parts[0].start
