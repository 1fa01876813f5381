"""Makes a Doc, and gives its tokens their labels."""

from cpython.object cimport Py_TYPE, PyObject, descrgetfunc, descrsetfunc
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from spacy_ws.engine._engine cimport Engine, maker_of
from spacy_ws.engine._results cimport Places, list_places
from spacy_ws.engine._tokens cimport are_one, is_spelled_by
from spacy_ws.engine._words cimport (
    INFLECTION_FIELD,
    LEMMA_FIELD,
    OWN_FIELDS,
    POS,
    TAG,
    TAG_FIELD,
    Analysis,
    Form,
    Text,
    Word,
    Words,
    form_of,
    is_edge,
)
from spacy_ws.pipeline._tokens cimport TokenIds
from spacy_ws.support._memory cimport Arena, fetch_early, take
from spacy_ws.text._characters cimport Source
from spacy_ws.text._strings cimport string_of

from spacy.tokens import Doc, Token

cdef enum:
    EXTRAS = TAG_FIELD | INFLECTION_FIELD | OWN_FIELDS

# The labels of a cached word's form, so that its next tokens need no search.
cdef struct Ready:
    PyObject* lemma  # NULL until they are known
    PyObject* norm
    uint64_t norm_id
    PyObject* morph  # for the form's own reading, with that inflection; or NULL
    int inflection

cdef object pos = Token.pos, tag = Token.tag, lemma = Token.lemma, morph = Token.morph
cdef object norm = Token.norm_, norm_id = Token.norm  # the id cannot be set


cdef inline int assign(object token, object attribute, object value) except -1:
    """As `token.attribute = value`, without looking it up. `Doc.from_array` is much slower."""
    cdef descrsetfunc setter = Py_TYPE(attribute).tp_descr_set
    return setter(attribute, token, value)


cdef inline uint64_t read(object token, object attribute) except? 0:
    cdef descrgetfunc getter = Py_TYPE(attribute).tp_descr_get
    return getter(attribute, token, None)


cdef inline object id_of(TokenIds ids, Text text):
    cdef Source source = Source(text.codes, 4, text.length)
    return ids.id_of(&source, 0, text.length) if text.codes else 0


cdef object morph_of(TokenIds morphs, uint32_t inflection, Text reading):
    """It is found by the number of the inflection as a character, and then the reading."""
    cdef Arena arena
    cdef uint32_t* codes = <uint32_t*>take(&arena, (reading.length + 1) * sizeof(uint32_t))
    codes[0] = inflection
    if reading.length:
        memcpy(codes + 1, reading.codes, reading.length * sizeof(uint32_t))
    return id_of(morphs, Text(codes, reading.length + 1))


cdef class ModelIds:
    """Those that depend on the model. `of_space` has the part of speech and tag of whitespace.

    `morphs` gives the `MorphAnalysis` for a word's features, or is None if there are none.
    """

    cdef TokenIds morphs
    cdef list tag_ids
    cdef tuple of_space
    cdef vector[Ready] ready  # by the form's number
    cdef list kept  # the objects of `ready`

    def __cinit__(self, morphs, tag_ids, of_space):
        self.morphs, self.tag_ids, self.of_space = morphs, tag_ids, of_space
        self.kept = []

    cdef void expect(self, Words words) noexcept:
        """Start loading what is ready for these words, and then the objects that it points to."""
        cdef const Form* form
        cdef int step, k
        for step in range(2):
            for k in range(words.count):
                form = form_of(words.items + k)
                if form == NULL or form.number >= self.ready.size():
                    continue
                if step == 0:
                    fetch_early(&self.ready[form.number])
                else:
                    fetch_early(self.ready[form.number].lemma)
                    fetch_early(self.ready[form.number].morph)


