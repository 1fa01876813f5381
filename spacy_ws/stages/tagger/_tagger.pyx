"""Labels words from left to right, by a linear model. section.py explains the tables."""

from libc.limits cimport INT_MIN
from libc.stdint cimport UINT32_MAX, int16_t, int32_t

from spacy_ws.engine._words cimport (
    EVIDENCE,
    FIRST,
    FIRST_TWO,
    IDENTITY,
    LAST,
    LAST_TWO,
    NORM_FIELD,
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
from spacy_ws.stages.lexicon._lexicon cimport (
    IS_LAST,
    IS_OPEN,
    PRIOR_COUNT,
    PRIOR_SHIFT,
    EVIDENCE_SHIFT,
    entry_count,
)
from spacy_ws.storage._hashing cimport hash_of_text, mix
from spacy_ws.support._memory cimport Arena, fetch_early, require
from spacy_ws.text._characters cimport HAN, KIND_COUNT, SYMBOL


cdef extern from "spacy_ws/storage/lanes.h" nogil:
    enum:
        LANES "WIDE_LANES"  # slots or labels whose weights are summed at once

    ctypedef struct WideLanes:
        pass

    WideLanes no_lanes()
    WideLanes add_bytes(WideLanes sums, const int8_t* row)
    void store_wide(int16_t* target, WideLanes sums)

cdef enum:
    LONG_WORD = 5  # longer ones have its shape
    KEPT_SUMS = 4
    WAITING = 4  # choices whose weights are on their way from memory
    BLOCK = 128  # words

# The sums of some features' weights, for one window of slots or labels.
cdef struct Sums:
    uint32_t window
    int16_t lanes[LANES]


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
    cdef int length = word.key.length, last = length - 1
    cdef bint is_capital = c"A" <= codes[0] <= c"Z"
    cdef bint is_doubled = length > 1 and codes[last] == codes[last - 1]
    word.traits[IDENTITY] = hash_of_text(codes, length)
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
    options.lowest, options.highest = min(options.lowest, label), max(options.highest, label)
    options.count += 1


cdef inline void offer_nothing(Options* options, int step) noexcept nogil:
    options.step, options.count, options.listed = step, 0, 0
    options.lowest, options.highest = UINT32_MAX, 0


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


cdef inline bint serves(const Template* template, int step) noexcept:
    return template.step == step or (step == GUESS_STEP and template.step == ENTRY_STEP)


cdef bint is_late(const Template* template) noexcept:
    cdef int chosen = POS if template.step == POS_STEP else TAG, k
    for k in range(PART_COUNT):
        if template.parts[k].trait == chosen and template.parts[k].offset < 0:
            return True
    return False


cdef inline int group_of(const Template* template) noexcept:
    """Its place in `Probes`."""
    return is_late(template) if template.is_by_slot else 3 - is_late(template)


cdef Probe probe_of(const Template* template, int number) except *:
    cdef Probe probe
    cdef Word word
    cdef Part part
    cdef int k
    probe.seed = mix(1, number)
    for k in range(PART_COUNT):
        part = template.parts[k]
        require(abs(part.offset) <= REACH, "a template reaches too far")
        require(0 <= part.trait < TRAIT_COUNT, "a template names no trait")
        probe.places[k] = <char*>&word.traits[part.trait] - <char*>&word
        probe.places[k] += part.offset * <int>sizeof(Word)
    return probe


cdef int read_probes(Probes* probes, const Template* templates, int count, int step) except -1:
    cdef int ends[4]
    cdef int group, k
    for group in range(4):
        for k in range(count):
            if serves(templates + k, step) and group_of(templates + k) == group:
                require(probes.count < MOST_TEMPLATES, "the tagger has too many templates")
                probes.items[probes.count] = probe_of(templates + k, k)
                probes.count += 1
        ends[group] = probes.count
    probes.first_late, probes.by_slot, probes.end_of_late = ends[0], ends[1], ends[2]
    return 0


cdef inline uint32_t trait_at(const Word* word, int place) noexcept nogil:
    return (<const uint32_t*>(<const char*>word + place))[0]


cdef inline void find_sites(
    Tagger tagger, Choice* choice, int first, int end, uint32_t lowest, uint32_t highest
) noexcept nogil:
    """Of those probes. It starts loading their weights, from the lowest offset to the highest."""
    cdef const Probe* probe = tagger.probes[choice.options.step].items + first
    cdef const Word* word = choice.word
    cdef size_t low = <size_t>tagger.weights + lowest, high = <size_t>tagger.weights + highest
    cdef size_t site, mask = tagger.mask
    cdef uint32_t* target = choice.sites + first
    cdef uint64_t state
    while target < choice.sites + end:
        state = mix(probe.seed, trait_at(word, probe.places[0]))
        state = mix(mix(state, trait_at(word, probe.places[1])), trait_at(word, probe.places[2]))
        target[0] = site = state >> 32 & mask
        fetch_early(<void*>(low + site))
        fetch_early(<void*>(high + site))
        probe, target = probe + 1, target + 1


cdef inline void find_all_sites(Tagger tagger, Choice* choice, int first, int end) noexcept nogil:
    find_sites(tagger, choice, first, choice.by_slot, 0, LANES - 1)
    find_sites(tagger, choice, choice.by_slot, end, choice.options.lowest, choice.highest)


cdef inline void begin_choice(Tagger tagger, Choice* choice) noexcept nogil:
    """Its word and options are set."""
    cdef const Probes* probes = &tagger.probes[choice.options.step]
    cdef uint32_t lowest = choice.options.lowest
    choice.highest = lowest + (choice.options.highest - lowest | LANES - 1)
    choice.count, choice.by_slot = probes.count, probes.by_slot
    find_all_sites(tagger, choice, 0, probes.count)


cdef inline void add_rows(
    Tagger tagger, const uint32_t* sites, int count, uint32_t offset, int16_t* sums
) noexcept nogil:
    """Sum the weights from this offset on, in as many lanes as cost no more than one."""
    cdef const int8_t* weights = tagger.weights
    cdef const int8_t* seam = tagger.seam.data()
    cdef Py_ssize_t mask = tagger.mask, last = mask + 1 - LANES, at, k
    cdef WideLanes lanes = no_lanes()
    for k in range(count):
        at = sites[k] + offset & mask
        lanes = add_bytes(lanes, weights + at if at <= last else seam + (at - last))
    store_wide(sums, lanes)


cdef inline int32_t sum_at(
    Tagger tagger, const uint32_t* sites, int count, uint32_t base, uint32_t offset, Sums* kept
) noexcept nogil:
    """Of the weights at this offset from the sites. Its neighbours come free, and are kept."""
    cdef uint32_t window = (offset - base) // LANES
    cdef Sums* sums = kept + window % KEPT_SUMS
    if window != sums.window:
        sums.window = window
        add_rows(tagger, sites, count, base + window * LANES, sums.lanes)
    return sums.lanes[(offset - base) % LANES]


cdef inline void offer_entries(Tagger tagger, const Word* word, Options* options) noexcept nogil:
    cdef const Entry* entry = word.entries
    offer_nothing(options, ENTRY_STEP)
    while entry:
        if entry.tag:
            offer(options, entry.tag, entry - word.entries, prior_of(entry))
        if entry.marks & IS_LAST:
            break
        entry += 1
    options.listed = options.count
    if is_open(word):
        options.step = GUESS_STEP
        offer_tags(options, tagger.open_tags + main_kind(word) * MOST_OPEN)


cdef inline void offer_pos(Tagger tagger, const Word* word, Options* options) noexcept nogil:
    cdef const uint8_t* pos = tagger.pos_lists.data() + word.traits[TAG] * POS_COUNT
    offer_nothing(options, POS_STEP)
    while pos[0]:
        offer(options, pos[0], pos[0], 0)
        pos += 1


cdef Entry NO_ENTRY = Entry(0, 0, 0, 0, IS_OPEN)


cdef inline bint settle_entry(Word* word) noexcept nogil:
    """A closed word with one entry takes it. Returns whether it was such a word."""
    cdef const Entry* first = word.entries if word.entries else <const Entry*>&NO_ENTRY
    cdef bint is_alone = (first.marks & (IS_LAST | IS_OPEN) == IS_LAST) & (first.tag != 0)
    word.traits[TAG], word.entry = first.tag, first
    return is_alone


cdef inline bint settle_pos(Tagger tagger, Word* word) noexcept nogil:
    """It takes its tag's usual one. Returns whether that is the only one."""
    word.traits[POS] = tagger.usual_pos[word.traits[TAG]]
    return tagger.pos_lists[word.traits[TAG] * POS_COUNT] == 0


cdef inline void give(const Choice* choice, int option) noexcept nogil:
    cdef const Options* options = &choice.options
    cdef Word* word = choice.word
    if options.step == POS_STEP:
        word.traits[POS] = options.label[option]
        return
    word.traits[TAG] = options.label[option]
    if option < options.listed:
        word.entry = word.entries + options.slot[option]
    else:
        word.entry = word.entries if word.entries and word.entries.tag == 0 else NULL


cdef inline void end_choice(Tagger tagger, Choice* choice, Word** surprise) noexcept nogil:
    """`surprise` is the latest word that did not get its first option."""
    cdef const Probes* probes = &tagger.probes[choice.options.step]
    cdef int best
    if surprise[0] and choice.word - surprise[0] <= REACH:
        find_all_sites(tagger, choice, probes.first_late, probes.end_of_late)
    best = tagger.best_option(choice)
    surprise[0] = choice.word if best else surprise[0]
    give(choice, best)


cdef inline void label_each(Tagger tagger, Words words, int step) noexcept nogil:
    """From left to right. Most of a choice's time would go on waiting for its weights, so the next
    few are begun before it is ended, on the guess that it will take its first option.

    No template reads the label that this step gives, but for that of a word to the left.
    """
    cdef Choice waiting[WAITING]
    cdef Word* doubtful[BLOCK]
    cdef Choice* choice
    cdef Word* surprise = NULL
    cdef Word* word
    cdef unsigned begun = 0, ended = 0
    cdef int done = 0, count, k
    while done < words.count:
        # Which words need a choice cannot be predicted, so they are listed first.
        count = 0
        for k in range(done, min(done + <int>BLOCK, words.count)):
            doubtful[count] = word = words.items + k
            if not is_edge(word):
                count += not (settle_pos(tagger, word) if step == POS_STEP else settle_entry(word))
        done += BLOCK
        for word in doubtful[:count]:
            choice = waiting + begun % WAITING
            choice.word = word
            if step == POS_STEP:
                offer_pos(tagger, word, &choice.options)
            else:
                word.traits[TAG] = 0
                word.entry = NULL
                offer_entries(tagger, word, &choice.options)
            if choice.options.count > 1:
                begin_choice(tagger, choice)
                begun += 1
            if choice.options.count:
                give(choice, 0)
            if begun - ended == WAITING:
                end_choice(tagger, waiting + ended % WAITING, &surprise)
                ended += 1
    while ended < begun:
        end_choice(tagger, waiting + ended % WAITING, &surprise)
        ended += 1


cdef class Tagger(Labeller):
    def __init__(self, section, lexicon_section):
        cdef Py_ssize_t size = 0, tag_count, at
        self.buffers, self.lexicon = Buffers(), lexicon_section.reader
        self.norms_need_context, tag_count = section.norms_need_context, self.lexicon.tag_count
        self.weights = <int8_t*>self.buffers.hold(section.weights, 1, &size)
        require(0 < size <= 1 << 30 and size & (size - 1) == 0, "a table has the wrong size")
        self.mask = size - 1
        for at in range(size - LANES, size + LANES):
            self.seam.push_back(self.weights[at & self.mask])
        self.read_templates(section.templates)
        self.open_tags = <uint16_t*>self.buffers.exactly(
            section.open_tags, 2, KIND_COUNT * MOST_OPEN
        )
        self.compound_tags = <uint16_t*>self.buffers.exactly(section.compound_tags, 2, MOST_OPEN)
        self.read_pos_choices(section.pos_choices)
        self.usual_pos = <uint8_t*>self.buffers.exactly(lexicon_section.pos, 1, tag_count)
        for tags in (section.open_tags, section.compound_tags):
            require(max(tags) < tag_count, "a tag is missing")

    cdef int read_pos_choices(self, table) except -1:
        cdef Py_ssize_t count = self.lexicon.tag_count, tag, end
        cdef const uint32_t* choices = <uint32_t*>self.buffers.exactly(table, 4, count)
        cdef int pos
        self.pos_lists.assign(count * POS_COUNT, 0)
        for tag in range(count):
            end = tag * POS_COUNT
            for pos in range(1, POS_COUNT if choices[tag] & (choices[tag] - 1) else 0):
                if choices[tag] & 1 << pos:
                    self.pos_lists[end] = pos
                    end += 1
        return 0

    cdef int read_templates(self, table) except -1:
        cdef Py_ssize_t count = 0, i
        cdef const Template* rows = <Template*>self.buffers.hold(table, sizeof(Template), &count)
        require(count <= STEP_COUNT * MOST_TEMPLATES, "the tagger has too many templates")
        for i in range(count):
            require(0 <= rows[i].step < STEP_COUNT, "a template names no step")
        for i in range(STEP_COUNT):
            read_probes(&self.probes[i], rows, count, i)
        return 0

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        if analysis.fields == NORM_FIELD and not self.norms_need_context:
            for k in range(words.count):
                words.items[k].entry = words.items[k].entries  # as any gives the same norm
            return 0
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

    cdef int best_option(self, const Choice* choice) noexcept nogil:
        """The first of those whose weights have the greatest sum."""
        cdef const Options* options = &choice.options
        cdef const uint32_t* by_label = choice.sites + choice.by_slot
        cdef int label_count = choice.count - choice.by_slot, option, best = 0
        cdef int32_t score, best_score = INT_MIN
        cdef Sums of_slots[KEPT_SUMS]
        cdef Sums of_labels[KEPT_SUMS]
        for option in range(KEPT_SUMS):
            of_slots[option].window = of_labels[option].window = UINT32_MAX
        for option in range(options.count):
            score = self.weights[site_of_prior(options, option) & self.mask]
            score += sum_at(self, choice.sites, choice.by_slot, 0, options.slot[option], of_slots)
            score += sum_at(
                self, by_label, label_count, options.lowest, options.label[option], of_labels
            )
            best = option if score > best_score else best
            best_score = max(score, best_score)
        return best

    cdef void tag_words(self, Words words) noexcept nogil:
        """They must have been described. The part of speech can then see the tags to its right."""
        label_each(self, words, ENTRY_STEP)
        label_each(self, words, POS_STEP)

    cdef void tag_compound(
        self, Word* compound, const Word* first, const Word* last
    ) noexcept nogil:
        """Its neighbours in the templates are its pieces: second, first | last, last but one."""
        cdef Word around[2 * REACH + 1]
        cdef Choice choice
        cdef Options* options = &choice.options
        cdef uint32_t tag = last.traits[TAG]
        offer_nothing(options, COMPOUND_STEP)
        offer_tags(options, self.compound_tags)
        if options.count:
            around[0], around[1], around[2] = first[1], first[0], compound[0]
            around[3], around[4] = last[0], (last - 1)[0]
            choice.word = around + REACH
            begin_choice(self, &choice)
            tag = options.label[self.best_option(&choice)]
        compound.traits[TAG] = tag
        compound.traits[POS] = last.traits[POS] if tag == last.traits[TAG] else self.usual_pos[tag]
