"""The recipe for `ja`, in UniDic's short units as GSD has them, and `ja-coarse`."""

import csv
import math
import random
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from model_build import teachers
from model_build.generated import generate, with_spaced_latin
from model_build.label import labelled_lines, raw_files
from model_build.lengthening import lengthen_japanese
from model_build.recipe import EVERYDAY, Folders, Material, Recipe, Teacher, sentences
from model_build.votes import agreed, partly_labelled, votes
from spacy_ws.corpora.sentence import Sentence
from spacy_ws.corpora.word_lists import WordEntry

TAUGHT_WEIGHT = 0.06
COST_PER_NAT = 1600  # of MeCab's word costs
KANA_SHARE = 0.4  # of the lines that MeCab is sure of, which are also given in hiragana
LENGTHENED_SHARE = 0.5  # of the lines of chat
LONGEST_PLACE = 4  # Sudachi lists half a million longer addresses
_HIRAGANA = re.compile("[ぁ-ゖ]")
_TWO_KANJI = re.compile("(?=[\u3400-\u9fff]{2})(?![一二三四五六七八九十百千万数何])")
_DRAWN_OUT = re.compile(
    r"(?<=[ぁ-ゖ])([ーぁぃぅぇぉ]+|[〜～]+(?![^\Wぁ-ゖ]))|(?<=([あいうえお]))\2{2,}"
)
_JAPANESE = re.compile("[ぁ-ヿ々\u3400-\u9fff]+")


def _teachers(folders: Folders) -> dict[str, Teacher]:
    import unidic_lite

    return {
        "unidic": teachers.mecab(teachers.UNIDIC),
        "unidic_lite": teachers.mecab(Path(unidic_lite.DICDIR)),
        "unidic_in_kana": teachers.unidic_in_kana,
        "sudachi_a": teachers.sudachi("A"),
        "sudachi_c": teachers.sudachi("C"),
    }


def _fine(folders: Folders) -> Material:
    gsd = list(map(with_spaced_latin, sentences(folders.data / "ja/gsd-train.conllu")))
    names = list(raw_files(folders))
    chat = chain.from_iterable(_taught(folders, name) for name in names if "chat" in name)
    segment = _teachers(folders)["unidic_lite"]
    everyday = (EVERYDAY / "ja.txt").read_text("utf-8").split()
    unidic = list(_unidic_words())
    return Material(
        corpora={
            "gsd-train": (2, gsd),
            "katakana-compounds": (0.5, sentences(folders.data / "katakana/compounds-train.txt")),
            "own-sentences-model-labelled": (
                1,
                (Sentence.from_words(segment(x)) for x in everyday),
            ),
            "generated-examples": (1, generate(gsd, 4000)),
            **{f"{name}-model-labelled": (TAUGHT_WEIGHT, _taught(folders, name)) for name in names},
            "kana-model-labelled": (TAUGHT_WEIGHT, _in_kana(folders)),
            "lengthened-model-labelled": (0.15, lengthen_japanese(chat, LENGTHENED_SHARE)),
        },
        word_lists={
            "unidic": unidic,
            "sudachidict": _sudachi_words({entry.word for entry in unidic}),
        },
        options={"prune": 0.05},
    )


def _taught(folders: Folders, name: str) -> Iterator[Sentence]:
    for text, (new, old, sudachi) in votes(folders, name, "unidic", "unidic_lite", "sudachi_a"):
        # Sudachi knows more recent words, but its grammar is not GSD's.
        of_grammar = {at for at in sudachi ^ new if _HIRAGANA.search(text, max(at - 1, 0), at + 1)}
        # Every teacher cuts a word that it does not know, such as a name, into single kanji.
        pairs = (pair.start() + 1 for pair in _TWO_KANJI.finditer(text))
        of_singles = {at for at in pairs if {at - 1, at, at + 1} <= new}
        cuts = [new, old, sudachi ^ of_grammar, new - of_singles]
        # They also cut around a drawn-out vowel, as in すご|ー|い. What follows one is in doubt.
        for mark in _DRAWN_OUT.finditer(text):
            if mark.start() in new:
                inside, end = set(range(*mark.span())), {mark.end()}
                in_doubt = end if _HIRAGANA.match(text, mark.end()) else set()
                cuts = [one - inside for one in cuts] + [new - inside - in_doubt]
        yield agreed(text, cuts)


def _in_kana(folders: Folders) -> Iterator[Sentence]:
    rng = random.Random(0)
    for name in raw_files(folders):
        lines = labelled_lines(folders, name, "unidic", "unidic_lite", "unidic_in_kana")
        for text, (new, old, kana) in lines:
            is_sound = new == old and new != kana and " " not in text and "*" not in kana
            if is_sound and rng.random() < KANA_SHARE:
                yield Sentence.from_words(kana)


def _unidic_words() -> Iterator[WordEntry]:
    """A word's count comes from its cheapest reading, and is on its first line only."""
    least_cost: dict[str, int] = {}
    tags: dict[str, set[str]] = {}
    with teachers.UNIDIC_WORDS.open(encoding="utf-8", newline="") as file:
        for word, _, _, cost, *levels in csv.reader(file):
            least_cost[word] = min(least_cost.get(word, 1 << 15), int(cost))
            tags.setdefault(word, set()).add(levels[1] if levels[0] == "名詞" else levels[0])
    for word, least in least_cost.items():
        for number, tag in enumerate(sorted(tags[word])):
            yield WordEntry(word, None if number else math.exp(-least / COST_PER_NAT), tag)


def _sudachi_words(known: set[str]) -> Iterator[WordEntry]:
    """Its short units that UniDic lacks, but for the names of people and places."""
    for entry in teachers.sudachi_dictionary().entries():
        word, tag = entry.surface(), entry.part_of_speech()
        is_new = word not in known and _JAPANESE.fullmatch(word) and len(entry.split("A")) < 2
        if is_new and tag[2] not in ("人名", "地名"):
            yield WordEntry(word, None, tag[1] if tag[0] == "名詞" else tag[0])


def _coarse(folders: Folders) -> Material:
    def taught() -> Iterator[Sentence]:
        for name in raw_files(folders):
            for text, (cuts,) in votes(folders, name, "sudachi_c"):
                yield partly_labelled(text, cuts, set())

    return Material({"mode-c-model-labelled": (1, taught())}, {"sudachidict": _compounds()}, {})


def _compounds() -> Iterator[WordEntry]:
    for entry in teachers.sudachi_dictionary().entries():
        word, tag = entry.surface(), entry.part_of_speech()
        is_address = tag[2] == "地名" and len(word) > LONGEST_PLACE
        if _JAPANESE.fullmatch(word) and not is_address and tag[2] != "人名":
            yield WordEntry(word, None, tag[1] if tag[0] == "名詞" else tag[0])


RECIPE = Recipe(_teachers, _fine, _coarse)
