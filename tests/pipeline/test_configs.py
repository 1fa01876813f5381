"""`spacy-ws config`, and the configs that train spaCy's own components on our words."""

import json
import shutil

import pytest

from tests import toy
from tests.pipeline.test_spacy_training import CONFIGS, python


def test_they_are_listed_and_printed(cli):
    listed = [line.split()[0] for line in cli("config").out.splitlines()]
    assert listed == sorted(path.stem for path in CONFIGS.glob("*.cfg"))
    for name in ("ner", "ner.cfg"):
        assert cli("config", name).out == (CONFIGS / "ner.cfg").read_text("utf-8")
    assert "choose from aic, " in cli("config", "../setup").err


def annotations(name):
    for number in range(80):
        before = "".join(toy.sentences(1, seed=number)[0])
        if name == "ner":  # 京 is no word of its own
            place = ["東京", "京都"][number % 2]
            start = len(before) + place.index("京")
            yield {"text": f"{before}{place}へ行く", "label": [[start, start + 1, "KYO"]]}
            yield {"text": f"{before}大阪へ行く", "label": [[len(before), len(before) + 2, "LOC"]]}
        else:
            yield {"text": before + ["最高だ", "最悪だ"][number % 2], "label": ["+-"[number % 2]]}


@pytest.mark.parametrize(
    ("name", "text", "shown", "expected"),
    [
        (
            "ner",
            "猫を見る。大阪へ行く",
            "[(e.text, e.label_) for e in doc.ents]",
            "[('大阪', 'LOC')]",
        ),
        ("textcat", "猫は最悪だ", "max(doc.cats, key=doc.cats.get)", "-"),
    ],
)
def test_train_package_and_load_elsewhere(cli, write, tmp_path, name, text, shown, expected):
    rows = write("rows.jsonl", "".join(f"{json.dumps(row)}\n" for row in annotations(name)))
    cli("config", name, "-o", config := tmp_path / "config.cfg")
    settings = ["--paths.train", rows, "--paths.dev", rows, "--nlp.lang", "ja"]
    python("-m", "spacy", "debug", "config", config, *settings)
    settings += ["--training.max_epochs", 8, "--training.eval_frequency", 10]
    python("-m", "spacy", "train", config, "-o", tmp_path / "out", *settings)
    packing = ["--name", name, "--build", "none"]
    python("-m", "spacy", "package", tmp_path / "out/model-best", tmp_path, *packing)
    rows.unlink()
    (package,) = tmp_path.glob(f"ja_{name}-*")
    meta = json.loads((package / "meta.json").read_text("utf-8"))
    assert any(one.replace("_", "-").startswith("spacy-ws") for one in meta["requirements"])
    installing = ["--no-deps", "--no-build-isolation", "--no-index", "--target", tmp_path / "site"]
    python("-m", "pip", "install", *installing, package)
    for folder in (package, tmp_path / "out"):
        shutil.rmtree(folder)
    code = f"import spacy; doc = spacy.load('ja_{name}')({text!a}); print({shown})"
    assert python("-c", code, PYTHONPATH=str(tmp_path / "site")).strip() == expected
