"""Beam search for the English words behind a string, inside the English vocabulary."""

cimport cython
from cpython.pythread cimport (
    WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock,
    PyThread_release_lock,
)
from libc.math cimport INFINITY
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport nth_element

from spacy_ws.storage._trie cimport ROOT_BASE, base_of, child, value_of
from spacy_ws.storage._weight_table cimport look_up, open_table, pair_key
from spacy_ws.support._memory cimport require

cdef enum:
    BEAM = 32
    FREE_BEAM = 3
    MOST_CHOICES = 128  # of a syllable: with the beams and LONGEST_SOURCE, this bounds the work
    SLACK = 4  # by which a poor fit may yet improve
    PACKED = 12  # letters that fit in 64 bits
    EDGE = 0  # the unit before and after a word

# How much an English word's own log frequency counts in ranking guesses.
cdef float FREQUENCY_WEIGHT = 0.4


cdef inline bint is_glide(uint32_t code) noexcept nogil:
    # ァィゥェォャュョー
    return code in (0x30A1, 0x30A3, 0x30A5, 0x30A7, 0x30A9, 0x30E3, 0x30E5, 0x30E7, 0x30FC)


cdef inline uint64_t next_syllable(const uint32_t* codes, int* at, int length) noexcept nogil:
    """A character and up to two glides after it, as one key."""
    cdef uint64_t key = codes[at[0]] + 1
    cdef int first = at[0]
    at[0] += 1
    while at[0] < min(length, first + 3) and is_glide(codes[at[0]]):
        key = key << 21 | codes[at[0]]
        at[0] += 1
    return key


def syllable_keys(str source):
    cdef vector[uint32_t] codes = [ord(character) for character in source]
    cdef int at = 0
    keys = []
    while at < len(source):
        keys.append(next_syllable(codes.data(), &at, codes.size()))
    return keys


cdef bint is_cheaper(const Hypothesis& a, const Hypothesis& b) noexcept nogil:
    if a.cost != b.cost:
        return a.cost < b.cost
    return a.node < b.node if a.node != b.node else a.history < b.history


