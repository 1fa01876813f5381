"""Made-up names of people, in the places where real ones stood."""

import random
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from pathlib import Path

from model_build.encoder.labels import Line
from model_build.marked import PERSON, Slot
from model_build.recipe import entries
from spacy_ws.text.spelling import key_of

# A short title that starts with one of these is nearly always a person's name, or else a place's.
_NAMED_TITLE = re.compile(
    "[刘陈张李王赵吴郑杨徐孙朱郭谢邓冯蒋蔡潘廖邱彭曹袁姚崔谭]([一-鿿]?[^镇乡村站墓氏妃庄县寺庙祠宅街的了是])"
)
_HAN = re.compile("[一-鿿]+")
_DOTS = re.compile("[·‧•・]")
_SURNAME_POWER = 0.6  # which gives the rare ones more than their share
_SHORT_SHARE, _MIXED_SHARE = 0.3, 0.3  # of given names: one character; two from different names
_FOREIGN_SHARE = 0.25
_FOREIGN_FORMS = (5, 4, 1)  # one part; two with a dot; two without, as speech is written down


class People:
    """Surnames are from a list, given names from Wikipedia's titles, foreign ones from Wikidata.

    They are put together at random, so the result names nobody in particular.
    """

    def __init__(self, data: Path) -> None:
        surnames = entries(data / "zh/words/surnames.tsv.xz")
        self._surnames = [entry.word for entry in surnames]
        self._totals = list(accumulate((e.count or 1) ** _SURNAME_POWER for e in surnames))
        titles = entries(data / "zh/words/wikipedia-titles.tsv.xz")
        short = sorted({key_of(entry.word, "zh") for entry in titles if len(entry.word) < 4})
        given = [title[1:] for title in filter(_NAMED_TITLE.fullmatch, short)]
        self.given = {size: [one for one in given if len(one) == size] for size in (1, 2)}
        pairs = entries(data / "zh/name-pairs.tsv")
        parts = {part for entry in pairs for part in _DOTS.split(key_of(entry.word, "zh"))}
        self._foreign = sorted(part for part in parts if _HAN.fullmatch(part) and len(part) > 1)

    def made_up(self, rng: random.Random) -> list[str]:
        """A name in GSD's words: 欧阳 and 若兰, or 约翰, · and 史密斯."""
        if rng.random() < _FOREIGN_SHARE:
            first, last = rng.choices(self._foreign, k=2)
            return rng.choices([[last], [first, "·", last], [first, last]], _FOREIGN_FORMS)[0]
        (surname,) = rng.choices(self._surnames, cum_weights=self._totals)
        one, other = rng.choices(self.given[2], k=2)
        if rng.random() < _SHORT_SHARE:
            return [surname, rng.choice([rng.choice(self.given[1]), one[1]])]
        return [surname, one[0] + other[1] if rng.random() < _MIXED_SHARE else one]

    def in_slots(self, slots: Sequence[Slot], count: int) -> Iterator[tuple[Slot, list[str]]]:
        rng = random.Random(0)
        return ((rng.choice(slots), self.made_up(rng)) for _ in range(count))


def people_in(line: Line) -> list[tuple[int, int]]:
    """The spans of the names that the encoder found. Its first label is the kind of name."""
    runs = groupby(line.words, lambda word: word.labels[0] == PERSON)
    names = (list(words) for is_name, words in runs if is_name)
    return [(words[0].start, words[-1].end) for words in names]
