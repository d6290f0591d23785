"""Local pruning of the guesser's readings: what the word alone can rule out."""

from .candidates cimport Candidate, Pool, sweep
from .kinds cimport ACRONYM, CAPITAL, NAME, UPPER


cdef void prune_guesses(Pool* pool, int start, bint names_only) noexcept nogil:
    """Prune the candidates from `start` on."""
    cdef int at
    cdef Candidate* candidate
    for at in range(start, pool.count):
        candidate = &pool.items[at]
        if names_only and not candidate.tags.roles & NAME:
            candidate.dropped = True
    sweep(pool)
