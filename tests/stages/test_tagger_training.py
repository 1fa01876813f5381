"""Training a tagger, from each kind of file and on top of each kind of model."""

import pytest

import spacy_ws
from spacy_ws.files.word_lists.entries import WordEntry, WordList
from spacy_ws.methods.classes import METHODS
from tests import toy
from tests.conftest import toy_model

# は is a noun after の here, so that only context can tell.
ROWS = [
    [("猫", "名詞", "猫", "ネコ"), ("は", "助詞", "は", "ハ"), ("走っ", "動詞", "走る", "ハシッ")],
    [("犬", "名詞", "犬", "イヌ"), ("の", "助詞", "の", "ノ"), ("は", "名詞", "歯", "ハ")],
] * 10
POS = {"名詞": "NOUN", "助詞": "ADP", "動詞": "VERB"}
TEXT, TAGS = "犬は走っ猫のは", ["名詞", "助詞", "動詞", "名詞", "助詞", "名詞"]
LEMMAS, READINGS = "犬 は 走る 猫 の 歯".split(), "イヌ ハ ハシッ ネコ ノ ハ".split()


def written(word_format, between="\n", end="\n"):
    def sentence(rows):
        words = (word_format.format(*row, n=n, pos=POS[row[1]]) for n, row in enumerate(rows, 1))
        return between.join(words) + end

    return "".join(map(sentence, ROWS))


