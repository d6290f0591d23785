"""A tagged batch as a sequence of Docs. Most lines of a corpus are written out with no Doc made for them."""

cimport cython
from cpython.list cimport PyList_CheckExact, PyList_GET_ITEM, PyList_GET_SIZE
from cpython.object cimport PyObject

from eustime_fst import model
from eustime_fst.core.output.document_columns import as_columns

from eustime_fst.core.base.memory cimport prefetch
from eustime_fst.core.base.slots cimport Slots
from eustime_fst.core.output.record_fetching cimport FIRST_ITEMS, fetch_record, fetch_values
from eustime_fst.core.output.token_columns cimport TokenColumns
from eustime_fst.core.patterns.unit_results cimport FoundUnits, UnitColumns
from eustime_fst.core.text.batch cimport Batch

cdef enum:
    # The places of Doc's slots below. Its other layers follow.
    TEXT = 0
    ID = 1
    DCT = 2
    TOKENS = 4
    MWUS = 5

cdef extern from "Python.h":
    PyObject** PySequence_Fast_ITEMS(object)

cdef enum:
    AHEAD = 8  # documents between the fetch of one and its turn

cdef enum:
    # The steps of a fetch. Each reads what the one before it fetched.
    THE_DOC, ITS_LISTS, THEIR_ARRAYS, THEIR_ITEMS, THEIR_VALUES, STEPS

cdef tuple LISTS = tuple([layer for layer in model.FIELDS if layer != "mwus"])
cdef Slots DOC = Slots(model.Doc, ("text", "id", "dct", "layers", "token_source", "mwus", *LISTS))
#: Stands for every empty list of a draft.
cdef list NOTHING = []


cdef inline void fetch_items(doc, int step) noexcept:
    cdef PyObject* items
    cdef PyObject** item
    cdef Py_ssize_t slot, at
    for slot in range(MWUS, MWUS + 1 + len(LISTS)):
        items = (<PyObject**>(<char*><PyObject*>doc + DOC.offsets[slot]))[0]
        if items == <PyObject*>NOTHING or items == NULL:
            continue
        if step == ITS_LISTS:
            prefetch(items)
        elif PyList_CheckExact(<object>items):
            item = PySequence_Fast_ITEMS(<object>items)
            if step == THEIR_ARRAYS:
                prefetch(item)
                continue
            for at in range(min(PyList_GET_SIZE(<object>items), FIRST_ITEMS)):
                if step == THEIR_ITEMS:
                    fetch_record(item[at])
                else:
                    fetch_values(item[at])


