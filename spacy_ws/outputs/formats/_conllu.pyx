"""Writes labelled words as CoNLL-U, without the GIL. conllu.py says where the sentences are."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memmove

from spacy_ws.engine._words cimport Py_UNICODE_ISLINEBREAK
from spacy_ws.engine.utf8._bytes cimport Bytes, Strings, encode, strings_of
from spacy_ws.engine.utf8._rows cimport Rows, row_size, rows_of
from spacy_ws.outputs.formats._writing cimport (
    LONGEST_ESCAPE,
    Slice,
    are_plain,
    put,
    put_escape,
    put_slice,
    string_at,
)
from spacy_ws.support._memory cimport Buffers
from spacy_ws.text._characters cimport decode


cdef extern from "Python.h":
    bint Py_UNICODE_ISSPACE(uint32_t code) nogil

cdef enum:
    FORM, LEMMA, POS, TAG, NORM, READING, COLUMN_COUNT

cdef enum:
    ZERO_WIDTH_SPACE = 0x200B
    FIXED_BYTES = 128  # at most, in a line beside its cells

NAMES = ("words", "lemma", "pos", "tag", "norm", "reading")


cdef char* put_number(char* target, uint32_t number) noexcept nogil:
    if number >= 10:
        target = put_number(target, number // 10)
    target[0] = c"0" + number % 10
    return target + 1


cdef char* put_tidied(char* target, Slice cell, int column) noexcept nogil:
    """Each run of whitespace is one space. Only a form keeps those at its ends."""
    cdef const char* start = target
    cdef Py_ssize_t at = 0
    cdef bint has_space = False
    cdef uint32_t code
    while at < cell.size:
        code = decode(<const uint8_t*>cell.text, &at, cell.size)
        if Py_UNICODE_ISSPACE(code):
            has_space = column == FORM or target > start
            continue
        if has_space:
            target, has_space = put(target, b"_") if column == TAG else put(target, b" "), False
        if column >= NORM and (code == c"|" or code == c"\\"):
            target = put(target, b"\\p") if code == c"|" else put(target, b"\\\\")
        else:
            target = encode(target, code, True)
    return put(target, b" ") if has_space and column == FORM else target


cdef char* put_spaces_after(char* target, Slice space) noexcept nogil:
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    target = put(target, b"SpacesAfter=")
    while at < space.size:
        code = decode(<const uint8_t*>space.text, &at, space.size)
        if code == c" " or code == c"\t":
            target = put(target, b"\\s") if code == c" " else put(target, b"\\t")
        else:
            target = put_escape(target, code, b"0123456789ABCDEF")
    return put(target, b"|")


cdef char* put_space_in_text(char* target, Slice space) noexcept nogil:
    """A zero-width space may part words here, but it is no whitespace to UD. The note keeps it."""
    cdef const char* start = target
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < space.size:
        code = decode(<const uint8_t*>space.text, &at, space.size)
        if code != ZERO_WIDTH_SPACE:
            target = encode(target, c" " if Py_UNICODE_ISLINEBREAK(code) else code, True)
    return put(target, b" ") if target == start else target


@cython.final
cdef class Writer:
    cdef Bytes output
    cdef Strings columns[COLUMN_COUNT]
    cdef bint is_plain[COLUMN_COUNT]
    cdef const char* text
    cdef const int32_t* starts
    cdef const uint8_t* names  # for each word, into `labels`; NULL if there are none
    cdef Rows labels

    cdef inline char* put_cell(self, char* target, int column, Py_ssize_t word) noexcept nogil:
        cdef Slice cell = string_at(&self.columns[column], word)
        if self.is_plain[column]:
            return put_slice(target, cell)
        return put_tidied(target, cell, column)

    cdef inline char* put_column(self, char* target, int column, Py_ssize_t word) noexcept nogil:
        cdef char* end = self.put_cell(target, column, word)
        return put(end, b"\t") if end > target else put(target, b"_\t")

    cdef inline char* put_note(
        self, char* target, const char* name, int column, Py_ssize_t word
    ) noexcept nogil:
        """Notes end in a bar, and the last one's is written over."""
        cdef char* value = put(target, name)
        cdef char* end = self.put_cell(value, column, word)
        return put(end, b"|") if end > value else target

    cdef inline Slice space_after(self, Py_ssize_t word, Py_ssize_t row_end) noexcept nogil:
        if word + 1 == row_end:
            return Slice(b" ", 1, False)
        cdef int end = self.starts[word] + string_at(&self.columns[<int>FORM], word).size
        return Slice(self.text + end, self.starts[word + 1] - end, False)

    cdef size_t most_bytes(
        self, Py_ssize_t first, Py_ssize_t end, Py_ssize_t row_end
    ) noexcept nogil:
        """That some words' lines take, together with their text."""
        cdef Slice last_space = self.space_after(end - 1, row_end)
        cdef size_t size = self.starts[end - 1] - self.starts[first] + last_space.size
        cdef int column
        for column in range(COLUMN_COUNT):
            if self.columns[column].ends:
                size += self.columns[column].ends[end] - self.columns[column].ends[first]
        return (LONGEST_ESCAPE + 1) * size + FIXED_BYTES * (end - first + 1)

    cdef int add_text(self, Py_ssize_t first, Py_ssize_t end, Py_ssize_t row_end) except -1 nogil:
        cdef char* start = put(self.output.data + self.output.used, b"# text = ")
        cdef char* target = start
        cdef Py_ssize_t word
        cdef Slice space
        for word in range(first, end):
            target = self.put_cell(target, FORM, word)
            space = self.space_after(word, row_end)
            if space.size and word + 1 < end:
                target = put_space_in_text(target, space)
        if target > start and start[0] == c" ":  # as a mark that stands on a space does
            target -= 1
            memmove(start, start + 1, target - start)
        self.output.end_at(put(target - (target > start and (target - 1)[0] == c" "), b"\n"))
        return 0

    cdef int add_lines(self, Py_ssize_t first, Py_ssize_t end, Py_ssize_t row_end) except -1 nogil:
        cdef char* target = self.output.data + self.output.used
        cdef char* notes
        cdef Py_ssize_t word
        cdef Slice space, label
        cdef int column
        for word in range(first, end):
            target = put(put_number(target, word - first + 1), b"\t")
            for column in range(NORM):
                target = self.put_column(target, column, word)
            notes = put(target, b"_\t_\t_\t_\t")
            target = self.put_note(notes, b"Norm=", NORM, word)
            target = self.put_note(target, b"Reading=", READING, word)
            if self.names and self.names[word]:
                label.text = self.labels.text + self.labels.offsets[self.names[word]]
                label.size, label.has_slack = row_size(&self.labels, self.names[word]), False
                target = put(put_slice(put(target, b"NER="), label), b"|")
            space = self.space_after(word, row_end)
            if space.size == 0:
                target = put(target, b"SpaceAfter=No|")
            elif space.size > 1 or space.text[0] != c" ":
                target = put_spaces_after(target, space)
            target = put(target - 1, b"\n") if target > notes else put(target, b"_\n")
        self.output.end_at(put(target, b"\n"))
        return 0


