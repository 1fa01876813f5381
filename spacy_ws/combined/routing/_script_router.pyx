"""Parts a text into stretches, each for one member. docs/languages.md has the rules."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from spacy_ws.text._evidence cimport Evidence, Run
from spacy_ws.text._seams cimport best_place, is_closer
from spacy_ws.combined.routing._embedded cimport Span, next_japanese
from spacy_ws.engine._router cimport Route, Router, Stretch
from spacy_ws.engine._stages cimport Stage
from spacy_ws.support._memory cimport Arena, require, take
from spacy_ws.text._characters cimport CLUSTER, LETTER, Units
from spacy_ws.text._scripts cimport (
    KANA_SCRIPT,
    OF_HAN,
    OF_KANA,
    OTHER_SCRIPT,
    RESPELLED_SCRIPTS,
    SCRIPT_COUNT,
    ZERO_WIDTH_SPACE,
    alphabet_of,
    run_end,
    script_at,
)

cdef enum:
    OF_HAN_OR_KANA = OF_HAN | OF_KANA
    FEW = 8  # runs or stretches, for which there is room at first

cdef struct Runs:
    Run* items
    int count, room


cdef inline void* with_room(
    void* items, int count, int* room, size_t size, Arena* arena
) except NULL nogil:
    """For one more item."""
    if count < room[0]:
        return items
    room[0] = max(2 * count, <int>FEW)
    cdef void* larger = take(arena, room[0] * size)
    return memcpy(larger, items, count * size) if count else larger


cdef inline Run* add_run(Runs* runs, int start, Arena* arena) except NULL nogil:
    runs.items = <Run*>with_room(runs.items, runs.count, &runs.room, sizeof(Run), arena)
    runs.items[runs.count].start = start
    runs.count += 1
    return runs.items + runs.count - 1


cdef inline int alphabet_end(const Units* units, int at, int script) noexcept nogil:
    """Its signs and digits go with it, and so do the dots inside an abbreviation."""
    while at < units.n and alphabet_of(units.code[at]) == script:
        at += 1
        at += at + 1 < units.n and units.code[at] == c"." and script_at(units, at + 1) == script
    return at


cdef int parting(const Units* units, const Run* left, const Run* right) noexcept nogil:
    """With nothing else to go by, digits and Latin letters go with Han, which counts with them."""
    cdef int at = best_place(units, left.end, right.start)
    if at < 0:
        at = left.end if right.is_han and not left.is_han else right.start
    while at < right.start and (units.gap[at] == CLUSTER or is_closer(units.code[at])):
        at += 1
    # A zero-width space goes to a model that keeps it from being a word, if either does.
    cdef bint is_left_able = RESPELLED_SCRIPTS >> alphabet_of(units.code[left.start]) & 1
    while is_left_able and at < right.start and units.code[at] == ZERO_WIDTH_SPACE:
        at += 1
    while not is_left_able and at > left.end and units.code[at - 1] == ZERO_WIDTH_SPACE:
        at -= 1
    return at


@cython.final
cdef class ScriptRouter(Router):
    """`scripts` has the set of each member. No stretch ends inside a word of the `keepers`."""

    cdef vector[uint32_t] scripts
    cdef int owner_of[SCRIPT_COUNT]  # the first member that knows it, or -1
    cdef Evidence evidence
    cdef tuple keepers
    cdef vector[PyObject*] keeper_pointers

    def __init__(self, openers, scripts, Evidence evidence, keepers):
        require(0 < len(scripts) == len(openers), "it has no members")
        self.scripts, self.evidence, self.keepers = scripts, evidence, tuple(keepers)
        for script in range(SCRIPT_COUNT):
            knowing = [k for k, known in enumerate(scripts) if known >> script & 1]
            self.owner_of[script] = min(knowing, default=-1)
        for keeper in self.keepers:
            self.keeper_pointers.push_back(<PyObject*><Stage?>keeper)

    cdef int route(self, Units* units, Route* route, Arena* arena) except -1 nogil:
        cdef Runs runs = Runs(NULL, 0, 0)
        cdef const Run* run
        cdef int k, room = 0
        self.find_runs(units, &runs, arena)
        if self.evidence is not None:
            self.evidence.choose(units, runs.items, runs.count)
            if units.kinds_seen & OF_KANA and self.owner_of[KANA_SCRIPT] >= 0:
                if not self.evidence.table.is_first:
                    self.hand_over_kana(units, &runs, arena)
        route[0] = Route(NULL, 0)
        k = runs.items.member if runs.count else self.fallback(units)
        add_stretch(route, &room, 0, k, arena)
        for k in range(1, runs.count):
            run = runs.items + k
            if run.member != (run - 1).member:
                add_stretch(route, &room, parting(units, run - 1, run), run.member, arena)
        if route.count > 1:
            self.keep_words_whole(units, route, arena)
        return 0

    cdef int fallback(self, const Units* units) noexcept nogil:
        """The member for a text without a run: that of any letter, digit or sign, or the first."""
        cdef int at, owner
        for at in range(units.n):
            owner = self.owner_of[alphabet_of(units.code[at]) or script_at(units, at)]
            if owner >= 0:
                return owner
        return 0

    cdef int find_runs(self, const Units* units, Runs* runs, Arena* arena) except -1 nogil:
        """One letter of an alphabet is no run: it has no gap, and may be part of a face."""
        cdef uint32_t wanted = 1 << LETTER | (OF_HAN_OR_KANA if self.evidence is not None else 0)
        cdef int at = 0, end, script
        cdef Run* run
        while at < units.n:
            if not wanted >> units.kind[at] & 1:
                at += 1
            elif units.kind[at] != LETTER:
                run = add_run(runs, at, arena)
                run.is_han = True
                self.evidence.weigh(units, run)
                at = run.end
            else:
                script = script_at(units, at)
                if script == OTHER_SCRIPT:
                    end = run_end(units, at, 1 << script)
                else:
                    end = alphabet_end(units, at, script)
                if self.owner_of[script] >= 0 and end > at + 1:
                    run = add_run(runs, at, arena)
                    run.end, run.member, run.is_han = end, self.owner_of[script], False
                at = end
        return 0

    cdef int hand_over_kana(self, const Units* units, Runs* runs, Arena* arena) except -1 nogil:
        """Japanese words become runs of their own, if their run's member lacks kana."""
        cdef Runs parted = Runs(NULL, 0, 0)
        cdef Run run
        cdef Span words
        cdef int start, japanese = self.owner_of[KANA_SCRIPT]
        for run in runs.items[:runs.count]:
            if run.is_han and not self.scripts[run.member] & 1 << KANA_SCRIPT:
                break
        else:
            return 0
        for run in runs.items[:runs.count]:
            start = run.start
            while run.is_han and not self.scripts[run.member] & 1 << KANA_SCRIPT:
                if not next_japanese(self, japanese, units, Span(start, run.end), &words):
                    break
                add_part(&parted, &run, start, words.start, run.member, arena)
                add_part(&parted, &run, words.start, words.end, japanese, arena)
                start = words.end
            add_part(&parted, &run, start, run.end, run.member, arena)
        runs[0] = parted
        return 0

    cdef int keep_words_whole(self, Units* units, Route* route, Arena* arena) except -1 nogil:
        """Move each start past any user word or cluster that it is in. A stretch may so vanish."""
        cdef uint8_t* is_kept = <uint8_t*>memset(take(arena, units.n + 1), 0, units.n + 1)
        cdef Stretch stretch
        cdef int at, count = 1, start = 0
        cdef size_t k
        for k in range(self.keeper_pointers.size()):
            (<Stage>self.keeper_pointers[k]).apply(units, arena)
            for at in range(units.n):
                is_kept[at] |= units.is_forced[at]
        for stretch in route.items[1:route.count]:
            start = max(start, stretch.start)
            while units.gap[start] == CLUSTER or (is_kept[start] and is_kept[start - 1]):
                start += 1
            count -= start == route.items[count - 1].start
            if start < units.n and stretch.member != route.items[count - 1].member:
                route.items[count] = Stretch(start, stretch.member)
                count += 1
        route.count = count
        return 0


cdef inline int add_stretch(
    Route* route, int* room, int start, int member, Arena* arena
) except -1 nogil:
    route.items = <Stretch*>with_room(route.items, route.count, room, sizeof(Stretch), arena)
    route.items[route.count] = Stretch(start, member)
    route.count += 1
    return 0


cdef int add_part(
    Runs* runs, const Run* whole, int start, int end, int member, Arena* arena
) except -1 nogil:
    cdef Run* part
    if start < end:
        part = add_run(runs, start, arena)
        part.end, part.member, part.is_han = end, member, whole.is_han
    return 0
