"""What a tokenizer could do before it got a segmenter, it still does."""

import copy
import gc
import json
import pickle

import pytest
from tokenizers import Tokenizer, decoders, models, normalizers, pre_tokenizers, trainers

import spacy_ws
import tokenizer_ext
from tests import toy

transformers = pytest.importorskip("transformers", reason="needs the transformers extra")
Ours = tokenizer_ext.SegmenterTokenizerFast

TEXTS = ["".join(words) + " a cat\n" for words in toy.sentences(100)]
AWKWARD = ["猫と 学校\n\n  if x:\r\n\treturn 𠮷😀 ", "猫が好き", "㍿　山"]
BYTES = [f"<0x{byte:02X}>" for byte in range(256)]


def byte_level(add_prefix_space=False):
    backend = Tokenizer(models.BPE())
    backend.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space)
    backend.decoder = decoders.ByteLevel()
    alphabet = pre_tokenizers.ByteLevel.alphabet()
    trainer = trainers.BpeTrainer(initial_alphabet=alphabet, special_tokens=["<s>", "</s>"])
    backend.train_from_iterator(TEXTS, trainer)
    return backend


def byte_fallback(scheme=None, kind="BPE"):
    """As Llama's. Without `scheme`, its normaliser marks the spaces."""
    tokens = ["<unk>", "▁", *BYTES]
    backend = Tokenizer(
        models.BPE({token: k for k, token in enumerate(tokens)}, [], byte_fallback=True)
        if kind == "BPE"
        else models.Unigram([(token, -1.0) for token in tokens], 0, byte_fallback=True)
    )
    if scheme:
        backend.pre_tokenizer = pre_tokenizers.Metaspace(prepend_scheme=scheme)
    else:
        marking = [normalizers.Prepend("▁"), normalizers.Replace(" ", "▁")]
        backend.normalizer = normalizers.Sequence(marking)
    steps = [decoders.Replace("▁", " "), decoders.ByteFallback(), decoders.Fuse()]
    backend.decoder = decoders.Sequence([*steps, decoders.Strip(" ", 1)])
    return backend


def reopened(tokenizer, folder):
    tokenizer.save_pretrained(folder)
    return transformers.AutoTokenizer.from_pretrained(folder)


@pytest.mark.parametrize(
    "make",
    [
        byte_level,
        lambda: byte_level(add_prefix_space=True),
        byte_fallback,
        lambda: byte_fallback("first"),
        lambda: byte_fallback("always"),
        lambda: byte_fallback("always", "Unigram"),
    ],
)
def test_a_lossless_tokenizer_stays_lossless(make, tmp_path):
    stock = make()
    expected = [stock.decode(stock.encode(text).ids) for text in AWKWARD]
    assert [text.removeprefix(" ") for text in expected] == AWKWARD
    ours = Ours(tokenizer_object=stock, segmenter="ja")
    trained = ours.train_new_from_iterator([TEXTS], 600)
    for one in (ours, trained, reopened(trained, tmp_path), pickle.loads(pickle.dumps(ours))):
        batch = one(AWKWARD)
        assert one.batch_decode(batch["input_ids"]) == expected
        assert len({batch.char_to_word(1, at) for at in (1, 2, 3)}) == 2
    assert len(trained) <= 600
    assert len(trained.tokenize("猫と学校")) < 7  # of 12 bytes


@pytest.mark.parametrize("drops_whitespace", [False, True])
def test_marks_for_spaces_stay_where_the_spaces_were(drops_whitespace):
    stock = Tokenizer(models.BPE({c: k for k, c in enumerate("▁猫が好きab")}, []))
    steps = [pre_tokenizers.WhitespaceSplit()] * drops_whitespace
    stock.pre_tokenizer = pre_tokenizers.Sequence([*steps, pre_tokenizers.Metaspace(split=False)])
    stock.decoder = decoders.Metaspace()
    ours = Ours(tokenizer_object=stock, segmenter="ja", keep_whitespace=drops_whitespace or None)
    assert ours.decode(ours.encode("猫が好き a  b")) == "猫が好き a  b"


def test_keep_whitespace_is_obeyed(tmp_path):
    dropping = Ours(tokenizer_object=byte_level(), segmenter="ja", keep_whitespace=False)
    assert dropping.decode(dropping.encode("山 と\n川")) == "山と川"
    dropping.save_pretrained(tmp_path)
    keeping = Ours.from_pretrained(tmp_path, keep_whitespace=True)
    assert keeping.decode(keeping.encode("山 と\n川")) == "山 と\n川"
    bare = Tokenizer(models.WordLevel({"山": 0, " と": 1, "と": 2}, "山"))
    assert Ours(tokenizer_object=bare, segmenter="ja").encode("山 と") == [0, 2]
    assert Ours(tokenizer_object=bare, segmenter="ja", keep_whitespace=True).encode("山 と")[1] == 1
    with pytest.raises(spacy_ws.InputError, match="keep_token_ids=False"):
        Ours(tokenizer_object=bare, segmenter="ja", keep_token_ids=True, keep_whitespace=True)


def test_a_saved_option_that_had_no_effect_changes_no_ids(tmp_path):
    dropping = Ours(tokenizer_object=byte_level(), segmenter="ja", keep_whitespace=False)
    dropping.init_kwargs["keep_whitespace"] = True  # as release 0.2.0 saved it
    assert reopened(dropping, tmp_path).encode("山 と") == dropping.encode("山と")


