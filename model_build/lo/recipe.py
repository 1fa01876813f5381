"""The recipe for `lo`."""

import random
from collections.abc import Iterator, Sequence

from model_build.generated import generate
from model_build.label import raw_files, raw_lines
from model_build.lo.teacher import LaoTeacher, without_phrases
from model_build.recipe import Folders, Material, Recipe, Teacher
from model_build.taught import narrowed, some_unspaced, taught, word_lists
from spacy_ws.files.corpora.sentence import Sentence

TEACHER = "lists"


def _teachers(folders: Folders) -> dict[str, Teacher]:
    texts = [line for path in raw_files(folders).values() for line in raw_lines(path)]
    return {TEACHER: LaoTeacher(word_lists(folders), texts)}


def _with_dots(corpus: Sequence[Sentence], count: int) -> Iterator[Sentence]:
    """Chat is full of runs of dots, which the raw text lacks."""
    rng = random.Random(0)
    for sentence in rng.sample(corpus, count):
        words = [word for word in sentence.words[:6] if not word.isascii()]
        words.insert(rng.randint(0, len(words)), "." * rng.choice([2, 2, 3, 3, 4, 6]))
        yield Sentence.from_words(words)


def _fine(folders: Folders) -> Material:
    lists = word_lists(folders)
    raw = taught(folders, TEACHER, lists)
    return Material(
        corpora={
            "raw-model-labelled": (1, some_unspaced(raw)),
            "generated-dots": (1, _with_dots(raw, 1000)),
            "generated-examples": (1, generate(raw, 2000)),
        },
        word_lists=narrowed(lists, without_phrases(lists)),
        options={"c": 0.003, "prune": 0.02},
    )


RECIPE = Recipe(_teachers, _fine)
