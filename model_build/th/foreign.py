"""Foreign words as Thai spells them."""

import re
from functools import cache
from pathlib import Path

import spacy_ws
from model_build.recipe import entries

_COMMON = 100  # in the Thai National Corpus
# The letters of Indic and native words are left out, and two tone marks.
_MAY_BE_FOREIGN = re.compile("[กขคงจชซดตทนบปพฟมยรลวสหอฮะ-าิ-ูเแโไ็่๊์]{5,13}")


@cache
def foreign_words(data: Path, name: str) -> list[str]:
    """Those of a word list that common words hardly cover. Most of them are foreign."""
    counted = entries(data / "th/words/tnc-freq.txt.xz")
    counts = {entry.word: entry.count or 1 for entry in counted}
    cut = spacy_ws.train("lm", counts=[counts], order=1, language="th").segment

    def covered(word: str) -> int:
        return sum(len(one) for one in cut(word) if len(one) > 2 and counts.get(one, 0) >= _COMMON)

    words = (entry.word for entry in entries(data / f"th/words/{name}.txt.xz"))
    return [one for one in words if _MAY_BE_FOREIGN.fullmatch(one) and 3 * covered(one) < len(one)]
