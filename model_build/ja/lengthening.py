"""Draws out a Japanese word, as in ながーい."""

import random
import re
from pathlib import Path

from model_build.recipe import rows

_SMALL_VOWEL = {
    kana: vowel for vowel, row in rows(Path(__file__).with_name("vowels.tsv")) for kana in row
}
_DASHES = ["ー"] * 5 + ["ーー"] * 3 + ["ーーー", "〜", "〜", "～", "〜〜"]
_STRESSED = re.compile("[ぁ-ん]+[いくとうす]|[ぁ-ん]{3,}|.+[ぁ-ん][いく]")


def drawn_out(word: str, ends_phrase: bool, rng: random.Random) -> str:
    """The last vowel of a phrase, or one inside a word, most often as in すごーい."""
    if ends_phrase and word[-1] in _SMALL_VOWEL and rng.random() < 0.25:
        small = _SMALL_VOWEL[word[-1]]
        marks = [*_DASHES, small, small * 2, *(chr(ord(small) + 1) * count for count in (2, 3, 5))]
        return word + rng.choice(marks)
    places = [
        at
        for at in range(1, len(word))
        if word[at - 1] in _SMALL_VOWEL and word[at] not in "ゃゅょぁぃぅぇぉー"
    ]
    if not places or rng.random() > (0.5 if _STRESSED.fullmatch(word) else 0.05):
        return word
    at = places[-1] if rng.random() < 0.5 else rng.choice(places)
    vowel = _SMALL_VOWEL[word[at - 1]]
    mark = rng.choice(_DASHES) if rng.random() < 0.8 else vowel * rng.randint(1, 2)
    if word[at:] == "う" and vowel in "ぅぉ":  # おはよー
        return word[:at] + (mark if mark[0] not in "〜～" else mark + "う")
    return word[:at] + mark + word[at:]
