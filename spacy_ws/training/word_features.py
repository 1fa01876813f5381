"""Dictionary features: a word starts, covers or ends at the gap, anywhere or on the best path."""

import numpy as np
from scipy import sparse

from spacy_ws.storage.roles import ROLE_COUNT
from spacy_ws.training.word_classes import WordClass

ON_PATH = ROLE_COUNT // 2  # the first role on the path; each three are: starts, covers, ends
# Many word features fire together. Scaling them down is a stronger penalty, and speeds the fit.
WORD_SCALE = 0.35


def roles_at_gaps(
    is_open: np.ndarray, matches: np.ndarray, path: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How many roles words play at each open gap, and each as class * ROLE_COUNT + role."""
    gap_parts, role_parts = [], []
    for first_role, (start, length, word_class) in ((0, matches.T), (ON_PATH, path.T)):
        inner = length - 1
        steps = np.arange(inner.sum(), dtype=np.int32) - np.repeat(np.cumsum(inner) - inner, inner)
        starting = word_class * ROLE_COUNT + first_role
        gap_parts += [start, np.repeat(start, inner) + steps + 1, start + length]
        role_parts += [starting, np.repeat(starting, inner) + 1, starting + 2]
    gaps, roles = np.concatenate(gap_parts), np.concatenate(role_parts)
    gaps, roles = gaps[is_open[gaps]], roles[is_open[gaps]]
    in_order = roles[np.argsort(gaps, kind="stable")].astype(np.int32)
    return np.bincount(gaps, minlength=len(is_open)), in_order


def label_matrix(classes: list[WordClass]) -> sparse.csr_matrix:
    """Maps (class, role) to the (label, length, role) features whose weights it sums."""
    features: dict[tuple[str, int], int] = {}
    rows, columns = [], []
    for row, word_class in enumerate(classes):
        for label in word_class.labels:
            rows.append(row)
            columns.append(features.setdefault((label, word_class.length), len(features)))
    members = sparse.csr_matrix((np.ones(len(rows), np.float32), (rows, columns)))
    matrix = sparse.kron(members, sparse.identity(ROLE_COUNT, np.float32), format="csr")
    matrix.eliminate_zeros()
    return matrix
