import os
import random
import stat

import numpy as np
import pytest
from safetensors.numpy import save

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, fields_of, labelling_engine, model_of
from spacy_ws.stages.inflection._inflection import inflections_of
from spacy_ws.stages.rules import RulesSection
from spacy_ws.stages.scripts import ScriptsSection
from spacy_ws.storage import model_file
from spacy_ws.storage.model_file import decode_model, encode_model
from spacy_ws.storage.section import Section
from tests.conftest import VARIANTS, toy_model


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"some text, not a model", "not a spacy-ws model"),
        (save({"weight": np.zeros(3)}), "not a spacy-ws model"),
    ],
)
def test_foreign_files(write, content, message):
    with pytest.raises(spacy_ws.ModelError, match=f"m.sws: .*{message}"):
        spacy_ws.load(write("m.sws", content))


def test_unknown_name_and_folder(tmp_path):
    with pytest.raises(spacy_ws.ModelError, match="unknown model 'jp'"):
        spacy_ws.load("jp")
    with pytest.raises(spacy_ws.ModelError, match="cannot be read"):
        spacy_ws.load(tmp_path)


def test_any_cut_or_changed_table_byte_is_caught():
    data, rng = toy_model("pointwise").to_bytes(), random.Random(0)
    tables_start = 8 + int.from_bytes(data[:8], "little")
    for _ in range(50):
        at = rng.randrange(tables_start, len(data))
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]):
            with pytest.raises(spacy_ws.ModelError, match="damaged"):
                spacy_ws.from_bytes(damaged)
    with pytest.raises(spacy_ws.ModelError, match="checksum"):
        spacy_ws.from_bytes(data.replace(b"svm", b"svn"))


def test_newer_format_says_to_upgrade():
    file = decode_model(toy_model("pointwise").to_bytes())
    data = encode_model(file._replace(format_version=model_file.FORMAT_VERSION + 1))
    with pytest.raises(spacy_ws.ModelError, match="upgrade spacy-ws"):
        spacy_ws.from_bytes(data)


def corrupt(model, rng):
    """A model file with a valid checksum, but a wrong table or parameter."""
    tables = {name: np.array(table) for name, table in model.tables.items()}
    parameters = dict(model.parameters)
    name = rng.choice(sorted(tables))
    table, how = tables[name], rng.randrange(7)
    if how == 0:
        del tables[name]
    elif how == 1:
        tables[name] = table[: rng.randrange(len(table) + 1)]
    elif how == 2:
        tables[name] = np.concatenate([table, table])
    elif how == 3 and parameters:
        parameters[rng.choice(sorted(parameters))] = rng.choice([None, -1, 1e300, 2**40, "x", []])
    elif how == 4 and len(table):
        table[:] = table[[rng.randrange(len(table)) for _ in table]]
    elif len(table):
        raw = table.view(np.uint8)
        for _ in range(rng.choice([1, 3, 50])):
            raw[rng.randrange(len(raw))] = rng.choice([0, 1, 127, 255, rng.randrange(256)])
    return encode_model(model._replace(tables=tables, parameters=parameters))


def exercise(segmenter, text):
    """Run all the compiled code that reads a model."""
    segmenter.info()
    engine_of(segmenter).tokens(text)
    segmenter.tokens(text)
    segmenter.terms(text)
    inflections_of(labelling_engine(segmenter), text)
    if "reading" in fields_of(segmenter):
        segmenter.furigana(text)
    if hasattr(segmenter, "nbest"):
        segmenter.nbest(text, 3)
        segmenter.sample(text, seed=0)
    return segmenter.segment(text)


