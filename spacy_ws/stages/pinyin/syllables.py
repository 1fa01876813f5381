"""Spells pinyin with tone marks, and Jyutping with tone digits."""

import re
import unicodedata

from spacy_ws.support.errors import InputError

_NUMBERED = re.compile("([a-zê]{1,6})([1-5])")
JYUTPING = re.compile("([a-z]{1,6})([1-6])")
_MARKS = dict(zip("12345", ["\u0304", "\u0301", "\u030c", "\u0300", ""], strict=True))
# The mark goes on a or e, on the o of ou, or else on the last vowel. 嗯 and 呣 have no vowel.
_UP_TO_THE_MARK = re.compile(".*?[aeê]|.*?o(?=u)|.*[iouü]|.*?[mn]|.*")


def with_tone_mark(numbered: str) -> str:
    """lv4 gives lǜ. The neutral tone, 5, has no mark."""
    found = _NUMBERED.fullmatch(numbered)
    if not found:
        raise InputError(f"{numbered!r} is no pinyin syllable with the digit of its tone")
    letters = found[1].replace("v", "ü")
    marked = _UP_TO_THE_MARK.sub(lambda start: start[0] + _MARKS[found[2]], letters, count=1)
    return unicodedata.normalize("NFC", marked)


def checked_jyutping(syllable: str) -> str:
    if not JYUTPING.fullmatch(syllable):
        raise InputError(f"{syllable!r} is no Jyutping syllable with the digit of its tone")
    return syllable


def numbered(syllable: str) -> str | None:
    """lǜ and lü4 give lv4. It is None for what is not one syllable with at most one tone."""
    letters = unicodedata.normalize("NFD", syllable.lower()).replace("u\u0308", "v")
    letters = letters.replace("e\u0302", "e")
    tones = [tone for tone, mark in _MARKS.items() if mark for _ in range(letters.count(mark))]
    letters = letters.translate(dict.fromkeys(map(ord, "".join(_MARKS.values()))))
    found = letters + ("".join(tones) or "5" * letters.isalpha())
    return found if JYUTPING.fullmatch(found) else None
