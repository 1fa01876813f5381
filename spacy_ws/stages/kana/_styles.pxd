cimport cython
from libc.stdint cimport uint32_t

from spacy_ws.stages.kana._numerals cimport ELEMENT_COUNT, Number
from spacy_ws.stages.kana._sounds cimport Item, Pen, Sounds
from spacy_ws.support._memory cimport Buffers

# The columns of `styles`, after those of the elements.
cpdef enum:
    AT_START = ELEMENT_COUNT
    FIRST_VALUE = AT_START + 1  # 1 to 10, and 20
    HAS_ANOTHER = FIRST_VALUE + 11
    COLUMN_COUNT = HAS_ANOTHER + 1


@cython.final
cdef class Styles:
    cdef Buffers buffers
    cdef Sounds sounds
    cdef const uint32_t* cells
    cdef Py_ssize_t count
    cdef const Item* cell(self, int style, int column) noexcept nogil
    cdef int column_for(self, int style, const Number* number) noexcept nogil
    cdef bint has_another(self, int style) noexcept nogil
    cdef size_t room_for(self, const Number* number, int style) noexcept nogil
    cdef void write_number(self, Pen* pen, const Number* number, int style) noexcept nogil
