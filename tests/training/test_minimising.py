import numpy as np

from spacy_ws.training.minimising import exp, minimum


def test_exp():
    powers = np.append(np.linspace(-59, 0, 500), -np.inf)
    assert np.allclose(exp(powers), np.exp(powers), rtol=1e-5, atol=0)


def test_it_solves_a_badly_scaled_system():
    rng = np.random.default_rng(0)
    matrix, wanted = rng.normal(size=(40, 12)) * np.geomspace(1, 30, 12), rng.normal(size=40)

    def loss_and_slopes(point):
        misses = matrix @ point - wanted
        return misses @ misses / 2, matrix.T @ misses

    found = minimum(loss_and_slopes, 12, 500, lambda rounds: None)
    assert np.allclose(found, np.linalg.lstsq(matrix, wanted)[0], atol=1e-3)
