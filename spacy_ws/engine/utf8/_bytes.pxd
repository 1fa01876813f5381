cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t

from spacy_ws.support._memory cimport Buffers

# Strings in the layout of an Arrow array.
cdef struct Strings:
    const int32_t* ends  # from 0
    const uint8_t* is_null  # NULL if none is
    const char* text
    Py_ssize_t count


@cython.final
cdef class Bytes:
    cdef char* data
    cdef size_t used, room
    cdef int grow(self, size_t more) except -1 nogil
    cdef bytes whole(self)

    cdef inline char* end_with_room(self, size_t more) except NULL nogil:
        """Where to write up to so many bytes. `end_at` then says how many there were."""
        if self.used + more >= self.room:
            self.grow(more)
        return self.data + self.used

    cdef inline void end_at(self, const char* end) noexcept nogil:
        self.used = end - self.data


cdef Strings strings_of(Buffers buffers, object lists) except *


cdef inline char* encode(char* target, uint32_t code, bint keeps_surrogates) noexcept nogil:
    """Returns the end. A lone surrogate, which is no valid UTF-8, may become a question mark."""
    cdef int size, k
    if 0x800 <= code < 0xD800:
        target[0], target[1] = 0xE0 | code >> 12, 0x80 | code >> 6 & 63
        target[2] = 0x80 | code & 63
        return target + 3
    if code < 0x80 or (0xD800 <= code < 0xE000 and not keeps_surrogates):
        target[0] = code if code < 0x80 else c"?"
        return target + 1
    size = 2 + (code >= 0x800) + (code >= 0x10000)
    target[0] = 0xFF00 >> size | code >> 6 * (size - 1)
    for k in range(1, size):
        target[k] = 0x80 | code >> 6 * (size - 1 - k) & 63
    return target + size
