"""Makes an `Encoding` from given tokens, through its pickled state: it has no constructor."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_FindChar
from libc.string cimport memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

import json

from tokenizers import Encoding

COLUMNS = "ids", "tokens", "words", "offsets", "type_ids", "special_tokens_mask", "attention_mask"

# A token. In the row of a word, its offsets and number count from that word's.
cdef struct Token:
    size_t id
    size_t start
    size_t end
    size_t word  # later pre-tokenizers may cut our word in parts, and each has a number
    size_t spelling_start  # in `spellings`
    size_t spelling_size

cdef enum:
    MOST_BYTES_A_TOKEN = 128  # in the state, less its spelling
    MOST_OTHER_BYTES = 256


cdef inline char* put_number(char* out, size_t number, char after) noexcept:
    cdef size_t size = 1, rest = number, k
    while rest >= 10:
        size, rest = size + 1, rest // 10
    for k in range(size):
        out[size - 1 - k] = c"0" + number % 10
        number //= 10
    out[size] = after
    return out + size + 1


cdef inline char* put_text(char* out, const char* text) noexcept:
    while text[0]:
        out[0] = text[0]
        out, text = out + 1, text + 1
    return out


cdef inline size_t characters_begun(const char* utf8, Py_ssize_t size) noexcept:
    cdef size_t count = 0
    cdef Py_ssize_t k
    for k in range(size):
        count += utf8[k] & 0xC0 != 0x80
    return count


@cython.final
@cython.no_gc
cdef class Piece:
    """Some normalised text, and its place in the original."""

    cdef readonly object text  # perhaps of a subclass of str, such as numpy's
    cdef readonly size_t start, end
    cdef readonly object added_id  # if it is an added token
    cdef readonly list origins  # the span of each character, unless they map one to one

    def __cinit__(self, text, size_t start, size_t end, added_id=None, list origins=None):
        self.text, self.start, self.end = text, start, end
        self.added_id, self.origins = added_id, origins


def number_words(words, dict row_of not None, size_t first_row):
    """The row of each word, and the new words in order. Those get the rows from `first_row` on."""
    cdef list rows = [], new_words = []
    for word in words:
        row = row_of.get(word)
        if row is None:
            row = row_of[word] = first_row + len(new_words)
            new_words.append(word)
        rows.append(row)
    return rows, new_words


@cython.final
cdef class Frame:
    """What stands around a text's tokens in an `Encoding`, such as [CLS] and [SEP].

    `state` is that of an encoding whose token at `start` stands for the text. With the ids
    [2, 0, 3], the text's own go between  {"ids":[2,  and  3],"tokens":["[CLS]",  and so on.
    """

    cdef vector[string] between
    cdef size_t size, start, type_id
    cdef bint has_range
    cdef readonly size_t token_count

    def __cinit__(self, state, size_t start):
        self.start, self.type_id = start, state["type_ids"][start]
        self.token_count, self.has_range = len(state["ids"]) - 1, bool(state["sequence_ranges"])
        ending = "{"
        for name in COLUMNS:
            items = [json.dumps(item) for item in state[name]]
            opening = "".join([f"{item}," for item in items[:start]])
            self.between.push_back(f'{ending}"{name}":[{opening}'.encode())
            ending = ",".join(items[start + 1:]) + "],"
        self.between.push_back(ending.encode())
        self.size = sum(map(len, self.between))

    cdef char* put_between(self, char* out, size_t place) noexcept:
        """What comes before the text's part of one list. No comma may end the last list."""
        cdef const string* text = &self.between[place]
        if text.front() == c"]" and (out - 1)[0] == c",":
            out -= 1
        memcpy(out, text.data(), text.size())
        return out + text.size()


