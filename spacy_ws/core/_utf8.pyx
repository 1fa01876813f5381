"""Segments UTF-8 into UTF-8, without the GIL and without an object for each word."""

from libc.string cimport memchr, memcpy
from libcpp.string cimport string

from spacy_ws.core._characters cimport MAX_TEXT, UTF8, Source
from spacy_ws.core._engine cimport Engine, Words
from spacy_ws.core._memory cimport Arena, clear_arena, open_arena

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
