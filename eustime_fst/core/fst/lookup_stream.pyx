"""Answers words, one a line, from a bounded cache of finished answers."""

from libc.stdint cimport uint32_t
from libc.string cimport memchr, memcmp

from eustime_fst.core.base.letters cimport decode, take_utf8
from eustime_fst.core.base.memory cimport (
    Arena, Buffer, Slot, Table, Text, allocate, append, clear_arena, clear_table, intern, keep, release,
)
from eustime_fst.core.fst.net cimport MAX_WORD, Net, Path, path_size

cdef enum:
    CACHE_LIMIT = 64 << 20


cdef class LookupStream:
    """`entry` turns a line into its answer. With `net`, a plain word is answered natively, as flookup would."""

    cdef object entry
    cdef Net net
    cdef Arena arena
    cdef Table known
    cdef Buffer out, paths, starts

    def __cinit__(self, entry, Net net=None):
        self.entry, self.net = entry, net

    def __dealloc__(self):
        clear_arena(&self.arena)
        clear_table(&self.known)
        release(&self.out)
        release(&self.paths)
        release(&self.starts)

    cdef int look_up(self, Text line) except -1 nogil:
        """Write the answer, unless the line needs trimming or composing first."""
        cdef uint32_t[MAX_WORD] letters
        cdef uint32_t at = 0
        cdef int length = 0
        cdef size_t place = 0, start, earlier
        cdef const size_t* starts
        while at < line.size:
            if length == MAX_WORD:
                return False
            letters[length] = take_utf8(line.data, &at)
            if letters[length] <= 32 or 0x7F <= letters[length] <= 0xA0 or letters[length] >= 0x300:
                return False
            length += 1
        self.paths.size = self.starts.size = 0
        if not length or not self.net.look_up(letters, length, &self.paths):
            append(&self.out, line.data, line.size)
            append(&self.out, b"\t+?\n", 4)
        while place < self.paths.size:
            start = self.out.size
            append(&self.starts, &start, sizeof(size_t))
            append(&self.out, line.data, line.size)
            append(&self.out, b"\t", 1)
            self.net.spell(<Path*>(self.paths.data + place), True, letters, length, 0, &self.out)
            append(&self.out, b"\n", 1)
            place += path_size(<Path*>(self.paths.data + place))
            # Two segmentations may give one analysis.
            starts = <const size_t*>self.starts.data
            for earlier in range(self.starts.size // sizeof(size_t) - 1):
                if starts[earlier + 1] - starts[earlier] == self.out.size - start and not memcmp(
                    self.out.data + starts[earlier], self.out.data + start, self.out.size - start
                ):
                    self.out.size = start
                    self.starts.size -= sizeof(size_t)
                    break
        append(&self.out, b"\n", 1)
        return True

    cdef int answer(self, Text line) except -1:
        cdef Slot* slot = intern(&self.known, &self.arena, line.data, line.size)
        cdef Text* known = <Text*>slot.value
        cdef size_t start = self.out.size
        if known != NULL:
            return append(&self.out, known.data, known.size)
        if self.net is None or not self.look_up(line):
            data = self.entry(decode(line))
            append(&self.out, <char*>data, len(data))
        known = <Text*>allocate(&self.arena, sizeof(Text))
        known[0] = Text(<char*>keep(&self.arena, self.out.data + start, self.out.size - start), self.out.size - start)
        slot.value = known
        return 0

    def reply(self, str lines not None):
        """The answers to some lines, each of which ends in a line feed."""
        data = lines.encode("utf-8", "surrogatepass")
        cdef const char* at = data
        cdef const char* end = at + len(data)
        cdef const char* stop
        self.out.size = 0
        while at < end:
            if self.arena.used > CACHE_LIMIT:
                clear_arena(&self.arena)
                clear_table(&self.known)
            stop = <const char*>memchr(at, c"\n", end - at)
            stop = end if stop == NULL else stop
            self.answer(Text(at, stop - at))
            at = stop + 1
        return self.out.data[:self.out.size] if self.out.size else b""
