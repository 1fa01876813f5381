"""Segments UTF-8 into UTF-8, without the GIL and without an object for each word."""

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memchr, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from spacy_ws.core._characters cimport MAX_TEXT, UTF8, Source
from spacy_ws.core._engine cimport Engine, Words
from spacy_ws.core._memory cimport Arena, Buffers, clear_arena, copy_out, open_arena

from spacy_ws.core.errors import InputError


def segment_lines(Engine engine not None, bytes lines not None):
    """Each LF-ended line of `lines`, with its words joined by one space."""
    cdef const char* at = lines
    cdef const char* end = at + len(lines)
    cdef const char* newline
    cdef char* target
    cdef string result
    cdef size_t used = 0, size
    cdef Py_ssize_t i
    cdef Source source
    cdef Words words
    cdef Arena arena
    if len(lines) > MAX_TEXT:
        raise InputError(f"one line can hold at most {MAX_TEXT:,} bytes; split it first")
    open_arena(&arena)
    try:
        with nogil:
            while at < end:
                newline = <const char*>memchr(at, c"\n", end - at)
                source = Source(at, UTF8, (newline if newline != NULL else end) - at)
                engine.find_words(&source, &words, &arena)
                result.resize(used + source.length + words.count + 1)
                target = &result[0]
                for i in range(words.count):
                    size = words.edges[2 * i + 1] - words.edges[2 * i]
                    memcpy(target + used, at + words.edges[2 * i], size)
                    target[used + size] = c" "
                    used += size + 1
                used += words.count == 0
                target[used - 1] = c"\n"
                at += source.length + 1
                clear_arena(&arena)
    finally:
        clear_arena(&arena)
    return result.data()[:used]


cdef size_t append_words(
    const Source* source, const Words* words, char* text, size_t used, int32_t* word_ends
) noexcept nogil:
    """Copy the words after the first `used` bytes of `text`, a run of adjacent ones at a time."""
    cdef const int32_t* edges = words.edges
    cdef Py_ssize_t i, run_start = 0
    cdef size_t size
    for i in range(words.count):
        if i == 0 or edges[2 * i] != edges[2 * i - 1]:
            run_start = edges[2 * i]
        size = edges[2 * i + 1] - run_start
        word_ends[i] = used + size
        if i + 1 == words.count or edges[2 * i + 2] != edges[2 * i + 1]:
            memcpy(text + used, <const char*>source.data + run_start, size)
            used += size
    return used


def segment_rows(Engine engine not None, data, offsets, is_valid):
    """The list offsets, string offsets and text of an Arrow list<string> array."""
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t size = 0, rows = 0, row
    cdef const char* source_text = <char*>buffers.hold(data, 1, &size)
    cdef const char* valid = <char*>buffers.hold(is_valid, 1, &rows)
    cdef const int64_t* offset = <int64_t*>buffers.exactly(offsets, 8, rows + 1)
    cdef vector[int32_t] row_ends = vector[int32_t](rows + 1), word_ends = vector[int32_t](1)
    cdef size_t used = 0
    cdef Source source
    cdef Words words
    cdef Arena arena
    for row in range(rows):
        if not 0 <= offset[row] <= offset[row + 1] <= size:
            raise InputError("the Arrow array is damaged: its offsets are out of order")
    if offset[rows] - offset[0] > MAX_TEXT:
        raise InputError(f"one row can hold at most {MAX_TEXT:,} bytes; split it first")
    cdef bytearray text = copy_out(NULL, offset[rows] - offset[0])
    cdef char* target = text
    open_arena(&arena)
    try:
        with nogil:
            for row in range(rows):
                row_ends[row + 1] = row_ends[row]
                if not valid[row]:
                    continue
                source = Source(source_text + offset[row], UTF8, offset[row + 1] - offset[row])
                engine.find_words(&source, &words, &arena)
                row_ends[row + 1] += words.count
                if word_ends.size() <= <size_t>row_ends[row + 1]:
                    word_ends.resize(2 * <size_t>row_ends[row + 1] + 4096)
                used = append_words(
                    &source, &words, target, used, word_ends.data() + row_ends[row] + 1
                )
                clear_arena(&arena)
    finally:
        clear_arena(&arena)
    del text[used:]
    return (
        copy_out(row_ends.data(), (rows + 1) * 4),
        copy_out(word_ends.data(), (<size_t>row_ends[rows] + 1) * 4),
        text,
    )
