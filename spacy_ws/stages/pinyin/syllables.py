"""Spells pinyin with tone marks."""

import re
import unicodedata

from spacy_ws.support.errors import InputError

_NUMBERED = re.compile("([a-zê]{1,6})([1-5])")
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
