"""Labels words from left to right, by a linear model. section.py explains the tables."""

from libc.stdint cimport int32_t, uint64_t

from spacy_ws.stages.lexicon._lexicon cimport (
    IS_OPEN,
    PRIOR_COUNT,
    PRIOR_SHIFT,
    EVIDENCE_SHIFT,
    entry_count,
)
from spacy_ws.engine._words cimport (
    EVIDENCE,
    FIRST,
    FIRST_TWO,
    IDENTITY,
    LAST,
    LAST_TWO,
    NORM_FIELD,
    NOTHING,
    POS,
    PROFILE,
    REACH,
    SHAPE,
    TAG,
    TRAIT_COUNT,
    Analysis,
    Entry,
    is_edge,
    piece_count,
)
from spacy_ws.tables._hashing cimport hash_of, mix
from spacy_ws.text._characters cimport HAN, KIND_COUNT, SYMBOL
from spacy_ws.text._memory cimport Arena, fetch_early, require

cdef enum:
    LONG_WORD = 5  # longer ones have its shape


cdef inline int main_kind(const Word* word) noexcept nogil:
    """The lowest-numbered kind of character in it, so that 走っ counts as Han."""
    cdef int kind
    for kind in range(HAN, KIND_COUNT):
        if word.kinds & 1 << kind:
            return kind
    return SYMBOL


cdef inline bint is_open(const Word* word) noexcept nogil:
    return word.entries == NULL or word.entries.marks & IS_OPEN


cdef inline uint32_t prior_of(const Entry* entry) noexcept nogil:
    return entry.marks >> PRIOR_SHIFT & PRIOR_COUNT - 1


cdef uint32_t profile_of(const Word* word) noexcept nogil:
    """An open word's entries come from few sightings, and would give those away in training."""
    cdef uint32_t first, second = 0
    cdef int k
    if is_open(word):
        return hash_of(word.traits[EVIDENCE], main_kind(word))
    first = word.entries.tag
    for k in range(entry_count(word.entries)):
        if second == 0 and word.entries[k].tag != first:
            second = word.entries[k].tag
    return first << 16 | second


cdef void describe(Word* word) noexcept nogil:
    """Fill in the traits that are not chosen. The word must have been looked up."""
    cdef const uint32_t* codes = word.key.codes
    cdef int length = word.key.length, last = length - 1, i
    cdef uint32_t identity = 0
    cdef bint is_capital = c"A" <= codes[0] <= c"Z"
    cdef bint is_doubled = length > 1 and codes[last] == codes[last - 1]
    for i in range(length):
        identity = hash_of(identity, codes[i])
    word.traits[NOTHING] = 0
    word.traits[IDENTITY] = identity
    word.traits[EVIDENCE] = word.entries.marks >> EVIDENCE_SHIFT if word.entries else 0
    word.traits[PROFILE] = profile_of(word)
    word.traits[SHAPE] = (
        word.kinds << 5 | min(length, <int>LONG_WORD) << 2 | is_capital << 1 | is_doubled
    )
    word.traits[FIRST], word.traits[LAST] = codes[0], codes[last]
    word.traits[FIRST_TWO] = hash_of(codes[0], codes[1]) if length > 2 else 0
    word.traits[LAST_TWO] = hash_of(codes[last - 1], codes[last]) if length > 2 else 0


cdef inline void offer(
    Options* options, uint32_t label, uint32_t slot, uint32_t prior
) noexcept nogil:
    cdef int k = options.count
    options.label[k], options.slot[k], options.prior[k] = label, slot, prior
    options.count += 1


cdef void offer_tags(Options* options, const uint16_t* tags) noexcept nogil:
    """Those of a list, which a 0 may end, that no entry has."""
    cdef int k, i
    for k in range(MOST_OPEN):
        if tags[k] == 0:
            return
        for i in range(options.listed):
            if options.label[i] == tags[k]:
                break
        else:
            offer(options, tags[k], MOST_ENTRIES + tags[k], 0)


