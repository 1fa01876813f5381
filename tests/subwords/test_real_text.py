"""On real corpora, with the benchmark's own text and measure."""

from functools import cache

import pytest

from benchmarks import subwords
from benchmarks.measure import OWN_TESTS
from spacy_ws.files.corpora.corpus import Corpus
from spacy_ws.files.corpora.sentence import Sentence
from tests import ROOT
from tokenizer_ext import extend_tokenizer

training_text = cache(subwords.training_text)


def test_the_measure():
    gold = [Sentence.from_words(["ab", "cd", "e", "f"])]
    assert subwords.figures(lambda text: [(0, 1), (1, 3), (3, 4), (4, 6)], gold) == [25, 50, 1.5]


@pytest.mark.parametrize(
    ("language", "kind", "most"),
    [("ja", "unigram", 0.4), ("zh", "unigram", 0.15), ("ja", "bpe", 1.5)],
)
def test_few_tokens_straddle_words(data, language, kind, most):
    cut = subwords.ours(kind, training_text(data, language))
    straddling, _, length = subwords.figures(cut, list(Corpus(data / OWN_TESTS[language])))
    assert straddling <= most
    assert length > 1.2


@pytest.mark.parametrize(("language", "least"), [("ja", 1.35), ("zh", 1.25)])
def test_gpt2_gets_longer_tokens(data, language, least):
    transformers = pytest.importorskip("transformers")
    try:
        base = transformers.AutoTokenizer.from_pretrained(subwords.BASES["GPT-2"])
    except OSError:
        pytest.skip("needs GPT-2's tokenizer from the Hub")
    grown = extend_tokenizer(base, training_text(data, language))
    gold = list(Corpus(data / OWN_TESTS[language]))
    assert subwords.figures(subwords.cut_of(grown.backend_tokenizer), gold)[2] >= least
    assert (type(grown), len(grown)) == (type(base), len(base) + 8000)
    code = (ROOT / "setup.py").read_text("ascii")
    assert grown(code) == base(code)
