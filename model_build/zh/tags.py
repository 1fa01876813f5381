"""The recipe for the parts of speech and normal forms of `zh`."""

import random
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from model_build.generated import generate_tagged
from model_build.recipe import Folders, Material, entries, rows
from model_build.zh.encoder import gsd_train
from model_build.zh.listed import verdicts
from model_build.zh.taught import all_lines, names_of, own_tagged, people_of
from model_build.zh.teachers import jieba_dictionary
from spacy_ws.engine.fields import likely_pos
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.text.spelling import key_of

LEAST_COUNT = 5  # below it, jieba's tags are guesses
GSD_WEIGHT, TAUGHT_WEIGHT = 0.6, 0.2
PEOPLE = 20_000
_GLOSS_SIGNS = {
    name: re.compile(sign) for name, sign in rows(Path(__file__).with_name("gloss-signs.tsv"))
}
_CEDICT = re.compile(r"(?m)^\S+ (\S+) \[(.).*?\] (/.*)")


def material(folders: Folders) -> Material:
    gsd = gsd_train(folders)
    jieba = [entry for entry in entries(jieba_dictionary()) if (entry.count or 0) >= LEAST_COUNT]
    return Material(
        corpora={
            "gsd-train-tags-converted": (GSD_WEIGHT, gsd),
            "own-sentences-tags-model-labelled": (1, own_tagged()),
            "generated-emoji": (0.3, generate_tagged(gsd, 1000, "SYM")),
            "tags-model-labelled": (TAUGHT_WEIGHT, (line.tagged() for line in all_lines(folders))),
        },
        word_lists={
            "jieba-tags": (entry._replace(count=None) for entry in jieba),
            "cedict-glosses": _cedict(folders.data / "zh/cedict.txt"),
            "listed-words-tags-model-labelled": (
                WordEntry(one.word, None, one.pos.lower())
                for one in verdicts(folders)
                if len(one.sizes) == 1
            ),
            "names": (WordEntry(name, None, "name") for name in names_of(folders.data).listed),
        },
        options={},
        compounds={"jieba-compounds": _compounds(jieba), "generated-people": _people(folders)},
    )


def _people(folders: Folders) -> Iterator[WordEntry]:
    rng, people = random.Random(0), people_of(folders.data)
    return (WordEntry("".join(people.made_up(rng)), None, "PROPN") for _ in range(PEOPLE))


def _cedict(path: Path) -> Iterator[WordEntry]:
    """Each word with what its glosses suggest, and its norm where characters alone would err.

    They would for 著名, as 著 is mostly the traditional form of 着.
    """
    found = _CEDICT.findall(path.read_text("utf-8"))
    spellings = defaultdict(set)
    for word, _, _ in found:
        spellings[key_of(word, "zh")].add(word)
    for word, initial, glosses in found:
        key = key_of(word, "zh")
        norm = (
            word
            if word != key and spellings[key] == {word} and not re.search("[ -~]", key)
            else None
        )
        signs = [name for name, sign in _GLOSS_SIGNS.items() if sign.search(glosses)]
        for tag in ["name"] if initial.isupper() else signs or ["other"]:
            yield WordEntry(word, None, tag, norm=norm)


def _compounds(jieba: list[WordEntry]) -> Iterator[WordEntry]:
    for word, count, tag, *_ in jieba:
        if pos := likely_pos(tag or ""):
            yield WordEntry(word, count, pos)
    # No list has the dates that the grouping joins.
    for unit, numbers in (("年", range(1900, 2040)), ("月", range(1, 13)), ("日", range(1, 32))):
        yield from (WordEntry(f"{number}{unit}", None, "NOUN") for number in numbers)
