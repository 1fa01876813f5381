"""Scores the doubtful gaps again, in whole numbers. section.py explains the tables."""

cimport cython
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from spacy_ws.engine._stages cimport Kernel, Reviewer, Verdict
from spacy_ws.stages.opinion._context cimport (
    CHARACTERS,
    NAMED_STRINGS,
    SCORE_BANDS,
    SCORES,
    STRINGS,
    Context,
    FirstPass,
    read_context,
)
from spacy_ws.storage._trie cimport BLOCK, Hit, Sweep, Trie, advance, begin_sweep
from spacy_ws.support._memory cimport Arena, Buffers, fetch_early, require, take
from spacy_ws.text._characters cimport CUT, FREE, Units

cpdef enum:
    EMBEDDING = 32  # the widths of the layers
    FIRST_LAYER = 64
    SECOND_LAYER = 32
    FOLD_SHIFT = 14  # the bits that are dropped from each layer's sums
    SECOND_SHIFT = 6
    OUTPUT_SHIFT = 14
    TRAITS = 3  # of each string
    LENGTHS = 8  # rows for the strings that are no word, from the empty one up
    SLOTS = CHARACTERS + NAMED_STRINGS + SCORES + TRAITS * STRINGS
    # What a user taught of a string.
    ITS_INSIDE = 1
    ITS_EDGES_TOO = 2

cdef enum:
    BATCH = 8  # gaps whose rows are all asked for before any is read

cdef struct Row:
    int8_t unit[FIRST_LAYER]


cdef inline int32_t dot(const int16_t* a, const int16_t* b, int size) noexcept nogil:
    cdef int32_t total = 0
    cdef int k
    for k in range(size):
        total += a[k] * b[k]
    return total


cdef void fold(
    const int8_t* embeddings, Py_ssize_t count, const int16_t* projection, Row* rows
) noexcept nogil:
    """Work out what each embedding adds to the first layer from one slot."""
    cdef int16_t wide[EMBEDDING]
    cdef int32_t total
    cdef Py_ssize_t row
    cdef int k
    for row in range(count):
        for k in range(EMBEDDING):
            wide[k] = embeddings[row * EMBEDDING + k]
        for k in range(FIRST_LAYER):
            total = dot(wide, projection + k * EMBEDDING, EMBEDDING) + (1 << FOLD_SHIFT - 1)
            rows[row].unit[k] = max(-127, min(total >> FOLD_SHIFT, 127))


