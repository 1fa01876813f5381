"""Segments UTF-8 into words or terms, without the GIL and without an object for each."""

from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t
from libc.string cimport memchr, memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._finder cimport (
    ANY_POS,
    DOCUMENT,
    QUERY,
    TermFinder,
    Terms,
    no_terms,
    term_at,
)
from spacy_ws.engine._results cimport Cutter, Places, list_places
from spacy_ws.engine._words cimport NO_FIELDS, Analysis, Text
from spacy_ws.engine.utf8._bytes cimport Bytes, encode
from spacy_ws.support._memory cimport Arena, Buffers, copy_out
from spacy_ws.text._characters cimport MAX_TEXT, UTF8

from spacy_ws.support.errors import InputError

cdef enum:
    # Short copies are rounded up to this, which spares a branch that cannot be predicted.
    SLACK = 16

# Rows of words, in the layout of an Arrow list<string> array.
cdef struct Output:
    vector[int32_t] row_ends
    vector[int32_t] word_ends
    char* text
    size_t used


cdef inline bint is_cut_short(const uint8_t* end, int size) noexcept nogil:
    """Whether broken UTF-8 ends in a character that would swallow the whole gap after it."""
    return (size > 0 and (end - 1)[0] >= 0xE0) or (size > 1 and (end - 2)[0] >= 0xF0)


cdef bint next_group(Group* group, const Rows* rows, bint may_join, Source* source) noexcept nogil:
    """Move on to the rows from `group.end_row`, and give their text. Returns False at the end."""
    cdef Py_ssize_t row = group.end_row
    cdef const char* text
    cdef int used = 0, size
    if row == rows.count:
        return False
    group.row = row
    while may_join and row < rows.count:
        text, size = rows.text + rows.offsets[row], row_size(rows, row)
        if size > GROUP_BYTES - GAP - used or is_cut_short(<const uint8_t*>text + size, size):
            break
        memcpy(group.text + used, text, size)
        memcpy(group.text + used + size, b"\x1e\x1f", GAP)
        used, row = used + size + GAP, row + 1
    if row > group.row:
        source[0] = Source(&group.text[0], UTF8, used)
    else:
        source[0] = Source(rows.text + rows.offsets[row], UTF8, row_size(rows, row))
    group.end_row = max(row, group.row + 1)
    return True


cdef int append(
    Output* output, const Places* places, const Rows* rows, const Group* group
) except -1 nogil:
    cdef const char* text = <const char*>places.source.data
    cdef bint has_slack = text == group.text
    cdef const int32_t* edges = places.edges
    cdef size_t first = output.row_ends.back(), used = output.used, size
    cdef Py_ssize_t i = 0, row_end = -GAP, row
    if output.word_ends.size() <= first + places.count:
        output.word_ends.resize(2 * (first + places.count) + 1)
    cdef int32_t* word_ends = output.word_ends.data() + first + 1
    for row in range(group.row, group.end_row):
        row_end += GAP + row_size(rows, row)
        while i < places.count and edges[2 * i] < row_end:
            size = min(edges[2 * i + 1], row_end) - edges[2 * i]
            if has_slack and size <= SLACK:
                memcpy(output.text + used, text + edges[2 * i], SLACK)
            else:
                memcpy(output.text + used, text + edges[2 * i], size)
            used += size
            word_ends[i] = used
            i += 1
        output.row_ends.push_back(first + i)
    output.used = used
    return 0


cdef int check_size(const Rows* rows) except -1:
    if rows.offsets[rows.count] - rows.offsets[0] > MAX_TEXT:
        raise InputError(f"one line or row can hold at most {MAX_TEXT:,} bytes; split it first")
    return 0


