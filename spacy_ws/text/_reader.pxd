# How the rules read a text. Every read is counted, so that tests can show them to be linear.

from libc.stdint cimport uint32_t
from libc.string cimport strchr

from spacy_ws.text._characters cimport Units, is_ascii_in_source

cdef struct Reader:
    Units* units
    size_t steps
    # Where searches that found nothing stopped. None of them starts again before there.
    int no_scheme_until
    int no_mailbox_until
    int no_host_until
    int no_identifier_until


cdef inline bint is_letter(uint32_t code) noexcept nogil:
    return c"a" <= (code | 32) <= c"z"


cdef inline bint is_lower(uint32_t code) noexcept nogil:
    return c"a" <= code <= c"z"


cdef inline bint is_digit(uint32_t code) noexcept nogil:
    return c"0" <= code <= c"9"


cdef inline bint is_alphanumeric(uint32_t code) noexcept nogil:
    return is_letter(code) or is_digit(code)


cdef inline bint is_one_of(uint32_t code, const char* symbols) noexcept nogil:
    return 0 < code < 128 and strchr(symbols, code) != NULL


cdef inline bint is_narrow(const Units* units, int at) noexcept nogil:
    return 0 <= at < units.n and units.code[at] > 32 and is_ascii_in_source(units, at)


cdef inline uint32_t peek(Reader* reader, int at) noexcept nogil:
    """The folded character, or 0: outside the text, and for a full-width mark beside ASCII."""
    cdef const Units* units = reader.units
    reader.steps += 1
    if not 0 <= at < units.n:
        return 0
    cdef uint32_t code = units.code[at]
    if code >= 128 or is_alphanumeric(code) or is_ascii_in_source(units, at):
        return code
    return 0 if is_narrow(units, at - 1) or is_narrow(units, at + 1) else code
