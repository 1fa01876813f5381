"""The forms in which a lexicon holds words and readings."""

import re
from functools import cache

from spacy_ws.text.characters import fold
from spacy_ws.text.languages import language_record
from spacy_ws.text.variants import simplified_characters

_TO_KATAKANA = {code: code + 0x60 for code in (*range(0x3041, 0x3097), 0x309D, 0x309E)}
_TO_HIRAGANA = {katakana: hiragana for hiragana, katakana in _TO_KATAKANA.items()}
_KANA = re.compile("[ぁ-ゖゝゞァ-ヺー-ヾ]+")


@cache
def standard_characters(language: str | None) -> dict[int, int]:
    """For `str.translate`: what each variant becomes in keys and in normal forms."""
    pairs = simplified_characters() if language_record(language).has_simplified_norms else {}
    return {ord(variant): ord(standard) for variant, standard in pairs.items()}


def key_of(word: str, language: str | None, respells: bool = True) -> str:
    return fold(word, respells).translate(standard_characters(language))


def in_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def in_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def plain_reading(word: str) -> str:
    """That of a word whose entry gives none."""
    return in_katakana(word) if _KANA.fullmatch(word) else ""
