"""Catches corpora that parse, but that cannot be what the user meant."""

from collections.abc import Sequence

from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.text.languages import BURMESE, UNSPACED, pattern_of

_SAMPLE = 2000
_MANY_LETTERS = 300
_BURMESE = pattern_of(BURMESE)
_UNSPACED_SCRIPT = pattern_of(*(script for script in UNSPACED if not script.has_long_words))
_ALPHABET = pattern_of(*(script for script in UNSPACED if script.is_alphabet))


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
    if (
        len(sentences) > 3
        and all(len(s.words) == 1 for s in sentences)
        and looks_segmented(sentences)
    ):
        logger.warning(
            "%s: each line is taken as a sentence of one word; blank lines would part sentences",
            name,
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
    total = sum(map(len, letters))
    in_long_words = sum(len(word) for word in letters if len(word) > _longest_word(word, total))
    in_lone_words = sum(len(_UNSPACED_SCRIPT.findall(s.text)) for s in sample if len(s.words) == 1)
    is_short_lines = in_lone_words == total and total > 4 * len(sample)
    return 2 * in_long_words <= total and not is_short_lines


def _longest_word(letters: str, sample_size: int) -> int:
    """Raw Burmese has spaces between its phrases, so it takes many to tell them from words."""
    if _BURMESE.match(letters) and sample_size > _MANY_LETTERS:
        return 11
    return 20 if _ALPHABET.match(letters) else 7


def has_spaces_between_words(sentences: Sequence[Sentence]) -> bool:
    """A stricter test than `looks_segmented`, for text that may rightly be raw."""
    sample = sentences[:: len(sentences) // _SAMPLE + 1]
    pieces = (word for sentence in sample for word in sentence.words)
    runs = [run for word in pieces if (run := "".join(_UNSPACED_SCRIPT.findall(word)))]
    return sum(len(run) / (8 if _ALPHABET.match(run) else 3) for run in runs) < len(runs)
