# What a Japanese sentence is about, as a feature that reaches past a word's neighbours.

from libc.stdint cimport uint32_t

from spacy_ws.storage._hashing cimport hash_of
from spacy_ws.text._characters cimport HAN, KATAKANA, SPACE, Units

cdef enum:
    TOPIC_REACH = 16  # characters
    FULL_STOP = 0x3002


cdef inline void find_topics(
    const Units* units, int at, int step, uint32_t* topics
) noexcept nogil:
    """The nearest two runs of kanji or Katakana in a sentence, each by its nearest characters.

    To the left of 辛い in 母のカレーはとても辛い, those are レー and 母.
    """
    cdef int count = 0
    cdef uint32_t second
    topics[0] = topics[1] = 0
    for _ in range(TOPIC_REACH):
        at += step
        if units.kind[at] == SPACE or units.code[at] == FULL_STOP:  # the padding is space
            return
        if units.kind[at] in (HAN, KATAKANA) and units.kind[at] != units.kind[at - step]:
            second = units.code[at + step] if units.kind[at + step] == units.kind[at] else 0
            topics[count] = hash_of(units.code[at], second)
            count += 1
            if count == 2:
                return
