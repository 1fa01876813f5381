"""Writes each list of strings as a line or as a cell, with spaces between them."""

from libc.stdint cimport int32_t

from spacy_ws.engine.utf8._bytes cimport Bytes, Strings, strings_of
from spacy_ws.outputs.formats._writing cimport SHORT, Slice, put, put_slice, string_at
from spacy_ws.support._memory cimport Buffers


def spaced_lines(lists):
    cdef Buffers buffers = Buffers()
    cdef Strings strings = strings_of(buffers, lists)
    cdef Py_ssize_t count = 0, row, k
    cdef const int32_t* ends = <int32_t*>buffers.hold(lists.row_ends, 4, &count)
    cdef Bytes output = Bytes()
    cdef size_t size = strings.ends[strings.count]
    cdef char* target = output.end_with_room(size + strings.count + count + SHORT)
    with nogil:
        for row in range(count - 1):
            for k in range(ends[row], ends[row + 1]):
                target = put(put_slice(target, string_at(&strings, k)), b" ")
            target = put(target - (ends[row + 1] > ends[row]), b"\n")
    output.end_at(target)
    return output.whole()


def spaced_cells(lists, bytes between not None):
    """Each list as a str, in which _ stands for a string that is null or empty."""
    cdef Buffers buffers = Buffers()
    cdef Strings strings = strings_of(buffers, lists)
    cdef Py_ssize_t count = 0, row, k
    cdef const int32_t* ends = <int32_t*>buffers.hold(lists.row_ends, 4, &count)
    cdef Bytes output = Bytes()
    cdef size_t size = strings.ends[strings.count]
    cdef char* start = output.end_with_room(size + 2 * strings.count + SHORT)
    cdef char* target
    cdef char separator = between[0]
    cdef Slice string
    cells = []
    for row in range(count - 1):
        target = start
        for k in range(ends[row], ends[row + 1]):
            string = string_at(&strings, k)
            target = put_slice(target, string) if string.size else put(target, b"_")
            target[0] = separator
            target += 1
        cells.append(start[:max(target - start - 1, 0)].decode("utf-8", "surrogatepass"))
    return cells
