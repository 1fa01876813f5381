"""Learns to tell Japanese, Mandarin and Cantonese apart by their Han characters."""

import argparse
import random
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression

from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders, sentences
from spacy_ws.combined.routing.section import (
    CHARACTER_ROWS,
    EVIDENCE_ROWS,
    STEPS_IN_A_NAT,
    evidence_rows,
)
from spacy_ws.text.languages import HAN
from spacy_ws.text.variants import simplified_characters

EXAMPLES_OF_A_FILE = 30_000
LONGEST_EXAMPLE = 10  # characters
SIMPLIFIED_SHARE = 0.25  # of the Cantonese examples
# Cantonese is known only from talk. So a feature counts for it only if it is this many times as
# common there as in any Mandarin, or all talk would be taken for Cantonese. One counts against it
# only if all Mandarin talk has it often, or every formal word would.
LEAST_RATIO = 8
LEAST_RATE, LEAST_RATE_OF_A_PAIR, LEAST_MANDARIN_RATE = 1e-5, 1.5e-4, 3e-4
MOST_NATS_OF_A_PAIR = 2.5  # as other pairs share its row
SIMPLIFIED_NATS = -0.5  # for each such character, as Cantonese is mostly written in the others
_RUN = re.compile(f"[{HAN.characters}]+")
_TALK = (["chat-topics", "everyday", "voice-cn"], ["meetings-tw", "everyday-tw", "voice-tw"])


def _examples(runs: Sequence[str], count: int, rng: random.Random) -> Iterator[str]:
    """Pieces of the same lengths in every language, so that only their characters tell."""
    long_enough = [[run for run in runs if len(run) >= n] for n in range(LONGEST_EXAMPLE + 1)]
    for _ in range(count):
        size = rng.choice([2, 2, 3, 4, rng.randint(5, LONGEST_EXAMPLE)])
        run = rng.choice(long_enough[size] or runs)
        start = rng.randint(0, max(len(run) - size, 0))
        yield run[start : start + size]


def _of_raw(data: Path, language: str, rng: random.Random) -> dict[str, list[str]]:
    found = {}
    for name, path in raw_files(Folders(data, Path(language))).items():
        lines = list(map(_RUN.findall, raw_lines(path)))
        runs = [run for line in lines for run in line]
        if language == "ja":  # without its kana, a sentence is like a headline
            runs += ["".join(line) for line in lines]
        count = min(sum(map(len, runs)) // 3, EXAMPLES_OF_A_FILE * (1 + 2 * ("wiki" in name)))
        found[name] = list(_examples(runs, count, rng))
    return found


def _of_cantonese(data: Path, rng: random.Random) -> list[str]:
    talk = sentences(data / "yue/hkcancor-train.txt.xz")
    runs = [run for sentence in talk for run in _RUN.findall(sentence.text)]
    simplified = str.maketrans(simplified_characters())
    return [
        one.translate(simplified) if rng.random() < SIMPLIFIED_SHARE else one
        for one in _examples(runs, 3 * EXAMPLES_OF_A_FILE, rng)
    ]


def _matrix(texts: Iterable[str]) -> sparse.csr_matrix:
    rows = list(map(evidence_rows, texts))
    starts, columns = np.cumsum([0, *map(len, rows)]), np.concatenate(rows)
    return sparse.csr_matrix((np.ones(len(columns)), columns, starts), (len(rows), EVIDENCE_ROWS))


def _fit(yes: sparse.csr_matrix, no: sparse.csr_matrix) -> np.ndarray:
    """Log odds that add up, with both sides equally likely."""
    model = LogisticRegression(C=0.5, fit_intercept=False, class_weight="balanced", max_iter=300)
    model.fit(sparse.vstack([yes, no]), np.repeat([1, 0], [yes.shape[0], no.shape[0]]))
    return np.asarray(model.coef_[0])


def _rates(matrix: sparse.csr_matrix) -> np.ndarray:
    return np.asarray((np.ravel(matrix.sum(axis=0)) + 1) / matrix.sum())


def _signs_of_cantonese(own: np.ndarray, mandarin: np.ndarray, talk: np.ndarray) -> np.ndarray:
    """Log ratios of rates, less a nat for doubt. `talk` is by script, file and feature."""
    is_pair = np.arange(EVIDENCE_ROWS) >= CHARACTER_ROWS
    lead = own / np.maximum(mandarin, talk.mean(axis=1).max(axis=0))
    is_cantonese = (lead > LEAST_RATIO) & (
        own > np.where(is_pair, LEAST_RATE_OF_A_PAIR, LEAST_RATE)
    )
    usual = talk.min(axis=1).max(axis=0)
    is_mandarin = (usual > LEAST_RATIO * own) & (usual > LEAST_MANDARIN_RATE) & ~is_pair
    nats = is_cantonese * (np.log(lead) - 1) - is_mandarin * (np.log(usual / own) - 1)
    nats[is_pair] = nats[is_pair].clip(max=MOST_NATS_OF_A_PAIR)
    in_simplified, in_traditional = talk.mean(axis=1)
    simplified = [
        row for one in set(simplified_characters().values()) for row in evidence_rows(one)
    ]
    is_listed = np.isin(np.arange(EVIDENCE_ROWS), simplified)
    nats[is_listed & (nats == 0) & (in_simplified > LEAST_RATIO * in_traditional)] = SIMPLIFIED_NATS
    return np.asarray(nats)


def evidence(data: Path) -> np.ndarray:
    """The table that `RoutingSection` describes."""
    rng = random.Random(0)
    japanese = _matrix(one for own in _of_raw(data, "ja", rng).values() for one in own)
    by_file = {name: _matrix(own) for name, own in _of_raw(data, "zh", rng).items()}
    mandarin, cantonese = sparse.vstack(list(by_file.values())), _matrix(_of_cantonese(data, rng))
    for_japanese = _fit(japanese, sparse.vstack([mandarin, cantonese]))
    talk = [[_rates(by_file[name]) for name in names] for names in _TALK]
    for_cantonese = _signs_of_cantonese(_rates(cantonese), _rates(mandarin), np.array(talk))
    steps = np.rint(np.column_stack([for_japanese, for_cantonese]) * STEPS_IN_A_NAT)
    return np.asarray(steps.clip(-127, 127), np.int8)


def main() -> None:
    parser = argparse.ArgumentParser("python -m model_build.han", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("file", type=Path, help="spacy_ws/models/han.bin, to bundle it")
    given = parser.parse_args()
    given.file.write_bytes(evidence(given.data).tobytes())


if __name__ == "__main__":
    main()
