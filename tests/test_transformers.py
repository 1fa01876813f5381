import copy
import os
import pickle
import subprocess
import sys

import pytest
from datasets.fingerprint import Hasher
from hypothesis import given
from hypothesis import strategies as st
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, processors, trainers

import spacy_ws
import tokenizer_ext
from tests import toy

transformers = pytest.importorskip("transformers", reason="needs the transformers extra")

TEXTS = ["".join(words) for words in toy.sentences(200)]
TEXT, TOKENS = "ｶﾒﾗが猫と学校", ["カメラ", "が", "猫と", "学校"]


def build(*later_steps, **options):
    segmenter = spacy_ws.train("lm", toy.sentences(100)).with_words(["猫と"])
    backend = Tokenizer(models.WordPiece(unk_token="[UNK]"))
    backend.normalizer = normalizers.NFKC()
    steps = [tokenizer_ext.pre_tokenizer(segmenter, **options), *later_steps]
    backend.pre_tokenizer = pre_tokenizers.Sequence(steps)
    special = ["[UNK]", "[CLS]", "[SEP]", "[PAD]"]
    backend.train_from_iterator(TEXTS, trainers.WordPieceTrainer(special_tokens=special))
    backend.post_processor = processors.BertProcessing(("[SEP]", 2), ("[CLS]", 1))
    names = {f"{token[1:-1].lower()}_token": token for token in special}
    return tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=backend, **names)


@pytest.fixture(scope="module")
def tokenizer():
    return build()


def test_pairs_padding_truncation_and_offsets(tokenizer):
    first, second = [TEXT, "山"] * 2, ["犬が好き。"] * 4
    batch = tokenizer(first, second, padding=True, truncation=True, max_length=9)
    tokenizer("a later call with other settings")
    assert batch.tokens(0) == ["[CLS]", *TOKENS[:3], "[SEP]", "犬", "が", "好き", "[SEP]"]
    assert batch.word_ids(1) == [None, 0, None, 0, 1, 2, 3, None, None]
    assert batch["attention_mask"][1] == [1] * 8 + [0]
    assert batch.token_to_chars(0, 1) == (0, 3)
    assert pickle.loads(pickle.dumps(batch)).word_ids(1) == batch.word_ids(1)
    offsets = tokenizer(TEXT, return_offsets_mapping=True)["offset_mapping"]
    assert [TEXT[a:b] for a, b in offsets[1:-1]] == ["ｶﾒﾗ", *TOKENS[1:]]


@pytest.fixture(
    scope="module",
    params=[
        ((), {}),
        ((pre_tokenizers.ByteLevel(),), {"keep_whitespace": True}),
        ((pre_tokenizers.Metaspace(prepend_scheme="first"),), {}),
    ],
)
def variant(request):
    return build(*request.param[0], **request.param[1])


@given(st.lists(toy.storable_text | st.just("猫[SEP]と"), min_size=4, max_size=5), st.booleans())
def test_batches_equal_the_full_pipeline(variant, texts, paired):
    arguments = (texts, texts[::-1] if paired else None)
    options = {"padding": True, "truncation": True, "max_length": 20, "return_token_type_ids": True}
    full = variant(*arguments, return_offsets_mapping=True, **options)
    quick = variant(*arguments, **options)
    assert [encoding.offsets for encoding in quick.encodings] == full.pop("offset_mapping")
    assert dict(quick) == dict(full)


def test_pickle_deepcopy_repr_and_hash(tokenizer):
    for clone in (pickle.loads(pickle.dumps(tokenizer)), copy.deepcopy(tokenizer)):
        assert clone.tokenize(TEXT) == TOKENS
    assert "SegmenterTokenizerFast" in repr(tokenizer)
    assert "lm" in repr(tokenizer.backend_tokenizer)
    other = type(tokenizer)(tokenizer_object=tokenizer.backend_tokenizer, segmenter="ja")
    assert Hasher.hash(tokenizer) == Hasher.hash(tokenizer) != Hasher.hash(other)


def test_train_new_from_iterator(tokenizer):
    new = tokenizer.train_new_from_iterator(
        [TEXTS, ["猫と象"] * 9], 500, new_special_tokens=["<x>"]
    )
    assert new.tokenize(TEXT + "<x>象") == [*TOKENS, "<x>", "象"]
    assert new.pad_token == "[PAD]"
    assert not any("が" in token and len(token.strip("#")) > 1 for token in new.get_vocab())


LOAD = f"""
import sys
from transformers import AutoTokenizer

def attempt(folder, **options):
    try:
        tokenizer = AutoTokenizer.from_pretrained(folder, **options)
        print("=", *tokenizer.tokenize({TEXT!r}))
        return tokenizer
    except Exception as error:
        print("= refused", "needs spacy-ws" in str(error) or "custom code" in str(error))

folders = sys.argv[1:]
for folder in folders:
    attempt(folder, trust_remote_code=False)
attempt(folders[0], trust_remote_code=True).save_pretrained(folders[0])
for folder in folders:
    attempt(folder)
"""


def test_a_new_process_loads_it_or_fails_loudly(tokenizer, tmp_path):
    folders = [tmp_path / name for name in ("alone", "bert", "qwen2")]
    for folder in folders:
        tokenizer.save_pretrained(folder)
    for folder in folders[1:]:
        (folder / "config.json").write_text(f'{{"model_type": "{folder.name}"}}')
    environment = os.environ | {"HF_HOME": str(tmp_path / "home"), "HF_HUB_OFFLINE": "1"}
    command = [sys.executable, "-c", LOAD, *folders]
    output = subprocess.check_output(command, text=True, env=environment, stdin=subprocess.DEVNULL)
    assert output.splitlines() == ["= refused True"] * 3 + ["= " + " ".join(TOKENS)] * 4


def test_wrapping_a_chinese_bert_keeps_its_ids(tmp_path):
    vocabulary = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *"我们喜欢北京用", "app", "##15"]
    bert = transformers.BertTokenizer(
        vocab={token: k for k, token in enumerate(vocabulary)}, do_lower_case=True
    )
    wrapped = tokenizer_ext.SegmenterTokenizerFast.wrap(bert, "zh")
    wrapped.save_pretrained(tmp_path)
    texts, pairs = ["我们喜欢 北京App15"] * 4, ["北京"] * 4
    for one in (
        wrapped,
        transformers.AutoTokenizer.from_pretrained(tmp_path),
        copy.deepcopy(wrapped),
    ):
        batch = one(texts, pairs)
        assert dict(batch) == dict(bert(texts, pairs))
        assert batch.word_ids(0) == [None, 0, 0, 1, 1, 2, 2, 3, 3, None, 0, 0, None]
        assert one.mask_token_id == bert.mask_token_id
    direct = type(wrapped)(tokenizer_object=bert.backend_tokenizer, segmenter="zh")
    assert direct("我们").word_ids() == [None, 0, 0, None]
