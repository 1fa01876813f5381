"""The learner, against the objective that it is meant to minimise."""

import numpy as np
import pytest
from scipy.optimize import minimize

from spacy_ws.training.descent import Examples, Learner


def dense(examples):
    """The feature matrix of the places that have a target."""
    places = np.flatnonzero(examples.targets)
    matrix = np.zeros((len(places), examples.width))
    for row, at in zip(matrix, places, strict=True):
        for (shift, site, offset), value in zip(examples.taps, examples.tap_values, strict=True):
            row[examples.sites[at + shift, site] + offset] += value
        for bundle in examples.bundles[slice(*examples.bundle_starts[at : at + 2])]:
            for member in examples.members[slice(*examples.member_starts[bundle : bundle + 2])]:
                row[member] += examples.member_value
    return matrix


def random_examples(seed, count=90):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(0, 4, count)
    targets = rng.choice([-2, -1, 0, 0.3, 1], count).astype(np.float32)
    targets[0] = 0  # a tap looks one place back
    return Examples(
        sites=2 * rng.integers(0, 5, (count, 1), np.int32),
        taps=np.array([(0, 0, 0), (-1, 0, 1)], np.int32),
        tap_values=np.array([1, 0.5], np.float32),
        bundle_starts=np.cumsum([0, *sizes]),
        bundles=rng.integers(0, 3, sizes.sum(), np.int32),
        member_starts=np.array([0, 2, 3, 6], np.int32),
        members=np.array([10, 11, 11, 10, 12, 13], np.int32),
        member_value=0.35,
        targets=targets,
        width=14,
    )


def optimum(matrix, targets, classifier, c):
    with_bias = np.column_stack([matrix, np.ones(len(matrix))])

    def objective(weights):
        margins = np.sign(targets) * (with_bias @ weights)
        is_svm = classifier == "svm"
        losses = np.maximum(1 - margins, 0) ** 2 if is_svm else np.logaddexp(0, -margins)
        return weights @ weights / 2 + c * np.abs(targets) @ losses

    return minimize(objective, np.zeros(with_bias.shape[1])).x


@pytest.mark.parametrize("classifier", ["svm", "logistic"])
@pytest.mark.parametrize("seed", range(5))
def test_each_fit_reaches_the_optimum_whatever_came_before(classifier, seed):
    examples = random_examples(seed)
    places = np.flatnonzero(examples.targets)
    matrix, targets = dense(examples), examples.targets[places]
    learner = Learner(examples, classifier, 0.2, seed)

    def check(matrix, targets):
        found = np.append(*learner.linear)
        assert found == pytest.approx(optimum(matrix, targets, classifier, 0.2), abs=0.01)

    learner.fit(rounds=20)
    check(matrix, targets)
    coefficients, bias = learner.linear
    assert learner.scores(places) == pytest.approx(matrix @ coefficients + bias, abs=1e-5)

    learner.fit(left_out=places[:30], rounds=20)
    check(matrix[30:], targets[30:])

    is_kept = np.arange(examples.width) >= 4
    learner.keep_columns(is_kept)
    learner.fit(rounds=20)
    check(matrix * is_kept, targets)


def test_progress_adds_up():
    shares = []
    Learner(random_examples(0), "svm", 0.2, 0).fit(advance=shares.append, rounds=20)
    assert sum(shares) == pytest.approx(1)
