"""The speed that 100,000 forced words or hints cost."""

import random
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import spacy_ws
from benchmarks import measure
from benchmarks.hints import dictionary_words

SIZE = 100_000
DICTIONARIES = {"ja": "ja/unidic.tsv", "zh": "zh/cedict.txt"}


def from_the_text(base: spacy_ws.Segmenter, texts: list[str]) -> list[str]:
    """A tenth are pairs of words from the text itself; the rest join its words at random."""
    tokens, rng = [word for words in base.segment_batch(texts) for word in words], random.Random(0)
    real = sorted({a + b for a, b in pairwise(tokens) if (a + b).isalpha()})
    words = set(rng.sample(real, SIZE // 10))
    while len(words) < SIZE:
        if (word := "".join(rng.choices(tokens, k=rng.randint(2, 3)))).isalpha():
            words.add(word)
    return sorted(words)


def losses(data: Path, language: str) -> Iterator[list[Any]]:
    texts, base = measure.speed_text(data, language), spacy_ws.load(language)
    listed = [word for word in dictionary_words(data / DICTIONARIES[language]) if len(word) > 1]
    lists = {
        "A dictionary": random.Random(0).sample(listed, SIZE),
        "The text's own words, joined": from_the_text(base, texts),
    }
    for name, words in lists.items():
        tools = {
            "base": base,
            "forced": base.with_words(words),
            "hints": base.with_words(words, False),
        }
        speeds = measure.characters_per_second(
            {k: one.segment for k, one in tools.items()}, texts, 25
        )
        yield [
            language,
            name,
            *(f"{1 - speeds[k] / speeds['base']:.0%}" for k in ("forced", "hints")),
        ]


def run(data: Path) -> None:
    rows = (row for language in DICTIONARIES for row in losses(data, language))
    header = ["Model", "Words from", "Forced", "As hints"]
    measure.print_table(f"Speed lost to {SIZE:,} words", header, rows)
