"""Tells the languages of a text's runs of Han and kana. RoutingSection explains the table."""

cimport cython
from libc.stdint cimport int64_t, uint32_t

from spacy_ws.text._seams cimport PAUSE, STOP, Seam, read_seam
from spacy_ws.support._memory cimport Arena, require
from spacy_ws.text._characters cimport DIGIT, LATIN
from spacy_ws.text._respelling cimport read_text
from spacy_ws.text._scripts cimport OF_HAN, OF_KANA

cdef enum:
    INSIDE = OF_HAN | OF_KANA | 1 << DIGIT | 1 << LATIN
    LIST_COMMA = 0x3001  # 、

cdef enum:
    # For Japanese. A long run of kana counts no more than a short one, as it may be a quotation.
    KANA_BESIDE_HAN = 4 * STEPS_IN_A_NAT
    LONE_PARTICLE = 5 * STEPS_IN_A_NAT  # more, since no borrowed word has one
    KANA_ALONE = 2 * STEPS_IN_A_NAT
    # Against it, for a run without kana: each character past the first few, and a sentence's end.
    # The first also counts against Cantonese, whose own words would soon show.
    HAN_ALONE = STEPS_IN_A_NAT // 8
    FEW_HAN = 2
    LONG_WITHOUT_KANA = STEPS_IN_A_NAT * 3 // 2  # once more, from the size of a Chinese phrase
    CHINESE_PHRASE = 4
    END_WITHOUT_KANA = 2 * STEPS_IN_A_NAT
    THIRD_MEMBER = STEPS_IN_A_NAT * 3 // 4  # against it, beyond what is against the second
    OTHER_QUOTATION = 8 * STEPS_IN_A_NAT  # against one in another language than its sentence
    MOST_ODDS = 1 << 24
    ABSENT = 1 << 28

# A long run is soon plain, and to read all the tables for it would only take time.
cdef enum:
    LONG_RUN = 20
    SURE_OF_CHINESE = 10 * STEPS_IN_A_NAT
    MANY_KANA_RUNS = 3
    KANA_SPACING = 4  # Han characters for each run of kana, at most, in what is plainly Japanese
    ONLY_CANTONESE = 5 * STEPS_IN_A_NAT
    ONLY_CHINESE = -8 * STEPS_IN_A_NAT  # the odds of a character that Japanese lacks

cdef struct Counts:
    int han, kana_runs

cdef struct Odds:
    int64_t japanese, cantonese

# What it costs to change language at each kind of seam: a stop, a space, or neither.
cdef int SWITCH_COSTS[PAUSE + 1]
SWITCH_COSTS[:] = [2 * STEPS_IN_A_NAT, 5 * STEPS_IN_A_NAT, 9 * STEPS_IN_A_NAT]


cdef inline uint32_t row_of_character(uint32_t code) noexcept nogil:
    """Those past the basic plane have the rows of the surrogates and of private use."""
    return code if code < CHARACTER_ROWS else 0xD800 + code % 0x2000


cdef inline uint32_t row_of_pair(Table table, uint32_t first, uint32_t second) noexcept nogil:
    return CHARACTER_ROWS + ((first * 0x9E3779B1u >> table.pair_shift ^ second) & table.pair_mask)


cdef Table table_of(const int8_t* weights, int rows) noexcept:
    cdef bint is_first = rows == FIRST_EVIDENCE_ROWS
    return Table(weights, rows - CHARACTER_ROWS - 1, 16 if is_first else 14, is_first)


def evidence_rows(text):
    """Those that count for a run of Han."""
    cdef Units units
    cdef Arena arena
    read_text(text, &units, &arena, False)
    rows = [row_of_character(units.code[at]) for at in range(units.n)]
    for at in range(1, units.n):
        rows.append(row_of_pair(table_of(NULL, EVIDENCE_ROWS), units.code[at - 1], units.code[at]))
    return rows


cdef inline int inside_end(const Units* units, int at, Counts* counts) noexcept nogil:
    """A run goes on through commas, but not a Chinese one that has kana on one side alone."""
    cdef int comma = -1, before = 0, own, han
    cdef uint32_t is_kana, was_kana
    while True:
        own = han = was_kana = 0
        while INSIDE >> units.kind[at] & 1:
            is_kana = OF_KANA >> units.kind[at] & 1
            own += is_kana > was_kana
            han += OF_HAN >> units.kind[at] & 1
            at, was_kana = at + 1, is_kana
        if comma >= 0 and (own == 0) != (before == 0):
            return comma
        counts.kana_runs += own
        counts.han += han
        if at == units.n or units.code[at] not in (c",", LIST_COMMA):
            return at
        before, comma = own, at if units.code[at] == c"," else -1
        at += 1


