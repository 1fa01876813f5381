"""Learns to tell Japanese, Mandarin and Cantonese apart by their Han characters."""

import argparse
import random
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression

from model_build import manifest
from model_build.label import raw_files, raw_lines
from model_build.recipe import Folders, entries, rows, sentences
from spacy_ws.text.han import (
    CHARACTER_ROWS,
    EVIDENCE_ROWS,
    STEPS_IN_A_NAT,
    evidence_rows,
)
from spacy_ws.text.languages import HAN
from spacy_ws.text.variants import simplified_characters

HELD_OUT = 5  # one line in so many is left for the benchmark
EXAMPLES_OF_A_FILE = 60_000
C = 1
LONGEST_EXAMPLE = 10  # characters
SIMPLIFIED_SHARE = 0.25  # of the Cantonese examples
# Cantonese is known only from talk. So a feature counts for it only if it is this many times as
# common there as in any Mandarin, or all talk would be taken for Cantonese. One counts against it
# only if all Mandarin talk has it often, or every formal word would.
LEAST_RATIO = 8
LEAST_RATE, LEAST_RATE_OF_A_PAIR, LEAST_MANDARIN_RATE = 1e-5, 4e-5, 3e-4
MOST_NATS_OF_A_PAIR = 4  # as other pairs share its row
WORDS_OF_A_LIST, COMMONEST = 60_000, 60_000
OWN_CHARACTER_NATS = -10, 0, 5  # if only Chinese has it, both do, or only Japanese
LEAST_USES = 10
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
        lines = [_RUN.findall(one) for k, one in enumerate(raw_lines(path)) if k % HELD_OUT]
        runs = [run for line in lines for run in line]
        if language == "ja":  # without its kana, a sentence is like a headline
            runs += ["".join(line) for line in lines]
        count = min(sum(map(len, runs)) // 3, EXAMPLES_OF_A_FILE * (1 + 2 * ("wiki" in name)))
        found[name] = list(_examples(runs, count, rng))
        if name in _TALK[1] or language == "ja":  # whose short runs are the hardest to tell
            whole = sorted({run for run in runs if 2 < len(run) <= LONGEST_EXAMPLE})
            found[name] += rng.sample(whole, min(len(whole), EXAMPLES_OF_A_FILE))
    return found


def _of_cantonese(data: Path, rng: random.Random) -> list[str]:
    talk = sentences(data / "yue/hkcancor-train.txt.xz")
    runs = [run for sentence in talk for run in _RUN.findall(sentence.text)]
    simplified = str.maketrans(simplified_characters())
    return [
        one.translate(simplified) if rng.random() < SIMPLIFIED_SHARE else one
        for one in _examples(runs, 3 * EXAMPLES_OF_A_FILE, rng)
    ]


def _of_lists(data: Path, rng: random.Random) -> dict[str, list[str]]:
    """Words by themselves, as in a heading or a search. The raw text lacks many an everyday one."""

    def chosen(words: Iterable[str]) -> list[str]:
        return rng.choices([word for word in words if _RUN.fullmatch(word)], k=WORDS_OF_A_LIST)

    def commonest(name: str) -> list[str]:
        listed = entries(data / f"zh/words/{name}.tsv.xz")
        listed.sort(key=lambda entry: -(entry.count or 0))
        return chosen(entry.word for entry in listed[:COMMONEST] if len(entry.word) > 1)

    edict = [row for row in rows(data / "ja/readings/edict.tsv.xz") if len(row[0]) > 1]
    return {
        "ja": chosen(row[0] for row in edict) + chosen(row[0] for row in edict if row[2] == "1"),
        "zh": [word for name in ("wordfreq", "mcbopomofo") for word in commonest(name)],
    }


def _encodable(*encodings: str) -> np.ndarray:
    """For each row, whether one of these has its character."""
    found = np.zeros(EVIDENCE_ROWS, bool)
    for one in map(chr, range(0x3400, 0xA000)):
        found[evidence_rows(one)] = any(one.encode(name, "ignore") for name in encodings)
    return found


def _own_characters(japanese: sparse.csr_matrix) -> np.ndarray:
    """1 for the rows of those that only Japanese has, and -1 for those that only Chinese has."""
    is_japanese, is_simplified = _encodable("shift_jis"), _encodable("gb2312")
    is_chinese = is_simplified | _encodable("big5hkscs")
    is_used = np.ravel(japanese.sum(axis=0)) >= LEAST_USES  # as 髙 is, in names
    only_chinese = is_chinese & ~is_japanese & ~is_used | is_simplified & ~_encodable(
        "big5", "cp932"
    )
    return np.asarray((is_japanese & is_used & ~is_chinese) * 1 - only_chinese)


def _matrix(texts: Iterable[str]) -> sparse.csr_matrix:
    found = list(map(evidence_rows, texts))
    starts, columns = np.cumsum([0, *map(len, found)]), np.concatenate(found)
    return sparse.csr_matrix((np.ones(len(columns)), columns, starts), (len(found), EVIDENCE_ROWS))


def _signs_of_japanese(own: sparse.csr_matrix, chinese: sparse.csr_matrix) -> np.ndarray:
    """Log odds that add up, with both sides equally likely.

    A character that only one side has settles an example. The rest learn from the others alone, so
    会 counts for Japanese: traditional Chinese lacks it, and simplified soon shows itself.
    """
    sides = _own_characters(own)
    matrix, sizes = sparse.vstack([own, chinese]), np.array([own.shape[0], chinese.shape[0]])
    targets, shares = np.repeat([1, 0], sizes), np.repeat(sizes.mean() / sizes, sizes)
    is_open = matrix @ abs(sides) == 0
    model = LogisticRegression(C=C, fit_intercept=False, max_iter=300)
    model.fit(matrix[is_open], targets[is_open], shares[is_open])
    return np.asarray(model.coef_[0] + np.choose(sides + 1, OWN_CHARACTER_NATS))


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
    words = {language: _matrix(own) for language, own in _of_lists(data, rng).items()}
    for_japanese = _signs_of_japanese(
        sparse.vstack([japanese, words["ja"]]), sparse.vstack([mandarin, words["zh"]])
    )
    talk = [[_rates(by_file[name]) for name in names] for names in _TALK]
    for_cantonese = _signs_of_cantonese(_rates(cantonese), _rates(mandarin), np.array(talk))
    steps = np.rint(np.column_stack([for_japanese, for_cantonese]) * STEPS_IN_A_NAT)
    return np.asarray(steps.clip(-127, 127), np.int8)


def main() -> None:
    parser = argparse.ArgumentParser("python -m model_build.han", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("file", type=Path, help="spacy_ws/models/han.bin, to bundle it")
    given = parser.parse_args()
    manifest.require(given.data, "han")
    given.file.write_bytes(evidence(given.data).tobytes())


if __name__ == "__main__":
    main()
