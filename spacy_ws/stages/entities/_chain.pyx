"""Chooses the labels of a sentence's words."""

from libc.stdint cimport int64_t

from spacy_ws.support._memory cimport take

cdef int64_t BARRED = -(1LL << 60)


cdef uint8_t* best_labels(
    const int32_t* scores, const uint16_t* allowed, int count, const int8_t* transitions,
    Arena* arena,
) except NULL nogil:
    """By the Viterbi algorithm. A word has `LANES` scores, and a set of labels that it may take.

    Those sets must leave a path. The sentence stands between two words that are outside.
    """
    cdef uint8_t* came_from = <uint8_t*>take(arena, (<size_t>count + 1) * LANES)
    cdef uint8_t* labels = <uint8_t*>take(arena, <size_t>count + 1)
    cdef int64_t sums[LABEL_COUNT]
    cdef int64_t next_sums[LABEL_COUNT]
    cdef int64_t offer
    cdef size_t at
    cdef int label, before
    for label in range(LABEL_COUNT):
        sums[label] = 0 if label == OUTSIDE else BARRED
    for at in range(<size_t>count + 1):
        for label in range(LABEL_COUNT):
            next_sums[label], came_from[at * LANES + label] = BARRED, OUTSIDE
            if not (allowed[at] if at < <size_t>count else 1) >> label & 1:
                continue
            for before in range(LABEL_COUNT):
                offer = sums[before] + transitions[before * LANES + label]
                if offer > next_sums[label] and may_follow(before, label) and sums[before] > BARRED:
                    next_sums[label], came_from[at * LANES + label] = offer, before
            if at < <size_t>count and next_sums[label] > BARRED:
                next_sums[label] += scores[at * LANES + label]
        sums = next_sums
    labels[count] = OUTSIDE
    for at in range(count, 0, -1):
        labels[at - 1] = came_from[at * LANES + labels[at]]
    return labels
