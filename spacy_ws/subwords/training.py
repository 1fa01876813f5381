"""Learns a new vocabulary, and puts it into a stock tokenizer."""

from collections.abc import Iterable

from tokenizers import AddedToken, Regex, Tokenizer, decoders, models, pre_tokenizers

from spacy_ws.files.texts import Texts, reading_texts
from spacy_ws.loading import ModelSpec, load
from spacy_ws.subwords.bpe import learn_merges
from spacy_ws.subwords.byte_level import BYTES, read_bytes, spell_bytes
from spacy_ws.subwords.counting import Words, count_words
from spacy_ws.subwords.unigram import learn_pieces
from spacy_ws.support.errors import InputError
from spacy_ws.support.progress import logger
from spacy_ws.training.options import Option

KINDS = ("unigram", "bpe")
# With marks, which Thai and its neighbours write inside words, and Tibetan's syllable dot.
_LETTERS = r"\p{L}\p{M}" + "\u0f0b"
# Apart from that dot, it cuts as llama.cpp's pre-tokenizer "qwen35" does.
PATTERN = "|".join(
    [
        "'(?:[sStTmMdD]|[rRvV][eE]|[lL][lL])",  # English contractions
        rf"[^\r\n\p{{L}}\p{{N}}]?[{_LETTERS}]+",  # letters, with one space or sign before them
        r"\p{N}",
        rf" ?[^\s\p{{N}}{_LETTERS}]+[\r\n]*",  # signs
        r"\s*[\r\n]+",
        r"\s+(?!\S)",  # indentation, less the space that goes with the next word
        r"\s+",
    ]
)


def train_tokenizer(
    texts: Texts,
    model: ModelSpec = "auto",
    vocab_size: int = 32000,
    kind: str = "unigram",
    *,
    special_tokens: Iterable[str | AddedToken] = (),
    column: str | None = None,
    encoding: str | None = None,
) -> Tokenizer:
    """A stock byte-level tokenizer, "unigram" or "bpe", that was learned inside a model's words.

    `texts` is paths, a `Dataset` or an iterable of strings. `column` names the text of a table.
    `vocab_size` includes the special tokens, which get the first ids, and the 256 bytes.
    """
    Option(str, None, "", choices=KINDS).checked("kind", kind)
    vocab_size = Option(int, None, "", least=1).checked("vocab_size", vocab_size)
    specials = _checked_specials(special_tokens)
    alphabet = [*specials, *map(spell_bytes, BYTES)]
    if vocab_size < len(alphabet):
        raise InputError(
            f"a size of {vocab_size} is below the alphabet: it needs at least {len(alphabet)} "
            f"tokens, for the 256 bytes{' and the special tokens' * bool(specials)}"
        )
    segmenter, splitter = load(model), pre_tokenizers.Split(Regex(PATTERN), "isolated")

    def split(chunk: str) -> list[str]:
        return [word for word, _ in splitter.pre_tokenize_str(chunk)]

    with reading_texts(texts, segmenter, column, encoding) as stream:
        words = count_words(stream, segmenter, split, specials)
    if not any(word.strip() for word in words.counts):
        raise InputError("the input holds no text to learn from")

    learn = _unigram if kind == "unigram" else _bpe
    tokenizer = Tokenizer(learn(words, alphabet, vocab_size - len(alphabet)))
    as_bytes = pre_tokenizers.ByteLevel(add_prefix_space=False, use_regex=False)
    tokenizer.pre_tokenizer = pre_tokenizers.Sequence([splitter, as_bytes])
    tokenizer.decoder = decoders.ByteLevel()
    tokenizer.add_special_tokens(list(specials.values()))
    warn_of_shortfall(tokenizer.get_vocab_size(), vocab_size, "tokens")
    return tokenizer


def warn_of_shortfall(count: int, wanted: int, what: str) -> None:
    if count < wanted:
        logger.warning("The text is enough for only %d of the %d %s", count, wanted, what)


def _checked_specials(tokens: Iterable[str | AddedToken]) -> dict[str, str | AddedToken]:
    """By their text, each once."""
    if isinstance(tokens, (str, AddedToken, set, frozenset)):
        raise TypeError("special_tokens must be a list, in the order of their ids")
    checked = {}
    for token in tokens:
        if not isinstance(token, (str, AddedToken)):
            raise TypeError(f"a special token must be a str, not {token!r}")
        text = str(token)
        data = text.encode(errors="replace")
        if len(data) < 2 or data.decode() != text or read_bytes(text) != data:
            raise InputError(
                f"{text!r} cannot be a special token, as a byte-level tokenizer would take it for "
                "other text; use a name such as <|end|>"
            )
        checked[text] = token
    return checked


def _unigram(words: Words, alphabet: list[str], room: int) -> models.Unigram:
    pieces, lowest = learn_pieces(words, room)
    learned = {spell_bytes(piece.encode()): score for piece, score in pieces.items()}
    return models.Unigram(list((dict.fromkeys(alphabet, lowest) | learned).items()), None, False)


def _bpe(words: Words, alphabet: list[str], room: int) -> models.BPE:
    def encode(word: str) -> list[bytes]:
        return [BYTES[byte] for byte in word.encode()]

    learned = learn_merges(words, encode, set(map(read_bytes, alphabet)), room, crossing_cost=2)
    merges = [(spell_bytes(left), spell_bytes(right)) for left, right in learned]
    tokens = [*alphabet, *map("".join, merges)]
    return models.BPE({token: number for number, token in enumerate(tokens)}, merges)
