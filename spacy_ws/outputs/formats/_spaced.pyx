"""Writes each list of strings as a line, with spaces between them, without the GIL."""

from libc.stdint cimport int32_t

from spacy_ws.engine.utf8._bytes cimport Bytes, Strings, strings_of
from spacy_ws.outputs.formats._writing cimport SHORT, put, put_slice, string_at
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
