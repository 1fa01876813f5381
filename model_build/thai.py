"""The recipe for `th`, in the standard of UD Thai TUD."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import chain

import spacy_ws
from model_build.generated import generate, with_spaced_latin
from model_build.label import raw_files
from model_build.lengthening import lengthen_thai
from model_build.recipe import Folders, Material, Recipe, Teacher, entries, sentences
from model_build.votes import inside, reconciled, votes
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.corpora.word_lists import WordEntry, WordList

LEAST_COUNT = 3  # in the Thai National Corpus
_THAI = re.compile("[ก-๎.]{2,}")
_REPEATED = re.compile(r"([ก-ฮะา])\1{2,}")
_DRAWN_OUT = re.compile(r"(.)\1{2,}$")


@cache
def _word_lists(folders: Folders) -> dict[str, list[WordEntry]]:
    def read(*names: str) -> list[WordEntry]:
        lists = (entries(folders.data / f"th/words/{name}.txt.xz") for name in names)
        return [entry for entry in chain.from_iterable(lists) if _THAI.fullmatch(entry.word)]

    names = read("countries", "person-names-female", "person-names-male")
    return {
        "pythainlp-words": read("words") + [WordEntry(name.word, None, "name") for name in names],
        "icu": read("icu"),
        "tnc-freq": [entry for entry in read("tnc-freq") if (entry.count or 0) >= LEAST_COUNT],
    }


def _teachers(folders: Folders) -> dict[str, Teacher]:
    from pythainlp.tokenize import word_tokenize

    @cache
    def seed() -> spacy_ws.Segmenter:
        """It knows TUD's standard, and little else."""
        lists = [WordList(name, words) for name, words in _word_lists(folders).items()]
        corpus = folders.data / "th/tud-train.conllu.xz"
        return spacy_ws.train("lattice", corpus, dictionaries=lists)

    return {
        "newmm": lambda text: word_tokenize(text, engine="newmm"),
        "seed": lambda text: seed().segment(text),
    }


def _fine(folders: Folders) -> Material:
    tud = list(map(with_spaced_latin, sentences(folders.data / "th/tud-train.conllu.xz")))
    known = {entry.word for words in _word_lists(folders).values() for entry in words}
    known |= {word for sentence in tud for word in sentence.words}
    return Material(
        corpora={
            "tud-train": (1, tud),
            "pud": (0.05, map(with_spaced_latin, sentences(folders.data / "th/pud.conllu.xz"))),
            "generated-examples": (1, generate(tud, 2000)),
            **{
                f"{name}-model-labelled": (0.03, _taught(folders, name, known))
                for name in raw_files(folders)
            },
            "lengthened-model-labelled": (
                0.03,
                lengthen_thai(_taught(folders, "social", known), 1),
            ),
        },
        word_lists=_word_lists(folders),
        options={"c": 0.05, "prune": 0.02},
    )


def _taught(folders: Folders, name: str, known: set[str]) -> Iterator[Sentence]:
    def is_known(word: str) -> bool:
        return word.isascii() or _DRAWN_OUT.sub(r"\1", word) in known

    def judge(taught: list[str], seeded: list[str]) -> list[str]:
        """In Wikipedia, one unknown word of the seed's is most often a name, and right."""
        may_be_name = name != "social" and len(seeded) == 1
        is_better = all(map(is_known, taught)) and not all(map(is_known, seeded))
        return taught if is_better and not may_be_name else seeded

    for text, (newmm, seed) in votes(folders, name, "newmm", "seed"):
        # Neither teacher keeps the drawn-out end of มากกก with its word.
        drawn_out = inside(_REPEATED, text)
        yield reconciled(text, newmm - drawn_out, seed - drawn_out, judge)


RECIPE = Recipe(_teachers, _fine)
