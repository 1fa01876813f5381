"""Counts each run of a few content words, and scores it. docs/keywords.md has the formula."""

cimport cython
from libc.math cimport exp, powf
from libc.stdint cimport int8_t, int64_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.algorithm cimport partial_sort
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport REACH, Analysis, Text, Word, is_edge
from spacy_ws.outputs.keywords._content cimport Content, list_roles
from spacy_ws.outputs.keywords._roles cimport (
    ACTION,
    LONE,
    NO_ROLE,
    PIECE,
    STEPS_IN_A_NAT,
    Digests,
    Roles,
    with_word,
)
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport LATIN, Units, copy_source
from spacy_ws.text._scripts cimport OF_HAN, OF_KANA
from spacy_ws.text._strings cimport string_of

cdef enum:
    MOST_WORDS = 4
    UNSEEN_RARITY = 15 * STEPS_IN_A_NAT
    AROUND = 16  # characters on each side, in an example
    FEW_PHRASES = 100_000  # after which only one that comes again gets an example

# These were tuned on the keywords that authors gave to Chinese abstracts.
cdef float DISCOUNT = 0.7, POWER = 1.5
cdef float OF_ROLES[PIECE + 1]  # at each end of a phrase. Verbs and adjectives count for less.
OF_ROLES[:] = [0, 1, 1, 0.7, 0.7, 1]
cdef float OF_WORD_COUNTS[MOST_WORDS]
OF_WORD_COUNTS[:] = [1, 1, 0.3, 0.07]

# A string in the pool, with room to be written over.
cdef struct Stored:
    size_t start
    int length, room

cdef struct Phrase:
    uint64_t digest
    int64_t count
    int64_t whole  # times that it was no part of a longer run
    int64_t votes  # for its spelling, by Boyer and Moore's majority rule
    Stored spelling, example
    float worth
    uint32_t words[MOST_WORDS]  # a part of the digest of each, and then zeros


cdef inline bint may_join(int role) noexcept nogil:
    return role != NO_ROLE and role != LONE


cdef inline bint are_joined(const Word* words, const int8_t* roles, int k) noexcept nogil:
    """Word k and the next. Only Latin words join across a space."""
    if not (may_join(roles[k]) and may_join(roles[k + 1])):
        return False
    return words[k].end == words[k + 1].start or words[k].kinds & words[k + 1].kinds & 1 << LATIN


cdef inline bint is_phrase(Roles roles, const int8_t* own, int count) noexcept nogil:
    """Only a Chinese piece may come first, and a Thai phrase starts with its noun."""
    if count == 1:
        return own[0] != PIECE
    if own[0] == PIECE:
        return roles.has_short_words and own[1] != PIECE
    return not (roles.has_heads_first and own[0] == ACTION)


