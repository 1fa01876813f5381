import base64
import json
import logging
import pickle
import random
from functools import cache

import pandas as pd
import pytest
from datasets import Dataset, DatasetDict
from hypothesis import given
from tokenizers import AddedToken, Tokenizer

from spacy_ws.support.errors import InputError
from tests import toy
from tests.conftest import toy_model
from tests.subwords.bases import ENGLISH, JAPANESE, words_of
from tokenizer_ext import train_tokenizer

each_kind = pytest.mark.parametrize("kind", ["unigram", "bpe"])


@cache
def trained(kind):
    thai = ["".join(words) for words in toy.in_words(toy.THAI, 50)]
    return train_tokenizer(JAPANESE + ENGLISH + thai, vocab_size=600, kind=kind)


@each_kind
def test_it_is_a_stock_tokenizer_that_respects_words(kind):
    tokenizer = pickle.loads(pickle.dumps(trained(kind)))
    assert type(tokenizer) is Tokenizer
    assert json.loads(tokenizer.to_str())["model"]["type"].lower() == kind
    assert words_of(tokenizer, "先生が新聞を見る。") == "先生 が 新聞 を 見る 。".split()
    assert words_of(tokenizer, "เด็กอ่านหนังสือ") == "เด็ก อ่าน หนังสือ".split()


@each_kind
def test_spaced_text_is_cut_as_usual(kind):
    text = "The cat doesn't read 12.\n        return file"
    expected = "The| cat| doesn|'t| read| |1|2|.\n|       | return| file".split("|")
    assert words_of(trained(kind), text) == expected


@each_kind
@given(text=toy.storable_text)
def test_any_text_round_trips(kind, text):
    assert trained(kind).decode(trained(kind).encode(text).ids) == text


@each_kind
@given(texts=toy.awkward_text.map(lambda text: [text, "猫a"]))
def test_any_text_can_be_learned_from(kind, texts):
    tokenizer = train_tokenizer(iter(texts * 2 + ["犬"]), "ja", 270, kind)
    text = texts[0].encode(errors="replace").decode()
    assert tokenizer.decode(tokenizer.encode(text).ids) == text


@each_kind
@pytest.mark.parametrize("size", [256, 257, 300])
def test_the_size_is_exact_and_the_result_repeatable(kind, size):
    first, second = (train_tokenizer(JAPANESE + ENGLISH, "ja", size, kind) for _ in range(2))
    assert sorted(first.get_vocab().values()) == list(range(size))
    assert first.to_str() == second.to_str()
    assert first.decode(first.encode("猫が😀").ids) == "猫が😀"


@each_kind
def test_a_token_that_would_mostly_match_across_words_is_left_out(kind):
    corpus = [["し", "た", "。"]] * 50 + [["した"], ["くだ"]] * 5
    model = toy_model("lm").with_words([("し", "た", "。"), "した", "くだ"])
    tokenizer = train_tokenizer(["".join(words) for words in corpus], model, 300, kind)
    assert [words_of(tokenizer, text) for text in ("した", "くだ")] == [["し", "た"], ["くだ"]]


def test_unigram_keeps_the_common_parts_of_words_that_do_not_fit():
    chance = random.Random(0)
    parts = ["".join(chance.choices("abcdefghijklmnop", k=4)) for _ in range(60)]
    words = ["".join(chance.sample(parts, 3)) for _ in range(600)]
    tokenizer = train_tokenizer(words[:500], "ja", 256 + 150)
    assert sum(map(len, tokenizer.encode_batch(words[500:]))) < 3.3 * 100


@each_kind
def test_special_tokens(kind):
    specials = ["<|end|>", AddedToken("<｜始｜>", special=True), "[PAD]", "<|end|>"]
    texts = [f"<｜始｜>{text}<|end|>" for text in JAPANESE]
    tokenizer = train_tokenizer(texts, "ja", 300, kind, special_tokens=specials)
    tokenizer = Tokenizer.from_str(tokenizer.to_str())
    ids = tokenizer.encode("<｜始｜>猫[PAD]<|end|>").ids
    assert (ids[0], ids[-2:], tokenizer.get_vocab_size()) == (1, [2, 0], 300)
    assert tokenizer.decode(ids) == "猫"
    assert tokenizer.decode(ids, skip_special_tokens=False) == "<｜始｜>猫[PAD]<|end|>"
    assert tokenizer.token_to_id("end") is None


