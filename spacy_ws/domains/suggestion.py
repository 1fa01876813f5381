"""Picks the spots in raw text where a label would teach a model most."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from spacy_ws.methods.pointwise.segmenter import PointwiseSegmenter, gap_probabilities
from spacy_ws.text.characters import fold

CONTEXT = 15
LEAST_DOUBT = 0.02  # the chance of being wrong, below which a gap is not worth asking about


def suggest(segmenter: PointwiseSegmenter, texts: Iterable[str], count: int) -> list[str]:
    """Lines of partial annotation, with `?` at the gaps to fill in and the rest left open.

    Gaps between the same two characters are one question, worth the sum of their doubts.
    """
    worth: Counter[str] = Counter()
    examples: dict[str, tuple[float, str, int]] = {}
    for text in texts:
        probabilities = gap_probabilities(segmenter, text)
        doubts = np.minimum(probabilities, 1 - probabilities)
        for gap in (np.flatnonzero(doubts >= LEAST_DOUBT) + 1).tolist():
            pair, doubt = re.sub(r"\d", "0", fold(text[gap - 1 : gap + 1])), doubts[gap - 1]
            worth[pair] += doubt
            if pair not in examples or doubt > examples[pair][0]:
                start = max(0, gap - CONTEXT)
                examples[pair] = doubt, text[start : gap + CONTEXT], gap - start

    lines: list[str] = []
    asked: set[str] = set()
    for pair, _ in worth.most_common():
        _, text, gap = examples[pair]
        spot = text[max(0, gap - 2) : gap + 2]
        if len(lines) < count and not any(spot[:3] in s or spot[1:] in s for s in asked):
            asked.add(spot)
            lines.append(_as_question(segmenter, text, gap))
    return lines


def _as_question(segmenter: PointwiseSegmenter, text: str, spot: int) -> str:
    """Asks also about doubtful gaps next to `spot`, which are likely part of the same word."""
    marks = [
        "?" if gap == spot or (abs(gap - spot) <= 2 and min(p, 1 - p) >= LEAST_DOUBT) else " "
        for gap, p in enumerate(segmenter.probabilities(text), 1)
    ]
    escaped = [re.sub(r"[\\|?/& \t-]", r"\\\g<0>", " " if c.isspace() else c) for c in text]
    return "".join(map("".join, zip(escaped, [*marks, ""], strict=True)))
