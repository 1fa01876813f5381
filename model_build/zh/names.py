"""Common names in GSD's standard, and examples that teach them."""

import random
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from model_build.marked import Slot, as_sentence
from model_build.recipe import entries, sentences
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.variants import plainest

EXAMPLES_OF_EACH = 6
BILLION = 1e9  # wordfreq's counts are in so many words
LEAST_COUNT = 100
# How many times as common as two words that meet by chance a name of two characters must be.
LEAST_LEAD = 4
_LEAST_USES = 4  # as a surname or a suffix, for a character to count as one
_HAN = re.compile("[\u3400-\u9fff]{2,7}")


def _simplified(word: str) -> str:
    return "".join(map(plainest, word))


class Names:
    """From CC-CEDICT, and from those of Wikipedia's titles that are in common use.

    GSD cuts 北京|市 and 鲁|迅, so a name with a suffix is left out, and a person's is two words.
    """

    def __init__(self, data: Path) -> None:
        self._gsd = sentences(data / "zh/gsdsimp-train.pos")
        surnames, suffixes, cut_pairs = self._habits()
        self._surnames, self._suffixes = surnames, suffixes
        counts = {e.word: e.count or 0 for e in entries(data / "zh/words/wordfreq.tsv.xz")}
        cedict = entries(data / "zh/cedict.txt")
        in_cedict = {entry.word for entry in cedict}
        titles = {
            entry.word
            for entry in entries(data / "zh/words/wikipedia-titles.tsv.xz")
            if counts.get(entry.word, 0) >= LEAST_COUNT and entry.word not in in_cedict
        }
        # CC-CEDICT writes Hua2 wei2, but Lu3 Xun4 and Bei3 jing1 Shi4.
        capitals = {
            _simplified(entry.word): [part[0].isupper() for part in (entry.reading or "").split()]
            for entry in cedict
            if entry.tag == "name"
        }
        whole = {name for name, marks in capitals.items() if sum(marks) == 1}
        whole |= {title for title in titles if len(title) == 2 and title[0] not in surnames}
        self._whole = {
            name
            for name in _unlikely_by_chance(filter(_HAN.fullmatch, whole - cut_pairs), counts)
            if len(name) == 2 or name[-1] not in suffixes
        }
        self.listed = sorted(self._whole)
        self._people = {name for name, marks in capitals.items() if marks == [True, True, False]}
        self._people |= {
            title
            for title in titles
            if len(title) == 3 and title[-1] not in suffixes and title[:2] not in in_cedict
        }
        self._people = {name for name in self._people if name[0] in surnames}

    def _habits(self) -> tuple[set[str], set[str], set[str]]:
        """GSD's surnames, its suffixes, and the strings that it cuts in two and never keeps."""
        surnames: Counter[str] = Counter()
        suffixes: Counter[str] = Counter()
        cut_pairs: set[str] = set()
        words: set[str] = set()
        for sentence in self._gsd:
            words.update(sentence.words)
            tagged = zip(sentence.words, sentence.tags or (), strict=True)
            for (first, first_tag), (second, second_tag) in pairwise(tagged):
                cut_pairs.add(first + second)
                surnames[first] += len(first) == 1 and first_tag == second_tag == "PROPN"
                suffixes[second] += len(second) == 1 and second_tag == "PART"
        usual = ({c for c, n in uses.items() if n >= _LEAST_USES} for uses in (surnames, suffixes))
        return next(usual), next(usual), cut_pairs - words

    def __contains__(self, word: object) -> bool:
        return _simplified(str(word)) in self._whole

    def stem(self, word: str) -> str:
        """A word less its suffix, as in 用品|展, unless it could be a person's name."""
        is_derived = len(word) > 2 and word[-1] in self._suffixes and word[0] not in self._surnames
        return word[:-1] if is_derived else word

    def in_contexts(self, corpus: Sequence[Sentence]) -> Iterator[Sentence]:
        """Each name in the place of another. Only its own gaps are labelled."""
        names = [[name] for name in self.listed] + [[p[0], p[1:]] for p in sorted(self._people)]
        rng = random.Random(0)
        slots = [
            Slot("".join(words[max(at - 2, 0) : at]), "".join(words[at + 1 : at + 3]))
            for words in (sentence.words for sentence in corpus)
            for at, word in enumerate(words)
            if word in self
        ]
        return (as_sentence(rng.choice(slots), name) for name in names * EXAMPLES_OF_EACH)


def _unlikely_by_chance(names: Iterable[str], counts: dict[str, float]) -> Iterator[str]:
    """Without those such as 买东, which is mostly the end of one word and the start of another."""
    ending: Counter[str] = Counter()
    starting: Counter[str] = Counter()
    for word, count in counts.items():
        ending[word[-1]] += round(count)
        starting[word[0]] += round(count)
    for name in names:
        by_chance = ending[name[0]] * starting[name[1]] / BILLION
        if len(name) > 2 or counts.get(name, LEAST_COUNT) >= LEAST_LEAD * by_chance:
            yield name
