"""The parts of the Thai and Lao recipes."""

import math

import pytest

from model_build.lo.foreign import in_lao
from model_build.lo.teacher import without_phrases
from model_build.loanwords import Spellings, with_foreign_words
from model_build.votes import inside_listed
from spacy_ws.files.word_lists.entries import WordEntry


def test_spellings_are_probabilities():
    spellings = Spellings(["abba", "abab", "baba"])
    short = ["", "a", "b", "aa", "ab", "ba", "bb", "abba", "abab", "baba"]
    assert 0.3 < sum(math.exp(-spellings.cost(word)) for word in short) < 1
    assert spellings.cost("abba") < spellings.cost("aaab") < spellings.cost("xyzw")


def test_a_run_is_joined_where_it_is_cheaper_as_a_foreign_word():
    spellings, pieces = Spellings(["karaoke", "karate", "kabuki"]), ["go", "ka", "ra", "te", "now"]
    assert with_foreign_words(pieces, [3, 9, 9, 9, 3], spellings, 4) == ["go", "karate", "now"]
    assert with_foreign_words(pieces, [3, 1, 1, 1, 3], spellings, 4) == pieces
    assert "ra" in with_foreign_words(pieces, [3, 9, None, 9, 3], spellings, 4)


@pytest.mark.parametrize(
    ("thai", "lao"), [("เบอร์เกอร์", "ເບີເກີ"), ("เปียโน", "ເປຍໂນ"), ("เน็ต", "ເນັດ"), ("ยูโร", "ຢູໂຣ")]
)
def test_thai_is_respelled_in_lao(thai, lao):
    assert in_lao(thai) == lao


def test_a_lao_clause_is_no_word_though_two_lists_have_it():
    short = [WordEntry(word) for word in ("ກິນ", "ເຂົ້າ", "ມັກ", "ບໍ່")]
    both = short + [WordEntry(word) for word in ("ກິນເຂົ້າ", "ມັກກິນ", "ບໍ່ກິນ", "ບໍ່ກິນເຂົ້າ")]
    lists = {"icu": both, "mopt": both, "google": short, "loanwords": [WordEntry("ເຂົ້າກິນ")]}
    assert {one.word for one in both} - without_phrases(lists).keys() == {"ມັກກິນ", "ບໍ່ກິນເຂົ້າ"}
    assert "ເຂົ້າກິນ" in without_phrases(lists)


def test_the_longest_listed_run_is_joined():
    assert inside_listed("abcdef", {0, 1, 2, 3, 5, 6}, {"ab", "abc", "cde", "ef"}) == {1, 2}
