# What the writers share. Each function that writes returns the end of what it wrote.

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memcpy, strlen

from spacy_ws.engine.utf8._bytes cimport Strings

cdef enum:
    # Short copies are rounded up to this, which spares a branch that cannot be predicted.
    SHORT = 32
    LONGEST_ESCAPE = 6  # bytes written for each that is read

cdef struct Slice:
    const char* text
    Py_ssize_t size
    bint has_slack  # so that SHORT bytes can be read


cdef inline Slice string_at(const Strings* strings, Py_ssize_t k) noexcept nogil:
    """It is empty if it is null, or if there are no strings."""
    if strings.ends == NULL:
        return Slice(NULL, 0, False)
    cdef int32_t start = strings.ends[k]
    cdef bint has_slack = strings.ends[strings.count] - start >= SHORT
    return Slice(strings.text + start, strings.ends[k + 1] - start, has_slack)


cdef inline char* put_slice(char* target, Slice part) noexcept nogil:
    """The target needs SHORT bytes to spare."""
    if part.has_slack & (part.size <= SHORT):
        memcpy(target, part.text, SHORT)
    elif part.size:
        memcpy(target, part.text, part.size)
    return target + part.size


cdef inline char* put(char* target, const char* constant) noexcept nogil:
    return <char*>memcpy(target, constant, strlen(constant)) + strlen(constant)


cdef inline char* put_escape(char* target, uint32_t code, const char* digits) noexcept nogil:
    cdef int k
    target = put(target, b"\\u")
    for k in range(4):
        target[k] = digits[code >> 12 - 4 * k & 15]
    return target + 4


cdef inline bint is_special(uint8_t first, uint8_t second, uint8_t third) noexcept nogil:
    """Whether whitespace, a control, a surrogate, or one of " \\ and | starts with these bytes."""
    cdef uint8_t is_blank = (third <= 0x8A) | (third == 0xA8) | (third == 0xA9) | (third == 0xAF)
    return (
        (first <= 0x20) | (first == c'"') | (first == c"\\") | (first == c"|") | (first == 0x7F)
        | (first == 0xC2) & (second <= 0xA0)
        | (first == 0xE1) & (second == 0x9A) & (third == 0x80)
        | (first == 0xE2) & ((second == 0x80) & is_blank | (second == 0x81) & (third == 0x9F))
        | (first == 0xE3) & (second == 0x80) & (third == 0x80)
        | (first == 0xED) & (second >= 0xA0)
    )


cdef inline bint is_plain(const char* text, Py_ssize_t size) noexcept nogil:
    """Whether every format takes it as it is. The first loop runs on 16 bytes at once."""
    cdef const uint8_t* data = <const uint8_t*>text
    cdef uint8_t found = 0
    cdef Py_ssize_t at = 0, k
    while at + 18 <= size:
        for k in range(16):
            found |= is_special(data[at + k], data[at + k + 1], data[at + k + 2])
        at += 16
    for k in range(at, size):
        found |= is_special(data[k], data[min(k + 1, size - 1)], data[min(k + 2, size - 1)])
    return not found


cdef inline bint are_plain(const Strings* strings) noexcept nogil:
    return strings.ends == NULL or is_plain(strings.text, strings.ends[strings.count])
