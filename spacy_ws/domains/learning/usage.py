"""How a text uses the strings that might be its terms."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spacy_ws.domains.candidates import Candidates, find_candidates
from spacy_ws.domains.learning._paths import expected_uses
from spacy_ws.domains.learning.survey import Survey
from spacy_ws.text.characters import KATAKANA, LETTER

LEAST_COUNT = 3
MOST_PIECES = 4  # fine words in a term
LEAST_ENTROPY = 0.3
ROUNDS = 5
_UNSEEN = 0.05  # the count of a word that nothing else vouches for
_LONGEST_EDGE = 255


class Usage(NamedTuple):
    """One item for each string."""

    start: np.ndarray  # of an occurrence that is a run of words
    size: np.ndarray
    count: np.ndarray  # type: ignore[assignment]
    entropy: np.ndarray
    # Shares of its occurrences:
    whole: np.ndarray  # as one word
    run: np.ndarray  # as whole fine words
    mean_inner: np.ndarray  # the margin of the firmest cut inside it
    is_candidate: np.ndarray


def longest_term(survey: Survey) -> int:
    kinds = np.bincount(survey.units.kind, minlength=LETTER + KATAKANA + 1)
    return (
        20 if 10 * kinds[LETTER] > kinds.sum() else 12 if 50 * kinds[KATAKANA] > kinds.sum() else 8
    )


def usage_in(survey: Survey, trusts: Sequence[float]) -> tuple[Usage, list[np.ndarray]]:
    """The model's words and the candidates. Then, for each trust in the model's margins, the share
    of each one's occurrences that a unigram model of the text itself would take as a word."""
    parts, edges, offset = [], [], 1
    is_listed = np.zeros(len(survey.is_cut), bool)  # where a word of the model has a string
    for found, usage, is_whole in _sizes(survey):
        parts.append(usage)
        sizes = np.full(len(found.starts), found.size, np.uint8)
        edges.append((found.starts, sizes, found.which + np.int32(offset)))
        is_listed[found.starts[is_whole]] = True
        offset += len(found.count)
    usage = Usage(*map(np.concatenate, zip(*parts, strict=True)))

    # The model's other words are all word 0, so that its own path is always there.
    cuts = np.flatnonzero(survey.is_cut).astype(np.int32)
    is_other = ~is_listed[cuts[:-1]]
    sizes = np.diff(cuts)[is_other].clip(max=_LONGEST_EDGE).astype(np.uint8)
    edges.append((cuts[:-1][is_other], sizes, np.zeros(len(sizes), np.int32)))
    starts, sizes, words = map(np.concatenate, zip(*edges, strict=True))
    del edges
    order = np.argsort(starts, kind="stable")
    lattice = starts[order], sizes[order], words[order]
    del order, starts, sizes, words

    first_counts = np.append(0, usage.count * np.where(usage.is_candidate, usage.run, usage.whole))
    shares = []
    for trust in trusts:
        counts, of_cuts = first_counts, survey.margin * np.float32(trust)
        for _ in range(ROUNDS):
            counts[0] = 0
            weights = np.log((np.maximum(counts - 1, 0) + _UNSEEN) / len(cuts))
            counts = np.frombuffer(expected_uses(*lattice, weights, of_cuts))
        shares.append(counts[1:] / usage.count)
    return usage, shares


def _sizes(survey: Survey) -> Iterator[tuple[Candidates, Usage, np.ndarray]]:
    """With whether each occurrence is one word of the model."""
    words_before, fine_before = (
        np.cumsum(one, dtype=np.int32) for one in (survey.is_cut, survey.is_fine)
    )
    for found in find_candidates(survey.units, longest_term(survey), LEAST_COUNT):
        size = found.size

        whole, run = map(found.share, _whole_and_run(survey, found, words_before, fine_before))
        is_candidate = (size > 1) & (whole < 1) & (run * found.count > 1.5) & (run >= 0.2)
        is_candidate &= found.entropy > LEAST_ENTROPY
        is_kept = is_candidate | (whole > 0) | (size == 1)
        found = found.only(is_kept)
        is_whole, is_run = _whole_and_run(survey, found, words_before, fine_before)
        start = found.first.copy()
        start[found.which[is_run][::-1]] = found.starts[is_run][::-1]
        inner = np.full(len(found.starts), -4, np.float32)
        for offset in range(1, size):
            np.maximum(inner, survey.margin[found.starts + offset], out=inner)
        shares = whole[is_kept], run[is_kept]
        own = found.count, found.entropy, *shares, found.share(inner)
        yield found, Usage(start, np.full(len(start), size), *own, is_candidate[is_kept]), is_whole


def _whole_and_run(
    survey: Survey, found: Candidates, words_before: np.ndarray, fine_before: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Whether each occurrence is one word, and whether it is that or a short run of fine words."""
    starts, ends = found.starts, found.starts + found.size
    is_whole = survey.is_cut[starts] & survey.is_cut[ends]
    is_whole &= words_before[ends] - words_before[starts] == 1
    is_run = survey.is_fine[starts] & survey.is_fine[ends]
    is_run &= fine_before[ends] - fine_before[starts] <= MOST_PIECES
    return is_whole, is_run | is_whole