@cython.final
cdef class PhraseCounter:
    """`stops` has the digests of more words and phrases to leave out."""

    cdef Content content
    cdef Digests stops
    cdef bint keeps_examples
    cdef unordered_map[uint64_t, size_t] place_of
    cdef vector[Phrase] phrases
    cdef vector[uint32_t] pool
    cdef readonly int64_t word_count

    def __cinit__(self, Content content not None, stops, bint keeps_examples):
        self.content, self.stops, self.keeps_examples = content, stops, keeps_examples

    def add(self, text):
        cdef Analysis analysis
        cdef Arena arena, of_words
        self.content.analyse(text, &analysis, &arena)
        while self.content.engine.label_next(&analysis, &of_words):
            self.add_stretch(self.content.roles_for(&analysis), &analysis, &of_words)

    cdef int add_stretch(self, Roles roles, const Analysis* analysis, Arena* arena) except -1:
        cdef const Word* words = analysis.coarse.items
        cdef const int8_t* own = list_roles(roles, analysis, &self.stops, arena)
        cdef const Units* units = &analysis.units
        cdef uint64_t digest
        cdef Phrase* phrase
        cdef bint goes_on
        cdef int first, last, count, k
        for first in range(REACH, analysis.coarse.count):
            self.word_count += not is_edge(words + first)
            digest, last, goes_on = 1, first, own[first] != NO_ROLE
            while goes_on and last < first + MOST_WORDS:
                digest, goes_on = with_word(digest, words[last].norm), are_joined(words, own, last)
                count = last - first + 1
                if is_phrase(roles, own + first, count) and not self.stops.count(digest):
                    phrase = self.entry(digest)
                    if phrase.count == 0:
                        phrase.worth = worth_of(roles, units, words + first, own + first, count)
                        for k in range(count):
                            phrase.words[k] = with_word(1, words[first + k].norm) >> 32 | 1
                    phrase.count += 1
                    phrase.whole += not goes_on and not are_joined(words, own, first - 1)
                    self.spell(phrase, units, words + first, words + last, own[first], arena)
                last += 1
        return 0

    cdef Phrase* entry(self, uint64_t digest) except NULL:
        cdef size_t* place = &self.place_of[digest]
        if place[0] == 0:
            self.phrases.resize(self.phrases.size() + 1)
            place[0], self.phrases.back().digest = self.phrases.size(), digest
        return &self.phrases[place[0] - 1]

    cdef int spell(
        self, Phrase* phrase, const Units* units, const Word* first, const Word* last, int role,
        Arena* arena,
    ) except -1:
        """As the text has it, or in its dictionary form if it inflects."""
        cdef int start = units.start[first.start], end = units.start[last.end]
        cdef Text text = first.lemma
        if role != LONE or text.codes == first.text.codes or text.codes == NULL:
            text = as_written(units, start, end, arena)
        if phrase.votes == 0:
            self.store(&phrase.spelling, text)
        cdef const uint32_t* kept = self.pool.data() + phrase.spelling.start
        cdef bint is_same = text.length == phrase.spelling.length
        phrase.votes += 1 if is_same and memcmp(kept, text.codes, 4 * text.length) == 0 else -1
        if self.keeps_examples and phrase.example.length == 0:
            if phrase.count > 1 or self.phrases.size() < FEW_PHRASES:
                end = min(end + <int>AROUND, units.start[units.n])
                start = max(start - <int>AROUND, units.start[0])
                self.store(&phrase.example, as_written(units, start, end, arena))
        return 0

    cdef int store(self, Stored* stored, Text text) except -1:
        if text.length > stored.room:
            stored.start, stored.room = self.pool.size(), text.length
            self.pool.resize(stored.start + stored.room)
        stored.length = text.length
        memcpy(self.pool.data() + stored.start, text.codes, 4 * text.length)
        return 0

    cdef str string(self, Stored stored):
        return string_of(self.pool.data() + stored.start, stored.length) if stored.length else ""

    def best(self, size_t most):
        """Rows of a phrase, its score, count, digest, example and words. Earlier ones win ties."""
        cdef vector[pair[double, size_t]] order
        cdef const Phrase* phrase
        cdef size_t k
        for k in range(self.phrases.size()):
            order.push_back(pair[double, size_t](-score_of(&self.phrases[k]), k))
        most = min(most, order.size())
        partial_sort(order.begin(), order.begin() + most, order.end())
        found = []
        for k in range(most):
            phrase = &self.phrases[order[k].second]
            spelled, example = self.string(phrase.spelling), self.string(phrase.example)
            words = tuple([phrase.words[at] for at in range(MOST_WORDS) if phrase.words[at]])
            found.append((spelled, -order[k].first, phrase.count, phrase.digest, example, words))
        return found

    def count_of(self, uint64_t digest):
        return self.phrases[self.place_of[digest] - 1].count if self.place_of.count(digest) else 0

    def __len__(self):
        return self.phrases.size()


cdef Text as_written(const Units* units, int start, int end, Arena* arena) except *:
    cdef uint32_t* codes = <uint32_t*>take(arena, <size_t>(end - start) * sizeof(uint32_t))
    return Text(codes, copy_source(&units.source, start, end, codes))


cdef float size_of(const Units* units, const Word* first, const Word* last) noexcept nogil:
    """In Han characters, of which a kana is three fifths, and any other letter a third."""
    cdef float size = 0
    cdef int at, kind
    for at in range(first.start, last.end):
        kind = 1 << units.kind[at]
        size += 1 if kind & OF_HAN else 0.6 if kind & OF_KANA else 0.34
    return size


cdef float worth_of(
    Roles roles, const Units* units, const Word* words, const int8_t* own, int count
) noexcept nogil:
    """The part of a phrase's score that does not depend on its count."""
    cdef int k, rarity = UNSEEN_RARITY
    for k in range(count):
        rarity = min(rarity, roles.rarity_of(with_word(1, words[k].norm)) or UNSEEN_RARITY)
    cdef float size = max(min(size_of(units, words, words + count - 1), 4), 1.5)
    cdef float worth = powf(size / 4 * rarity / STEPS_IN_A_NAT, POWER) * OF_WORD_COUNTS[count - 1]
    return worth * OF_ROLES[own[0]] * OF_ROLES[own[count - 1]]


cdef inline double score_of(const Phrase* phrase) noexcept nogil:
    return (phrase.count - DISCOUNT) * phrase.worth * exp(<double>phrase.whole / phrase.count - 1)
