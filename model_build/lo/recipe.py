"""The recipe for `lo`."""

import random
from collections.abc import Iterator, Sequence

from model_build.generated import generate, set_among_words
from model_build.label import raw_files, raw_lines
from model_build.lo.foreign import listed_loanwords, respelled_titles
from model_build.lo.teacher import LOANWORDS, LaoTeacher, without_phrases
from model_build.loanwords import Spellings
from model_build.recipe import Folders, Material, Recipe, Teacher
from model_build.taught import WordLists, narrowed, some_unspaced, taught, word_lists
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry

TEACHER = "lists"
LOANWORD_PLACES = 2
# More weight keeps more unlisted loanwords whole, and joins more misspelled Lao.
FOREIGN_NAMES, FOREIGN_WEIGHT = 20_000, 0.05


def _lists(folders: Folders) -> WordLists:
    return {**word_lists(folders), LOANWORDS: list(map(WordEntry, listed_loanwords(folders.data)))}


def _teachers(folders: Folders) -> dict[str, Teacher]:
    texts = [line for path in raw_files(folders).values() for line in raw_lines(path)]
    foreign = Spellings(respelled_titles(folders.data) + listed_loanwords(folders.data))
    return {TEACHER: LaoTeacher(_lists(folders), texts, foreign)}


def _with_dots(corpus: Sequence[Sentence], count: int) -> Iterator[Sentence]:
    """Chat is full of runs of dots and other marks, which the raw text lacks."""
    rng = random.Random(0)
    for sentence in rng.sample(corpus, count):
        words = [word for word in sentence.words[:6] if not word.isascii()]
        words.insert(
            rng.randint(0, len(words)), rng.choice("....!!?") * rng.choice([2, 2, 3, 3, 4, 6])
        )
        yield Sentence.from_words(words)


def _fine(folders: Folders) -> Material:
    lists = _lists(folders)
    raw = taught(folders, TEACHER, lists)
    loanwords = listed_loanwords(folders.data) * LOANWORD_PLACES
    names = random.Random(0).sample(respelled_titles(folders.data), FOREIGN_NAMES)
    return Material(
        corpora={
            "raw-model-labelled": (1, some_unspaced(raw)),
            "generated-dots": (4, _with_dots(raw, 2000)),
            "generated-examples": (1, generate(raw, 2000)),
            "generated-loanwords": (1, set_among_words(raw, loanwords)),
            "generated-foreign-names": (FOREIGN_WEIGHT, set_among_words(raw, names)),
        },
        word_lists=narrowed(lists, without_phrases(lists)),
        options={"c": 0.003, "prune": 0.02},
    )


RECIPE = Recipe(_teachers, _fine, packages=["babel"])
