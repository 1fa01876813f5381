"""Builds and scores the lattice of one text."""

cimport cython
from libc.stdint cimport uint64_t, uintptr_t
from libc.string cimport memcpy, memset

from spacy_ws.engine._decoder cimport (
    BOUNDARY,
    add_edge,
    add_edge_in_beam,
    cut_along,
    next_start,
    open_cursor,
)
from spacy_ws.storage._trie cimport ROOT_BASE, Trie, base_of, child, value_of
from spacy_ws.storage._weight_table cimport look_up, open_table
from spacy_ws.support._memory cimport require, take
from spacy_ws.text._characters cimport (
    CUT,
    DIGIT,
    FREE,
    HAN,
    JOIN,
    KATAKANA,
    KIND_COUNT,
    NUMERAL,
    SPACE,
)
from spacy_ws.text._respelling cimport read_text

cdef enum:
    # Words up to here stand for unknown ones, by their first and last kind of character.
    LAST_UNKNOWN = KIND_COUNT * KIND_COUNT
    SHORT_UNKNOWN = 4
    LONG_UNKNOWN = 20
    LONGEST_NAME = 8
    LONGEST_COMPOUND = 64  # a longer run of Katakana is not worth a wide search through English
    NODES_PER_BLOCK = 32
    MOST_DENSE_TAGS = 400
    BEAM = 4

FIRST_WORD = LAST_UNKNOWN + 1
cdef Node EDGE_NODE


cdef const Node* node_of(unsigned long long state) noexcept nogil:
    return &EDGE_NODE if state == BOUNDARY else <Node*><uintptr_t>state


cdef double link(void* context, uint64_t left, uint64_t right) noexcept nogil:
    if left == right:
        return 0
    return -(<LatticeKernel>context).link_score(node_of(left), node_of(right))


cdef inline bint is_number(uint8_t kind) noexcept nogil:
    return kind == DIGIT or kind == NUMERAL


cdef inline uint32_t word_at(const Cursor* at, int end) noexcept nogil:
    cdef int k
    for k in range(at.found):
        if at.ends[k] == end:
            return at.values[k]
    return 0


