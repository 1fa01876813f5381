"""Tells content words from the rest."""

cimport cython

from spacy_ws.engine._finder cimport length_without_tsheg
from spacy_ws.engine._words cimport POS, TAG, is_edge, is_sign
from spacy_ws.storage._prints cimport extended
from spacy_ws.text._characters cimport DIGIT, HIRAGANA, LATIN
from spacy_ws.text._scripts cimport OF_HAN

from spacy_ws.engine.fields import pos_number


cdef extern from "Python.h":
    uint32_t Py_UNICODE_TOLOWER(uint32_t code) nogil

cdef enum:
    LONGEST = 40  # units. A longer word is an address or the like.
    # One word in 400 of general text. Where tags say little, a commoner one is a function word.
    LEAST_RARITY = 6 * STEPS_IN_A_NAT

cdef uint32_t PART = pos_number("PART")
cdef uint32_t COUNTING = sum([1 << pos_number(one) for one in ("NUM", "DET")])


cdef uint64_t with_word(uint64_t digest, Text text) noexcept nogil:
    """In small letters, and without a last tsheg."""
    cdef uint32_t code
    cdef int at
    for at in range(length_without_tsheg(text.codes, text.length)):
        code = text.codes[at]
        code = code if 0xE00 <= code < 0xA000 else Py_UNICODE_TOLOWER(code)
        digest = extended(digest, &code, 1)
    return digest


def general_digest(uint64_t digest, str language):
    """That under which the table of general text has a word of this language."""
    cdef uint32_t code = code_of(language)
    return extended(digest, &code, 1)


cdef uint32_t code_of(str language):
    return int.from_bytes(language.encode()[:4], "little")


cdef inline bint is_among(const Digests* stops, const Word* word, uint64_t digest) noexcept nogil:
    if stops.count(digest):
        return True
    return word.norm.codes != word.key.codes and stops.count(with_word(1, word.key))


cdef inline bint is_clipped(const Word* word, int step) noexcept nogil:
    """Whether it is a part of such as don't. In Anna's, only the s is."""
    cdef const Word* sign = word + step
    cdef const Word* last = word + step + 1
    if sign.text.length != 1 or <Py_UCS4>sign.text.codes[0] not in u"'’":
        return False
    if not (sign + step).kinds & (sign - step).kinds & 1 << LATIN:
        return False
    return (sign - 1).end + 1 == last.start and (step < 0 or last.text.codes[0] == c"t")


@cython.final
cdef class Roles:
    """For one engine. A tag's role counts before that of a part of speech, unless it is -1."""

    def __cinit__(self, of_tags, of_pos, stops, Prints general not None, str language):
        self.of_tags, self.of_pos, self.stops, self.general = of_tags, of_pos, stops, general
        self.language, self.has_short_words = code_of(language), language in ("zh", "yue")
        self.has_heads_first, self.trusts_tags = language == "th", language in ("ja", "zh")

    cdef int rarity_of(self, uint64_t digest) noexcept nogil:
        """Minus the logarithm of its share of general text, or 0 if that lacks it."""
        return self.general.value_of(extended(digest, &self.language, 1))

    cdef int usual_role(self, const Word* word) noexcept nogil:
        cdef int role = self.of_tags[word.traits[TAG]], size = word.key.length
        if is_sign(word) or size > LONGEST or word.norm.codes == NULL:
            return NO_ROLE
        if word.kinds & 1 << DIGIT and not word.kinds & 1 << LATIN:
            return NO_ROLE
        if role < 0:
            role = self.of_pos[word.traits[POS]]
        if size == 1 and word.kinds & OF_HAN and self.has_short_words:
            if role == THING or role == NAME or word.traits[POS] == PART:
                role = PIECE
            else:
                return NO_ROLE
        if size == 1 and not word.kinds & OF_HAN:
            return NO_ROLE
        if size == 2 and word.kinds == 1 << HIRAGANA and role != LONE and word.entry == NULL:
            return NO_ROLE
        return role

    cdef int role_of(self, const Word* word, const Digests* own_stops) noexcept nogil:
        """It reads two words on each side, which may be edges."""
        cdef int role = NO_ROLE if is_edge(word) else self.usual_role(word)
        if role == NO_ROLE:
            return role
        if word.kinds & 1 << LATIN and (is_clipped(word, -1) or is_clipped(word, 1)):
            return NO_ROLE
        # What follows a number is mostly its unit.
        if word.key.length == 1 and not is_edge(word - 1):
            if COUNTING >> (word - 1).traits[POS] & 1:
                return NO_ROLE
        cdef uint64_t digest = with_word(1, word.norm)
        if is_among(&self.stops, word, digest) or is_among(own_stops, word, digest):
            return NO_ROLE
        if role != NAME and not (self.trusts_tags and word.traits[POS]):
            return NO_ROLE if 0 < self.rarity_of(digest) < LEAST_RARITY else role
        return role
