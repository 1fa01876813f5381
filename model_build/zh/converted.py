"""wapic's words, recut as the encoder cuts them in the passages that it labelled."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate, pairwise

from model_build.recipe import Folders
from model_build.votes import partly_labelled, votes
from model_build.zh.listed import verdicts
from model_build.zh.taught import all_lines, screen_of
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.text.spelling import key_of

MOST_CHARACTERS = 1_000_000  # of each file
LEAST_SHARE = 0.9  # of the encoder's sightings of a word, that must be cut alike
Sizes = tuple[int, ...]


class Converter:
    def __init__(self, folders: Folders) -> None:
        self._folders = folders
        seen = defaultdict[str, Counter[Sizes]](Counter)
        self._joined = set[str]()  # the encoder's words that wapic cuts
        for line in all_lines(folders):
            key, cuts = key_of(line.text, "zh"), line.cuts
            if len(key) != len(line.text):
                continue
            for start, end in pairwise(sorted(line.other)):
                if start in cuts and end in cuts:
                    edges = [at for at in range(start, end + 1) if at in cuts]
                    seen[key[start:end]][tuple(b - a for a, b in pairwise(edges))] += 1
            for start, end, *_ in line.words:
                if not line.other.isdisjoint(range(start + 1, end)):
                    self._joined.add(key[start:end])
        self._sizes = {one.word: one.sizes for one in verdicts(folders) if one.is_sure}
        for word, counts in seen.items():
            (sizes, count), self._sizes[word] = counts.most_common(1)[0], ()
            if count >= LEAST_SHARE * counts.total():
                self._sizes[word] = sizes

    def sentences(self, name: str) -> Iterator[Sentence]:
        size = 0
        for text, (cuts,) in votes(screen_of(self._folders), name):
            key = key_of(text, "zh")
            if len(key) == len(text) and size < MOST_CHARACTERS:
                size += len(text)
                yield self._recut(text, key, sorted(cuts))

    def _recut(self, text: str, key: str, edges: list[int]) -> Sentence:
        cuts, unknown = set(edges), set[int]()
        for start, end in pairwise(edges):
            if sizes := self._sizes.get(key[start:end]):
                cuts.update(accumulate(sizes, initial=start))
            else:
                unknown.update(range(start + 1, end))
        for start, middle, end in zip(edges, edges[1:], edges[2:], strict=False):
            if key[start:end] in self._joined:
                unknown.add(middle)
        return partly_labelled(text, cuts - unknown, unknown)
