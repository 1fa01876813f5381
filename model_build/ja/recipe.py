"""The recipe for `ja`, in UniDic's short units as GSD has them, and `ja-coarse`."""

import random
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from model_build.generated import generate, with_spaced_latin
from model_build.ja import tags, teachers
from model_build.ja.entities import with_entities
from model_build.ja.inflections import with_inflections
from model_build.ja.lemmas import with_lemmas
from model_build.ja.lengthening import drawn_out
from model_build.ja.openjtalk import OPENJTALK, OpenJTalk
from model_build.ja.people import with_names
from model_build.ja.readings import with_readings
from model_build.ja.words import (
    JAPANESE,
    LONGEST_PLACE,
    listed_words,
    recent_entries,
    unidic_entries,
)
from model_build.label import labelled_lines, raw_files
from model_build.lengthening import lengthen
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, Recipe, Teacher, sentences
from model_build.votes import agreed, partly_labelled, votes
from spacy_ws.engine.segmenter import Segmenter
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.stages.grouping.grain import in_grain

TAUGHT_WEIGHT = 0.06
KANA_SHARE = 0.4  # of the lines that MeCab is sure of, which are also given in hiragana
LENGTHENED_SHARE = 0.5  # of the lines of chat
_HIRAGANA = re.compile("[ぁ-ゖ]")
_TWO_KANJI = re.compile("(?=[\u3400-\u9fff]{2})(?![一二三四五六七八九十百千万数何])")
_DRAWN_OUT = re.compile(
    r"(?<=[ぁ-ゖ])([ーぁぃぅぇぉ]+|[〜～]+(?![^\Wぁ-ゖ]))|(?<=([あいうえお]))\2{2,}"
)


def _teachers(folders: Folders) -> dict[str, Teacher]:
    import unidic_lite

    return {
        "unidic": teachers.mecab(teachers.UNIDIC),
        "unidic_lite": teachers.mecab(Path(unidic_lite.DICDIR)),
        "unidic_labels": teachers.mecab_labels(teachers.UNIDIC),
        "unidic_lite_labels": teachers.mecab_labels(Path(unidic_lite.DICDIR)),
        "unidic_in_kana": teachers.unidic_in_kana,
        "sudachi_a": teachers.sudachi("A"),
        "sudachi_c": teachers.sudachi("C"),
        OPENJTALK: OpenJTalk(),
    }


def _fine(folders: Folders) -> Material:
    gsd = list(map(with_spaced_latin, sentences(folders.data / "ja/gsd-train.conllu")))
    names = list(raw_files(folders))
    segment = _teachers(folders)["unidic_lite"]
    everyday = Path(__file__).with_name("everyday.txt").read_text("utf-8").split()
    screen = Screen(folders, "unidic", listed_words())
    chat = chain.from_iterable(_taught(screen, name) for name in names if "chat" in name)
    return Material(
        corpora={
            "gsd-train": (2, gsd),
            "katakana-compounds": (0.5, sentences(folders.data / "katakana/compounds-train.txt")),
            "own-sentences-model-labelled": (
                1,
                (Sentence.from_words(segment(x)) for x in everyday),
            ),
            "generated-examples": (1, generate(gsd, 4000)),
            **{f"{name}-model-labelled": (TAUGHT_WEIGHT, _taught(screen, name)) for name in names},
            "kana-model-labelled": (TAUGHT_WEIGHT, _in_kana(screen)),
            "lengthened-model-labelled": (0.15, lengthen(chat, LENGTHENED_SHARE, drawn_out)),
        },
        word_lists={
            "unidic": _unidic_words(),
            "sudachidict": (
                WordEntry(e.word, None, _rough_tag(e.tag or "")) for e in recent_entries()
            ),
        },
        options={"prune": 0.05},
    )


def _taught(screen: Screen, name: str) -> Iterator[Sentence]:
    for text, (new, old, sudachi) in votes(screen, name, "unidic_lite", "sudachi_a"):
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


def _in_kana(screen: Screen) -> Iterator[Sentence]:
    rng = random.Random(0)
    for name in raw_files(screen.folders):
        lines = labelled_lines(screen.folders, name, "unidic", "unidic_lite", "unidic_in_kana")
        for text, (new, old, kana) in lines:
            is_sound = new == old and new != kana and " " not in text and "*" not in kana
            if is_sound and rng.random() < KANA_SHARE and all(map(screen.is_public, new)):
                yield Sentence.from_words(kana)


def _unidic_words() -> Iterator[WordEntry]:
    """A word's count comes from its cheapest reading, and is on its first line only."""
    counts: dict[str, float] = {}
    tags_of: dict[str, set[str]] = {}
    for word, count, tag, *_ in unidic_entries():
        counts[word] = max(counts.get(word, 0), count or 0)
        tags_of.setdefault(word, set()).add(_rough_tag(tag or ""))
    for word, most in counts.items():
        for number, rough in enumerate(sorted(tags_of[word])):
            yield WordEntry(word, None if number else most, rough)


def _rough_tag(tag: str) -> str:
    levels = tag.split("-")
    return levels[1] if levels[0] == "名詞" else levels[0]


def _coarse(folders: Folders) -> Material:
    def taught() -> Iterator[Sentence]:
        screen = Screen(folders, "sudachi_c", listed_words())
        for name in raw_files(folders):
            for text, (cuts,) in votes(screen, name):
                yield partly_labelled(text, cuts, set())

    return Material({"mode-c-model-labelled": (1, taught())}, {"sudachidict": _compounds()}, {})


def _compounds() -> Iterator[WordEntry]:
    for entry in teachers.sudachi_dictionary().entries():
        word, tag = entry.surface(), entry.part_of_speech()
        is_address = tag[2] == "地名" and len(word) > LONGEST_PLACE
        if JAPANESE.fullmatch(word) and not is_address and tag[2] != "人名":
            yield WordEntry(word, None, tag[1] if tag[0] == "名詞" else tag[0])


def _finish(folders: Folders, model: Segmenter) -> Segmenter:
    model = with_lemmas(folders, in_grain(model, is_coarse=False))
    model = with_inflections(folders, with_readings(folders, model))
    return with_entities(folders, with_names(folders, model))


RECIPE = Recipe(
    _teachers,
    _fine,
    _coarse,
    tags.material,
    finish=_finish,
    packages=[
        "fugashi",
        "unidic_lite",
        "sudachipy",
        "sudachidict_core",
        "pyopenjtalk",
        "torch",
        "transformers",
    ],
    system_files=dict.fromkeys(
        [teachers.UNIDIC, teachers.UNIDIC_WORDS],
        "UniDic 3.1.1: apt-get install unidic-mecab (1 GB)",
    ),
)
