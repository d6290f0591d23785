# Growable buffers, arenas and hash tables. All start zeroed, and none needs the GIL.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcmp, memcpy

cdef extern from "platform.h":
    void* claim "eustime_claim"(size_t) noexcept nogil
    void give_back "eustime_give_back"(void*, size_t) noexcept nogil
    int lowest_bit "eustime_lowest_bit"(uint64_t) noexcept nogil
    void prefetch "eustime_prefetch"(const void*) noexcept nogil


cdef inline int out_of_memory() except -1 with gil:
    raise MemoryError()


cdef struct Text:  # UTF-8, not terminated
    const char* data
    uint32_t size


cdef inline const void* bytes_of(section, size_t* size) except? NULL:
    """The bytes of a section, for as long as the caller keeps it. Typed memoryviews would triple build time."""
    cdef Py_buffer view
    PyObject_GetBuffer(section, &view, PyBUF_SIMPLE)
    cdef const void* data = view.buf
    size[0] = view.len
    PyBuffer_Release(&view)
    return data


cdef struct Buffer:
    char* data
    size_t size
    size_t capacity


cdef inline void* reserve(Buffer* buffer, size_t size) except NULL nogil:
    """Room for `size` more bytes, not yet counted. Earlier pointers into the buffer go stale."""
    cdef size_t capacity
    cdef char* data
    if buffer.size + size >= buffer.capacity:
        capacity = 2 * (buffer.size + size) + 256
        data = <char*>realloc(buffer.data, capacity)
        if data == NULL:
            out_of_memory()
        buffer.data, buffer.capacity = data, capacity
    return buffer.data + buffer.size


cdef inline void* extend(Buffer* buffer, size_t size) except NULL nogil:
    cdef void* room = reserve(buffer, size)
    buffer.size += size
    return room


cdef inline int append(Buffer* buffer, const void* data, size_t size) except -1 nogil:
    cdef void* room = extend(buffer, size)
    if size:
        memcpy(room, data, size)
    return 0


cdef inline void release(Buffer* buffer) noexcept nogil:
    free(buffer.data)
    buffer.data, buffer.size, buffer.capacity = NULL, 0, 0


cdef struct Block:
    Block* earlier
    size_t size


cdef struct Arena:  # what it hands out is zeroed, and stays in place until the arena is cleared
    char* free_space
    size_t left
    Block* last_block
    size_t used


cdef inline int add_block(Arena* arena, size_t size) except -1 nogil:
    """Small blocks at first, so that a small job stays small."""
    size = max(size + 2 * sizeof(Block), <size_t>(1 << 17 if arena.used < 1 << 21 else 1 << 23))
    cdef Block* block = <Block*>claim(size)
    if block == NULL:
        out_of_memory()
    block[0] = Block(arena.last_block, size)
    arena.last_block, arena.free_space, arena.left = block, <char*>(block + 1), size - sizeof(Block)
    return 0


cdef inline void* allocate(Arena* arena, size_t size) except NULL nogil:
    size = (size + 7) & ~(<size_t>7)
    if size >= arena.left:
        add_block(arena, size)
    arena.free_space += size
    arena.left -= size
    arena.used += size
    return arena.free_space - size


cdef inline void* keep(Arena* arena, const void* data, size_t size) except NULL nogil:
    cdef void* copy = allocate(arena, size)
    if size:
        memcpy(copy, data, size)
    return copy


cdef inline void clear_arena(Arena* arena) noexcept nogil:
    cdef Block* earlier
    while arena.last_block != NULL:
        earlier = arena.last_block.earlier
        give_back(arena.last_block, arena.last_block.size)
        arena.last_block = earlier
    arena.left = arena.used = 0


cdef inline uint64_t mix(uint64_t a, uint64_t b) noexcept nogil:
    a = (a ^ b) * 0x9E3779B97F4A7C15ULL
    a = (a ^ (a >> 32)) * 0xD6E8FEB86659FD93ULL
    return a ^ (a >> 29)


cdef inline uint64_t hash_bytes(const void* data, size_t size) noexcept nogil:
    """Trained weights are keyed by this hash: changing it needs a new weights format."""
    cdef const uint8_t* at = <const uint8_t*>data
    cdef uint64_t value = size * 0xC2B2AE3D27D4EB4FULL + 1, piece = 0
    cdef uint32_t low, high
    while size > 8:
        memcpy(&piece, at, 8)
        value = mix(value, piece)
        at += 8
        size -= 8
    if size >= 4:
        memcpy(&low, at, 4)
        memcpy(&high, at + size - 4, 4)
        piece = (<uint64_t>high << 32) | low
    elif size:
        piece = at[0] | (<uint64_t>at[size >> 1] << 8) | (<uint64_t>at[size - 1] << 16)
    return mix(value, piece)


cdef inline uint64_t eight_bytes(const char* data) noexcept nogil:
    cdef uint64_t value
    memcpy(&value, data, 8)
    return value


cdef inline uint32_t four_bytes(const char* data) noexcept nogil:
    cdef uint32_t value
    memcpy(&value, data, 4)
    return value


