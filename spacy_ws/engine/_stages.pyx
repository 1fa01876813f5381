"""The kinds of step that decide gaps, and the few such steps that need no data."""

from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

from spacy_ws.engine._words cimport POS, TAG, Analysis, Labeller, Word, Words, is_edge
from spacy_ws.storage._roles cimport UNKNOWN_RARITY
from spacy_ws.text._rules cimport apply_rules, settle_links
from spacy_ws.text._scripts cimport keep_foreign_runs


cdef class Stage:
    """A step that decides gaps."""

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        """Change gaps, or fill in a field of `units` that is not NULL."""
        return 0

    def knows(self, str key):
        """Whether this folded string is among the stage's words."""
        return False


cdef class Rules(Stage):
    cdef bint has_identifiers

    def __cinit__(self, bint has_identifiers=True):
        self.is_local, self.has_identifiers = True, has_identifiers

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        apply_rules(units, self.has_identifiers)
        return 0


cdef class ForeignRuns(Stage):
    """The rule for scripts that a model does not know. It follows the user words, which may cut."""

    cdef uint32_t known_scripts

    def __cinit__(self, uint32_t known_scripts):
        self.is_local, self.known_scripts = True, known_scripts

    cdef int apply(self, Units* units, Arena* arena) except -1 nogil:
        keep_foreign_runs(units, self.known_scripts)
        return 0


cdef class Kernel(Stage):
    """What a method implements. Its `apply` turns the FREE gaps that end words into CUT."""

    cdef void rewrite(self, Units* units) noexcept nogil:
        """Preprocess in a way that training must see too. It needs `rewrites` set."""

    cdef float rarity(self, const uint32_t* codes, int length) noexcept nogil:
        """Minus the log probability of this word, if the kernel keeps such a thing."""
        return UNKNOWN_RARITY

    cdef int word_class(self, const uint32_t* codes, int length) noexcept nogil:
        """If the kernel sorts its words into classes. 0 is no word."""
        return 0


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


cdef class KernelTags(Labeller):
    """Gives words the tags that the kernel chose as it cut them."""

    cdef vector[uint8_t] pos_of_tag

    def __cinit__(self, pos_of_tag):
        self.pos_of_tag = pos_of_tag

    cdef int label(self, const Analysis* analysis, Words words, Arena* arena) except -1 nogil:
        cdef Word* word
        cdef int k
        for k in range(words.count):
            word = words.items + k
            if not is_edge(word):
                word.traits[TAG] = analysis.units.tag[word.start] + 1
                word.traits[POS] = self.pos_of_tag[analysis.units.tag[word.start]]
        return 0


cdef class Reviser(Stage):
    """Has the last word on one grain's gaps, once all are decided."""

    cdef int revise(self, Units* units, uint8_t* fine_gap) except -1 nogil:
        """A new cut belongs in `fine_gap` too. For the fine grain, that is `units.gap` itself."""
        with gil:
            raise NotImplementedError
