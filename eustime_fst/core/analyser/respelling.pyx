"""Finds a word under what typesetting did to it: soft hyphens, curly apostrophes, ligatures and line breaks."""

import unicodedata

from cpython.mem cimport PyMem_Free
from libc.stdint cimport uint32_t

from eustime_fst.core.analyser.word_cache cimport WordCache
from eustime_fst.core.analyser.words cimport Word
from eustime_fst.core.base.letters cimport is_attached

cdef extern from "Python.h":
    uint32_t* PyUnicode_AsUCS4Copy(object) except NULL
    str PyUnicode_FromKindAndData(int, const void*, Py_ssize_t)


cdef Word* respelt(WordCache word_cache, const uint32_t* text, uint32_t length) except NULL with gil:
    given = PyUnicode_FromKindAndData(4, text, length)
    form = "".join([c for c in unicodedata.normalize("NFC", given) if not is_attached(ord(c)) or 0x300 <= ord(c) <= 0x36F])
    form = form.translate(PLAIN_FORMS)
    lines = form.splitlines()
    if len(lines) > 1:
        # The hyphen at a line's end stays only if the word is unknown without it and known with it.
        form = "".join([line.strip().removesuffix("-") for line in lines])
        kept = "".join([line.strip() for line in lines])
        if not is_standard(word_cache, form) and is_standard(word_cache, kept):
            form = kept
    # A token must have a reading, and the empty word has none.
    return word_cache.word_of(" ".join(form.split()) or form or given, -1)


PLAIN_FORMS = str.maketrans(
    {"\u2010": "-", "\u2011": "-", "\u2019": "'", "\ufb00": "ff", "\ufb01": "fi", "\ufb02": "fl"}
)


cdef bint is_standard(WordCache word_cache, str form) except -1:
    cdef uint32_t* letters = PyUnicode_AsUCS4Copy(form)
    try:
        return word_cache.standard_roles(letters, len(form)) >= 0
    finally:
        PyMem_Free(letters)


cdef Word* word_at(WordCache word_cache, const uint32_t* text, uint32_t start, uint32_t end) except NULL nogil:
    if is_typeset(text, start, end):
        return respelt(word_cache, text + start, end - start)
    return word_cache.word(text + start, end - start, False)


def readings_of(WordCache word_cache not None, str form not None):
    cdef uint32_t* letters = PyUnicode_AsUCS4Copy(form)
    try:
        return word_cache.objects.of(word_at(word_cache, letters, 0, len(form)))()
    finally:
        PyMem_Free(letters)
