import tracemalloc
from collections import Counter

import pytest
from hypothesis import given

from spacy_ws.subwords import counting, held_out, sample
from spacy_ws.subwords.chunks import SEPARATOR, cut_into_chunks
from spacy_ws.subwords.counting import count_words
from spacy_ws.subwords.held_out import HeldOut
from tests import toy
from tests.conftest import toy_model
from tests.subwords.bases import JAPANESE, SENTENCES


def whole(chunk):
    return [chunk] if chunk else []


def test_chunks_are_our_words_only_where_text_is_unspaced(ja):
    text = f"猫が好き don't stop();\nGoで。\n{SEPARATOR}iPhone15 Pro"
    chunks = "猫|が|好き| don't| stop();\n|Go|で|。\n||iPhone15| Pro".split("|")
    assert cut_into_chunks(ja, text).to_pylist() == chunks


@given(toy.storable_text.filter(bool))
def test_chunks_cover_the_text(text):
    assert "".join(cut_into_chunks(toy_model("ja"), text).to_pylist()) == text


@pytest.mark.parametrize("size", [200, 1 << 20])
def test_counts_do_not_depend_on_batches(size, monkeypatch):
    monkeypatch.setattr(counting, "BATCH_SIZE", size)
    monkeypatch.setattr(counting, "MOST_WAITING", size // 100)
    words = count_words(JAPANESE, toy_model("lm"), whole)
    assert words.counts == Counter(word for words in SENTENCES for word in words)


def test_a_text_longer_than_a_batch_is_not_cut_inside_a_word(monkeypatch):
    monkeypatch.setattr(counting, "BATCH_SIZE", 101)
    words = count_words(["\n".join(JAPANESE)], toy_model("lm"), str.split)
    assert words.counts == Counter(word for words in SENTENCES for word in words)


def test_memory_does_not_follow_the_length_of_the_text(monkeypatch):
    monkeypatch.setattr(counting, "BATCH_SIZE", 5000)
    monkeypatch.setattr(sample, "SAMPLE_BYTES", 20_000)

    def peak(repeats):
        tracemalloc.start()
        words = count_words(("\n".join(JAPANESE) for _ in range(repeats)), toy_model("lm"), whole)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert len(words.sample.order) * words.sample.scale == pytest.approx(
            words.counts.total(), rel=0.25
        )
        assert len(words.sample.order) < 5000
        return most

    peak(1)
    assert peak(300) < 2 * peak(20)


@pytest.mark.parametrize("most", [300, 1_000_000])
def test_no_copy_of_a_held_line_is_learned_from_and_no_other_is_lost(most, monkeypatch):
    monkeypatch.setattr(held_out, "MOST_CHARACTERS", most)
    lines = [f"{line}\n" for line in JAPANESE * 2]
    texts = HeldOut([])
    rest = "".join(texts.rest_of("".join(lines[at : at + 50]) for at in range(0, 600, 50)))
    assert Counter(rest.split()) == Counter(x for x in JAPANESE * 2 if x not in texts.lines)
    assert 100 < sum(map(len, texts.lines)) <= most
    assert 0.95 <= len(rest) / sum(map(len, lines)) < 0.97


@pytest.mark.parametrize(("text", "count"), [("", 0), ("猫\n\n猫\n", 0), ("猫\n犬\n", 1)])
def test_a_line_is_held_only_if_another_is_left(text, count):
    texts = HeldOut([])
    rest = "".join(texts.rest_of([text]))
    assert (len(texts.lines), sorted(rest.split() + texts.lines)) == (count, sorted(text.split()))


@pytest.mark.parametrize(("distinct", "copies"), [(400, 30), (40, 300), (2, 1000)])
def test_lines_that_repeat_are_not_held_beyond_their_share(distinct, copies):
    text = "".join(f"第{number}章\n" for number in range(distinct)) * copies
    texts = HeldOut([])
    rest = "".join(texts.rest_of([text]))
    assert texts.lines
    assert len(rest) >= min(0.95, 1 - 1 / distinct) * len(text)
