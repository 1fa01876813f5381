from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy

from spacy_ws.engine._words cimport Text
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Source
from spacy_ws.text._scripts cimport TSHEG

# Whose terms are wanted.
cdef enum:
    DOCUMENT = 0
    QUERY = 1  # with its stop words only if it has nothing else
    QUERY_WITHOUT_STOPS = 2
    QUERY_WITH_STOPS = 3

cdef enum:
    ANY_POS = 0x7FFFFFFF

# Term i is codes[edges[2 * i]:edges[2 * i + 1]]. Many terms may share some codes.
cdef struct Terms:
    uint32_t* codes
    int32_t* edges
    int32_t* spans  # in the source, laid out as the edges are; NULL unless `has_spans`
    int count, room, code_count, code_room
    bint has_spans
    int shift  # of the spans
    Arena* arena


cdef class TermFinder:
    cdef int find(self, const Source* source, int use, int wanted_pos, Terms* terms) except -1 nogil

cdef int make_room(Terms* terms) except -1 nogil
cdef int make_code_room(Terms* terms, int more) except -1 nogil


cdef inline Terms no_terms(bint has_spans, Arena* arena) noexcept nogil:
    return Terms(NULL, NULL, NULL, 0, 0, 0, 0, has_spans, 0, arena)


cdef inline Text term_at(const Terms* terms, Py_ssize_t k) noexcept nogil:
    return Text(terms.codes + terms.edges[2 * k], terms.edges[2 * k + 1] - terms.edges[2 * k])


cdef inline int add_codes(Terms* terms, Text text) except -1 nogil:
    """Returns their place."""
    if text.length >= terms.code_room - terms.code_count:
        make_code_room(terms, text.length)
    memcpy(terms.codes + terms.code_count, text.codes, text.length * sizeof(uint32_t))
    terms.code_count += text.length
    return terms.code_count - text.length


cdef inline int add_term(Terms* terms, int place, int length, int start, int end) except -1 nogil:
    """Of some codes that have been added. `start` and `end` are in the source."""
    cdef Py_ssize_t at = 2 * <Py_ssize_t>terms.count
    if terms.count == terms.room:
        make_room(terms)
    terms.edges[at], terms.edges[at + 1] = place, place + length
    if terms.has_spans:
        terms.spans[at], terms.spans[at + 1] = terms.shift + start, terms.shift + end
    terms.count += length > 0
    return 0


cdef inline int length_without_tsheg(const uint32_t* codes, int length) noexcept nogil:
    return length - (length > 1 and codes[length - 1] == TSHEG)
