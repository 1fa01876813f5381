"""`wrap`, the `word_ids` column and the collator."""

import copy
import pickle
from itertools import groupby

import numpy as np
import pytest
from datasets import Dataset
from tokenizers import (
    AddedToken,
    Tokenizer,
    models,
    normalizers,
    pre_tokenizers,
    processors,
    trainers,
)

import spacy_ws
import tokenizer_ext

transformers = pytest.importorskip("transformers", reason="needs the transformers extra")
wrap = tokenizer_ext.SegmenterTokenizerFast.wrap

VOCABULARY = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *"我们喜欢北京用", "app", "##15"]
TEXT = "我们喜欢北京"


def make_bert(kind=transformers.BertTokenizer, **options):
    options = {"do_lower_case": True, **options}  # whose default has changed
    return kind(vocab={token: k for k, token in enumerate(VOCABULARY)}, **options)


@pytest.fixture(scope="module")
def wrapped():
    return wrap(make_bert(), "zh")


def copies(tokenizer, folder):
    tokenizer.save_pretrained(folder)
    return tokenizer, transformers.AutoTokenizer.from_pretrained(folder), copy.deepcopy(tokenizer)


def test_a_chinese_bert_keeps_its_ids(wrapped, tmp_path):
    bert = make_bert()
    texts, pairs = ["我们喜欢 北京App15"] * 4, ["北京"] * 4
    for one in copies(wrapped, tmp_path):
        batch = one(texts, pairs)
        assert dict(batch) == dict(bert(texts, pairs))
        assert batch.word_ids(0) == [None, 0, 0, 1, 1, 2, 2, 3, 3, None, 0, 0, None]
        assert one.mask_token_id == bert.mask_token_id
    direct = type(wrapped)(tokenizer_object=bert.backend_tokenizer, segmenter="zh")
    assert direct("我们").word_ids() == [None, 0, 0, None]


def test_windows_padding_and_given_words(wrapped):
    options = {"max_length": 7, "stride": 1, "truncation": "only_second", "padding": True}
    options |= {"return_overflowing_tokens": True, "return_offsets_mapping": True}
    batch = wrapped(["我"], [TEXT], **options)
    assert dict(batch) == dict(make_bert()(["我"], [TEXT], **options))
    assert [batch.word_ids(row)[3:6] for row in range(3)] == [[0, 0, 1], [1, 1, 2], [2, 2, None]]
    given = wrapped(["我们喜", "欢"], is_split_into_words=True)
    assert given.word_ids() == [None, 0, 0, 0, 1, None]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("我们[MASK]北京", [0, 0, 1, 2, 2]),
        ("[MASK] [SEP]北京", [0, 1, 2, 2]),
        ("我们\u200b\x00 北京", [0, 0, 1, 1]),
        ("我们去南京", [0, 0, 1, 2, 2]),  # with [UNK] inside a word
    ],
)
def test_numbers_never_skip(wrapped, text, numbers):
    assert wrapped(text, add_special_tokens=False).word_ids() == numbers


@pytest.mark.parametrize("size", [0, 1000])
@pytest.mark.parametrize(
    "style",
    [
        {"pre_tokenizer": pre_tokenizers.Metaspace()},
        {"pre_tokenizer": pre_tokenizers.Metaspace(split=False)},
        {"pre_tokenizer": pre_tokenizers.ByteLevel(), "post_processor": processors.ByteLevel()},
        {"pre_tokenizer": pre_tokenizers.ByteLevel(add_prefix_space=False)},
        {
            "normalizer": normalizers.Sequence(
                [normalizers.Prepend("▁"), normalizers.Replace(" ", "▁")]
            )
        },
    ],
)
def test_spaces_go_with_the_next_word(style, size):
    words = ["hello", "big", "world", "<mask>", "北京"]
    backend = Tokenizer(models.BPE())
    for name, step in style.items():
        setattr(backend, name, step)
    backend.train_from_iterator(
        [*words, " hello", " big", " world"], trainers.BpeTrainer(vocab_size=size)
    )
    plain = transformers.PreTrainedTokenizerFast(
        tokenizer_object=backend, mask_token=AddedToken("<mask>", normalized=False, special=True)
    )
    text = "hello big  world <mask>北京 "
    batch = wrap(plain, "zh")(text)
    assert batch["input_ids"] == plain(text)["input_ids"]
    assert [number for number, _ in groupby(batch.word_ids())] == [0, 1, 2, 3, 4]
    for number, (start, end) in zip(batch.word_ids(), batch.encodings[0].offsets, strict=True):
        assert text[start:end].strip() in words[number]