cdef inline bint is_plainly_japanese(
    Table table, const Units* units, int start, int end, Counts counts
) noexcept nogil:
    """A few runs of kana may be one word, such as お好み焼き, in a Chinese sentence."""
    cdef int at
    if counts.kana_runs < MANY_KANA_RUNS or counts.kana_runs <= counts.han // KANA_SPACING:
        return False
    if table.is_first or counts.han // 2 < counts.kana_runs:
        return True
    for at in range(start, end):
        if table.weights[2 * row_of_character(units.code[at]) + JAPANESE] <= ONLY_CHINESE:
            return False
    return True


cdef inline int count_units(const Units* units, int start, int end) noexcept nogil:
    """Han after a digit, as in a date, where no language has kana."""
    cdef int at, count = 0
    for at in range(start, end):
        count += OF_HAN >> units.kind[at] & (units.kind[at - 1] == DIGIT)
    return count


cdef inline int64_t count_particles(const Units* units, int start, int end) noexcept nogil:
    cdef int at, count = 0
    for at in range(start + 1, end):
        if <Py_UCS4>units.code[at] in u"をにでがとへも" and OF_HAN >> units.kind[at - 1] & 1:
            count += not OF_KANA >> units.kind[at + 1] & 1
    return count


cdef inline void add_row(const int8_t* weights, size_t row, Odds* odds) noexcept nogil:
    odds.japanese += weights[2 * row + JAPANESE]
    odds.cantonese += weights[2 * row + CANTONESE]


cdef inline void add_pairs(
    Table table, const Units* units, int start, int end, Odds* odds
) noexcept nogil:
    """Row 0 stands for no pair. Like those of all characters but Han, it has no weights."""
    cdef uint32_t are_han, row
    cdef int at
    for at in range(start + 1, end):
        are_han = OF_HAN >> units.kind[at - 1] & OF_HAN >> units.kind[at] & 1
        row = row_of_pair(table, units.code[at - 1], units.code[at])
        add_row(table.weights, row & -are_han, odds)


cdef inline void add_characters(
    const int8_t* weights, const Units* units, int start, int end, Odds* odds
) noexcept nogil:
    """Only until they are surely Chinese, and have had the time to show which."""
    cdef int at
    for at in range(start, min(start + <int>LONG_RUN, end)):
        add_row(weights, row_of_character(units.code[at]), odds)
    for at in range(start + <int>LONG_RUN, end if odds.japanese > -SURE_OF_CHINESE else 0):
        add_row(weights, row_of_character(units.code[at]), odds)


