"""The recipe for `th`, in the standard of UD Thai TUD."""

import random
import re
from collections.abc import Iterator
from functools import cache
from itertools import chain

import spacy_ws
from model_build.generated import generate, generate_tagged, with_spaced_latin
from model_build.label import raw_files
from model_build.lengthening import lengthen
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, Recipe, Teacher, entries, sentences
from model_build.votes import inside, reconciled, votes
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.word_lists.entries import WordEntry, WordList

LEAST_COUNT = 3  # in the Thai National Corpus
TAUGHT_WEIGHTS = {"social": 0.03, "wikipedia": 0.2}
_THAI = re.compile("[ก-๎.]{2,}")
_REPEATED = re.compile(r"([ก-ฮะา])\1{2,}")
_CAN_DRAW_OUT = re.compile(".*[ก-ฮะา]")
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
    screen = Screen(folders, "newmm", known)
    return Material(
        corpora={
            "tud-train": (1, tud),
            "pud": (0.05, map(with_spaced_latin, sentences(folders.data / "th/pud.conllu.xz"))),
            "generated-examples": (1, generate(tud, 2000)),
            **{
                f"{name}-model-labelled": (TAUGHT_WEIGHTS[name], _taught(screen, name, known))
                for name in raw_files(folders)
            },
            "lengthened-model-labelled": (
                0.03,
                lengthen(_taught(screen, "social", known), 1, _drawn_out),
            ),
        },
        word_lists=_word_lists(folders),
        options={"c": 0.05, "prune": 0.02},
    )


def _taught(screen: Screen, name: str, known: set[str]) -> Iterator[Sentence]:
    def is_sound(words: list[str]) -> bool:
        return all(word.isascii() or _DRAWN_OUT.sub(r"\1", word) in known for word in words)

    def judge(taught: list[str], seeded: list[str], start: int) -> list[str]:
        if name == "social":
            is_public = all(screen.is_public(_DRAWN_OUT.sub(r"\1", word)) for word in seeded)
            return seeded if is_public and (is_sound(seeded) or not is_sound(taught)) else taught
        # In Wikipedia, one unknown word of the seed's is most often a name, and right.
        return taught if is_sound(taught) and not is_sound(seeded) and len(seeded) > 1 else seeded

    for text, (newmm, seed) in votes(screen, name, "seed"):
        # Neither teacher keeps the drawn-out end of มากกก with its word.
        drawn_out = inside(_REPEATED, text)
        yield reconciled(text, newmm - drawn_out, seed - drawn_out, judge)


def _drawn_out(word: str, ends_phrase: bool, rng: random.Random) -> str:
    can_be = len(word) > 1 and _CAN_DRAW_OUT.fullmatch(word)
    is_lengthened = can_be and rng.random() < (0.5 if ends_phrase else 0.1)
    return word + word[-1] * rng.randint(2, 6) if is_lengthened else word


def _tags(folders: Folders) -> Material:
    tud = sentences(folders.data / "th/tud-train.conllu.xz")
    corpora = {
        "tud-train-tags": (1.0, tud),
        "generated-emoji": (0.3, generate_tagged(tud, 1000, "SYM")),
    }
    return Material(corpora, {"pythainlp-names": _word_lists(folders)["pythainlp-words"]}, {})


RECIPE = Recipe(_teachers, _fine, tags=_tags, packages=["pythainlp"])
