"""The shipped configs, through spaCy's real commands."""

import json
import os
import subprocess
import sys

import pytest
import spacy

import spacy_ws
from tests import ROOT, toy
from tests.domains import novel

CONFIGS = ROOT / "configs"
TRAIN, DEV = toy.sentences(300), [*toy.sentences(30, seed=1), ["学", "校", "に", "行く"]]


def python(*arguments, **variables):
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"} | variables
    command = [sys.executable, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def spacy_train(config, output, *settings):
    python("-m", "spacy", "train", CONFIGS / config, "-o", output, *settings)
    return json.loads((output / "model-best/meta.json").read_text("utf-8"))["performance"]


def tagged(corpus):
    return toy.lines([f"{word}/{toy.tag(word)}" for word in words] for words in corpus)


@pytest.fixture
def paths(write):
    train, dev = write("train.pos", tagged(TRAIN)), write("dev.pos", tagged(DEV))
    return ["--paths.train", train, "--paths.dev", dev]


@pytest.mark.parametrize(
    ("method", "lang"),
    [("pointwise", "ja"), ("lm", "zh"), ("nvbe", "xx"), ("aic", "xx"), ("lattice", "ja")],
)
def test_same_model_and_true_scores(cli, paths, tmp_path, method, lang):
    logged = spacy_train(f"{method}.cfg", tmp_path / "out", *paths, "--nlp.lang", lang)
    cli("train", method, paths[1], "-o", tmp_path / "direct.sws")
    nlp = spacy.load(tmp_path / "out/model-best")
    assert nlp.lang == lang
    assert nlp.tokenizer.to_bytes() == (tmp_path / "direct.sws").read_bytes()
    ours = spacy_ws.evaluate(tmp_path / "direct.sws", DEV)
    assert 0 < ours["f1"] < 1
    assert [logged[f"token_{key}"] for key in "prf"] == pytest.approx(
        [ours["precision"], ours["recall"], ours["f1"]]
    )


def test_trains_a_tagger(cli, paths, tmp_path):
    logged = spacy_train("annotation.cfg", tmp_path / "out", *paths)
    cli("train", "tagger", paths[1], "-o", tmp_path / "direct.sws")
    nlp = spacy.load(tmp_path / "out/model-best")
    assert nlp.tokenizer.to_bytes() == (tmp_path / "direct.sws").read_bytes()
    assert [token.tag_ for token in nlp("猫を見る")] == ["N", "P", "V"]
    # spaCy does not hold a wrongly cut token against the tags.
    assert spacy_ws.evaluate(nlp.tokenizer.segmenter, paths[3])["tag_f1"] <= logged["tag_acc"] < 1


def test_adapts_a_base_model(write, tmp_path):
    fixes, terms = write("fixes.txt", "後手玉 は 詰む\n"), write("terms.txt", "銀冠穴熊\n")
    settings = ["--paths.train", fixes, "--paths.dev", fixes, "--paths.dictionary", terms]
    spacy_train(
        "pointwise.cfg",
        tmp_path / "out",
        *settings,
        "--paths.base",
        "ja",
        "--corpora.train.encoding",
        "utf-8",
    )
    doc = spacy.load(tmp_path / "out/model-best")("後手玉は銀冠穴熊です")
    assert [token.text for token in doc] == ["後手玉", "は", "銀冠穴熊", "です"]


def test_bakeoff_config(write, tmp_path):
    write("icwb2-data/training/msr_training.utf8", toy.lines(TRAIN))
    write("icwb2-data/gold/msr_test_gold.utf8", toy.lines(DEV))
    settings = ["--paths.bakeoff", tmp_path / "icwb2-data", "--paths.name", "msr"]
    assert spacy_train("bakeoff.cfg", tmp_path / "out", *settings)["token_f"] > 0.95


def test_tagger_config(paths, tmp_path):
    settings = ["--training.max_epochs", 3, "--training.eval_frequency", 25]
    assert spacy_train("tagger.cfg", tmp_path / "out", *paths, *settings)["tag_acc"] > 0.9
    doc = spacy.load(tmp_path / "out/model-best")("猫が好き")
    assert [(token.text, token.tag_) for token in doc] == [("猫", "N"), ("が", "P"), ("好き", "V")]


def test_debug_assemble_evaluate_package(paths, tmp_path):
    config, built, site = CONFIGS / "lm.cfg", tmp_path / "built", tmp_path / "site"
    assert "Config is valid" in python("-m", "spacy", "debug", "config", config, *paths)
    python("-m", "spacy", "assemble", config, built, *paths[:2])

    docs = [example.reference for example in read(paths[3])(spacy.load(built))]
    spacy.tokens.DocBin(docs=docs).to_disk(tmp_path / "dev.spacy")
    python("-m", "spacy", "evaluate", built, tmp_path / "dev.spacy", "-o", tmp_path / "s.json")
    assert 0.9 < json.loads((tmp_path / "s.json").read_text("utf-8"))["token_f"] < 1

    python("-m", "spacy", "package", built, tmp_path, "--name", "toy", "--build", "wheel")
    (wheel,) = tmp_path.glob("*/dist/*.whl")
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel)
    metadata = next(site.glob("*.dist-info/METADATA")).read_text("utf-8")
    assert "spacy-ws" in metadata.replace("_", "-")
    script = "import spacy; print(*spacy.load('xx_toy')('猫が好き'))"
    assert python("-c", script, PYTHONPATH=str(site)) == "猫 が 好き\n"


def read(path):
    return spacy.registry.readers.get("spacy_ws.Corpus.v1")(str(path))


def test_trains_from_examples_but_not_from_spacys_dummy(paths):
    config = {
        "nlp": {"tokenizer": {"@tokenizers": "spacy_ws.Tokenizer.v1"}},
        "initialize": {"tokenizer": {"trainer": {"@misc": "spacy_ws.LM.v1", "order": 1}}},
    }
    nlp = spacy.blank("xx", config=config)
    with pytest.raises(spacy_ws.InputError, match="there is no data"):
        nlp.initialize()
    nlp.initialize(lambda: read(paths[1])(nlp))
    assert nlp.tokenizer.segmenter.info()["sources"][0]["size"] == len(TRAIN)


def test_learning_from_raw_text(write, tmp_path):
    files = {
        "train": write("raw.txt", "\n".join(novel.lines("ja"))),
        "dev": write("dev.txt", "聖紋 を 見つけ た 。\n山と 川\n"),
        "answers": write("answers.csv", "word,answer\n山と,yes\n"),
        "terms": tmp_path / "terms.tsv",
        "base": "ja",
    }
    settings = [part for name, path in files.items() for part in (f"--paths.{name}", path)]
    assert spacy_train("learn.cfg", tmp_path / "out", *settings)["token_f"] == 1
    assert "聖紋" in spacy_ws.load_words(files["terms"])
    assert [token.text for token in spacy.load(tmp_path / "out/model-best")("聖紋だ")] == [
        "聖紋",
        "だ",
    ]
