"""Paths other than the best: the n best, and random samples."""

from libc.math cimport exp, log
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from spacy_ws.engine._decoder cimport Edge, Lattice, PathKernel, link_cost
from spacy_ws.engine._engine cimport Engine
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport SPACE, Source, Units, view_text


cdef class Alternatives:
    """Every candidate word of one text. A path is a list of edges, last word first."""

    cdef Engine engine
    cdef str text
    cdef Arena arena
    cdef Units units
    cdef Lattice lattice

    def __cinit__(self, Engine engine not None, text):
        cdef Source source
        cdef PathKernel kernel = engine.kernel
        view_text(text, &source)
        self.engine = engine
        self.text = str.__str__(text)
        with nogil:
            engine.prepare(&source, &self.units, &self.arena)
            kernel.search(&self.units, &self.lattice, True, &self.arena)

    cdef list words(self, vector[int]& path):
        cdef const Edge* edge
        cdef Py_ssize_t i
        words = []
        for i in reversed(range(1, <Py_ssize_t>path.size() - 1)):
            edge = &self.lattice.edges[path[i]]
            if self.units.kind[edge.start] != SPACE:
                words.append(self.text[self.units.start[edge.start] : self.units.start[edge.end]])
        return words

    cdef double link(self, int before, int edge) noexcept:
        return link_cost(
            &self.lattice, self.lattice.edges[before].state, self.lattice.edges[edge].state
        )

    cdef double detour(self, int before, int edge) noexcept:
        """How much more it costs to reach `edge` through `before` than by its best way."""
        cdef int best = self.lattice.edges[edge].back
        return (self.lattice.edges[before].total + self.link(before, edge)) - (
            self.lattice.edges[best].total + self.link(best, edge)
        )

    def best(self, Py_ssize_t count):
        """Up to `count` pairs of words and cost, cheapest first."""
        # Each new path keeps the tail of an earlier one, takes one detour, then the best way.
        cdef vector[vector[int]] paths
        cdef vector[int] path
        cdef priority_queue[pair[double, pair[pair[int, int], int]]] queue
        cdef pair[double, pair[pair[int, int], int]] item
        cdef const Edge* edges = self.lattice.edges.data()
        cdef double cost = self.lattice.edges.back().total
        cdef int edge = self.lattice.edges.size() - 1, rival
        results = []
        while True:
            while edge > 0:
                path.push_back(edge)
                rival = self.lattice.ending_at[edges[edge].start]
                while rival >= 0:
                    if rival != edges[edge].back:
                        item.first = -(cost + self.detour(rival, edge))
                        item.second.first.first = paths.size()
                        item.second.first.second = path.size()
                        item.second.second = rival
                        queue.push(item)
                    rival = edges[rival].rival
                edge = edges[edge].back
            path.push_back(0)
            paths.push_back(path)
            results.append((self.words(path), cost))
            if len(results) >= count or queue.empty():
                return results
            item = queue.top()
            queue.pop()
            cost, edge = -item.first, item.second.second
            path = paths[item.second.first.first]
            path.resize(item.second.first.second)

    cdef double weigh(self, int edge, double alpha, vector[double]& mass, vector[double]& weights):
        """Fill in the chance of each way into `edge`, and return their log mass."""
        cdef int rival = self.lattice.ending_at[self.lattice.edges[edge].start]
        cdef double top = 0, total = 0
        cdef size_t i
        weights.clear()
        while rival >= 0:
            weights.push_back(mass[rival] - alpha * self.link(rival, edge))
            top = weights.back() if weights.size() == 1 else max(top, weights.back())
            rival = self.lattice.edges[rival].rival
        for i in range(weights.size()):
            weights[i] = exp(weights[i] - top)
            total += weights[i]
        for i in range(weights.size()):
            weights[i] /= total
        return top + log(total)

    def sample(self, Py_ssize_t count, double alpha, uniform):
        """Draw paths in proportion to exp(-alpha * cost), by forward sums and backward choice."""
        cdef const Edge* edges = self.lattice.edges.data()
        cdef vector[double] mass = vector[double](self.lattice.edges.size())
        cdef vector[double] weights
        cdef vector[int] path
        cdef double own_cost, left
        cdef int edge, back, i
        for edge in range(1, <int>mass.size()):
            back = edges[edge].back
            own_cost = edges[edge].total - edges[back].total - self.link(back, edge)
            mass[edge] = self.weigh(edge, alpha, mass, weights) - alpha * own_cost
        samples = []
        while len(samples) < count:
            path.assign(1, mass.size() - 1)
            while path.back() > 0:
                self.weigh(path.back(), alpha, mass, weights)
                edge, left, i = self.lattice.ending_at[edges[path.back()].start], uniform(), 0
                while left >= weights[i] and edges[edge].rival >= 0:
                    left, edge, i = left - weights[i], edges[edge].rival, i + 1
                path.push_back(edge)
            samples.append(self.words(path))
        return samples
