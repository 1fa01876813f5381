"""Finds URLs, e-mail addresses and bare domains.

Every search runs forwards. One that succeeds moves the reader past what it read, and one that
fails records how far it got, so each character is read a bounded number of times.
"""

from libc.stdint cimport uint32_t

from spacy_ws.text._characters cimport make_word
from spacy_ws.text._reader cimport is_alphanumeric, is_digit, is_letter, is_lower, is_one_of, peek

# Without www. or a scheme, only its ending tells a domain from two words around a full stop.
# These count in any case and after a number. The others, and any two letters, in lower case only.
cdef const char* SURE_ENDINGS = " com org net edu gov cn jp "
cdef const char* LIKELY_ENDINGS = " info biz int mil app dev xyz top site tech shop blog wiki "


cdef int mark_address(Reader* reader, int start) noexcept nogil:
    """Make the address at `start` a word and return its end, or 0 if there is none."""
    cdef int first = start, end = scheme_url_end(reader, &first)
    if not end:
        first, end = start, mailbox_end(reader, start) or bare_url_end(reader, start)
    if end:
        make_word(reader.units.gap, first, end)
    return end


cdef bint starts_with(Reader* reader, int at, const char* prefix) noexcept nogil:
    while prefix[0]:
        if peek(reader, at) | (32 if is_letter(prefix[0]) else 0) != <uint32_t>prefix[0]:
            return False
        at += 1
        prefix += 1
    return True


cdef int run_end(Reader* reader, int at, const char* marks) noexcept nogil:
    """The end of a run of letters, digits and these marks."""
    cdef uint32_t code = peek(reader, at)
    while is_alphanumeric(code) or is_one_of(code, marks):
        at += 1
        code = peek(reader, at)
    return at


cdef int scheme_url_end(Reader* reader, int* start) noexcept nogil:
    """Moves `start` past any digits before the scheme."""
    if start[0] < reader.no_scheme_until:
        return 0
    cdef int colon = run_end(reader, start[0], "+"), host = colon + 3, end
    reader.no_scheme_until = colon
    if not starts_with(reader, colon, "://"):
        return 0
    while start[0] < colon and not is_letter(peek(reader, start[0])):
        start[0] += 1
    if start[0] == colon:
        return 0
    host += peek(reader, host) == c"/"  # as in file:///tmp
    if peek(reader, host) == c"[":
        end = bracket_end(reader, host)
    else:
        end = host + is_alphanumeric(peek(reader, host))
    return url_end(reader, end, host > colon + 3) if end > host else 0


cdef int mailbox_end(Reader* reader, int start) noexcept nogil:
    if start < reader.no_mailbox_until:
        return 0
    cdef int sign = run_end(reader, start, "._%+-")
    reader.no_mailbox_until = sign
    return host_end(reader, sign + 1, True) if peek(reader, sign) == c"@" else 0


cdef int bare_url_end(Reader* reader, int start) noexcept nogil:
    if start < reader.no_host_until:
        return 0
    cdef bint is_web = starts_with(reader, start, "www.")
    cdef int end = host_end(reader, start + 4 * is_web, is_web)
    if not end:
        return 0
    cdef uint32_t following = peek(reader, end)
    cdef bint has_port = following == c":" and is_digit(peek(reader, end + 1))
    cdef bint has_query = following == c"?" and peek(reader, run_end(reader, end + 1, "_")) == c"="
    if is_web or following == c"/" or has_port or has_query:
        return url_end(reader, end, False)
    return end


cdef int host_end(Reader* reader, int start, bint has_any_ending) noexcept nogil:
    """The end of the longest name such as example.org, or 0."""
    cdef int at = start, end = 0, label
    cdef bint has_letter = False, is_alphabetic
    while is_alphanumeric(peek(reader, at)):
        label = at
        while is_letter(peek(reader, at)):
            at += 1
        is_alphabetic = not is_digit(peek(reader, at))
        if label > start and at - label >= 2 and (
            has_any_ending or (is_alphabetic and is_ending(reader, label, at, has_letter))
        ):
            end = at
        has_letter |= at > label
        at = run_end(reader, at, "-")
        if peek(reader, at) != c"." or (not has_any_ending and starts_with(reader, at, ".www.")):
            break
        at += 1
    if not end:
        reader.no_host_until = at
    return end


cdef bint is_ending(Reader* reader, int start, int end, bint after_letter) noexcept nogil:
    if is_listed(reader, start, end, SURE_ENDINGS):
        return True
    if not (after_letter and is_lower(peek(reader, start)) and is_lower(peek(reader, end - 1))):
        return False
    return end - start == 2 or is_listed(reader, start, end, LIKELY_ENDINGS)


cdef bint is_listed(Reader* reader, int start, int end, const char* names) noexcept nogil:
    """`names` has a space before and after each."""
    cdef const uint32_t* letters = reader.units.code + start
    cdef int k
    while names[1]:
        k = 0
        while k < end - start and letters[k] | 32 == <uint32_t>names[k + 1]:
            k += 1
        if k == end - start and names[k + 1] == c" ":
            return True
        names += 1
        while names[0] != c" ":
            names += 1
    return False


cdef int bracket_end(Reader* reader, int at) noexcept nogil:
    """The end of a bracketed piece of a URL, or `at` if it does not close."""
    cdef uint32_t closer = c")" if reader.units.code[at] == c"(" else c"]"
    cdef int end = run_end(reader, at + 1, "-._~%:,+'")
    return end + 1 if peek(reader, end) == closer else at


cdef int url_end(Reader* reader, int at, bint in_path) noexcept nogil:
    """The end of a URL that reaches at least to `at`, less the sentence's own punctuation."""
    cdef int end = at, closed
    cdef uint32_t code
    while True:
        code = peek(reader, at)
        if is_alphanumeric(code) or is_one_of(code, "/_=-"):
            in_path |= code == c"/"
            at += 1
            end = at
        elif in_path and is_one_of(code, "(["):
            closed = bracket_end(reader, at)
            if closed == at:
                return end
            at = end = closed
        elif is_one_of(code, ".:@%?#~"):
            in_path |= code == c"?" or code == c"#"
            at += 1
        elif in_path and is_one_of(code, "&+*$!',;|") and not starts_with(reader, at + 1, "http"):
            at += 1
        else:
            return end
