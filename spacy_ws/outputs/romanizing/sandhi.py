"""Changes the tones of Mandarin as speech does: those of 一 and 不, and a third before a third."""

from itertools import pairwise
from typing import NamedTuple

_NUMERALS = "〇零一二三四五六七八九十百千万萬亿億两兩"
_DIGITS = "〇零一二三四五六七八九"
_BEFORE_A_PLAIN_YI = "第初之期周週拜"  # as in 第一, 之一 and 星期一
_AFTER_A_PLAIN_YI = "月号號楼樓"


class Syllable(NamedTuple):
    start: int
    end: int
    sound: str  # with its tone as a digit

    def in_tone(self, tone: str) -> "Syllable":
        return self._replace(sound=self.sound[:-1] + tone)


def with_sandhi(words: list[list[Syllable]], text: str) -> list[list[Syllable]]:
    """Words change inside first, and then from the right, so 我|很|好 is wǒ hén hǎo."""
    changed = [word.copy() for word in words]
    places = [(word, k) for word in changed for k in range(len(word))]
    for (word, k), (next_word, next_k) in pairwise(places):
        own, following = word[k], next_word[next_k]
        if own.end != following.start:
            continue
        is_falling = following.sound.endswith("4") or following.sound == "ge5"
        if text[own.start] == "不" and own.sound == "bu4" and is_falling:
            word[k] = own.in_tone("2")
        elif text[own.start] == "一" and own.sound == "yi1":
            if text[own.start - 1 : own.start] == text[following.start] not in _NUMERALS:
                word[k] = own.in_tone("5")  # 看一看
            elif not _is_plain_yi(text, own.start, ends_word=0 < k == len(word) - 1):
                word[k] = own.in_tone("2" if is_falling else "4")
        elif word is next_word and _are_third(own, following):
            word[k] = own.in_tone("2")
    for word, next_word in reversed(list(pairwise(changed))):
        if word[-1].end == next_word[0].start and _are_third(word[-1], next_word[0]):
            word[-1] = word[-1].in_tone("2")
    return changed


def _are_third(first: Syllable, second: Syllable) -> bool:
    return first.sound.endswith("3") and second.sound.endswith("3")


def _is_plain_yi(text: str, at: int, ends_word: bool) -> bool:
    """As an ordinal, in a longer number, or at the end of a word such as 统一."""
    before, after = text[at - 1] if at else " ", text[at + 1]
    if before in "这這那哪每另同上下":  # which make no word with it
        return False
    if before in _NUMERALS:
        return after not in "百千万萬"
    return ends_word or before in _BEFORE_A_PLAIN_YI or after in _DIGITS + _AFTER_A_PLAIN_YI
