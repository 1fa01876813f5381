"""A query's terms. Each must be one that _index.pyx gives for any text that holds its word."""

from libc.stdint cimport uint8_t
from libc.string cimport memset

from spacy_ws.engine._words cimport Text
from spacy_ws.outputs.terms._amounts cimport amount_end, is_counter, write_amount
from spacy_ws.outputs.terms._output cimport (
    ORDINAL,
    end_of,
    ends_in_sign,
    is_bridged,
    is_hyphen,
    is_of,
    put,
    put_text,
    put_without_signs,
)
from spacy_ws.outputs.terms._pieces cimport (
    CONTENT,
    OF_NUMBERS,
    QUESTION,
    SPELLED,
    Piece,
)
from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport CUT, DIGIT, LATIN, MARK, NUMERAL
from spacy_ws.text._scripts cimport OF_HAN

# What an earlier term has told of a unit.
cdef enum:
    IN_A_PAIR = 1
    IN_A_WORD = 2
    STARTS_NUMBER = 3
    IN_A_NUMBER = 4

cdef enum:
    LONGEST_COMPOUND = 8  # words


cdef int number_end(Output* output, const Piece* piece, int start, Text* value) except -1 nogil:
    """Of a number that starts here, or `start`. Numerals may only be part of a word, as in 一般."""
    cdef int limit = output.units.n
    if is_of(output, start - 1, OF_NUMBERS):  # what is left over from a run that is no number
        if is_of(output, start, 1 << NUMERAL):
            return start
        limit = end_of(output, start, piece.end, ~(1 << NUMERAL))
    cdef int end = amount_end(output.units, output.keys, start, limit)
    cdef bint is_ordinal = start and output.keys[start - 1] == ORDINAL
    cdef bint is_counted = not is_of(output, end, OF_HAN) or is_counter(output.keys[end])
    is_counted |= output.units.gap[end] == CUT
    if is_of(output, start, 1 << NUMERAL):
        if not (is_ordinal or (is_counted and start == piece.start)):
            return start
    write_amount(output.keys, start, end, output.is_chinese, value, output.arena)
    if value.codes == NULL and is_of(output, start, 1 << DIGIT):
        end = end_of(output, start, end, ~(1 << NUMERAL))
        write_amount(output.keys, start, end, output.is_chinese, value, output.arena)
    return end if value.codes else start


cdef int put_letters(Output* output, int start) except -1 nogil:
    """Up to two runs with a hyphen between, as one term. Returns their end."""
    cdef int n = output.units.n, end = end_of(output, start, n, 1 << LATIN | 1 << MARK)
    if is_hyphen(output, end) and is_of(output, end + 1, 1 << LATIN):
        end = end_of(output, end + 1, n, 1 << LATIN | 1 << MARK)
        put_without_signs(output, start, end)
    else:
        put(output, start, end)
    return end


cdef int put_han(Output* output, const Piece* piece, int at, uint8_t* is_told) except -1 nogil:
    """The pair that starts here; or else the character, if no pair has it."""
    cdef bint has_next = is_of(output, at + 1, OF_HAN) and not is_told[at + 1]
    if has_next and (at + 1 < piece.end or is_bridged(output, piece + 1)):
        put(output, at, at + 2)
        is_told[at + 1] = IN_A_PAIR
    elif not is_told[at]:
        put(output, at, at + 1)
    return 0


cdef int claim_numbers(Output* output, Pieces pieces, uint8_t* is_told) except -1 nogil:
    """So that no pair reaches into one."""
    cdef const Piece* piece
    cdef Text value
    cdef int k, at, end = 0
    for k in range(pieces.count):
        piece = pieces.items + k
        if piece.role != CONTENT or piece.kinds & SPELLED or not piece.kinds & OF_NUMBERS:
            continue
        for at in range(piece.start, piece.end):
            if at >= end and is_of(output, at, OF_NUMBERS):
                end = number_end(output, piece, at, &value)
                memset(is_told + at, IN_A_NUMBER, end - at)
                is_told[at] = STARTS_NUMBER * (end > at)
    return 0


cdef int put_parts(Output* output, const Piece* piece, uint8_t* is_told) except -1 nogil:
    """Those of a word of Han, digits and Latin letters."""
    cdef Text value
    cdef int at, end
    for at in range(piece.start, piece.end):
        if is_told[at] == STARTS_NUMBER:
            end = number_end(output, piece, at, &value)
            put_text(output, value, at, end)
        elif is_told[at] == IN_A_NUMBER or is_told[at] == IN_A_WORD:
            continue
        elif is_of(output, at, OF_HAN):
            put_han(output, piece, at, is_told)
        elif is_of(output, at, 1 << LATIN):
            memset(is_told + at, IN_A_WORD, put_letters(output, at) - at)
    return 0


cdef int put_compound(Output* output, Piece* first, const Piece* end) except -1 nogil:
    """If one of content words starts here. Returns how many words that took."""
    cdef const Piece* last = first
    while last < end and last.role == CONTENT and last - first < LONGEST_COMPOUND:
        if last.compound_start == first.start and last > first and last.compound_norm.codes:
            put_text(output, last.compound_norm, first.start, last.end)
            return last - first + 1
        if last.kinds & (OF_NUMBERS | 1 << LATIN):
            break
        last += 1
    return 0


cdef int put_query(Output* output, Pieces pieces, bint keeps_all) except -1 nogil:
    """A question is for ranking, so it asks for whole compounds. Other queries must be found."""
    cdef size_t size = <size_t>output.units.n + 2
    cdef uint8_t* is_told = <uint8_t*>memset(take(output.arena, size), 0, size)
    cdef bint is_question = False
    cdef Piece* piece
    cdef int last_role = QUESTION if keeps_all else CONTENT, k, taken
    for k in range(pieces.count):
        is_question |= pieces.items[k].role == QUESTION and not keeps_all
    claim_numbers(output, pieces, is_told)
    k = 0
    while k < pieces.count:
        piece, taken = pieces.items + k, 0
        if is_question and piece.role == CONTENT:
            taken = put_compound(output, piece, pieces.items + pieces.count)
        k += max(taken, 1)
        if taken or piece.role > last_role:
            continue
        if piece.kinds & SPELLED and piece.norm.codes:
            put_text(output, piece.norm, piece.start, piece.end)
        elif piece.kinds & SPELLED or ends_in_sign(output, piece):
            put(output, piece.start, piece.end)
        else:
            put_parts(output, piece, is_told)
    return 0