@cython.final
cdef class EncodingWriter:
    """First learn the tokens of words. Then add words and tokens, and `finish`, for each text."""

    # Row r is known[row_ends[r]:row_ends[r + 1]], and takes up word_counts[r] numbers.
    cdef vector[Token] known
    cdef vector[size_t] row_ends, word_counts
    cdef string spellings  # each quoted for JSON, with a comma after it
    cdef vector[Token] tokens
    cdef size_t word_count
    cdef vector[char] state

    def __cinit__(self):
        self.row_ends.push_back(0)

    def row_count(self):
        return self.word_counts.size()

    def learn_words(self, list words not None, tokenize):
        """Add a row for each word, from a model's `tokenize`, whose offsets count bytes."""
        cdef const char* data
        cdef Py_ssize_t size = 0, start, end
        for word in words:
            data = PyUnicode_AsUTF8AndSize(word, &size)
            for token in tokenize(word):
                number, spelling, (start, end) = token.as_tuple()
                start = characters_begun(data, min(start + 1, size)) - 1
                end = characters_begun(data, min(end, size))
                self.known.push_back(self.new_token(number, spelling, start, end, 0))
            self.end_row(1)

    def learn_text(self, encoding, str delimiter):
        """Add a row for each word of an encoded text in which `delimiter` ends every word.

        With | as the delimiter, the tokens  | 図書 ##館 | へ |  give two rows.
        """
        cdef size_t word_start = 0, first_word = 0, start, end, word
        cdef Py_ssize_t k
        cdef list ids = encoding.ids, spellings = encoding.tokens
        cdef list offsets = encoding.offsets, words = encoding.word_ids
        cdef str spelling
        for k in range(len(ids)):
            spelling, (start, end), word = spellings[k], offsets[k], words[k]
            if spelling != delimiter:
                start, end, word = start - word_start, end - word_start, word - first_word
                self.known.push_back(self.new_token(ids[k], spelling, start, end, word))
                continue
            if start > 0:
                self.end_row(word - first_word)
            word_start, first_word = end, word + 1

    cdef int end_row(self, size_t word_count) except -1:
        self.row_ends.push_back(self.known.size())
        self.word_counts.push_back(word_count)
        return 0

    cdef Token new_token(
        self, size_t number, str spelling, size_t start, size_t end, size_t word
    ) except *:
        cdef Py_ssize_t size = 0, k
        cdef const char* data = PyUnicode_AsUTF8AndSize(spelling, &size)
        cdef size_t first = self.spellings.size()
        cdef unsigned char byte
        self.spellings.push_back(c'"')
        for k in range(size):
            byte = data[k]
            if byte < 32 or byte == c'"' or byte == c"\\":
                self.spellings.append(<bytes>(b"\\u%04x" % byte))
            else:
                self.spellings.push_back(byte)
        self.spellings.append(b'",')
        return Token(number, start, end, word, first, self.spellings.size() - first)

    def add_token(self, number, str spelling not None, start, end, word):
        """One token. Where `word` is None, here and below, words are numbered as they come."""
        word = self.word_count if word is None else word
        self.tokens.push_back(self.new_token(number, spelling, start, end, word))
        self.word_count += 1

    @cython.boundscheck(True)
    def add_words(self, Piece piece not None, list words not None, rows, word):
        """The tokens of the `words` of a piece. The iterator `rows` gives the row of each."""
        cdef object text = piece.text
        cdef Py_ssize_t length = len(text)
        cdef str spelling
        cdef list origins = piece.origins
        cdef size_t shift = piece.start, at = 0, row, k
        cdef Token token
        for spelling in words:
            at = PyUnicode_FindChar(text, spelling[0], at, length, 1)  # past any whitespace
            if at >= <size_t>length:
                raise IndexError("a word is not in its piece")
            row = next(rows)
            for k in range(self.row_ends.at(row), self.row_ends.at(row + 1)):
                token = self.known[k]
                if origins is None:
                    token.start, token.end = shift + at + token.start, shift + at + token.end
                else:
                    token.start = origins[at + token.start][0]
                    token.end = origins[at + token.end - 1][1]
                token.word = self.word_count + token.word if word is None else <size_t>word
                self.tokens.push_back(token)
            self.word_count += self.word_counts[row]
            at += len(spelling)

    def __len__(self):
        return self.tokens.size()

    def finish(self, Frame frame not None):
        """The `Encoding` of what was added, inside a frame."""
        cdef size_t room = MOST_OTHER_BYTES + frame.size
        cdef Token token
        for token in self.tokens:
            room += MOST_BYTES_A_TOKEN + token.spelling_size
        if self.state.size() < room:
            self.state.resize(room)
        cdef char* end = self.write_state(self.state.data(), frame)
        self.tokens.clear()
        self.word_count = 0
        encoding = Encoding()
        encoding.__setstate__(PyBytes_FromStringAndSize(self.state.data(), end - self.state.data()))
        return encoding

    cdef char* write_state(self, char* out, Frame frame) noexcept:
        """The lists come in the order of `COLUMNS`."""
        cdef Token token
        out = frame.put_between(out, 0)
        for token in self.tokens:
            out = put_number(out, token.id, c",")
        out = frame.put_between(out, 1)
        for token in self.tokens:
            memcpy(out, self.spellings.data() + token.spelling_start, token.spelling_size)
            out += token.spelling_size
        out = frame.put_between(out, 2)
        for token in self.tokens:
            out = put_number(out, token.word, c",")
        out = frame.put_between(out, 3)
        for token in self.tokens:
            out = put_number(put_text(out, b"["), token.start, c",")
            out = put_text(put_number(out, token.end, c"]"), b",")
        out = self.repeat(frame.put_between(out, 4), frame.type_id)
        out = self.repeat(frame.put_between(out, 5), 0)
        out = self.repeat(frame.put_between(out, 6), 1)
        out = put_text(frame.put_between(out, 7), b'"overflowing":[],"sequence_ranges":{')
        if frame.has_range:
            out = put_number(put_text(out, b'"0":{"start":'), frame.start, c",")
            out = put_number(put_text(out, b'"end":'), frame.start + self.tokens.size(), c"}")
        return put_text(out, b"}}")

    cdef char* repeat(self, char* out, size_t value) noexcept:
        cdef size_t _
        for _ in range(self.tokens.size()):
            out = put_number(out, value, c",")
        return out
