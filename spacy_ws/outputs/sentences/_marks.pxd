from libc.stdint cimport int32_t

from spacy_ws.outputs.sentences._cues cimport Cues
from spacy_ws.outputs.sentences._spaces cimport ThaiSpaces
from spacy_ws.support._memory cimport Arena
from spacy_ws.text._characters cimport Units

cdef struct End:
    int32_t mark  # the last of the marks that end the sentence, or else its end
    int32_t end

cdef struct Ends:
    End* items
    int count

cdef int find_ends(
    const Units* units, Cues cues, ThaiSpaces spaces, Ends* ends, Arena* arena
) except -1 nogil
