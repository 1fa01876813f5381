"""Japanese readings: sentences that are read wholly right, and speed, beside other readers."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from pathlib import Path

import spacy_ws
from benchmarks import measure
from model_build.ja.fairness import sentence_as_heard
from model_build.ja.inflections import inflection_of
from model_build.recipe import rows
from spacy_ws.engine.segmenter import Segmenter, model_of
from spacy_ws.outputs.romanizing.hepburn import hepburn
from spacy_ws.stages.kana.section import KanaSection
from spacy_ws.stages.senses.section import SensesSection
from spacy_ws.text.spelling import in_katakana

Read = Callable[[str], str]
SETS = ("kwdlc-dev", "wac-test")


def reader_of(model: Segmenter) -> Read:
    return lambda text: "".join(
        token.text if token.reading is None else token.reading for token in model.tokens(text)
    )


def _openjtalk() -> Read:
    import pyopenjtalk

    return lambda text: "".join(word["pron"] for word in pyopenjtalk.run_frontend(text))


def _sudachi() -> Read:
    """It reads signs as キゴウ, so they are left out."""
    from sudachipy import Dictionary

    tokenize = Dictionary().tokenizer("C").tokenize
    return lambda text: "".join(
        word.reading_form() or word.surface()
        for word in tokenize(text)
        if word.part_of_speech()[0] not in ("補助記号", "空白")
    )


def shares_right(read: Read, path: Path) -> list[float]:
    return _shares(
        lambda text, right: sentence_as_heard(read(text)) == sentence_as_heard(right), path
    )


def _shares(is_right: Callable[[str, str], bool], path: Path) -> list[float]:
    """In percent: of the sentences without digits, of those with, and of all."""
    are_right: dict[bool, list[bool]] = {False: [], True: []}
    for _, text, reading, *parts in rows(path):
        if "?" not in "".join(parts):  # an open reading
            are_right[bool(re.search(r"\d", text))].append(is_right(text, reading))
    groups = [*are_right.values(), are_right[False] + are_right[True]]
    return [100 * sum(group) / len(group) for group in groups]


def _accuracy(data: Path, readers: Mapping[str, Read]) -> None:
    paths = [data / f"ja/readings/{name}.tsv.xz" for name in SETS]
    header = [f"{name}, {kind}" for name in SETS for kind in ("no digits", "digits", "all")]
    table = (
        [name, *(share for path in paths for share in shares_right(read, path))]
        for name, read in readers.items()
    )
    measure.print_table("Sentences read wholly right, percent", ["Tool", *header], table)


def _speed(data: Path, readers: Mapping[str, Read], ja: Segmenter) -> None:
    texts = measure.speed_text(data, "ja")
    speeds = measure.characters_per_second(readers, texts[::4], 3)
    table = ([name, speed / 1e6, speed / speeds["Sudachi"]] for name, speed in speeds.items())
    measure.print_table("Reading", ["Tool", "M chars/s", "× Sudachi"], table)
    plain = type(ja)(model_of(ja).without(SensesSection).without(KanaSection))
    calls = {"word by word": plain.tokens, "`tokens`": ja.tokens, "`furigana`": ja.furigana}
    speeds = measure.characters_per_second(calls, texts, 31)
    table = ([name, speed / 1e6, speed / speeds["word by word"]] for name, speed in speeds.items())
    measure.print_table("The cost of context", ["Call", "M chars/s", "× word by word"], table)


def _letters(romaji: str) -> str:
    """Without what the systems spell differently: spaces, long vowels and three particles."""
    plain = re.sub("[^a-z]", "", unicodedata.normalize("NFD", romaji.lower()))
    plain = re.sub("(?<![sc])h(?=[ae])|w(?=[ao])", "", plain).replace("cch", "tch")
    return re.sub(r"([aiueo])\1+", r"\1", re.sub("o[ou]+", "o", re.sub("e[ei]+", "e", plain)))


def _romaji(data: Path, ja: Segmenter) -> None:
    from cutlet import Cutlet

    calls = {"cutlet": Cutlet(use_foreign_spelling=False).romaji, "`ja`": ja.romanize}
    speeds = measure.characters_per_second(calls, measure.speed_text(data, "ja")[::4], 3)

    def shares(romanize: Read) -> list[float]:
        def is_right(text: str, reading: str) -> bool:
            return _letters(romanize(text)) == _letters(hepburn(in_katakana(reading)))

        return _shares(is_right, data / "ja/readings/wac-test.tsv.xz")[:2]

    table = (
        [name, *shares(call), speeds[name] / 1e6, speeds[name] / speeds["cutlet"]]
        for name, call in calls.items()
    )
    header = ["Tool", "wac-test, no digits", "wac-test, digits", "M chars/s", "× cutlet"]
    measure.print_table("Romaji: sentences right, percent", header, table)


def inflections_like_sudachis(data: Path) -> float:
    """Of the words that both cut alike and either inflects, the percentage labelled alike."""
    from sudachipy import Dictionary

    tokenize, nlp = Dictionary().tokenizer("A").tokenize, spacy_ws.blank("ja", annotate=True)
    are_alike = []
    for _, text, *_ in rows(data / "ja/readings/kwdlc-dev.tsv.xz"):
        theirs = {
            (w.begin(), w.surface()): inflection_of(w.part_of_speech()) for w in tokenize(text)
        }
        for token in nlp(text):
            ours, other = (
                "".join(token.morph.get("Inflection")),
                theirs.get((token.idx, token.text)),
            )
            if other is not None and (ours or other):
                are_alike.append(ours == other)
    return 100 * sum(are_alike) / len(are_alike)


def run(data: Path) -> None:
    ja = spacy_ws.load("ja")
    readers = {"`ja`": reader_of(ja), "pyopenjtalk-plus": _openjtalk(), "Sudachi": _sudachi()}
    _accuracy(data, readers)
    share = inflections_like_sudachis(data)
    measure.print_table("Inflections", ["Set", "Percent like Sudachi's"], [["kwdlc-dev", share]])
    _speed(data, readers, ja)
    _romaji(data, ja)
