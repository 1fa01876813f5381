"""Today's brands, goods and drugs, which wapic does not know and so cuts into pieces."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import spacy_ws
from model_build.label import raw_lines
from model_build.recipe import entries
from spacy_ws.outputs.terms.stop_words import FUNCTION_WORDS
from spacy_ws.storage.trie import find_all, make_trie
from spacy_ws.text.spelling import key_of

FIELDS = ("medical", "food", "car")  # of THUOCL. Its terms of computing are mostly phrases.
MOST_CHANCE = 3e-8  # that a term's pieces meet as words by themselves
# A string that these have twice is no new one, so wapic cuts it on purpose.
SETTLED_TEXTS = ("government", "law", "fiction", "news", "everyday")
BILLION = 1e9  # wordfreq's counts are in so many words
_UNSEEN_COUNT, _RARE_CHARACTER = 10, 10_000
_LEAST_DRUGS = 8  # that end in a character, for it to mark a title as another
_HAN = re.compile("[一-鿿]{2,6}")
# The published standards cut off numbers, and the prefixes of rank and degree.
_LOOSE = re.compile("第?[一二两三四五六七八九十百千万]+个?|[副总反高低大无非前新老原全市省]")
# Places and species are most of Wikipedia's short titles, and their endings join anyway.
_PLACE_OR_SPECIES = re.compile(".*[村乡镇县市区郡州站路街寺庙山河湖岛属科族氏]")


def terms(data: Path) -> list[str]:
    """The listed strings that are mostly fragments, and seldom anything but that term.

    So 小|红书 and 二甲|双|胍 are among them, but not the phrases 心脏|手术 and 好|朋友.
    The bundled model gives the pieces.
    """
    found = list(_fragmented(data))
    lines = (line for name in SETTLED_TEXTS for line in raw_lines(data / f"zh/raw/{name}.txt.xz"))
    trie = make_trie({word: number for number, word in enumerate(found, 1)})
    sightings = Counter(find_all(trie, key_of("\n".join(lines), "zh"))[2].tolist())
    return [word for number, word in enumerate(found, 1) if sightings[number] < 2]


def _fragmented(data: Path) -> Iterator[str]:
    counted = entries(data / "zh/words/wordfreq.tsv.xz")
    counts = {key_of(entry.word, "zh"): entry.count or 0 for entry in reversed(counted)}
    cut, function_words = spacy_ws.load("zh").segment, {*FUNCTION_WORDS["zh"].split()} - {"不"}
    endings = Counter(word[-1] for word in _keys(data, "thuocl", "medical"))

    def is_drug(word: str) -> bool:
        """It ends in a character such as 唑 or 汀, which is hardly a word by itself."""
        is_bound = counts.get(word[-1], 0) < _RARE_CHARACTER
        return len(word) > 3 and is_bound and endings[word[-1]] >= _LEAST_DRUGS

    def is_term(word: str, pieces: list[str]) -> bool:
        in_words = sum(len(one) for one in pieces if len(one) > 1 and one in counts)
        is_loose = any(_LOOSE.fullmatch(one) or one in function_words for one in pieces)
        return (len(word) < 4 or 2 * in_words <= len(word)) and (is_drug(word) or not is_loose)

    brands = _keys(data, "brands")
    titles = {
        one
        for one in _keys(data, "wikipedia-titles")
        if (len(one) == 3 or one in counts or is_drug(one)) and not _PLACE_OR_SPECIES.fullmatch(one)
    }
    for word in sorted(brands | titles | _keys(data, "thuocl", *FIELDS)):
        pieces = cut(word)
        chance = math.prod(counts.get(one, _UNSEEN_COUNT) / BILLION for one in pieces)
        if len(pieces) > 1 and chance < MOST_CHANCE and (word in brands or is_term(word, pieces)):
            yield word


def _keys(data: Path, name: str, *tags: str) -> set[str]:
    found = entries(data / f"zh/words/{name}.tsv.xz")
    wanted = (entry.word for entry in found if not tags or entry.tag in tags)
    return {key_of(word, "zh") for word in wanted if _HAN.fullmatch(word)}
