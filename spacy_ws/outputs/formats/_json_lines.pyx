"""Writes rows and their lists of strings as JSON Lines, as `to_json` would, without the GIL."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from spacy_ws.engine.utf8._bytes cimport Bytes, Strings, encode, strings_of
from spacy_ws.engine.utf8._rows cimport Rows, row_size, rows_of
from spacy_ws.outputs.formats._writing cimport (
    LONGEST_ESCAPE,
    SHORT,
    Slice,
    are_plain,
    is_plain,
    put,
    put_escape,
    put_slice,
    string_at,
)
from spacy_ws.support._memory cimport Buffers
from spacy_ws.text._characters cimport decode

cdef struct Column:
    Slice key  # with all that stands before the first string
    const int32_t* row_ends
    Strings strings
    bint is_plain

cdef char SHORT_ESCAPES[128]
for _character, _letter in zip(b'"\\\b\f\n\r\t', b'"\\bfnrt'):
    SHORT_ESCAPES[_character] = _letter


cdef char* put_escaped(char* target, Slice string) noexcept nogil:
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < string.size:
        code = decode(<const uint8_t*>string.text, &at, string.size)
        if code < 128 and SHORT_ESCAPES[code]:
            target[0], target[1] = c"\\", SHORT_ESCAPES[code]
            target += 2
        elif code < 0x20 or 0x7F <= code < 0xA0 or code | 1 == 0x2029 or 0xD800 <= code < 0xE000:
            target = put_escape(target, code, b"0123456789abcdef")
        else:
            target = encode(target, code, False)
    return target


cdef inline char* put_string(char* target, Slice string, bint as_it_is) noexcept nogil:
    target = put(target, b'"')
    return put(put_slice(target, string) if as_it_is else put_escaped(target, string), b'"')


cdef int add_list(Bytes output, const Column* column, Py_ssize_t row) except -1 nogil:
    cdef Strings strings = column.strings  # a copy can stay in registers
    cdef Py_ssize_t first = column.row_ends[row], end = column.row_ends[row + 1], k
    cdef size_t size = strings.ends[end] - strings.ends[first]
    size = LONGEST_ESCAPE * (size + end - first) + column.key.size + SHORT + 1
    cdef char* target = put_slice(output.end_with_room(size), column.key)
    for k in range(first, end):
        if strings.is_null and strings.is_null[k]:
            target = put(target, b"null, ")
        else:
            target = put(put_string(target, string_at(&strings, k), column.is_plain), b", ")
    output.end_at(put(target - 2 * (end > first), b"]"))
    return 0


def json_lines(rows, dict columns, tails):
    """`tails` is None, or has for each row its other members, after a comma."""
    cdef Buffers buffers = Buffers()
    cdef Rows texts = rows_of(buffers, rows.data, rows.offsets)
    cdef vector[Column] wanted = vector[Column](len(columns))
    cdef Bytes output = Bytes()
    cdef Py_ssize_t row, k
    cdef Slice part
    cdef char* target
    cdef bint has_tails = tails is not None
    cdef Rows ends = rows_of(buffers, tails.data, tails.offsets) if has_tails else texts
    for k, (name, lists) in enumerate(columns.items()):
        key = f', "{name}": ['.encode()
        part = Slice(<char*>buffers.exactly(key, 1, len(key)), len(key), False)
        wanted[k].key, wanted[k].strings = part, strings_of(buffers, lists)
        wanted[k].row_ends = <int32_t*>buffers.exactly(lists.row_ends, 4, texts.count + 1)
    with nogil:
        for k in range(<Py_ssize_t>wanted.size()):
            wanted[k].is_plain = are_plain(&wanted[k].strings)
        for row in range(texts.count):
            part = Slice(texts.text + texts.offsets[row], row_size(&texts, row), False)
            target = put(output.end_with_room(LONGEST_ESCAPE * part.size + SHORT), b'{"text": ')
            output.end_at(put_string(target, part, is_plain(part.text, part.size)))
            for k in range(<Py_ssize_t>wanted.size()):
                add_list(output, &wanted[k], row)
            part.size = 0
            if has_tails:
                part = Slice(ends.text + ends.offsets[row], row_size(&ends, row), False)
            output.end_at(put(put_slice(output.end_with_room(part.size + SHORT), part), b"}\n"))
    return output.whole()


def json_arrays(lists):
    """Each list as a str of JSON."""
    cdef Buffers buffers = Buffers()
    cdef Py_ssize_t count = 0, row
    cdef Column column = Column(Slice(b"[", 1, False), NULL, strings_of(buffers, lists), False)
    cdef Bytes output = Bytes()
    column.row_ends = <int32_t*>buffers.hold(lists.row_ends, 4, &count)
    column.is_plain, arrays = are_plain(&column.strings), []
    for row in range(count - 1):
        output.used = 0
        add_list(output, &column, row)
        arrays.append(output.data[:output.used].decode("utf-8"))
    return arrays
