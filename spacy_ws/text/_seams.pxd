# What lies between two runs of letters: spaces, signs, digits and Latin letters.

from spacy_ws.text._characters cimport CLUSTER, DIGIT, LATIN, PUNCTUATION, SPACE, Units

# How well a seam parts the text.
cdef enum:
    STOP = 0
    GAP = 1  # a space, or a plain quotation mark
    PAUSE = 2

# What has been passed since the last run that was in no quotation.
cdef struct Seam:
    int kind
    int depth  # of brackets and quotes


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


cdef inline void read_seam(const Units* units, int start, int end, Seam* seam) noexcept nogil:
    """Inside a quotation, the only stop that counts is one that ends it."""
    cdef Py_UCS4 code
    cdef int at
    for at in range(start, end):
        code = units.code[at]
        if units.kind[at] != SPACE and units.kind[at] != PUNCTUATION:
            continue
        if is_opener(code):
            seam.depth += 1
        elif is_closer(code) and seam.depth:
            seam.depth -= 1
            if seam.depth == 0 and is_stop(units, at - 1):
                seam.kind = STOP
        elif is_stop(units, at) and (seam.depth == 0 or units.kind[at] == SPACE):
            seam[0] = Seam(STOP, 0)
        elif seam.depth == 0 and (units.kind[at] == SPACE or code == u'"'):
            seam.kind = min(seam.kind, <int>GAP)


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
