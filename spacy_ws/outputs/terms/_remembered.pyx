"""Remembers the terms that words give alone, in a table that threads share without a lock."""

cimport cython
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy
from libcpp.atomic cimport memory_order_acquire

from spacy_ws.engine._finder cimport ANY_POS, DOCUMENT, QUERY, Terms, no_terms, term_at
from spacy_ws.storage._prints cimport extended
from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport Source

cdef enum:
    SLOTS = 1 << 17
    MOST_WORDS = SLOTS // 2  # the first that are met, among which are the common ones
    LONGEST_WORD = 40


cdef inline uint32_t* pack(uint32_t* target, Text text) noexcept nogil:
    target[0] = text.length
    memcpy(target + 1, text.codes, text.length * sizeof(uint32_t))
    return target + 1 + text.length


@cython.final
cdef class Remembered:
    """A slot is written once, with a word and then its terms, all packed."""

    def __cinit__(self, TermFinder finder not None, bint is_query):
        self.finder, self.use = finder, QUERY if is_query else DOCUMENT
        self.slots = <atomic[uint32_t*]*>calloc(SLOTS, sizeof(self.slots[0]))
        if self.slots == NULL:
            raise MemoryError

    def __dealloc__(self):
        cdef int k
        for k in range(SLOTS if self.count.load() else 0):
            free(self.slots[k].load())
        free(self.slots)

    cdef Packed terms_of(self, Text word, Arena* arena) except NULL nogil:
        """They last at least as long as `arena`."""
        cdef size_t at = extended(1, word.codes, word.length) % SLOTS
        cdef Packed known = self.slots[at].load(memory_order_acquire)
        cdef Text text
        while known:
            if unpack(&known, &text) and is_same(text, word):
                return known
            at = (at + 1) % SLOTS
            known = self.slots[at].load(memory_order_acquire)
        return self.find(word, self.slots + at, arena)

    cdef Packed find(self, Text word, atomic[uint32_t*]* slot, Arena* arena) except NULL nogil:
        cdef Source source = Source(word.codes, sizeof(uint32_t), word.length)
        cdef Arena passing
        cdef Terms terms = no_terms(False, &passing)
        cdef size_t size = word.length + 2
        cdef int k
        self.finder.find(&source, self.use, ANY_POS, &terms)
        for k in range(terms.count):
            size += term_at(&terms, k).length + 1
        size *= sizeof(uint32_t)
        cdef uint32_t* packed = <uint32_t*>take(arena, size)
        cdef uint32_t* end = pack(packed, word)
        for k in range(terms.count):
            end = pack(end, term_at(&terms, k))
        end[0] = 0
        cdef bint has_room = word.length <= LONGEST_WORD and self.count.load() < MOST_WORDS
        cdef uint32_t* lasting = <uint32_t*>malloc(size) if has_room else NULL
        cdef uint32_t* empty = NULL
        if lasting:
            memcpy(lasting, packed, size)
        if lasting and slot.compare_exchange_strong(empty, lasting):
            self.count.fetch_add(1)
        else:  # another thread may have taken the slot
            free(lasting)
        return packed + 1 + word.length
