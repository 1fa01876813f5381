from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from spacy_ws.engine._decoder cimport Cursor, Lattice, PathKernel
from spacy_ws.methods.lattice._templates cimport FeatureList, Node, Templates
from spacy_ws.methods.lattice.transliteration._search cimport (
    LONGEST_SOURCE,
    Guesses,
    Transliterator,
)
from spacy_ws.methods.pointwise._kernel cimport PointwiseKernel
from spacy_ws.storage._weight_table cimport WeightTable
from spacy_ws.support._memory cimport Arena, Buffers
from spacy_ws.text._characters cimport Units

cdef struct Word:
    uint32_t tags_end
    uint16_t listing
    uint16_t in_corpus

# What training adds to a search. Whatever only `fold` has seen is hidden, as it would be in
# new text.
cdef struct Supervision:
    int fold
    const int8_t* word_folds  # the only fold with this word, or -1
    const int8_t* tag_folds  # likewise, for each tag of each word
    const int32_t* gold_length  # at each unit where a gold word starts
    const uint16_t* gold_tag  # there, or 0 if it has none
    bint gold_only
    float margin  # a head start for each wrong word, so that gold learns to win clearly

# The state of one text's search.
cdef struct Builder:
    const Units* units
    const int16_t* scores
    const Supervision* supervision  # NULL outside training
    Lattice* lattice
    Arena* arena
    const uint16_t* source_ids
    Node* unused
    char* spare
    int spare_count
    int guessed_start
    int guessed_length
    Guesses guesses[LONGEST_SOURCE]


cdef class LatticeKernel(PathKernel):
    cdef PointwiseKernel pointwise
    cdef Templates templates
    cdef readonly Transliterator transliterator
    cdef Buffers buffers
    cdef WeightTable weights
    cdef const Word* words
    cdef const uint16_t* tags
    cdef const uint8_t* is_proper
    cdef vector[float] tag_pairs  # summed weights; empty while they change, or for many tags
    cdef bint unknown_runs, katakana_loanwords
    cdef public int beam_width  # the paths into each gap that are followed on
    cdef float boundary_weight
    cdef int16_t sure_scores[2]  # outside and inside Katakana

    cdef double weigh(self, const FeatureList* features) noexcept nogil
    cdef double link_score(self, const Node* left, const Node* right) noexcept nogil
    cdef void prune(self, const Units* units, const int16_t* scores) noexcept nogil
    cdef int build(
        self,
        const Units* units,
        const int16_t* scores,
        const Supervision* supervision,
        Lattice* lattice,
        Arena* arena,
    ) except -1 nogil
    cdef int add_unknown(self, Builder* builder, const Cursor* at) except -1 nogil
    cdef int add_word(
        self, Builder* builder, int start, int end, uint32_t word, uint16_t only_tag
    ) except -1 nogil
    cdef void describe(self, Builder* builder, int start, int end, Node* node) noexcept nogil
    cdef int project(self, Builder* builder, Node* node) except -1 nogil
    cdef int add_node(self, Builder* builder, const Node* node, double score) except -1 nogil

cdef const Node* node_of(unsigned long long state) noexcept nogil
