from eustime_fst.events.clauses cimport Clauses
from eustime_fst.events.nodes cimport Node


cdef void share_anchors(Clauses sentence, Node* previous, void* dateline) noexcept
