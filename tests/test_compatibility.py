"""Files from every released format version still open, whole. Never regenerate them.

`expected.json` has what that release gave, and `corrected.json` any result that was wrong there.
A new format version adds a folder: python -m tests.test_compatibility tests/fixtures/vN
"""

import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest
import spacy

import spacy_ws
from spacy_ws.engine.segmenter import engine_of, model_of, with_sections
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.methods.classes import METHODS
from spacy_ws.stages.answers.building import with_answers
from spacy_ws.stages.entities.fitting import listed_slots
from spacy_ws.stages.entities.section import EntitiesSection
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.storage.model_file import FORMAT_VERSION
from spacy_ws.storage.section import Section
from tests import FIXTURES, toy, toy_chinese, toy_japanese
from tests.conftest import VARIANTS, toy_model
from tests.toy_opinion import with_opinion

VERSIONS = [FIXTURES / f"v{number}" for number in range(1, FORMAT_VERSION + 1)]
TEXT = "図書館の猫と Star Pay でﾃﾚﾋﾞカメラを3.5回見る。カキクラリシャンと象が好き"


def observe_model(segmenter):
    words, tags = zip(*((t.text, t.tag) for t in engine_of(segmenter).tokens(TEXT)), strict=True)
    seen = {"analysis": [words, tags if any(tags) else None], "info": segmenter.info()}
    if "fields" in seen["info"]:
        seen["tokens"] = segmenter.tokens(TEXT)
    if hasattr(segmenter, "probabilities"):
        seen["probabilities"] = [round(p, 4) for p in segmenter.probabilities(TEXT)]
    if hasattr(segmenter, "nbest"):
        seen["nbest"] = [(words, round(score, 2)) for words, score in segmenter.nbest(TEXT, 3)]
    return seen


def reopen(path):
    import tokenizer_ext

    if path.stem in ("pretrained", "wrapped"):
        transformers = pytest.importorskip("transformers", reason="needs the transformers extra")
    if path.suffix == ".pickle":
        if sys.platform == "win32" and b"PosixPath" in path.read_bytes():
            pytest.skip("spaCy pickled a path that Windows cannot make")
        return pickle.loads(path.read_bytes())
    if path.suffix == ".sws":
        return spacy_ws.load(path)
    if path.name in ("pipeline", "annotated"):
        return spacy.load(path)
    if path.name == "tokenizer":
        return tokenizer_ext.load_tokenizer(path)
    return transformers.AutoTokenizer.from_pretrained(path)


def observe(path):
    opened = reopen(path)
    if path.stem == "radicals":
        seen = opened.segment("猫⻋犬と山\u00ad象川")
    elif path.stem == "chinese":
        seen = opened.tokens("曾若兰曾去银行。玛丽·史密斯说很長")
    elif path.stem == "japanese":
        doc = spacy_ws.blank("ja", opened, annotate=True)(
            "あの方のお母さんが三月1日、鬻を見ない母をよんた"
        )
        seen = [[token.text, token.lemma_, str(token.morph)] for token in doc]
    elif path.stem == "combined":
        text = "猫が好き。佢哋唔食嘢 แมวกินปลา Star Pay"
        seen = [opened.languages(text), opened.tokens(text), opened.info()]
    elif path.stem == "precise":
        seen = [opened.segment(f"{TEXT}と__init__.py"), observe_model(opened)]
    elif path.stem == "entities":
        seen = opened.entities(f"{TEXT}。猫と犬が山を見る")
    elif path.stem == "cantonese":
        seen = [opened.tokens("佢行兩行銀行"), opened.terms("សុី e\u0302\u0323", mode="index")]
    elif path.stem == "khmer":
        seen = opened.segment("ឆ្មា\u200bស្ដាប់ក្មេងありがとう")
    elif isinstance(opened, spacy_ws.Segmenter):
        seen = observe_model(opened)
    elif path.stem == "segment":
        seen = opened(TEXT)
    elif path.stem == "pipeline":
        seen = [token.text for token in opened(TEXT)]
    elif path.stem == "annotated":
        seen = [[token.text, token.pos_, token.tag_, token.lemma_] for token in opened(TEXT)]
    elif path.stem == "tokenizer":
        seen = opened.encode(TEXT).ids
    else:
        batch = opened(TEXT.replace("3.5", " 3.5") if path.stem == "wrapped" else TEXT)
        seen = [batch["input_ids"], batch.word_ids()]
    return json.loads(json.dumps(seen))


