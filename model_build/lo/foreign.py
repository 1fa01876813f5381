"""Foreign words as Lao spells them. Its word lists have few."""

import random
import re
from functools import cache
from pathlib import Path

from model_build.loanwords import Spellings, places
from model_build.recipe import rows
from model_build.th.foreign import foreign_words

_LEAST_LETTERS = 7  # of a word taken from Thai, since a shorter one may spell two Lao words
_MOST_COST = 2.4  # nats a letter, above which it is more likely a rare Thai word
_CONSONANT, _TONE = "[ก-ฮ]", "[่-๋]?"
_ONSET = "(?:[กขคตปพบดฟท][รล]|[ก-ฮ])"
_AS_FINAL = "(?<=[ัาิ-ูอ])[{}](?![ะ-ูอรล่-๋])".format
# Lao writes what is spoken, and has its own signs for some vowels.
_THAI_TO_LAO = [
    (f"{_CONSONANT}[ิุ]?์", ""),
    (f"เ({_ONSET})ี({_TONE})ย(?={_CONSONANT}(?![ะ-ู]))", r"\1\2ຽ"),
    (f"เ({_ONSET})ี({_TONE})ย", r"เ\1\2ຍ"),
    (f"เ({_ONSET})({_TONE})อ(?![ะ-ู])", r"เ\1ี\2"),
    (f"เ({_ONSET})({_TONE})า", r"เ\1ົ\2า"),
    (f"ั({_TONE})ว", r"ົ\1ว"),
    ("็", "ั"),
    ("(?<=[เแโไ])ย|ย(?=[ะ-ู])|^ย", "ຢ"),
    ("ซ", "ช"),
    (_AS_FINAL("ตท"), "ด"),
    (_AS_FINAL("ปพ"), "บ"),
    (_AS_FINAL("ค"), "ก"),
]
_TO_LAO_LETTER = {code: code + 0x80 for code in range(0xE01, 0xE4F)}
# Writers differ in each of these.
_VARIANTS = [
    ("ຣ", "ລ"),
    ("(?<=[ກຄປພບ])[ຣລ]", ""),
    ("[່້໊]", ""),
    ("^ສະ(?=[ເແໂໄ]?[ຕປກມວ])", "ສ"),
    ("ັ(?=ອ)", ""),
    (".໌", ""),
]


@cache
def listed_loanwords(data: Path) -> list[str]:
    """Our own list, the names of places, and Thai's common loanwords, in each spelling."""
    own = " ".join(row[0] for row in rows(Path(__file__).with_name("loanwords.txt"))).split()
    spellings = Spellings(respelled_titles(data))
    of_thai = [
        word
        for word in map(in_lao, foreign_words(data, "phupha-word-freqs"))
        if len(word) >= _LEAST_LETTERS and spellings.cost(word) < _MOST_COST * len(word)
    ]
    words = {*own, *places("lo"), *of_thai}
    for pattern, other in _VARIANTS:
        words |= {new for word in words if len(new := re.sub(pattern, other, word)) > 4}
    return sorted(words)


def respelled_titles(data: Path) -> list[str]:
    """Thai's foreign names in Lao letters. They show how such words look, but are in no list."""
    rng, titles = random.Random(0), foreign_words(data, "wikipedia-titles")
    return [in_lao(one if rng.random() < 0.7 else one.replace("ร", "ล")) for one in titles]


def in_lao(word: str) -> str:
    for pattern, other in _THAI_TO_LAO:
        word = re.sub(pattern, other, word)
    return word.translate(_TO_LAO_LETTER)
