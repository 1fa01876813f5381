"""The parts of the Japanese recipe that need no teacher."""

from model_build.ja import openjtalk, spoken
from model_build.ja.fairness import sentence_as_heard
from spacy_ws.stages.kana.alignment import sounds_of


def test_readings_are_compared_by_sound():
    assert sentence_as_heard("トウキョウヘ、ツヅク。") == sentence_as_heard("トーキョーエツズク")
    assert sentence_as_heard("オバサン") != sentence_as_heard("オバアサン")


def test_the_teachers_words_are_found_in_the_text_though_it_respells_numbers(monkeypatch):
    words = [("「", "、"), ("二", "ニ"), ("十", "ジュッ"), ("本", "ポン"), ("ＯＫ", "オーケー")]
    monkeypatch.setattr(openjtalk, "words_of", lambda text: words)
    assert [word.split("\x01") for word in openjtalk.OpenJTalk()("「20本OK")] == [
        ["「", ""],
        ["20", "ニジュッ"],
        ["本", "ポン"],
        ["OK", "オーケー"],
    ]


def test_our_own_sentences_are_well_marked(monkeypatch):
    def aligner(data):
        return lambda word, reading: sounds_of(word, reading, lambda *_: 0)

    monkeypatch.setattr(spoken, "aligner", aligner)
    for (text, sounds, _), parts in spoken.our_own(None):
        assert parts and "[" not in text and len(sounds) == len(text), text
