"""A text's words, as labellers see them."""

cimport cython
from cython.operator cimport dereference
from libc.string cimport memcpy, memset

from spacy_ws.support._memory cimport take
from spacy_ws.text._characters cimport CUT


cdef extern from "Python.h":
    uint32_t Py_UNICODE_TOLOWER(uint32_t code) nogil

cdef enum:
    AMONG_OTHERS = 1  # in place of a standard form that does not fit
    LOOKAHEAD = 32  # words. No label depends on more; a user's fixed split has at most so many.

# The units between two cuts: a word, or whitespace.
cdef struct Run:
    int end
    uint32_t kinds


cdef class Labeller:
    """A stage that fills in fields of words. It need give only those in `analysis.fields`."""

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        return 0

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        """Label the coarse words of several pieces. Each starts with the tag of its last piece."""
        return 0


@cython.final
cdef class Spelling:
    """Puts characters into their standard form, such as 书 for 書."""

    def __cinit__(self, dict standard_of):
        self.is_plain = not standard_of
        for variant, standard in standard_of.items():
            if max(variant, standard) < 0x10000:
                self.basic[<int>variant] = standard
                continue
            self.others[variant] = standard
            if variant < 0x10000:
                self.basic[<int>variant] = AMONG_OTHERS

    cdef int standardise(self, Text* text, Arena* arena) except -1 nogil:
        cdef uint32_t* codes
        cdef uint32_t code, standard
        cdef int i
        if self.is_plain:
            return 0
        codes = <uint32_t*>take(arena, (<size_t>text.length + 1) * sizeof(uint32_t))
        for i in range(text.length):
            code = text.codes[i]
            standard = self.basic[code] if code < 0x10000 else <uint32_t>AMONG_OTHERS
            if standard == AMONG_OTHERS:
                standard = self.others.count(code) and dereference(self.others.find(code)).second
            codes[i] = standard if standard else code
        text.codes = codes
        return 0


cdef void make_edge(Word* word) noexcept nogil:
    memset(word, 0, sizeof(Word))
    memset(&word.traits[IDENTITY], 0xFF, (TRAIT_COUNT - IDENTITY) * sizeof(uint32_t))


cdef inline void begin_word(
    Word* word, const Units* units, Text keys, int start, int end, uint32_t kinds
) noexcept nogil:
    word.start, word.end, word.kinds = start, end, kinds
    word.text = Text(units.code + start, end - start)
    word.key = Text(keys.codes + start, end - start)
    word.entries = word.entry = NULL
    word.forms = NULL
    word.seen_tag = word.seen_pos = word.is_bound = word.inflection = 0
    word.traits[NOTHING] = word.traits[TAG] = word.traits[POS] = 0
    word.lemma = word.norm = word.reading = Text(NULL, 0)


cdef void make_word_at(
    Word* word, const Units* units, Text keys, int start, int end
) noexcept nogil:
    cdef uint32_t kinds = 0
    cdef int at
    for at in range(start, end):
        kinds |= 1 << units.kind[at]
    begin_word(word, units, keys, start, end, kinds)


cdef Word EDGES[REACH]
for place in range(REACH):
    make_edge(&EDGES[place])


cdef inline Word* add_edges(Word* word) noexcept nogil:
    memcpy(word, EDGES, sizeof(EDGES))
    return word + REACH


cdef inline int list_runs(
    Run* runs, const uint8_t* gap, const uint8_t* kind, Py_ssize_t start, Py_ssize_t end
) noexcept nogil:
    """Without branches, since cuts cannot be predicted. It returns their number."""
    cdef Py_ssize_t at, count = 0
    cdef uint32_t kinds = 0, is_cut
    for at in range(start, end):
        kinds |= 1 << kind[at]
        runs[count], is_cut = Run(at + 1, kinds), gap[at + 1] == CUT
        count += is_cut
        kinds &= is_cut - 1
    return count


