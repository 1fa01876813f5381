"""A name finder for `ja-coarse`. Sudachi, its teacher, joins only the names of famous people."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from model_build.label import raw_files, raw_lines
from model_build.marked import as_marked, marked_people, slots_of
from model_build.privacy import PUBLISHED
from model_build.recipe import Folders, entries
from spacy_ws.engine.segmenter import Segmenter, with_sections
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.names.fitting import Marked, fit

SURNAME, GIVEN_NAME = "名詞-固有名詞-人名-姓", "名詞-固有名詞-人名-名"
MADE_UP, MADE_UP_WEIGHT = 200_000, 0.3
TAUGHT_WEIGHT = 0.3
_USE_POWER = 0.6  # which gives the rare names more than their share
_is_kanji = re.compile("[一-鿿々]{1,3}").fullmatch


def with_names(folders: Folders, model: Segmenter) -> Segmenter:
    fine = in_grain(model, False)
    labelled = [
        one
        for source in ("gsd", "stockmark", "wac")
        for one in marked_people(folders.data / f"ja/names/{source}-train.tsv.xz")
    ]
    uses = {SURNAME: Counter[str](), GIVEN_NAME: Counter[str]()}
    taught = list(_tagged(folders, fine, uses))
    for entry in entries(folders.data / "ja/unidic.tsv"):
        if entry.tag in uses and _is_kanji(entry.word):
            uses[entry.tag][entry.word] += 1
    rng, slots = random.Random(0), slots_of(labelled + taught)
    parts = (
        rng.choices(list(counts), [count**_USE_POWER for count in counts.values()], k=MADE_UP)
        for counts in uses.values()
    )
    names = zip(*parts, strict=True)
    made_up = [as_marked(rng.choice(slots), name, MADE_UP_WEIGHT) for name in names]
    return with_sections(model, fit(fine, in_grain(model, True), labelled + taught + made_up))


def _tagged(folders: Folders, fine: Segmenter, uses: dict[str, Counter[str]]) -> Iterator[Marked]:
    """Published text, in which a name is a surname and a given name by the model's own tags."""
    for name, path in raw_files(folders).items():
        for text in raw_lines(path) if PUBLISHED.fullmatch(name) else ():
            names = []
            for pair in pairwise(fine.tokens(text)):
                if [token.tag for token in pair] == list(uses) and pair[0].end == pair[1].start:
                    names.append((pair[0].start, pair[1].end))
                    for counts, token in zip(uses.values(), pair, strict=True):
                        if _is_kanji(token.text):
                            counts[token.text] += 1
            yield Marked(text, names, TAUGHT_WEIGHT)
