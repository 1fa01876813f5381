"""Learns which spaces end a Thai sentence. It needs the labels that the build of `th` left."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy import sparse
from sklearn.linear_model import LogisticRegression

from model_build import manifest
from model_build.encoder.labels import ENCODER
from model_build.encoder.settings import pieces_of
from model_build.label import LABEL_MARK, labelled_lines, raw_files
from model_build.recipe import Folders, paragraphs
from model_build.th.encoder import STARTS, tud_in_order
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.outputs.sentences.spaces import CELL_COUNT, PLACED_CELLS, cells_of_spaces

TAUGHT_WEIGHT = 0.1
BAG_VALUE = 0.3  # as a bag has many features
C = 0.15
LEAST_LOGIT = -0.75  # of an end. It is below 0, since F1 gains more from a find than a guess costs.
STEPS_IN_A_NAT = 32
SENTENCES_TOGETHER, LINES_TOGETHER = 10, 3


class Passage(NamedTuple):
    text: str
    starts: set[int]  # of its sentences
    unknown: set[int]
    weight: float


def joined(lines: Sequence[str]) -> Passage:
    return Passage(" ".join(lines), set(accumulate(len(line) + 1 for line in lines)), set(), 1)


def labelled(data: Path) -> Iterator[Passage]:
    yield from map(joined, paragraphs(data / "th/sentences/ntrex-train.txt.xz"))
    tud = [sentence.text for sentence in tud_in_order(data)]
    for first in range(0, len(tud), SENTENCES_TOGETHER):
        yield joined(tud[first : first + SENTENCES_TOGETHER])


def taught(folders: Folders) -> Iterator[Passage]:
    """A few lines at a time, since the end of a line is an end that the encoder did not guess."""
    lines = list(_taught_lines(folders))
    for first in range(0, len(lines), LINES_TOGETHER):
        some = lines[first : first + LINES_TOGETHER]
        text, starts, unknown, _ = joined([line.text for line in some])
        for offset, line in zip([0, *sorted(starts)], some, strict=False):
            starts |= {offset + at for at in line.starts}
            unknown |= {offset + at for at in line.unknown if at}
        yield Passage(text, starts, unknown, TAUGHT_WEIGHT)


def _taught_lines(folders: Folders) -> Iterator[Passage]:
    """The encoder reads a long line in pieces, so it cannot judge the spaces between those."""
    for name in raw_files(folders):
        for text, (words,) in labelled_lines(folders, name, ENCODER):
            if words:
                rows = [word.split(LABEL_MARK) for word in words]
                spans = Sentence(text, tuple(row[0] for row in rows)).spans()
                starts = {
                    span[0] for span, row in zip(spans, rows, strict=True) if STARTS in row[1:]
                }
                unknown = {piece.start for piece in pieces_of(text)}
                yield Passage(text, starts - unknown, unknown, TAUGHT_WEIGHT)


def weights(passages: Iterable[Passage]) -> np.ndarray:
    rows, targets, shares = [], [], []
    for text, starts, unknown, weight in passages:
        for offset, cells in cells_of_spaces(text, starts):
            if offset not in unknown:
                rows.append(np.array(cells, np.int32))
                targets.append(offset in starts)
                shares.append(weight)
    values = np.where(np.arange(CELL_COUNT) < PLACED_CELLS, 1, BAG_VALUE)
    columns, row_starts = np.concatenate(rows), np.cumsum([0, *map(len, rows)])
    matrix = sparse.csr_matrix((values[columns], columns, row_starts), (len(rows), CELL_COUNT))
    matrix.sum_duplicates()
    model = LogisticRegression(C=C, solver="liblinear", dual=True, max_iter=300, random_state=0)
    nats = model.fit(matrix, targets, shares).coef_[0] * values
    nats[rows[0][-1]] += model.intercept_[0] - LEAST_LOGIT
    return np.asarray(np.rint(nats * STEPS_IN_A_NAT).clip(-127, 127), np.int8)


def main() -> None:
    parser = argparse.ArgumentParser("python -m model_build.th.sentences", description=__doc__)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="where the build of th left its files")
    parser.add_argument("file", type=Path, help="spacy_ws/models/th-sentences.bin, to bundle it")
    given = parser.parse_args()
    manifest.require(given.data, "th")
    folders = Folders(given.data, given.work / "th")
    given.file.write_bytes(weights([*labelled(given.data), *taught(folders)]).tobytes())


if __name__ == "__main__":
    main()
