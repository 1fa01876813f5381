from libc.stdint cimport int64_t

from spacy_ws.support._memory cimport Buffers
from spacy_ws.text._characters cimport Source

cdef enum:
    GROUP_BYTES = 1024
    GAP = 2  # bytes of whitespace between the rows of a group, of which one is a line break
    GROUP_SLACK = 48  # bytes that can be read after its text

cdef struct Rows:
    const char* text
    const int64_t* offsets
    Py_ssize_t count

# Short rows that are analysed as one text, so that they wait for memory together; or one other row.
cdef struct Group:
    Py_ssize_t row, end_row
    char text[GROUP_BYTES + GROUP_SLACK]


cdef inline int row_size(const Rows* rows, Py_ssize_t row) noexcept nogil:
    return rows.offsets[row + 1] - rows.offsets[row]


cdef Rows rows_of(Buffers buffers, object data, object offsets) except *
cdef bint next_group(Group* group, const Rows* rows, bint may_join, Source* source) noexcept nogil
