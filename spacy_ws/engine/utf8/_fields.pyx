"""Labels rows of UTF-8, and writes a column of UTF-8 for each field, without the GIL."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport INT32_MAX, int32_t, uint8_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine
from spacy_ws.engine._router cimport Route
from spacy_ws.engine._words cimport (
    LEMMA_FIELD,
    NO_FIELDS,
    NORM_FIELD,
    OWN_FIELDS,
    POS,
    POS_FIELD,
    TAG,
    TAG_FIELD,
    Analysis,
    Text,
    Word,
    is_edge,
)
from spacy_ws.engine.utf8._bytes cimport encode
from spacy_ws.engine.utf8._rows cimport (
    GAP,
    GROUP_BYTES,
    GROUP_SLACK,
    Group,
    Rows,
    next_group,
    row_size,
    rows_of,
)
from spacy_ws.support._memory cimport Arena, Buffers, copy_out, refuse_memory, take
from spacy_ws.text._characters cimport UTF8, Source, Units, read_units

from itertools import accumulate

from spacy_ws.engine.fields import POS_NAMES
from spacy_ws.support.errors import InputError

cdef enum:
    # Short copies are rounded up to this, which spares a branch that cannot be predicted.
    SLACK = GROUP_SLACK

# Strings in the layout of an Arrow array.
cdef struct Column:
    int field  # NO_FIELDS for the words themselves
    vector[int32_t] ends  # from 0
    vector[uint8_t] is_null
    char* text
    size_t room  # in `text`, before its slack

# The same for the tags of a model, or the parts of speech.
cdef struct Names:
    vector[int32_t] ends
    vector[uint8_t] is_null
    vector[char] text

# The words of a stretch, without the edges.
cdef struct Batch:
    const Analysis* analysis
    const Word** words
    Py_ssize_t count
    size_t first  # its place in the columns


cdef Names names_of(strings) except *:
    cdef Names names
    encoded = [(string or "").encode(errors="replace") for string in strings]
    cdef bytes text = b"".join(encoded) + bytes(SLACK)
    names.text.assign(<char*>text, <char*>text + len(text))
    names.is_null = [string is None for string in strings]
    names.ends = [0, *accumulate(map(len, encoded))]
    return names


cdef Names pos_names = names_of(POS_NAMES)


cdef int grow(Column* column, size_t size) except -1 nogil:
    if size > INT32_MAX:
        with gil:
            raise InputError("the labels of one row would take over 2 GB; split it first")
    size = min(2 * size, <size_t>INT32_MAX)
    cdef void* text = realloc(column.text, size + SLACK)
    if text == NULL:
        refuse_memory()
    column.text, column.room = <char*>text, size
    return 0


cdef inline void copy(char* target, const char* source, size_t size, size_t slack) noexcept nogil:
    """`slack` bytes can be read at the source."""
    if size <= SLACK and slack >= SLACK:
        memcpy(target, source, SLACK)
    else:
        memcpy(target, source, size)


cdef int add_words(Column* column, const Batch* batch, const char* data_end) except -1 nogil:
    cdef const int32_t* starts = batch.analysis.units.start
    cdef int32_t* ends = column.ends.data() + batch.first
    cdef size_t used = ends[0], size
    cdef const char* word
    cdef Py_ssize_t k
    for k in range(batch.count):
        word = <const char*>batch.analysis.units.source.data + starts[batch.words[k].start]
        size = starts[batch.words[k].end] - starts[batch.words[k].start]
        if used + size > column.room:
            grow(column, used + size)
        copy(column.text + used, word, size, data_end - word)
        used += size
        ends[k + 1] = used
    return 0


cdef int add_names(
    Column* column, const Batch* batch, const Names* names, int trait
) except -1 nogil:
    cdef int32_t* ends = column.ends.data() + batch.first
    cdef uint8_t* is_null = column.is_null.data() + batch.first
    cdef size_t used = ends[0], size, name
    cdef Py_ssize_t k
    for k in range(batch.count):
        name = batch.words[k].traits[trait]
        size = names.ends[name + 1] - names.ends[name]
        if used + size > column.room:
            grow(column, used + size)
        copy(column.text + used, names.text.data() + names.ends[name], size, SLACK)
        used += size
        ends[k + 1], is_null[k] = used, names.is_null[name]
    return 0


cdef inline Text text_of(const Word* word, int field) noexcept nogil:
    if field == LEMMA_FIELD:
        return word.lemma
    return word.norm if field == NORM_FIELD else word.reading


cdef int add_texts(Column* column, const Batch* batch, bint keeps_surrogates) except -1 nogil:
    cdef int32_t* ends = column.ends.data() + batch.first
    cdef uint8_t* is_null = column.is_null.data() + batch.first
    cdef int field = column.field
    cdef size_t used = ends[0]
    cdef char* start
    cdef char* target
    cdef Text text
    cdef Py_ssize_t k, at
    for k in range(batch.count):
        text = text_of(batch.words[k], field)
        if used + 4 * <size_t>text.length > column.room:
            grow(column, used + 4 * <size_t>text.length)
        target = start = column.text + used
        for at in range(text.length if text.codes else 0):
            target = encode(target, text.codes[at], keeps_surrogates)
        used += target - start
        ends[k + 1], is_null[k] = used, text.codes == NULL
    return 0


@cython.final
cdef class Table:
    """Room for the labels of some rows, which one thread fills again and again.

    `fields` has the bit of each field that is wanted. `allocate` gives Arrow's buffers, whose pool
    keeps its pages when they are freed, which `malloc` does not. Arrow can hold no lone surrogate.
    """

    cdef Engine engine
    cdef object allocate
    cdef int request
    cdef vector[Column] columns
    cdef vector[int32_t] row_ends, word_starts
    cdef size_t word_count
    cdef Rows rows
    cdef Group group
    cdef int row_end  # in the group's text, of the row that is being filled
    # Those of each engine that has been met, as a combined model has several.
    cdef vector[PyObject*] engines
    cdef vector[Names] tag_names

    def __cinit__(self, Engine engine not None, fields, allocate=None):
        cdef size_t k
        self.allocate = allocate
        self.engine, self.request = engine, sum(fields) | TAG_FIELD | OWN_FIELDS
        self.columns.resize(1 + len(fields))
        for k, field in enumerate([NO_FIELDS, *fields]):
            self.columns[k].field = field
            self.columns[k].ends.push_back(0)
            grow(&self.columns[k], 0)

    def __dealloc__(self):
        cdef size_t k
        for k in range(self.columns.size()):
            free(self.columns[k].text)

    cdef const Names* tags_of(self, PyObject* engine) except NULL nogil:
        cdef size_t k
        for k in range(self.engines.size()):
            if self.engines[k] == engine:
                return &self.tag_names[k]
        with gil:
            self.tag_names.push_back(names_of((<Engine>engine).tag_names))
            self.engines.push_back(engine)
        return &self.tag_names.back()

    cdef PyObject* sole_engine(self, Py_ssize_t row) except NULL nogil:
        """The member that reads all of a short row, or else the combined engine."""
        cdef Source source = Source(
            self.rows.text + self.rows.offsets[row], UTF8, row_size(&self.rows, row)
        )
        cdef Units units
        cdef Route route
        cdef Arena arena
        if source.length > GROUP_BYTES // 4:  # it would gain less than routing it twice costs
            return <PyObject*>self.engine
        read_units(&source, &units, &arena)
        self.engine.router.route(&units, &route, &arena)
        if route.count > 1:
            return <PyObject*>self.engine
        return self.engine.router.engine_of(route.items.member)

    cdef int add_rows(self) except -1 nogil:
        """Rows in a run that one member reads go straight to it, which can join them."""
        cdef PyObject* engine = <PyObject*>self.engine
        cdef PyObject* following
        cdef Py_ssize_t row
        for row in range(self.rows.count if self.engine.router is not None else 0):
            following = self.sole_engine(row)
            if following != engine:
                self.add_run(<Engine>engine, row)
                engine = following
        return self.add_run(<Engine>engine, self.rows.count)

    cdef int add_run(self, Engine engine, Py_ssize_t end_row) except -1 nogil:
        cdef Rows run = Rows(self.rows.text, self.rows.offsets, end_row)
        cdef Analysis analysis
        cdef Arena arena, of_words
        while next_group(&self.group, &run, engine.is_local, &analysis.units.source):
            self.row_end = row_size(&run, self.group.row)
            engine.analyse(&analysis, self.request, &arena)
            while engine.label_more(&analysis, &of_words):
                self.add_stretch(&analysis, &of_words)
            self.row_ends.resize(self.group.end_row + 1, self.word_count)
            arena.clear()
        return 0

    cdef int find_rows(self, const Batch* batch) except -1 nogil:
        """End each row of the group that one of these words comes after, and place the words."""
        cdef const int32_t* starts = batch.analysis.units.start
        cdef Py_ssize_t k, end
        for k in range(batch.count):
            while starts[batch.words[k].start] >= self.row_end + GAP:
                self.row_ends.push_back(batch.first + k)
                self.row_end += GAP + row_size(&self.rows, self.row_ends.size() - 1)
            end = self.rows.offsets[self.row_ends.size()] - self.rows.offsets[0]
            self.word_starts.push_back(end - self.row_end + starts[batch.words[k].start])
        return 0

    cdef const char* data_end(self, const Analysis* analysis) noexcept nogil:
        if analysis.units.source.data == <const void*>self.group.text:
            return self.group.text + sizeof(self.group.text)
        return self.rows.text + self.rows.offsets[self.rows.count]

    cdef int add_stretch(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        cdef Batch batch = Batch(analysis, NULL, 0, self.word_count)
        cdef Column* column
        cdef Py_ssize_t k
        batch.words = <const Word**>take(arena, analysis.coarse.count * sizeof(Word*))
        for k in range(analysis.coarse.count):
            batch.words[batch.count] = analysis.coarse.items + k
            batch.count += not is_edge(analysis.coarse.items + k)
        self.find_rows(&batch)
        self.word_count += batch.count
        for k in range(<Py_ssize_t>self.columns.size()):
            column = &self.columns[k]
            if column.ends.size() <= self.word_count:
                column.ends.resize(2 * self.word_count + 1)
                column.is_null.resize(2 * self.word_count + 1)
            if column.field == NO_FIELDS:
                add_words(column, &batch, self.data_end(analysis))
            elif column.field == POS_FIELD:
                add_names(column, &batch, &pos_names, POS)
            elif column.field == TAG_FIELD:
                add_names(column, &batch, self.tags_of(analysis.engine), TAG)
            else:
                add_texts(column, &batch, self.allocate is None)
        return 0

    def label_rows(self, data, offsets):
        """Where each word starts, and the buffers of `Lists` for the words and each field."""
        cdef Buffers buffers = Buffers()
        self.rows = rows_of(buffers, data, offsets)
        self.word_count = self.group.end_row = 0
        self.row_ends.assign(1, 0)
        self.word_starts.clear()
        with nogil:
            self.add_rows()
        row_ends = self.copied(self.row_ends.data(), 4 * self.row_ends.size())
        columns = [self.buffers_of(place, row_ends) for place in range(self.columns.size())]
        return copy_out(self.word_starts.data(), 4 * self.word_count), columns

    cdef tuple buffers_of(self, size_t place, row_ends):
        cdef const Column* column = &self.columns[place]
        return (
            row_ends,
            copy_out(column.is_null.data(), self.word_count),
            self.copied(column.ends.data(), 4 * (self.word_count + 1)),
            self.copied(column.text, column.ends[self.word_count]),
        )

    cdef object copied(self, const void* data, size_t size):
        if self.allocate is None:
            return copy_out(data, size)
        buffer = self.allocate(size)
        memcpy(<void*><size_t>buffer.address, data, size)
        return buffer