@cython.final
cdef class BatchDocs:
    cdef Batch batch
    cdef FoundUnits units
    cdef object adjuster
    cdef list texts, dcts
    cdef list ids          # None if they count up from `first_id`
    cdef Py_ssize_t first_id
    cdef tuple blank       # the slots of a draft
    cdef list made         # for each document None, a draft, or a Doc
    cdef bint expendable
    cdef bytearray whole   # whether it is a Doc

    def __cinit__(self, Batch batch not None, documents, layers, FoundUnits units, adjuster):
        cdef Py_ssize_t count = batch.document_count
        columns = as_columns(documents)
        self.batch, self.units, self.adjuster, self.texts, self.dcts = batch, units, adjuster, columns.texts, columns.dcts
        if type(columns.ids) is range and columns.ids.step == 1:
            self.first_id = columns.ids.start
        else:
            self.ids = columns.ids if type(columns.ids) is list else list(columns.ids)
        if not len(self.texts) == len(self.dcts) == len(columns.ids) == count or (units is not None and units.bounds.size != 4 * (count + 1)):
            raise ValueError("these are not the batch's documents")
        self.blank = (None, None, None, layers, None, NOTHING) + (NOTHING,) * len(LISTS)
        self.made, self.whole = [None] * count, bytearray(count)

    @cython.boundscheck(True)
    cdef name(self, doc, Py_ssize_t number):
        DOC.put(doc, TEXT, self.texts[number])
        DOC.put(doc, ID, self.first_id + number if self.ids is None else self.ids[number])
        DOC.put(doc, DCT, self.dcts[number])
        # Tagging has pushed these out of the processor's cache.
        if number + AHEAD < len(self.texts):
            prefetch(PyList_GET_ITEM(self.texts, number + AHEAD))
            if self.ids is not None and number + AHEAD < len(self.ids):
                prefetch(PyList_GET_ITEM(self.ids, number + AHEAD))

    cdef void fetch_after(self, Py_ssize_t number) noexcept:
        cdef PyObject* doc
        cdef int step
        for step in range(<int>STEPS if number + STEPS < len(self.made) else 0):
            doc = PyList_GET_ITEM(self.made, number + STEPS - step)
            if step == THE_DOC:
                fetch_record(doc)
            elif doc != <PyObject*>None:
                fetch_items(<object>doc, step)

    cdef object draft(self, Py_ssize_t number):
        cdef UnitColumns units
        if not 0 <= number < len(self.made):
            raise IndexError("no such document")
        doc = self.made[number]
        if doc is None:
            doc = DOC.make(self.blank)
            self.name(doc, number)
            if self.units is not None:
                units = UnitColumns.__new__(UnitColumns, self.units)
                units.turn_to(number)
                DOC.put(doc, MWUS, units)
            self.made[number] = doc
        return doc

    @property
    def drafts(self):
        return Drafts(self)

    def __len__(self):
        return len(self.made)

    cdef int complete(self, doc, token_source) except -1:
        """Make a Doc of a draft."""
        cdef Py_ssize_t slot
        DOC.put(doc, TOKENS, token_source)
        if type(units := DOC.get(doc, MWUS)) is UnitColumns:
            DOC.put(doc, MWUS, (<UnitColumns>units).objects())
        for slot in range(MWUS, len(self.blank)):
            if DOC.get(doc, slot) is NOTHING:
                DOC.put(doc, slot, [])
        return 0

    cpdef TokenColumns columns(self, Py_ssize_t number):
        return TokenColumns.__new__(TokenColumns, self.batch, number, self.adjuster)

    def take(self, Py_ssize_t number, token_source):
        doc = self.draft(number)
        self.complete(doc, token_source)
        self.made[number], self.whole[number] = None, False
        return doc

    def __getitem__(self, Py_ssize_t number):
        number += len(self.made) if number < 0 else 0
        doc = self.draft(number)
        if not self.whole[number]:
            self.complete(doc, self.columns(number))
            self.whole[number] = True
        return doc

    def __iter__(self):
        return iter([self[number] for number in range(len(self.made))])


@cython.final
cdef class Drafts:
    cdef BatchDocs docs

    def __cinit__(self, BatchDocs docs not None):
        self.docs = docs

    def __len__(self):
        return len(self.docs.made)

    def __getitem__(self, Py_ssize_t number):
        return self.docs.draft(number)


@cython.final
cdef class Passing:
    cdef BatchDocs docs
    cdef object doc
    cdef TokenColumns tokens
    cdef UnitColumns units
    cdef Py_ssize_t number
    cdef bint is_last

    def __cinit__(self, BatchDocs docs not None, bint is_last):
        self.is_last = is_last
        self.docs, self.doc = docs, DOC.make(docs.blank)
        if docs.made:
            self.tokens = TokenColumns(docs.batch, 0, docs.adjuster)
            DOC.put(self.doc, TOKENS, self.tokens)
        if docs.units is not None:
            self.units = UnitColumns(docs.units)
            DOC.put(self.doc, MWUS, self.units)

    def __iter__(self):
        return self

    def __next__(self):
        cdef Py_ssize_t number = self.number
        if number >= len(self.docs.made):
            if self.is_last:
                self.docs.made = []
            raise StopIteration
        self.number += 1
        self.tokens.turn_to(number)
        self.docs.fetch_after(number)
        doc = self.docs.made[number]
        if self.is_last:
            self.docs.made[number] = None
        if doc is None:
            doc = self.doc
            self.docs.name(doc, number)
            if self.units is not None:
                self.units.turn_to(number)
        elif not self.docs.whole[number]:
            DOC.put(doc, TOKENS, self.tokens)
        return doc


def passing(docs):
    return Passing(docs, False) if type(docs) is BatchDocs else iter(docs)


def last_passing(docs):
    return Passing(docs, (<BatchDocs>docs).expendable) if type(docs) is BatchDocs else iter(docs)


def expendable(docs):
    if type(docs) is BatchDocs:
        (<BatchDocs>docs).expendable = True
    return docs


def with_items(docs):
    return [doc for doc in (<BatchDocs>docs).made if doc is not None] if type(docs) is BatchDocs else list(docs)


def have_columns(docs):
    if type(docs) is BatchDocs and 1 not in (<BatchDocs>docs).whole:
        return True
    return all([type(doc.token_source) is TokenColumns for doc in docs])