@cython.final
cdef class Evidence:
    """`member_of` has the member that reads each language, or -1. At least one must be read.

    `preference` is the odds that the first of those members has before any evidence.
    """

    def __cinit__(self, weights, member_of, int preference):
        self.buffers = Buffers()
        rows = FIRST_EVIDENCE_ROWS if len(weights) == 2 * FIRST_EVIDENCE_ROWS else EVIDENCE_ROWS
        self.table = table_of(<int8_t*>self.buffers.exactly(weights, 1, 2 * rows), rows)
        self.member_of = member_of
        require(0 <= preference < MOST_ODDS, "its preference is out of range")
        for language, member in enumerate(member_of):
            earlier = sum([0 <= other < member for other in member_of])
            cost = (0, preference, preference + THIRD_MEMBER)[earlier]
            self.entry_cost[language] = ABSENT if member < 0 else cost

    cdef void weigh(self, const Units* units, Run* run) noexcept nogil:
        """Find the end of a run from its start, and its odds."""
        cdef Counts counts = Counts(0, 0)
        cdef int start = run.start, end = inside_end(units, start, &counts)
        cdef int kana_runs = counts.kana_runs, bare = counts.han
        if kana_runs == 0 and units.kinds_seen & 1 << DIGIT and not self.table.is_first:
            bare -= count_units(units, start, end)
        cdef bint ends_sentence = end < units.n and <Py_UCS4>units.code[end] in u"。?!"
        while not (OF_HAN | OF_KANA) >> units.kind[end - 1] & 1:
            end -= 1
        cdef int64_t silence = max(bare - FEW_HAN, 0) * <int64_t>HAN_ALONE
        cdef Odds odds = Odds(kana_runs * <int64_t>KANA_BESIDE_HAN, -silence)
        if kana_runs == 0:
            odds.japanese -= silence + END_WITHOUT_KANA * (ends_sentence and bare > 0)
            if bare >= CHINESE_PHRASE and not self.table.is_first:
                odds.japanese -= LONG_WITHOUT_KANA
        if counts.han == 0:
            odds.japanese = kana_runs * <int64_t>KANA_ALONE
        elif not is_plainly_japanese(self.table, units, start, end, counts):
            add_characters(self.table.weights, units, start, end, &odds)
            if kana_runs and not self.table.is_first:
                odds.japanese += LONE_PARTICLE * count_particles(units, start, end)
            if end - start < LONG_RUN:
                add_pairs(self.table, units, start, end, &odds)
        run.end, run.odds[MANDARIN] = end, 0
        run.odds[JAPANESE] = max(-MOST_ODDS, min(odds.japanese, MOST_ODDS))
        run.odds[CANTONESE] = max(-MOST_ODDS, min(odds.cantonese, MOST_ODDS))

    cdef void reread(self, const Units* units, Run* run) noexcept nogil:
        """For a caller with more time. Formal Cantonese has few of its own words, and late ones.

        So where a Chinese run has one, all its characters count, and its length does not.
        """
        cdef int64_t odds = 0
        cdef int at, own, most = 0
        for at in range(run.start, run.end if run.odds[JAPANESE] < 0 else 0):
            own = self.table.weights[2 * row_of_character(units.code[at]) + CANTONESE]
            odds, most = odds + own, max(most, own)
        if most >= ONLY_CANTONESE:
            run.odds[CANTONESE] = max(run.odds[CANTONESE], min(odds, MOST_ODDS))

    cdef void choose(self, const Units* units, Run* runs, int count) noexcept nogil:
        """Give each run of Han its member. In nats, with ja first:

                        駅で会う  。  他说  「  駅  」  是车站
            odds of ja     +9          -7       +3       -12
            switch              2                    9           a quotation is passed over,
            chosen         ja          zh       zh       zh      and then needs 8 to differ
        """
        cdef bint has_quotes = find_seams(units, runs, count)
        cdef int k
        self.choose_outside_quotes(runs, count)
        if has_quotes:
            self.choose_in_quotes(runs, count)
        for k in range(count):
            if runs[k].is_han:
                runs[k].member = self.member_of[runs[k].language]

    cdef void choose_outside_quotes(self, Run* runs, int count) noexcept nogil:
        """By the Viterbi algorithm. Scores are relative to the best, so they cannot overflow."""
        cdef int scores[HAN_LANGUAGE_COUNT]
        cdef Run* run
        cdef int k, language, best = 0, switched
        for language in range(HAN_LANGUAGE_COUNT):
            scores[language] = -self.entry_cost[language]
        for k in range(count):
            run = runs + k
            if not run.is_han or run.is_quoted:
                continue
            for language in range(HAN_LANGUAGE_COUNT):
                switched = -SWITCH_COSTS[run.seam] - self.entry_cost[language]
                run.came_from[language] = language if scores[language] >= switched else best
                if self.member_of[language] >= 0:
                    scores[language] = max(scores[language], switched) + run.odds[language]
            best = level(scores)
        for k in reversed(range(count)):
            if runs[k].is_han and not runs[k].is_quoted:
                runs[k].language, best = best, runs[k].came_from[best]

    cdef void choose_in_quotes(self, Run* runs, int count) noexcept nogil:
        """Each leans to the run before it, or to the one after if it starts their sentence."""
        cdef int scores[HAN_LANGUAGE_COUNT]
        cdef int k, language, around = -1
        cdef bint starts_sentence
        for k in reversed(range(count)):
            if runs[k].is_han:
                around = runs[k].language = around if runs[k].is_quoted else runs[k].language
        around = -1
        for k in range(count):
            if not runs[k].is_han:
                continue
            starts_sentence = runs[k].seam == STOP and runs[k].language >= 0
            if not runs[k].is_quoted or around < 0 or starts_sentence:
                around = runs[k].language
            if runs[k].is_quoted:
                for language in range(HAN_LANGUAGE_COUNT):
                    scores[language] = -ABSENT
                    if self.member_of[language] >= 0:
                        scores[language] = runs[k].odds[language]
                scores[around] += OTHER_QUOTATION
                runs[k].language = level(scores)


cdef bint find_seams(const Units* units, Run* runs, int count) noexcept nogil:
    """Returns whether some runs are quoted. If all would be, none counts as such."""
    cdef Seam seam = Seam(STOP, 0)
    cdef int k, done = 0, quoted = 0, plain = 0
    for k in range(count):
        if runs[k].is_han:
            read_seam(units, done, runs[k].start, &seam)
            runs[k].seam, runs[k].is_quoted, done = seam.kind, seam.depth > 0, runs[k].end
            quoted, plain = quoted + (seam.depth > 0), plain + (seam.depth == 0)
            seam.kind = seam.kind if seam.depth else PAUSE
    for k in range(count if plain == 0 else 0):
        runs[k].is_quoted = False
    return quoted and plain


cdef inline int level(int* scores) noexcept nogil:
    """Take the best score from all of them, and return its place."""
    cdef int language, best = 0, top
    for language in range(HAN_LANGUAGE_COUNT):
        best = language if scores[language] > scores[best] else best
    top = scores[best]
    for language in range(HAN_LANGUAGE_COUNT):
        scores[language] = scores[language] - top if scores[language] > -ABSENT else -ABSENT
    return best
