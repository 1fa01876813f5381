"""Each method's options class, through Python, the command and spaCy."""

import inspect
import re
from dataclasses import fields

import numpy as np
import pytest
import spacy

import spacy_ws
from spacy_ws.methods.classes import METHODS
from spacy_ws.trainer import TRAINABLE, MethodOptions, options_class
from tests import FIXTURES, toy

SMALL_MODEL = FIXTURES / "v1/pointwise.sws"

RELEASED_FLAGS = {
    "pointwise": "--base --dict --variants --classifier --c --prune --seed",
    "lm": "--order --counts --dict --variants",
    "nvbe": "--max-length --setting --numerals --no-numerals --refine --no-refine --baseline",
    "aic": "--table --c --seed",
    "lattice": "--dict --variants --source-counts --transliterations --english-counts --tags "
    "--no-tags --epochs --seed",
}
SHARED_FLAGS = " -o, --output --rules --no-rules --language --corpus-format --encoding"


@pytest.mark.parametrize("method", METHODS)
def test_the_command_and_spacy_have_every_option(cli, method):
    shown = cli("train", method, "--help").out.split()
    assert set((RELEASED_FLAGS[method] + SHARED_FLAGS).split()) <= set(shown)
    options = options_class(method)
    registered = spacy.registry.misc.get(options.registry_name)
    assert list(inspect.signature(registered).parameters) == list(options.described())


@pytest.mark.parametrize(
    ("method", "flags", "ignored"),
    [
        ("pointwise", ["--base", SMALL_MODEL, "--prune", "0.5"], "prune"),
        ("pointwise", ["--base", SMALL_MODEL, "--classifier", "logistic"], "classifier"),
        ("nvbe", ["--baseline", "--no-refine"], "refine"),
        ("nvbe", ["--setting", "3", "--numerals"], "numerals"),
    ],
)
def test_an_option_without_effect_is_reported_and_not_recorded(
    cli, write, tmp_path, method, flags, ignored
):
    corpus, output = write("c.txt", toy.lines(toy.sentences(200))), tmp_path / "m.sws"
    assert f"{ignored} does not apply" in cli("train", method, corpus, "-o", output, *flags).err
    assert ignored not in spacy_ws.load(output).info()["options"]
    needed = flags[: 1 + ("--baseline" not in flags)]
    assert "does not apply" not in cli("train", method, corpus, "-o", output, *needed).err


def test_values_are_recorded_as_plain_json():
    model = spacy_ws.train("aic", toy.sentences(50), seed=np.int64(3), c=None, language="zh")
    options = {"table": "2x4", "c": 1.0, "seed": 3, "rules": True, "language": "zh"}
    assert spacy_ws.from_bytes(model.to_bytes()).info()["options"] == options


@pytest.mark.parametrize(
    ("method", "option", "message"),
    [
        ("lm", {"order": 3}, "order must be 1 or 2"),
        ("lm", {"order": 1.0}, "order must be 1 or 2"),
        ("nvbe", {"max_length": 25}, "from 2 to 24"),
        ("lattice", {"epochs": 0}, "at least 1"),
        ("aic", {"c": float("nan")}, "a positive number"),
    ],
)
def test_ranges(method, option, message):
    with pytest.raises(spacy_ws.InputError, match=message):
        spacy_ws.train(method, toy.sentences(5), **option)


def test_the_signature_and_docstring_of_train_have_every_option():
    named = {method: {one.name for one in fields(options_class(method))} for method in TRAINABLE}
    common = inspect.signature(spacy_ws.train).parameters.keys()
    assert set().union(*named.values()) - common == MethodOptions.__annotations__.keys()
    rows = re.findall(r"(?m)^    (\w+) +(.+(?:\n {8}.+)*)", inspect.getdoc(spacy_ws.train))
    assert {method: set(re.findall(r"\w+", row)) for method, row in rows} == {
        method: names - common for method, names in named.items()
    }