cdef inline bint same_bytes(const void* left, const void* right, size_t size) noexcept nogil:
    """memcmp, but with no call for the short keys that most are."""
    cdef const char* a = <const char*>left
    cdef const char* b = <const char*>right
    cdef uint64_t differs = 0
    cdef size_t at = 0
    if size > 64:
        return memcmp(a, b, size) == 0
    if size >= 8:
        while at + 8 < size:
            differs |= eight_bytes(a + at) ^ eight_bytes(b + at)
            at += 8
        return (differs | (eight_bytes(a + size - 8) ^ eight_bytes(b + size - 8))) == 0
    if size >= 4:
        return (four_bytes(a) == four_bytes(b)) & (four_bytes(a + size - 4) == four_bytes(b + size - 4))
    return size == 0 or (a[0] == b[0]) & (a[size >> 1] == b[size >> 1]) & (a[size - 1] == b[size - 1])


cdef struct Slot:
    const void* key  # NULL in a free slot
    void* value
    uint32_t size
    uint32_t check


cdef struct Table:  # open addressing, at most half full
    Slot* slots
    size_t capacity
    size_t count


cdef inline Slot* probe(const Table* table, const void* key, size_t size, uint32_t check) noexcept nogil:
    cdef size_t at = check
    cdef Slot* slot
    while True:
        slot = &table.slots[at & (table.capacity - 1)]
        if slot.key == NULL or (slot.check == check and slot.size == size and same_bytes(slot.key, key, size)):
            return slot
        at += 1


cdef inline void* find(const Table* table, const void* key, size_t size) noexcept nogil:
    return probe(table, key, size, <uint32_t>hash_bytes(key, size)).value if table.count else NULL


cdef inline int grow(Table* table) except -1 nogil:
    cdef size_t capacity = 2 * table.capacity if table.capacity else 256, old, at
    cdef Slot* slots = <Slot*>claim(capacity * sizeof(Slot))
    if slots == NULL:
        out_of_memory()
    for old in range(table.capacity):
        if table.slots[old].key != NULL:
            at = table.slots[old].check
            while slots[at & (capacity - 1)].key != NULL:
                at += 1
            slots[at & (capacity - 1)] = table.slots[old]
    give_back(table.slots, table.capacity * sizeof(Slot))
    table.slots, table.capacity = slots, capacity
    return 0


cdef inline Slot* intern(Table* table, Arena* arena, const void* key, size_t size) except NULL nogil:
    """The key's slot, valid until the next call. A new key is copied to the arena and has a NULL value."""
    return intern_hashed(table, arena, key, size, <uint32_t>hash_bytes(key, size))


cdef inline Slot* intern_hashed(Table* table, Arena* arena, const void* key, size_t size, uint32_t check) except NULL nogil:
    cdef Slot* slot
    if 2 * table.count >= table.capacity:
        grow(table)
    slot = probe(table, key, size, check)
    if slot.key == NULL:
        slot.key = keep(arena, key, size)
        slot.size, slot.check = size, check
        table.count += 1
    return slot


cdef inline void clear_table(Table* table) noexcept nogil:
    give_back(table.slots, table.capacity * sizeof(Slot))
    table.slots, table.capacity, table.count = NULL, 0, 0


cdef struct Cubby:
    uint64_t hash
    void* value  # NULL in a free one


cdef struct Map:  # a table that keeps only its keys' hashes, so that a probe waits for memory once
    Cubby* cubbies
    size_t capacity
    size_t count


cdef inline int make_room(Map* map) except -1 nogil:
    """Keep it at most three quarters full."""
    if 4 * map.count < 3 * map.capacity:
        return 0
    cdef size_t capacity = 2 * map.capacity if map.capacity else 256, old, at
    cdef Cubby* cubbies = <Cubby*>claim(capacity * sizeof(Cubby))
    if cubbies == NULL:
        out_of_memory()
    for old in range(map.capacity):
        if map.cubbies[old].value != NULL:
            at = map.cubbies[old].hash
            while cubbies[at & (capacity - 1)].value != NULL:
                at += 1
            cubbies[at & (capacity - 1)] = map.cubbies[old]
    give_back(map.cubbies, map.capacity * sizeof(Cubby))
    map.cubbies, map.capacity = cubbies, capacity
    return 0


cdef inline void* value_of(const Map* map, uint64_t hash) noexcept nogil:
    cdef size_t at = hash
    cdef const Cubby* cubby
    while map.count:
        cubby = &map.cubbies[at & (map.capacity - 1)]
        if cubby.hash == hash or cubby.value == NULL:
            return cubby.value
        at += 1
    return NULL


cdef inline int add_value(Map* map, uint64_t hash, void* value) except -1 nogil:
    cdef size_t at = hash
    make_room(map)
    while map.cubbies[at & (map.capacity - 1)].value != NULL:
        at += 1
    map.cubbies[at & (map.capacity - 1)] = Cubby(hash, value)
    map.count += 1
    return 0


cdef inline void clear_map(Map* map) noexcept nogil:
    give_back(map.cubbies, map.capacity * sizeof(Cubby))
    map.cubbies, map.capacity, map.count = NULL, 0, 0


cdef struct Sieve:  # says of most hashes that a fixed table lacks them, without a look at the table
    uint64_t bits[1024]


cdef inline void admit(Sieve* sieve, uint64_t hash) noexcept nogil:
    set_bit(sieve.bits, hash >> 48)


cdef inline bint admits(const Sieve* sieve, uint64_t hash) noexcept nogil:
    return has_bit(sieve.bits, hash >> 48)


cdef inline bint has_bit(const uint64_t* bits, size_t bit) noexcept nogil:
    return (bits[bit >> 6] >> (bit & 63)) & 1


cdef inline void set_bit(uint64_t* bits, size_t bit) noexcept nogil:
    bits[bit >> 6] |= <uint64_t>1 << (bit & 63)
