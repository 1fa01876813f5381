"""Fits the tagger's weights: AdaGrad on the log probability of the options that are right."""

cimport cython
from libc.math cimport expf, fabsf, rintf, sqrtf
from libc.stdint cimport int8_t, int32_t, int64_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport (
    EVIDENCE,
    IDENTITY,
    PROFILE,
    REACH,
    Text,
    Word,
    Words,
    make_edge,
    make_word_at,
)
from spacy_ws.stages.lexicon._lexicon cimport IS_OPEN
from spacy_ws.stages.tagger._tagger cimport (
    COMPOUND_STEP,
    MOST_OPTIONS,
    POS_STEP,
    Choice,
    Options,
    Tagger,
    describe,
    site_of_prior,
)
from spacy_ws.support._memory cimport Arena, Buffers, copy_out
from spacy_ws.text._characters cimport Units
from spacy_ws.text._respelling cimport read_text

cpdef enum:
    WEIGHT_SCALE = 32  # steps in a nat

cdef float RATE = 0.1
cdef float FIRST_SQUARES = 0.3  # so that a feature's first step is no larger than its later ones
cdef float LEAST_SLOPE = 0.01
cdef float UNLISTED_SHARE = 0.25  # of the forgotten words, which lose their entries too

# What the corpus says of a word. A 0 says nothing.
cdef struct Truth:
    int32_t word
    uint32_t right_entries  # a bit for each rank
    uint16_t tag
    uint16_t pos
    float forgetting  # how often it is made to look like a word that was never seen

cdef struct Cell:
    float weight
    float squares


