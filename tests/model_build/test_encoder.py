"""The encoder's code, on a toy language and an encoder of a few hundred random weights."""

import lzma

import pytest

import spacy_ws
from model_build.encoder.settings import Encoder, example_of
from model_build.encoder.teacher import EncoderTeacher
from model_build.label import at_offsets, label_with, labelled_lines
from model_build.recipe import Folders
from model_build.zh.encoder import in_our_conventions
from spacy_ws.files.corpora.sentence import Sentence
from tests import toy


def tagged(count, seed=0):
    rows = toy.sentences(count, seed=seed)
    return [Sentence.from_words(words, pos=map(toy.tag, words)) for words in rows]


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    """Its subwords cross words, as those of XLM-RoBERTa do."""
    torch = pytest.importorskip("torch", reason="needs PyTorch")
    transformers = pytest.importorskip("transformers", reason="needs the transformers extra")
    folder, corpus = tmp_path_factory.mktemp("pretrained"), tagged(160)
    pieces = {
        sentence.text[at : at + size]
        for sentence in corpus[:9]
        for at in (0, 3)
        for size in (1, 2, 3)
    }
    pieces |= set("".join(sentence.text for sentence in corpus))
    tokens = ["<s>", "<pad>", "</s>", "<unk>", "▁", *sorted(pieces - {""})]
    tokenizer = transformers.XLMRobertaTokenizer(vocab=[(token, -1.0) for token in tokens])
    sizes = {"hidden_size": 8, "intermediate_size": 8, "num_attention_heads": 1}
    config = transformers.XLMRobertaConfig(vocab_size=len(tokenizer), num_hidden_layers=2, **sizes)
    torch.manual_seed(0)
    transformers.XLMRobertaModel(config).save_pretrained(folder)
    tokenizer.save_pretrained(folder)

    def examples(folders, epoch):
        return (example_of(sentence, pos=sentence.pos) for sentence in corpus)

    return Encoder(str(folder), 1, examples, lambda folders: [], epochs=4, learning_rate=1e-3)


@pytest.fixture
def folders(tmp_path):
    return Folders(tmp_path / "data", tmp_path / "work/ja")


def test_examples_label_each_character():
    sentence = Sentence.from_words(["図書館", "へ", " ", "行く"], pos="NPSV")._replace(unknown=(6,))
    labels = example_of(sentence, pos=sentence.pos).labels
    assert labels == {"place": [*"BMES", "", "", ""], "pos": [*"NNNP", "", *"VV"]}


def test_chinese_adverbs_and_particles_are_no_conjunctions():
    sentence = Sentence.from_words("但 也 的 的".split(), pos="SCONJ SCONJ SCONJ X".split())
    assert in_our_conventions(sentence).pos == ("SCONJ", "ADV", "PART", "X")


def test_it_learns_and_labels_raw_text(settings, folders, write):
    teacher, dev = EncoderTeacher(settings, folders), tagged(30, seed=1)
    assert min(teacher.scores(dev).values()) > 0.97
    lines = [
        dev[0].text,
        "",
        f"{dev[1].text} 𠮷\u200b",
        "".join(s.text for s in dev) * 3,
        "猫" * 500,
    ]
    write("data/ja/raw/chat.txt.xz", lzma.compress("\n".join(lines).encode()))
    label_with(folders, {"encoder": teacher})
    found = [at_offsets(words) for _, (words,) in labelled_lines(folders, "chat", "encoder")]
    assert ["".join(word for _, word in row) for row in found] == [
        x.replace(" ", "") for x in lines
    ]
    first = [(word, tag) for (_, word), (sureness, tag) in found[0].items() if int(sureness) > 60]
    assert first == list(zip(dev[0].words, dev[0].pos, strict=True))


def test_a_large_file_is_sampled_all_through(settings, folders, write):
    write("data/ja/raw/chat.txt.xz", lzma.compress("猫と犬と山\n".encode() * 1000))
    teacher = EncoderTeacher(settings._replace(epochs=1), folders)
    teacher.most_characters = {"chat": 500}
    label_with(folders, {"encoder": teacher})
    has_words = [bool(words) for _, (words,) in labelled_lines(folders, "chat", "encoder")]
    assert all(30 < sum(half) < 70 for half in (has_words[:500], has_words[500:]))


def test_an_interrupted_run_ends_with_the_same_weights(settings, folders, tmp_path, monkeypatch):
    from model_build.encoder import tuning

    settings, learn, steps = settings._replace(epochs=1), tuning._learn, []  # noqa: SLF001
    whole = tuning.tuned(settings, folders._replace(work=tmp_path / "whole")).learned()

    def interrupted(*arguments):
        steps.append(None)
        if len(steps) == 4:
            raise KeyboardInterrupt
        return learn(*arguments)

    monkeypatch.setattr(tuning, "_learn", interrupted)
    monkeypatch.setattr(tuning, "SECONDS_BETWEEN_SAVES", -1)
    with pytest.raises(KeyboardInterrupt):
        tuning.tuned(settings, folders)
    for _ in range(2):
        resumed = tuning.tuned(settings, folders).learned()
        assert all(resumed[name].allclose(weights, atol=1e-6) for name, weights in whole.items())
        assert len(steps) == 11  # ten batches, and the one that was interrupted
    with pytest.raises(spacy_ws.InputError, match="other examples or settings"):
        tuning.tuned(settings._replace(epochs=2), folders)
