"""Log probabilities of words and pairs of words, each above the floor given to unseen ones."""

from spacy_ws.storage._weight_table cimport open_table


cdef class CountModel:
    def __cinit__(self, section):
        cdef Py_ssize_t words = 0
        self.buffers = Buffers()
        self.unigrams = self.buffers.finite(section.unigrams, &words)
        self.trie = Trie(section.trie, words)
        open_table(&self.bigrams, self.buffers, section.bigrams)
