"""Respells labelled sentences with drawn-out sounds, as in chat: ながーい, มากกก."""

import random
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from spacy_ws.corpora.sentence import Sentence

_KANA_OF_VOWEL = {
    "ぁ": "あかがさざただなはばぱまやらわゃ",
    "ぃ": "いきぎしじちにひびぴみり",
    "ぅ": "うくぐすずつづぬふぶぷむゆるゅ",
    "ぇ": "えけげせぜてでねへべぺめれ",
    "ぉ": "おこごそぞとどのほぼぽもよろょ",
}
_SMALL_VOWEL = {kana: vowel for vowel, row in _KANA_OF_VOWEL.items() for kana in row}
_DASHES = ["ー"] * 5 + ["ーー"] * 3 + ["ーーー", "〜", "〜", "～", "〜〜"]
_STRESSED = re.compile("[ぁ-ん]+[いくとうす]|[ぁ-ん]{3,}|.+[ぁ-ん][いく]")
_THAI_ENDING = re.compile(".*[ก-ฮะา]")


def lengthen_japanese(sentences: Iterable[Sentence], share: float) -> Iterator[Sentence]:
    return _lengthen(sentences, share, _japanese)


def lengthen_thai(sentences: Iterable[Sentence], share: float) -> Iterator[Sentence]:
    return _lengthen(sentences, share, _thai)


def _lengthen(
    sentences: Iterable[Sentence], share: float, respell: Callable[[str, bool, random.Random], str]
) -> Iterator[Sentence]:
    rng = random.Random(0)
    for sentence in sentences:
        if sentence.unknown or " " in sentence.text or rng.random() > share:
            continue
        with_next = pairwise([*sentence.words, "."])
        words = tuple(respell(word, not after[0].isalnum(), rng) for word, after in with_next)
        if words != sentence.words:
            yield Sentence.from_words(words)


def _japanese(word: str, ends_phrase: bool, rng: random.Random) -> str:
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


def _thai(word: str, ends_phrase: bool, rng: random.Random) -> str:
    can_be = len(word) > 1 and _THAI_ENDING.fullmatch(word)
    is_lengthened = can_be and rng.random() < (0.5 if ends_phrase else 0.1)
    return word + word[-1] * rng.randint(2, 6) if is_lengthened else word
