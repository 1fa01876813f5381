"""Weighs the letters of a text by their language. docs/sentences.md explains the confidence."""

cimport cython
from libc.math cimport exp
from libc.stdint cimport int8_t, uint32_t
from libcpp.vector cimport vector

from spacy_ws.engine._results cimport LONG_TEXT
from spacy_ws.engine.utf8._rows cimport Rows, row_size, rows_of
from spacy_ws.support._memory cimport Arena, Buffers, copy_out
from spacy_ws.text._characters cimport (
    LATIN,
    LETTER,
    MARK,
    SPACE,
    UTF8,
    Source,
    Units,
    read_units,
    view_text,
)
from spacy_ws.text._evidence cimport CANTONESE, HAN_LANGUAGE_COUNT, STEPS_IN_A_NAT, Evidence, Run
from spacy_ws.text._scripts cimport OF_HAN, OF_KANA, OTHER_SCRIPT, THAI_SCRIPT, alphabet_of

# A text's candidates are the languages of Han, then the alphabets, and then all others as one.
cpdef enum:
    FIRST_ALPHABET = HAN_LANGUAGE_COUNT
    OTHER = FIRST_ALPHABET + OTHER_SCRIPT - THAI_SCRIPT
    CANDIDATE_COUNT = OTHER + 1

# How much of a text one character is.
cdef enum:
    OF_A_NAME = 1  # a Latin letter in a name, an address or a lone word, which any language has
    OF_A_LETTER = 6
    OF_KANA_LETTER = 12
    OF_HAN_LETTER = 18
    OF_HANGUL = 24  # as the Han beside it is Korean too

# Text without a sign of Cantonese is far more often Mandarin than the odds alone say.
cdef enum:
    UNSEEN_CANTONESE = 2 * STEPS_IN_A_NAT

cdef struct Verdict:
    int answer
    double confidence


cdef inline int weight_of_latin(const Units* units, int start, int end) noexcept nogil:
    """A word is prose if it is in small letters and follows another, or is Greek or Cyrillic."""
    cdef bint is_small = c"a" <= units.code[start] <= c"z"
    cdef bint follows_word = units.kind[start - 1] == SPACE and units.kind[start - 2] == LATIN
    cdef bint is_foreign = units.code[start] > 0x370 and end > start + 1
    return OF_A_LETTER if (is_small and follows_word) or is_foreign else OF_A_NAME


cdef void weigh_alphabets(const Units* units, double* weights) noexcept nogil:
    cdef int at = 0, start, alphabet
    cdef uint32_t code
    while at < units.n:
        start, code, at = at, units.code[at], at + 1
        if units.kind[start] == LATIN:
            while units.kind[at] == LATIN:
                at += 1
            weights[OTHER] += <double>(at - start) * weight_of_latin(units, start, at)
        elif units.kind[start] == LETTER or units.kind[start] == MARK:
            alphabet = alphabet_of(code)
            if alphabet:
                weights[FIRST_ALPHABET + alphabet - THAI_SCRIPT] += OF_A_LETTER
            elif units.kind[start] == LETTER:
                weights[OTHER] += OF_HANGUL if 0xAC00 <= code < 0xD7A4 else OF_A_LETTER


