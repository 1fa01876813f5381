"""Gives an analysis to its model's finder, a sentence at a time, and hands on the names."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint8_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._results cimport LONG_TEXT
from spacy_ws.engine._words cimport (
    BOTH_GRAINS,
    POS_FIELD,
    REACH,
    TAG_FIELD,
    Analysis,
    Word,
    is_edge,
)
from spacy_ws.engine.utf8._rows cimport Rows, row_size, rows_of
from spacy_ws.stages.entities._features cimport MARGIN, Item, item_of
from spacy_ws.stages.entities._finder cimport Finder, Name
from spacy_ws.support._memory cimport Arena, Buffers, copy_out
from spacy_ws.text._characters cimport UTF8, Source, view_text

from spacy_ws.engine.token import KINDS, Entity

# What one call keeps between texts.
cdef cppclass Work:
    vector[Item] items  # of the sentence so far, after a margin
    vector[Name] names
    vector[pair[size_t, size_t]] finders  # by engine, so that each takes the GIL only once
    Arena of_text, of_stretch, of_sentence

    Work():
        pass


cdef int end_sentence(Work* work, Finder finder) except -1 nogil:
    cdef int count = work.items.size() - MARGIN
    if count:
        work.items.resize(count + 2 * MARGIN)
        finder.read(work.items.data() + MARGIN, count, &work.names, &work.of_sentence)
        work.items.resize(MARGIN)
        work.of_sentence.clear()
    return 0


cdef int read_stretch(Work* work, Finder finder, const Analysis* analysis) except -1 nogil:
    """Only the last stretch ends in edges, so a sentence may go on in the next."""
    cdef const Word* coarse = analysis.coarse.items
    cdef const Word* word
    cdef bint is_before_tab
    cdef int k
    for k in range(REACH, analysis.fine.count):
        word = analysis.fine.items + k
        if is_edge(word):
            end_sentence(work, finder)
            continue
        while coarse.end < word.end:
            coarse += 1
        work.items.push_back(item_of(analysis, word, coarse, finder.tags.data()))
        is_before_tab = word.end < analysis.units.n and analysis.units.code[word.end] == c"\t"
        if is_before_tab or <Py_UCS4>word.key.codes[0] == u"。":
            end_sentence(work, finder)
    return 0


cdef inline int count_characters(const uint8_t* text, int start, int end) noexcept nogil:
    cdef int at, count = 0
    for at in range(start, end):
        count += text[at] >> 6 != 2
    return count


@cython.final
cdef class EntityReader:
    """`open_finder` gives that of an engine or of one of its members, or None."""

    cdef Engine engine
    cdef object open_finder
    cdef dict finders

    def __cinit__(self, Engine engine not None, open_finder):
        self.engine, self.open_finder, self.finders = engine, open_finder, {}

    cdef size_t opened(self, PyObject* engine) except 1 with gil:
        cdef Finder finder
        if <object>engine not in self.finders:
            self.finders.setdefault(<object>engine, self.open_finder(<object>engine))
        finder = self.finders[<object>engine]
        return 0 if finder is None else <size_t><PyObject*>finder

    cdef size_t finder_of(self, Work* work, PyObject* engine) except 1 nogil:
        cdef pair[size_t, size_t] known
        for known in work.finders:
            if known.first == <size_t>engine:
                return known.second
        work.finders.push_back(pair[size_t, size_t](<size_t>engine, self.opened(engine)))
        return work.finders.back().second

    cdef int find(self, Work* work, Source source) except -1 nogil:
        """Leaves them in `work.names`."""
        cdef Analysis analysis
        cdef PyObject* finder
        work.names.clear()
        work.items.resize(MARGIN)
        work.of_text.clear()
        analysis.units.source = source
        self.engine.analyse(&analysis, POS_FIELD | TAG_FIELD | BOTH_GRAINS, &work.of_text)
        while self.engine.label_more(&analysis, &work.of_stretch):
            finder = <PyObject*>self.finder_of(work, analysis.engine)
            if finder != NULL:
                read_stretch(work, <Finder>finder, &analysis)
        return 0

    def entities(self, text):
        cdef Source source
        cdef Work work
        view_text(text, &source)
        if source.length < LONG_TEXT:
            self.find(&work, source)
        else:
            with nogil:
                self.find(&work, source)
        return [
            Entity(text[one.start:one.end], KINDS[one.kind], one.start, one.end)
            for one in work.names
        ]

    def entity_rows(self, data, offsets):
        """For rows of UTF-8: how many names the rows so far have; for each name, its kind, start
        and end in characters, and the bytes that the names so far have; and those bytes."""
        cdef Buffers buffers = Buffers()
        cdef Rows rows = rows_of(buffers, data, offsets)
        cdef vector[int32_t] row_ends = [0], numbers
        cdef vector[uint8_t] spelled
        cdef const uint8_t* text
        cdef Py_ssize_t row
        cdef Work work
        cdef Name name
        cdef int done, characters
        with nogil:
            for row in range(rows.count):
                text, done, characters = <const uint8_t*>rows.text + rows.offsets[row], 0, 0
                self.find(&work, Source(text, UTF8, row_size(&rows, row)))
                for name in work.names:
                    spelled.insert(spelled.end(), text + name.start, text + name.end)
                    numbers.push_back(name.kind)
                    characters += count_characters(text, done, name.start)
                    numbers.push_back(characters)
                    characters += count_characters(text, name.start, name.end)
                    numbers.push_back(characters)
                    numbers.push_back(spelled.size())
                    done = name.end
                row_ends.push_back(numbers.size() // 4)
        return (
            copy_out(row_ends.data(), row_ends.size() * sizeof(int32_t)),
            copy_out(numbers.data(), numbers.size() * sizeof(int32_t)),
            copy_out(spelled.data(), spelled.size()),
        )
