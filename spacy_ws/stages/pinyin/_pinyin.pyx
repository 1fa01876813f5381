"""Chooses a syllable for each Han character. section.py explains the tables."""

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from spacy_ws.engine._words cimport (
    IDENTITY,
    POS,
    READING_FIELD,
    Analysis,
    Labeller,
    Text,
    Word,
    Words,
    is_edge,
    is_sign,
    piece_count,
)
from spacy_ws.storage._chooser cimport Chooser
from spacy_ws.storage._hashing cimport hash_of_text, site_of
from spacy_ws.storage._trie cimport ROOT_BASE, Trie, base_of, child, value_of
from spacy_ws.support._memory cimport Arena, Buffers, require, take
from spacy_ws.text._characters cimport CUT, HAN, NUMERAL, SPACE, is_han

cpdef enum:
    # An item of `runs`, from the lowest bit up.
    SYLLABLE_COUNT = 2048
    PRIOR_SHIFT = 11
    PRIOR_COUNT = 16
    IS_LAST = 1 << 15

cpdef enum:
    LONGEST_RUN = 8

# The kinds of vote, from the weakest. Each of the first two has one above it, for a long phrase.
cdef enum:
    ACROSS_WORDS = 0  # it starts or ends inside a word, and holds a cut
    OF_WHOLE_WORDS = 2
    INSIDE_A_WORD = 4
    OF_THE_WORD = 5

cpdef enum:
    SITE_COUNT = 15
    CELL_COUNT = SITE_COUNT + 4

cdef struct Character:
    const uint16_t* items  # NULL if it has no pinyin
    uint8_t votes[LONGEST_RUN]  # for each item, a bit for each kind


cdef inline int syllable_of(uint16_t item) noexcept nogil:
    return item & SYLLABLE_COUNT - 1


cdef inline int prior_of(uint16_t item) noexcept nogil:
    return item >> PRIOR_SHIFT & PRIOR_COUNT - 1


cdef int kind_of_vote(const uint8_t* gap, int start, int end) noexcept nogil:
    cdef bint is_aligned = gap[start] == CUT and gap[end] == CUT
    cdef int at
    for at in range(start + 1, end):
        if gap[at] == CUT:
            return (OF_WHOLE_WORDS if is_aligned else ACROSS_WORDS) + (end - start > 2)
    return OF_THE_WORD if is_aligned else INSIDE_A_WORD


cdef void vote(Character* character, int syllable, int kind) noexcept nogil:
    cdef int k
    for k in range(LONGEST_RUN if character.items else 0):
        if syllable_of(character.items[k]) == syllable:
            character.votes[k] |= 1 << kind
        if character.items[k] & IS_LAST:
            return


cdef uint32_t neighbour(const Analysis* analysis, int at, int offset) noexcept nogil:
    """The key of the character so far away, or 0 if whitespace or an end comes first."""
    cdef int step = 1 if offset > 0 else -1
    for _ in range(abs(offset)):
        at += step
        if analysis.units.kind[at] == SPACE:  # as the padding is
            return 0
    return analysis.keys.codes[at]


cdef inline uint32_t class_of(const Word* word, bint is_tagged) noexcept nogil:
    """Its part of speech, or else its size: 0 for a sign or an edge, and at most 3."""
    if is_tagged:
        return word.traits[POS]
    return 0 if is_sign(word) else min(word.end - word.start, 3)


cdef void find_sites(
    const Analysis* analysis, const Word* word, int at, bint is_tagged, uint32_t* sites
) noexcept nogil:
    cdef uint32_t own = analysis.keys.codes[at]
    cdef uint32_t before = neighbour(analysis, at, -1), after = neighbour(analysis, at, 1)
    cdef uint32_t two_before = neighbour(analysis, at, -2), two_after = neighbour(analysis, at, 2)
    cdef uint32_t place = (at > word.start) << 1 | (at + 1 < word.end)
    cdef uint32_t pos = class_of(word, is_tagged) << 2 | place
    cdef const Word* left = word - 1
    cdef const Word* right = word + 1
    cdef uint32_t left_pos = class_of(left, is_tagged), right_pos = class_of(right, is_tagged)
    sites[0] = site_of(0, analysis.units.code[at], 0, 0)
    sites[1] = site_of(1, own, place, 0)
    sites[2] = site_of(2, own, pos, 0)
    sites[3] = site_of(3, own, word.traits[IDENTITY], at - word.start)
    sites[4] = site_of(4, own, before, 0)
    sites[5] = site_of(5, own, after, 0)
    sites[6] = site_of(6, own, two_before, 0)
    sites[7] = site_of(7, own, two_after, 0)
    sites[8] = site_of(8, own, before, after)
    sites[9] = site_of(9, own, place, left_pos)
    sites[10] = site_of(10, own, place, right_pos)
    sites[11] = site_of(11, own, place, left.traits[IDENTITY])
    sites[12] = site_of(12, own, place, right.traits[IDENTITY])
    sites[13] = site_of(13, own, pos, left_pos)
    sites[14] = site_of(14, own, pos, right_pos)