@cython.final
cdef class Detector:
    """`codes` has the answer for each candidate, which is None for any that the model lacks."""

    cdef Evidence evidence
    cdef readonly tuple answers
    cdef int answer_of[CANDIDATE_COUNT]

    def __cinit__(self, Evidence evidence not None, codes):
        self.evidence, self.answers = evidence, tuple(dict.fromkeys([None, *codes]))
        self.answer_of = [self.answers.index(code) for code in codes]

    cdef int weigh_han(
        self, const Units* units, double* weights, double* chances
    ) except -1 nogil:
        """Runs get languages as in `auto`. `chances` says, for each, what its runs may truly be."""
        cdef vector[Run] runs
        cdef Run run
        cdef int at = 0, language, other, of_kana
        cdef double odds[HAN_LANGUAGE_COUNT][HAN_LANGUAGE_COUNT]
        while at < units.n:
            if (OF_HAN | OF_KANA) >> units.kind[at] & 1:
                run.start, run.is_han = at, True
                self.evidence.weigh(units, &run)
                self.evidence.reread(units, &run)
                runs.push_back(run)
                at = run.end
            else:
                at += 1
        self.evidence.choose(units, runs.data(), runs.size())
        for language in range(HAN_LANGUAGE_COUNT):
            for other in range(HAN_LANGUAGE_COUNT):
                odds[language][other] = -self.evidence.entry_cost[other]
            if language != CANTONESE and self.evidence.entry_cost[CANTONESE]:
                odds[language][CANTONESE] -= UNSEEN_CANTONESE
        for run in runs:
            of_kana = OF_KANA_LETTER if run.end > run.start + 1 else OF_A_NAME  # or it is in a face
            for at in range(run.start, run.end):
                weights[run.language] += OF_HAN_LETTER * (OF_HAN >> units.kind[at] & 1)
                weights[run.language] += of_kana * (OF_KANA >> units.kind[at] & 1)
            for other in range(HAN_LANGUAGE_COUNT):
                odds[run.language][other] += run.odds[other]
        for language in range(HAN_LANGUAGE_COUNT):
            to_chances(odds[language], chances + language * HAN_LANGUAGE_COUNT)
        return 0

    cdef int judge(self, const Source* source, Verdict* verdict, Arena* arena) except -1 nogil:
        """A candidate leads by the square of its weight. For 猫が好き and two Thai letters:

                      ja     zh     th
            weight    60      0     12
            lead     .96      0    .04
            chance   .95    .01    .04     as the runs of ja are that 99 times in 100
        """
        cdef Units units
        cdef double weights[CANDIDATE_COUNT]
        cdef double of_answers[CANDIDATE_COUNT + 1]
        cdef double chances[HAN_LANGUAGE_COUNT * HAN_LANGUAGE_COUNT]
        cdef double total = 0, lead
        cdef int k, other
        for k in range(CANDIDATE_COUNT):
            weights[k] = of_answers[k + 1] = 0
        of_answers[0] = 0
        read_units(source, &units, arena)
        weigh_alphabets(&units, weights)
        if units.kinds_seen & (OF_HAN | OF_KANA):
            self.weigh_han(&units, weights, chances)
        for k in range(CANDIDATE_COUNT):
            lead = weights[k] * weights[k]
            total += lead
            if k >= FIRST_ALPHABET:
                of_answers[self.answer_of[k]] += lead
            for other in range(HAN_LANGUAGE_COUNT if k < FIRST_ALPHABET and lead else 0):
                of_answers[self.answer_of[other]] += lead * chances[k * HAN_LANGUAGE_COUNT + other]
        verdict[0] = Verdict(0, 0)
        for k in range(CANDIDATE_COUNT + 1 if total else 0):
            if of_answers[k] / total > verdict.confidence:
                verdict[0] = Verdict(k, of_answers[k] / total)
        verdict.confidence = <int>(verdict.confidence * 1000 + 0.5) / 1000.0
        return 0

    def detect(self, text):
        cdef Source source
        cdef Verdict verdict
        cdef Arena arena
        view_text(text, &source)
        if source.length < LONG_TEXT:
            self.judge(&source, &verdict, &arena)
        else:
            with nogil:
                self.judge(&source, &verdict, &arena)
        return self.answers[verdict.answer], verdict.confidence

    def detect_rows(self, data, offsets):
        """For each row of UTF-8, an int8 that is its place among `answers`, and a double."""
        cdef Buffers buffers = Buffers()
        cdef Rows rows = rows_of(buffers, data, offsets)
        cdef bytearray answers = copy_out(NULL, rows.count)
        cdef bytearray confidences = copy_out(NULL, rows.count * sizeof(double))
        cdef int8_t* answer_of = <int8_t*><char*>answers
        cdef double* confidence_of = <double*><char*>confidences
        cdef Source source
        cdef Verdict verdict
        cdef Arena arena
        cdef Py_ssize_t row
        with nogil:
            for row in range(rows.count):
                source = Source(rows.text + rows.offsets[row], UTF8, row_size(&rows, row))
                self.judge(&source, &verdict, &arena)
                answer_of[row], confidence_of[row] = verdict.answer, verdict.confidence
                arena.clear()
        return answers, confidences


cdef void to_chances(const double* odds, double* chances) noexcept nogil:
    cdef double top = max(odds[0], odds[1], odds[2]), total = 0
    cdef int k
    for k in range(HAN_LANGUAGE_COUNT):
        chances[k] = exp((odds[k] - top) / STEPS_IN_A_NAT)
        total += chances[k]
    for k in range(HAN_LANGUAGE_COUNT):
        chances[k] /= total
