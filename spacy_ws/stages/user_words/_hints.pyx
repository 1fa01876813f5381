"""Takes a user's hints where they cost the kernel's verdict little. See docs/adapting.md.

Costs and gains are in units of the pointwise margin. With the hints 京东 and 东城区:

    verdict    北   京 | 东 | 城 | 区
    score       -1.7   2.4  0.6  0.3
    京东        cuts 北京, and joins at 2.4: it costs far more than it gains
    东城区      joins at 0.6 and 0.3: it costs the larger, and is taken
"""

cimport cython
from libc.math cimport INFINITY, log
from libc.stdint cimport uint16_t, uint32_t
from libc.string cimport memchr
from libcpp.vector cimport vector

from spacy_ws.engine._stages cimport Kernel, Reviewer, Verdict
from spacy_ws.stages.user_words._forced cimport Patterns, can_cut
from spacy_ws.storage._trie cimport BLOCK, Hit, Sweep, Trie, advance, begin_sweep
from spacy_ws.support._memory cimport Arena, take
from spacy_ws.text._characters cimport CUT, DIGIT, FREE, SCORE_SCALE, SPACE, Units

# Chosen on the GSD dev sets.
cdef float GAIN_PER_NAT = 0.18
cdef float LEAST_GAIN = 0.2
cdef float LIST_SIZE_WEIGHT = 1.2  # a long list says less of each word than a short one
# What it costs to cut a word of the verdict, as a multiple of the score there:
cdef float LONE_EDGE = 5  # where the rest of that word is left over
cdef float SHARED_EDGE = 0.5  # where another hint goes on from the cut
# For a kernel without scores.
cdef int ASSUMED_SCORE = 2

cdef struct Match:
    int start
    int end
    uint32_t pattern
    float cost  # of the gaps inside it
    int shorter  # the next match at its start, or -1
    int previous  # the match before it in the best choice that has it, or -1

# The best choice of matches in the text up to some gap.
cdef struct Choice:
    float gain
    int last

cdef struct Gap:
    int longest  # of the matches that start here, or -1
    bint is_in_hint  # that is a word already
    bint is_edge  # of any match
    Choice ending  # the best whose last match ends here, with that edge not yet paid


cdef inline int firmness(const Verdict* verdict, int at) noexcept nogil:
    """How much it costs to decide this gap the other way, in steps of a score."""
    if verdict.score == NULL:
        return ASSUMED_SCORE * SCORE_SCALE
    return max(verdict.score[at] * (2 * (verdict.gap[at] == CUT) - 1), 0)


cdef inline float cost_of_cut(const Verdict* verdict, int at) noexcept nogil:
    return firmness(verdict, at) * (verdict.gap[at] != CUT) / <float>SCORE_SCALE


