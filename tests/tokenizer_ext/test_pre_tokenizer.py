"""With `tokenizers` alone."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from tokenizers import Tokenizer, decoders, models, normalizers, pre_tokenizers, trainers

import spacy_ws
import tokenizer_ext
from tests import toy

TEXTS = ["".join(words) for words in toy.sentences(200)]


@given(text=toy.storable_text, repeats=st.sampled_from([1, 40]))
def test_pieces_and_offsets_match_the_segmenter(ja, text, repeats):
    text *= repeats
    pieces = tokenizer_ext.pre_tokenizer(ja).pre_tokenize_str(text)
    assert pieces == list(zip(ja.segment(text), ja.spans(text), strict=True))


@pytest.mark.parametrize("kind", ["BPE", "WordPiece", "Unigram"])
def test_vocabularies_stay_inside_words(any_model, kind):
    tokenizer = Tokenizer(getattr(models, kind)())
    tokenizer.pre_tokenizer = tokenizer_ext.pre_tokenizer(any_model)
    trainer = getattr(trainers, kind.replace("BPE", "Bpe") + "Trainer")(
        vocab_size=300, show_progress=False
    )
    tokenizer.train_from_iterator(TEXTS, trainer)
    words = " ".join({word for words in any_model.segment_batch(TEXTS) for word in words})
    assert all(token.removeprefix("##") in words for token in tokenizer.get_vocab())
    assert set("".join(TEXTS)) <= set(tokenizer.get_vocab())


def test_offsets_point_into_the_original_text(ja):
    tokenizer = Tokenizer(models.WordLevel({"?": 0}, "?"))
    tokenizer.normalizer = normalizers.NFKC()
    tokenizer.pre_tokenizer = tokenizer_ext.pre_tokenizer(ja)
    words = ["𠮷", "😀", "ｶﾞﾗｽ", "と", "㌔", "の", "ＡＢＣ", "山"] * 20
    text = "".join(words).replace("𠮷", " 𠮷 ").replace("山", " 山")
    assert [text[start:end] for start, end in tokenizer.encode(text).offsets] == words


@pytest.fixture(scope="module")
def lossless(tmp_path_factory):
    tokenizer = Tokenizer(models.BPE())
    words = tokenizer_ext.pre_tokenizer(
        spacy_ws.load("ja").with_words(["猫と"]), keep_whitespace=True
    )
    in_bytes = pre_tokenizers.ByteLevel(add_prefix_space=False, use_regex=False)
    tokenizer.pre_tokenizer = pre_tokenizers.Sequence([words, in_bytes])
    tokenizer.decoder = decoders.ByteLevel()
    alphabet = pre_tokenizers.ByteLevel.alphabet()
    tokenizer.train_from_iterator(TEXTS, trainers.BpeTrainer(initial_alphabet=alphabet))
    folder = tmp_path_factory.mktemp("saved")
    tokenizer_ext.save_tokenizer(tokenizer, folder)
    return tokenizer, tokenizer_ext.load_tokenizer(folder), folder


@given(toy.storable_text)
def test_lossless_recipe_survives_saving(lossless, text):
    original, loaded, _ = lossless
    ids = original.encode(text + "猫と犬").ids
    assert loaded.encode(text + "猫と犬").ids == ids
    assert loaded.decode(ids) == text + "猫と犬"
    assert loaded.decode(loaded.encode(text).ids) == text


def test_loading_without_us_is_loud(lossless):
    with pytest.raises(Exception, match="needs spacy-ws"):
        Tokenizer.from_file(str(lossless[2] / "tokenizer.json"))


def test_place_in_a_sequence_is_kept(tmp_path):
    tokenizer = Tokenizer(models.BPE())
    steps = [
        pre_tokenizers.Digits(True),
        tokenizer_ext.pre_tokenizer("ja"),
        pre_tokenizers.Metaspace(),
    ]
    tokenizer.pre_tokenizer = pre_tokenizers.Sequence(steps)
    tokenizer_ext.save_tokenizer(tokenizer, tmp_path)
    for one in (tokenizer, tokenizer_ext.load_tokenizer(tmp_path)):
        pieces = [piece for piece, _ in one.pre_tokenizer.pre_tokenize_str("山と12")]
        assert pieces == ["▁山", "▁と", "▁1", "▁2"]
    (tmp_path / "segmenter.sws").unlink()
    with pytest.raises(spacy_ws.ModelError, match=r"segmenter\.sws is missing"):
        tokenizer_ext.load_tokenizer(tmp_path)
