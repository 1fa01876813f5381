from cpython.object cimport PyObject
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libcpp.unordered_map cimport unordered_map

from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport LATIN, MARK, PUNCTUATION, SPACE, SYMBOL, Units


cdef extern from "Python.h":
    bint Py_UNICODE_ISLINEBREAK(uint32_t code) nogil

# What a feature may know of a word. Their numbers are part of the file format.
cpdef enum:
    NOTHING = 0
    IDENTITY = 1  # a hash of its key
    PROFILE = 2  # its likeliest tags, or if it is rare, its evidence
    SHAPE = 3  # its length, and its kinds of character
    FIRST = 4  # character
    LAST = 5
    FIRST_TWO = 6
    LAST_TWO = 7
    EVIDENCE = 8  # what word lists with other tags say of it
    TAG = 9  # 0 until it is chosen
    POS = 10  # likewise; into `POS_NAMES`
    TRAIT_COUNT = 11

cpdef enum:
    REACH = 2  # words that a feature can see to each side

# A set of fields is a sum of these.
cpdef enum:
    POS_FIELD = 1
    TAG_FIELD = 2
    LEMMA_FIELD = 4
    NORM_FIELD = 8
    READING_FIELD = 16
    ALL_FIELDS = 31

cdef enum:
    NO_FIELDS = 0  # for a caller that wants only the words' places
    BOTH_GRAINS = 32  # added to fields, for the coarse words of a fine model too
    INFLECTION_FIELD = 64  # which only Docs show; it needs the lemma and the norm
    OWN_FIELDS = 128  # added to fields, to leave out those that the model does not give

cdef enum:
    SIGNS = 1 << SPACE | 1 << MARK | 1 << PUNCTUATION | 1 << SYMBOL

cdef struct Text:
    const uint32_t* codes  # NULL for None
    int length

# One analysis of a word. `LexiconSection` explains it.
cdef struct Entry:
    uint32_t lemma
    uint32_t norm
    uint32_t reading
    uint16_t tag
    uint16_t marks

cdef enum:
    STRING_COUNT = 4  # of a token: its text, lemma, norm and reading

# What one entry makes of a common word. It lasts as long as the engine.
cdef struct Form:
    Text lemma, norm, reading  # a lemma without codes is the word's text, and such a norm its key
    PyObject* strings[STRING_COUNT]  # NULL until a token needs them. The GIL guards these.
    uint32_t number  # from 0 in each engine, for an output that keeps more about it
    bint is_last

cdef struct Word:
    int start, end  # units
    uint16_t kinds  # a bit for each kind of character; 0 for an edge
    uint16_t inflection  # into the names of `InflectionSection`; 0 for none
    int first_piece  # of a coarse word, among the fine ones
    Text text  # folded
    Text key  # the same, with each character in its standard form
    const Entry* entries  # NULL if the lexicon lacks it
    const Entry* entry  # the chosen one, or NULL
    Form* forms  # one for each of its entries, or for none; NULL unless the word is cached
    uint32_t traits[TRAIT_COUNT]
    uint16_t seen_tag  # with `seen_pos`, as its neighbours saw it before any user's label
    uint8_t seen_pos
    uint8_t is_bound  # to the word before it, with which it was labelled
    Text lemma, norm, reading

# The words of a text. REACH edges stand at each end, and for each run of line breaks.
cdef struct Words:
    Word* items
    int count

cdef struct Analysis

# The analyses of a text that several models share, which are labelled one after another.
cdef struct Parts:
    Analysis* items
    int count

# What every output is read from. The words of a long text are labelled a stretch at a time.
cdef struct Analysis:
    Units units  # with the gaps that the last stage left
    const uint8_t* fine_gap  # those that the kernel left; the same, unless joiners ran
    PyObject* engine  # that decided these units, and labels them
    Parts later  # those that are still to be labelled
    # The rest is only for a caller that named fields.
    int fields
    Text keys  # the codes of the units, in their standard form
    int labelled  # how many units the stretches so far have covered
    Words fine, coarse  # of the latest stretch; the same, unless joiners ran
    Word fine_behind[REACH]  # the words before the next stretch
    Word coarse_behind[REACH]


cdef class Labeller:
    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil
    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil


cdef class Spelling:
    cdef readonly bint is_plain
    cdef uint16_t basic[0x10000]
    cdef unordered_map[uint32_t, uint32_t] others
    cdef int standardise(self, Text* text, Arena* arena) except -1 nogil


cdef inline bint is_edge(const Word* word) noexcept nogil:
    return word.kinds == 0


cdef inline bint is_sign(const Word* word) noexcept nogil:
    return word.kinds & ~SIGNS == 0


cdef inline bint is_shorthand(uint32_t code) noexcept nogil:
    """A symbol that stands for letters, as Ⅱ, ㎏ and ㍉ do."""
    return 0x2160 <= code <= 0x217F or 0x3300 <= code <= 0x33FF


cdef inline bint has_case(const Word* word) noexcept nogil:
    return word.kinds & 1 << LATIN


cdef inline Form* form_of(const Word* word) noexcept nogil:
    """That of its chosen entry, or NULL. A sign has none, as it stays as it was written."""
    if word.forms == NULL or is_sign(word) or (word.entry == NULL) != (word.entries == NULL):
        return NULL
    return word.forms + (word.entry - word.entries)


cdef inline Text or_else(Text text, Text other) noexcept nogil:
    if text.codes == NULL:
        text.codes = other.codes
    return text


cdef inline int piece_count(const Word* coarse) noexcept nogil:
    """Not for an edge."""
    return coarse[1].first_piece - coarse.first_piece


cdef void make_edge(Word* word) noexcept nogil
cdef void make_word_at(Word* word, const Units* units, Text keys, int start, int end) noexcept nogil
cdef int list_words(Analysis* analysis, bint is_coarse, int end, Arena* arena) except -1 nogil
cdef int join_words(Analysis* analysis, Arena* arena) except -1 nogil
cdef bint keep_settled_words(Analysis* analysis) noexcept nogil
cdef int lower(Text* text, Arena* arena) except -1 nogil
