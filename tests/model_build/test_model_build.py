"""The steps that build the bundled models, on a toy language."""

import lzma
import re

import pytest

import spacy_ws
from model_build import steps
from model_build.__main__ import LANGUAGES, main, recipe_of
from model_build.ja.lengthening import drawn_out
from model_build.label import label, label_with, labelled_lines
from model_build.lengthening import lengthen
from model_build.privacy import Screen
from model_build.recipe import Folders, Material, Recipe
from model_build.votes import agreed, reconciled, votes
from spacy_ws.files.corpora.sentence import Sentence
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.text.languages import BUNDLED
from tests import ROOT, toy


def test_a_gap_is_unknown_where_teachers_disagree():
    sentence = agreed("図書館 へ行く", [{0, 2, 3, 4, 5, 7}, {0, 3, 4, 5, 7}])
    assert (sentence.words, sentence.unknown) == (("図書", "館", "へ", "行く"), (2,))


@pytest.mark.parametrize(
    ("teacher", "seed", "judge", "words", "unknown"),
    [
        ({0, 2, 4}, {0, 3, 4}, lambda taught, seeded, start: None, "ab cd", ()),
        ({0, 4}, {0, 3, 4}, lambda taught, seeded, start: None, "abc d", (3,)),
        ({0, 4}, {0, 3, 4}, lambda taught, seeded, start: seeded, "abc d", ()),
        ({0, 4}, {0, 3, 4}, lambda taught, seeded, start: taught, "abcd", ()),
    ],
)
def test_a_teacher_of_another_standard(teacher, seed, judge, words, unknown):
    sentence = reconciled("abcd", teacher, seed, judge)
    assert (" ".join(sentence.words), sentence.unknown) == (words, unknown)


def test_lengthening_keeps_the_words():
    words = ["すごい", "景色", "だ", "！"]
    respelled = {s.words for s in lengthen([Sentence.from_words(words)] * 300, 1, drawn_out)}
    assert ("すごーい", "景色", "だ", "！") in respelled
    plain = {re.sub("[ー〜～ぁぅぉあ]", "", " ".join(one)) for one in respelled}
    assert plain == {" ".join(words)}


def test_steps_lead_from_raw_text_to_both_grains(write, tmp_path):
    raw = toy.lines(toy.sentences(200)).replace(" ", "")
    write("data/ja/raw/fiction.txt.xz", lzma.compress(raw.encode()))
    fine = re.compile("|".join([*toy.NOUNS, *toy.VERBS, *toy.PARTICLES, "。"]))
    teachers = {"fine": fine.findall, "coarse": re.compile(f"(?:{fine.pattern})を?").findall}

    def material(teacher):
        def read(folders):
            taught = (agreed(*vote) for vote in votes(Screen(folders, teacher, []), "fiction"))
            return Material({"toy": (0.5, taught)}, {"words": [WordEntry("天気", 3, "N")]}, {})

        return read

    recipe = Recipe(lambda folders: teachers, material("fine"), material("coarse"))
    folders = Folders(tmp_path / "data", tmp_path / "work/ja")
    for step in (label, steps.combine, steps.train, steps.pack):
        step(folders, recipe)
    built = spacy_ws.load(tmp_path / "work/ja.sws")
    assert built.segment("新聞を見る") == ["新聞", "を", "見る"]
    assert built.coarse().segment("新聞を見る") == ["新聞を", "見る"]

    trained, text = spacy_ws.load(folders.work / "train/coarse.sws"), raw + "天気と未知の語"
    assert built.coarse().to_bytes() != trained.to_bytes()  # as `pack` arranges the tables
    assert built.probabilities(text) == trained.probabilities(text)
    assert built.coarse().segment(text) == trained.segment(text)


def test_names_in_everyday_text_stay_out_of_the_corpus(write, tmp_path):
    raw = {"wikipedia": "鲁迅写书", "chat": "魯迅和林青禾写12本笔记\n林青禾"}
    for name, text in raw.items():
        write(f"data/zh/raw/{name}.txt.xz", lzma.compress(text.encode()))
    words = re.compile(r"[鲁魯]迅|林青禾|笔记|\d+|.").findall
    folders = Folders(tmp_path / "data", tmp_path / "work/zh")
    label(folders, Recipe(lambda folders: {"first": words, "other": list}, None))
    screen = Screen(folders, "first", ["笔记"])
    (sentence,) = (agreed(*vote) for vote in votes(screen, "chat", "other"))
    assert sentence.text == "魯迅和   写12本笔记"
    assert sentence.unknown == (1, 8, 11)


def test_a_public_word_may_take_a_suffix(write, tmp_path):
    write("data/zh/raw/chat.txt.xz", lzma.compress(b""))
    folders = Folders(tmp_path / "data", tmp_path / "work/zh")
    screen = Screen(folders, "first", ["用品"], lambda word: word.removesuffix("展"))
    assert list(map(screen.is_public, ["用品展", "青禾展", "用品禾"])) == [True, False, False]


def test_it_names_what_is_missing(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main(["th", str(tmp_path), str(tmp_path)])
    assert "th/raw/social.txt.xz is missing (from PyThaiNLP/" in capsys.readouterr().err


def test_each_bundled_language_has_a_recipe_and_a_notice():
    assert sorted(BUNDLED) == LANGUAGES
    for language in LANGUAGES:
        assert isinstance(recipe_of(language), Recipe)
        assert (ROOT / f"spacy_ws/models/{language}.NOTICE.md").is_file()


def test_labelling_goes_on_from_the_line_where_it_stopped(write, tmp_path, monkeypatch):
    lines = [f"山{number}" for number in range(100)]
    write("data/ja/raw/chat.txt.xz", lzma.compress("\n".join(lines).encode()))
    folders, seen = Folders(tmp_path / "data", tmp_path / "work/ja"), []
    monkeypatch.setattr("model_build.label.CHARACTERS_AT_ONCE", 30)

    def teacher(text):
        seen.append(text)
        if len(seen) == 55:
            raise KeyboardInterrupt
        return [text[0], text[1:]]

    with pytest.raises(KeyboardInterrupt):
        label_with(folders, {"one": teacher})
    with (folders.work / "label/chat.one.unfinished").open("ab") as file:
        file.write("山".encode()[:2])
    label_with(folders, {"one": teacher})
    assert list(labelled_lines(folders, "chat", "one")) == [(x, [["山", x[1:]]]) for x in lines]
    assert len(seen) < 110
