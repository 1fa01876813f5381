"""The averaged perceptron's training loop."""

from libc.stdint cimport int8_t, int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._decoder cimport Lattice, close_lattice, open_lattice
from spacy_ws.methods.lattice._kernel cimport LatticeKernel, Supervision, node_of
from spacy_ws.methods.lattice._templates cimport MOST_FEATURES, FeatureList, Node
from spacy_ws.storage._weight_table cimport Slot, WeightTable, find_slot, key_in
from spacy_ws.support._memory cimport Arena, Buffers, copy_out, take
from spacy_ws.text._characters cimport CUT, FREE, JOIN, Units

ctypedef const Node* NodePointer


cdef inline bint same(const Node* a, const Node* b) noexcept nogil:
    return a.start == b.start and a.length == b.length and a.tag == b.tag


cdef class Perceptron:
    """Trains `kernel` in place. The arrays cover the whole corpus, a value for each unit."""

    cdef LatticeKernel kernel
    cdef Buffers buffers
    cdef Units corpus
    cdef const int16_t* scores
    cdef const uint8_t* is_cut
    cdef Supervision supervision
    cdef vector[Slot] slots
    cdef vector[double] lags  # each update times its step, which gives the average at the end
    cdef size_t used
    cdef double step

    def __cinit__(self, LatticeKernel kernel not None, units, arrays, float margin):
        cdef Py_ssize_t n = 0, size = 0
        cdef Buffers buffers = Buffers()
        self.kernel, self.buffers = kernel, buffers
        self.corpus.code = <uint32_t*>buffers.hold(units.code, 4, &n)
        self.corpus.kind = <uint8_t*>buffers.exactly(units.kind, 1, n)
        self.corpus.gap = <uint8_t*>buffers.exactly(units.gap, 1, n + 1)
        self.scores = <int16_t*>buffers.exactly(arrays["scores"], 2, n + 1)
        self.is_cut = <uint8_t*>buffers.exactly(arrays["is_cut"], 1, n + 1)
        self.supervision.gold_length = <int32_t*>buffers.exactly(arrays["gold_length"], 4, n)
        self.supervision.gold_tag = <uint16_t*>buffers.exactly(arrays["gold_tag"], 2, n)
        self.supervision.word_folds = <int8_t*>buffers.hold(arrays["word_folds"], 1, &size)
        self.supervision.tag_folds = <int8_t*>buffers.hold(arrays["tag_folds"], 1, &size)
        self.supervision.margin = margin
        kernel.tag_pairs.clear()
        self.make_room()

    cdef int make_room(self) except -1 nogil:
        cdef vector[Slot] slots
        cdef vector[double] lags
        cdef Slot* slot
        cdef size_t i
        if 2 * (self.used + MOST_FEATURES) < self.slots.size():
            return 0
        slots.resize(2 * self.slots.size() + 1024)
        lags.resize(slots.size())
        self.kernel.weights = WeightTable(slots.data(), slots.size())
        for i in range(self.slots.size()):
            if key_in(&self.slots[i]):
                slot = find_slot(&self.kernel.weights, key_in(&self.slots[i]))
                slot[0], lags[slot - slots.data()] = self.slots[i], self.lags[i]
        self.slots.swap(slots)
        self.lags.swap(lags)
        return 0

    cdef int update(self, const FeatureList* features, float sign) except -1 nogil:
        cdef Slot* slot
        cdef uint64_t key
        cdef int i
        self.make_room()
        for i in range(features.count):
            key = features.items[i].key
            slot = find_slot(&self.kernel.weights, key)
            self.used += key_in(slot) == 0
            slot[0] = Slot(<uint32_t>key, key >> 32, slot.value + sign * features.items[i].value)
            self.lags[slot - self.slots.data()] += self.step * sign * features.items[i].value
        return 0

    cdef int update_path(
        self, vector[NodePointer]& path, vector[NodePointer]& other, float sign
    ) except -1 nogil:
        """Update the nodes and links of `path` that `other` lacks; return how many."""
        cdef FeatureList features
        cdef size_t i, k = 0
        cdef bint shared, shared_before = True
        cdef int changes = 0
        for i in range(1, path.size()):
            while path[i].length and k + 1 < other.size() and (
                other[k].length == 0 or other[k].start < path[i].start
            ):
                k += 1
            shared = path[i].length == 0 or same(path[i], other[k])
            if not shared:
                changes += 1
                self.kernel.templates.of_word(path[i], &features)
                self.update(&features, sign)
                self.kernel.templates.of_tag(path[i], &features)
                self.update(&features, sign)
            if not (shared and shared_before):
                self.kernel.templates.of_link(path[i - 1], path[i], &features)
                self.update(&features, sign)
                self.kernel.templates.of_tag_pair(path[i - 1].tag, path[i].tag, &features)
                self.update(&features, sign)
            shared_before = shared
        return changes

    cdef int best_path(
        self, Units* units, int first, Supervision* supervision, vector[NodePointer]& path,
        Arena* arena,
    ) except -1 nogil:
        cdef Lattice lattice
        cdef vector[NodePointer] backwards
        open_lattice(&lattice, units.n, True, arena)
        self.kernel.build(units, self.scores + first, supervision, &lattice, arena)
        close_lattice(&lattice, units.n)
        cdef int at = lattice.edges.size() - 1
        while at >= 0:
            backwards.push_back(node_of(lattice.edges[at].state))
            at = lattice.edges[at].back
        path.assign(backwards.rbegin(), backwards.rend())
        return 0

    cdef int learn(self, int first, int end, int fold, Arena* arena) except -1 nogil:
        cdef Supervision supervision = self.supervision
        cdef Units units = self.corpus
        cdef vector[NodePointer] gold, predicted
        cdef int at
        units.n, units.code, units.kind = end - first, units.code + first, units.kind + first
        units.gap = <uint8_t*>take(arena, units.n + 1)
        memcpy(units.gap, self.corpus.gap + first, units.n + 1)
        self.kernel.prune(&units, self.scores + first)
        for at in range(1, units.n):
            if units.gap[at] >= JOIN if self.is_cut[first + at] else units.gap[at] == CUT:
                units.gap[at] = FREE
        supervision.fold = fold
        supervision.gold_length += first
        supervision.gold_tag += first
        supervision.gold_only = False
        self.best_path(&units, first, &supervision, predicted, arena)
        # Where the corpus has no tags, this picks the best ones for the gold words.
        supervision.gold_only = True
        self.best_path(&units, first, &supervision, gold, arena)
        self.update_path(predicted, gold, -1)
        at = self.update_path(gold, predicted, 1)
        self.step += 1
        return at

    def learn_from(self, sentences):
        """Learn from int32 rows of (first unit, end, fold); return how many words were wrong."""
        cdef Buffers buffers = Buffers()
        cdef Py_ssize_t count = 0, i, wrong = 0
        cdef const int32_t* rows = <int32_t*>buffers.hold(sentences, 12, &count)
        cdef Arena arena
        with nogil:
            for i in range(count):
                wrong += self.learn(rows[3 * i], rows[3 * i + 1], rows[3 * i + 2], &arena)
                arena.clear()
        return wrong

    def averages(self):
        """The uint64 keys and float32 values of the weights, averaged over all steps."""
        cdef vector[uint64_t] keys
        cdef vector[float] values
        cdef size_t i
        for i in range(self.slots.size()):
            if key_in(&self.slots[i]):
                keys.push_back(key_in(&self.slots[i]))
                values.push_back(self.slots[i].value - self.lags[i] / self.step)
        return copy_out(keys.data(), keys.size() * 8), copy_out(values.data(), values.size() * 4)
