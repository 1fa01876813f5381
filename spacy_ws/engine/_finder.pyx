"""Terms as compiled code finds them, without the GIL. Only at the end do they become strings."""

from libc.stdint cimport INT32_MAX, uint16_t

from spacy_ws.engine._results cimport LONG_TEXT
from spacy_ws.support._memory cimport refuse_memory, take
from spacy_ws.text._characters cimport view_text
from spacy_ws.text._strings cimport substrings

cdef enum:
    LEAST_ROOM = 64


cdef inline void* moved(const void* old, size_t used, size_t size, Arena* arena) except NULL nogil:
    cdef void* memory = take(arena, size)
    return memcpy(memory, old, used) if used else memory


cdef int make_room(Terms* terms) except -1 nogil:
    cdef size_t pair = 2 * sizeof(int32_t), used = terms.count * pair
    if terms.room > INT32_MAX // 2:
        refuse_memory()
    terms.room = max(2 * terms.room, <int>LEAST_ROOM)
    terms.edges = <int32_t*>moved(terms.edges, used, terms.room * pair, terms.arena)
    if terms.has_spans:
        terms.spans = <int32_t*>moved(terms.spans, used, terms.room * pair, terms.arena)
    return 0


cdef int make_code_room(Terms* terms, int more) except -1 nogil:
    cdef size_t needed = <size_t>terms.code_count + more + 1, width = sizeof(uint32_t)
    if needed > INT32_MAX:
        refuse_memory()
    terms.code_room = min(2 * needed + LEAST_ROOM, <size_t>INT32_MAX)
    terms.codes = <uint32_t*>moved(
        terms.codes, terms.code_count * width, terms.code_room * width, terms.arena
    )
    return 0


cdef list term_list(const Terms* terms):
    """Strings of 16 bits are the quickest to make."""
    cdef uint16_t* narrow = <uint16_t*>take(terms.arena, 2 * <size_t>terms.code_count + 2)
    cdef Source source = Source(narrow, 2, terms.code_count)
    cdef uint32_t widest = 0
    cdef Py_ssize_t k
    for k in range(terms.code_count):
        narrow[k] = terms.codes[k]
        widest |= terms.codes[k]
    if widest > 0xFFFF:
        source = Source(terms.codes, 4, terms.code_count)
    cdef list found = substrings(&source, terms.edges, terms.count)
    if not terms.has_spans:
        return found
    return [(found[k], terms.spans[2 * k], terms.spans[2 * k + 1]) for k in range(terms.count)]


cdef class TermFinder:
    cdef int find(
        self, const Source* source, int use, int wanted_pos, Terms* terms
    ) except -1 nogil:
        """Add the text's terms to any that are there. `wanted_pos` is a set of bits."""
        with gil:
            raise NotImplementedError

    def terms(self, text, bint is_query, pos, bint offsets):
        """`pos` is None, or a set of bits. With `offsets`, each is (term, start, end)."""
        cdef int use = QUERY if is_query else DOCUMENT, wanted = ANY_POS if pos is None else pos
        cdef Source source
        cdef Arena arena
        cdef Terms terms = no_terms(offsets, &arena)
        view_text(text, &source)
        if source.length < LONG_TEXT:
            self.find(&source, use, wanted, &terms)
        else:
            with nogil:
                self.find(&source, use, wanted, &terms)
        return term_list(&terms)
