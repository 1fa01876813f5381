"""Turns spans into what a Doc is built from fastest: string ids, without making the strings."""

cimport cython
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from cpython.unicode cimport PyUnicode_FromKindAndData, PyUnicode_READ

from spacy_ws.engine._engine cimport Engine, EngineOwner, maker_of
from spacy_ws.engine._results cimport list_places
from spacy_ws.engine._words cimport TAG, Analysis, Word, is_edge
from spacy_ws.support._memory cimport fetch_early, take
from spacy_ws.text._characters cimport view_text
from spacy_ws.text._strings cimport key_of, longest_keyed

# A token of the Doc.
cdef struct Piece:
    uint64_t digest
    int start
    int end
    bint is_spaced


cdef inline uint64_t mixed(uint64_t value) noexcept:
    value *= 0x9E3779B97F4A7C15ULL
    return value ^ value >> 29


cdef inline uint64_t digest_of(const Source* source, int start, int end) noexcept:
    """A word may have two, as texts differ in width. Both then lead to its id."""
    cdef uint64_t digest = end - start
    cdef int at
    if 0 < end - start <= longest_keyed(source):
        digest = mixed(mixed(key_of(source, start, end - start)) ^ digest)
    else:
        for at in range(start, end):
            digest = mixed(
                digest ^ <uint64_t>PyUnicode_READ(source.width, <void*>source.data, at) << 32
            )
    return digest + (digest == 0)


cdef int list_pieces(const Places* words, Piece* pieces, int32_t* word_places) noexcept:
    """As spaCy does: one space trails a word, and any other whitespace is a token."""
    cdef const Source* source = &words.source
    cdef int at = 0, count = 0, start, end, i
    cdef bint is_spaced
    for i in range(words.count + 1):
        start = words.edges[2 * i] if i < words.count else source.length
        if start > at:
            pieces[count] = Piece(digest_of(source, at, start), at, start, False)
            count += 1
        if i < words.count:
            end = words.edges[2 * i + 1]
            is_spaced = (
                end < source.length
                and PyUnicode_READ(source.width, <void*>source.data, end) == u" "
            )
            if word_places:
                word_places[i] = count
            pieces[count] = Piece(digest_of(source, start, end), start, end, is_spaced)
            count, at = count + 1, end + is_spaced
    return count


cdef inline void put(list target, Py_ssize_t at, object value) noexcept:
    Py_INCREF(value)
    PyList_SET_ITEM(target, at, value)


cdef list tags_of(Engine engine, Analysis* analysis, const int32_t* word_places, int token_count):
    cdef Arena arena
    cdef list tags = [None] * token_count
    cdef const Word* word
    cdef int k
    while engine.label_next(analysis, &arena):
        for k in range(analysis.coarse.count):
            word = analysis.coarse.items + k
            if not is_edge(word):
                tags[word_places[0]] = maker_of(analysis).tag_names[word.traits[TAG]]
                word_places += 1
    return tags


@cython.final
cdef class TokenIds:
    """`look_up(word)` gives a word's id, and whether that id will stay valid."""

    def __cinit__(self, look_up):
        self.look_up, self.orths = look_up, []
        self.known.resize(1024)

    cdef Known* slot(self, uint64_t digest) noexcept:
        cdef size_t mask = self.known.size() - 1, at = digest & mask
        while self.known[at].digest != digest and self.known[at].digest != 0:
            at = (at + 1) & mask
        return &self.known[at]

    cdef int remember(self, Known entry) except -1:
        cdef vector[Known] old
        cdef Known one
        if 2 * <size_t>len(self.orths) >= self.known.size():
            old.resize(2 * self.known.size())
            old.swap(self.known)
            for one in old:
                if one.digest:
                    self.slot(one.digest)[0] = one
        self.orths.append(<object>entry.orth)
        self.slot(entry.digest)[0] = entry
        return 0

    cdef object id_of(self, const Source* source, int start, int end):
        return self.id_by_digest(digest_of(source, start, end), source, start, end)

    cdef object id_by_digest(self, uint64_t digest, const Source* source, int start, int end):
        cdef const Known* found = self.slot(digest)
        if found.digest:
            return <object>found.orth
        data = <const char*>source.data + <size_t>start * source.width
        orth, is_lasting = self.look_up(PyUnicode_FromKindAndData(source.width, data, end - start))
        if is_lasting:
            self.remember(Known(digest, <PyObject*>orth))
        return orth

    cdef tuple lay_out(self, const Places* words, int32_t* word_places, Arena* arena):
        """`word_places` is NULL, or gets the place of each word among the tokens."""
        cdef Piece* pieces = <Piece*>take(arena, (2 * <size_t>words.count + 1) * sizeof(Piece))
        cdef int count = list_pieces(words, pieces, word_places), k
        cdef Piece piece
        for piece in pieces[:count]:
            fetch_early(&self.known[piece.digest & (self.known.size() - 1)])
        for piece in pieces[:count]:
            fetch_early(self.known[piece.digest & (self.known.size() - 1)].orth)
        cdef list ids = PyList_New(count), spaces = PyList_New(count)
        for k in range(count):
            piece = pieces[k]
            put(ids, k, self.id_by_digest(piece.digest, &words.source, piece.start, piece.end))
            put(spaces, k, piece.is_spaced)
        return ids, spaces

    def segmented(self, text, EngineOwner segmenter not None):
        """The ids of the tokens of `text`, whether a space trails each, and any tags."""
        cdef Engine engine = <Engine?>segmenter._engine
        cdef Analysis analysis
        cdef Places words
        cdef Arena arena
        engine.analyse_text(text, &analysis, engine.fields, &arena)
        list_places(&analysis.units, &words, &arena)
        if not engine.fields:
            ids, spaces = self.lay_out(&words, NULL, &arena)
            return ids, spaces, None
        cdef int32_t* places = <int32_t*>take(&arena, (<size_t>words.count + 1) * sizeof(int32_t))
        ids, spaces = self.lay_out(&words, places, &arena)
        return ids, spaces, tags_of(engine, &analysis, places, len(ids))

    def of_spans(self, text, spans):
        """The ids and spaces for words that are already known."""
        cdef vector[int32_t] edges = [edge for span in spans for edge in span]
        cdef Places words
        cdef Arena arena
        view_text(text, &words.source)
        words.count, words.edges = edges.size() // 2, edges.data()
        return self.lay_out(&words, NULL, &arena)
