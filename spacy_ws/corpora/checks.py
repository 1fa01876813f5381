"""Catches corpora that parse, but that cannot be what the user meant."""

import re
from collections.abc import Sequence
from itertools import pairwise

from spacy_ws.corpora.sentence import Sentence
from spacy_ws.io.errors import InputError
from spacy_ws.text.languages import UNSPACED, pattern_of

_SAMPLE = 2000
_TAGGED = re.compile(r".+/[^/\d][^/]*")
_PARTIAL = re.compile(r"(\\?.[|? -])+\\?.")
_COUNT = re.compile(r"[0-9][0-9.e-]*")
_UNSPACED_SCRIPT = pattern_of(*(script for script in UNSPACED if not script.has_long_words))
_ALPHABET = pattern_of(*(script for script in UNSPACED if script.is_alphabet))


def check_plain_words(sentences: Sequence[Sentence], name: str) -> None:
    """For a file that was read as words only because nothing named its format."""
    sample = sentences[:_SAMPLE]
    words = [word for sentence in sample for word in sentence.words]
    numbers = [
        int(found[0]) for s in sample if (found := re.match(r"\d{1,9}(?=[,;]|$)", s.words[0]))
    ]
    if len(numbers) > max(3, 0.8 * len(sample)) and all(b == a + 1 for a, b in pairwise(numbers)):
        raise InputError(
            f"{name}: looks like a table whose rows are numbered; save only the column of "
            "sentences (or use --corpus-format words)"
        )
    if words.count("/") > 0.3 * len(words) or sum(w.count("/") > 3 for w in words) > 0.8 * len(
        words
    ):
        raise InputError(
            f"{name}: looks like words separated by /; separate them by spaces "
            "(or use --corpus-format kytea for word/tag/tag)"
        )
    if sum(bool(_TAGGED.fullmatch(word)) for word in words) > 0.8 * len(words):
        raise InputError(
            f"{name}: looks like word/TAG, as in {words[0][:30]!r}; use --corpus-format pos "
            "(or kytea for word/tag/tag, or words if the slashes are text)"
        )
    if len(sample) > 3 and all(
        1 < len(s.words) < 4 and _COUNT.fullmatch(s.words[1]) for s in sample
    ):
        raise InputError(
            f"{name}: looks like a list of words and counts; give it as --counts or --dict "
            "(or use --corpus-format words)"
        )
    lines = [" ".join(sentence.words) for sentence in sample]
    if all(map(_PARTIAL.fullmatch, lines)) and any(re.search(r"\S[|?-]\S", line) for line in lines):
        raise InputError(f"{name}: looks like partial annotation; use --corpus-format part")
    if sum("|" in sentence.text for sentence in sample) > 0.5 * len(sample) and (
        sum(word.count("|") for word in words) > 0.5 * len(words)
    ):
        raise InputError(
            f"{name}: looks like words separated by |; use --corpus-format pipe "
            "(or part for partial annotation, or words if the bars are text)"
        )
    if sum(
        len(s.words) >= 10 and s.text.count("_") >= 3 and s.text[0].isdigit() for s in sample
    ) > (0.5 * len(sample)):
        raise InputError(f"{name}: looks like CoNLL-U; use --corpus-format conllu")


def check_labels(sentences: Sequence[Sentence], partial: bool) -> None:
    for sentence in sentences:
        if not sentence.words:
            raise InputError(f"{sentence.place}: has text but no words; this needs labelled text")
        if sentence.unknown and not partial:
            raise InputError(f"{sentence.place}: only pointwise learns from partial labels")


def check_segmented(sentences: Sequence[Sentence], name: str) -> None:
    check_labels(sentences, partial=True)
    if all(len(s.words) == 1 and len(s.words[0].split()) > 1 for s in sentences):
        raise InputError(
            f"{name}: each sentence is one word with spaces in it; split it into words"
        )
    if not looks_segmented(sentences):
        longest = max((word for sentence in sentences for word in sentence.words), key=len)
        raise InputError(
            f"{name}: the text is not segmented, as in {longest[:20]!r}; put spaces "
            "between words (only `train nvbe`, `discover` and `suggest` take raw text)"
        )


def looks_segmented(sentences: Sequence[Sentence]) -> bool:
    sample = sentences[:: len(sentences) // _SAMPLE + 1]
    words = [word for sentence in sample for word in sentence.words]
    letters = ["".join(_UNSPACED_SCRIPT.findall(word)) for word in words]
    in_long_words = sum(len(w) for w in letters if len(w) > (20 if _ALPHABET.match(w) else 7))
    in_lone_words = sum(len(_UNSPACED_SCRIPT.findall(s.text)) for s in sample if len(s.words) == 1)
    total = sum(map(len, letters))
    is_short_lines = in_lone_words == total and total > 4 * len(sample)
    return 2 * in_long_words <= total and not is_short_lines


def has_spaces_between_words(sentences: Sequence[Sentence]) -> bool:
    """A stricter test than `looks_segmented`, for text that may rightly be raw."""
    sample = sentences[:: len(sentences) // _SAMPLE + 1]
    pieces = (word for sentence in sample for word in sentence.words)
    runs = [run for word in pieces if (run := "".join(_UNSPACED_SCRIPT.findall(word)))]
    return sum(len(run) / (8 if _ALPHABET.match(run) else 3) for run in runs) < len(runs)
