"""Khmer, Burmese, Lao, Tibetan and Cantonese beside ICU, and `auto` beside the right model."""

import random
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure, tools
from model_build.recipe import sentences
from spacy_ws.evaluation.alignment import align
from spacy_ws.evaluation.scores import score
from spacy_ws.files.corpora.sentence import Sentence

# The first set of each is in the standard that the model follows.
TESTS = {
    "km": ["khpos", "google"],
    "my": ["mypos", "talpco"],
    "lo": ["yunshan", "hvu"],
    "bo": ["soas", "nanhai"],
    "yue": ["hkcancor", "udhk"],
}
SENTENCES_ON_A_LINE = 4
_TIBETAN_SIGNS = re.compile("[་-༔]")


def word_f1(gold: Sequence[Sentence], predicted: Sequence[Sequence[str]]) -> float:
    """Without Tibetan's tsheg and shad, which tools attach in different ways."""

    def bare(words: Sequence[str]) -> Sentence:
        return Sentence.from_words(_TIBETAN_SIGNS.sub("", word) for word in words)

    pairs = align([bare(sentence.words) for sentence in gold], list(map(bare, predicted)))
    return float(100 * score(pairs)["f1"])


def _beside_icu(data: Path) -> Iterator[list[Any]]:
    for language, names in TESTS.items():
        both = {"ours": tools.ours(language), "icu": tools.icu(language)}
        for name in names:
            gold = sentences(data / f"{language}/{name}-test.txt.xz")
            texts = [sentence.text for sentence in gold]
            scores = [word_f1(gold, list(map(segment, texts))) for segment in both.values()]
            speeds = measure.characters_per_second(both, texts, 15)
            yield [language, name, *scores, speeds["ours"] / 1e6, speeds["ours"] / speeds["icu"]]


def _on_shared_lines(gold: Mapping[str, list[Sentence]]) -> dict[str, float]:
    """The F1 of each language, when sentences of any of them are joined by spaces."""
    auto, found = spacy_ws.load("auto"), defaultdict(list)
    shuffled = [(language, sentence) for language in gold for sentence in gold[language]]
    random.Random(0).shuffle(shuffled)
    for first in range(0, len(shuffled), SENTENCES_ON_A_LINE):
        some = shuffled[first : first + SENTENCES_ON_A_LINE]
        line = " ".join(sentence.text for _, sentence in some)
        spans, start = auto.spans(line), 0
        for language, sentence in some:
            end = start + len(sentence.text)
            found[language].append((sentence, [line[a:b] for a, b in spans if start <= a < end]))
            start = end + 1
    return {language: word_f1(*zip(*found[language], strict=True)) for language in gold}


def _auto(data: Path) -> Iterator[list[Any]]:
    paths = measure.OWN_TESTS | {code: f"{code}/{TESTS[code][0]}-test.txt.xz" for code in TESTS}
    gold = {language: sentences(data / path) for language, path in paths.items()}
    shared = _on_shared_lines(gold)
    for language, own in gold.items():
        both = {"right": tools.ours(language), "auto": tools.ours("auto")}
        texts = [sentence.text for sentence in own]
        right, alone = (word_f1(own, list(map(segment, texts))) for segment in both.values())
        changes = (f"{score - right:+.2f}" for score in (alone, shared[language]))
        texts = measure.speed_text(data, language) if language in measure.OWN_TESTS else texts
        speeds = measure.characters_per_second(both, texts, 41)
        yield [language, *changes, speeds["auto"] / speeds["right"]]


def run(data: Path) -> None:
    header = ["Model", "Test set", "F1", "ICU's F1", "M chars/s", "× ICU"]
    measure.print_table("Beside ICU", header, _beside_icu(data))
    header = ["Language", "Change in F1", "On shared lines", "Speed of `auto`"]
    measure.print_table("`auto`", header, _auto(data))
