"""Chooses the labels of a sentence's words."""

from libc.stdint cimport int64_t

from spacy_ws.support._memory cimport take

cdef int64_t BARRED = -(1LL << 56)

# The labels that may stand before each, which are fewer than half.
cdef uint8_t BEFORE[LABEL_COUNT][LABEL_COUNT]
cdef int BEFORE_COUNT[LABEL_COUNT]
for later in range(LABEL_COUNT):
    for earlier in range(LABEL_COUNT):
        BEFORE[later][BEFORE_COUNT[later]] = earlier
        BEFORE_COUNT[later] += may_follow(earlier, later)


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
    cdef int64_t best
    cdef size_t at
    cdef int label, before, k, own
    for label in range(LABEL_COUNT):
        sums[label] = 0 if label == OUTSIDE else BARRED
    for at in range(<size_t>count + 1):
        own = allowed[at] if at < <size_t>count else 1 << OUTSIDE
        for label in range(LABEL_COUNT):
            best = 32 * BARRED
            for k in range(BEFORE_COUNT[label]):
                # An offer has its label in its low bits, which spares a branch.
                before = BEFORE[label][k]
                best = max(best, 16 * (sums[before] + transitions[before * LANES + label]) + before)
            came_from[at * LANES + label] = best & 15
            best = (best >> 4) + (scores[at * LANES + label] if at < <size_t>count else 0)
            next_sums[label] = max(best, BARRED) if own >> label & 1 else BARRED
        sums = next_sums
    labels[count] = OUTSIDE
    for at in range(count, 0, -1):
        labels[at - 1] = came_from[at * LANES + labels[at]]
    return labels
