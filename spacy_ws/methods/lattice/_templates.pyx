"""The feature templates. Numbers in comments are those of the paper's table 1."""

cimport cython

from spacy_ws.methods.lattice._counts cimport bigram_above_floor
from spacy_ws.methods.lattice.transliteration._search cimport GUESSES, WORST_FIT, Guess
from spacy_ws.support._memory cimport require

# These are part of the file format: add to the end only.
cdef enum:
    WORD = 1  # 1
    TAG  # 2-6
    WORD_TAG  # 7-11
    KINDS_LENGTH  # 12
    WORD_PAIR  # 13
    TAG_PAIR  # 14-18
    SOURCE_UNIGRAM  # 19
    SOURCE_BIGRAM  # 20
    ENGLISH_UNIGRAM  # 21
    ENGLISH_BIGRAM  # 22
    ENGLISH_COST
    ENGLISH_BAND
    BOUNDARY_BAND
    LISTING
    LISTING_TAG
    SHAPE_TAG
    FIRST_TAG
    LAST_TAG
    WORD_NEXT_TAG
    TAG_NEXT_WORD
    ENGLISH_JOINED

# Real values are scaled to about the size of an indicator, which the perceptron needs.
cdef float LOG_SCALE = 0.25


cdef inline bint fits(const Guess* guess) noexcept nogil:
    return guess.word != 0 and guess.cost < <float>WORST_FIT


cdef inline void put(
    FeatureList* out, uint64_t template, uint64_t a, uint64_t b, float value
) noexcept nogil:
    out.items[out.count] = Feature(template << 56 | a << 32 | b, value)
    out.count += 1


cdef inline void put_english(
    FeatureList* out, uint64_t template, uint64_t a, uint64_t b, float value
) noexcept nogil:
    # A larger value learns faster. These few features must outweigh many that memorise words.
    put(out, template, a, b, 4 * value)


cdef inline uint32_t band(float value, uint32_t top) noexcept nogil:
    return <uint32_t>min(value, <float>top) if value > 0 else 0


@cython.final
cdef class Templates:
    def __cinit__(self, section, CountModel source, Transliterator transliterator):
        cdef int view_count = section.view_count
        require(0 < view_count <= MOST_VIEWS, "the tags have too many levels")
        self.buffers = Buffers()
        self.views = <uint16_t*>self.buffers.hold(section.views, 2 * view_count, &self.tag_count)
        self.view_count, self.source, self.transliterator = view_count, source, transliterator
        self.english = None if transliterator is None else transliterator.english

    cdef void of_word(self, const Node* node, FeatureList* out) noexcept nogil:
        """The features that do not depend on the tag."""
        cdef uint32_t length = min(node.length, 12), fit
        cdef uint32_t known = (node.word > 0) + 2 * (node.listing > 0)
        cdef Guess best
        cdef float frequency
        out.count = 0
        if node.word:
            put(out, WORD, node.word, 0, 1)
        put(out, KINDS_LENGTH, node.kinds, length << 2 | known, 1)
        put(out, LISTING, node.listing, min(length, 4u) << 2 | known, 1)
        put(out, BOUNDARY_BAND, node.first_kind, band(node.boundary / 128.0 + 8, 15), 1)
        if node.uses_source:
            frequency = self.source.unigrams[node.source_word]
            put(out, SOURCE_UNIGRAM, 0, 0, frequency * LOG_SCALE)
            put(out, SOURCE_UNIGRAM, 1, band(frequency / 2, 8) << 8 | min(length, 4u), 1)
        if not node.uses_english:
            return
        best = node.english.best[0]
        if not fits(&best):
            put_english(out, ENGLISH_BAND, 0, length << 2 | known, 1)
        else:
            frequency = self.english.unigrams[best.word]
            put_english(out, ENGLISH_UNIGRAM, 0, 0, frequency * LOG_SCALE)
            put_english(out, ENGLISH_UNIGRAM, 1, band(frequency / 2, 8) << 8 | min(length, 6u), 1)
            put_english(out, ENGLISH_COST, 0, 0, best.cost * LOG_SCALE)
            fit = band(best.cost / 2 + 0.5, 6)
            put_english(out, ENGLISH_BAND, 1, fit << 8 | min(length, 8u), 1)
            put_english(out, ENGLISH_BAND, 2, fit << 8 | known, 1)
            put_english(out, ENGLISH_BAND, 3, fit << 8 | band(frequency / 3, 5), 1)

    cdef void of_tag(self, const Node* node, FeatureList* out) noexcept nogil:
        cdef const uint16_t* view = self.views + node.tag * self.view_count
        cdef int level
        out.count = 0
        for level in range(self.view_count):
            put(out, TAG, level, view[level], 1)
            if node.word:
                put(out, WORD_TAG, node.word, level << 16 | view[level], 1)
        put(out, LISTING_TAG, node.listing, node.tag << 1 | (node.word > 0), 1)
        if not node.word:
            put(out, SHAPE_TAG, min(node.length, 8) << 16 | node.kinds, node.tag, 1)
        if node.length > 1:
            put(out, FIRST_TAG, node.first, node.tag, 1)
            put(out, LAST_TAG, node.last, node.tag, 1)

    cdef void of_tag_pair(self, int left, int right, FeatureList* out) noexcept nogil:
        cdef const uint16_t* before = self.views + left * self.view_count
        cdef const uint16_t* after = self.views + right * self.view_count
        cdef int level
        out.count = 0
        for level in range(self.view_count):
            put(out, TAG_PAIR, level << 16 | before[level], after[level], 1)

    cdef void of_link(self, const Node* left, const Node* right, FeatureList* out) noexcept nogil:
        """The features of two neighbours, other than those of their tags alone."""
        cdef const uint16_t* before = self.views + left.tag * self.view_count
        cdef const uint16_t* after = self.views + right.tag * self.view_count
        cdef float best
        out.count = 0
        if left.word and right.word:
            put(out, WORD_PAIR, left.word, right.word, 1)
        if left.word:
            put(out, WORD_NEXT_TAG, left.word, after[0], 1)
        if right.word:
            put(out, TAG_NEXT_WORD, right.word, before[0], 1)
        if left.uses_source and right.uses_source:
            best = bigram_above_floor(self.source, left.source_word, right.source_word)
            put(out, SOURCE_BIGRAM, 0, 0, best * LOG_SCALE)
        if left.uses_english and right.uses_english:
            self.add_english_link(left.english, right.english, out)

    cdef void add_english_link(self, Guesses left, Guesses right, FeatureList* out) noexcept nogil:
        cdef float apart = 0, together = 0
        cdef int i, j
        for i in range(GUESSES):
            for j in range(GUESSES if fits(&left.best[i]) else 0):
                if fits(&right.best[j]):
                    apart = max(
                        apart,
                        bigram_above_floor(self.english, left.best[i].word, right.best[j].word),
                    )
                    together = max(
                        together,
                        self.english.unigrams[
                            self.transliterator.joined(&left.best[i], &right.best[j])
                        ],
                    )
        put_english(out, ENGLISH_BIGRAM, 0, 0, apart * LOG_SCALE)
        put_english(out, ENGLISH_JOINED, 0, 0, together * LOG_SCALE)
        put_english(out, ENGLISH_JOINED, 1, band((together + 1.9) / 2, 4) << 1 | (apart > 0), 1)