def test_words_that_share_a_token_share_a_number():
    backend = Tokenizer(
        models.Unigram([(token, -1.0) for token in ["?", "我", "们喜", "欢", "北京"]], 0)
    )
    plain = transformers.PreTrainedTokenizerFast(tokenizer_object=backend)
    assert wrap(plain, "zh")(TEXT).word_ids() == [0, 0, 0, 1]


def test_settings_are_kept(tmp_path):
    bert = make_bert(model_max_length=9, padding_side="left", image_token="<image>")
    if not hasattr(bert, "sanitize_control_tokens"):
        pytest.skip("this version of transformers does not sanitize")
    bert.chat_template = "{% for m in messages %}{{ m.content }}[SEP]{% endfor %}"
    bert.sanitize_control_tokens = True
    chats = [[{"role": "user", "content": text}] for text in ("我们[SEP]", "北京")]
    expected = bert.apply_chat_template(chats, padding=True)["input_ids"]
    assert expected[0].count(bert.sep_token_id) == 1
    for one in copies(wrap(bert, "zh"), tmp_path):
        assert one.apply_chat_template(chats, padding=True)["input_ids"] == expected
        assert (one.model_max_length, one.image_token_id) == (9, bert.image_token_id)


PIECES = [(token, -1.0) for token in ["<unk>", "<s>", "</s>", "<pad>", "▁", *TEXT]]


@pytest.mark.parametrize("name", ["XLNet", "T5", "XLMRoberta", "DebertaV2"])
def test_other_classes_give_the_same_rows(name, tmp_path):
    theirs = getattr(transformers, f"{name}Tokenizer")(vocab=PIECES)
    arguments, options = ([TEXT, "我"], ["北京", "们"]), {"return_token_type_ids": True}
    for one in copies(wrap(theirs, "zh"), tmp_path):
        expected = theirs(*arguments, padding=True, **options)
        assert dict(one(*arguments, padding=True, **options)) == dict(expected)


class Shouting(transformers.BertTokenizer):
    def decode(self, *arguments, **options):
        return super().decode(*arguments, **options).upper()


def test_behaviour_that_would_be_lost_is_refused(wrapped):
    with pytest.raises(spacy_ws.InputError, match=r"MBart50Tokenizer .* _switch_to_target_mode"):
        wrap(transformers.MBart50Tokenizer(), "zh")
    with pytest.raises(spacy_ws.InputError, match="its own decode"):
        wrap(make_bert(Shouting), "zh")
    cutting = type(wrapped)(
        tokenizer_object=make_bert().backend_tokenizer, segmenter="ja", keep_token_ids=False
    )
    assert wrap(cutting, "ja")("App15")["input_ids"] == cutting("App15")["input_ids"]
    with pytest.raises(spacy_ws.InputError, match="another segmenter"):
        wrap(cutting, "zh")


def test_load_tokenizer_keeps_the_numbering(wrapped, tmp_path):
    wrapped.save_pretrained(tmp_path / "a")
    tokenizer_ext.save_tokenizer(tokenizer_ext.load_tokenizer(tmp_path / "a"), tmp_path / "b")
    loaded = tokenizer_ext.load_tokenizer(tmp_path / "b")
    assert loaded.encode(TEXT).word_ids == [None, 0, 0, 1, 1, 2, 2, None]
    assert loaded.encode(TEXT).ids == wrapped(TEXT)["input_ids"]


def test_the_column_has_the_shape_of_the_ids(wrapped):
    one = [None, 0, 0, None]
    assert wrapped("我们", return_word_ids=True)["word_ids"] == one
    assert wrapped("", add_special_tokens=False, return_word_ids=True)["word_ids"] == []
    assert wrapped(["我们", ""], return_word_ids=True)["word_ids"] == [one, [None, None]]
    assert "word_ids" not in wrapped("我们")
    tensor = wrapped("我们", return_word_ids=True, return_tensors="np")["word_ids"]
    assert tensor.tolist() == [[-1, 0, 0, -1]]

    rows = [wrapped(text, return_word_ids=True) for text in ("我们", "")]
    assert wrapped.pad(rows, padding_side="left")["word_ids"] == [one, [None] * 4]
    assert wrapped.pad(rows[0], "max_length", 5)["word_ids"] == [*one, None]
    batch = transformers.DataCollatorWithPadding(wrapped, return_tensors="np")(rows)
    assert batch["word_ids"].tolist() == [[-1, 0, 0, -1], [-1] * 4]


@pytest.fixture(params=["np", "pt"])
def tensors(request):
    if request.param == "pt":
        pytest.importorskip("torch", reason="needs PyTorch")
    return request.param


