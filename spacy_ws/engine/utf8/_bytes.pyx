"""Bytes that grow without the GIL, and columns of strings as compiled code reads them."""

cimport cython
from libc.stdlib cimport free, realloc

from spacy_ws.support._memory cimport refuse_memory


@cython.final
cdef class Bytes:
    def __dealloc__(self):
        free(self.data)

    cdef int grow(self, size_t more) except -1 nogil:
        cdef size_t room = 2 * (self.used + more) + 1
        cdef void* data = realloc(self.data, room)
        if data == NULL:
            refuse_memory()
        self.data, self.room = <char*>data, room
        return 0

    cdef bytes whole(self):
        return self.data[:self.used] if self.used else b""


cdef Strings strings_of(Buffers buffers, object lists) except *:
    """Those of `Lists` that compiled code made, and so that need no checks. None has no strings."""
    cdef Strings strings = Strings(NULL, NULL, NULL, 0)
    cdef Py_ssize_t size = 0
    if lists is not None:
        strings.ends = <int32_t*>buffers.hold(lists.ends, 4, &size)
        strings.count, strings.text = size - 1, <char*>buffers.hold(lists.text, 1, &size)
        if len(lists.is_null):
            strings.is_null = <uint8_t*>buffers.exactly(lists.is_null, 1, strings.count)
    return strings
