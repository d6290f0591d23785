# A document's tokens, each with what the event layer has worked out about it.

from libc.stdint cimport int32_t, uint8_t, uint32_t

from eustime_fst.core.patterns.matcher cimport passes
from eustime_fst.core.text.tokens cimport Token
from eustime_fst.events.values cimport *


cdef struct Name:  # an entity's mention
    void* entity
    Node* first
    Node* last
    uint8_t type


cdef struct Node:
    # As allowed_values.ATTRIBUTES. An event has a `pos`, and a verb that heads a clause a `clause`.
    uint8_t pos, class_, tense, aspect, polarity, modality, certainty, factuality, special, clause
    uint8_t phase, force, stance, order, date
    uint8_t entity, type, side, relation
    uint8_t agreement  # the forms of a verb's subject
    uint8_t forms, referent  # of the noun phrase that ends here
    uint32_t marks
    int32_t stretch
    int32_t number     # its place among the document's events, or among its times
    int32_t heads      # one more than the newest chunk with a head that starts here, or 0
    const Token* token
    # Of an event.
    Node* last         # of its verb group
    Node* end          # the word that carries its case
    Node* governor
    Node* partner
    Node* content
    Node* auxiliary
    Node* absorber     # the event that took this one over
    Node* subject      # a phrase
    Node* recency      # the signal of its link to the document date
    void* time         # a Time: its anchor, or the one that this node stands for
    Name* who
    # Of the noun phrase that ends here.
    Node* start
    Node* head
    Name* named
    # Of any token.
    Name* name         # that ends here
    Node* stated       # the verb that a rule gives the time that ends here
    Node* quote        # the end of the quotation that it stands in
    void* signal       # the Signal that starts here


cdef struct Bond:  # a link. A time is known by its own node, and the document date by NULL
    uint8_t kind, relation
    Node* source
    Node* target
    Node* signal


cdef inline bint has(const Node* node, int32_t test) noexcept:
    return passes(node.token, test & 3, test >> 2)


cdef inline Node* root(Node* event) noexcept:
    while event.partner:
        event = event.partner
    return event


cdef inline void join(Node* event, Node* other) noexcept:
    """Make it happen with another, unless it has a partner or that would close a circle."""
    if not event.partner and root(other) != event:
        event.partner = other


cdef inline bint is_taker(const Node* event) noexcept:
    """Whether its class takes an event as an argument."""
    return event != NULL and event.class_ in (REPORTING, PERCEPTION, I_ACTION, I_STATE)


cdef inline bint is_argument_clause(uint8_t clause) noexcept:
    return clause in (COMPLEMENT, QUESTION, NOMINAL)


cdef inline bint is_perfect(const Node* verb) noexcept:
    return verb.tense == PRESENT and verb.aspect == PERFECT