@pytest.mark.parametrize("method", [*VARIANTS, "tagger", "chinese", "japanese", "combined"])
def test_wrong_tables_are_refused_or_harmless(method):
    segmenter = toy_model(method).with_words([("猫", "と"), "a b"])
    if method == "tagger":
        segmenter = spacy_ws.train("grouping", base=segmenter, dictionaries=[["図書館の"]])
        segmenter = segmenter.with_words([{"word": ("12", "が"), "tag": "x", "lemma": ["a", "b"]}])
    model = decode_model(segmenter.with_words([("テレ", "ビカメラ"), "が好き"], False).to_bytes())
    text, rng, refused = (
        "図書館の猫とテレビカメラ カキクラリシャン a b 𠮷12が好き。曾若兰曾去银行约翰·史密斯说" * 3,
        random.Random(0),
        0,
    )
    if method == "japanese":
        text = (
            "あの方のお母さんが三百1本、三日1年度の興味深い鬻々を見た。電話1,111.1走っ 1 月をよんた"
        )
    for _ in range(int(os.environ.get("SPACY_WS_CORRUPTIONS", 300))):
        try:
            words = exercise(spacy_ws.from_bytes(corrupt(model, rng)), text)
        except spacy_ws.ModelError:
            refused += 1
        else:
            assert "".join("".join(words).split()) == "".join(text.split())
    assert refused > 30


@pytest.mark.parametrize("name", VARIANTS)
def test_sections_write_what_they_read(name):
    data = toy_model(name).with_words(["a b"]).to_bytes()
    assert spacy_ws.from_bytes(data).to_bytes() == data


@pytest.mark.parametrize(
    ("tables", "parameters", "message"),
    [
        ({"other.rows": np.zeros(1, np.uint8)}, {}, "'other.rows' belongs to none"),
        ({}, {"depth": 3}, "'depth' belongs to none"),
        ({"user.splits": np.zeros(1, np.uint8)}, {}, "lacks 'user.nodes'"),
        ({"pointwise.costs": np.zeros(8, np.uint16)}, {}, "wrong type"),
        ({}, {"slope": "steep"}, "not a float"),
        ({}, {"slope": -1.0}, "out of range"),
    ],
)
def test_sections_check_what_they_read(tables, parameters, message):
    file = decode_model(toy_model("pointwise").to_bytes())
    file = file._replace(tables=file.tables | tables, parameters=file.parameters | parameters)
    with pytest.raises(spacy_ws.ModelError, match=f"damaged.*{message}"):
        spacy_ws.from_bytes(encode_model(file))


def test_adapting_keeps_only_the_sections_that_survive_training():
    class Learned(Section):
        prefix = "learned"

    base = toy_model("pointwise").with_words(["猫と"])
    base = type(base)(model_of(base).with_sections(Learned()))
    adapted = model_of(spacy_ws.train("pointwise", [["象", "が"]], base=base))
    assert sorted(section.prefix for section in adapted.sections) == [
        "pointwise",
        "rules",
        "scripts",
        "user",
    ]


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_failed_save_leaves_the_old_file(write, monkeypatch, failure):
    path = write("m.sws", b"old")

    def fail(descriptor):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(failure)):
        toy_model("pointwise").save(path)
    assert path.read_bytes() == b"old"
    assert list(path.parent.iterdir()) == [path]


def test_save_keeps_links_and_permissions(write, link, tmp_path):
    target = write("m.sws", b"old")
    target.chmod(0o640)
    mode = stat.S_IMODE(target.stat().st_mode)  # Windows keeps only whether it is read-only
    link(tmp_path / "link.sws", target)
    toy_model("pointwise").save(tmp_path / "link.sws")
    assert target.read_bytes() == toy_model("pointwise").to_bytes()
    assert stat.S_IMODE(target.stat().st_mode) == mode


def test_only_a_file_that_needs_a_newer_format_has_it():
    def as_released(segmenter):
        return type(segmenter)(model_of(segmenter).without(ScriptsSection).without(RulesSection))

    new = toy_model("pointwise")
    weighted = spacy_ws.train("pointwise", weighted=[([["猫", "が"], ["犬", "も"]], 0.25)])
    ruleless = spacy_ws.train("pointwise", [["猫", "が"], ["犬", "も"]], rules=False)
    hinted = as_released(new).with_words(["猫と"], force=False)
    models = (as_released(new), hinted, as_released(weighted), ruleless, new)
    assert [decode_model(one.to_bytes()).format_version for one in models] == [1, 2, 2, 4, 4]