def mapped(tokenizer, texts, **options):
    data = Dataset.from_dict({"text": texts})
    return data.map(
        lambda batch: tokenizer(batch["text"], return_word_ids=True, **options),
        batched=True,
        remove_columns="text",
    )


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("formatted", [False, True])
def test_whole_words_are_masked_at_the_given_rates(tensors, side, formatted):
    tokenizer = wrap(make_bert(padding_side=side), "zh")
    data = mapped(tokenizer, [TEXT * 3, TEXT] * 300, return_special_tokens_mask=formatted)
    rows = list(data.with_format({"np": "numpy", "pt": "torch"}[tensors] if formatted else None))
    options = {
        "mlm_probability": 0.3,
        "pad_to_multiple_of": 8,
        "return_tensors": tensors,
        "seed": 1,
    }
    batch = tokenizer_ext.WholeWordCollator(tokenizer, **options)(rows)
    stock = transformers.DataCollatorForLanguageModeling(tokenizer, **options)(
        list(data.remove_columns("word_ids"))
    )
    assert type(batch) is type(stock)
    assert {k: (v.dtype, v.shape) for k, v in batch.items()} == {
        k: (v.dtype, v.shape) for k, v in stock.items()
    }

    inputs, labels = np.asarray(batch["input_ids"]), np.asarray(batch["labels"])
    ids = tokenizer.pad(data[:], pad_to_multiple_of=8, return_tensors="np")["input_ids"]
    is_chosen, is_text = labels != -100, ids > tokenizer.mask_token_id
    assert (labels[is_chosen] == ids[is_chosen]).all()
    assert (inputs[~is_chosen] == ids[~is_chosen]).all()
    assert not is_chosen[~is_text].any()
    chosen = is_chosen[is_text].reshape(-1, 2)  # every word has two tokens
    assert (chosen[:, 0] == chosen[:, 1]).all()
    assert chosen.mean() == pytest.approx(0.3, abs=0.03)
    assert (chosen[1:, 0] & chosen[:-1, 0]).mean() == pytest.approx(0.09, abs=0.02)
    after, before = (array[is_chosen].reshape(-1, 2) for array in (inputs, ids))
    assert (after == tokenizer.mask_token_id).all(1).mean() == pytest.approx(0.8, abs=0.04)
    assert (after == before).all(1).mean() == pytest.approx(0.1, abs=0.03)

    again = pickle.loads(pickle.dumps(tokenizer_ext.WholeWordCollator(tokenizer, **options)))
    assert (again(rows)["input_ids"] == batch["input_ids"]).all()
    assert (again(rows)["input_ids"] != batch["input_ids"]).any()


@pytest.mark.parametrize("special", [False, True])
def test_the_sides_of_a_pair_are_masked_apart(wrapped, special):
    rows = [wrapped("我们", "北京", add_special_tokens=special, return_word_ids=True)] * 100
    collate = tokenizer_ext.WholeWordCollator(
        wrapped, mlm_probability=0.5, return_tensors="np", seed=0
    )
    assert set((collate(rows)["labels"] != -100).sum(axis=1)) == {0, 2, 4}


def test_other_options_and_bad_rows(wrapped):
    def collate(rows, **options):
        return tokenizer_ext.WholeWordCollator(wrapped, return_tensors="np", seed=0, **options)(
            rows
        )

    row = wrapped("我们", return_word_ids=True)
    assert collate([row], mlm=False)["labels"].tolist() == [row["input_ids"]]
    by_token = collate([row] * 50, whole_word_mask=False, mlm_probability=0.5)
    assert set((by_token["labels"] != -100).sum(axis=1)) == {0, 1, 2}
    for bad in (wrapped("我们"), row["input_ids"]):
        with pytest.raises(spacy_ws.InputError, match="return_word_ids=True"):
            collate([row, bad])
    with pytest.raises(spacy_ws.InputError, match="3 input_ids but 4 word_ids"):
        collate([{**row, "input_ids": row["input_ids"][:3]}])


def test_a_model_learns_from_a_data_loader(wrapped):
    torch = pytest.importorskip("torch", reason="needs PyTorch")
    collate = tokenizer_ext.WholeWordCollator(wrapped, mlm_probability=0.5, seed=1)
    loader = torch.utils.data.DataLoader(
        mapped(wrapped, [TEXT, "北京"] * 8), 16, collate_fn=collate
    )
    sizes = {"hidden_size": 8, "num_hidden_layers": 1, "num_attention_heads": 1}
    model = transformers.BertForMaskedLM(transformers.BertConfig(vocab_size=len(wrapped), **sizes))
    assert 0 < model(**next(iter(loader))).loss < 10
