from spacy_ws.text._characters cimport Units


cdef void apply_rules(Units* units) noexcept nogil
cdef void make_word(Units* units, int start, int end) noexcept nogil
