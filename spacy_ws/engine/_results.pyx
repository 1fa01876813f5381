"""Reads an analysis as the places of its words."""

from libc.stdint cimport uint8_t

from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport CUT, SPACE, view_text


cdef int list_places(const Units* units, Places* places, Arena* arena) except -1 nogil:
    cdef int32_t* edges = <int32_t*>take(arena, (<size_t>units.n + 1) * 2 * sizeof(int32_t))
    cdef const uint8_t* gap = units.gap
    cdef const uint8_t* kind = units.kind
    cdef const int32_t* start = units.start
    cdef Py_ssize_t at, count = 0, n = units.n
    cdef bint in_word = kind[0] != SPACE
    cdef int32_t word_start = 0
    cdef bint is_cut
    # Without branches, since cuts cannot be predicted. A span of whitespace gets written over.
    if units.kinds_seen & 1 << SPACE:
        for at in range(1, n + 1):
            is_cut = gap[at] == CUT
            edges[2 * count], edges[2 * count + 1] = word_start, start[at]
            count += is_cut & in_word
            word_start += (start[at] - word_start) & -is_cut
            in_word ^= (in_word ^ (kind[at] != SPACE)) & is_cut
    else:
        edges[0] = 0
        for at in range(1, n + 1):
            edges[2 * count + 1] = edges[2 * count + 2] = start[at]
            count += gap[at] == CUT
    places[0] = Places(units.source, count, edges)
    return 0


cdef list span_list(const Places* places):
    cdef Py_ssize_t i
    return [(places.edges[2 * i], places.edges[2 * i + 1]) for i in range(places.count)]


cdef class Cutter:
    """An output that cuts a text into other pieces than its words."""

    cdef int cut(self, const Source* source, Places* places, Arena* arena) except -1 nogil:
        with gil:
            raise NotImplementedError

    def pieces(self, text, bint offsets):
        """With `offsets`, each is (piece, start, end)."""
        cdef Source source
        cdef Places places
        cdef Arena arena
        view_text(text, &source)
        if source.length < LONG_TEXT:
            self.cut(&source, &places, &arena)
        else:
            with nogil:
                self.cut(&source, &places, &arena)
        found = word_list(&places)
        return [(one, *span) for one, span in zip(found, span_list(&places))] if offsets else found
