"""Counts how common words and phrases are in general, for ranking keywords."""

import argparse
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import spacy_ws
from model_build import manifest
from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders, entries, sentences
from spacy_ws.engine.segmenter import labelling_engine
from spacy_ws.outputs.keywords.ranking import STEPS_IN_A_NAT, counter_without_rarity, general_digest
from spacy_ws.storage.prints import digest_of, print_slots
from spacy_ws.text.spelling import key_of

KEPT = {"ja": 110_000, "zh": 160_000, "th": 50_000} | dict.fromkeys(
    ["yue", "km", "lo", "my", "bo"], 12_000
)
CORPORA = {"yue": ["hkcancor"], "bo": ["soas", "nanhai"], "km": ["google"], "my": ["talpco"]}
LEAST_COUNT = 3
MOST_LINES = 60_000  # of a file
FULL_WEIGHT = 300_000  # words, from which a file counts as much as any other
WORDFREQ_FILES, BILLION = 8, 1e9  # it weighs as so many files, and counts in so many words


def _files(data: Path, language: str) -> Iterator[list[str]]:
    for path in raw_files(Folders(data, Path(language))).values():
        yield list(islice(raw_lines(path), MOST_LINES))
    for name in CORPORA.get(language, ()):
        yield [sentence.text for sentence in sentences(data / f"{language}/{name}-train.txt.xz")]


def shares(data: Path, language: str) -> dict[int, float]:
    """By digest. Each file weighs about the same, so that no one kind of text rules."""
    engine = labelling_engine(spacy_ws.load(language))
    sums = defaultdict[int, float](float)
    counts, total = Counter[int](), 0.0
    for lines in _files(data, language):
        counter = counter_without_rarity(engine)
        for line in lines:
            counter.add(line)
        weight = min(counter.word_count / FULL_WEIGHT, 1)
        total += weight
        for _, _, count, digest, *_ in counter.best(len(counter)):
            sums[digest] += weight * count / counter.word_count
            counts[digest] += count
    if language == "zh":
        total += WORDFREQ_FILES
        for word, uses, *_ in entries(data / "zh/words/wordfreq.tsv.xz"):
            digest = digest_of(key_of(word, "zh").lower())
            sums[digest] += WORDFREQ_FILES * (uses or 0) / BILLION
            counts[digest] += LEAST_COUNT
    kept = sorted((one for one in sums if counts[one] >= LEAST_COUNT), key=lambda one: -sums[one])
    return {digest: sums[digest] / total for digest in kept[: KEPT[language]]}


def table(data: Path) -> bytes:
    rarities = {
        general_digest(digest, language): round(-math.log(share) * STEPS_IN_A_NAT)
        for language in KEPT
        for digest, share in shares(data, language).items()
    }
    return print_slots(dict(sorted(rarities.items(), key=lambda item: item[1]))).tobytes()


def main() -> None:
    parser = argparse.ArgumentParser("python -m model_build.general", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("file", type=Path, help="spacy_ws/models/general-words.bin, to bundle it")
    given = parser.parse_args()
    manifest.require(given.data, "general")
    given.file.write_bytes(table(given.data))


if __name__ == "__main__":
    main()