@cython.final
cdef class Transliterator:
    def __cinit__(self, section, CountModel english not None):
        cdef Py_ssize_t units = 0, backoffs = 0, i
        cdef Buffers buffers = Buffers()
        self.buffers, self.english, self.cache_limit = buffers, english, 20_000
        self.cache_lock = PyThread_allocate_lock()
        if self.cache_lock == NULL:
            raise MemoryError
        open_table(&self.syllables, buffers, section.syllables)
        open_table(&self.bigrams, buffers, section.bigrams)
        open_table(&self.trigrams, buffers, section.trigrams)
        open_table(&self.trigram_backoffs, buffers, section.trigram_backoffs)
        self.unigrams = buffers.finite(section.unigrams, &units)
        self.backoffs = buffers.finite(section.backoffs, &backoffs)
        self.letters = <uint32_t*>buffers.exactly(section.letters, 4, units)
        self.unit_ends = <uint32_t*>buffers.hold(section.unit_ends, 4, &self.syllable_count)
        require(0 < units == backoffs < 0xFFFF, "the transliteration tables do not agree")
        for i in range(self.syllable_count):
            require(self.unit_ends[i] <= units, "a syllable points outside its table")
        for i in range(1, 27):
            self.letter_ids[i] = english.trie.id_of(96 + i)
        self.choices.resize(max(self.syllable_count, 1))
        for i in range(1, self.syllable_count):
            self.list_choices(i)

    def __dealloc__(self):
        if self.cache_lock != NULL:
            PyThread_free_lock(self.cache_lock)

    def list_choices(self, Py_ssize_t syllable):
        cdef uint32_t unit
        units = range(self.unit_ends[syllable - 1], self.unit_ends[syllable])
        likeliest = sorted([(self.unigrams[unit], unit) for unit in units])[:MOST_CHOICES]
        ordered = sorted([(self.letters[unit] & 31, unit) for _, unit in likeliest])
        firsts = [first for first, _ in ordered]
        for at, (first, unit) in enumerate(ordered):
            self.choices[syllable].push_back(
                Choice(unit, self.letters[unit], firsts[at + 1 :].count(first))
            )

    cdef uint64_t walk(self, uint64_t node, uint64_t letters) noexcept nogil:
        while letters and node:
            node = child(self.english.trie.nodes, base_of(node), self.letter_ids[letters & 31])
            letters >>= 5
        return node

    cdef uint32_t joined(self, const Guess* left, const Guess* right) noexcept nogil:
        """The English word that two make when written together, such as corkscrew; or 0."""
        return value_of(self.walk(left.node, right.letters)) if right.letters else 0

    cdef float unit_cost(self, uint32_t history, uint32_t unit) noexcept nogil:
        cdef uint32_t last = history & 0xFFFF
        cdef float cost = look_up(&self.trigrams, pair_key(history, unit), -1)
        if cost >= 0:
            return cost
        return look_up(&self.trigram_backoffs, pair_key(history >> 16, last), 0) + look_up(
            &self.bigrams, pair_key(last, unit), self.backoffs[last] + self.unigrams[unit]
        )

    cdef int extend(
        self, vector[Hypothesis]& beam, uint64_t syllable, size_t width, bint any_spelling,
        float ceiling,
    ) except -1 nogil:
        """Keep the `width` cheapest ways to go on that cost less than `ceiling`."""
        cdef float number = look_up(&self.syllables, syllable, 0)
        cdef size_t row = <size_t>number if 1 <= number < self.syllable_count else 0, k
        cdef vector[Hypothesis] longer
        cdef Hypothesis old, grown
        cdef const Choice* choice
        cdef uint64_t letters
        for old in beam:
            k = 0
            while k < self.choices[row].size():
                choice, k = &self.choices[row][k], k + 1
                letters = 0 if any_spelling else choice.letters
                grown.node = self.walk(old.node, letters & 31)
                if grown.node == 0:
                    k += choice.skip
                    continue
                grown.node = self.walk(grown.node, letters >> 5)
                if grown.node == 0:
                    continue
                grown.cost = old.cost + self.unit_cost(old.history, choice.unit)
                if grown.cost >= ceiling:
                    continue
                grown.history = old.history << 16 | choice.unit
                grown.letters = old.letters | letters << 5 * min(old.letter_count, <int>PACKED)
                grown.letter_count = old.letter_count
                while letters:
                    grown.letter_count, letters = grown.letter_count + 1, letters >> 5
                longer.push_back(grown)
        if longer.size() > width:
            nth_element(longer.begin(), longer.begin() + width, longer.end(), is_cheaper)
            longer.resize(width)
        beam.swap(longer)
        return 0

    cdef float least_cost(self, vector[Hypothesis]& beam) noexcept nogil:
        cdef float least = 1e6
        cdef Hypothesis one
        for one in beam:
            least = min(least, one.cost + self.unit_cost(one.history, EDGE))
        return least

    cdef int finish(self, vector[Hypothesis]& beam, Guess* best, int count) except -1 nogil:
        """Fill `best` with the best different words that hypotheses end on."""
        cdef vector[Hypothesis] ended
        cdef Hypothesis one
        cdef size_t i, top
        cdef uint32_t word
        cdef int rank
        for one in beam:
            word = value_of(one.node)
            if word:
                one.cost += self.unit_cost(one.history, EDGE)
                one.cost -= FREQUENCY_WEIGHT * self.english.unigrams[word]
                ended.push_back(one)
        memset(best, 0, count * sizeof(Guess))
        for rank in range(count):
            top = ended.size()
            for i in range(ended.size()):
                if ended[i].node and (top == ended.size() or is_cheaper(ended[i], ended[top])):
                    top = i
            if top == ended.size():
                break
            word = value_of(ended[top].node)
            one = ended[top]
            best[rank] = Guess(word, one.cost, one.node, one.letters * (one.letter_count <= PACKED))
            best[rank].cost += FREQUENCY_WEIGHT * self.english.unigrams[word]
            for i in range(ended.size()):
                if value_of(ended[i].node) == word:
                    ended[i].node = 0
        return 0

    cdef int guess_prefixes(self, const uint32_t* codes, int length, Guesses* out) except -1 nogil:
        """Set out[k] to the guesses for codes[:k + 1]. One search serves every prefix.

        Costs are above that of the likeliest spelling, English or not, so that they say how
        well a word fits and not how long it is.
        """
        cdef uint64_t key = length, syllable
        cdef vector[Hypothesis] beam, free_beam
        cdef int at, rank
        cdef float least
        cdef bint is_known
        for at in range(length):
            key = (key ^ key >> 31 ^ <uint64_t>codes[at] << 8) * 0x9E3779B97F4A7C15ULL
        PyThread_acquire_lock(self.cache_lock, WAIT_LOCK)
        is_known = self.cache.count(key) and self.cache[key].size() == <size_t>length
        if is_known:
            memcpy(out, self.cache[key].data(), length * sizeof(Guesses))
        PyThread_release_lock(self.cache_lock)
        if is_known:
            return 0

        memset(out, 0, length * sizeof(Guesses))
        beam.push_back(Hypothesis(0, EDGE, <uint64_t>ROOT_BASE << 16, 0, 0))
        free_beam, at = beam, 0
        while at < length and beam.size():
            syllable = next_syllable(codes, &at, length)
            self.extend(free_beam, syllable, FREE_BEAM, True, INFINITY)
            least = self.least_cost(free_beam)
            self.extend(beam, syllable, BEAM, False, least + <float>(WORST_FIT + SLACK))
            self.finish(beam, out[at - 1].best, GUESSES)
            for rank in range(GUESSES):
                out[at - 1].best[rank].cost = max(out[at - 1].best[rank].cost - least, 0)

        PyThread_acquire_lock(self.cache_lock, WAIT_LOCK)
        try:
            if self.cache.size() >= self.cache_limit:
                self.cache.clear()
            self.cache[key].assign(out, out + length)
        finally:
            PyThread_release_lock(self.cache_lock)
        return 0

    @property
    def cache_size(self):
        return self.cache.size()

    def guess(self, str source, int count, size_t beam_width=BEAM):
        """Up to `count` pairs of an English word's number and its cost, best first."""
        cdef vector[Hypothesis] beam
        cdef vector[Guess] best = vector[Guess](count)
        beam.push_back(Hypothesis(0, EDGE, <uint64_t>ROOT_BASE << 16, 0, 0))
        for key in syllable_keys(source):
            self.extend(beam, key, beam_width, False, INFINITY)
        self.finish(beam, best.data(), count)
        return [(guess.word, guess.cost) for guess in best if guess.word]