cdef class DocMaker:
    """`ids_of` gives the `ModelIds` of an engine, of which a combined model has several."""

    cdef Engine engine
    cdef TokenIds words, strings
    cdef list pos_ids, in_doubt
    cdef object vocab, ids_of, lasting
    cdef dict known

    def __cinit__(self, vocab, engine, words, strings, pos_ids, ids_of, lasting):
        self.lasting, self.in_doubt = lasting, lasting.in_doubt
        self.vocab, self.engine, self.ids_of, self.known = vocab, <Engine?>engine, ids_of, {}
        self.words, self.strings, self.pos_ids = words, strings, pos_ids

    cdef ModelIds ids_for(self, const Analysis* analysis):
        found = self.known.get(maker_of(analysis))
        if found is None:
            found = self.known[maker_of(analysis)] = self.ids_of(maker_of(analysis))
        return found

    def annotated(self, text):
        cdef Analysis analysis
        cdef Places words
        cdef Arena arena, of_words
        cdef const Word* word
        cdef int done = 0, k
        if self.in_doubt:
            self.lasting.renew()
        self.engine.analyse_text(text, &analysis, self.engine.fields | EXTRAS, &arena)
        cdef ModelIds first = self.ids_for(&analysis), own
        list_places(&analysis.units, &words, &arena)
        cdef int32_t* place = <int32_t*>take(&arena, (<size_t>words.count + 1) * sizeof(int32_t))
        ids, spaces = self.words.lay_out(&words, place, &arena)
        doc = Doc(self.vocab, ids, spaces)
        tokens = iter(doc)
        while self.engine.label_next(&analysis, &of_words):
            own = self.ids_for(&analysis)
            own.expect(analysis.coarse)
            for k in range(analysis.coarse.count):
                word = analysis.coarse.items + k
                if is_edge(word):
                    continue
                if done < place[0]:
                    self.label_space(next(tokens), first)
                done = place[0] + 1
                self.label(next(tokens), word, own)
                place += 1
        for token in tokens:
            self.label_space(token, first)
        return doc

    cdef int label_space(self, token, ModelIds own) except -1:
        token.pos, token.tag = own.of_space
        if self.engine.fields & LEMMA_FIELD:
            token.lemma = token.orth
        if own.morphs is not None:
            token.morph = morph_of(own.morphs, 0, Text(NULL, 0))
        return 0

    cdef int label(self, token, const Word* word, ModelIds own) except -1:
        cdef const Form* form = form_of(word)
        cdef Ready ready = Ready(NULL, NULL, 0, NULL, 0)
        assign(token, pos, self.pos_ids[word.traits[POS]])
        assign(token, tag, own.tag_ids[word.traits[TAG]])
        if form and is_spelled_by(word, form):
            if form.number >= own.ready.size() or own.ready[form.number].lemma == NULL:
                self.make_ready(form, word, own)
            ready = own.ready[form.number]
        if ready.lemma:
            assign(token, lemma, <object>ready.lemma)
            if read(token, norm_id) != ready.norm_id:  # most have it already, from their lexeme
                assign(token, norm, <object>ready.norm)
        else:
            assign(token, lemma, id_of(self.strings, word.lemma))
            assign(token, norm, string_of(word.norm.codes, word.norm.length))
        cdef bint has_morph = ready.morph != NULL and ready.inflection == word.inflection
        if has_morph and are_one(word.reading, form.reading):
            assign(token, morph, <object>ready.morph)
        elif own.morphs is not None:
            assign(token, morph, morph_of(own.morphs, word.inflection, word.reading))
        return 0

    cdef int make_ready(self, const Form* form, const Word* word, ModelIds own) except -1:
        cdef Ready ready = Ready(NULL, NULL, 0, NULL, word.inflection)
        if form.number >= own.ready.size():
            own.ready.resize(2 * form.number + 1)
        if self.vocab.in_memory_zone:  # whose strings do not last
            return 0
        lemma_id = id_of(self.strings, word.lemma)
        spelling = string_of(word.norm.codes, word.norm.length)
        own.kept += lemma_id, spelling
        ready.lemma, ready.norm = <PyObject*>lemma_id, <PyObject*>spelling
        ready.norm_id = id_of(self.strings, word.norm)
        if own.morphs is not None:
            features = morph_of(own.morphs, word.inflection, form.reading)
            own.kept.append(features)
            ready.morph = <PyObject*>features
        own.ready[form.number] = ready
        return 0
