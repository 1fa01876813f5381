"""Made-up addresses, from the names of real provinces, cities, counties and towns."""

import random
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from model_build.recipe import rows
from spacy_ws.files.corpora.sentence import Sentence

LEVELS = ("province", "prefecture", "county", "township")
_PLACE = re.compile("((?:(?!自治)[一-鿿]){2,3})([省市区县镇乡]|街道)")
_BEFORE = ["", "", "位于", "在", "来自", "地址：", "到", "，"]


def places(data: Path) -> dict[str, list[tuple[str, str]]]:
    """For each level, names and their suffixes, such as 长寿 and 区."""
    found = defaultdict(list)
    for name, level in rows(data / "zh/words/places.tsv.xz"):
        if parts := _PLACE.fullmatch(name):
            found[level].append((parts[1], parts[2]))
    return found


def addresses(data: Path, count: int, is_coarse: bool) -> Iterator[Sentence]:
    """GSD cuts off each suffix, and the coarse grain only one of two characters."""
    rng, of_level = random.Random(0), places(data)
    for _ in range(count):
        first = rng.randrange(len(LEVELS) - 1)
        words = re.findall("[：，]|[^：，]+", rng.choice(_BEFORE))
        for level in LEVELS[first : first + rng.randint(2, 3)]:
            name, suffix = rng.choice(of_level[level])
            words += [name + suffix] if is_coarse and len(suffix) == 1 else [name, suffix]
        yield Sentence.from_words(words)
