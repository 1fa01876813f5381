"""Continues the merges of an existing BPE tokenizer."""

from typing import TypeVar, cast

from spacy_ws.files.texts import Texts, reading_texts
from spacy_ws.loading import ModelSpec, load
from spacy_ws.subwords.base_tokenizer import BaseTokenizer
from spacy_ws.subwords.bpe import learn_merges
from spacy_ws.subwords.counting import count_words
from spacy_ws.subwords.training import warn_of_shortfall
from spacy_ws.support.errors import InputError
from spacy_ws.training.options import Option

AnyTokenizer = TypeVar("AnyTokenizer")


def extend_tokenizer(
    base: AnyTokenizer,
    texts: Texts,
    model: ModelSpec = "auto",
    new_tokens: int = 8000,
    *,
    column: str | None = None,
    encoding: str | None = None,
) -> AnyTokenizer:
    """A copy of a byte-level or byte-fallback BPE tokenizer, with tokens for unspaced text added.

    `base` is a `tokenizers.Tokenizer` or one of transformers. Its ids stay, and new ones follow.
    `texts`, `column` and `encoding` are as for `train_tokenizer`.
    """
    new_tokens = Option(int, None, "", least=1).checked("new_tokens", new_tokens)
    old, segmenter = BaseTokenizer(base), load(model)
    with reading_texts(texts, segmenter, column, encoding) as stream:
        words = count_words(stream, segmenter, old.split, old.added_words())
    if not any(character.isalpha() for word in words.counts for character in word):
        raise InputError("the input holds no text in an unspaced script to learn from")
    # The few new tokens are there to shorten the text, so none is refused for matching elsewhere.
    encode = old.encoder(words.counts)
    learned = learn_merges(words, encode, old.known, new_tokens, crossing_cost=0)
    warn_of_shortfall(len(learned), new_tokens, "new tokens")
    return cast(AnyTokenizer, old.extended(learned))