def stock_with_bos():
    options = {"bos_token": "<s>", "eos_token": "</s>", "add_bos_token": True}
    return transformers.PreTrainedTokenizerFast(tokenizer_object=byte_level(), **options)


@pytest.mark.parametrize("keep_token_ids", [True, False])
def test_ids_are_decoded_as_a_stream(keep_token_ids):
    ours = Ours(tokenizer_object=byte_level(), segmenter="ja", keep_token_ids=keep_token_ids)
    ids = ours.encode(AWKWARD[0])
    for backend in (ours.backend_tokenizer, ours._tokenizer, byte_level()):
        stream = decoders.DecodeStream(skip_special_tokens=False)
        assert "".join(stream.step(backend, one) or "" for one in ids) == AWKWARD[0]


def test_a_response_is_parsed_from_its_ids():
    stock = stock_with_bos()
    if not hasattr(stock, "response_template"):
        pytest.skip("this version of transformers has no response templates")
    fields = {"thinking": {"open": "[", "close": "]"}, "content": {"close": "</s>"}}
    stock.response_template = {"start_anchor": "<s>", "fields": fields}
    ids = stock.encode("[𠮷と 川]猫が好き</s>", add_special_tokens=False)
    parsed = Ours.wrap(stock, "ja").parse_response(ids, prefix="<s>")
    assert parsed == {"thinking": "𠮷と 川", "content": "猫が好き"}


def test_adding_eos_keeps_bos(tmp_path):
    wrapped = Ours.wrap(stock_with_bos(), "ja")
    trained = wrapped.train_new_from_iterator([TEXTS], 400)
    for one in (reopened(wrapped, tmp_path), copy.deepcopy(wrapped), trained, wrapped):
        one.add_eos_token = True
        assert one.decode(one.encode("猫")) == "<s>猫</s>"


def settings(tokenizer):
    """Every public attribute and property that holds plain data, but those about its files."""
    found = {}
    for name in dir(tokenizer):
        if not name.startswith("_") and not name.endswith(("_file", "_names", "_slow_tokenizer")):
            value = getattr(tokenizer, name)
            if isinstance(value, (bool, int, float, str, list, dict)):
                found[name] = value
    found["backend's"] = json.loads(tokenizer.backend_tokenizer.to_str())
    return found | {"init_kwargs": None, "inputs": tokenizer.model_input_names}


def bert(**options):
    tokens = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *"我们喜欢北京", "app"]
    return transformers.BertTokenizer(vocab={t: k for k, t in enumerate(tokens)}, **options)


@pytest.mark.parametrize(
    "make",
    [
        stock_with_bos,
        lambda: bert(do_lower_case=False, truncation_side="left", name_or_path="mine"),
        lambda: transformers.GPT2Tokenizer(add_prefix_space=True, add_bos_token=True),
        lambda: transformers.LlamaTokenizer(add_bos_token=True, add_eos_token=True),
        lambda: transformers.RobertaTokenizer(split_special_tokens=True, verbose=True),
        transformers.XLNetTokenizer,
        transformers.OpenAIGPTTokenizer,
    ],
)
def test_wrap_keeps_every_setting(make):
    stock = make()
    expected, found = settings(stock), settings(Ours.wrap(stock, "zh"))
    assert {name: found.get(name) for name in expected} == expected


@pytest.mark.parametrize("has_json", [True, False])
def test_a_stock_folder_is_wrapped(tmp_path, has_json):
    stock = bert(do_lower_case=True)
    stock.save_pretrained(tmp_path)
    if not has_json:
        (tmp_path / "tokenizer.json").unlink()
        tokens = sorted(stock.get_vocab(), key=stock.get_vocab().get)
        (tmp_path / "vocab.txt").write_text("\n".join(tokens), "utf-8")
    ours = Ours.from_pretrained(tmp_path, segmenter="zh", padding_side="left")
    for one in (ours, reopened(ours, tmp_path / "ours")):
        assert dict(one("我们喜欢App")) == dict(stock("我们喜欢App"))
        assert one("我们喜欢App").word_ids() == [None, 0, 0, 1, 1, 2, None]
        assert one.padding_side == "left"
    with pytest.raises(spacy_ws.InputError, match="segmenter"):
        Ours.from_pretrained(tmp_path)


def test_a_stock_folder_keeps_its_ids_unless_told(tmp_path):
    stock = stock_with_bos()
    stock.save_pretrained(tmp_path)
    assert Ours.from_pretrained(tmp_path, segmenter="ja").encode(TEXTS[0]) == stock.encode(TEXTS[0])
    cutting = Ours.from_pretrained(tmp_path, segmenter="ja", keep_token_ids=False)
    assert cutting.encode(TEXTS[0]) != stock.encode(TEXTS[0])
    assert cutting.decode(cutting.encode(TEXTS[0]), skip_special_tokens=True) == TEXTS[0]
    with pytest.raises(spacy_ws.ModelError, match="was not saved by spacy-ws"):
        tokenizer_ext.load_tokenizer(tmp_path)


def test_the_cycle_collector_is_left_alone():
    class Watched(Ours):
        def _convert_encoding(self, *arguments, **options):
            seen.append(gc.isenabled())
            return super()._convert_encoding(*arguments, **options)

    seen = []
    Watched(tokenizer_object=byte_level(), segmenter="ja")(["山", "川"])
    assert seen == [True, True]
