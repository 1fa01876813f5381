"""Scores whether a space in Thai ends a sentence, by a sum of hashed features' weights.

It reads letters and not words, so it serves every model. A phrase runs from space to space.

    text       ...เขาไป ตลาด   วันนี้ฝน...
    features      the last 1 to 12 letters before the space, and the first after it
                  the far ends of the two phrases, and the start of the next
                  their lengths, that of the sentence so far, and that of the rest of the line
                  a bag of each three letters together, on each side
"""

cimport cython
from libc.stdint cimport uint32_t

from spacy_ws.storage._hashing cimport hash_of, site_of
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport DIGIT, LATIN, LETTER, MARK, SPACE
from spacy_ws.text._respelling cimport read_text
from spacy_ws.text._scripts cimport OF_HAN, OF_KANA, THAI_SCRIPT, alphabet_of

cdef enum:
    NEAR = 24  # units, in which a bag's letters are, and some Thai letter must be
    LONGEST_GRAM = 12
    FAR = 180  # beyond which lengths are all alike
    LINE_END = 60
    MOST_CELLS = 2 * NEAR + 2 * LONGEST_GRAM + 32

cdef struct Cells:
    int count
    uint32_t items[MOST_CELLS]


cdef int nearest_script(const Units* units, int at, int step) noexcept nogil:
    """That of the first letter that is not Latin, or 0 if none is near."""
    for _ in range(NEAR):
        if not 0 <= at < units.n or (OF_HAN | OF_KANA) >> units.kind[at] & 1:
            break
        if units.kind[at] == LETTER or units.kind[at] == MARK:
            return alphabet_of(units.code[at])
        at += step
    return 0


cdef bint is_beside_thai(const Units* units, int start, int end) noexcept nogil:
    cdef int before = nearest_script(units, start - 1, -1)
    return (before or nearest_script(units, end, 1)) == THAI_SCRIPT


cdef inline bint is_past_line(const Units* units, int at) noexcept nogil:
    return not 0 <= at < units.n or units.code[at] == c"\n" or units.code[at] == c"\r"


cdef int read_side(
    const Units* units, int at, int step, uint32_t* symbols, int* phrase
) noexcept nogil:
    """Up to `FAR` symbols outwards, and then zeros. Returns how many the line has."""
    cdef int size = 0, k
    cdef uint32_t code
    phrase[0] = -1
    while size < FAR and not is_past_line(units, at):
        code = units.code[at]
        if units.kind[at] == SPACE:
            code, phrase[0] = c" ", size if phrase[0] < 0 else phrase[0]
        elif units.kind[at] == LATIN:
            code = c"A" if c"A" <= code <= c"Z" else c"a"
        elif units.kind[at] == DIGIT:
            code = c"0"
        symbols[size] = code
        size, at = size + 1, at + step
        if size >= LINE_END and 0 <= phrase[0] < size - LONGEST_GRAM:
            break
    phrase[0] = size if phrase[0] < 0 else phrase[0]
    for k in range(size, size + NEAR):
        symbols[k] = 0
    return size


cdef inline uint32_t band(int size) noexcept nogil:
    """Two for each doubling."""
    cdef uint32_t squared = (min(size, <int>FAR) + 1) ** 2, found = 0
    while squared > 1:
        squared, found = squared >> 1, found + 1
    return found


cdef inline uint32_t gram(const uint32_t* symbols, int start, int end) noexcept nogil:
    cdef uint32_t hashed = 0
    cdef int at
    for at in range(max(start, 0), end):
        hashed = hash_of(hashed, symbols[at])
    return hashed


cdef inline void add(Cells* cells, int feature, uint32_t a, uint32_t b, uint32_t c) noexcept nogil:
    cells.items[cells.count] = site_of(feature, a, b, c) % PLACED_CELLS
    cells.count += 1


cdef void add_side(Cells* cells, int side, const uint32_t* symbols, int phrase) noexcept nogil:
    cdef uint32_t hashed = 0
    cdef int size, at
    for size in range(1, LONGEST_GRAM + 1):
        hashed = hash_of(hashed, symbols[size - 1])
        if size < 7 or size % 2 == 0:
            add(cells, 0, side, hashed, 0)
        if size == 3 or size == 5:
            add(cells, 1, side, hashed, band(phrase) // 3)
    for size in range(2, 7, 2):
        add(cells, 2, side, gram(symbols, phrase - size, phrase), size)
        if side:
            add(cells, 3, gram(symbols, phrase + 1, phrase + 1 + size), 0, 0)
    add(cells, 4, side, band(phrase), 0)
    for at in range(1, NEAR - 2):
        if symbols[at + 2]:
            hashed = site_of(5 + side, symbols[at], symbols[at + 1], symbols[at + 2])
            cells.items[cells.count] = PLACED_CELLS + hashed % (CELL_COUNT - PLACED_CELLS)
            cells.count += 1


cdef void find_cells(
    const Units* units, int since, int start, int end, Cells* cells
) noexcept nogil:
    """For the spaces from `start` to `end`, in a sentence that began at `since`."""
    cdef uint32_t left[FAR + NEAR]
    cdef uint32_t right[FAR + NEAR]
    cdef int before = 0, after = 0
    read_side(units, start - 1, -1, left, &before)
    cdef int rest = read_side(units, end, 1, right, &after)
    cells.count = 0
    add_side(cells, 0, left, before)
    add_side(cells, 1, right, after)
    add(cells, 7, left[0], right[0], 0)
    add(cells, 8, gram(left, 0, 3), gram(right, 0, 3), 0)
    add(cells, 9, band(before) // 2, band(after) // 2, 0)
    add(cells, 10, band(min(rest, <int>LINE_END)), 0, 0)
    add(cells, 11, band(start - since), 0, 0)
    add(cells, 12, 0, 0, 0)


def cells_of_spaces(text, starts):
    """For training: the offset after each run of spaces beside Thai, with its cells.

    The last of those is the same for all. `starts` has the offsets at which sentences start.
    """
    cdef Units units
    cdef Arena arena
    cdef Cells cells
    cdef int since = 0, start = 0, end
    found = []
    read_text(text, &units, &arena, False)
    for end in range(1, units.n):
        if units.kind[end - 1] != SPACE:
            start = end
        elif units.kind[end] != SPACE:
            if start and is_beside_thai(&units, start, end):
                find_cells(&units, since, start, end, &cells)
                found.append((units.start[end], [cells.items[k] for k in range(cells.count)]))
            since = start if units.start[end] in starts else since
    return found


@cython.final
cdef class ThaiSpaces:
    def __cinit__(self, weights):
        self.buffers = Buffers()
        self.weights = <int8_t*>self.buffers.exactly(weights, 1, CELL_COUNT)

    cdef int score(self, const Units* units, int since, int start, int end) noexcept nogil:
        cdef Cells cells
        cdef int k, total = 0
        find_cells(units, since, start, end, &cells)
        for k in range(cells.count):
            total += self.weights[cells.items[k]]
        return total