def conllu(bytes text not None, starts, dict columns, heads, ends, names, labels):
    """Sentence i has heads[i] as its first comments, and its words end at ends[i].

    `names` is None, or has each word's place among `labels`, of which the first is none.
    """
    cdef Writer writer = Writer()
    cdef Buffers buffers = Buffers()
    cdef Rows comments = rows_of(buffers, heads.data, heads.offsets)
    cdef const int32_t* sentence_ends = <int32_t*>buffers.exactly(ends, 4, comments.count)
    cdef Py_ssize_t count = 0, first = 0, k, end
    cdef const int32_t* row_end = <int32_t*>buffers.hold(columns["words"].row_ends, 4, &count)
    cdef Slice head
    for k, name in enumerate(NAMES):
        writer.columns[k] = strings_of(buffers, columns.get(name))
    count = writer.columns[<int>FORM].count
    writer.output, writer.text = Bytes(), text
    writer.starts = <int32_t*>buffers.exactly(starts, 4, count)
    if names is not None:
        writer.names = <uint8_t*>buffers.exactly(names, 1, count)
        writer.labels = rows_of(buffers, labels.data, labels.offsets)
    with nogil:
        for k in range(COLUMN_COUNT):
            writer.is_plain[k] = are_plain(&writer.columns[k])
        for k in range(comments.count):
            end = min(sentence_ends[k], count)
            if end <= first:  # a blank line, which CoNLL-U cannot hold
                continue
            while row_end[0] < end:
                row_end += 1
            head = Slice(comments.text + comments.offsets[k], row_size(&comments, k), False)
            writer.output.end_with_room(head.size + writer.most_bytes(first, end, row_end[0]))
            writer.output.end_at(put_slice(writer.output.data + writer.output.used, head))
            writer.add_text(first, end, row_end[0])
            writer.add_lines(first, end, row_end[0])
            first = end
    return writer.output.whole()