cdef class Tagger(Labeller):
    def __init__(self, section, lexicon_section):
        cdef Py_ssize_t size = 0, count = 0, i, k, tag_count
        cdef Part part
        self.buffers, self.lexicon = Buffers(), lexicon_section.reader
        self.norms_need_context, tag_count = section.norms_need_context, self.lexicon.tag_count
        self.weights = <int8_t*>self.buffers.hold(section.weights, 1, &size)
        require(0 < size <= 1 << 30 and size & (size - 1) == 0, "a table has the wrong size")
        self.mask = size - 1
        self.templates = <Template*>self.buffers.hold(section.templates, sizeof(Template), &count)
        require(count <= STEP_COUNT * MOST_TEMPLATES, "the tagger has too many templates")
        for i in range(count):
            for k in range(PART_COUNT):
                part = self.templates[i].parts[k]
                require(abs(part.offset) <= REACH, "a template reaches too far")
                require(0 <= part.trait < TRAIT_COUNT, "a template names no trait")
        for i in range(STEP_COUNT):
            size = self.first_template[i]
            while size < count and self.templates[size].step == i:
                size += 1
            require(2 * (size - self.first_template[i]) < MOST_TEMPLATES, "too many templates")
            self.first_template[i + 1] = size
        require(size == count, "the tagger's templates are out of order")
        self.open_tags = <uint16_t*>self.buffers.exactly(
            section.open_tags, 2, KIND_COUNT * MOST_OPEN
        )
        self.compound_tags = <uint16_t*>self.buffers.exactly(section.compound_tags, 2, MOST_OPEN)
        self.pos_choices = <uint32_t*>self.buffers.exactly(section.pos_choices, 4, tag_count)
        self.usual_pos = <uint8_t*>self.buffers.exactly(lexicon_section.pos, 1, tag_count)
        for tags in (section.open_tags, section.compound_tags):
            require(max(tags) < tag_count, "a tag is missing")

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        self.lexicon.look_up_all(words, arena)
        if analysis.fields == NORM_FIELD and not self.norms_need_context:
            for k in range(words.count):
                words.items[k].entry = words.items[k].entries  # as any gives the same norm
            return 0
        for k in range(words.count):
            if not is_edge(words.items + k):
                describe(words.items + k)
        self.tag_words(words)
        for k in range(words.count):
            word = words.items + k
            word.seen_tag, word.seen_pos = word.traits[TAG], word.traits[POS]
        return 0

    cdef int label_compounds(self, const Analysis* analysis, Arena* arena) except -1 nogil:
        cdef const Word* first
        cdef Word* word
        cdef int k
        for k in range(0 if analysis.fields == NORM_FIELD else analysis.coarse.count):
            word = analysis.coarse.items + k
            if not is_edge(word) and piece_count(word) > 1:
                first = analysis.fine.items + word.first_piece
                self.lexicon.look_up(word, arena)
                describe(word)
                self.tag_compound(word, first, first + piece_count(word) - 1)
        return 0

    cdef void find_features(
        self, const Word* word, Options* options, Features* found
    ) noexcept nogil:
        cdef const Template* template
        cdef const uint32_t* slots = options.slot
        cdef const uint32_t* labels = options.label
        cdef uint64_t state
        cdef int step = ENTRY_STEP if options.step == GUESS_STEP else options.step
        cdef int k, i, first = self.first_template[step]
        found.count = self.first_template[options.step + 1] - first + 1
        for k in range(found.count - 1):
            template, state = self.templates + first + k, mix(1, first + k)
            for i in range(PART_COUNT):
                state = mix(state, word[template.parts[i].offset].traits[template.parts[i].trait])
            found.site[k] = state >> 32
            found.offsets[k] = slots if template.is_by_slot else labels
            fetch_early(self.weights + ((found.site[k] + found.offsets[k][0]) & self.mask))
        # The last feature is each option's own prior, and so also the bias of its label.
        for i in range(options.count):
            found.of_prior[i] = hash_of(options.step, options.prior[i]) + options.label[i]
        found.site[found.count - 1] = 0
        found.offsets[found.count - 1] = found.of_prior

    cdef int choose(self, const Word* word, Options* options) noexcept nogil:
        """The first of the options whose weights have the greatest sum."""
        cdef Features found
        cdef int32_t score, best_score = 0
        cdef int k, option, best = 0
        self.find_features(word, options, &found)
        for option in range(options.count):
            score = 0
            for k in range(found.count):
                score += self.weights[(found.site[k] + found.offsets[k][option]) & self.mask]
            if option == 0 or score > best_score:
                best, best_score = option, score
        return best

    cdef void choose_entry(self, Word* word) noexcept nogil:
        cdef Options options
        cdef int k, best
        options.step, options.count = ENTRY_STEP, 0
        for k in range(entry_count(word.entries) if word.entries else 0):
            if word.entries[k].tag:
                offer(&options, word.entries[k].tag, k, prior_of(word.entries + k))
        options.listed = options.count
        if is_open(word):
            options.step = GUESS_STEP
            offer_tags(&options, self.open_tags + main_kind(word) * MOST_OPEN)
        if options.count == 0:
            return
        best = self.choose(word, &options) if options.count > 1 else 0
        word.traits[TAG] = options.label[best]
        if best < options.listed:
            word.entry = word.entries + options.slot[best]
        elif word.entries and word.entries.tag == 0:
            word.entry = word.entries

    cdef void choose_pos(self, Word* word) noexcept nogil:
        cdef uint32_t choices = self.pos_choices[word.traits[TAG]]
        cdef Options options
        cdef int pos
        word.traits[POS] = self.usual_pos[word.traits[TAG]]
        if choices & (choices - 1) == 0:
            return
        options.step, options.count, options.listed = POS_STEP, 0, 0
        for pos in range(1, POS_COUNT):
            if choices & 1 << pos:
                offer(&options, pos, pos, 0)
        if options.count:
            word.traits[POS] = options.label[self.choose(word, &options)]

    cdef void tag_words(self, Words words) noexcept nogil:
        """They must have been described. The part of speech can then see the tags to its right."""
        cdef int k
        for k in range(words.count):
            if not is_edge(words.items + k):
                self.choose_entry(words.items + k)
        for k in range(words.count):
            if not is_edge(words.items + k):
                self.choose_pos(words.items + k)

    cdef void tag_compound(
        self, Word* compound, const Word* first, const Word* last
    ) noexcept nogil:
        """Its neighbours in the templates are its pieces: second, first | last, last but one."""
        cdef Word around[2 * REACH + 1]
        cdef Options options
        cdef uint32_t tag = last.traits[TAG]
        options.step, options.count, options.listed = COMPOUND_STEP, 0, 0
        offer_tags(&options, self.compound_tags)
        if options.count:
            around[0], around[1], around[2] = first[1], first[0], compound[0]
            around[3], around[4] = last[0], (last - 1)[0]
            tag = options.label[self.choose(around + REACH, &options)]
        compound.traits[TAG] = tag
        compound.traits[POS] = last.traits[POS] if tag == last.traits[TAG] else self.usual_pos[tag]
