"""Dictionary features: a word starts, covers or ends at the gap, anywhere or on the best path."""

import numpy as np
from scipy import sparse

from spacy_ws.methods.pointwise._kernel import ROLE_COUNT, cheapest_path
from spacy_ws.methods.pointwise.word_classes import WordClass

ON_PATH = ROLE_COUNT // 2  # the first role on the path; each three are: starts, covers, ends


def role_counts(unit_count: int, matches: np.ndarray, costs: np.ndarray) -> sparse.csr_matrix:
    """How often each class of words plays each role at each gap."""
    path = np.frombuffer(cheapest_path(unit_count, matches, costs), np.int32).reshape(-1, 3)
    shape = (unit_count + 1, len(costs) * ROLE_COUNT)
    total = sparse.csr_matrix(shape, dtype=np.float32)
    for first_role, (start, length, word_class) in ((0, matches.T), (ON_PATH, path.T)):
        inner = length - 1
        steps = np.arange(inner.sum(), dtype=np.int32) - np.repeat(np.cumsum(inner) - inner, inner)
        column = word_class * ROLE_COUNT + first_role
        for gaps, columns in (
            (start, column),
            (np.repeat(start, inner) + steps + 1, np.repeat(column, inner) + 1),
            (start + length, column + 2),
        ):
            total += sparse.csr_matrix((np.ones(len(gaps), np.float32), (gaps, columns)), shape)
    return total


def label_matrix(classes: list[WordClass]) -> sparse.csr_matrix:
    """Maps (class, role) to the (label, length, role) features whose weights it sums."""
    features: dict[tuple[str, int], int] = {}
    rows, columns = [], []
    for row, word_class in enumerate(classes):
        for label in word_class.labels:
            rows.append(row)
            columns.append(features.setdefault((label, word_class.length), len(features)))
    members = sparse.csr_matrix((np.ones(len(rows), np.float32), (rows, columns)))
    return sparse.kron(members, sparse.identity(ROLE_COUNT, np.float32), format="csr")