def released_results():
    for folder in VERSIONS:
        results = json.loads((folder / "expected.json").read_text("utf-8"))
        if (folder / "corrected.json").exists():
            results |= json.loads((folder / "corrected.json").read_text("utf-8"))
        for name, result in results.items():
            yield pytest.param(folder / name, result, id=f"{folder.name}/{name}")


@pytest.mark.parametrize(
    ("path", "result"), list(released_results()) if __name__ != "__main__" else []
)
def test_released_files_still_work(path, result):
    assert observe(path) == result


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("core.errors", "InputError"),
        ("core.segmenter", "Segmenter"),
        ("core.sentence", "Sentence"),
        ("corpora.corpus", "Corpus"),
        ("corpora.entries", "WordEntry"),
        ("corpora.lines", "Decoding"),
        ("corpora.loaders", "_corpus_rows"),
        ("corpora.loaders", "_generate"),
        ("corpora.loaders", "_Splits"),
        ("corpora.loaders", "load_corpus"),
        ("corpora.loaders", "load_shogi"),
        ("corpora.shogi.commentary", "shogi_rows"),
        ("corpora.word_lists", "WordList"),
        ("engine.token", "Token"),
        ("io.archives", "Archive"),
        ("corpora.sources", "Source"),
        ("corpora.text", "Decoding"),
        ("grounding.candidates", "Term"),
        ("grounding.framework", "Grounded"),
        ("methods.catalogue", "load"),
        ("methods.training", "train"),
        ("corpora.loading", "_corpus_rows"),
        ("corpora.loading", "load_corpus"),
        ("corpora.sentence", "Sentence"),
        ("grounding.framework", "ground"),
        ("io.errors", "ModelError"),
        ("io.sources", "Source"),
        ("io.sources", "_open_url"),
        ("methods.catalogue", "from_bytes"),
        ("methods.combined", "combine"),
        ("reading.lines", "Decoding"),
        ("shogi.commentary", "shogi_rows"),
        ("shogi.loading", "load_shogi"),
        ("word_lists.loading", "load_words"),
    ],
)
def test_names_in_released_pickles_of_errors_results_and_streams(module, name):
    assert pickle.loads(f"cspacy_ws.{module}\n{name}\n.".encode()).__name__ == name


def test_the_fixtures_have_every_kind_of_section():
    models = (model_of(spacy_ws.load(path)) for path in FIXTURES.glob("*/*.sws"))
    found = {type(section) for model in models for section in model.sections}
    kinds = Section.__subclasses__()
    for kind in kinds:
        kinds += kind.__subclasses__()
    assert {
        k for k in kinds if k.__module__.startswith("spacy_ws") and "prefix" in vars(k)
    } == found


def answered(model, answers=None):
    answers = answers or {"7.9回": True, "犬が": True, "学校": False}
    return type(model)(with_answers(model_of(model), answers))


