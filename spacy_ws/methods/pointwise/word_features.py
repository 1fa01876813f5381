"""Dictionary features: a word starts, covers or ends at the gap, anywhere or on the best path."""

import numpy as np
from scipy import sparse

from spacy_ws.methods.pointwise._kernel import cheapest_path
from spacy_ws.methods.pointwise.lexicon import Entry

ROLES = ("starts", "covers", "ends", "starts on path", "covers on path", "ends on path")


def role_counts(unit_count: int, matches: np.ndarray, costs: np.ndarray) -> sparse.csr_matrix:
    """How often each entry plays each role at each gap."""
    path = np.frombuffer(cheapest_path(unit_count, matches, costs), np.int32).reshape(-1, 3)
    shape = (unit_count + 1, len(costs) * len(ROLES))
    total = sparse.csr_matrix(shape, dtype=np.float32)
    for first_role, (start, length, entry) in ((0, matches.T), (3, path.T)):
        inner = length - 1
        steps = np.arange(inner.sum(), dtype=np.int32) - np.repeat(np.cumsum(inner) - inner, inner)
        column = entry * len(ROLES) + first_role
        for gaps, columns in (
            (start, column),
            (np.repeat(start, inner) + steps + 1, np.repeat(column, inner) + 1),
            (start + length, column + 2),
        ):
            total += sparse.csr_matrix((np.ones(len(gaps), np.float32), (gaps, columns)), shape)
    return total


def label_matrix(entries: list[Entry]) -> sparse.csr_matrix:
    """Maps (entry, role) to the (label, length, role) features whose weights it sums."""
    features: dict[tuple[str, int], int] = {}
    rows, columns = [], []
    for row, entry in enumerate(entries):
        for label in entry.labels:
            rows.append(row)
            columns.append(features.setdefault((label, entry.length), len(features)))
    members = sparse.csr_matrix((np.ones(len(rows), np.float32), (rows, columns)))
    return sparse.kron(members, sparse.identity(len(ROLES), np.float32), format="csr")
