import json

import pytest

import spacy_ws


def test_scores_by_hand(cli, write):
    # Of 5 gold and 6 predicted words, 猫, が, 犬 and です match. 好き is the only unknown word.
    gold, predicted = (
        write("g.txt", "猫 が 好き\n犬 です\n"),
        write("p.txt", "猫 が 好 き 犬 です\n"),
    )
    known = write("k.txt", "猫\nが\n犬\nです\n")
    result = cli("evaluate", gold, "--predicted", predicted, "--known", known, "--json")
    expected = {"precision": 4 / 6, "recall": 4 / 5, "f1": 8 / 11, "boundary_f1": 6 / 7}
    expected |= {"oov_rate": 1 / 5, "oov_recall": 0, "iv_recall": 1}
    scores = json.loads(result.out)
    assert {key: scores[key] for key in expected} == pytest.approx(expected)
    assert scores["f1_by_length"]["1"] == pytest.approx(6 / 8)


@pytest.mark.parametrize(
    ("predicted", "crossed"),
    [("研究生 命 起源", 1), ("研 究生 命起 源", 3), ("研究生命 起源", 0), ("研 究 生命 起 源", 0)],
)
def test_crossings_leave_out_differences_of_grain(cli, write, predicted, crossed):
    files = write("g", "研究 生命 起源\n"), "--predicted", write("p", predicted)
    scores = json.loads(cli("evaluate", *files, "--json").out)
    assert scores["crossings"] == pytest.approx(1000 * crossed / 3)
    assert "Crossings" in cli("evaluate", *files).out


def test_a_word_across_gold_lines_is_wrong(cli, write):
    result = cli(
        "evaluate", write("g", "猫 犬\n山 川\n"), "--predicted", write("p", "猫 犬山 川"), "--json"
    )
    assert json.loads(result.out)["precision"] == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("predicted", "message"),
    [
        ("猫 が\n\n犬 は\n", "p.txt, line 3) has '犬は'"),
        ("猫 が\n", "ends after"),
        ("", "is empty"),
    ],
)
def test_different_text_is_located(cli, write, predicted, message):
    result = cli(
        "evaluate", write("g.txt", "猫 が\n犬 も\n"), "--predicted", write("p.txt", predicted)
    )
    assert message in result.error
    assert "g.txt, line" in result.error
    assert result.out == ""


def test_gold_spaces_do_not_reach_the_model():
    assert spacy_ws.evaluate("ja", [["図", "書館"]])["f1"] == 0


def test_official_bakeoff_figures(cli, data):
    gold = data / "bakeoff/icwb2-data/gold"
    result = cli(
        *("evaluate", gold / "pku_test_gold.utf8", "--json"),
        *("--predicted", data / "bakeoff/pku-maxmatch-output.txt"),
        *("--known", gold / "pku_training_words.utf8"),
    )
    official = {"precision": 0.843, "recall": 0.907, "f1": 0.874}
    official |= {"oov_rate": 0.058, "oov_recall": 0.069, "iv_recall": 0.958}
    scores = json.loads(result.out)
    assert {key: round(scores[key], 3) for key in official} == official


def test_katakana_proper_nouns_and_word_error_rate(cli, write):
    gold = write(
        "g.pos", "レイン/NOUN スーツ/NOUN と/ADP バス/NOUN と/ADP 東京/PROPN 都/NOUN 奈良/PROPN\n"
    )
    predicted = write("p.txt", "レインスーツ と バス と 東 京都 奈良\n")
    scores = json.loads(cli("evaluate", gold, "--predicted", predicted, "--json").out)
    assert scores["katakana_f1"] == pytest.approx(2 * 1 / (3 + 2))
    assert scores["proper_noun_f1"] == pytest.approx(2 * 1 / (2 + 3))
    assert scores["word_error_rate"] == pytest.approx(4 / 8)


def test_paired_bootstrap(ja):
    gold, worse = [["山", "と", "川"], ["猫", "が", "好き"]], ja.with_words(["山と"])
    same = spacy_ws.evaluate(ja, gold * 50, compare=ja)["comparison"]
    assert (same["difference"], same["p_value"]) == (0, 1)
    many = spacy_ws.evaluate(ja, gold * 50, compare=worse)["comparison"]
    assert many["difference"] == pytest.approx(1 - 8 / 11)
    assert 0 < many["interval"][0] < many["difference"] < many["interval"][1]
    assert many["p_value"] < 0.001
    # A quarter of the resamples of two sentences miss the one that differs.
    few = spacy_ws.evaluate(ja, gold, compare=worse)["comparison"]
    assert few["p_value"] == pytest.approx(0.5, abs=0.03)


def test_html_keeps_text_as_text(cli, write, tmp_path):
    gold, predicted = write("g&h.txt", "<script>a 山 と\n"), write("p.txt", "<script>a 山と\n")
    cli("evaluate", gold, "--predicted", predicted, "--html", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "<span>&lt;script&gt;a</span><mark>山と</mark>" in page
    assert not any(part in page for part in ("<script", "g&h", "http:", "https:"))
