"""The recipe for `th`, in the standard of UD Thai TUD, and for `th-coarse`."""

import math
import random
import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from functools import cache
from itertools import chain, pairwise

from model_build.encoder.labels import ENCODER, Line, encoder_lines
from model_build.encoder.teacher import EncoderTeacher
from model_build.generated import generate, generate_tagged, set_among_words, with_spaced_latin
from model_build.label import raw_files
from model_build.lengthening import lengthen
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, Recipe, Teacher, entries, sentences
from model_build.th import encoder
from model_build.th.whole import whole_words
from model_build.votes import MOST_PIECES, inside, inside_listed, partly_labelled, reconciled, votes
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry

LEAST_COUNT = 3  # in the Thai National Corpus
# Social media are unlike TUD, and would pull the model from its standard.
TAUGHT_WEIGHTS = {"government-1": 0.1, "government-2": 0.1, "social": 0.1, "wikipedia": 0.3}
WHOLE_WEIGHTS = {"words": 0.1, "names": 0.03}
COARSE_CHARACTERS = 1_000_000  # of each raw file
_DICTIONARIES = ("pythainlp-words", "icu")
_TAG_OF_PREFIX = dict.fromkeys(["การ", "ความ", "ผู้", "นัก", "ชาว"], "NOUN") | {"น่า": "ADJ"}
SURE = 70  # percent
_THAI = re.compile("[ก-๎.]{2,}")
_REPEATED = re.compile(r"([ก-ฮะา])\1{2,}")
_CAN_DRAW_OUT = re.compile(".*[ก-ฮะา]")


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
    import thaibreak
    from pythainlp.tokenize import word_tokenize

    return {
        "newmm": lambda text: word_tokenize(text, engine="newmm"),
        "thaibreak": thaibreak.words,
        ENCODER: EncoderTeacher(encoder.ENCODER, folders),
    }


def _tud(folders: Folders) -> list[Sentence]:
    return sentences(folders.data / "th/tud-train.conllu.xz")


@cache
def _whole(folders: Folders) -> dict[str, set[str]]:
    return whole_words(folders.data, _tud(folders))


@cache
def _screen(folders: Folders) -> Screen:
    known = {entry.word for words in _word_lists(folders).values() for entry in words}
    known |= {word for sentence in _tud(folders) for word in sentence.words}
    return Screen(folders, "newmm", known.union(*_whole(folders).values()))


@cache
def _lines(folders: Folders) -> dict[str, list[Line]]:
    return {name: list(encoder_lines(_screen(folders), name)) for name in raw_files(folders)}


def _fine(folders: Folders) -> Material:
    tud = list(map(with_spaced_latin, _tud(folders)))
    whole = _whole(folders)
    taught = {
        name: [_judged(line, whole["words"]) for line in lines]
        for name, lines in _lines(folders).items()
    }
    generated = {
        f"generated-whole-{kind}": (weight, set_among_words(tud, sorted(whole[kind])))
        for kind, weight in WHOLE_WEIGHTS.items()
    }
    return Material(
        corpora={
            "tud-train": (1, tud),
            "pud": (0.05, map(with_spaced_latin, sentences(folders.data / "th/pud.conllu.xz"))),
            "generated-examples": (1, generate(tud, 2000)),
            **generated,
            **{f"{name}-model-labelled": (TAUGHT_WEIGHTS[name], taught[name]) for name in taught},
            "lengthened-model-labelled": (0.03, lengthen(taught["social"], 1, _drawn_out)),
        },
        word_lists={
            **_word_lists(folders),
            **{f"whole-{kind}": map(WordEntry, sorted(words)) for kind, words in whole.items()},
        },
        options={"c": 0.05, "prune": 0.02},
    )


def _judged(line: Line, whole: Container[str]) -> Sentence:
    """The encoder's words, unless it is unsure of them and newmm has others.

    It cuts a word that TUD lacks into its subwords, so those are joined within any of newmm's.
    """

    def judge(of_newmm: list[str], own: list[str], start: int) -> list[str] | None:
        return own if line.sureness(start, start + len("".join(own))) >= SURE else None

    # Neither teacher keeps the drawn-out end of มากกก with its word.
    drawn_out = inside(_REPEATED, line.text)
    fragments = inside_listed(line.text, line.cuts, whole) - line.other
    return reconciled(line.text, line.other - drawn_out, line.cuts - drawn_out - fragments, judge)


def _drawn_out(word: str, ends_phrase: bool, rng: random.Random) -> str:
    can_be = len(word) > 1 and _CAN_DRAW_OUT.fullmatch(word)
    is_lengthened = can_be and rng.random() < (0.5 if ends_phrase else 0.1)
    return word + word[-1] * rng.randint(2, 6) if is_lengthened else word


def _coarse(folders: Folders) -> Material:
    """thaibreak's words, and those of newmm that both dictionaries have."""
    lists = _word_lists(folders)
    agreed = set.intersection(*({one.word for one in lists[name]} for name in _DICTIONARIES))

    def taught(name: str) -> Iterator[Sentence]:
        lines = list(votes(_screen(folders), name, "thaibreak"))
        share = COARSE_CHARACTERS / sum(len(text) for text, _ in lines)
        for text, (newmm, cuts) in lines[:: math.ceil(1 / share)]:
            for start, end in pairwise(sorted(newmm)):
                if text[start:end] in agreed and {start, end} <= cuts:
                    cuts -= set(range(start + 1, end))
            yield partly_labelled(text, cuts, set())

    corpora = {f"{name}-thaibreak-model-labelled": (1, taught(name)) for name in raw_files(folders)}
    return Material(corpora, lists, {})


def _tags(folders: Folders) -> Material:
    taught = {
        f"{name}-tags-model-labelled": (TAUGHT_WEIGHTS[name], map(Line.tagged, lines))
        for name, lines in _lines(folders).items()
    }
    return Material(
        corpora={
            "tud-train-tags": (1, _tud(folders)),
            "generated-emoji": (0.3, generate_tagged(_tud(folders), 1000, "SYM")),
            **taught,
        },
        word_lists={"pythainlp-names": _word_lists(folders)["pythainlp-words"]},
        options={},
        compounds={"compounds-model-labelled": _compounds(folders)},
    )


def _compounds(folders: Folders) -> Iterator[WordEntry]:
    """Listed runs of the encoder's words. Thai puts the head first, so that gives the tag."""
    listed = {one.word for name in _DICTIONARIES for one in _word_lists(folders)[name]}
    tags: dict[str, Counter[str]] = defaultdict(Counter)
    for line in chain.from_iterable(_lines(folders).values()):
        for place, first in enumerate(line.words):
            tag = _TAG_OF_PREFIX.get(line.text[first.start : first.end], first.labels[-1])
            for last in line.words[place + 1 : place + MOST_PIECES]:
                if (word := line.text[first.start : last.end]) in listed:
                    tags[word][tag] += 1
    return (WordEntry(word, own.total(), own.most_common(1)[0][0]) for word, own in tags.items())


RECIPE = Recipe(
    _teachers,
    _fine,
    _coarse,
    _tags,
    packages=["babel", "pythainlp", "thaibreak", "torch", "transformers"],
)
