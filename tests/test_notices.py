"""A copy of a bundled model carries its notice."""

import re

import pytest
from tokenizers import Tokenizer, models

import spacy_ws
import tokenizer_ext
from spacy_ws.text.languages import BUNDLED
from tests import ROOT
from tests.conftest import toy_model

MODELS = ROOT / "spacy_ws/models"


def notices_in(folder):
    found = {path.name for path in folder.rglob("*.NOTICE.md")}
    assert all(next(folder.rglob(n)).read_bytes() == (MODELS / n).read_bytes() for n in found)
    return {name.removesuffix(".NOTICE.md") for name in found}


def test_a_saved_pipeline(tmp_path):
    adapted = spacy_ws.train("pointwise", [["ແມວ", "ນອນ"]], base="lo")
    for model, expected in [
        ("ja-coarse", {"ja"}),
        (spacy_ws.from_bytes(toy_model("th").with_words(["แมวดำ"]).to_bytes()), {"th"}),
        (adapted, {"lo"}),
        ("auto", {*BUNDLED, "han"}),
        (toy_model("lm"), set()),
    ]:
        spacy_ws.blank("xx", model).to_disk(tmp_path)
        assert notices_in(tmp_path) == expected
    assert (tmp_path / "tokenizer/Apache-2.0.txt").exists()


def test_a_saved_tokenizer(tmp_path):
    tokenizer = Tokenizer(models.WordLevel({"[UNK]": 0}, "[UNK]"))
    tokenizer.pre_tokenizer = tokenizer_ext.pre_tokenizer("zh")
    tokenizer_ext.save_tokenizer(tokenizer, tmp_path / "plain")
    assert notices_in(tmp_path / "plain") == {"zh"}
    pytest.importorskip("transformers")
    fast = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=tokenizer)
    assert str(tmp_path / "fast/zh.NOTICE.md") in fast.save_pretrained(tmp_path / "fast")
    assert notices_in(tmp_path / "fast") == {"zh"}


@pytest.mark.parametrize(
    ("code", "name"),
    [
        *[("ja", "UniDic"), ("zh", "phrase-pinyin-data"), ("my", "myword-MIT")],
        ("zh", "name-suggestion-index"),
        *[("km", "sbbic-aksara-MIT"), ("km", "sil-khmerlbdict-MIT"), ("lo", "mopt-lao-dictionary")],
        *[(code, "icu-dictionaries") for code in ("th", "km", "lo", "my")],
    ],
)
def test_a_notice_has_the_copyright_line_and_terms_of_its_source(data, code, name):
    def plain(text):
        return " ".join(text.split())

    notice = plain((MODELS / f"{code}.NOTICE.md").read_text("utf-8"))
    licence = (data / f"licences/{name}.txt").read_text("utf-8")
    assert plain(re.search(r"Copyright (\(c\)|©|\d{4},) .+", licence)[0]) in notice
    assert (
        re.search("(Permission is hereby|Redistribution and use).{150}", plain(licence))[0]
        in notice
    )
