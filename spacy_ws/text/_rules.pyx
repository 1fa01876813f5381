"""Keeps URLs, e-mail addresses and numbers in one piece, in linear time."""

from libc.stdint cimport uint32_t
from libc.string cimport strchr

from spacy_ws.text._characters cimport (
    CLUSTER,
    CUT,
    DIGIT,
    FREE,
    JOIN,
    LATIN,
    export_units,
    read_text,
)
from spacy_ws.text._memory cimport Arena


cdef inline uint32_t peek(const Units* units, int at) noexcept nogil:
    return units.code[at] if 0 <= at < units.n else 0


cdef inline bint is_letter(uint32_t code) noexcept nogil:
    return c"a" <= (code | 32) <= c"z"


cdef inline bint is_alphanumeric(uint32_t code) noexcept nogil:
    return is_letter(code) or c"0" <= code <= c"9"


cdef inline bint is_one_of(uint32_t code, const char* symbols) noexcept nogil:
    return 0 < code < 128 and strchr(symbols, code) != NULL


cdef bint starts_with(const Units* units, int at, const char* prefix) noexcept nogil:
    while prefix[0]:
        if peek(units, at) | (32 if is_letter(prefix[0]) else 0) != <uint32_t>prefix[0]:
            return False
        at += 1
        prefix += 1
    return True


cdef void make_word(Units* units, int start, int end) noexcept nogil:
    """Make [start, end) one word, widened to whole grapheme clusters."""
    cdef int at
    while units.gap[start] == CLUSTER:
        start -= 1
    while units.gap[end] == CLUSTER:
        end += 1
    for at in range(start + 1, end):
        if units.gap[at] != CLUSTER:
            units.gap[at] = JOIN
    units.gap[start] = CUT
    units.gap[end] = CUT


cdef int bracket_end(const Units* units, int at) noexcept nogil:
    """The end of a bracketed piece of a URL, or `at` if it does not close."""
    cdef uint32_t closer = c")" if units.code[at] == c"(" else c"]"
    cdef int end = at + 1
    while is_alphanumeric(peek(units, end)) or is_one_of(peek(units, end), "-._~%:,+'"):
        end += 1
    return end + 1 if peek(units, end) == closer else at


cdef int url_end(const Units* units, int host) noexcept nogil:
    """The end of the URL whose host starts at `host`, less the sentence's own punctuation."""
    cdef int at = host, end = host, closed
    cdef bint in_path = False
    cdef uint32_t code
    while True:
        code = peek(units, at)
        if is_alphanumeric(code) or (at > host and is_one_of(code, "/_=-")):
            in_path |= code == c"/"
            at += 1
            end = at
        elif (code == c"(" and in_path) or (code == c"[" and (in_path or at == host)):
            closed = bracket_end(units, at)
            if closed == at:
                return end
            at = end = closed
        elif at == host:
            return host if code != c"/" else url_path_end(units, host)
        elif is_one_of(code, ".:@%?#~"):
            in_path |= code == c"?" or code == c"#"
            at += 1
        elif in_path and is_one_of(code, "&+*$!',;|") and not starts_with(units, at + 1, "http"):
            at += 1
        else:
            return end


cdef int url_path_end(const Units* units, int slash) noexcept nogil:
    """As `url_end`, for a URL without a host, such as file:///tmp."""
    return url_end(units, slash + 1) if is_alphanumeric(peek(units, slash + 1)) else slash


cdef int domain_end(const Units* units, int start) noexcept nogil:
    """The end of a name such as example.org, or `start`."""
    cdef int at = start, end = start, label, letters
    while is_alphanumeric(peek(units, at)):
        label = at
        while is_letter(peek(units, at)):
            at += 1
        letters = at - label
        if label > start and letters >= 2:
            end = at
        while is_alphanumeric(peek(units, at)) or peek(units, at) == c"-":
            at += 1
        if peek(units, at) != c".":
            break
        at += 1
    return end


cdef int mark_address(Units* units, int at, int floor) noexcept nogil:
    """Mark the URL or e-mail address that has its `:`, `.` or `@` at `at`; return its end or 0."""
    cdef uint32_t code = units.code[at]
    cdef int start = at, body = at + 1, end
    if code == c"@":
        while start > floor and (
            is_alphanumeric(units.code[start - 1]) or is_one_of(units.code[start - 1], "._%+-")
        ):
            start -= 1
        while start < at and is_one_of(units.code[start], ".%+-"):
            start += 1
        end = domain_end(units, body) if start < at else body
    elif code == c":" and starts_with(units, at, "://"):
        while start > floor and (
            is_alphanumeric(units.code[start - 1]) or units.code[start - 1] == c"+"
        ):
            start -= 1
        while start < at and not is_letter(units.code[start]):
            start += 1
        body = at + 3
        end = url_end(units, body) if start < at else body
    elif code == c"." and at - 3 >= floor and starts_with(units, at - 3, "www."):
        start = at - 3
        if is_alphanumeric(peek(units, start - 1)) or domain_end(units, body) == body:
            return 0
        end = url_end(units, body)
    else:
        return 0
    if end == body:
        return 0
    make_word(units, start, end)
    return end


cdef inline int digits_end(const Units* units, int at) noexcept nogil:
    while units.kind[at] == DIGIT:
        at += 1
    return at


cdef int mark_number(Units* units, int start) noexcept nogil:
    """Join a number's inside. The model decides its ends, since 3.5% may be one word."""
    cdef int end = digits_end(units, start), at
    if end - start <= 3:
        while peek(units, end) == c"," and digits_end(units, end + 1) == end + 4:
            end += 4
    while peek(units, end) == c"." and units.kind[end + 1] == DIGIT:
        end = digits_end(units, end + 1)
    for at in range(start + 1, end):
        if units.gap[at] == FREE:
            units.gap[at] = JOIN
    return end


cdef void apply_rules(Units* units) noexcept nogil:
    cdef int at = 0, floor = 0, end
    if not units.kinds_seen & (1 << LATIN | 1 << DIGIT):
        return
    while at < units.n:
        if units.kind[at] == DIGIT:
            at = mark_number(units, at)
            continue
        end = mark_address(units, at, floor) if units.code[at] <= c"@" else 0
        if end:
            at = floor = end
        else:
            at += 1


def units_of(text, bint rules):
    cdef Units units
    cdef Arena arena
    read_text(text, &units, &arena)
    if rules:
        apply_rules(&units)
    return export_units(&units)
