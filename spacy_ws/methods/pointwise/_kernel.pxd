cimport cython
from libc.stdint cimport int16_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from spacy_ws.engine._stages cimport Kernel
from spacy_ws.storage._roles cimport ClassWeights, Roles
from spacy_ws.storage._trie cimport Trie
from spacy_ws.support._memory cimport Arena, Buffers
from spacy_ws.text._characters cimport Units


cdef extern from "spacy_ws/storage/lanes.h" nogil:
    enum:
        ROW_LANES
        CLASS_LANE

    ctypedef struct Row:
        int16_t lane[ROW_LANES]

    ctypedef struct Lanes:
        pass

    Lanes load(const Row* row)
    void store(Row* row, Lanes lanes)
    Lanes add(Lanes a, Lanes b)
    Lanes shift(Lanes lanes)
    int16_t first_lane(Lanes lanes)

cpdef enum:
    SHORT_WORD = 4  # the longest word whose gaps fit in a row

# The classes of the words that start at one unit: one for each short length, then the
# longest of the rest.
cdef struct Starts:
    uint16_t of_length[SHORT_WORD + 1]
    uint8_t long_length
    uint8_t chosen_length

# Where one character leads from the trie's root.
cdef struct First:
    const Row* row
    size_t base


@cython.final
cdef class PointwiseKernel(Kernel):
    cdef readonly Trie trie
    cdef Buffers buffers
    cdef const Row* rows
    cdef const Row* kind_rows
    cdef const ClassWeights* weights
    cdef const uint8_t* costs
    cdef vector[First] firsts  # by id
    cdef vector[Row] path_rows
    cdef void add_strings(
        self, const uint16_t* ids, const uint8_t* kind, Row* sums, Starts* starts,
        Py_ssize_t count, Py_ssize_t rest,
    ) noexcept nogil
    cdef void add_path(self, Row* sums, const Starts* starts, Py_ssize_t n) noexcept nogil
    cdef int16_t* score(self, const Units* units, Arena* arena) except NULL nogil
