"""Tells scripts apart, and keeps whole the runs of those that a model does not know."""

from libcpp.vector cimport vector

from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport (
    CLUSTER,
    CUT,
    JOIN,
    Source,
    fix,
    read_units,
    view_text,
)

cdef enum:
    JAPANESE = 1 << HAN_SCRIPT | 1 << KANA_SCRIPT


cdef inline uint32_t kinds_of(uint32_t scripts) noexcept nogil:
    cdef uint32_t kinds = 1 << LETTER if scripts & ~JAPANESE else 0
    kinds |= <uint32_t>OF_HAN if scripts & 1 << HAN_SCRIPT else 0
    return kinds | (<uint32_t>OF_KANA if scripts & 1 << KANA_SCRIPT else 0)


# The script of a letter, as a set, for each 32 characters. The last is for all later ones.
cdef uint32_t BLOCKS[256]
for block in range(256):
    BLOCKS[block] = 1 << (alphabet_of(32 * block) or OTHER_SCRIPT)


cdef inline bint has_letter_of(const Units* units, uint32_t scripts) noexcept nogil:
    """Without branches, as letters and marks cannot be predicted."""
    cdef uint32_t found = 0
    cdef int at
    for at in range(units.n):
        found |= BLOCKS[min(units.code[at] >> 5, 255u)] & -<uint32_t>(units.kind[at] == LETTER)
    return found & scripts != 0


cdef int run_end(const Units* units, int start, uint32_t scripts) noexcept nogil:
    """Of the letters of these scripts that start at a letter, with their marks and tshegs."""
    cdef int end = start + 1
    while end < units.n and (
        scripts >> script_at(units, end) & 1
        or units.gap[end] == CLUSTER
        or (units.code[end] == TSHEG and scripts & 1 << TIBETAN_SCRIPT)
    ):
        end += 1
    return end


cdef void keep_foreign_runs(Units* units, uint32_t known) noexcept nogil:
    """Han and kana count as one script here. The model decides the ends of a single letter."""
    cdef uint32_t foreign = ALL_SCRIPTS & ~known, own
    cdef int start = 0, end, at
    cdef uint32_t suspects = units.kinds_seen & kinds_of(foreign)
    if suspects == 0 or (suspects == 1 << LETTER and not has_letter_of(units, foreign)):
        return
    while start < units.n:
        own, end = foreign & 1 << script_at(units, start), start + 1
        if own and units.kind[start] != MARK:
            end = run_end(units, start, foreign & JAPANESE if own & JAPANESE else own)
        if end > start + 1:
            for at in range(start + 1, end):
                fix(units, at, JOIN)
            fix(units, start, CUT)
            fix(units, end, CUT)
        start = end


def count_scripts(text):
    """How many of its characters are in each script."""
    cdef vector[Py_ssize_t] counts = vector[Py_ssize_t](<int>SCRIPT_COUNT)
    cdef Source source
    cdef Units units
    cdef Arena arena
    cdef int at
    view_text(text, &source)
    read_units(&source, &units, &arena)
    for at in range(units.n):
        counts[script_at(&units, at)] += 1
    return counts
