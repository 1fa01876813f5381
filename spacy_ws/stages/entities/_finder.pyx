"""Finds the names in a sentence's words."""

from libc.stdint cimport int16_t, uint64_t
from libc.string cimport memset

from spacy_ws.engine._words cimport Text
from spacy_ws.stages.entities._chain cimport (
    ANY_LABEL,
    BEGINS,
    ENDS,
    INSIDE,
    KIND_COUNT,
    LABEL_COUNT,
    LANES,
    OUTSIDE,
    SINGLE,
    best_labels,
    goes_on,
    label_of,
    leaves_open,
)
from spacy_ws.stages.entities._features cimport CELL_COUNT, add_context, find_cells
from spacy_ws.storage._hashing cimport hash_of
from spacy_ws.storage._trie cimport ROOT_BASE, base_of, child, value_of
from spacy_ws.support._memory cimport copy_out, fetch_early, require, take
from spacy_ws.text._scripts cimport TSHEG

cdef enum:
    FIRST_KIND = 2  # among the values of a user's words
    PERSON = 0
    SINGLES = 0x1110  # the labels of the names of one word

cdef int8_t NO_TRANSITIONS[LABEL_COUNT * LANES]


cdef uint32_t hash_of_name(str name):
    cdef uint32_t hashed = 1
    for character in name or "":
        hashed = hash_of(hashed, ord(character))
    return hashed


cdef inline uint64_t step(Trie trie, uint64_t node, uint32_t code) noexcept nogil:
    return child(trie.nodes, base_of(node), trie.id_of(code)) if base_of(node) else 0


cdef inline bint is_last_tsheg(Text key, int at) noexcept nogil:
    return at == key.length - 1 and key.codes[at] == TSHEG


cdef inline bint is_in_longer_name(const uint8_t* labels, int first, int end) noexcept nogil:
    """Of a place or an organisation, as 北京 is in 北京大学."""
    cdef int at
    if first == end or labels[first] <= label_of(PERSON, SINGLE):
        return False
    for at in range(first, end - 1):
        if not leaves_open(labels[at]):
            return False
    return goes_on(labels[first]) or leaves_open(labels[end - 1])


cdef class Finder:
    """Either section may be None. `tag_names` are those of the engine whose words it reads."""

    def __init__(self, section, user_kinds, tag_names):
        cdef Py_ssize_t size = 0
        self.buffers, self.transitions = Buffers(), NO_TRANSITIONS
        self.tags = [hash_of_name(name) for name in tag_names]
        self.kinds = user_kinds and Trie(user_kinds.trie, FIRST_KIND + KIND_COUNT)
        if section is not None:
            self.weights = <int8_t*>self.buffers.hold(section.weights, 1, &size)
            fits = LANES <= size <= 1 << 30 and size & (size - 1) == 0
            require(fits, "a table has the wrong size")
            self.mask, self.listed = size // LANES - 1, Prints(section.listed)
            size = LABEL_COUNT * LANES
            self.transitions = <int8_t*>self.buffers.exactly(section.transitions, 1, size)

    cdef bint follow_user(
        self, const Item* items, int count, const uint8_t* labels, uint16_t* allowed
    ) noexcept nogil:
        """Leave one label to each word of a user's entry, the longest first from left to right.

        `labels` are the model's own. Returns whether any word has such an entry.
        """
        cdef int first = 0, last, end, kind = 0, at, place
        cdef bint has_any = False
        cdef Text key
        cdef uint64_t node
        while first < count:
            node, end = <uint64_t>ROOT_BASE << 16, first
            for last in range(first, count):
                if last > first and items[last].start > items[last - 1].end:
                    node = step(self.kinds, node, c" ")
                key = items[last].key
                for at in range(key.length):
                    node = step(self.kinds, node, key.codes[at])
                    if value_of(node) and (at == key.length - 1 or is_last_tsheg(key, at + 1)):
                        end, kind = last + 1, <int>value_of(node) - FIRST_KIND
                if base_of(node) == 0:
                    break
            end = first if is_in_longer_name(labels, first, end) else end
            has_any |= end > first
            for at in range(first, end):
                place = (INSIDE if at > first else BEGINS) if at < end - 1 else ENDS
                place = SINGLE if end == first + 1 else place
                allowed[at] = 1 << (label_of(kind, place) if kind >= 0 else OUTSIDE)
            first = max(end, first + 1)
        return has_any

    cdef void score(self, const Item* items, int count, int32_t* scores) noexcept nogil:
        """Each word's rows are asked for a word before they are summed, as few are in a cache."""
        cdef uint32_t cells[2][CELL_COUNT]
        cdef int16_t sums[LANES]
        cdef const int8_t* row
        cdef int at, k, lane
        for at in range(count + 1):
            if at < count:
                find_cells(items + at, cells[at % 2])
                for k in range(CELL_COUNT):
                    fetch_early(self.weights + <size_t>(cells[at % 2][k] & self.mask) * LANES)
            if at > 0:
                memset(sums, 0, sizeof(sums))
                for k in range(CELL_COUNT):
                    row = self.weights + <size_t>(cells[(at - 1) % 2][k] & self.mask) * LANES
                    for lane in range(LANES):
                        sums[lane] += row[lane]
                for lane in range(LANES):
                    scores[<size_t>(at - 1) * LANES + lane] = sums[lane]

    cdef int read(self, Item* items, int count, vector[Name]* names, Arena* arena) except -1 nogil:
        """`items` have their margins. It adds to `names`."""
        cdef size_t size = <size_t>count * LANES * sizeof(int32_t)
        cdef int32_t* scores = <int32_t*>memset(take(arena, size), 0, size)
        cdef uint16_t* allowed = <uint16_t*>take(arena, count * sizeof(uint16_t))
        cdef int at, start = 0
        for at in range(count):
            allowed[at] = ANY_LABEL & ~(SINGLES * items[at].is_sign) if self.weights else 1
        if self.weights:
            add_context(items, count, self.listed)
            self.score(items, count, scores)
        cdef const uint8_t* labels = best_labels(scores, allowed, count, self.transitions, arena)
        if self.kinds is not None and self.follow_user(items, count, labels, allowed):
            labels = best_labels(scores, allowed, count, self.transitions, arena)
        for at in range(count):
            start = start if goes_on(labels[at]) else items[at].start
            if labels[at] != OUTSIDE and not leaves_open(labels[at]):
                names.push_back(Name(start, items[at].end, (labels[at] - 1) // 4))
        return 0


cdef class Recorder(Finder):
    """For training. It finds no name, but keeps each word that would be scored."""

    cdef vector[int32_t] words
    cdef vector[uint32_t] cells

    cdef int read(self, Item* items, int count, vector[Name]* names, Arena* arena) except -1 nogil:
        cdef int at
        add_context(items, count, self.listed)
        for at in range(count):
            self.words.push_back(items[at].start)
            self.words.push_back(items[at].end)
            self.words.push_back(at == 0)
            self.cells.resize(self.cells.size() + CELL_COUNT)
            find_cells(items + at, self.cells.data() + self.cells.size() - CELL_COUNT)
        return 0

    def take_words(self):
        """Rows of a start, an end and whether it starts a sentence; and then all the cells."""
        words = copy_out(self.words.data(), self.words.size() * sizeof(int32_t))
        cells = copy_out(self.cells.data(), self.cells.size() * sizeof(uint32_t))
        self.words.clear()
        self.cells.clear()
        return words, cells
