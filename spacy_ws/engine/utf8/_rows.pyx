"""Segments UTF-8 into UTF-8, without the GIL and without an object for each word."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memchr, memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._results cimport Cutter, Places, list_places
from spacy_ws.engine._words cimport NO_FIELDS, Analysis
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
    cdef Rows rows = Rows(<char*>buffers.hold(data, 1, &size), NULL, 0, 0)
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
    """The list offsets, string offsets and text of an Arrow list<string> array."""
    cdef Buffers buffers = Buffers()
    cdef Rows rows = rows_of(buffers, data, offsets)
    cdef Output output
    text = fill(&output, engine, cutter, &rows)
    del text[output.used:]
    return (
        copy_out(output.row_ends.data(), output.row_ends.size() * 4),
        copy_out(output.word_ends.data(), (<size_t>output.row_ends.back() + 1) * 4),
        text,
    )


def segment_lines(Engine engine not None, bytes lines not None):
    """Each LF-ended line of `lines`, with its words joined by one space."""
    cdef const char* start = lines
    cdef const char* newline = start - 1
    cdef vector[int64_t] offsets
    cdef Output output
    cdef Py_ssize_t total = len(lines), row, word, size, used = 0
    while newline != NULL:
        offsets.push_back(newline + 1 - start)
        newline = <const char*>memchr(newline + 1, c"\n", total - offsets.back())
    cdef Rows rows = Rows(start, offsets.data(), offsets.size() - 1, 1)
    check_size(&rows)
    cdef bytearray text = fill(&output, engine, None, &rows)
    cdef bytearray result = copy_out(NULL, len(text) + output.row_ends.back() + rows.count)
    cdef char* target = result
    with nogil:
        for row in range(rows.count):
            for word in range(output.row_ends[row], output.row_ends[row + 1]):
                size = output.word_ends[word + 1] - output.word_ends[word]
                memcpy(target + used, output.text + output.word_ends[word], size)
                target[used + size] = c" "
                used += size + 1
            used += output.row_ends[row] == output.row_ends[row + 1]
            target[used - 1] = c"\n"
    return target[:used]
