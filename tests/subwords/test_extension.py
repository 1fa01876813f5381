import copy
import json
import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from tokenizers import Tokenizer, models

import tokenizer_ext
from spacy_ws.support.errors import InputError
from tests import ROOT, toy
from tests.subwords import bases
from tests.subwords.bases import ENGLISH, JAPANESE
from tokenizer_ext import extend_tokenizer

each_kind = pytest.mark.parametrize("kind", bases.KINDS)
TEXTS = [*JAPANESE, *ENGLISH, *["zebra猫, (犬) café привет 猫 2026"] * 50]


@cache
def pair(kind):
    base = bases.stock(kind)
    return base, Tokenizer.from_str(extend_tokenizer(base, TEXTS, "ja", 200).to_str())


def pieces(tokenizer, text):
    tokens = tokenizer.encode(text, add_special_tokens=False).ids
    return " ".join(tokenizer.decode([token]) for token in tokens).split()


@each_kind
def test_new_tokens_are_words(kind):
    base, grown = pair(kind)
    assert pieces(grown, "先生が新聞を見る。") == "先生 が 新聞 を 見る 。".split()
    assert base.to_str() == bases.stock(kind).to_str()


@each_kind
@pytest.mark.parametrize("count", [1, 7, 40])
def test_old_ids_and_settings_stay_and_new_ids_follow(kind, count):
    base = bases.stock(kind)
    result = extend_tokenizer(base, TEXTS, "ja", count)
    for grown in (result, Tokenizer.from_str(result.to_str())):
        assert grown.get_vocab().items() >= base.get_vocab().items()
        assert sorted(grown.get_vocab().values()) == list(range(base.get_vocab_size() + count))
        old, new = (json.loads(tokenizer.to_str()) for tokenizer in (base, grown))
        old_merges, new_merges = (settings.pop("model")["merges"] for settings in (old, new))
        assert (old, old_merges) == (new, new_merges[: len(old_merges)])


@each_kind
@given(
    st.lists(
        st.sampled_from(["zebra", " café", "привет", "<|user|>"])
        | st.text(st.characters(codec="ascii"))
    )
)
def test_spaced_text_is_encoded_as_before(kind, parts):
    base, grown = pair(kind)
    assert grown.encode("".join(parts)).ids == base.encode("".join(parts)).ids


@each_kind
@given(text=toy.storable_text)
def test_any_text_decodes_as_before_from_no_more_tokens(kind, text):
    (old, old_text), (new, new_text) = (
        (ids := tokenizer.encode(text).ids, tokenizer.decode(ids)) for tokenizer in pair(kind)
    )
    assert new_text == old_text
    assert len(new) <= len(old)


@each_kind
def test_it_can_be_extended_again(kind):
    thai = ["".join(words) for words in toy.in_words(toy.THAI, 50)]
    twice = extend_tokenizer(pair(kind)[1], TEXTS + thai, new_tokens=200)
    assert pieces(twice, "先生とแมวนอน") == ["先生", "と", "แมว", "นอน"]


@each_kind
def test_a_tokenizer_of_transformers_keeps_its_class_and_template(kind, tmp_path):
    transformers = pytest.importorskip("transformers")
    base = bases.pretrained(kind)
    result = extend_tokenizer(base, TEXTS, "ja", 30)
    result.save_pretrained(tmp_path)
    chat = [{"role": "user", "content": "the cat"}]
    for grown in (result, transformers.AutoTokenizer.from_pretrained(tmp_path)):
        assert (type(grown), len(grown)) == (type(base), len(base) + 30)
        assert grown.special_tokens_map == base.special_tokens_map
        assert grown.apply_chat_template(chat) == base.apply_chat_template(chat)
        assert len(grown.encode(JAPANESE[0])) < len(base.encode(JAPANESE[0]))


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (models.WordPiece({"a": 0}), "is WordPiece"),
        (models.WordLevel({"a": 0}), "is WordLevel"),
        (models.Unigram([("a", 0.0)]), "is Unigram"),
        (models.BPE({"a": 0}, []), "character-level BPE without byte fallback"),
        (models.BPE({"a": 0}, [], end_of_word_suffix="</w>"), "marks parts of words with '</w>'"),
    ],
)
def test_other_kinds_are_refused_by_name(model, name):
    with pytest.raises(InputError, match=name):
        extend_tokenizer(Tokenizer(model), TEXTS)


def test_bad_input():
    with pytest.raises(TypeError, match="got str"):
        extend_tokenizer("gpt2", TEXTS)
    with pytest.raises(InputError, match="new_tokens"):
        extend_tokenizer(bases.stock(), TEXTS, new_tokens=0)
    for texts in ([], [*ENGLISH, "“so…”"]):
        with pytest.raises(InputError, match="no text in an unspaced script"):
            extend_tokenizer(bases.stock(), texts)
    ours = bases.stock()
    ours.pre_tokenizer = tokenizer_ext.pre_tokenizer("ja")
    with pytest.raises(InputError, match="a Python step"):
        extend_tokenizer(ours, TEXTS)


@each_kind
def test_the_documented_way_to_grow_embeddings(kind):
    torch = pytest.importorskip("torch")
    transformers = pytest.importorskip("transformers")
    page, namespace = (ROOT / "docs" / "tokenizers.md").read_text("utf-8"), {}
    exec(re.search(r"(?s)```python\n(def grow_embeddings.*?)```", page)[1], namespace)
    base = bases.pretrained(kind)
    grown = extend_tokenizer(base, TEXTS, "ja", 200)
    sizes = {"hidden_size": 8, "intermediate_size": 8, "num_attention_heads": 2}
    config = transformers.LlamaConfig(
        vocab_size=len(base), num_hidden_layers=1, tie_word_embeddings=kind == "byte-level", **sizes
    )
    model = transformers.LlamaForCausalLM(config)
    english = base("the cat", return_tensors="pt")
    before = model(**english).logits.detach()

    namespace["grow_embeddings"](model, base, grown)

    assert torch.allclose(model(**english).logits[..., : len(base)], before, atol=1e-6)
    # Some of these tokenizers put a token for a space before a text.
    old_ids, new_ids = (
        tokenizer.encode("\n先生", add_special_tokens=False) for tokenizer in (base, grown)
    )
    assert old_ids[: len(new_ids) - 1] == new_ids[:-1] and new_ids[-1] >= len(base)
    for layer in (model.get_input_embeddings(), model.get_output_embeddings()):
        mean = layer.weight[old_ids[len(new_ids) - 1 :]].mean(0)
        assert torch.allclose(layer.weight[new_ids[-1]], mean)
    namespace["grow_embeddings"](encoder := transformers.LlamaModel(copy.copy(config)), base, grown)
    assert encoder.get_output_embeddings() is None
    japanese = grown("先生が見る", return_tensors="pt")
    loss = model(**japanese, labels=japanese["input_ids"]).loss
    loss.backward()
    assert model.get_input_embeddings().weight.grad[new_ids[-1]].any()
