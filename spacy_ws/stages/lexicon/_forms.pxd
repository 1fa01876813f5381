from spacy_ws.engine._words cimport Analysis, Spelling, Text, Word
from spacy_ws.stages.lexicon._lexicon cimport Lexicon
from spacy_ws.support._memory cimport Arena


cdef int spell(Word* word, Lexicon lexicon, Spelling spelling, Arena* arena) except -1 nogil
cdef int concatenate(
    Text* whole, const Word* pieces, int count, int field, Arena* arena
) except -1 nogil
cdef int join_readings(const Analysis* analysis, Word* compound, Arena* arena) except -1 nogil