@cython.final
cdef class LatticeKernel(PathKernel):
    def __cinit__(self, section, PointwiseKernel pointwise not None, Templates templates not None):
        cdef Py_ssize_t word_count = 0, tag_total = 0, i
        cdef Buffers buffers = Buffers()
        cdef FeatureList pair
        self.buffers, self.pointwise, self.templates = buffers, pointwise, templates
        self.transliterator = templates.transliterator
        self.tag_names = tuple(section.tag_names) if any(section.tag_names) else ()
        self.beam_width = BEAM
        self.unknown_runs = section.unknown_runs
        self.katakana_loanwords = section.has_katakana_loanwords()
        self.boundary_weight = section.boundary_weight
        self.sure_scores[0] = section.sure_score
        self.sure_scores[1] = section.sure_katakana_score
        open_table(&self.weights, buffers, section.weights)
        self.words = <Word*>buffers.hold(section.words, sizeof(Word), &word_count)
        self.tags = <uint16_t*>buffers.hold(section.tags, 2, &tag_total)
        self.is_proper = <uint8_t*>buffers.exactly(section.proper, 1, templates.tag_count)
        self.trie = Trie(section.trie, word_count)
        require(word_count > LAST_UNKNOWN, "the lattice lacks its unknown words")
        for i in range(1, word_count):
            require(
                self.words[i - 1].tags_end < self.words[i].tags_end <= tag_total,
                "a word points outside the table of tags",
            )
        for i in range(tag_total):
            require(0 < self.tags[i] < templates.tag_count, "a word has an unknown tag")
        if templates.tag_count <= MOST_DENSE_TAGS:
            for i in range(templates.tag_count * templates.tag_count):
                templates.of_tag_pair(i // templates.tag_count, i % templates.tag_count, &pair)
                self.tag_pairs.push_back(self.weigh(&pair))

    cdef double link_score(self, const Node* left, const Node* right) noexcept nogil:
        cdef FeatureList features
        self.templates.of_link(left, right, &features)
        cdef double score = self.weigh(&features)
        if self.tag_pairs.size():
            return score + self.tag_pairs[left.tag * self.templates.tag_count + right.tag]
        self.templates.of_tag_pair(left.tag, right.tag, &features)
        return score + self.weigh(&features)

    cdef double weigh(self, const FeatureList* features) noexcept nogil:
        cdef double total = 0
        cdef int i
        for i in range(features.count):
            total += look_up(&self.weights, features.items[i].key, 0) * features.items[i].value
        return total

    cdef void prune(self, const Units* units, const int16_t* scores) noexcept nogil:
        """Fix the gaps that the pointwise model is sure of. It knows least inside Katakana."""
        cdef int at, sure, run_end = 0
        cdef bint is_wide = False
        for at in range(1, units.n):
            if at > run_end:
                run_end = at - 1
                while run_end < units.n and units.kind[run_end] == KATAKANA:
                    run_end += 1
                is_wide = self.transliterator is None or run_end - at < LONGEST_COMPOUND
            sure = self.sure_scores[is_wide and at < run_end]
            if units.gap[at] == FREE and not -sure <= scores[at] <= sure:
                units.gap[at] = CUT if scores[at] > 0 else JOIN

    cdef int fill(self, Units* units, Lattice* lattice, Arena* arena) except -1 nogil:
        units.score = self.pointwise.score(units, arena)
        self.prune(units, units.score)
        return self.build(units, units.score, NULL, lattice, arena)

    cdef float rarity(self, const uint32_t* codes, int length) noexcept nogil:
        return self.pointwise.rarity(codes, length)

    cdef int build(
        self,
        const Units* units,
        const int16_t* scores,
        const Supervision* supervision,
        Lattice* lattice,
        Arena* arena,
    ) except -1 nogil:
        cdef const uint16_t* ids = self.trie.encode(units, arena)
        cdef Builder builder
        cdef Cursor at
        cdef int k, end
        builder.units, builder.scores, builder.supervision = units, scores, supervision
        builder.lattice, builder.arena = lattice, arena
        builder.spare_count, builder.guessed_start = 0, -1
        builder.unused = NULL
        if self.templates.source is not None:
            builder.source_ids = self.templates.source.trie.encode(units, arena)
        lattice.link, lattice.context = link, <void*>self
        open_cursor(&at)
        while next_start(&at, units, self.trie.nodes, ids):
            if units.kind[at.start] == SPACE:
                add_edge(lattice, at.start, at.atom_end, BOUNDARY, 0)
                continue
            if supervision != NULL and supervision.gold_length[at.start]:
                end = at.start + supervision.gold_length[at.start]
                self.add_word(
                    &builder, at.start, end, word_at(&at, end), supervision.gold_tag[at.start]
                )
            if supervision == NULL or not supervision.gold_only:
                for k in range(at.found):
                    self.add_word(&builder, at.start, at.ends[k], at.values[k], 0)
                self.add_unknown(&builder, &at)
        return 0

    cdef int add_unknown(self, Builder* builder, const Cursor* at) except -1 nogil:
        """The paper's candidates, and any that stay close to the pointwise model's answer."""
        cdef const uint8_t* kind = builder.units.kind
        cdef int start = at.start, end, disagreements = 0
        cdef bint same_kind = True, all_numbers = is_number(kind[start]), wanted
        for end in range(start + 1, max(at.atom_end, min(at.limit, start + LONG_UNKNOWN)) + 1):
            same_kind &= kind[end - 1] == kind[start]
            all_numbers &= is_number(kind[end - 1])
            if builder.units.gap[end] >= JOIN:
                continue
            if self.unknown_runs:
                wanted = same_kind and (
                    end - start < SHORT_UNKNOWN or kind[end] != kind[start] or kind[end] == KATAKANA
                )
            else:
                wanted = all_numbers or (end - start <= SHORT_UNKNOWN and kind[start] == HAN)
            if (wanted or disagreements <= 1) and not word_at(at, end):
                self.add_word(builder, start, end, 0, 0)
            disagreements += end < at.limit and builder.scores[end] > 0
        return 0

    cdef int add_word(
        self, Builder* builder, int start, int end, uint32_t word, uint16_t only_tag
    ) except -1 nogil:
        """Add a node for each tag that the word may have, or for `only_tag`."""
        cdef const Supervision* hiding = builder.supervision
        cdef const uint8_t* kind = builder.units.kind
        cdef bint hidden = hiding != NULL and hiding.word_folds[word] == hiding.fold
        cdef double scores[2]
        cdef FeatureList features
        cdef Node node
        cdef uint32_t k, first, last
        self.describe(builder, start, end, &node)
        node.word = word if self.words[word].in_corpus and not hidden else 0
        node.listing = self.words[word].listing
        if not (node.word or node.listing):
            word = 1 + kind[start] * KIND_COUNT + kind[end - 1]
        first, last = self.words[word - (word > 0)].tags_end, self.words[word].tags_end

        cdef bint is_katakana = node.kinds == 1 << KATAKANA
        cdef bint may_be_name = not self.katakana_loanwords and 1 < node.length <= LONGEST_NAME
        cdef bint weighed[2]
        weighed[0] = weighed[1] = False
        node.uses_source &= is_katakana or not self.katakana_loanwords
        for k in range(first, first + 1 if only_tag else last):
            if not only_tag and hiding != NULL and hiding.tag_folds[k] == hiding.fold:
                continue
            node.tag = only_tag if only_tag else self.tags[k]
            node.uses_english = self.transliterator is not None and (
                is_katakana or may_be_name and (self.is_proper[node.tag] or not node.word)
            )
            if not weighed[node.uses_english]:
                if node.uses_english:
                    self.project(builder, &node)
                self.templates.of_word(&node, &features)
                scores[node.uses_english] = self.weigh(&features)
                weighed[node.uses_english] = True
            self.add_node(builder, &node, scores[node.uses_english])
        return 0

    cdef void describe(self, Builder* builder, int start, int end, Node* node) noexcept nogil:
        cdef const Units* units = builder.units
        cdef const uint64_t* nodes
        cdef uint64_t step = <uint64_t>ROOT_BASE << 16
        cdef int at
        memset(node, 0, sizeof(Node))
        node.start, node.length = start, end - start
        node.first, node.last = units.code[start], units.code[end - 1]
        node.first_kind = units.kind[start]
        node.boundary = builder.scores[start] if units.kind[start - 1] != SPACE else 0
        for at in range(start, end):
            node.kinds |= 1 << units.kind[at]
        if self.templates.source is not None:
            nodes = self.templates.source.trie.nodes
            for at in range(start, end):
                step = child(nodes, base_of(step), builder.source_ids[at])
            node.uses_source, node.source_word = True, value_of(step)

    cdef int project(self, Builder* builder, Node* node) except -1 nogil:
        cdef const Units* units = builder.units
        cdef int start = node.start, end = start + 1
        cdef bint is_katakana = units.kind[start] == KATAKANA
        cdef int stop = min(units.n, start + (LONGEST_SOURCE if is_katakana else LONGEST_NAME))
        if builder.guessed_start != start:
            while end < stop and units.gap[end] != CUT and (
                units.kind[end] == KATAKANA or not is_katakana
            ):
                end += 1
            builder.guessed_start, builder.guessed_length = start, end - start
            self.transliterator.guess_prefixes(units.code + start, end - start, builder.guesses)
        if node.length <= builder.guessed_length:
            node.english = builder.guesses[node.length - 1]
        return 0

    cdef int add_node(self, Builder* builder, const Node* node, double score) except -1 nogil:
        cdef const Supervision* gold = builder.supervision
        cdef FeatureList features
        # Without projection, a node's last field is neither read nor stored.
        cdef size_t size = sizeof(Node) - sizeof(Guesses) * (self.transliterator is None)
        if builder.unused == NULL:
            if builder.spare_count == 0:
                builder.spare = <char*>take(builder.arena, NODES_PER_BLOCK * size)
                builder.spare_count = NODES_PER_BLOCK
            builder.spare_count -= 1
            builder.unused = <Node*>(builder.spare + builder.spare_count * size)
        memcpy(builder.unused, node, size)
        self.templates.of_tag(node, &features)
        score += self.weigh(&features) + self.boundary_weight * node.boundary
        if gold != NULL and gold.gold_length[node.start] != node.length:
            score += gold.margin
        cdef uint64_t state = <uintptr_t>builder.unused
        add_edge_in_beam(
            builder.lattice, node.start, node.start + node.length, &state, -score, self.beam_width
        )
        builder.unused = <Node*><uintptr_t>state
        return 0

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        cdef Lattice lattice
        self.search(units, &lattice, False, arena)
        cut_along(units, &lattice)
        cdef int at = lattice.edges.back().back
        while at > 0 and units.tag != NULL:
            units.tag[lattice.edges[at].start] = node_of(lattice.edges[at].state).tag
            at = lattice.edges[at].back
        return 0

    def best_score(self, text):
        """The score of the best path through `text`, without rules."""
        cdef Units units
        cdef Arena arena
        cdef Lattice lattice
        read_text(text, &units, &arena)
        self.search(&units, &lattice, False, &arena)
        return -lattice.edges.back().total
