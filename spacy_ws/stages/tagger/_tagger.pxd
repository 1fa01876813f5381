from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport Labeller, Word, Words
from spacy_ws.stages.lexicon._lexicon cimport MOST_ENTRIES, Lexicon
from spacy_ws.storage._hashing cimport hash_of
from spacy_ws.support._memory cimport Buffers

# The tagger makes each of these choices with templates of its own.
cpdef enum:
    ENTRY_STEP = 0
    GUESS_STEP = 1  # the same for an open word, which takes the templates of both
    POS_STEP = 2
    COMPOUND_STEP = 3
    STEP_COUNT = 4

cpdef enum:
    MOST_OPEN = 48  # tags that an unknown word, or a compound, may get
    POS_COUNT = 18  # with 0, which is none

cdef enum:
    MOST_OPTIONS = MOST_ENTRIES + MOST_OPEN
    MOST_TEMPLATES = 64
    PART_COUNT = 3

cdef struct Part:
    int8_t offset  # from the word that is being labelled
    int8_t trait

cdef struct Template:
    int8_t step
    int8_t is_by_slot
    Part parts[PART_COUNT]

# A template as it is run.
cdef struct Probe:
    uint64_t seed
    int places[PART_COUNT]  # of its traits, in bytes from the word

# Those of one step. The late ones need that step's earlier choices.
#
#     | by slot      | by slot, late | by label, late | by label      |
#     0              first_late      by_slot          end_of_late     count
cdef struct Probes:
    int first_late, by_slot, end_of_late, count
    Probe items[MOST_TEMPLATES]

# What a word may be given. The first `listed` are its entries, whose slot is their rank.
cdef struct Options:
    int step
    int count
    int listed
    uint32_t lowest, highest  # of the labels
    uint32_t label[MOST_OPTIONS]  # a tag, or a part of speech
    uint32_t slot[MOST_OPTIONS]
    uint32_t prior[MOST_OPTIONS]

# An option has a weight at each site, plus its slot for the first `by_slot`, or else its label.
cdef struct Choice:
    Word* word
    Options options
    uint32_t highest  # of the labels whose weights will be read
    int count, by_slot
    uint32_t sites[MOST_TEMPLATES]


cdef inline uint32_t site_of_prior(const Options* options, int option) noexcept nogil:
    """The one weight that does not depend on the context, and so also the bias of a label."""
    return hash_of(options.step, options.prior[option]) + options.label[option]


cdef class Tagger(Labeller):
    cdef Buffers buffers
    cdef Lexicon lexicon
    cdef const int8_t* weights
    cdef vector[int8_t] seam  # the last weights and then the first, for a row that wraps around
    cdef uint32_t mask
    cdef Probes probes[STEP_COUNT]
    cdef const uint16_t* open_tags
    cdef const uint16_t* compound_tags
    cdef vector[uint8_t] pos_lists  # a row for each tag, which a 0 ends; empty for no choice
    cdef const uint8_t* usual_pos
    cdef bint norms_need_context
    cdef int read_pos_choices(self, table) except -1
    cdef int read_templates(self, table) except -1
    cdef int best_option(self, const Choice* choice) noexcept nogil
    cdef void tag_words(self, Words words) noexcept nogil
    cdef void tag_compound(self, Word* compound, const Word* first, const Word* last) noexcept nogil


cdef void describe(Word* word) noexcept nogil
