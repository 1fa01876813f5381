"""The one way through the stages. `Engine.analyse` decides words, and `label_more` labels them.

Words, tokens, terms, Docs and Arrow columns are all read from the `Analysis` that those fill in.
"""

cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy, memset

from spacy_ws.engine._results cimport LONG_TEXT, Places, list_places, span_list, word_list
from spacy_ws.engine._stages cimport Reviewer, Reviser, Stage
from spacy_ws.engine._tokens cimport token_list
from spacy_ws.engine._words cimport (
    ALL_FIELDS,
    BOTH_GRAINS,
    NO_FIELDS,
    OWN_FIELDS,
    TAG_FIELD,
    Labeller,
    Parts,
    Text,
    join_words,
    keep_settled_words,
    list_words,
)
from spacy_ws.support._memory cimport copy_out, take
from spacy_ws.text._characters cimport CUT, PAD, SPACE, export_units, read_units, view_text
from spacy_ws.text._respelling cimport respell

from spacy_ws.engine._stages import KernelTags

cdef enum:
    STRETCH_SIZE = 1 << 15  # units. A labelled word takes 160 bytes.


cdef void add_part(Units* whole, Units* part, int offset) noexcept nogil:
    """Append a part's units, once their offsets are those of the whole text."""
    cdef int at
    part.source = whole.source
    for at in range(part.n + 1):
        part.start[at] += offset
    memcpy(whole.code + whole.n, part.code, part.n * sizeof(uint32_t))
    memcpy(whole.kind + whole.n, part.kind, part.n)
    memcpy(whole.gap + whole.n, part.gap, part.n + 1)
    memcpy(whole.start + whole.n, part.start, (<size_t>part.n + 1) * sizeof(int32_t))
    whole.n += part.n
    whole.kinds_seen |= part.kinds_seen
    memset(whole.kind + whole.n, SPACE, PAD)


cdef inline void* duplicate(const void* data, size_t size, Arena* arena) except NULL nogil:
    return memcpy(take(arena, size), data, size)


cdef vector[PyObject*] pointers(stages, type kind) except *:
    cdef vector[PyObject*] found
    for stage in stages:
        if not isinstance(stage, kind):
            raise TypeError(f"{stage!r} is no {kind.__name__}")
        found.push_back(<PyObject*>stage)
    return found


