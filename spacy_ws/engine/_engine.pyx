"""Runs a text through its stages, and makes Python objects of the tokens."""

cimport cython
from libc.string cimport memcpy, memset

from spacy_ws.text._characters cimport CUT, PAD, SPACE, export_units, read_units, view_text
from spacy_ws.text._memory cimport take
from spacy_ws.text._rules cimport apply_rules, settle_links

from spacy_ws.engine.token import Token


cdef class Stage:
    """One step between units and tokens."""

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        """Change gaps, or fill in a field of `units` that is not NULL."""
        return 0

    def knows(self, str key):
        """Whether this folded string is among the stage's words."""
        return False


cdef class Rules(Stage):
    def __cinit__(self):
        self.is_local = True

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        apply_rules(units)
        return 0


cdef class Kernel(Stage):
    """What a method implements. Its `apply` turns the FREE gaps that end words into CUT."""

    cdef void rewrite(self, Units* units) noexcept nogil:
        """Preprocess in a way that training must see too. It needs `rewrites` set."""

    cdef float rarity(self, const uint32_t* codes, int length) noexcept nogil:
        """Minus the log probability of this word, if the kernel keeps such a thing."""
        return UNKNOWN_RARITY


cdef class Reviewer(Stage):
    """Fixes gaps as a stage before the kernel does, but in the light of a trial run of it."""

    cdef bint has_business(self, const Units* units) noexcept nogil:
        return False

    cdef int review(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil:
        """Whatever it fixes in `units`, it must also write into `verdict`."""
        return 0


cdef class Links(Reviewer):
    """The part of the rules that lets the kernel keep a sign inside a word, but not at its edge."""

    def __cinit__(self):
        self.is_local = True

    cdef bint has_business(self, const Units* units) noexcept nogil:
        return units.last_link > 0

    cdef int review(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil:
        verdict.is_overruled |= settle_links(units, verdict.gap)
        return 0


cdef inline void* duplicate(const void* data, size_t size, Arena* arena) except NULL nogil:
    return memcpy(take(arena, size), data, size)


cdef int collect_places(const Units* units, Tokens* tokens, Arena* arena) except -1 nogil:
    cdef int32_t* edges = <int32_t*>take(arena, (<size_t>units.n + 1) * 2 * sizeof(int32_t))
    cdef const uint8_t* gap = units.gap
    cdef const uint8_t* kind = units.kind
    cdef const int32_t* start = units.start
    cdef Py_ssize_t at, count = 0, n = units.n
    cdef bint in_word = kind[0] != SPACE
    cdef int32_t word_start = 0
    cdef bint is_cut
    # Without branches, since cuts cannot be predicted. A span of whitespace gets written over.
    if units.kinds_seen & 1 << SPACE:
        for at in range(1, n + 1):
            is_cut = gap[at] == CUT
            edges[2 * count], edges[2 * count + 1] = word_start, start[at]
            count += is_cut & in_word
            word_start += (start[at] - word_start) & -is_cut
            in_word ^= (in_word ^ (kind[at] != SPACE)) & is_cut
    else:
        edges[0] = 0
        for at in range(1, n + 1):
            edges[2 * count + 1] = edges[2 * count + 2] = start[at]
            count += gap[at] == CUT
    tokens.edges = edges
    tokens.count = count
    return 0


cdef uint16_t* collect_tags(const Units* units, int count, Arena* arena) except NULL nogil:
    cdef uint16_t* tags = <uint16_t*>take(arena, (<size_t>count + 1) * sizeof(uint16_t))
    cdef int at, found = 0
    for at in range(units.n):
        tags[found] = units.tag[at]
        found += (units.gap[at] == CUT) & (units.kind[at] != SPACE)
    return tags


cdef list span_list(const Tokens* tokens):
    cdef Py_ssize_t i
    return [(tokens.edges[2 * i], tokens.edges[2 * i + 1]) for i in range(tokens.count)]


@cython.final
cdef class Engine:
    """See stages.py for which stages a model has."""

    def __cinit__(self, before, reviewers, Kernel kernel not None, after):
        cdef Stage stage
        cdef Reviewer reviewer
        self.kernel, self.stages = kernel, (*before, *reviewers, kernel, *after)
        self.tag_names = kernel.tag_names or ()
        self.is_local = True
        for stage in self.stages:
            self.is_local &= stage.is_local
        for stage in before:
            self.before.push_back(<PyObject*>stage)
        for reviewer in reviewers:
            self.reviewers.push_back(<PyObject*>reviewer)
        for stage in after:
            self.after.push_back(<PyObject*>stage)

    cdef int fix_gaps(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil:
        cdef size_t k
        for k in range(self.before.size()):
            (<Stage>self.before[k]).apply(units, arena)
        if not self.after.empty():
            units.fixed = <uint8_t*>duplicate(units.gap, <size_t>units.n + 1, arena)
        verdict[0] = Verdict(NULL, NULL, <PyObject*>self.kernel, False)
        for k in range(self.reviewers.size()):
            if (<Reviewer>self.reviewers[k]).has_business(units):
                if verdict.gap == NULL:
                    self.try_kernel(units, verdict, arena)
                (<Reviewer>self.reviewers[k]).review(units, verdict, arena)
        return 0

    cdef int try_kernel(self, const Units* units, Verdict* verdict, Arena* arena) except -1 nogil:
        """Run the kernel on a copy of the units."""
        cdef Units trial = units[0]
        cdef size_t n = units.n
        cdef int at = 0, k
        trial.gap = <uint8_t*>duplicate(units.gap, n + 1, arena)
        if not self.kernel.rewrites:
            self.kernel.apply(&trial, arena)
            verdict.gap, verdict.score = trial.gap, trial.score
            return 0
        trial.code = <uint32_t*>duplicate(units.code, n * sizeof(uint32_t), arena)
        trial.start = <int32_t*>duplicate(units.start, (n + 1) * sizeof(int32_t), arena)
        trial.kind = <uint8_t*>duplicate(units.kind - PAD, n + 2 * PAD, arena) + PAD
        self.kernel.rewrite(&trial)
        self.kernel.apply(&trial, arena)
        # Rewriting merges units, so its gaps are matched to ours by their offsets.
        verdict.gap = <uint8_t*>duplicate(units.gap, n + 1, arena)
        for k in range(trial.n):
            while units.start[at] < trial.start[k]:
                at += 1
            verdict.gap[at] = trial.gap[k]
        return 0

    cdef int prepare(self, const Source* source, Units* units, Arena* arena) except -1 nogil:
        """The units as the kernel gets them."""
        cdef Verdict verdict
        read_units(source, units, arena)
        self.fix_gaps(units, &verdict, arena)
        self.kernel.rewrite(units)
        return 0

    cdef int run_kernel(
        self, Units* units, Verdict* verdict, bint keeps_units, Arena* arena
    ) except -1 nogil:
        """`keeps_units` is for the stages after it, which need the text as it was."""
        cdef bint stands = self.kernel.decides_gaps_apart or not verdict.is_overruled
        if verdict.gap != NULL and stands:
            units.gap = verdict.gap
        elif self.kernel.rewrites and keeps_units:
            self.try_kernel(units, verdict, arena)
            units.gap = verdict.gap
        else:
            self.kernel.rewrite(units)
            self.kernel.apply(units, arena)
        return 0

    cdef int run_later_stages(self, Units* units, Arena* arena) except -1 nogil:
        cdef size_t k
        for k in range(self.after.size()):
            (<Stage>self.after[k]).apply(units, arena)
        return 0

    cdef int decide(self, Units* units, Verdict* verdict, Arena* arena) except -1 nogil:
        self.run_kernel(units, verdict, not self.after.empty(), arena)
        return 0 if self.after.empty() else self.run_later_stages(units, arena)

    cdef int analyse(self, Tokens* tokens, int fields, Arena* arena) except -1 nogil:
        """Fill in `tokens` from its source."""
        cdef Units units
        cdef Verdict verdict
        cdef size_t tag_bytes
        read_units(&tokens.source, &units, arena)
        if fields & TAG:
            tag_bytes = (<size_t>units.n + 1) * sizeof(uint16_t)
            units.tag = <uint16_t*>memset(take(arena, tag_bytes), 0, tag_bytes)
        self.fix_gaps(&units, &verdict, arena)
        self.decide(&units, &verdict, arena)
        collect_places(&units, tokens, arena)
        tokens.tags = collect_tags(&units, tokens.count, arena) if fields & TAG else NULL
        return 0

    cdef int analyse_text(self, object text, Tokens* tokens, int fields, Arena* arena) except -1:
        """For callers that hold the GIL: lets other threads run during a long text."""
        view_text(text, &tokens.source)
        if not self.tag_names:
            fields &= ~TAG
        if tokens.source.length < LONG_TEXT:
            return self.analyse(tokens, fields, arena)
        with nogil:
            return self.analyse(tokens, fields, arena)

    def knows(self, str key):
        return any([stage.knows(key) for stage in self.stages])

    cpdef list segment(self, text):
        cdef Tokens tokens
        cdef Arena arena
        self.analyse_text(text, &tokens, PLACE_ONLY, &arena)
        return word_list(&tokens)

    def spans(self, text):
        cdef Tokens tokens
        cdef Arena arena
        self.analyse_text(text, &tokens, PLACE_ONLY, &arena)
        return span_list(&tokens)

    def tokens(self, text):
        """With no labels but the kernel's own tags."""
        cdef Tokens tokens
        cdef Arena arena
        cdef Py_ssize_t i
        self.analyse_text(text, &tokens, TAG, &arena)
        result = word_list(&tokens)
        for i in range(tokens.count):
            tag = self.tag_names[tokens.tags[i]] if tokens.tags else None
            result[i] = Token(result[i], tokens.edges[2 * i], tokens.edges[2 * i + 1], None, tag)
        return result

    def segment_all(self, tuple texts):
        """Segment many texts in one stretch without the GIL."""
        cdef vector[Tokens] all_tokens = vector[Tokens](len(texts))
        cdef vector[int32_t] edges
        cdef Tokens* tokens
        cdef Arena arena
        cdef size_t i, at = 0
        for i in range(all_tokens.size()):
            view_text(texts[i], &all_tokens[i].source)
        with nogil:
            for i in range(all_tokens.size()):
                tokens = &all_tokens[i]
                self.analyse(tokens, PLACE_ONLY, &arena)
                edges.insert(edges.end(), tokens.edges, tokens.edges + 2 * <size_t>tokens.count)
                arena.clear()
        results = []
        for i in range(all_tokens.size()):
            all_tokens[i].edges = edges.data() + at
            at += 2 * <size_t>all_tokens[i].count
            results.append(word_list(&all_tokens[i]))
        return results

    def units(self, text, bint decided=False):
        """For `Units.of`: the units as the kernel gets them, or as the last stage leaves them."""
        cdef Source source
        cdef Units units
        cdef Verdict verdict
        cdef Arena arena
        view_text(text, &source)
        with nogil:
            if decided:
                read_units(&source, &units, &arena)
                self.fix_gaps(&units, &verdict, &arena)
                self.decide(&units, &verdict, &arena)
            else:
                self.prepare(&source, &units, &arena)
        return export_units(&units)


cdef class EngineOwner:
    """The compiled part of `Segmenter`: a Python frame would add 4% to a sentence's time."""

    @cython.binding(True)
    def segment(self, text):
        """The words of `text`: exact substrings that cover all but its whitespace."""
        if self._engine is None:
            raise TypeError("get a segmenter from spacy_ws.load or spacy_ws.train")
        return self._engine.segment(text)
