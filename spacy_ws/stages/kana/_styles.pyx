"""Sounds out a number's elements, with their sound changes. section.py explains the table."""

cimport cython

from spacy_ws.stages.kana._sounds cimport following, move_to, write
from spacy_ws.support._memory cimport require


cdef inline void change_ending(Pen* pen, const Item* ending) noexcept nogil:
    pen.length = max(pen.length - (ending.head >> 1), pen.word_start)
    write(pen, ending)


@cython.final
cdef class Styles:
    """Style 0 is an element's, so it also stands for no counter."""

    def __cinit__(self, section, Sounds sounds not None):
        cdef Py_ssize_t i
        cdef bint is_sound = True
        self.buffers, self.sounds = Buffers(), sounds
        self.cells = <uint32_t*>self.buffers.hold(section.styles, 4 * COLUMN_COUNT, &self.count)
        require(self.count >= ELEMENT_COUNT, "the numbers lack an element")
        for i in range(self.count * COLUMN_COUNT):
            is_sound &= self.cells[i] < sounds.offset_count
        is_sound &= self.cells[self.count * COLUMN_COUNT - 1] == 0
        require(is_sound, "the numbers point outside their tables")

    cdef const Item* cell(self, int style, int column) noexcept nogil:
        return <Item*>(self.sounds.runs + self.cells[<size_t>style * COLUMN_COUNT + column])

    cdef int column_for(self, int style, const Number* number) noexcept nogil:
        """Or -1, if the style is not for this number."""
        cdef const uint32_t* row = self.cells + <size_t>style * COLUMN_COUNT
        cdef int column = FIRST_VALUE + min(number.small_value, 11) - 1
        if number.small_value == 0 or row[column] == 0:
            column = number.elements[number.count - 1].kind
        return column if row[column] else -1

    cdef bint has_another(self, int style) noexcept nogil:
        return self.cells[<size_t>style * COLUMN_COUNT + HAS_ANOTHER] != 0

    cdef size_t room_for(self, const Number* number, int style) noexcept nogil:
        """Enough for all that `write_number` writes."""
        cdef size_t room = self.cell(style, self.column_for(style, number)).length if style else 0
        cdef const Item* ending
        cdef int k, column = AT_START
        for k in range(number.count):
            ending, column = self.cell(number.elements[k].kind, column), number.elements[k].kind
            room += ending.length + following(ending).length
        return room

    cdef void write_number(self, Pen* pen, const Number* number, int style) noexcept nogil:
        """As it sounds before a counter of this style, which must be one for it."""
        cdef int last_column = self.column_for(style, number) if style else 0
        cdef int k, column = AT_START
        cdef const Item* ending
        for k in range(number.count if last_column < FIRST_VALUE else 0):
            ending, column = self.cell(number.elements[k].kind, column), number.elements[k].kind
            change_ending(pen, ending)
            move_to(pen, number.elements[k].unit)
            write(pen, following(ending))
        if style:
            change_ending(pen, self.cell(style, last_column))
        move_to(pen, number.end - 1)
