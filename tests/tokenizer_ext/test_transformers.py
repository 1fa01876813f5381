import asyncio
import copy
import os
import pickle
import subprocess
import sys

import pytest
from datasets.fingerprint import Hasher
from tokenizers import (
    Encoding,
    Tokenizer,
    models,
    normalizers,
    pre_tokenizers,
    processors,
    trainers,
)

import spacy_ws
import tokenizer_ext
from tests import FIXTURES, toy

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


@pytest.mark.parametrize(
    "steps",
    [
        lambda ours: [ours, pre_tokenizers.Metaspace(prepend_scheme="first")],
        lambda ours: [pre_tokenizers.Digits(), ours, pre_tokenizers.ByteLevel()],
    ],
)
def test_a_new_vocabulary_equals_that_of_direct_training(steps):
    def untrained():
        backend = Tokenizer(models.BPE())
        # Run twice, this normaliser would give another text.
        backend.normalizer = normalizers.Sequence([normalizers.Replace("猫", "猫猫")])
        backend.pre_tokenizer = pre_tokenizers.Sequence(steps(tokenizer_ext.pre_tokenizer("ja")))
        return backend

    direct, options = untrained(), {"initial_alphabet": pre_tokenizers.ByteLevel.alphabet()}
    direct.train_from_iterator(TEXTS, trainers.BpeTrainer(vocab_size=2000, **options))
    fast = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=untrained())
    new = fast.train_new_from_iterator([TEXTS], 2000, **options)
    assert new.get_vocab() == direct.get_vocab()
    assert new(TEXTS)["input_ids"] == [encoding.ids for encoding in direct.encode_batch(TEXTS)]


def test_the_backend_has_the_segmenter_in_all_that_it_does(tmp_path):
    backend = build().backend_tokenizer
    backend.train_from_iterator(["猫と象"] * 9, trainers.WordPieceTrainer(special_tokens=["[UNK]"]))
    backend.post_processor = None
    assert backend.encode("猫と象").tokens == ["猫と", "象"]
    assert backend.encode_batch_fast(["猫と象"])[0].ids == backend.encode("猫と象").ids
    assert asyncio.run(backend.async_encode("猫と象")).tokens == ["猫と", "象"]
    backend.pre_tokenizer = pre_tokenizers.Sequence(
        [backend.pre_tokenizer, pre_tokenizers.Metaspace()]
    )
    assert backend.pre_tokenizer.pre_tokenize_str("猫と象") == [("▁猫と", (0, 2)), ("▁象", (2, 3))]
    with pytest.raises(spacy_ws.InputError, match="save_tokenizer"):
        backend.save(str(tmp_path / "tokenizer.json"))


@pytest.mark.parametrize("size", [1, 4])
@pytest.mark.parametrize("row", [["猫", "が", "好き"], ["猫"], ("猫", None), ["猫", ["が"]]])
def test_lists_of_words_must_be_declared(tokenizer, row, size):
    with pytest.raises(TypeError, match="is_split_into_words"):
        tokenizer([row] * size)


def test_a_lone_surrogate_is_named(tokenizer):
    with pytest.raises(TypeError, match="lone surrogate"):
        tokenizer(["猫", "\ud800"])


def test_encodings_are_a_list_that_later_changes_leave_alone():
    tokenizer = build()
    before = tokenizer([TEXT] * 4)
    tokenizer.add_tokens(["が猫"])
    after = tokenizer([TEXT] * 4)
    both = before.encodings + after.encodings
    assert all(type(encoding) is Encoding for encoding in both)
    assert [encoding.ids for encoding in both] == before["input_ids"] + after["input_ids"]
    assert before.tokens(3)[1:-1] == TOKENS
    assert after.tokens(3)[1:-1] == ["カメラ", "が猫", "と", "学校"]