@cython.final
cdef class Learner(Tagger):
    """It tags as its section does, and learns at each choice. `truths` is an array of `Truth`."""

    cdef vector[Cell] cells
    cdef vector[Word] vocabulary  # without their text
    cdef vector[uint32_t] unlisted_profiles
    cdef vector[Word] sentence
    cdef const Truth* truths
    cdef const int32_t* tokens  # of the sentence
    cdef const Truth* compound
    cdef uint64_t random_state

    def __init__(self, section, lexicon_section, keys, truths, uint64_t seed):
        cdef Py_ssize_t count = 0, i
        cdef Arena arena
        cdef Units units
        cdef Word word
        Tagger.__init__(self, section, lexicon_section)
        self.truths = <Truth*>self.buffers.hold(truths, sizeof(Truth), &count)
        self.random_state = seed
        for i in range(<Py_ssize_t>self.mask + 1):
            self.cells.push_back(Cell(self.weights[i] / <float>WEIGHT_SCALE, FIRST_SQUARES))
        for key in keys:
            read_text(key, &units, &arena)
            make_word_at(&word, &units, Text(units.code, units.n), 0, units.n)
            describe(&word)
            self.unlisted_profiles.push_back(word.traits[PROFILE])
            self.lexicon.look_up(&word, &arena)
            describe(&word)
            self.vocabulary.push_back(word)
            arena.clear()

    cdef inline uint32_t random_bits(self) noexcept nogil:
        self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
        return self.random_state >> 32

    cdef inline bint happens(self, float chance) noexcept nogil:
        return self.random_bits() < chance * 4294967296.0

    cdef bint is_right(self, const Word* word, const Options* options, int k) noexcept nogil:
        cdef const Truth* truth = self.compound
        if options.step != COMPOUND_STEP:
            truth = self.truths + self.tokens[word - self.sentence.data() - REACH]
        if options.step == POS_STEP:
            return options.label[k] == truth.pos
        if k < options.listed:
            return truth.right_entries >> options.slot[k] & 1
        return options.label[k] == truth.tag

    cdef inline Cell* cell_of(self, const Choice* choice, int k, int option) noexcept nogil:
        """After those of the sites comes that of the prior."""
        cdef const Options* options = &choice.options
        cdef uint32_t offset = options.slot[option] if k < choice.by_slot else options.label[option]
        if k == choice.count:
            return &self.cells[site_of_prior(options, option) & self.mask]
        return &self.cells[choice.sites[k] + offset & self.mask]

    cdef int best_option(self, const Choice* choice) noexcept nogil:
        cdef const Options* options = &choice.options
        cdef float odds[MOST_OPTIONS]
        cdef bint is_right[MOST_OPTIONS]
        cdef float top, total = 0, right_total = 0, slope
        cdef Cell* cell
        cdef int k, option, best = 0
        for option in range(options.count):
            odds[option] = 0
            for k in range(choice.count + 1):
                odds[option] += self.cell_of(choice, k, option).weight
            if odds[option] > odds[best]:
                best = option
        top = odds[best]
        for option in range(options.count):
            odds[option] = expf(max(odds[option] - top, -30))
            is_right[option] = self.is_right(choice.word, options, option)
            total += odds[option]
            right_total += odds[option] * is_right[option]
        for option in range(options.count if right_total else 0):
            slope = odds[option] / total - is_right[option] * odds[option] / right_total
            for k in range(choice.count + 1 if fabsf(slope) > LEAST_SLOPE else 0):
                cell = self.cell_of(choice, k, option)
                cell.squares += slope * slope
                cell.weight -= RATE * slope / sqrtf(cell.squares)
        return best

    cdef void read(self, int length) noexcept nogil:
        """Lay the sentence out between edges."""
        cdef const Truth* truth
        cdef Word* word
        cdef bint is_closed
        cdef int k
        self.sentence.resize(length + 2 * REACH)
        for k in range(REACH):
            make_edge(&self.sentence[k])
            make_edge(&self.sentence[length + REACH + k])
        for k in range(length):
            truth, word = self.truths + self.tokens[k], &self.sentence[REACH + k]
            word[0] = self.vocabulary[truth.word]
            if self.happens(truth.forgetting):
                word.traits[IDENTITY] = self.random_bits()
                is_closed = word.entries != NULL and not word.entries.marks & IS_OPEN
                if is_closed and self.happens(UNLISTED_SHARE):
                    word.entries = NULL
                    word.traits[EVIDENCE] = 0
                    word.traits[PROFILE] = self.unlisted_profiles[truth.word]

    def learn(self, tokens, starts, order, compounds=None):
        """Sentence s is tokens[starts[s]:starts[s + 1]], and is the pieces of any compounds[s].

        Tokens and compounds are numbers of truths. `order` names the sentences to learn from.
        """
        cdef Buffers buffers = Buffers()
        cdef Py_ssize_t count = 0, i
        cdef const int32_t* all_tokens = <int32_t*>buffers.hold(tokens, 4, &count)
        cdef const int64_t* first = <int64_t*>buffers.hold(starts, 8, &count)
        cdef const int32_t* wholes = NULL
        if compounds is not None:
            wholes = <int32_t*>buffers.exactly(compounds, 4, count - 1)
        cdef const int64_t* chosen = <int64_t*>buffers.hold(order, 8, &count)
        cdef Word whole
        cdef int length
        with nogil:
            for i in range(count):
                self.tokens = all_tokens + first[chosen[i]]
                length = first[chosen[i] + 1] - first[chosen[i]]
                self.read(length)
                self.tag_words(Words(self.sentence.data(), self.sentence.size()))
                if wholes:
                    self.compound = self.truths + wholes[chosen[i]]
                    whole = self.vocabulary[self.compound.word]
                    if self.happens(self.compound.forgetting):
                        whole.traits[IDENTITY] = self.random_bits()
                        whole.traits[EVIDENCE] = 0
                        whole.traits[PROFILE] = self.unlisted_profiles[self.compound.word]
                    self.tag_compound(
                        &whole, &self.sentence[REACH], &self.sentence[REACH + length - 1]
                    )

    def rounded_weights(self):
        cdef vector[int8_t] weights
        cdef Cell cell
        for cell in self.cells:
            weights.push_back(<int8_t>max(-127, min(127, rintf(cell.weight * <int>WEIGHT_SCALE))))
        return memoryview(copy_out(weights.data(), weights.size())).cast("b")
