from libc.stdint cimport uint16_t, uint32_t, uint64_t

from eustime_fst.core.base.memory cimport Arena, Buffer, Text

cdef enum:
    # Reserved symbols. The rest follow, commonest letters first.
    EMPTY = 0
    BOUNDARY = 1  # lower side: a morpheme ends; reads nothing
    LINK = 2      # upper side: a non-standard use; writes nothing
    OTHER = 3     # both sides: a letter that the net does not mention, copied through

    MAX_WORD = 128      # code points in a word that is looked up
    MAX_PATH = 640      # arcs in a path
    MAX_STEPS = 300000  # arcs followed for one word; with MAX_PATHS, it bounds any net's time
    MAX_PATHS = 512
    DIRECT = 0x180      # code points below this find their symbol in an array
    FINAL = 0x8000      # in State.count

    # The low bits of Way.next.
    LAST = 1  # of its state's ways
    ENDS = 2  # its target is final
    NO_SYMBOL = 0xFFFF  # on the way that stands for those of a state with none


cdef struct State:
    uint64_t ahead   # the lookahead of each symbol and pair that can be read next; EMPTY is the word's end
    uint32_t first   # its arcs, in order of their lower symbol
    uint16_t silent  # how many of them read nothing
    uint16_t count


cdef struct Arc:
    uint16_t lower
    uint16_t upper
    uint32_t target


cdef struct Way:  # An arc as lookup reads it. It holds all about its target, so a dead end costs no wait for memory.
    uint64_t ahead
    uint32_t next  # four times the place of its target's first way
    uint16_t lower
    uint16_t upper


cdef struct Step:
    uint16_t lower
    uint16_t upper


cdef struct Path:  # in a buffer, followed by its steps
    uint16_t length
    uint16_t cost


cdef struct Search:  # No search calls itself: a thread's stack may be as small as 128 KB.
    Buffer* paths
    int steps
    int found
    Step trail[MAX_PATH]


cdef inline const Way* ways_after(const Way* ways, const Way* way) noexcept nogil:
    """Those of its target. The first of a net's ways leads to the start."""
    return ways + (way.next >> 2)


cdef inline const Way* sibling(const Way* ways, const Way* way) noexcept nogil:
    """The next way from the same state, or one with NO_SYMBOL."""
    return ways + 1 if way.next & LAST else way + 1


cdef inline uint64_t lookahead(uint16_t symbol) noexcept nogil:
    """A bit of the low half: one for each common symbol, and one for all the rest."""
    return <uint64_t>1 << (symbol if symbol < 31 else 31)


cdef inline uint64_t lookahead_after(uint16_t symbol, uint32_t following) noexcept nogil:
    """The bits of a symbol that is followed by any of a set. The high half is a Bloom filter of pairs."""
    cdef uint32_t turn = (symbol * 11) & 31
    return lookahead(symbol) | <uint64_t><uint32_t>(following << turn | following >> (-turn & 31)) << 32


cdef inline uint64_t reach_of(uint16_t symbol) noexcept nogil:
    return <uint64_t>(symbol > LINK) << (symbol & 63)


cdef inline const Step* steps_of(const Path* path) noexcept nogil:
    return <const Step*>(path + 1)


cdef inline size_t path_size(const Path* path) noexcept nogil:
    return sizeof(Path) + path.length * sizeof(Step)


cdef class Net:
    cdef object sections
    cdef Arena arena
    cdef const State* states
    cdef const Arc* arcs
    cdef const uint64_t* reach
    cdef Way* ways
    cdef readonly size_t state_count, arc_count
    cdef readonly list symbols
    cdef readonly dict notes
    cdef object splitter
    cdef dict numbers
    cdef Text* names
    cdef uint32_t* letters  # each symbol's code point, or 0
    cdef size_t symbol_count, longest_name
    cdef uint16_t direct[DIRECT]

    cdef int validate(self) except -1
    cdef int lay_ways(self) except -1
    cdef uint16_t symbol(self, uint32_t letter) noexcept nogil
    cdef int look_up(self, const uint32_t* word, int length, Buffer* paths) except -1 nogil
    cdef int look_down(self, const uint16_t* symbols, int length, Buffer* paths) except -1 nogil
    cdef int spell(self, const Path* path, bint upper, const uint32_t* word, int length, char boundary, Buffer* out) except -1 nogil
    cdef list strings(self, Buffer* paths, bint upper, const uint32_t* word, int length)
