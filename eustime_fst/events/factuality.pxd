from eustime_fst.events.clauses cimport Clauses


cdef int judge(Clauses sentence) except -1
