from libc.stdint cimport uint8_t

from spacy_ws.text._characters cimport Units


cdef size_t apply_rules(Units* units, bint has_identifiers) noexcept nogil
cdef bint settle_links(Units* units, uint8_t* decided) noexcept nogil
