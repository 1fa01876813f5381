"""Gives words their lemma, norm and reading: from their entries, or from their pieces."""

cimport cython
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from spacy_ws.engine._words cimport (
    LEMMA_FIELD,
    NORM_FIELD,
    POS,
    READING_FIELD,
    Analysis,
    Entry,
    Form,
    Labeller,
    Spelling,
    Text,
    Word,
    Words,
    form_of,
    is_edge,
    is_sign,
    or_else,
    piece_count,
)
from spacy_ws.stages.lexicon._lexicon cimport Lexicon
from spacy_ws.support._memory cimport Arena, fetch_early, take
from spacy_ws.text._characters cimport Units, copy_source

from spacy_ws.engine.fields import pos_number

cdef uint32_t NOUNS = 1 << pos_number("NOUN") | 1 << pos_number("PROPN")


cdef int as_written(const Units* units, const Word* word, Text* text, Arena* arena) except -1 nogil:
    cdef int start = units.start[word.start], end = units.start[word.end]
    cdef uint32_t* codes = <uint32_t*>take(arena, (end - start) * sizeof(uint32_t))
    text[0] = Text(codes, copy_source(&units.source, start, end, codes))
    return 0


cdef int spell(Word* word, Lexicon lexicon, Spelling spelling, Arena* arena) except -1 nogil:
    """Give it the lemma and norm of its entry."""
    cdef const Entry* entry = word.entry
    word.lemma, word.norm = word.text, word.key
    if entry and entry.lemma:
        lexicon.change_ending(&word.lemma, entry.lemma, arena)
        word.norm = word.lemma
        spelling.standardise(&word.norm, arena)
    if entry and entry.norm:
        lexicon.change_ending(&word.norm, entry.norm, arena)
    return 0


cdef inline Text share_of(const Word* piece, int field, bint is_last) noexcept nogil:
    """What a piece adds to a field of its compound. Only the last one sheds its inflection."""
    cdef bint is_inflected = piece.lemma.codes != piece.text.codes
    if field == READING_FIELD:
        return piece.reading
    if field == LEMMA_FIELD:
        return piece.lemma if is_last else piece.text
    return piece.key if is_inflected and not is_last else piece.norm


cdef int concatenate(
    Text* whole, const Word* pieces, int count, int field, Arena* arena
) except -1 nogil:
    """It stays None if a piece lacks the field."""
    cdef size_t length = 0
    cdef uint32_t* codes
    cdef Text share
    cdef int k
    for k in range(count):
        share = share_of(pieces + k, field, k == count - 1)
        if share.codes == NULL:
            return 0
        length += share.length
    codes = <uint32_t*>take(arena, (length + 1) * sizeof(uint32_t))
    whole[0] = Text(codes, length)
    for k in range(count):
        share = share_of(pieces + k, field, k == count - 1)
        memcpy(codes, share.codes, share.length * sizeof(uint32_t))
        codes += share.length
    return 0


cdef int join_readings(const Analysis* analysis, Word* compound, Arena* arena) except -1 nogil:
    """A piece without a reading stands as it is written, unless all are such."""
    cdef int count = piece_count(compound), unread = 0, k
    cdef Word* pieces = <Word*>take(arena, count * sizeof(Word))
    memcpy(pieces, analysis.fine.items + compound.first_piece, count * sizeof(Word))
    for k in range(count):
        if pieces[k].reading.codes == NULL:
            as_written(&analysis.units, pieces + k, &pieces[k].reading, arena)
            unread += 1
    compound.reading = Text(NULL, 0)
    if unread < count:
        concatenate(&compound.reading, pieces, count, READING_FIELD, arena)
    return 0


@cython.final
cdef class Forms(Labeller):
    """Without a lexicon, each word is its own lemma."""

    cdef Lexicon lexicon
    cdef Spelling spelling

    def __cinit__(self, Lexicon lexicon, Spelling spelling not None):
        self.lexicon, self.spelling = lexicon, spelling

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef bint wants_spellings = analysis.fields & (LEMMA_FIELD | NORM_FIELD)
        cdef bint wants_readings = analysis.fields & READING_FIELD and self.lexicon is not None
        cdef const Form* form
        cdef Word* word
        cdef int k
        for k in range(words.count):
            word = words.items + k
            form = form_of(word)
            if form:
                if wants_spellings:
                    word.lemma = or_else(form.lemma, word.text)
                    word.norm = or_else(form.norm, word.key)
                if wants_readings:
                    word.reading = form.reading
                    fetch_early(form.reading.codes)
            elif is_sign(word):
                if wants_spellings and not is_edge(word):
                    as_written(&analysis.units, word, &word.lemma, arena)
                    word.norm = word.lemma
            else:
                if wants_spellings:
                    spell(word, self.lexicon, self.spelling, arena)
                if wants_readings:
                    word.reading = word.text
                    self.lexicon.pronounce(
                        &word.reading, word.entry.reading if word.entry else 0, arena
                    )
        return 0

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        cdef const Word* first
        cdef Word* word
        cdef int k, count
        for k in range(analysis.coarse.count):
            word = analysis.coarse.items + k
            if is_edge(word) or piece_count(word) == 1:
                continue
            first, count = analysis.fine.items + word.first_piece, piece_count(word)
            if analysis.fields & LEMMA_FIELD:
                concatenate(&word.lemma, first, count, LEMMA_FIELD, arena)
                if NOUNS >> word.traits[POS] & 1 and not NOUNS >> first[count - 1].traits[POS] & 1:
                    word.lemma = word.text  # おすすめ is a noun, though すすめ is a verb
            if analysis.fields & NORM_FIELD:
                concatenate(&word.norm, first, count, NORM_FIELD, arena)
            if analysis.fields & READING_FIELD and word.entries and word.entries.reading:
                word.reading = word.text  # as its pieces may sound otherwise: カブシキ|ガイシャ
                self.lexicon.pronounce(&word.reading, word.entries.reading, arena)
            elif analysis.fields & READING_FIELD:
                concatenate(&word.reading, first, count, READING_FIELD, arena)
        return 0