def test_every_form_of_input_gives_the_same(write, tmp_path):
    rows = [{"text": text, "id": 1} for text in JAPANESE]
    table = write("rows.jsonl", "\n".join(map(json.dumps, rows)))
    dataset = Dataset.from_list([*rows, {"text": None, "id": 2}])
    forms = [
        iter(JAPANESE),
        [JAPANESE[:100], JAPANESE[100:]],
        rows,
        dataset,
        dataset.with_format("numpy"),
        dataset["text"],
        dataset.to_iterable_dataset(),
        pd.DataFrame(rows),
        pd.Series([*JAPANESE, None]),
        table,
        [str(table)],
        str(tmp_path / "*.jsonl"),
    ]
    expected = train_tokenizer(JAPANESE, "ja", 300).to_str()
    for texts in forms:
        assert train_tokenizer(texts, "ja", 300).to_str() == expected, texts
    renamed = dataset.rename_column("text", "body")
    assert train_tokenizer(renamed, "ja", 300, column="body").to_str() == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932"])
def test_files_are_read_in_their_encoding(write, encoding):
    path = write("raw.txt", "\n".join(JAPANESE), encoding)
    assert words_of(train_tokenizer([path], "ja", 400), "先生と音楽") == ["先生", "と", "音楽"]


@pytest.mark.parametrize(
    ("texts", "options", "error", "message"),
    [
        ([], {}, InputError, "no text"),
        (["", " \n", None], {}, InputError, "no text"),
        (["<s>"], {"special_tokens": ["<s>"]}, InputError, "no text"),
        ("missing.txt", {}, InputError, "missing.txt"),
        (["missing.txt"], {}, InputError, "missing.txt"),
        (["data/wiki_00", "data/wiki_01"], {}, InputError, "wiki_00"),
        (["missing.md"], {}, InputError, "missing.md"),
        (["missing/*"], {}, InputError, "missing/"),
        ("猫が好き", {}, InputError, "put it in a list$"),
        ([__file__, "missing"], {}, InputError, "missing"),
        (["猫", 3], {}, TypeError, "text 2 is no str but int"),
        (None, {}, TypeError, "paths, a Dataset or strings"),
        (DatasetDict(train=Dataset.from_dict({"a": ["猫"]})), {}, InputError, "one split"),
        (Dataset.from_dict({"a": ["猫"], "b": [1]}), {}, InputError, "no column 'text'"),
        (["猫"], {"vocab_size": 255}, InputError, "below the alphabet.*at least 256"),
        (["猫"], {"vocab_size": 256, "special_tokens": ["<s>"]}, InputError, "at least 257"),
        (["猫"], {"kind": "wordpiece"}, InputError, "unigram"),
        (["猫"], {"special_tokens": "<s>"}, TypeError, "must be a list"),
        (["猫"], {"special_tokens": ["<é>"]}, InputError, "cannot be a special token"),
    ],
)
def test_bad_input(texts, options, error, message):
    with pytest.raises(error, match=message):
        train_tokenizer(texts, toy_model("lm"), **options)


@each_kind
def test_a_shortfall_is_reported(kind, caplog):
    with caplog.at_level(logging.WARNING, "spacy_ws"):
        size = train_tokenizer(["猫が好き"], "ja", kind=kind).get_vocab_size()
    assert f"only {size} of the 32000 tokens" in caplog.text


def test_base64_offers_few_pieces_and_leaves_words_whole():
    junk = base64.encodebytes(random.Random(0).randbytes(300_000)).decode()
    tokenizer = train_tokenizer([junk, *["図書館で reading"] * 5], "ja", 30_000)
    assert len(tokenizer.encode(" reading").ids) == 1
    assert max(map(len, tokenizer.encode(junk[:2000]).tokens)) <= 4
