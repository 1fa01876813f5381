from spacy_ws.engine._words cimport Analysis, Word
from spacy_ws.text._memory cimport Arena


cdef int join_readings(const Analysis* analysis, Word* compound, Arena* arena) except -1 nogil