def write_fixtures(folder):
    from tokenizers import Tokenizer, models, normalizers, trainers

    import tokenizer_ext

    folder.mkdir(parents=True)
    for name in VARIANTS:
        forced = toy_model(name).with_words(["Star Pay", ("図", "書館")])
        answered(forced.with_words(["象が", "ﾃﾚﾋﾞ"], force=False)).save(folder / f"{name}.sws")
    small = spacy_ws.load(folder / "lm-unigram.sws")
    nlp = spacy_ws.blank("xx", small)
    nlp.add_pipe("word_segmenter").segmenter = small.with_words([("好", "き")])
    nlp.to_disk(folder / "pipeline")

    tokenizer = Tokenizer(models.WordPiece(unk_token="[UNK]"))
    tokenizer.normalizer = normalizers.NFKC()
    tokenizer.pre_tokenizer = tokenizer_ext.pre_tokenizer(small)
    texts = ["".join(words) for words in toy.sentences(100)]
    tokenizer.train_from_iterator(texts, trainers.WordPieceTrainer(special_tokens=["[UNK]"]))
    tokenizer_ext.save_tokenizer(tokenizer, folder / "tokenizer")
    fast = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=tokenizer, unk_token="[UNK]")
    fast.save_pretrained(folder / "pretrained")
    write_grouping(folder)
    write_tagger(folder)
    write_entities(folder)
    spacy_ws.train("lm", toy.in_words(toy.WORDS_OF["km"], 50)).save(folder / "khmer.sws")
    precise = with_opinion(toy_model("pointwise")).precise()
    taught = spacy_ws.train("pointwise", base=precise, dictionaries=[["カキク"]])
    taught.save(folder / "precise.sws")
    toy_chinese.model().save(folder / "chinese.sws")
    toy_chinese.cantonese().save(folder / "cantonese.sws")
    toy_japanese.model().save(folder / "japanese.sws")
    spacy_ws.combine([small, spacy_ws.load(folder / "khmer.sws")]).with_words(["Star Pay"]).save(
        folder / "combined.sws"
    )
    write_wrapped_and_pickles(folder)
    write_expected(folder)


def write_grouping(folder):
    lines = (" ".join(words).replace(" を", "を") for words in toy.sentences(100))
    weighted = [([line.split() for line in lines], 0.5)]
    learned = spacy_ws.train("grouping", base=toy_model("lm-unigram"), weighted=weighted)
    learned = spacy_ws.train("grouping", base=answered(learned), dictionaries=[["猫と"]])
    answered(learned, {"カメラを": True}).save(folder / "grouping.sws")


def write_tagger(folder):
    corpus = [toy.labelled(words) for words in toy.sentences(20)]
    corpus = [row | {"pos": ["NOUN", "X", *["VERB"] * (len(row["words"]) - 2)]} for row in corpus]
    base = spacy_ws.load(folder / "grouping.sws")
    compounds = WordList("compounds", [WordEntry("猫と", None, "V"), WordEntry("犬と", None, "N")])
    model = spacy_ws.train("tagger", corpus, base=in_grain(base, False), compounds=compounds)
    model = model.coarse().with_words([{"word": "Star Pay", "tag": "nz", "reading": "すたー"}])
    model.save(folder / "tagger.sws")
    spacy_ws.blank("xx", model, annotate=True).to_disk(folder / "annotated")


def write_entities(folder):
    """Its weights are random, so that a change to any feature shows."""
    rng = np.random.default_rng(0)
    weights, steps = (rng.integers(-50, 50, (rows, 16), np.int8) for rows in (256, 13))
    section = EntitiesSection(
        weights=weights, transitions=steps, listed=listed_slots([["猫と"], ["山"]])
    )
    model = with_sections(spacy_ws.load(folder / "tagger.sws"), section)
    model.with_words([{"word": "Star Pay", "kind": "ORG"}]).save(folder / "entities.sws")


def write_wrapped_and_pickles(folder):
    from transformers import BertTokenizer

    from tokenizer_ext import SegmenterTokenizerFast

    small = spacy_ws.load(folder / "lm-unigram.sws")
    characters = sorted(set(TEXT.lower()) - {" "})
    tokens = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *characters]
    tokens += [f"##{character}" for character in characters]
    bert = BertTokenizer(vocab={token: k for k, token in enumerate(tokens)}, strip_accents=False)
    SegmenterTokenizerFast.wrap(bert, small).save_pretrained(folder / "wrapped")

    objects = {method: spacy_ws.load(folder / f"{method}.sws") for method in (*METHODS, "combined")}
    objects["segment"] = small.segment
    hosts = ("pipeline", "annotated", "pretrained", "wrapped")
    objects |= {name: reopen(folder / name) for name in hosts}
    for name, value in objects.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(value, 4))


def write_expected(folder):
    expected = {path.name: observe(path) for path in sorted(folder.iterdir())}
    lines = [f"{json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in expected.items()]
    (folder / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    write_fixtures(Path(sys.argv[1]))
