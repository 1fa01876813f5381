"""A document's terms for its numbers and Latin words."""

from libc.stdint cimport uint32_t

from spacy_ws.engine._words cimport Text
from spacy_ws.outputs.terms._amounts cimport amount_end, write_amount
from spacy_ws.outputs.terms._output cimport (
    end_of,
    is_hyphen,
    is_of,
    own_text,
    put,
    put_text,
    put_without_signs,
)
from spacy_ws.outputs.terms._pieces cimport ALPHANUMERIC, OF_NUMBERS
from spacy_ws.outputs.terms._remembered cimport is_same
from spacy_ws.text._characters cimport DIGIT, LATIN, MARK, NUMERAL


cdef int put_amount(Output* output, const Piece* piece, int start, int end) except -1 nogil:
    """With both values of one such as 三百五."""
    cdef Text value, clipped
    write_amount(output.keys, start, end, False, &value, output.arena)
    if value.codes and not is_same(value, own_text(output, piece)):
        put_text(output, value, start, end)
    if value.codes and end - start > 1 and is_of(output, end - 2, 1 << NUMERAL):
        write_amount(output.keys, start, end, True, &clipped, output.arena)
        if not is_same(clipped, value):
            put_text(output, clipped, start, end)
    return 0


cdef int put_digit_runs(Output* output, const Piece* piece, int at, int limit) except -1 nogil:
    """Those between numerals, as in 2万5000."""
    cdef int end
    while at < limit:
        end = end_of(output, at, limit, ~(1 << NUMERAL))
        if end > at:
            put_amount(output, piece, at, end)
        at = end + 1
    return 0


cdef int put_numbers(Output* output, const Piece* piece, int done) except -1 nogil:
    """Each whole number that starts in it, and its own share. Returns where the last one ends."""
    cdef int at = piece.start, end
    while at < piece.end:
        if not is_of(output, at, OF_NUMBERS):
            at += 1
            continue
        end = amount_end(output.units, output.keys, at, piece.end)
        put_amount(output, piece, at, end)
        if end_of(output, at, end, ~(1 << NUMERAL)) < end:
            put_digit_runs(output, piece, at, end)
        if is_of(output, at - 1, 1 << LATIN) and end_of(output, at, end, 1 << DIGIT) < end:
            if is_of(output, at, 1 << DIGIT):  # the 17 of iOS17.2
                put_amount(output, piece, at, end_of(output, at, end, 1 << DIGIT))
        if at >= done:
            done = amount_end(output.units, output.keys, at, output.units.n)
            if done > end:
                put_amount(output, piece, at, done)
        at = end
    return done


cdef int put_humps(Output* output, int start, int end) except -1 nogil:
    """The parts of a run such as ProMax, if it has several."""
    cdef const uint32_t* code = output.units.code
    cdef int at, first = start
    for at in range(start + 1, end):
        if c"a" <= code[at - 1] <= c"z" and c"A" <= code[at] <= c"Z":
            put(output, start, at)
            start = at
    return put(output, start, end) if start > first else 0


cdef int put_latin(Output* output, const Piece* piece, int done) except -1 nogil:
    """For Wi-Fi6: wi, fi, wifi, wi-fi6 and wifi6. Returns where the last such chain ends."""
    cdef int at = piece.start, n = output.units.n, end, pair_end
    cdef bint has_hyphen, is_inner
    while at < piece.end:
        if at >= done and is_of(output, at, ALPHANUMERIC):
            done, has_hyphen = end_of(output, at, n, ALPHANUMERIC | 1 << MARK), False
            end = end_of(output, at, done, 1 << output.units.kind[at] | 1 << MARK)
            while is_hyphen(output, done):
                done, has_hyphen = end_of(output, done + 1, n, ALPHANUMERIC | 1 << MARK), True
            if end < done and not (at == piece.start and done == piece.end):
                put(output, at, done)
            if has_hyphen:
                put_without_signs(output, at, done)
        end = end_of(output, at, n, 1 << LATIN | 1 << MARK) if is_of(output, at, 1 << LATIN) else at
        if end > at and not is_of(output, at - 1, 1 << LATIN):
            if not (at == piece.start and end == piece.end):
                put(output, at, end)
            put_humps(output, at, end)
            if is_hyphen(output, end) and is_of(output, end + 1, 1 << LATIN):
                pair_end = end_of(output, end + 1, n, 1 << LATIN | 1 << MARK)
                is_inner = is_of(output, at - 1, 1 << DIGIT) or is_hyphen(output, at - 1)
                is_inner |= is_of(output, at - 1, 1 << MARK) and is_of(output, at - 2, ALPHANUMERIC)
                if pair_end < done or is_inner:
                    put_without_signs(output, at, pair_end)
        at = max(end, at + 1)
    return done
