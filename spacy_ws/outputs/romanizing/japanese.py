"""Joins Japanese tokens into the words of romaji: 食べ|まし|た is tabemashita."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache, partial
from unicodedata import normalize

from spacy_ws.engine.token import Token
from spacy_ws.outputs.furigana import SoundsOfKanji, sounds_by_character
from spacy_ws.outputs.romanizing.hepburn import APART, hepburn
from spacy_ws.outputs.romanizing.romanizer import Spelled
from spacy_ws.text.characters import fold
from spacy_ws.text.languages import HAN, HIRAGANA, KATAKANA, pattern_of

Spans = Callable[[str], Sequence[tuple[int, int]]]
_JAPANESE = pattern_of(HAN, HIRAGANA, KATAKANA)
_HAN = pattern_of(HAN)
_KATAKANA = re.compile("[ァ-ヺー]*")
_LATIN_BEFORE, _LATIN_AFTER = (
    re.compile(r"[A-Za-zＡ-Ｚａ-ｚ][ -]?\Z"),
    re.compile(" ?[A-Za-zＡ-Ｚａ-ｚ]"),
)
_REPEATED = re.compile("([ァ-ヺ])([ヽヾ])")
_AS_PARTICLES = {"は": "ワ", "へ": "エ"}
_INFLECTING = ("動詞", "形容詞", "助動詞", "接尾辞-動詞的", "接尾辞-形容詞的")
_BOUND_PARTICLES = {"て", "で", "ちゃ", "じゃ", "ば", "たり", "だり", "ながら", "つつ"}
_FREE_AUXILIARIES = {"だ", "です", "らしい", "べし", "じゃ", "や"}
_FREE_SUFFIXES = {"さん", "様", "さま", "君", "くん", "ちゃん", "殿", "氏"}  # after a name


class JapaneseSpeller:
    """`compounds` gives the spans of a text's coarse words, if the model has any."""

    def __init__(self, sounds: SoundsOfKanji, compounds: Spans | None) -> None:
        self._compounds = compounds
        self._spoken = lru_cache(1 << 16)(partial(_spoken, sounds))

    def words(
        self, tokens: Sequence[Token], text: str, style: str | None, sandhi: bool
    ) -> Iterator[Spelled]:
        starts = {start for start, _ in self._compounds(text)} if self._compounds else None
        first, last, kana = None, None, ""
        for token in _spoken_tokens(tokens, text):
            word, _, _, _, tag, lemma, _, reading = token
            own = self._spoken(word, tag or "", lemma, reading)
            # 東京|都|新宿 is one compound, but only a first short noun holds on to the next word.
            is_short = _is_short_noun(token) or (last is first and _is_short_noun(last or token))
            in_compound = is_short and starts is not None and token.start not in starts
            if last and last.end == token.start and _is_bound(last, token, in_compound, kana):
                kana += own if token.tag == "助動詞" and own == "ウ" else APART + own
            else:
                if first and last:
                    yield first.start, last.end, hepburn(kana, style != "none")
                first, kana = token, own
            last = token
        if first and last:
            yield first.start, last.end, hepburn(kana, style != "none")


def _spoken_tokens(tokens: Sequence[Token], text: str) -> Iterator[Token]:
    """Latin words and signs stay as they are, and so do their numbers, as in MP3 and 10%."""
    for token, after in zip(tokens, [*tokens[1:], None], strict=False):
        if token.reading is None:
            continue
        if _JAPANESE.search(token.text) or (
            token.text[0].isdecimal() and not _is_latin_number(token, after, text)
        ):
            yield token


def _is_latin_number(number: Token, after: Token | None, text: str) -> bool:
    if after and after.reading and after.start <= number.end + 1:
        if not (_JAPANESE.search(after.text) or after.text[0].isdecimal()):
            return True  # a unit
        if "助数詞" in (after.tag or ""):
            return False
    before = _LATIN_BEFORE.search(text, max(number.start - 2, 0), number.start)
    return bool(before or _LATIN_AFTER.match(text, number.end))


def _spoken(sounds: SoundsOfKanji, word: str, tag: str, lemma: str | None, reading: str) -> str:
    """A token's kana as they sound, with APART wherever two vowels are no long one."""
    reading = _REPEATED.sub(lambda found: _repeat(*found.groups()), reading)
    if tag.startswith("助詞") and word in _AS_PARTICLES:
        return _AS_PARTICLES[word]
    if word.endswith("は") and reading.endswith("ハ") and _ends_in_particle(word, tag):
        return reading[:-1] + "ワ"
    if len(_HAN.findall(word)) > 1 and _KATAKANA.fullmatch(reading):
        reading = _between_kanji(sounds, word, reading)
    if tag.startswith("動詞") and word == lemma and reading.endswith("ウ"):
        return reading[:-1] + APART + "ウ"  # 思う, but not 行こう
    return reading


def _repeat(kana: str, mark: str) -> str:
    return kana + normalize("NFC", kana + "\u3099")[0] if mark == "ヾ" else kana * 2


def _ends_in_particle(word: str, tag: str) -> bool:
    """As こんにちは and または do, but not あはは."""
    is_phrase = tag.startswith(("感動詞", "接続詞", "副詞", "助詞"))
    return is_phrase and len(word) > 1 and word[-2] not in "はあわっ"


def _between_kanji(sounds: SoundsOfKanji, word: str, reading: str) -> str:
    """井上 is イノ|ウエ. 今日 stays whole, since ウ is no sound of 日."""
    letters = fold(word)
    parts = sounds_by_character(sounds, letters, reading) or [reading]
    known: list[Collection[str]] = [sounds(f"{letter} ") for letter in letters]
    marked = (APART * (part in own) + part for part, own in zip(parts, known, strict=False))
    return "".join(marked).removeprefix(APART)


def _is_bound(left: Token, right: Token, in_compound: bool, kana: str) -> bool:
    """Whether a token is written in one word with the one before it, whose kana are those."""
    left_tag, tag = left.tag or "", right.tag or ""
    if kana.endswith("ッ") or not right.reading or right.reading[0] in "ッーャュョァィゥェォ":
        return True
    if left_tag == "接頭辞":
        return True
    if tag.startswith("接尾辞"):
        is_title = right.text in _FREE_SUFFIXES and left_tag.startswith("名詞-固有名詞")
        return not is_title
    if left_tag == "名詞-数詞":
        return tag == "名詞-数詞" or "助数詞" in tag or _is_short_noun(right)
    if tag == "助動詞":
        return left_tag.startswith(_INFLECTING) and right.norm not in _FREE_AUXILIARIES
    if tag in ("助詞-接続助詞", "助詞-副助詞"):
        return left_tag.startswith(_INFLECTING) and right.text in _BOUND_PARTICLES
    return in_compound and tag.startswith("名詞")


def _is_short_noun(token: Token) -> bool:
    return len(token.text) == 1 and (token.tag or "").startswith("名詞-普通名詞")
