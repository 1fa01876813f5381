"""The chooser's trainer."""

import numpy as np
import pytest

import spacy_ws
from spacy_ws.training.choices import WEIGHT_SCALE, Choices


def cells(*options):
    return bytearray(np.array(options, np.uint32).tobytes())


def test_weights_approach_the_log_odds():
    choices = Choices()
    choices.add(cells([0], [1]), [True, False], 3000)
    choices.add(cells([0], [1]), [False, True], 1000)
    weights = choices.fitted([10], 2)
    assert (weights[0] - weights[1]) / WEIGHT_SCALE == pytest.approx(np.log(3), abs=0.05)


def test_any_right_option_will_do():
    choices = Choices()
    choices.add(cells([0], [1], [2]), [True, True, False], 10)
    choices.add(cells([0], [1]), [False, True], 10)
    weights = choices.fitted([1], 4)
    assert weights[1] > max(weights[0], weights[2])


def test_choices_without_a_wrong_option_teach_nothing():
    choices = Choices()
    choices.add(cells([0], [1]), [True, True], 1)
    with pytest.raises(spacy_ws.InputError, match="no example"):
        choices.fitted([1], 2)