@cython.final
cdef class Engine:
    """Runs the stages of a `Plan`."""

    def __cinit__(self, plan):
        cdef Stage stage
        self.kernel, self.spelling = <Kernel?>plan.kernel, plan.spelling
        self.stages = (*plan.before, *plan.reviewers, self.kernel, *plan.joiners)
        self.stages += (*plan.fine_revisers, *plan.coarse_revisers)
        self.fine_revisers = pointers(plan.fine_revisers, Reviser)
        self.coarse_revisers = pointers(plan.coarse_revisers, Reviser)
        self.labelling_stages = tuple(plan.labellers)
        self.before, self.joiners = pointers(plan.before, Stage), pointers(plan.joiners, Stage)
        self.reviewers = pointers(plan.reviewers, Reviewer)
        self.labellers = pointers(plan.labellers, Labeller)
        self.is_coarse, self.labels_coarse_words = plan.is_coarse, plan.labels_coarse_words
        self.has_kernel_tags = KernelTags in map(type, plan.labellers)
        self.fields, self.tag_names = plan.fields, tuple(plan.tag_names)
        self.model, self.router, self.respells = plan.model, plan.router, plan.respells
        self.is_local, self.stretch_size = self.router is None, STRETCH_SIZE
        if self.router is not None:
            self.router.engine_class = Engine
        for stage in self.stages:
            self.is_local &= stage.is_local

    # Deciding the words.

    cdef int analyse(self, Analysis* analysis, int request, Arena* arena) except -1 nogil:
        """Decide the gaps of `analysis.units.source`. `request` names the fields to label later."""
        cdef Source source = analysis.units.source
        read_units(&source, &analysis.units, arena)
        return self.analyse_units(analysis, request, arena)

    cdef int analyse_units(self, Analysis* analysis, int request, Arena* arena) except -1 nogil:
        """The same, once the units are read."""
        cdef Route route
        cdef PyObject* engine = <PyObject*>self
        if self.router is not None:
            self.router.route(&analysis.units, &route, arena)
            if route.count > 1:
                return self.share_out(analysis, route, request, arena)
            engine = self.router.engine_of(route.items.member)
        return (<Engine>engine).decide(analysis, request, arena)

    cdef int share_out(
        self, Analysis* analysis, Route route, int request, Arena* arena
    ) except -1 nogil:
        """Each member gets its stretch as a text of its own. Their units then replace ours."""
        cdef Units* units = &analysis.units
        cdef Source* source
        cdef Analysis* part
        cdef Arena passing
        cdef int k, start, end, width = max(units.source.width, 1)
        for k in range(route.count):
            route.items[k].start = units.start[route.items[k].start]
        # Only parts that will be labelled need be kept.
        analysis.later.count = route.count if request else 0
        analysis.later.items = <Analysis*>take(arena, (analysis.later.count + 1) * sizeof(Analysis))
        units.n = 0
        for k in range(route.count):
            start = route.items[k].start
            end = route.items[k + 1].start if k + 1 < route.count else units.source.length
            part = analysis.later.items + (k if request else 0)
            source = &part.units.source
            source[0] = units.source
            source.data = <const char*>source.data + <size_t>start * width
            source.length = end - start
            (<Engine>self.router.engine_of(route.items[k].member)).analyse(
                part, request, arena if request else &passing
            )
            add_part(units, &part.units, start)
            passing.clear()
        analysis.engine, analysis.labelled = analysis.later.items.engine, units.n
        return 0

    cdef int decide(self, Analysis* analysis, int request, Arena* arena) except -1 nogil:
        cdef Units* units = &analysis.units
        cdef Verdict verdict
        cdef bint joins = not self.joiners.empty() and (self.is_coarse or request & BOTH_GRAINS)
        cdef size_t k, gap_count
        analysis.engine, analysis.later = <PyObject*>self, Parts(NULL, 0)
        if request & OWN_FIELDS:
            request &= self.fields | TAG_FIELD | ~ALL_FIELDS
        if self.respells:
            respell(units, False)
        gap_count = <size_t>units.n + 1
        if request and self.has_kernel_tags:
            units.tag = <uint16_t*>memset(take(arena, 2 * gap_count), 0, 2 * gap_count)
        self.fix_gaps(units, &verdict, joins, arena)
        self.run_kernel(units, &verdict, joins or request, arena)
        for k in range(self.fine_revisers.size()):
            (<Reviser>self.fine_revisers[k]).revise(units, units.gap)
        analysis.fine_gap = units.gap
        if joins and (request or not self.coarse_revisers.empty()):
            analysis.fine_gap = <uint8_t*>duplicate(units.gap, gap_count, arena)
        for k in range(self.joiners.size() if joins else 0):
            (<Stage>self.joiners[k]).apply(units, arena)
        for k in range(self.coarse_revisers.size() if joins else 0):
            (<Reviser>self.coarse_revisers[k]).revise(units, <uint8_t*>analysis.fine_gap)
        if request:
            analysis.fields, analysis.labelled = request & ~(BOTH_GRAINS | OWN_FIELDS), 0
            analysis.keys = Text(units.code, units.n)
            if self.spelling is not None:
                self.spelling.standardise(&analysis.keys, arena)
        return 0

    cdef int fix_gaps(
        self, Units* units, Verdict* verdict, bint joins, Arena* arena
    ) except -1 nogil:
        cdef size_t k
        for k in range(self.before.size()):
            (<Stage>self.before[k]).apply(units, arena)
        if joins:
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

    cdef int run_kernel(
        self, Units* units, Verdict* verdict, bint keeps_units, Arena* arena
    ) except -1 nogil:
        """`keeps_units` is for the stages after it, which need the text as it was."""
        cdef bint stands = self.kernel.decides_gaps_apart or not verdict.is_overruled
        if verdict.gap != NULL and stands:
            units.gap, units.score = verdict.gap, verdict.score
        elif self.kernel.rewrites and keeps_units:
            self.try_kernel(units, verdict, arena)
            units.gap = verdict.gap
        else:
            self.kernel.rewrite(units)
            self.kernel.apply(units, arena)
        return 0

    cdef int prepare(self, const Source* source, Units* units, Arena* arena) except -1 nogil:
        """The units as the kernel gets them, for a caller that runs it in a way of its own."""
        cdef Verdict verdict
        read_units(source, units, arena)
        if self.respells:
            respell(units, False)
        self.fix_gaps(units, &verdict, False, arena)
        self.kernel.rewrite(units)
        return 0

    # Labelling them.

    cdef bint label_more(self, Analysis* analysis, Arena* arena) except -1 nogil:
        """Returns False at the end. `arena` is cleared, so it is not that of `analyse`."""
        cdef Parts later = analysis.later
        if analysis.labelled == analysis.units.n:
            if later.count == 0:
                return False
            analysis[0] = later.items[0]
            analysis.later = Parts(later.items + 1, later.count - 1)
        (<Engine>analysis.engine).label_stretch(analysis, arena)
        return True

    cdef int label_stretch(self, Analysis* analysis, Arena* arena) except -1 nogil:
        """Label as many more words as fit in little memory. They come out as they would at once."""
        cdef const Units* units = &analysis.units
        cdef int size = self.stretch_size, end
        while True:
            end = analysis.labelled + min(size, units.n - analysis.labelled)
            while units.gap[end] != CUT:
                end += 1
            arena.clear()
            self.label_up_to(analysis, end, arena)
            if end == units.n:
                analysis.labelled = end
                return 0
            if keep_settled_words(analysis):
                return 0
            size *= 2

    cdef int label_up_to(self, Analysis* analysis, int end, Arena* arena) except -1 nogil:
        cdef size_t k
        list_words(analysis, False, end, arena)
        for k in range(self.labellers.size()):
            (<Labeller>self.labellers[k]).label(analysis, analysis.fine, arena)
        if analysis.fine_gap == analysis.units.gap:
            analysis.coarse = analysis.fine
        elif self.labels_coarse_words:
            list_words(analysis, True, end, arena)
            for k in range(self.labellers.size()):
                (<Labeller>self.labellers[k]).label(analysis, analysis.coarse, arena)
        else:
            join_words(analysis, arena)
            for k in range(self.labellers.size()):
                (<Labeller>self.labellers[k]).label_compounds(analysis, arena)
        return 0

    # The same for callers that hold the GIL. They let other threads run during a long text.

    cdef int analyse_text(
        self, object text, Analysis* analysis, int request, Arena* arena
    ) except -1:
        view_text(text, &analysis.units.source)
        if analysis.units.source.length < LONG_TEXT:
            return self.analyse(analysis, request, arena)
        with nogil:
            return self.analyse(analysis, request, arena)

    cdef bint label_next(self, Analysis* analysis, Arena* arena) except -1:
        if analysis.units.n < LONG_TEXT:
            return self.label_more(analysis, arena)
        with nogil:
            return self.label_more(analysis, arena)

    # For Python.

    cpdef list segment(self, text):
        cdef Analysis analysis
        cdef Places places
        cdef Arena arena
        self.analyse_text(text, &analysis, NO_FIELDS, &arena)
        list_places(&analysis.units, &places, &arena)
        return word_list(&places)

    def spans(self, text):
        cdef Analysis analysis
        cdef Places places
        cdef Arena arena
        self.analyse_text(text, &analysis, NO_FIELDS, &arena)
        list_places(&analysis.units, &places, &arena)
        return span_list(&places)

    cpdef list tokens(self, text, int fields=ALL_FIELDS):
        """A field that is not among `fields` may be None."""
        cdef Analysis analysis
        cdef Arena arena, of_words
        cdef list result = None, more
        self.analyse_text(text, &analysis, fields | TAG_FIELD | OWN_FIELDS, &arena)
        while self.label_next(&analysis, &of_words):
            more = token_list(text, &analysis, maker_of(&analysis).tag_names)
            if result is None:
                result = more
            else:
                result += more
        return [] if result is None else result

    def segment_all(self, tuple texts):
        """Segment many texts at one go without the GIL."""
        cdef vector[Places] all_places = vector[Places](len(texts))
        cdef vector[int32_t] edges
        cdef Analysis analysis
        cdef Places* places
        cdef Arena arena
        cdef size_t i, at = 0
        for i in range(all_places.size()):
            view_text(texts[i], &all_places[i].source)
        with nogil:
            for i in range(all_places.size()):
                places = &all_places[i]
                analysis.units.source = places.source
                self.analyse(&analysis, NO_FIELDS, &arena)
                list_places(&analysis.units, places, &arena)
                edges.insert(edges.end(), places.edges, places.edges + 2 * <size_t>places.count)
                arena.clear()
        results = []
        for i in range(all_places.size()):
            all_places[i].edges = edges.data() + at
            at += 2 * <size_t>all_places[i].count
            results.append(word_list(&all_places[i]))
        return results

    def units(self, text, bint decided=False):
        """For `Units.of`: the units as the kernel gets them, or as the last stage leaves them."""
        cdef Analysis analysis
        cdef Source source
        cdef Arena arena
        if decided:
            self.analyse_text(text, &analysis, NO_FIELDS, &arena)
        else:
            view_text(text, &source)
            with nogil:
                self.prepare(&source, &analysis.units, &arena)
        return export_units(&analysis.units)

    def scores(self, text):
        """The int16 score of the gap before each unit, with any second opinion."""
        cdef Source source
        cdef Units units
        cdef Verdict verdict
        cdef Arena arena
        view_text(text, &source)
        read_units(&source, &units, &arena)
        if self.respells:
            respell(&units, False)
        self.fix_gaps(&units, &verdict, False, &arena)
        if verdict.gap == NULL:
            self.try_kernel(&units, &verdict, &arena)
        if verdict.score == NULL:
            raise TypeError("the kernel gives no scores")
        return copy_out(verdict.score, units.n * sizeof(int16_t))

    def stretches(self, text):
        """The member, start and end of each, for an engine with a router."""
        cdef Source source
        cdef Units units
        cdef Route route
        cdef Arena arena
        view_text(text, &source)
        read_units(&source, &units, &arena)
        (<Router?>self.router).route(&units, &route, &arena)
        starts = [units.start[route.items[k].start] for k in range(route.count)]
        members = [route.items[k].member for k in range(route.count)]
        return list(zip(members, starts, [*starts[1:], source.length])) if source.length else []

    def knows(self, str key):
        if self.router is not None:
            return any([opener().knows(key) for opener in self.router.openers])
        return any([stage.knows(key) for stage in self.stages])


cdef class EngineOwner:
    """The compiled part of `Segmenter`: a Python frame would add 4% to a sentence's time."""

    @cython.binding(True)
    def segment(self, text):
        """The words of `text`: exact substrings that cover all but its whitespace."""
        if self._engine is None:
            raise TypeError("get a segmenter from spacy_ws.load or spacy_ws.train")
        return self._engine.segment(text)

    @cython.binding(True)
    def tokens(self, text):
        """Each word with its place, part of speech, tag, lemma, normal form and reading."""
        cdef Engine engine = self._labelling
        if engine is None:
            engine = self._open_labelling()
        return engine.tokens(text)
