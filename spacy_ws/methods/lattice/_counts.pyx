"""Log probabilities of words and pairs of words, each above the floor given to unseen ones."""

from spacy_ws.core._weight_table cimport open_table


cdef class CountModel:
    def __cinit__(self, tables, str name):
        cdef Py_ssize_t words = 0
        self.buffers = Buffers()
        self.unigrams = self.buffers.finite(tables[name + ".unigrams"], &words)
        self.trie = Trie(tables, name, words)
        open_table(&self.bigrams, self.buffers, tables[name + ".bigrams"])
