"""`SegmenterTokenizerFast` against the library running our plain pre-tokenizer."""

import json
import random
import unicodedata

import numpy as np
import pytest
from tokenizers import AddedToken, Regex, Tokenizer, models, processors, trainers
from tokenizers import normalizers as n
from tokenizers import pre_tokenizers as p

import tokenizer_ext
from tests import toy
from tests.conftest import toy_model
from tokenizer_ext.encoding.rows import LEAST_TO_FRAME

transformers = pytest.importorskip("transformers", reason="needs the transformers extra")

SPECIAL = ["[UNK]", "[CLS]", "[SEP]", "[PAD]"]
WITH_BYTES = [*SPECIAL, *(f"<0x{byte:02X}>" for byte in range(256))]
FRAGMENTS = [
    *(piece for piece in toy.PIECES if piece != "\ud800"),
    *["ｶﾒﾗ", "ｶﾞｲﾄﾞ", "ＡＢ", "（", "，", "İ", "é", "ß", "ﬁ", "한", " ", "  ", '"', "\\", "\uffff"],
    *["Star Pay", "hello", "[SEP]", "<m>", "<x>", "ab", "?"],
]
NORMALISERS = [
    lambda: None,
    n.NFKC,
    n.NFD,
    lambda: n.Sequence([n.NFKC(), n.Lowercase()]),
    lambda: n.Sequence([n.NFKD(), n.StripAccents(), n.NFC(), n.Strip()]),
    lambda: n.Sequence([n.Nmt(), n.Replace(Regex(" {2,}"), " "), n.Replace("猫", "子猫")]),
    lambda: n.Sequence([n.Prepend("▁"), n.Replace(" ", "▁")]),
    n.BertNormalizer,
]
STEPS = [
    lambda ours: [ours],
    lambda ours: [ours, p.Metaspace(prepend_scheme="first")],
    lambda ours: [ours, p.Metaspace()],
    lambda ours: [ours, p.ByteLevel()],
    lambda ours: [ours, p.Punctuation(), p.Digits(True)],
    lambda ours: [p.Whitespace(), ours, p.Split("が", "removed")],
    lambda ours: [p.Metaspace(prepend_scheme="first"), ours],
]
MODELS = [
    lambda: (models.WordPiece(unk_token="[UNK]"), trainers.WordPieceTrainer, {}),
    lambda: (models.BPE(unk_token="[UNK]"), trainers.BpeTrainer, {}),
    lambda: (models.BPE(byte_fallback=True), trainers.BpeTrainer, {"special_tokens": WITH_BYTES}),
    lambda: (models.BPE(), trainers.BpeTrainer, {}),
    lambda: (models.Unigram(), trainers.UnigramTrainer, {"unk_token": "[UNK]"}),
    lambda: (models.WordLevel(unk_token="[UNK]"), trainers.WordLevelTrainer, {}),
]
PROCESSORS = [
    processors.BertProcessing(("[SEP]", 2), ("[CLS]", 1)),
    processors.RobertaProcessing(("[SEP]", 2), ("[CLS]", 1)),
    processors.ByteLevel(),
    processors.TemplateProcessing("$A [SEP]", "$B:1 [SEP] $A", [("[SEP]", 2)]),
    processors.TemplateProcessing("[CLS]:1 [CLS] $A:2", "$A $B", [("[CLS]", 1)]),
    processors.TemplateProcessing("$A [SEP] $A", "$A $B", [("[SEP]", 2)]),
    processors.Sequence([processors.ByteLevel(), processors.TemplateProcessing("$A", "$B $A")]),
    None,
]
ADDED = [
    AddedToken("<m>", lstrip=True, special=True),
    AddedToken("<x>", rstrip=True, normalized=False),
    AddedToken("ab", single_word=True),
    AddedToken("ｶﾒﾗ"),
    AddedToken("書館"),
    AddedToken("?"),
]


def random_text(rng):
    return "".join(rng.choices(FRAGMENTS, k=rng.randrange(12)))


def random_tokenizer(rng, seed):
    model, trainer, options = rng.choice(MODELS)()
    plain = Tokenizer(model)
    plain.normalizer = NORMALISERS[seed % len(NORMALISERS)]()
    segmenter = toy_model("ja").with_words(["Star Pay"])
    ours = tokenizer_ext.pre_tokenizer(segmenter, keep_whitespace=rng.random() < 0.4)
    plain.pre_tokenizer = p.Sequence(STEPS[seed % len(STEPS)](ours))
    options = {"vocab_size": 250, "special_tokens": SPECIAL, "show_progress": False} | options
    plain.train_from_iterator([random_text(rng) for _ in range(30)], trainer(**options))
    plain.post_processor = rng.choice(PROCESSORS)
    return plain