@cython.final
cdef class Hints(Reviewer):
    cdef Patterns patterns
    cdef readonly Trie trie
    cdef float hint_rarity

    def __cinit__(self, section):
        self.patterns = Patterns(section)
        self.trie, self.is_local = self.patterns.trie, True
        self.hint_rarity = LIST_SIZE_WEIGHT * log(max(self.trie.key_count(), 1))

    def knows(self, str key):
        return self.trie.get(key) != 0

    cdef bint has_business(self, const Units* units) noexcept nogil:
        return True

    cdef int review(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil:
        cdef vector[Match] matches
        cdef Gap* gaps = <Gap*>take(arena, (<size_t>units.n + 1) * sizeof(Gap))
        cdef Match taken
        cdef int at
        for at in range(units.n + 1):
            gaps[at] = Gap(-1, False, False, Choice(-INFINITY, -1))
        self.find_changes(units, verdict, matches, gaps, arena)
        if matches.empty():
            return 0
        at = self.choose(units, verdict, matches.data(), gaps, arena)
        while at >= 0:
            taken = matches[at]
            self.patterns.impose(units, units.gap, taken.start, taken.end, taken.pattern)
            self.patterns.impose(units, verdict.gap, taken.start, taken.end, taken.pattern)
            self.fix_splits(units, verdict, &taken)
            verdict.is_overruled, at = True, taken.previous
        return 0

    cdef void fix_splits(
        self, const Units* units, const Verdict* verdict, const Match* match
    ) noexcept nogil:
        """A grouping may take a hint into a longer word, but not undo a split within it."""
        cdef int at
        if units.fixed:
            for at in range(match.start + 1, match.end):
                if verdict.gap[at] == CUT:
                    units.fixed[at] = CUT

    cdef int find_changes(
        self, const Units* units, const Verdict* verdict,
        vector[Match]& matches, Gap* gaps, Arena* arena,
    ) except -1 nogil:
        """The matches that could be words, and that the verdict does not have already."""
        cdef uint16_t* ids = self.trie.encode(units, arena)
        cdef Sweep sweep
        cdef Hit hit
        cdef Match match
        cdef int first = 0, at
        ids[units.n] = 0
        while first < units.n:
            begin_sweep(&sweep, self.trie.nodes, ids, first, units.n)
            first += BLOCK
            while advance(&sweep, self.trie.nodes, ids):
                if matches.empty():
                    matches.reserve(sweep.found)
                for hit in sweep.hits[:sweep.found]:
                    match = Match(hit.start, hit.start + hit.length, hit.value, 0, -1, -1)
                    if not is_possible(units, &match):
                        continue
                    match.cost = self.inner_cost(units, verdict, &match)
                    if match.cost < 0 and verdict.gap[match.start] == CUT == verdict.gap[match.end]:
                        for at in range(match.start + 1, match.end):
                            gaps[at].is_in_hint = True
                        self.fix_splits(units, verdict, &match)
                        continue
                    match.shorter = gaps[match.start].longest
                    gaps[match.start].longest = matches.size()
                    gaps[match.start].is_edge = gaps[match.end].is_edge = True
                    matches.push_back(match)
        return 0

    cdef inline float inner_cost(
        self, const Units* units, const Verdict* verdict, const Match* match
    ) noexcept nogil:
        """That of the firmest gap inside it that must change, or less than 0 if none must."""
        cdef uint32_t split = self.patterns.split_ends[match.pattern - 1]
        cdef uint32_t last_split = self.patterns.split_ends[match.pattern]
        cdef int at, firmest = -1, firm
        cdef bint is_split, must_change
        for at in range(match.start + 1, match.end):
            is_split = split < last_split and self.patterns.splits[split] == at - match.start
            split += is_split
            must_change = (verdict.gap[at] == CUT) != is_split
            # Whitespace and punctuation that the hint spells out cost nothing.
            firm = firmness(verdict, at) * (units.gap[at] == FREE)
            firmest = max(firmest, firm | (must_change - 1))
        return firmest / <float>SCORE_SCALE

    cdef float gain(
        self, const Units* units, const Verdict* verdict, const Match* match
    ) noexcept nogil:
        """How much likelier the word is as one of the hints than it was to the kernel."""
        cdef float rarity = (<Kernel>verdict.kernel).rarity(
            units.code + match.start, match.end - match.start
        )
        return max(GAIN_PER_NAT * (rarity - self.hint_rarity), LEAST_GAIN)

    cdef int choose(
        self, const Units* units, const Verdict* verdict, Match* matches, Gap* gaps, Arena* arena
    ) except -2 nogil:
        """Link up the matches with the greatest total gain, and return the last, or -1."""
        cdef int* edges = <int*>take(arena, (<size_t>units.n + 2) * sizeof(int))
        cdef Choice settled = Choice(0, -1), way, ending
        cdef Match* match
        cdef int at, k, count = 0
        cdef float edge, total
        # A hint that is already a word is not cut for the sake of others.
        for at in range(units.n + 1):
            edges[count] = at
            count += gaps[at].is_edge & (not gaps[at].is_in_hint)
        for at in edges[:count]:
            edge, ending, k = cost_of_cut(verdict, at), gaps[at].ending, gaps[at].longest
            way = better(paying(settled, LONE_EDGE * edge), paying(ending, SHARED_EDGE * edge))
            while k >= 0:
                match = matches + k
                match.previous = way.last
                total = way.gain + self.gain(units, verdict, match) - max(match.cost, <float>0)
                gaps[match.end].ending = better(gaps[match.end].ending, Choice(total, k))
                k = match.shorter
            settled = better(settled, paying(ending, LONE_EDGE * edge))
        return settled.last


cdef inline Choice paying(Choice choice, float cost) noexcept nogil:
    return Choice(choice.gain - cost, choice.last)


cdef inline Choice better(Choice a, Choice b) noexcept nogil:
    return b if b.gain > a.gain else a


cdef inline bint links_digits(const Units* units, int at) noexcept nogil:
    """Whether this unit is a separator inside a date, a time or the like."""
    return units.kind[at - 1] == units.kind[at + 1] == DIGIT and <Py_UCS4>units.code[at] in u"-/:."


cdef inline bint is_possible(const Units* units, const Match* match) noexcept nogil:
    """A forced word always wins."""
    cdef int length = match.end - match.start
    return (
        can_cut(units, match.start)
        and can_cut(units, match.end)
        and units.kind[match.start] != SPACE
        and not (links_digits(units, match.start - 1) or links_digits(units, match.end))
        and not (units.is_forced and memchr(units.is_forced + match.start, 1, length))
    )