cdef Rows rows_of(Buffers buffers, object data, object offsets) except *:
    cdef Py_ssize_t size = 0, row
    cdef Rows rows = Rows(<char*>buffers.hold(data, 1, &size), NULL, 0)
    rows.offsets = <int64_t*>buffers.hold(offsets, 8, &rows.count)
    rows.count -= 1
    for row in range(rows.count):
        if not 0 <= rows.offsets[row] <= rows.offsets[row + 1] <= size:
            raise InputError("the Arrow array is damaged: its offsets are out of order")
    check_size(&rows)
    return rows


cdef bytearray fill(Output* output, Engine engine, Cutter cutter, const Rows* rows):
    """Cut `rows` into words, or by any cutter. Returns the owner of the output's text."""
    cdef int64_t total = rows.offsets[rows.count] - rows.offsets[0]
    cdef bytearray text = copy_out(NULL, total + GAP * rows.count + SLACK)
    cdef Group group
    cdef Places places
    cdef Analysis analysis
    cdef Arena arena
    output.text, output.used = text, 0
    output.row_ends.assign(1, 0)
    output.word_ends.assign(1, 0)
    group.end_row = 0
    with nogil:
        while next_group(&group, rows, engine.is_local and cutter is None, &analysis.units.source):
            if cutter is None:
                engine.analyse(&analysis, NO_FIELDS, &arena)
                list_places(&analysis.units, &places, &arena)
            else:
                cutter.cut(&analysis.units.source, &places, &arena)
            append(output, &places, rows, &group)
            arena.clear()
    return text


def segment_rows(Engine engine not None, data, offsets, Cutter cutter=None):
    """The buffers of `Lists`."""
    cdef Buffers buffers = Buffers()
    cdef Rows rows = rows_of(buffers, data, offsets)
    cdef Output output
    text = fill(&output, engine, cutter, &rows)
    del text[output.used:]
    return (
        copy_out(output.row_ends.data(), output.row_ends.size() * 4),
        b"",
        copy_out(output.word_ends.data(), (<size_t>output.row_ends.back() + 1) * 4),
        text,
    )


def term_rows(TermFinder finder not None, data, offsets, bint is_query, bint keeps_surrogates):
    """The buffers of `Lists`."""
    cdef Buffers buffers = Buffers()
    cdef Rows rows = rows_of(buffers, data, offsets)
    cdef vector[int32_t] row_ends = [0], ends = [0]
    cdef Bytes text = Bytes()
    cdef Source source
    cdef Arena arena
    cdef Terms terms
    cdef Text term
    cdef char* target
    cdef Py_ssize_t row, k, at
    with nogil:
        for row in range(rows.count):
            source = Source(rows.text + rows.offsets[row], UTF8, row_size(&rows, row))
            terms = no_terms(False, &arena)
            finder.find(&source, QUERY if is_query else DOCUMENT, ANY_POS, &terms)
            for k in range(terms.count):
                term = term_at(&terms, k)
                target = text.end_with_room(4 * <size_t>term.length)
                for at in range(term.length):
                    target = encode(target, term.codes[at], keeps_surrogates)
                text.end_at(target)
                ends.push_back(text.used)
            row_ends.push_back(ends.size() - 1)
            arena.clear()
    if text.used > INT32_MAX:
        raise InputError("the terms of one row would take over 2 GB; split it first")
    return (
        copy_out(row_ends.data(), 4 * row_ends.size()),
        b"",
        copy_out(ends.data(), 4 * ends.size()),
        copy_out(text.data, text.used),
    )


def split_lines(bytes lines not None):
    """The data and offsets of rows, from lines that each end in LF."""
    cdef const char* start = lines
    cdef const char* end = start + len(lines)
    cdef const char* newline = <const char*>memchr(start, c"\n", end - start)
    cdef vector[int64_t] offsets = [0]
    while newline != NULL:
        offsets.push_back(newline - start - (offsets.size() - 1))
        newline = <const char*>memchr(newline + 1, c"\n", end - newline - 1)
    return lines.replace(b"\n", b""), copy_out(offsets.data(), 8 * offsets.size())
