from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from spacy_ws.methods.lattice._counts cimport CountModel
from spacy_ws.methods.lattice.transliteration._search cimport Guesses, Transliterator
from spacy_ws.support._memory cimport Buffers

# A candidate word with one tag. All zeros stands for whitespace or an end of the text.
cdef struct Node:
    int32_t start
    int32_t length
    uint32_t word  # 0 unless the corpus has it
    uint32_t source_word
    uint32_t first
    uint32_t last
    uint16_t tag
    uint16_t listing  # what word lists say of it; 0 if none has it
    uint16_t kinds  # a bit for each kind of character
    int16_t boundary  # the pointwise score of the gap before it
    uint8_t first_kind
    bint uses_source
    bint uses_english
    Guesses english  # last, as it is not even allocated in a model without projection

cdef struct Feature:
    uint64_t key
    float value

cdef enum:
    MOST_VIEWS = 6
    MOST_FEATURES = 40

cdef struct FeatureList:
    int count
    Feature items[MOST_FEATURES]


cdef class Templates:
    cdef Buffers buffers
    cdef const uint16_t* views  # for each tag, its number at each level of detail
    cdef int view_count
    cdef Py_ssize_t tag_count
    cdef CountModel source, english
    cdef Transliterator transliterator
    cdef void add_english_link(self, Guesses left, Guesses right, FeatureList* out) noexcept nogil
    cdef void of_word(self, const Node* node, FeatureList* out) noexcept nogil
    cdef void of_tag(self, const Node* node, FeatureList* out) noexcept nogil
    cdef void of_link(self, const Node* left, const Node* right, FeatureList* out) noexcept nogil
    cdef void of_tag_pair(self, int left, int right, FeatureList* out) noexcept nogil
