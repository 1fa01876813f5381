"""Training examples for what the treebanks lack: emoji, runs of punctuation, and foreign words."""

import random
import re
import string
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from model_build.recipe import rows
from spacy_ws.files.corpora.sentence import Sentence

ALPHABETS = [string.ascii_lowercase] * 8 + ["aeiounrstéèüöñç", "абвгдеиклмнопрсту", "αβγεικλμνοπστ"]
HANGUL = "가나다라마바사아자하요세녕국어한서울"
SYMBOLS = [*map(chr, range(0x1F600, 0x1F640)), *"★☆♪♡♥※◆■●◎→✨💦🎉👍🔥"]
MARK_PAIRS = rows(Path(__file__).with_name("mark-pairs.tsv"))


def with_spaced_latin(sentence: Sentence) -> Sentence:
    """Put back the spaces that a corpus dropped between Latin words.

    Without them, a model learns to cut inside a run of letters.
    """
    pieces, end = [], 0
    for start, next_end in sentence.spans():
        touches = re.fullmatch("[A-Za-zÀ-ɏ]{2}", sentence.text[max(start - 1, 0) : start + 1])
        pieces.append(" " * bool(touches) + sentence.text[end:next_end])
        end = next_end
    return sentence._replace(text="".join(pieces))


def generate(corpus: Sequence[Sentence], count: int) -> Iterator[Sentence]:
    """Each is a made-up piece set between real words. Only the piece's own gaps are labelled."""
    return _among_words(corpus, count, _piece)


def set_among_words(corpus: Sequence[Sentence], words: Sequence[str]) -> Iterator[Sentence]:
    """The same for these words, in order. A few of the last may be left out."""
    waiting = iter(words)
    return _among_words(corpus, len(words), lambda rng: [next(waiting)])


def _among_words(
    corpus: Sequence[Sentence], count: int, piece_of: Callable[[random.Random], list[str]]
) -> Iterator[Sentence]:
    rng = random.Random(0)
    for _ in range(count):
        words = rng.choice(corpus).words
        at = rng.randint(0, len(words))
        before, after = "".join(words[max(at - 2, 0) : at]), "".join(words[at : at + 2])
        if re.search("[ -~]", before[-1:] + after[:1]):
            continue
        piece = piece_of(rng)
        text = before + "".join(piece) + after
        unknown = (*range(1, len(before)), *range(len(text) - len(after) + 1, len(text)))
        yield Sentence.from_words([*before, *piece, *after], text)._replace(unknown=unknown)


def generate_tagged(corpus: Sequence[Sentence], count: int, tag: str) -> Iterator[Sentence]:
    """Emoji among real words, mostly at the end. Only the emoji have labels: this tag, and SYM."""
    rng = random.Random(0)
    for _ in range(count):
        words = rng.choice(corpus).words
        at = rng.choice([len(words), len(words) - 1, rng.randint(0, len(words))])
        before, symbols = words[max(at - 3, 0) : at], rng.choices(SYMBOLS, k=rng.randint(1, 2))
        after = words[at : at + rng.choice([0, 3])]
        tags, pos = (
            [*[""] * len(before), *[one] * len(symbols), *[""] * len(after)] for one in (tag, "SYM")
        )
        yield Sentence.from_words([*before, *symbols, *after], tags=tags, pos=pos)


def _piece(rng: random.Random) -> list[str]:
    kind = rng.random()
    if kind < 0.3:
        return rng.choices(SYMBOLS, k=rng.randint(1, 3))
    if kind < 0.4:
        return rng.choice(MARK_PAIRS)
    if kind < 0.45:
        return ["".join(rng.choices(HANGUL, k=rng.randint(2, 5)))]
    letters = "".join(rng.choices(rng.choice(ALPHABETS), k=rng.randint(2, 9)))
    cut = rng.randrange(len(letters))
    styles = [letters, letters.upper(), letters.title(), letters[:cut] + letters[cut:].title()]
    return [rng.choice(styles)]