@cython.final
cdef class Opinion(Reviewer):
    cdef Buffers buffers
    cdef readonly Trie trie, taught
    cdef bint has_taught
    cdef int doubt
    cdef Py_ssize_t class_count
    cdef const uint16_t* traits
    cdef vector[Row] rows
    cdef const Row* rows_of_slot[SLOTS]
    cdef int16_t first_bias[FIRST_LAYER]
    cdef int16_t second[SECOND_LAYER][FIRST_LAYER]
    cdef const int16_t* second_bias
    cdef const int16_t* output

    def __cinit__(self, section):
        cdef Buffers buffers = Buffers()
        cdef Py_ssize_t k
        self.buffers, self.is_local, self.doubt = buffers, True, section.doubt
        self.taught = Trie(section.taught, ITS_EDGES_TOO + 1)
        self.has_taught = self.taught.key_count() > 0
        self.traits = <uint16_t*>buffers.hold(section.traits, 2 * TRAITS, &self.class_count)
        cdef const int8_t* first_bias = <int8_t*>buffers.exactly(section.first_bias, 1, FIRST_LAYER)
        cdef const int8_t* second = <int8_t*>buffers.exactly(
            section.second, FIRST_LAYER, SECOND_LAYER
        )
        for k in range(FIRST_LAYER):
            self.first_bias[k] = first_bias[k]
        for k in range(SECOND_LAYER * FIRST_LAYER):
            self.second[k // FIRST_LAYER][k % FIRST_LAYER] = second[k]
        self.second_bias = <int16_t*>buffers.exactly(section.second_bias, 2, SECOND_LAYER)
        self.output = <int16_t*>buffers.exactly(section.output, 2, SECOND_LAYER + 2)
        self.fold_slots(section)

    cdef int fold_slots(self, section) except -1:
        """Folded rows would take ten times the room in the file."""
        cdef Buffers buffers = self.buffers
        cdef Py_ssize_t words = 0, traits = 0, k, first = 0
        cdef const int8_t* of_words = <int8_t*>buffers.hold(section.words, EMBEDDING, &words)
        cdef const int8_t* of_traits = <int8_t*>buffers.hold(section.kinds, EMBEDDING, &traits)
        self.trie = Trie(section.trie, words)
        require(words > 0 and traits >= LENGTHS, "the second opinion lacks rows")
        for k in range(TRAITS * self.class_count):
            require(self.traits[k] < traits, "a trait is missing")
        cdef vector[const int8_t*] embeddings
        cdef vector[Py_ssize_t] counts
        embeddings.resize(
            CHARACTERS, <int8_t*>buffers.exactly(section.characters, EMBEDDING, self.trie.id_count)
        )
        counts.resize(embeddings.size(), self.trie.id_count)
        embeddings.resize(CHARACTERS + NAMED_STRINGS, of_words)
        counts.resize(embeddings.size(), words)
        embeddings.resize(
            CHARACTERS + NAMED_STRINGS + SCORES,
            <int8_t*>buffers.exactly(section.bands, EMBEDDING, SCORE_BANDS),
        )
        counts.resize(embeddings.size(), SCORE_BANDS)
        embeddings.resize(SLOTS, of_traits)
        counts.resize(SLOTS, traits)
        cdef const int16_t* projections = <int16_t*>buffers.exactly(
            section.projections, 2 * FIRST_LAYER * EMBEDDING, SLOTS
        )
        self.rows.resize(sum(counts) + 1)
        # Each row then lies in one cache line.
        cdef Row* rows = <Row*>((<size_t>self.rows.data() + sizeof(Row) - 1) & ~(sizeof(Row) - 1))
        for k in range(SLOTS):
            fold(embeddings[k], counts[k], projections + k * FIRST_LAYER * EMBEDDING, rows + first)
            self.rows_of_slot[k] = rows + first
            first += counts[k]
        return 0

    cdef bint has_business(self, const Units* units) noexcept nogil:
        return True

    cdef int review(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil:
        """It fixes no gap, so the reviewers after it may still overrule it."""
        if verdict.score == NULL or units.n == 0:
            return 0
        cdef FirstPass first = FirstPass(units, verdict.gap, verdict.score)
        cdef int* places = <int*>take(arena, units.n * sizeof(int))
        cdef int count = self.list_doubts(&first, places, arena), done = 0, size, k
        cdef const Row* rows[BATCH][SLOTS]
        if count == 0:
            return 0
        cdef size_t room = units.n * sizeof(int16_t)
        cdef int16_t* score = <int16_t*>memcpy(take(arena, room), verdict.score, room)
        while done < count:
            size = min(count - done, <int>BATCH)
            for k in range(size):
                self.find_rows(&first, places[done + k], <Kernel>verdict.kernel, rows[k])
            for k in range(size):
                score[places[done + k]] = self.rescored(rows[k], score[places[done + k]])
            done += size
        for k in places[:count]:
            verdict.gap[k] = CUT * (score[k] > 0)
        verdict.score = score
        return 0

    cdef int list_doubts(self, const FirstPass* first, int* places, Arena* arena) except -1 nogil:
        cdef const uint8_t* settled = first.units.gap
        cdef int at, count = 0, doubt = self.doubt
        if self.has_taught:
            settled = self.with_taught_gaps(first.units, arena)
        for at in range(1, first.units.n):
            places[count] = at
            count += (settled[at] == FREE) & (first.score[at] < doubt) & (first.score[at] > -doubt)
        return count

    cdef uint8_t* with_taught_gaps(self, const Units* units, Arena* arena) except NULL nogil:
        """The units' gaps, of which none that a user taught is free."""
        cdef size_t size = <size_t>units.n + 1
        cdef uint8_t* settled = <uint8_t*>memcpy(take(arena, size), units.gap, size)
        cdef uint16_t* ids = self.taught.encode(units, arena)
        cdef Sweep sweep
        cdef Hit hit
        cdef int first = 0, margin
        ids[units.n] = 0
        while first < units.n:
            begin_sweep(&sweep, self.taught.nodes, ids, first, units.n)
            first += BLOCK
            while advance(&sweep, self.taught.nodes, ids):
                for hit in sweep.hits[:sweep.found]:
                    margin = hit.value == ITS_INSIDE
                    memset(settled + hit.start + margin, CUT, hit.length + 1 - 2 * margin)
        return settled

    cdef inline void find_rows(
        self, const FirstPass* first, int at, Kernel kernel, const Row** rows
    ) noexcept nogil:
        cdef Context context
        cdef int slot = 0, k, trait, word_class, row
        read_context(first, at, self.trie, &context)
        for k in range(CHARACTERS):
            rows[k] = self.rows_of_slot[k] + context.characters[k]
            fetch_early(rows[k])
        for k in range(NAMED_STRINGS):
            slot = CHARACTERS + k
            rows[slot] = self.rows_of_slot[slot] + context.words[k]
            fetch_early(rows[slot])
        for k in range(SCORES):
            slot = CHARACTERS + NAMED_STRINGS + k
            rows[slot] = self.rows_of_slot[slot] + context.bands[k]
        for k in range(STRINGS):
            word_class = kernel.word_class(first.units.code + context.starts[k], context.lengths[k])
            for trait in range(TRAITS):
                row = min(context.lengths[k], LENGTHS - 1)
                if 0 < word_class < self.class_count:
                    row = self.traits[TRAITS * word_class + trait]
                slot += 1
                rows[slot] = self.rows_of_slot[slot] + row

    cdef inline int16_t rescored(self, const Row** rows, int score) noexcept nogil:
        cdef int16_t hidden[FIRST_LAYER]
        cdef int64_t total = <int64_t>self.output[SECOND_LAYER] * score
        cdef int32_t unit
        cdef int slot, k
        memcpy(hidden, self.first_bias, sizeof(hidden))
        for slot in range(SLOTS):
            for k in range(FIRST_LAYER):
                hidden[k] += rows[slot].unit[k]
        for k in range(FIRST_LAYER):
            hidden[k] = max(hidden[k], <int16_t>0)
        for k in range(SECOND_LAYER):
            unit = (dot(hidden, self.second[k], FIRST_LAYER) >> SECOND_SHIFT) + self.second_bias[k]
            total += <int64_t>max(unit, 0) * self.output[k]
        return max(-32767, min((total >> OUTPUT_SHIFT) + self.output[SECOND_LAYER + 1], 32767))
