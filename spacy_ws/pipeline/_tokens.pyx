"""Turns spans into what a Doc is built from fastest: string ids, without making the strings."""

from cpython.unicode cimport PyUnicode_READ
from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from spacy_ws.text._characters cimport Source, view_text
from spacy_ws.engine._engine cimport TAG, Engine, Tokens
from spacy_ws.text._memory cimport Arena

cdef struct Known:
    uint64_t digest  # 0 in an empty slot. Like spaCy, we take 64 bits to identify a string.
    uint64_t orth


cdef inline uint64_t digest_of(const Source* source, int start, int end) noexcept:
    cdef uint64_t digest = end - start
    cdef int at
    for at in range(start, end):
        digest ^= <uint64_t>PyUnicode_READ(source.width, <void*>source.data, at) << 32
        digest *= 0x9E3779B97F4A7C15ULL
        digest ^= digest >> 29
    return digest + (digest == 0)


cdef class TokenIds:
    """`look_up(word)` gives a word's id, and whether that id will stay valid."""

    cdef object look_up
    cdef vector[Known] known
    cdef size_t count

    def __cinit__(self, look_up):
        self.look_up = look_up
        self.known.resize(1024)

    cdef inline Known* slot(self, uint64_t digest) noexcept:
        cdef size_t mask = self.known.size() - 1, at = digest & mask
        while self.known[at].digest != digest and self.known[at].digest != 0:
            at = (at + 1) & mask
        return &self.known[at]

    cdef int remember(self, Known entry) except -1:
        cdef vector[Known] old
        cdef Known one
        if 2 * self.count >= self.known.size():
            old.resize(2 * self.known.size())
            old.swap(self.known)
            for one in old:
                if one.digest:
                    self.slot(one.digest)[0] = one
        self.slot(entry.digest)[0] = entry
        self.count += 1
        return 0

    cdef object orth(self, object text, const Source* source, int start, int end):
        cdef uint64_t digest = digest_of(source, start, end)
        cdef const Known* found = self.slot(digest)
        if found.digest:
            return found.orth
        orth, is_lasting = self.look_up(text[start:end])
        if is_lasting:
            self.remember(Known(digest, orth))
        return orth

    cdef tuple lay_out(self, object text, const Tokens* tokens):
        """As spaCy does: one space trails a word, and any other whitespace is a token."""
        cdef const Source* source = &tokens.source
        cdef list ids = [], spaces = []
        cdef int at = 0, start, end, i
        cdef bint is_spaced
        for i in range(tokens.count + 1):
            start = tokens.edges[2 * i] if i < tokens.count else source.length
            if start > at:
                ids.append(self.orth(text, source, at, start))
                spaces.append(False)
            if i < tokens.count:
                end = tokens.edges[2 * i + 1]
                is_spaced = (
                    end < source.length
                    and PyUnicode_READ(source.width, <void*>source.data, end) == u" "
                )
                ids.append(self.orth(text, source, start, end))
                spaces.append(is_spaced)
                at = end + is_spaced
        return ids, spaces

    def segmented(self, text, Engine engine not None):
        """The ids of the tokens of `text`, whether a space trails each, and the words' tags."""
        cdef Tokens tokens
        cdef Arena arena
        cdef int i
        engine.analyse_text(text, &tokens, TAG, &arena)
        ids, spaces = self.lay_out(text, &tokens)
        if tokens.tags == NULL:
            return ids, spaces, None
        return ids, spaces, [engine.tag_names[tokens.tags[i]] for i in range(tokens.count)]

    def of_spans(self, text, spans):
        """The ids and spaces for words that are already known."""
        cdef vector[int32_t] edges = [edge for span in spans for edge in span]
        cdef Tokens tokens
        view_text(text, &tokens.source)
        tokens.count, tokens.edges = edges.size() // 2, edges.data()
        return self.lay_out(text, &tokens)
