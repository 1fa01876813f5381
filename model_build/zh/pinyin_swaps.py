"""Examples of polyphones in real sentences, where they take the place of other words."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from model_build.recipe import rows
from model_build.zh.pinyin_lists import Listing
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.stages.pinyin.fitting import Example
from spacy_ws.text.spelling import key_of

WEIGHT = 0.015
MOST_OF_A_WORD, MOST_OF_A_SURNAME = 60, 600
# These seldom stand alone as a proper noun without being a surname.
_PLAIN_SURNAMES = frozenset("王李张刘陈杨赵吴徐孙朱郭郑谢邓冯蒋蔡潘廖邱彭曹袁姚崔谭")
_STAND_INS = {
    word: Listing(character, (syllable,))
    for character, syllable, words in rows(Path(__file__).with_name("pinyin-stand-ins.tsv"))
    for word in words.split("|")
}


def swapped(tagged: Iterable[Sentence], surnames: Sequence[Listing]) -> Iterator[Example]:
    """还 stands in for 归还, and one of `surnames` for 王."""
    seen, rng = Counter[str](), random.Random(0)
    for sentence in tagged:
        for (start, end), pos in zip(sentence.spans(), sentence.pos or (), strict=True):
            key = key_of(sentence.text[start:end], "zh")
            if key in _STAND_INS and seen[key] < MOST_OF_A_WORD:
                new = _STAND_INS[key]
            elif key in _PLAIN_SURNAMES and pos == "PROPN" and seen[key] < MOST_OF_A_SURNAME:
                new = rng.choice(surnames)
            else:
                continue
            seen[key] += 1
            text = sentence.text[:start] + new.word + sentence.text[end:]
            yield Example(text, dict(enumerate(new.syllables, start)), WEIGHT)
