from spacy_ws.engine._words cimport Analysis


cdef list token_list(object text, const Analysis* analysis, tuple tag_names)
