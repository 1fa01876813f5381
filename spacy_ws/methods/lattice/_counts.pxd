from libc.stdint cimport uint32_t

from spacy_ws.storage._trie cimport Trie
from spacy_ws.storage._weight_table cimport WeightTable, look_up, pair_key
from spacy_ws.support._memory cimport Buffers


cdef class CountModel:
    cdef readonly Trie trie
    cdef Buffers buffers
    cdef const float* unigrams  # word 0 is any unseen one
    cdef WeightTable bigrams


cdef inline float bigram_above_floor(CountModel model, uint32_t a, uint32_t b) noexcept nogil:
    return look_up(&model.bigrams, pair_key(a, b), 0) if a and b else 0
