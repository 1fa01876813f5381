"""Lets equal offsets be one tuple."""

cdef enum:
    STARTS = 4096
    LENGTHS = 8

cdef list known = [None] * (STARTS * LENGTHS)


def shared(list offsets not None):
    """The same list, with tuples that earlier lists also hold."""
    cdef size_t start, end, place
    cdef Py_ssize_t k
    for k in range(len(offsets)):
        start, end = offsets[k]
        if start < STARTS and end - start < LENGTHS:
            place = start * LENGTHS + end - start
            if known[place] is None:
                known[place] = offsets[k]
            offsets[k] = known[place]
    return offsets
