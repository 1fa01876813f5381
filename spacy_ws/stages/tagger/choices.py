"""Works out from a corpus which labels the tagger may choose among."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from os.path import commonprefix

import numpy as np

from spacy_ws.engine.fields import pos_number
from spacy_ws.stages.tagger._tagger import MOST_OPEN
from spacy_ws.stages.tagger.tagged import Label
from spacy_ws.text.characters import KIND_COUNT, MARK, PUNCTUATION, SPACE, SYMBOL
from spacy_ws.text.units import to_units

LEAST_SHARE = 0.002  # of the cases, for a label to be on offer
LEAST_POS_SHARE = 0.01
_SIGNS = (SYMBOL, PUNCTUATION, MARK)


def main_kind(key: str) -> int:
    """As in _tagger.pyx."""
    return min(set(to_units(key, False).kind.tolist()) - {SPACE}, default=SYMBOL)


def common_tags(counts: Counter[int], least_share: float = LEAST_SHARE) -> list[int]:
    """As a row of `open_tags`."""
    least = least_share * counts.total()
    tags = [tag for tag, count in counts.most_common(MOST_OPEN) if count >= least]
    return tags + [0] * (MOST_OPEN - len(tags))


def open_tags(labels: Iterable[Label], tags: Mapping[str, int]) -> np.ndarray:
    """For each kind of character, the tags of many different words. Most of those are rare."""
    by_kind: defaultdict[int, Counter[int]] = defaultdict(Counter)
    for key, tag in dict.fromkeys((label.key, label.tag) for label in labels if label.tag):
        by_kind[main_kind(key)][tags[tag]] += 1
    of_all = sum(by_kind.values(), Counter[int]())
    of_signs = next((by_kind[kind] for kind in _SIGNS if by_kind[kind]), of_all)
    counts = (by_kind[k] or (of_signs if k in _SIGNS else of_all) for k in range(KIND_COUNT))
    return np.array(list(map(common_tags, counts)), np.uint16)


def parts_of_speech(
    seen: Iterable[tuple[Label, float]],
    names: Sequence[str],
    usual: Sequence[int],
    choices: Sequence[int],
) -> tuple[list[int], np.ndarray]:
    """Each tag's usual part of speech, and a bit for each that it may have. Old ones stay."""
    counts: defaultdict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for label, count in seen:
        if label.pos:
            counts[label.tag][pos_number(label.pos)] += count
    usual, bits = [*usual, *[0] * (len(names) - len(usual))], np.zeros(len(names), np.uint32)
    bits[: len(choices)] = choices
    for number, name in enumerate(names):
        if own := counts.get(name):
            usual[number] = usual[number] or max(own, key=own.__getitem__)
            least = LEAST_POS_SHARE * sum(own.values())
            bits[number] |= sum(1 << pos for pos, count in own.items() if count >= least)
    # A tag that only a word list has goes by the one whose name starts most like it.
    known = {name: pos for name, pos in zip(names, usual, strict=True) if pos}
    for number, name in enumerate(names):
        if name and known and not usual[number]:
            usual[number] = known[max(known, key=lambda other: len(commonprefix([name, other])))]
    return usual, bits
