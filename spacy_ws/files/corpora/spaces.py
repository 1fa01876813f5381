"""Corpora whose format has no room for a space write it as a sign."""

import re
from collections.abc import Sequence

from spacy_ws.files.corpora.sentence import WORD_COLUMNS, Sentence
from spacy_ws.text.languages import UNSPACED, pattern_of

# LST20, ORCHID and the Thai entity corpora.
_SIGNS = {"_", "<space>", "<_>"}
_HAS_PHRASES = pattern_of(*(script for script in UNSPACED if script.is_alphabet)).search
_TIBETAN_SIGN = re.compile("(?<=[\u0f00-\u0fff])_+|_+(?=[\u0f00-\u0fff])")  # botok's །_།


def has_signs_for_spaces(sentences: Sequence[Sentence]) -> bool:
    """They are common, in a script that has spaces between phrases, and no space is itself."""
    signed = [
        sentence
        for sentence in sentences
        if (_SIGNS.intersection(sentence.words) and _HAS_PHRASES(sentence.text))
        or _TIBETAN_SIGN.search(sentence.text)
    ]
    return len(signed) > 0.1 * len(sentences) and all(map(_is_only_words, sentences))


def with_spaces(sentence: Sentence) -> Sentence:
    if "_" not in sentence.text and "<" not in sentence.text:
        return sentence
    pieces = [
        (place, piece)
        for place, word in enumerate(sentence.words)
        for piece in re.split("( )", " " if word in _SIGNS else _TIBETAN_SIGN.sub(" ", word))
    ]
    columns = {
        name: [column[place] for place, _ in pieces]
        for name in WORD_COLUMNS
        if (column := getattr(sentence, name))
    }
    spaced = Sentence.from_words((piece for _, piece in pieces), None, **columns)
    return spaced._replace(place=sentence.place) if _is_only_words(sentence) else sentence


def _is_only_words(sentence: Sentence) -> bool:
    return sentence.text == "".join(sentence.words) and not sentence.unknown