cdef int list_words(Analysis* analysis, bint is_coarse, int end, Arena* arena) except -1 nogil:
    """Fill in the fine or the coarse words, from the last stretch up to the unit `end`."""
    cdef const Units* units = &analysis.units
    cdef const uint8_t* gap = analysis.fine_gap
    cdef Words* words = &analysis.fine
    cdef const Word* behind = analysis.fine_behind
    cdef int start = analysis.labelled, at, k
    cdef Run* runs = <Run*>take(arena, (<size_t>(end - start) + 1) * sizeof(Run))
    if is_coarse:
        gap, words = units.gap, &analysis.coarse
        behind = analysis.coarse_behind
    cdef int count = list_runs(runs, gap, units.kind, start, end)
    cdef size_t room = 2 * REACH + count
    for k in range(count if units.kinds_seen & 1 << SPACE else 0):
        room += (REACH - 1) * (runs[k].kinds >> SPACE & 1)
    words.items = <Word*>take(arena, room * sizeof(Word))
    cdef Word* word = add_edges(words.items)
    if start > 0:
        memcpy(words.items, behind, REACH * sizeof(Word))
    for k in range(count):
        if units.kind[start] != SPACE:
            begin_word(word, units, analysis.keys, start, runs[k].end, runs[k].kinds)
            word += 1
        else:
            for at in range(start, runs[k].end):
                if Py_UNICODE_ISLINEBREAK(units.code[at]) and not is_edge(word - 1):
                    word = add_edges(word)
        start = runs[k].end
    words.count = add_edges(word) - words.items
    return 0


cdef int join_words(Analysis* analysis, Arena* arena) except -1 nogil:
    """Make the coarse words out of the fine ones."""
    cdef const Word* fine = analysis.fine.items
    cdef const uint8_t* gap = analysis.units.gap
    cdef Word* word = <Word*>take(arena, analysis.fine.count * sizeof(Word))
    cdef int first = 0, last
    analysis.coarse.items = word
    while first < analysis.fine.count:
        last = first
        while not is_edge(fine + first) and gap[fine[last].end] != CUT:
            last += 1
        if last == first:
            word[0] = fine[first]
        else:
            make_word_at(word, &analysis.units, analysis.keys, fine[first].start, fine[last].end)
            word.traits[TAG], word.traits[POS] = fine[last].traits[TAG], fine[last].traits[POS]
        word.first_piece = first
        word += 1
        first = last + 1
    analysis.coarse.count = word - analysis.coarse.items
    return 0


cdef void keep_before(Words* words, int count, Word* behind) noexcept nogil:
    """The last words that are kept become edges that still show their traits."""
    cdef const Word* word
    cdef int k
    words.count = count
    for k in range(REACH):
        word = words.items + count - REACH + k
        make_edge(behind + k)
        memcpy(behind[k].traits, word.traits, sizeof(word.traits))
        if not is_edge(word):
            behind[k].traits[TAG], behind[k].traits[POS] = word.seen_tag, word.seen_pos


cdef bint keep_settled_words(Analysis* analysis) noexcept nogil:
    """Drop the end of a stretch, whose labels may depend on the text that follows.

    The next stretch starts at the first dropped word, which must start a word in both grains and
    not be bound to the one before. With a lookahead of two words, and 都庁 bound to 東京:

        stretch    山 と 東京 都庁 へ            the next would start at 都庁, but for that bond
        kept       山 と
        next       (山 と) 東京 都庁 へ 行く ...

    Returns False if no word could be kept.
    """
    cdef const Word* fine = analysis.fine.items
    cdef const Word* coarse = analysis.coarse.items
    cdef int k = analysis.coarse.count - REACH - LOOKAHEAD, piece = analysis.fine.count - 1
    while k > REACH:
        if not is_edge(coarse + k):
            while is_edge(fine + piece) or fine[piece].start > coarse[k].start:
                piece -= 1
            if not (coarse[k].is_bound or fine[piece].is_bound):
                analysis.labelled = coarse[k].start
                keep_before(&analysis.fine, piece, analysis.fine_behind)
                keep_before(&analysis.coarse, k, analysis.coarse_behind)
                return True
        k -= 1
    return False


cdef int lower(Text* text, Arena* arena) except -1 nogil:
    cdef uint32_t* codes = <uint32_t*>take(arena, (<size_t>text.length + 1) * sizeof(uint32_t))
    cdef int i
    for i in range(text.length):
        codes[i] = text.codes[i]
        if not 0x3000 <= codes[i] < 0xA000:  # which has no case, and is most of a text
            codes[i] = Py_UNICODE_TOLOWER(codes[i])
        if codes[i] == 0x3C2:  # the final sigma, so that ΟΔΟΣ meets οδος
            codes[i] += 1
    text.codes = codes
    return 0
