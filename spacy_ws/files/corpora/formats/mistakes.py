"""Recognises files that plain words would misread, so that a refusal can name them."""

import re
from collections import Counter
from itertools import pairwise

from spacy_ws.files.corpora.formats.by_word import TAG
from spacy_ws.files.recognition.sample import WIDE, Sample, share


def is_numbered(sample: Sample) -> bool:
    starts = (re.match(r"\d{1,9}(?=[,;\s]|$)", line) for line in sample.filled)
    numbers = [int(found[0]) for found in starts if found]
    is_counting = all(b == a + 1 for a, b in pairwise(numbers))
    return len(numbers) > max(3, 0.8 * len(sample.filled)) and is_counting


def is_slashed(sample: Sample) -> bool:
    tokens = sample.tokens
    return share(tokens, "/") > 0.3 or share(tokens, rf"[^/]*(/{WIDE}[^/]*){{4,}}/?.*") > 0.8


def has_sign_on_each_word(sample: Sample) -> bool:
    """As in `你, 好, 吗` or `你 /好 /吗`."""
    pairs = [pair for line in sample.filled for pair in pairwise(line.split())]
    ends = Counter(left[-1] for left, _ in pairs if len(left) > 1)
    starts = Counter(right[0] for _, right in pairs if len(right) > 1)
    is_usual = (max(ends[sign], starts[sign]) > 0.9 * len(pairs) for sign in "/／\\,;|_")
    return len(pairs) > 1 and any(is_usual)


def is_tagged_words(sample: Sample) -> bool:
    """A dictionary, or a corpus with a word on each line that has lost its blank lines."""
    return len(sample.filled) > 2 and sample.most(rf"\S+\s+({TAG})", 0.9)


def is_counts(sample: Sample) -> bool:
    return len(sample.filled) > 3 and share(sample.filled, r"\S+\s+[0-9][0-9.e-]*(\s+\S+)?") == 1
