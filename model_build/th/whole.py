"""The listed words that stay whole, since they are no sum of other words."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from model_build.loanwords import places
from model_build.recipe import entries
from model_build.th.foreign import foreign_words
from model_build.votes import MOST_PIECES
from spacy_ws.files.corpora.sentence import Sentence

# A word is common if TUD or the Thai National Corpus has it so often.
COMMON_IN_TUD, COMMON_IN_TNC = 3, 1500
# That corpus was cut by a program, which left many a short syllable by itself.
FREE_IN_TNC, REAL_IN_TNC = 100, 3
_LONG = 5  # letters, from which a listed word is no chance part of another
_LETTERS_IN_A_PART = 3.4  # on average
_TNC = "th/words/tnc-freq.txt.xz"
_THAI = re.compile("[ก-ฮะ-ูเ-ไ็-์]{3,}")
_SYLLABLE = re.compile(".{1,2}|..ะ")
_MAY_BE_NAME = re.compile("[^ฆฌญฎฏฐฑฒณธภศษฬฤำใ]{5,11}")  # without the letters of native words


def whole_words(data: Path, tud: Sequence[Sentence]) -> dict[str, set[str]]:
    """ทะเบียน and บิตคอยน์ are among them, but not ลงทะเบียน, nor any that TUD mostly cuts."""
    uses = Counter(word for sentence in tud for word in sentence.words)
    cuts = Counter(run for sentence in tud for run in _runs(sentence.words))
    counts = Counter({one.word: one.count or 0 for one in entries(data / _TNC)})
    common = {word for word in uses if uses[word] >= COMMON_IN_TUD and len(word) > 1}
    common |= {word for word in counts if counts[word] >= COMMON_IN_TNC and len(word) > 1}
    free = {one for one in counts if counts[one] >= FREE_IN_TNC and not _SYLLABLE.fullmatch(one)}

    listed, titles = _listed(data, "words"), _listed(data, "wikipedia-titles")
    words = {one for one in listed if counts[one] >= REAL_IN_TNC or one in titles}
    words |= _listed(data, "icu") | set(foreign_words(data, "words"))
    parts = common | free | {word for word in words if len(word) >= _LONG}
    names = {*filter(_MAY_BE_NAME.fullmatch, titles), *places("th")} - listed - words

    def is_sum(word: str) -> bool:
        """Any syllables may be words by chance, so the parts must be common, or be long."""
        return any(
            all(uses[one] >= COMMON_IN_TUD for one in split)
            or len(word) >= _LETTERS_IN_A_PART * len(split)
            or (len(split) == 2 and not common.isdisjoint(split))
            for split in _splits(word, parts)
        )

    def is_several_names(name: str) -> bool:
        return any(
            (len(left) > 2 and uses[left] >= COMMON_IN_TUD) or (left in names and right in titles)
            for left, right in _halves(name)
        )

    kinds = {
        "words": (one for one in words if not is_sum(one)),
        "names": (one for one in names if not is_sum(one) and not is_several_names(one)),
    }
    return {kind: {one for one in found if uses[one] >= cuts[one]} for kind, found in kinds.items()}


def _listed(data: Path, name: str) -> set[str]:
    found = entries(data / f"th/words/{name}.txt.xz")
    return {entry.word for entry in found if _THAI.fullmatch(entry.word)}


def _halves(word: str) -> Iterator[tuple[str, str]]:
    return ((word[:at], word[at:]) for at in range(2, len(word) - 1))


def _splits(word: str, parts: Container[str]) -> Iterator[tuple[str, ...]]:
    """Each way to cut it into two or more parts."""
    for left, right in _halves(word):
        if left in parts:
            if right in parts:
                yield left, right
            yield from ((left, *rest) for rest in _splits(right, parts))


def _runs(words: Sequence[str]) -> Iterator[str]:
    for first in range(len(words)):
        yield from list(accumulate(words[first : first + MOST_PIECES]))[1:]