UNIDIC = '{0}\t{1},*,*,*,*,*,ヨミ,{2}-x,{0},オト,{2},オト,和,*,*,*,*,*,*,体,{3},*,*,*,"1,2",*,*,1,2'
FILES = {
    "a.conllu": (
        written("{n}\t{0}\t{2}\t{pos}\t{1}\t_\t_\t_\t_\tReading={3}|SpaceAfter=No", end="\n\n"),
        "pos tag lemma norm reading",
    ),
    "a.pos": (written("{0}/{1}", " "), "tag"),
    "a.kytea": (written("{0}/{1}/{3}", " "), "tag reading"),
    "ipadic.mecab": (
        written("{0}\t{1},*,*,*,*,*,{2},{3},オト", end="\nEOS\n"),
        "tag lemma norm reading",
    ),
    "unidic.mecab": (written(UNIDIC, end="\nEOS\n"), "tag lemma norm reading"),
    "chasen.mecab": (written("{0}\t{3}\t{2}\t{1}\t\t", end="\nEOS\n"), "tag lemma norm reading"),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_teaches_the_fields_that_it_has(cli, write, tmp_path, name):
    content, fields = FILES[name]
    assert cli("train", "tagger", write(name, content), "-o", tmp_path / "m.sws").code == 0
    model = spacy_ws.load(tmp_path / "m.sws")
    assert model.info()["fields"] == fields.split()
    right = {"pos": map(POS.get, TAGS), "tag": TAGS, "lemma": LEMMAS, "norm": LEMMAS}
    for field, labels in {**right, "reading": READINGS}.items():
        found = [getattr(token, field) for token in model.tokens(TEXT)]
        assert found == (list(labels) if field in fields else [None] * 6), field


def toy_corpus(count, seed=0, tag=toy.tag):
    return [{"words": words, "tags": list(map(tag, words))} for words in toy.sentences(count, seed)]


@pytest.mark.parametrize("method", [*METHODS, "lattice-projected"])
def test_it_serves_any_method(method):
    base, corpus = toy_model(method), toy_corpus(200, tag=lambda word: toy.tag(word).lower())
    model = spacy_ws.from_bytes(spacy_ws.train("tagger", corpus, base=base).to_bytes())
    text = "猫と12テレビを見る。"
    assert [word for word, _ in model.tag(text)] == base.segment(text)
    assert {("と", "p"), ("。", "s")} <= set(model.tag(text))
    assert model.info()["method"] == base.info()["method"]


def test_the_same_seed_gives_the_same_file():
    files = [spacy_ws.train("tagger", toy_corpus(50), seed=seed).to_bytes() for seed in (0, 0, 1)]
    assert files[0] == files[1] != files[2]


def test_an_unknown_word_is_tagged_by_its_context_and_script():
    model = toy_model("tagger").with_words(["象", "ﾋﾟｱﾉ"])
    assert [token[4:] for token in model.tokens("象とﾋﾟｱﾉを見る")][::2] == [
        ("N", "象", "象", None),
        ("N", "ピアノ", "ピアノ", "ピアノ"),
        ("V", "見", "見", "ミル"),
    ]


def test_a_mecab_dictionary_gives_words_that_the_corpus_lacks(write):
    listed = write("words.csv", "泳い,1,1,5,動詞,*,*,*,*,*,泳ぐ,オヨイ,オヨイ\n")
    model = spacy_ws.train("tagger", write("a.pos", FILES["a.pos"][0]), dictionaries=listed)
    assert model.with_words(["泳い"]).tokens("猫は泳い")[-1][4:] == (
        "動詞",
        "泳ぐ",
        "泳ぐ",
        "オヨイ",
    )


def test_a_corpus_with_the_same_tags_adapts_the_tagger_and_another_replaces_it(caplog):
    base = toy_model("tagger")
    fix = {"words": ["山", "に", "音楽"], "tags": ["N", "P", "V"], "readings": ["サン", "", ""]}
    adapted = spacy_ws.train("tagger", [fix] * 5, base=base)
    assert [(t.tag, t.reading) for t in adapted.tokens("山に音楽")][::2] == [
        ("N", "サン"),
        ("V", None),
    ]
    assert adapted.tokens("猫を見る") == base.tokens("猫を見る")
    assert "takes its place" not in caplog.text
    other = spacy_ws.train("tagger", toy_corpus(50, tag=lambda word: "x"), base=base)
    assert (other.tag("猫"), other.info()["fields"]) == ([("猫", "x")], ["tag"])
    assert "takes its place" in caplog.text
    assert spacy_ws.train("tagger", [fix], base=base, adapt=False).tokens("見る")[0].reading is None


def test_other_training_keeps_the_annotation():
    base = toy_model("tagger").with_words([{"word": "象", "reading": "ぞう"}])
    adapted = spacy_ws.train("pointwise", [["猫猫", "が", "好き"]], base=base)
    grouped = spacy_ws.train("grouping", base=adapted, dictionaries=[["象を"]])
    for model in (adapted, spacy_ws.from_bytes(grouped.to_bytes())):
        assert model.tokens("象と見る") == base.tokens("象と見る")


def test_compounds_get_tags_of_their_own():
    pairs = [a + b for a in toy.NOUNS[:9] for b in toy.NOUNS[:9]]
    coarse = spacy_ws.train("grouping", base=toy_model("tagger"), dictionaries=[pairs])
    assert coarse.tag("猫犬") == [("猫犬", "N")]
    listed = WordList("pairs", [WordEntry(pair, None, "V") for pair in pairs if pair != "猫犬"])
    assert spacy_ws.train("tagger", base=coarse, compounds=listed).tag("猫犬") == [("猫犬", "V")]


def test_a_corpus_in_coarse_words_teaches_those():
    coarse = spacy_ws.train("grouping", base=toy_model("pointwise"), dictionaries=[["猫と"]])
    corpus = [*toy_corpus(5), *[{"words": ["猫と", "行く"], "tags": ["WITH", "V"]}] * 20]
    model = spacy_ws.train("tagger", corpus, base=coarse)
    assert model.tag("猫と行く") == [("猫と", "WITH"), ("行く", "V")]
    assert model.terms("猫と行く") == ["猫", "と", "猫と", "行く"]


@pytest.mark.parametrize(
    ("corpus", "options", "cause"),
    [
        (toy.sentences(9), {}, "has no tags"),
        ((), {}, "needs a tagged corpus"),
        ((), {"base": "pointwise", "dictionaries": [["猫"]]}, "needs a tagged corpus"),
        ([{"words": ["猫"], "pos": ["noun"]}], {}, "sentence 1: 'noun' is no universal"),
        (toy_corpus(9), {"base": "pointwise", "rules": False}, "keeps the rules"),
        (toy_corpus(9), {"base": "pointwise", "language": "zh"}, "keeps the language"),
        (toy_corpus(9), {"compounds": [["猫犬"]]}, "compounds need the tags"),
    ],
)
def test_what_cannot_make_a_tagger(corpus, options, cause):
    if "base" in options:
        options = options | {"base": toy_model(options["base"])}
    with pytest.raises(spacy_ws.InputError, match=cause):
        spacy_ws.train("tagger", corpus, **options)
