"""Candidate words and their costs under the bigram model."""

cimport cython
from libc.math cimport NAN
from libc.stdint cimport uint16_t, uint64_t

from spacy_ws.engine._decoder cimport (
    BOUNDARY,
    Cursor,
    Lattice,
    PathKernel,
    add_edge,
    enter,
    next_start,
    open_cursor,
)
from spacy_ws.storage._trie cimport MAX_KEY, Trie
from spacy_ws.storage._weight_table cimport WeightTable, look_up, open_table, pair_key
from spacy_ws.support._memory cimport Arena, Buffers, require, take
from spacy_ws.text._characters cimport JOIN, KIND_COUNT, SPACE, Units

# The states of words.
cpdef enum:
    UNKNOWN = BOUNDARY + 1
    FIRST_WORD = UNKNOWN + 1

# Costs in the spelling model, whose character 0 is any unknown one.
cdef struct Letter:
    float backoff
    float given_kind
    float first
    float last

# Answers most questions about a word's links without the cache miss of the pair table.
# A word has bit (its number mod 64) in the masks of the words that it was seen beside.
cdef struct Neighbours:
    uint64_t followers
    uint64_t leaders
    float backoff
    float unigram
    float before_unknown
    float after_unknown


cdef double link(void* context, uint64_t left, uint64_t right) noexcept nogil:
    return (<BigramKernel>context).transition(left, right)


@cython.final
cdef class BigramKernel(PathKernel):
    cdef Buffers buffers
    cdef WeightTable word_pairs, letter_pairs
    cdef const Neighbours* neighbours
    cdef const Letter* letters
    cdef const float* kind_pairs
    cdef int longest_unknown

    def __cinit__(self, section):
        cdef Py_ssize_t words = 0, letters = 0, kind_pairs = 0
        self.buffers = Buffers()
        self.longest_unknown = section.longest_unknown
        open_table(&self.word_pairs, self.buffers, section.word_pairs)
        open_table(&self.letter_pairs, self.buffers, section.letter_pairs)
        self.neighbours = <Neighbours*>self.buffers.hold(
            section.neighbours, sizeof(Neighbours), &words
        )
        self.trie = Trie(section.trie, words)
        self.letters = <Letter*>self.buffers.finite(section.letters, &letters)
        self.kind_pairs = self.buffers.finite(section.kind_pairs, &kind_pairs)
        require(
            words > UNKNOWN
            and letters == 4 * self.trie.id_count
            and kind_pairs == KIND_COUNT * KIND_COUNT
            and 0 < self.longest_unknown <= MAX_KEY,
            "the language model's tables do not agree",
        )

    cdef inline double transition(self, uint64_t left, uint64_t right) noexcept nogil:
        cdef const Neighbours* first = self.neighbours + left
        cdef const Neighbours* second = self.neighbours + right
        if right == UNKNOWN:
            return first.before_unknown
        cdef float unseen = first.backoff + second.unigram
        if first.followers >> (right & 63) & second.leaders >> (left & 63) & 1:
            return look_up(&self.word_pairs, pair_key(left, right), unseen)
        return second.after_unknown if left == UNKNOWN else unseen

    cdef inline float by_kind(self, int left_kind, int kind, int letter) noexcept nogil:
        return self.kind_pairs[left_kind * KIND_COUNT + kind] + self.letters[letter].given_kind

    cdef void spell(
        self, const Units* units, const uint16_t* ids, double* opening, double* closing
    ) noexcept nogil:
        """Make the cost of spelling units i to j inclusive opening[i] + closing[j]."""
        cdef double inside = 0
        cdef const Letter* letter
        cdef int at, kind
        for at in range(units.n):
            letter, kind = self.letters + ids[at], units.kind[at]
            if at:
                inside += look_up(
                    &self.letter_pairs,
                    pair_key(ids[at - 1], ids[at]),
                    self.letters[ids[at - 1]].backoff
                    + self.by_kind(units.kind[at - 1], kind, ids[at]),
                )
            opening[at], closing[at] = letter.first - inside, letter.last + inside
            if ids[at] == 0:
                opening[at] += self.by_kind(SPACE, kind, 0)
                closing[at] += self.kind_pairs[kind * KIND_COUNT + SPACE]

    cdef int fill(self, Units* units, Lattice* lattice, Arena* arena) except -1 nogil:
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef double* opening = <double*>take(arena, 3 * sizeof(double) * (<size_t>units.n + 1))
        cdef double* closing = opening + units.n
        cdef double* best_unknown = closing + units.n  # for each end, less its closing cost
        cdef double opened
        cdef Cursor at
        cdef int k, start, end, stop, run_end
        lattice.link, lattice.context = link, <void*>self
        self.spell(units, ids, opening, closing)
        for end in range(units.n + 1):
            best_unknown[end] = NAN  # which nothing is worse than
        open_cursor(&at)
        while next_start(&at, units, self.trie.nodes, ids):
            start = at.start
            if units.kind[start] == SPACE:
                add_edge(lattice, start, at.atom_end, BOUNDARY, 0)
                continue
            for k in range(at.found):
                add_edge(lattice, start, at.ends[k], at.values[k], 0)

            # Unknown words: any short string, the atom, or a whole run of one kind.
            stop = max(at.atom_end, min(at.limit, start + self.longest_unknown))
            run_end = start + 1
            if units.kind[start - 1] != units.kind[start]:
                while run_end < at.limit and units.kind[run_end] == units.kind[start]:
                    run_end += 1
            enter(lattice, start, UNKNOWN)
            opened = lattice.entry.total + opening[start]
            k, end = 0, at.atom_end
            while end <= max(stop, run_end):
                if not opened >= best_unknown[end] and units.gap[end] < JOIN:
                    while k < at.found and at.ends[k] < end:
                        k += 1
                    if k == at.found or at.ends[k] != end:
                        add_edge(lattice, start, end, UNKNOWN, opening[start] + closing[end - 1])
                        best_unknown[end] = NAN if lattice.keep_all else opened
                end = end + 1 if end != stop else max(end + 1, run_end)
        return 0