def random_call(rng, plain):
    """Sets `plain` up for a call, and returns the same settings as transformers takes them."""
    options = {"add_special_tokens": rng.random() < 0.8, "is_split_into_words": rng.random() < 0.2}
    plain.encode_special_tokens = options["split_special_tokens"] = rng.random() < 0.2
    plain.no_truncation()
    plain.no_padding()
    length = rng.randrange(20, 30)
    if rng.random() < 0.6:
        stride = rng.choice([0, 0, 2])
        plain.enable_truncation(length, stride=stride)
        options |= {"truncation": True, "max_length": length, "stride": stride}
    if rng.random() < 0.5:
        is_fixed, side = (
            "truncation" in options and rng.random() < 0.5,
            rng.choice(["left", "right"]),
        )
        multiple = None if "truncation" in options else rng.choice([None, 8])
        plain.enable_padding(
            direction=side,
            pad_id=3,
            length=length if is_fixed else None,
            pad_to_multiple_of=multiple,
        )
        padding = "max_length" if is_fixed else True
        options |= {"padding": padding, "padding_side": side, "pad_to_multiple_of": multiple}
    return options


def states(encodings):
    return [json.loads(encoding.__getstate__()) for encoding in encodings]


@pytest.mark.parametrize("seed", range(len(NORMALISERS) * len(STEPS)))
def test_every_field_equals_that_of_the_plain_pre_tokenizer(seed):
    rng = random.Random(seed)
    plain = random_tokenizer(rng, seed)
    fast = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=plain, pad_token="[PAD]")
    plain.model = fast.backend_tokenizer.model  # JSON rounds Unigram's scores, which breaks ties
    fast.backend_tokenizer.post_processor = plain.post_processor  # transformers replaces None
    for call in range(30):
        if call % 10 == 9:
            tokens = rng.sample(ADDED, 2)
            plain.add_tokens(tokens)
            fast.add_tokens(tokens)
        options = random_call(rng, plain)
        is_split, size = options["is_split_into_words"], rng.choice([1, 5, LEAST_TO_FRAME])
        sides = [
            [
                [random_text(rng) for _ in range(3)] if is_split else random_text(rng)
                for _ in range(size)
            ]
            for _ in range(rng.choice([1, 2]))
        ]
        inputs = list(zip(*sides, strict=True)) if len(sides) == 2 else sides[0]
        expected = plain.encode_batch(inputs, is_split, options["add_special_tokens"])
        batch = fast(*sides, return_offsets_mapping=True, **options)
        assert states(batch.encodings) == states(expected), (inputs, options)
        assert batch["input_ids"] == [encoding.ids for encoding in expected]
        assert batch["offset_mapping"] == [encoding.offsets for encoding in expected]


@pytest.mark.parametrize("seed", [0, 1])
def test_a_batch_of_many_words(seed):
    plain = random_tokenizer(random.Random(0), seed)
    fast = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=plain)
    plain.model = fast.backend_tokenizer.model
    texts = [" ".join(toy.loanwords(700)), *toy.loanwords(300, seed=1)]
    assert states(fast(texts).encodings) == states(plain.encode_batch(texts))


@pytest.mark.parametrize("form", ["NFC", "NFKC"])
def test_the_library_leaves_alone_what_python_finds_in_form(form):
    characters = map(chr, [*range(0xD800), *range(0xE000, 0x30000)])
    text = " ".join(c for c in characters if unicodedata.is_normalized(form, c))
    assert getattr(n, form)().normalize_str(text) == text


def test_a_subclass_of_str_that_needs_no_normalising():
    tokenizer = Tokenizer(models.WordLevel({"?": 0, "我们": 1}, "?"))
    tokenizer.normalizer = n.NFKC()
    fast = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=tokenizer, segmenter="zh")
    assert fast(np.str_("我们喜欢"))["input_ids"] == [1, 0]


@pytest.mark.parametrize("texts", ["猫 犬", "", ["猫 犬 猫", ""], ["猫" * 9 + " 犬" * 3000] * 2])
@pytest.mark.parametrize("tensors", [None, "np"])
@pytest.mark.parametrize("overflows", [False, True])
def test_offsets_come_as_transformers_gives_them(texts, tensors, overflows):
    plain = Tokenizer(models.WordLevel({"?": 0, "猫": 1, "犬": 2}, "?"))
    plain.pre_tokenizer = p.WhitespaceSplit()
    stock = transformers.PreTrainedTokenizerFast(tokenizer_object=plain, pad_token="?")
    options = {"return_offsets_mapping": True, "return_length": True, "return_tensors": tensors}
    if overflows:
        options |= {"truncation": True, "max_length": 2, "return_overflowing_tokens": True}
    ours = tokenizer_ext.SegmenterTokenizerFast.wrap(stock, toy_model("ja"))
    found, expected = (one(texts, padding=True, **options) for one in (ours, stock))
    assert list(found) == list(expected)
    for name in expected:
        assert type(found[name]) is type(expected[name])
        np.testing.assert_array_equal(found[name], expected[name], strict=True)
