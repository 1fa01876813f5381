"""Foreign words in Thai and Lao, which teachers cut into syllables that happen to be words."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

ORDER = 4  # of the model of spellings
MOST_PIECES = 7  # of one foreign word
_EDGE = " "
_DISCOUNT = 0.75
_LETTERS = 80  # about as many as either alphabet has


class Spellings:
    """How likely a string is as a foreign word: letter n-grams, with absolute discounting."""

    def __init__(self, words: Iterable[str]) -> None:
        self._grams = Counter(
            gram[-size:] for word in words for gram in _grams(word) for size in range(1, ORDER + 1)
        )
        self._totals, self._kinds = Counter[str](), Counter[str]()
        for gram, count in self._grams.items():
            self._totals[gram[:-1]] += count
            self._kinds[gram[:-1]] += 1
        self._costs: dict[str, float] = {}

    def cost(self, word: str) -> float:
        """In nats."""
        return sum(self._costs.get(gram) or self._cost(gram) for gram in _grams(word))

    def _cost(self, gram: str) -> float:
        chance = 1 / _LETTERS
        for size in range(1, ORDER + 1):
            if total := self._totals[before := gram[-size:-1]]:
                own = max(self._grams[gram[-size:]] - _DISCOUNT, 0)
                chance = (own + _DISCOUNT * self._kinds[before] * chance) / total
        return self._costs.setdefault(gram, -math.log(chance))


def _grams(word: str) -> Iterator[str]:
    padded = _EDGE * (ORDER - 1) + word + _EDGE
    return (padded[at : at + ORDER] for at in range(len(word) + 1))


def with_foreign_words(
    pieces: Sequence[str], costs: Sequence[float | None], spellings: Spellings, toll: float
) -> list[str]:
    """Joins each run of pieces that costs less as one foreign word, with the toll, than apart.

    A piece whose cost is None is never joined.
    """
    best: list[tuple[float, int]] = [(0, 0)]  # for so many pieces, with the last word's first
    for end in range(1, len(pieces) + 1):
        offers = [(best[end - 1][0] + (costs[end - 1] or 0), end - 1)]
        for first in range(end - 1, max(end - MOST_PIECES, 0) - 1, -1):
            if costs[first] is None:
                break
            as_one = toll + spellings.cost("".join(pieces[first:end]))
            offers.append((best[first][0] + as_one, first))
        best.append(min(offers))
    words, end = [], len(pieces)
    while end:
        words.append("".join(pieces[best[end][1] : end]))
        end = best[end][1]
    return words[::-1]


def places(language: str) -> list[str]:
    """The names of countries and cities in Unicode's CLDR, cut at their spaces."""
    from babel import Locale

    locale = Locale(language)
    names = [*locale.territories.values(), *(z.get("city", "") for z in locale.time_zones.values())]
    return sorted({word for name in names for word in re.findall("[ก-໿]{4,}", name)})
