from spacy_ws.text._characters cimport Units


cdef void join_syllables(Units* units) noexcept nogil
