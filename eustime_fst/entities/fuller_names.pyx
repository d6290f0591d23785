"""Ties each mention of a document to a fuller one: the last before it that fits, else the first after it."""

cimport cython
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memset

from eustime_fst.core.base.letters cimport is_lower, is_upper, to_lower
from eustime_fst.core.base.memory cimport Buffer, extend, mix, release

BRACKETED = IN_BRACKETS

cdef enum:
    PER, ORG, LOC  # as in ENTITY_TYPES

cdef enum:
    IN_BRACKETS = 4
    MOST_WORDS = 12
    RIVALS = 8  # the names with one word in common that a mention is compared with

cdef enum:
    BY_WORD, BY_INITIALS, BY_WHOLE  # the three indexes, which share a table


cdef struct Name:
    uint64_t words[MOST_WORDS]  # their hashes, in lower case
    uint64_t whole
    uint64_t initials  # the hash of the word that they spell, or 0
    int32_t count
    int32_t type
    int32_t fuller     # or -1. It has more words, or is the same and earlier, so there is no circle.
    bint is_acronym


cdef struct Node:  # of a list of mentions, the newest first
    int32_t name
    int32_t next  # plus one


cdef struct Head:
    uint64_t key
    int32_t node  # plus one


cdef void read(Name* name, str lemma, int32_t type) noexcept:
    cdef uint64_t word = 0
    cdef int32_t capitals = 0
    cdef Py_UCS4 letter
    name.count, name.whole, name.initials, name.type, name.fuller, name.is_acronym = 0, 0, 0, type, -1, True
    for letter in lemma:
        name.whole = name.whole * 1000003 + to_lower(letter)
        name.is_acronym = name.is_acronym and letter != " " and not is_lower(letter)
        if letter != " ":
            if not word and is_upper(letter):
                name.initials, capitals = name.initials * 1000003 + to_lower(letter), capitals + 1
            word = word * 1000003 + to_lower(letter)
        elif name.count < MOST_WORDS - 1:
            name.words[name.count], name.count, word = word, name.count + 1, 0
    name.words[name.count], name.count = word, name.count + 1
    name.initials *= capitals > 1 and type != PER


cdef bint is_part(const Name* short, const Name* long) noexcept nogil:
    """A person's words may be any of the name's, in order. Another's are its first or its last."""
    cdef int32_t found = 0, first = 0, last = 0, at
    if short.type != long.type or short.count >= long.count:
        return False
    if long.type == PER:
        for at in range(long.count):
            found += found < short.count and long.words[at] == short.words[found]
        return found == short.count
    for at in range(short.count):
        first += short.words[at] == long.words[at]
        last += short.words[at] == long.words[long.count - short.count + at]
    return max(first, last) == short.count


@cython.final
cdef class NameJoiner:
    cdef Buffer name_list, heads, nodes
    cdef Name* names
    cdef size_t mask

    def __dealloc__(self):
        release(&self.name_list)
        release(&self.heads)
        release(&self.nodes)

    cdef inline Head* head(self, int index, uint64_t key) noexcept nogil:
        cdef Head* heads = <Head*>self.heads.data
        key = mix(key, index + 1)
        cdef size_t at = key & self.mask
        while heads[at].node and heads[at].key != key:
            at = (at + 1) & self.mask
        heads[at].key = key
        return &heads[at]

    cdef inline int32_t newest(self, const Head* head) noexcept nogil:
        return (<const Node*>self.nodes.data)[head.node - 1].name if head.node else -1

    cdef int push(self, Head* head, int32_t name) except -1 nogil:
        """A name that is the newest already takes no more room."""
        if not head.node or self.names[self.newest(head)].whole != self.names[name].whole:
            (<Node*>extend(&self.nodes, sizeof(Node)))[0] = Node(name, head.node)
            head.node = self.nodes.size // sizeof(Node)
        return 0

    cdef int index(self, int32_t number) except -1 nogil:
        cdef const Name* name = &self.names[number]
        cdef int32_t at
        if name.count > 1 and name.type != LOC:  # a part of a place's name is another place
            for at in range(name.count):
                self.push(self.head(BY_WORD, name.words[at]), number)
        return 0

    cdef int32_t find_fuller(self, const Name* name) noexcept nogil:
        cdef int32_t found = self.newest(self.head(BY_INITIALS, name.whole)) if name.is_acronym else -1
        cdef int32_t link = self.head(BY_WORD, name.words[0]).node, tries = RIVALS
        cdef const Node* node
        while found < 0 and link and tries:
            node = <const Node*>self.nodes.data + link - 1
            found, link, tries = node.name if is_part(name, &self.names[node.name]) else -1, node.next, tries - 1
        return found

    def __call__(self, list lemmas not None, list types not None):
        cdef int32_t count = len(lemmas), at, other, type
        cdef size_t keys = 0, size = 16
        cdef Head* head
        if len(types) != count:
            raise ValueError("each lemma needs a type")
        self.name_list.size = self.heads.size = self.nodes.size = 0
        self.names = <Name*>extend(&self.name_list, count * sizeof(Name))
        for at in range(count):
            read(&self.names[at], <str?>lemmas[at], <int32_t>types[at] % IN_BRACKETS)
            keys += self.names[at].count + 2
        while size < 2 * keys:
            size *= 2
        self.mask = size - 1
        memset(extend(&self.heads, size * sizeof(Head)), 0, size * sizeof(Head))
        for at in range(count - 1, -1, -1):
            self.index(at)
            if self.names[at].initials:
                self.push(self.head(BY_INITIALS, self.names[at].initials), at)
        for at in range(1, count):
            type = types[at]
            if type & IN_BRACKETS and self.names[at].is_acronym and self.names[at - 1].initials:
                self.push(self.head(BY_INITIALS, self.names[at].whole), at - 1)
        for at in range(count):
            self.names[at].fuller = self.find_fuller(&self.names[at])
            if self.names[at].fuller < 0:
                head = self.head(BY_WHOLE, self.names[at].whole)
                self.names[at].fuller = self.newest(head)
                self.push(head, at)
            self.index(at)
        cdef list found = []
        for at in range(count):
            other = at
            while self.names[other].fuller >= 0:
                other = self.names[other].fuller
            found.append(lemmas[other])
        return found
