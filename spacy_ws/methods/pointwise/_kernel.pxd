from libc.stdint cimport int16_t, uint8_t
from libcpp.vector cimport vector

from spacy_ws.text._characters cimport Units
from spacy_ws.engine._engine cimport Kernel
from spacy_ws.text._memory cimport Arena, Buffers
from spacy_ws.tables._roles cimport ClassWeights, Roles
from spacy_ws.tables._trie cimport Trie


cdef extern from "spacy_ws/methods/pointwise/lanes.h" nogil:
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


cdef class PointwiseKernel(Kernel):
    cdef readonly Trie trie
    cdef Buffers buffers
    cdef const Row* rows
    cdef const Row* kind_rows
    cdef const ClassWeights* weights
    cdef const uint8_t* costs
    cdef vector[Row] path_rows
    cdef int16_t* score(self, const Units* units, Arena* arena) except NULL nogil
