# What lies between two runs of letters: spaces, signs, digits and Latin letters.

from spacy_ws.text._characters cimport CLUSTER, DIGIT, LATIN, PUNCTUATION, SPACE, Units

# How well a seam parts the text.
cdef enum:
    STOP = 0
    GAP = 1  # a space, a bracket or a quote
    PAUSE = 2


cdef inline bint is_opener(Py_UCS4 code) noexcept nogil:
    return code in u"([{«‹“‘「『《〈【〔〖"


cdef inline bint is_closer(Py_UCS4 code) noexcept nogil:
    return code in u")]}»›”’」』》〉】〕〗"


cdef inline bint is_stop(const Units* units, int at) noexcept nogil:
    """The end of a sentence or line, and not the dot of 3.5 or the ? of a URL."""
    cdef Py_UCS4 code = units.code[at]
    cdef bint is_inside = units.kind[at + 1] == DIGIT or units.kind[at + 1] == LATIN
    if code in u".?!":
        return not (is_inside and (units.kind[at - 1] == DIGIT or units.kind[at - 1] == LATIN))
    return code in u"。…។៕။།༎\n\r\u2028\u2029"


cdef inline int seam_kind(const Units* units, int start, int end) noexcept nogil:
    cdef int kind = PAUSE, at
    cdef Py_UCS4 code
    for at in range(start, end):
        code = units.code[at]
        if units.kind[at] == SPACE or units.kind[at] == PUNCTUATION:
            if is_stop(units, at):
                return STOP
            if units.kind[at] == SPACE or is_opener(code) or is_closer(code) or code == u'"':
                kind = GAP
    return kind


cdef inline int best_place(const Units* units, int start, int end) noexcept nogil:
    """Where a seam is best parted, or -1 if it has nothing to go by.

    That is after its last stop, with the quotes and spaces that follow it; or else before an
    opening bracket that it leaves open; or else after its last space.
    """
    cdef int after_stop = -1, after_space = -1, opening = -1, at
    for at in range(start, end):
        if is_stop(units, at):
            after_stop = at + 1
        elif after_stop == at and (
            units.kind[at] == SPACE or is_closer(units.code[at]) or units.gap[at] == CLUSTER
        ):
            after_stop = at + 1
        if units.kind[at] == SPACE:
            after_space = at + 1
        elif is_opener(units.code[at]) and opening < 0:
            opening = at
        elif is_closer(units.code[at]):
            opening = -1
    return after_stop if after_stop >= 0 else opening if opening >= 0 else after_space
