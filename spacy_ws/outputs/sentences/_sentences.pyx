"""Gives the sentences of a text as places, none of which cuts a word."""

cimport cython
from libc.stdint cimport int32_t

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._results cimport Cutter, Places
from spacy_ws.engine._words cimport NO_FIELDS, Analysis
from spacy_ws.outputs.sentences._cues cimport Cues
from spacy_ws.outputs.sentences._marks cimport End, Ends, find_ends
from spacy_ws.outputs.sentences._spaces cimport ThaiSpaces
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport CUT, PUNCTUATION, SPACE, SYMBOL, Source, Units, read_units


cdef inline bint is_cut(const Units* units, int* at, int offset) noexcept nogil:
    """Offsets must come in order, and `at` keeps the place among the units."""
    while units.start[at[0]] < offset:
        at[0] += 1
    return units.start[at[0]] == offset and units.gap[at[0]] == CUT


cdef inline bint starts_with_sign(const Units* units, int at) noexcept nogil:
    """The word that holds this unit."""
    while units.gap[at] != CUT:
        at -= 1
    return units.kind[at] == PUNCTUATION or units.kind[at] == SYMBOL


@cython.final
cdef class Sentences(Cutter):
    """Only a user's word can hold a space, or end in a mark, which then ends no sentence."""

    cdef Engine engine
    cdef Cues cues
    cdef ThaiSpaces spaces
    cdef bint has_spaces_in_words, has_marks_in_words

    def __cinit__(
        self,
        Engine engine not None,
        Cues cues not None,
        ThaiSpaces spaces not None,
        bint has_spaces_in_words,
        bint has_marks_in_words,
    ):
        self.engine, self.cues, self.spaces = engine, cues, spaces
        self.has_spaces_in_words, self.has_marks_in_words = has_spaces_in_words, has_marks_in_words

    cdef int cut(self, const Source* source, Places* places, Arena* arena) except -1 nogil:
        """The model runs only if an end could be inside a word."""
        cdef Analysis analysis
        cdef Units* units = &analysis.units
        cdef Ends ends
        cdef End one
        cdef int start = 0, end, count = 0
        cdef bint may_be_in_word = self.has_spaces_in_words
        read_units(source, units, arena)
        find_ends(units, self.cues, self.spaces, &ends, arena)
        cdef int32_t* edges = <int32_t*>take(arena, <size_t>ends.count * 2 * sizeof(int32_t))
        for one in ends.items[:ends.count]:
            end = one.end
            while start < end and units.kind[start] == SPACE:
                start += 1
            while start < end and units.kind[end - 1] == SPACE:
                end -= 1
            if start < end:
                edges[2 * count], edges[2 * count + 1] = units.start[start], units.start[end]
                ends.items[count].mark = units.start[min(one.mark, end)]
                may_be_in_word |= units.kind[end] != SPACE
                count += 1
            start = one.end
        places[0] = Places(source[0], count, edges)
        if may_be_in_word and count > 1:
            self.engine.analyse_units(&analysis, NO_FIELDS, arena)
            self.keep_words_whole(units, ends.items, places)
        return 0

    cdef void keep_words_whole(
        self, const Units* units, const End* ends, Places* places
    ) noexcept nogil:
        """Join each sentence to the next if its end is in a word."""
        cdef int32_t* edges = places.edges
        cdef int at = 0, count = 0, k
        cdef bint is_free
        for k in range(places.count - 1):
            is_free = is_cut(units, &at, ends[k].mark) or not self.has_marks_in_words
            is_free = is_free or starts_with_sign(units, at)
            if is_cut(units, &at, edges[2 * k + 1]) and is_free:
                edges[2 * count + 1], edges[2 * count + 2] = edges[2 * k + 1], edges[2 * k + 2]
                count += 1
        edges[2 * count + 1] = edges[2 * places.count - 1]
        places.count = count + 1
