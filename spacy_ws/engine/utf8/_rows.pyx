"""Segments UTF-8 into UTF-8, without the GIL and without an object for each word."""

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memchr, memcpy
from libcpp.vector cimport vector

from spacy_ws.text._characters cimport MAX_TEXT, UTF8, Source
from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._results cimport Places, list_places
from spacy_ws.engine._words cimport NO_FIELDS, Analysis
from spacy_ws.text._memory cimport Arena, Buffers, copy_out

from spacy_ws.io.errors import InputError

cdef enum:
    GROUP_BYTES = 2048
    GAP = 2  # bytes of whitespace between the rows of a group
    # Short copies are rounded up to this, which spares a branch that cannot be predicted.
    SLACK = 16

# Rows of words, in the layout of an Arrow list<string> array.
cdef struct Output:
    vector[int32_t] row_ends
    vector[int32_t] word_ends
    char* text
    size_t used


cdef inline int row_size(const Rows* rows, Py_ssize_t row) noexcept nogil:
    return rows.offsets[row + 1] - rows.offsets[row] - rows.trim


cdef Py_ssize_t gather(const Rows* rows, Py_ssize_t row, char* group, int* size) noexcept nogil:
    """Copy as many rows as fit into `group`, and return the row after them."""
    size[0] = 0
    while row < rows.count and size[0] + <int64_t>row_size(rows, row) + GAP <= GROUP_BYTES:
        memcpy(group + size[0], rows.text + rows.offsets[row], row_size(rows, row))
        size[0] += row_size(rows, row) + GAP
        memcpy(group + size[0] - GAP, b"\x1e\x1f", GAP)
        row += 1
    return row


cdef int append(
    Output* output, const Places* places, const Rows* rows,
    Py_ssize_t row, Py_ssize_t end_row, bint has_slack,
) except -1 nogil:
    cdef const char* text = <const char*>places.source.data
    cdef const int32_t* edges = places.edges
    cdef size_t first = output.row_ends.back(), used = output.used, size
    cdef Py_ssize_t i = 0, row_end = -GAP
    if output.word_ends.size() <= first + places.count:
        output.word_ends.resize(2 * (first + places.count) + 1)
    cdef int32_t* word_ends = output.word_ends.data() + first + 1
    for row in range(row, end_row):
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


cdef bytearray fill(Output* output, Engine engine, const Rows* rows):
    """Segment `rows` into `output`, and return the owner of its text."""
    cdef int64_t total = rows.offsets[rows.count] - rows.offsets[0]
    cdef bytearray text = copy_out(NULL, total + GAP * rows.count + SLACK)
    cdef char group[GROUP_BYTES + SLACK]
    cdef Py_ssize_t row = 0, end_row
    cdef Places places
    cdef Analysis analysis
    cdef Source* source = &analysis.units.source
    cdef Arena arena
    output.text, output.used = text, 0
    output.row_ends.assign(1, 0)
    output.word_ends.assign(1, 0)
    source.width = UTF8
    with nogil:
        while row < rows.count:
            # Sentences that are scored together wait for memory together.
            source.data, end_row = group, row
            if engine.is_local:
                end_row = gather(rows, row, group, &source.length)
            if end_row == row:
                source.data, source.length = rows.text + rows.offsets[row], row_size(rows, row)
                end_row += 1
            engine.analyse(&analysis, NO_FIELDS, &arena)
            list_places(&analysis.units, &places, &arena)
            append(output, &places, rows, row, end_row, source.data == <void*>group)
            arena.clear()
            row = end_row
    return text


def segment_rows(Engine engine not None, data, offsets):
    """The list offsets, string offsets and text of an Arrow list<string> array."""
    cdef Buffers buffers = Buffers()
    cdef Rows rows = rows_of(buffers, data, offsets)
    cdef Output output
    text = fill(&output, engine, &rows)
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
    cdef bytearray text = fill(&output, engine, &rows)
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
