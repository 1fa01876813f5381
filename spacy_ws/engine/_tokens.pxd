from spacy_ws.engine._words cimport Analysis, Form, Text, Word, or_else


cdef list token_list(object text, const Analysis* analysis, tuple tag_names)


cdef inline bint are_one(Text first, Text second) noexcept:
    return (first.codes == second.codes) & (first.length == second.length)


cdef inline bint is_spelled_by(const Word* word, const Form* form) noexcept:
    """As it is unless a later stage gave it another lemma or norm."""
    cdef bint has_lemma = are_one(word.lemma, or_else(form.lemma, word.text))
    return has_lemma & are_one(word.norm, or_else(form.norm, word.key))