@pytest.mark.parametrize("kind", ["BPE", "Unigram"])
def test_a_sampling_model_draws_for_each_word_and_describes_what_it_drew(kind):
    tokens = [*"猫とカメラ", "カメ", "カメラ"]
    if kind == "BPE":
        merges = [("カ", "メ"), ("カメ", "ラ")]
        backend = Tokenizer(models.BPE({token: k for k, token in enumerate(tokens)}, merges))
    else:
        backend = Tokenizer(models.Unigram([(token, -1.0) for token in ["?", *tokens]], 0))
    backend.pre_tokenizer = tokenizer_ext.pre_tokenizer("ja")
    fast = tokenizer_ext.SegmenterTokenizerFast(tokenizer_object=backend)
    assert fast.tokenize("カメラ") == ["カメラ"]
    name, value = ("dropout", 0.5) if kind == "BPE" else ("alpha", 0.01)
    if not hasattr(backend.model, name):
        pytest.skip("this version of tokenizers cannot sample from Unigram")
    setattr(fast.backend_tokenizer.model, name, value)
    batch = fast(["猫とカメラ"] * 200)
    assert len(set(map(tuple, batch["input_ids"]))) > 1
    for row, ids in enumerate(batch["input_ids"]):
        assert batch.tokens(row) == fast.convert_ids_to_tokens(ids)
        assert batch.word_ids(row) == [0, 1] + [2] * (len(ids) - 2)


def test_chats_with_sanitized_control_tokens():
    tokenizer = build()
    if not hasattr(tokenizer, "sanitize_control_tokens"):
        pytest.skip("this version of transformers does not sanitize")
    tokenizer.chat_template = "{% for m in messages %}{{ m.content }}[SEP]{% endfor %}"
    chat = [{"role": "user", "content": "猫と[SEP]学校"}]
    one = tokenizer.apply_chat_template(chat, sanitize_control_tokens=True)["input_ids"]
    four = tokenizer.apply_chat_template([chat] * 4, sanitize_control_tokens=True)["input_ids"]
    assert four == [one] * 4
    tokens = tokenizer.convert_ids_to_tokens(one)
    assert [token for token in tokens if token != "[UNK]"] == ["猫と", "学校", "[SEP]"]


THREADS = """
import pickle, sys
from concurrent.futures import ThreadPoolExecutor

tokenizer = pickle.load(sys.stdin.buffer)
sys.setswitchinterval(1e-5)
texts = ["猫と学校が好き。" * 40] * 4
jobs = [
    lambda: tokenizer(texts)["input_ids"],
    lambda: tokenizer(texts, truncation=True, max_length=8)["input_ids"],
    lambda: tokenizer(texts[0], padding="max_length", max_length=400)["input_ids"],
    lambda: tokenizer("猫[SEP]", split_special_tokens=True)["input_ids"],
    lambda: tokenizer("猫[SEP]")["input_ids"],
    lambda: pickle.dumps(tokenizer),
    lambda: tokenizer.add_tokens(["unused"]) >= 0,
]
jobs[-1]()
expected = [job() for job in jobs]
with ThreadPoolExecutor(len(jobs)) as pool:
    print(*pool.map(lambda job, right: all(job() == right for _ in range(100)), jobs, expected))
"""


def test_threads_neither_hang_nor_share_settings(tokenizer):
    command, pickled = [sys.executable, "-c", THREADS], pickle.dumps(tokenizer)
    assert subprocess.check_output(command, input=pickled, timeout=300).split() == [b"True"] * 7


@pytest.mark.parametrize(
    "imports",
    [
        "import tokenizer_ext; assert 'transformers' not in sys.modules",
        "from transformers import AutoTokenizer; import tokenizer_ext",
        "import transformers, tokenizer_ext; from transformers import pipeline",
        "from tokenizer_ext import *; assert WholeWordCollator and SegmenterTokenizerFast",
    ],
)
def test_auto_tokenizer_knows_us_whatever_the_order_of_imports(imports):
    load = (
        "from transformers import AutoTokenizer as A; print(type(A.from_pretrained(sys.argv[1])))"
    )
    folder = FIXTURES / "v1/pretrained"
    command = [sys.executable, "-c", f"import sys; {imports}; {load}", folder]
    assert b"SegmenterTokenizerFast" in subprocess.check_output(command, stdin=subprocess.DEVNULL)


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
    command = [sys.executable, "-X", "utf8", "-c", LOAD, *folders]
    output = subprocess.check_output(
        command, encoding="utf-8", env=environment, stdin=subprocess.DEVNULL
    )
    assert output.splitlines() == ["= refused True"] * 3 + ["= " + " ".join(TOKENS)] * 4