cdef class Pinyin(Labeller):
    """It follows any tagger, whose traits it may read. A reading from the lexicon stays."""

    cdef Buffers buffers
    cdef Trie trie
    cdef const uint16_t* runs
    cdef const uint16_t* spellings
    cdef Chooser chooser
    cdef int spelling_size
    cdef bint is_tagged

    def __init__(self, section):
        cdef Py_ssize_t count = 0, syllables = 0, run = 0, i
        cdef bint is_sound = True
        self.buffers = Buffers()
        self.spelling_size, self.is_tagged = section.spelling_size, section.needs_tagger
        self.runs = <uint16_t*>self.buffers.hold(section.runs, 2, &count)
        self.spellings = <uint16_t*>self.buffers.hold(
            section.spellings, 2 * self.spelling_size, &syllables
        )
        self.chooser, self.trie = section.chooser, Trie(section.trie, count)
        for i in range(count):
            run = 0 if self.runs[i] & IS_LAST else run + 1
            is_sound &= syllable_of(self.runs[i]) < syllables and run < LONGEST_RUN
        require(is_sound and count > 0 and run == 0, "the pinyin points outside its tables")
        for i in range(syllables * self.spelling_size):
            is_sound &= not 0xD800 <= self.spellings[i] < 0xE000
        require(is_sound, "the pinyin holds a non-character")

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef int first = analysis.labelled, end = first, k
        cdef Character* characters
        cdef Word* word
        if not analysis.fields & READING_FIELD:
            return 0
        for k in range(words.count):
            word = words.items + k
            end = max(end, word.end)
            if not (self.is_tagged or is_edge(word)):
                word.traits[IDENTITY] = hash_of_text(word.key.codes, word.key.length)
        cdef size_t size = <size_t>(end - first + 1) * sizeof(Character)
        characters = <Character*>memset(take(arena, size), 0, size)
        self.look_up(analysis, characters, first, end)
        self.count_votes(analysis, characters, first, end)
        for k in range(words.count):
            word = words.items + k
            if not (is_edge(word) or (word.entry and word.entry.reading)):
                self.pronounce(analysis, word, characters + (word.start - first), arena)
        return 0

    cdef void look_up(
        self, const Analysis* analysis, Character* characters, int first, int end
    ) noexcept nogil:
        cdef uint32_t value
        cdef int at
        for at in range(first, end):
            if is_han(&analysis.units, at):
                value = self.trie.value_at(analysis.units.code + at, 1)
                characters[at - first].items = self.runs + value if value else NULL

    cdef void count_votes(
        self, const Analysis* analysis, Character* characters, int first, int end
    ) noexcept nogil:
        """A phrase may start before these characters, and end after them."""
        cdef const uint16_t* items
        cdef uint64_t node
        cdef int start, last, at, kind
        for start in range(max(first - LONGEST_RUN + 1, 0), end):
            node = <uint64_t>ROOT_BASE << 16
            for last in range(start, min(start + LONGEST_RUN, analysis.units.n)):
                if base_of(node) == 0:
                    break
                node = child(
                    self.trie.nodes, base_of(node), self.trie.id_of(analysis.keys.codes[last])
                )
                if last == start or value_of(node) == 0:
                    continue
                items = self.runs + value_of(node)
                kind = kind_of_vote(analysis.fine_gap, start, last + 1)
                for at in range(start, min(last + 1, end)):
                    if at >= first:
                        vote(characters + (at - first), syllable_of(items[at - start]), kind)
                    if items[at - start] & IS_LAST:
                        break

    cdef int pronounce(
        self, const Analysis* analysis, Word* word, const Character* characters, Arena* arena
    ) except -1 nogil:
        """A Han character without pinyin stands for itself."""
        cdef size_t room = <size_t>(word.end - word.start) * (self.spelling_size + 1)
        cdef const uint16_t* spelling
        cdef uint32_t* codes
        cdef int length = 0, at, i
        word.reading = Text(NULL, 0)
        if not word.kinds & (1 << HAN | 1 << NUMERAL):
            return 0
        codes = <uint32_t*>take(arena, room * sizeof(uint32_t))
        for at in range(word.start, word.end):
            if not is_han(&analysis.units, at):
                continue
            if characters[at - word.start].items:
                spelling = self.spellings + self.spelling_size * self.read(
                    analysis, word, at, characters + (at - word.start)
                )
                for i in range(self.spelling_size):
                    codes[length] = spelling[i]
                    length += spelling[i] != 0
            else:
                codes[length] = analysis.units.code[at]
                length += 1
            codes[length] = c" "
            length += 1
        if length:
            word.reading = Text(codes, length - 1)
        return 0

    cdef int read(
        self, const Analysis* analysis, const Word* word, int at, const Character* character
    ) except -1 nogil:
        """The character's syllable."""
        cdef uint32_t all_cells[LONGEST_RUN * CELL_COUNT]
        cdef int syllables[LONGEST_RUN]
        cdef int ranks[LONGEST_RUN]
        cdef uint32_t sites[SITE_COUNT]
        cdef uint32_t own = analysis.keys.codes[at], all_votes = 0, votes, prior
        cdef uint32_t* cells
        cdef int count = 0, k, i, syllable
        for k in range(LONGEST_RUN):
            if k == 0 or prior_of(character.items[k]) or character.votes[k]:
                ranks[count] = k
                count += 1
                all_votes |= character.votes[k]
            if character.items[k] & IS_LAST:
                break
        if count == 1:
            return syllable_of(character.items[0])
        find_sites(analysis, word, at, self.is_tagged, sites)
        for k in range(count):
            votes, prior = character.votes[ranks[k]], prior_of(character.items[ranks[k]])
            syllable = syllables[k] = syllable_of(character.items[ranks[k]])
            cells = all_cells + k * CELL_COUNT
            for i in range(SITE_COUNT):
                cells[i] = sites[i] + syllable
            cells[SITE_COUNT] = site_of(SITE_COUNT, votes, 0, 0)
            cells[SITE_COUNT + 1] = site_of(SITE_COUNT + 1, votes, all_votes, 0)
            cells[SITE_COUNT + 2] = site_of(SITE_COUNT + 2, prior, votes != 0, ranks[k] == 0)
            cells[SITE_COUNT + 3] = site_of(SITE_COUNT + 3, own, votes, syllable)
        if self.chooser.is_recording:
            with gil:
                self.record(analysis.units.start[at], syllables, count, all_cells)
        return syllables[self.chooser.choose(all_cells, count)]

    cdef int record(
        self, int offset, const int* syllables, int count, const uint32_t* cells
    ) except -1:
        return self.chooser.record(offset, [syllables[k] for k in range(count)], cells)

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        for k in range(analysis.coarse.count if analysis.fields & READING_FIELD else 0):
            word = analysis.coarse.items + k
            if is_edge(word) or piece_count(word) == 1 or (word.entries and word.entries.reading):
                continue
            join(&word.reading, analysis.fine.items + word.first_piece, piece_count(word), arena)
        return 0


cdef int join(Text* whole, const Word* pieces, int count, Arena* arena) except -1 nogil:
    """The readings that the pieces have, with spaces between them."""
    cdef size_t length = 0
    cdef uint32_t* codes
    cdef Text reading
    cdef int k
    for k in range(count):
        length += pieces[k].reading.length + 1
    codes, length = <uint32_t*>take(arena, length * sizeof(uint32_t)), 0
    for k in range(count):
        reading = pieces[k].reading
        if reading.codes:
            memcpy(codes + length, reading.codes, reading.length * sizeof(uint32_t))
            codes[length + reading.length] = c" "
            length += reading.length + 1
    whole[0] = Text(codes, length - 1) if length else Text(NULL, 0)
    return 0
