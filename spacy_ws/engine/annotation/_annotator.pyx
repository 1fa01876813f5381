"""Makes Python objects of labelled words: tokens, and terms."""

from cpython.object cimport PyTypeObject
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport uint32_t

from spacy_ws.engine.annotation._labeller cimport Analysis, Labeller, is_as_written
from spacy_ws.engine.annotation._plain_terms cimport PlainTerms
from spacy_ws.engine.annotation._words cimport (
    NORM_FIELD,
    POS,
    POS_FIELD,
    TAG,
    Text,
    Word,
    has_case,
    is_edge,
    is_shorthand,
    is_sign,
    lower,
)
from spacy_ws.text._characters cimport Units
from spacy_ws.text._memory cimport Arena
from spacy_ws.text._strings cimport string_of

from unicodedata import normalize

from spacy_ws.engine.annotation.fields import FIELDS, POS_NAMES, pos_number
from spacy_ws.engine.token import Token
from spacy_ws.io.errors import InputError


cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t size)
    void PyObject_GC_UnTrack(void* value)

cdef tuple pos_names = POS_NAMES
cdef object token_class = Token


cdef inline object string_or_none(Text text):
    return string_of(text.codes, text.length) if text.codes else None


cdef inline bint are_one(Text first, Text second) noexcept:
    return first.codes == second.codes and first.length == second.length


cdef inline void put(object token, int place, object value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(token, place, value)


cdef inline object field_of(const Units* units, const Word* word, object written, Text text):
    return written if text.codes and is_as_written(units, word, text) else string_or_none(text)


cdef int add_term(
    list result, const Units* units, const Word* word,
    uint32_t wanted_pos, bint offsets, Arena* arena,
) except -1:
    cdef Text norm = word.norm
    if not wanted_pos & 1 << word.traits[POS]:
        return 0
    if is_sign(word) and not is_shorthand(word.text.codes[0]):
        return 0
    if has_case(word) or norm.codes != word.key.codes:
        lower(&norm, arena)
    term = string_or_none(norm)
    if is_sign(word):
        term = normalize("NFKC", term).lower()
    result.append((term, units.start[word.start], units.start[word.end]) if offsets else term)
    return 0


cdef class Annotator(Labeller):
    cdef PlainTerms plain_terms

    def __cinit__(self, plan):
        self.plain_terms = plan.plain_terms

    @property
    def field_names(self):
        return tuple([name for bit, name in enumerate(FIELDS) if self.fields >> bit & 1])

    def tokens(self, text):
        cdef Analysis analysis
        cdef Arena arena
        cdef const Units* units = &analysis.units
        cdef const Word* word
        cdef list result = []
        cdef int k, start, end
        cdef bint is_plain, is_same
        self.analyse(text, &analysis, self.fields, self.is_coarse, &arena)
        for k in range(analysis.coarse.count):
            word = analysis.coarse.items + k
            if is_edge(word):
                continue
            start, end = units.start[word.start], units.start[word.end]
            is_plain = is_as_written(units, word, word.text)
            if is_plain:
                written = string_or_none(word.text)
            else:
                written = PyUnicode_Substring(text, start, end)
            is_same = is_plain and are_one(word.lemma, word.text)
            lemma = written if is_same else field_of(units, word, written, word.lemma)
            is_same = are_one(word.norm, word.lemma)
            token = PyType_GenericAlloc(<PyTypeObject*>token_class, 8)
            # It can be in no cycle, and the collector would keep visiting millions of them.
            PyObject_GC_UnTrack(<void*>token)
            put(token, 0, written)
            put(token, 1, start)
            put(token, 2, end)
            put(token, 3, pos_names[word.traits[POS]])
            put(token, 4, self.tag_names[word.traits[TAG]])
            put(token, 5, lemma)
            put(token, 6, lemma if is_same else field_of(units, word, written, word.norm))
            put(token, 7, field_of(units, word, written, word.reading))
            result.append(token)
        return result

    def terms(self, text, pos, bint offsets):
        """Each compound follows its last piece."""
        if self.plain_terms is not None and pos is None and not offsets:
            if (found := self.plain_terms.terms(text)) is not None:
                return found
        cdef Analysis analysis
        cdef Arena arena
        cdef const Word* fine
        cdef const Word* coarse
        cdef list result = []
        cdef uint32_t wanted_pos = 0xFFFFFFFF if pos is None else self.pos_bits(pos)
        cdef int fields = NORM_FIELD if pos is None else NORM_FIELD | POS_FIELD, k
        self.analyse(text, &analysis, fields, True, &arena)
        coarse = analysis.coarse.items
        for k in range(analysis.fine.count):
            fine = analysis.fine.items + k
            if is_edge(fine):
                continue
            add_term(result, &analysis.units, fine, wanted_pos, offsets, &arena)
            while coarse.end < fine.end:
                coarse += 1
            if coarse.end == fine.end and coarse.start < fine.start:
                add_term(result, &analysis.units, coarse, wanted_pos, offsets, &arena)
        return result

    def pos_bits(self, pos):
        if not self.fields & POS_FIELD:
            raise InputError("the model has no parts of speech; `spacy-ws train tagger` adds them")
        names = pos.split(",") if isinstance(pos, str) else pos
        return sum({1 << pos_number(name) for name in names})
