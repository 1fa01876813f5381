"""Has each stretch of a text searched by the member that is to read it."""

cimport cython
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._finder cimport (
    DOCUMENT,
    QUERY_WITH_STOPS,
    QUERY_WITHOUT_STOPS,
    TermFinder,
    Terms,
)
from spacy_ws.engine._router cimport Route, Router
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.support._opened cimport Opened
from spacy_ws.text._characters cimport Source, Units, copy_source, read_units


@cython.final
cdef class SharedSearch(TermFinder):
    """`open_search` gives a member's. `stand_ins` has for each member the one that cuts a query in
    its place, if `is_han_alone` says so of the query."""

    cdef Router router
    cdef Opened searches
    cdef object members, is_han_alone
    cdef vector[PyObject*] keys
    cdef vector[int] stand_ins

    def __cinit__(self, Engine engine not None, members, open_search, stand_ins, is_han_alone):
        self.router, self.searches = <Router?>engine.router, Opened(open_search)
        self.members, self.stand_ins, self.is_han_alone = tuple(members), stand_ins, is_han_alone
        for member in self.members:
            self.keys.push_back(<PyObject*>member)

    cdef int find(
        self, const Source* source, int use, int wanted_pos, Terms* terms
    ) except -1 nogil:
        cdef Units units
        cdef Route route
        cdef int first = terms.count
        read_units(source, &units, terms.arena)
        self.router.route(&units, &route, terms.arena)
        if use == DOCUMENT:
            return self.share_out(&units, route, use, wanted_pos, terms)
        self.share_out(&units, route, QUERY_WITHOUT_STOPS, wanted_pos, terms)
        if terms.count == first:
            self.share_out(&units, route, QUERY_WITH_STOPS, wanted_pos, terms)
        return 0

    cdef int share_out(
        self, const Units* units, Route route, int use, int wanted_pos, Terms* terms
    ) except -1 nogil:
        cdef Source part = units.source
        cdef int k, start, end, member, shift = terms.shift
        for k in range(route.count if units.source.length else 0):
            start, member = units.start[route.items[k].start], route.items[k].member
            end = units.source.length
            if k + 1 < route.count:
                end = units.start[route.items[k + 1].start]
            part.data = <const char*>units.source.data + <size_t>start * max(part.width, 1)
            part.length, terms.shift = end - start, shift + start
            if use != DOCUMENT and self.stand_ins[member] != member and self.is_doubtful(&part):
                member = self.stand_ins[member]
            (<TermFinder>self.searches.value_of(self.keys[member])).find(
                &part, use, wanted_pos, terms
            )
        terms.shift = shift
        return 0

    cdef bint is_doubtful(self, const Source* source) except -1 nogil:
        """Most Japanese has kana, which spares taking the GIL."""
        cdef Arena arena
        cdef uint32_t* codes = <uint32_t*>take(&arena, (<size_t>source.length + 1) * 4)
        cdef int count = copy_source(source, 0, source.length, codes), at
        for at in range(count):
            if 0x3041 <= codes[at] <= 0x3096 or 0x30A1 <= codes[at] <= 0x30FA:
                return False
        return self.has_only_han(codes, count)

    cdef bint has_only_han(self, const uint32_t* codes, int count) except -1 with gil:
        return self.is_han_alone(PyUnicode_FromKindAndData(4, codes, count))
