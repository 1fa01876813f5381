"""Encodes as a tokenizer with our step would, with no call from the library back into Python.

Such a call waits for the GIL while it holds the tokenizer's lock, so any setter on another
thread would hang the interpreter. Here the library runs up to our step, we segment, and the
library runs the rest, once for each distinct word.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from uuid import uuid4

from tokenizers import AddedToken, Tokenizer

from tokenizer_ext.encoding._writer import EncodingWriter, Piece, number_words
from tokenizer_ext.encoding.inputs import Segment
from tokenizer_ext.encoding.pieces import PieceReader
from tokenizer_ext.parts import joined, steps_of
from tokenizer_ext.splitting import WordSplitter

_DELIMITER = "\uffff"
_WORDS_PER_TEXT = 200
_SEGMENTS_AT_ONCE = 128  # so that their words stay in a cache, and die before the collector runs


class Cutting:
    """For a tokenizer whose tokens stay inside our words."""

    def __init__(
        self, native: Tokenizer, splitter: WordSplitter, position: int, split_special_tokens: bool
    ) -> None:
        steps = steps_of(native.pre_tokenizer)
        self._reader = PieceReader(native, steps[:position], split_special_tokens)
        self._splitter = splitter
        self._later_steps = steps[position:]
        self._model = native.model
        self._usual_rest = self._rest(_DELIMITER)

    def _rest(self, delimiter: str) -> Tokenizer:
        """The later steps and the model, with an added token that keeps words apart."""
        rest = Tokenizer(self._model)
        rest.pre_tokenizer = joined(self._later_steps)
        rest.add_tokens([AddedToken(delimiter, normalized=False)])
        return rest

    def encode(self, segments: list[Segment], is_pretokenized: bool) -> Iterator[EncodingWriter]:
        """The writer holds the tokens of each segment in turn."""
        writer = EncodingWriter()
        row_of: dict[str, int] = {}
        for at in range(0, len(segments), _SEGMENTS_AT_ONCE):
            some = segments[at : at + _SEGMENTS_AT_ONCE]
            yield from self._encode_some(some, is_pretokenized, writer, row_of)

    def _encode_some(
        self,
        segments: list[Segment],
        is_pretokenized: bool,
        writer: EncodingWriter,
        row_of: dict[str, int],
    ) -> Iterator[EncodingWriter]:
        pieces_of_texts = self._reader.read([text for texts, _ in segments for text in texts])
        plain = [p for pieces in pieces_of_texts for p in pieces if p.added_id is None]
        words_of_pieces = self._splitter.words([piece.text for piece in plain])
        rows = iter(self._rows(writer, row_of, plain, words_of_pieces))

        next_pieces, next_words = iter(pieces_of_texts), iter(words_of_pieces)
        for texts, _ in segments:
            for word in range(len(texts)) if is_pretokenized else [None]:
                for piece in next(next_pieces):
                    if piece.added_id is None:
                        writer.add_words(piece, next(next_words), rows, word)
                    else:
                        writer.add_token(piece.added_id, piece.text, piece.start, piece.end, word)
            yield writer

    def _rows(
        self,
        writer: EncodingWriter,
        row_of: dict[str, int],
        pieces: list[Piece],
        words_of_pieces: list[list[str]],
    ) -> list[int]:
        """Teach `writer` the tokens of all the words, and return the row of each."""
        rows = self._teach(writer, row_of, chain.from_iterable(words_of_pieces), at_offset_0=False)
        # Metaspace can treat a word at offset 0 differently, so those must stand there again.
        if any(getattr(step, "prepend_scheme", None) == "first" for step in self._later_steps):
            openings = dict(_opening_words(pieces, words_of_pieces))
            their_rows = self._teach(writer, {}, openings.values(), at_offset_0=True)
            for place, row in zip(openings, their_rows, strict=True):
                rows[place] = row
        return rows

    def _teach(
        self,
        writer: EncodingWriter,
        row_of: dict[str, int],
        words: Iterable[str],
        at_offset_0: bool,
    ) -> list[int]:
        """`row_of` has the words that were taught before, and gains the others."""
        first_row = writer.row_count()
        if getattr(self._model, "dropout", None) or getattr(self._model, "alpha", None):
            # A model that samples draws anew for each occurrence.
            distinct = list(words)
            rows = list(range(first_row, first_row + len(distinct)))
        else:
            rows, distinct = number_words(words, row_of, first_row)
        if self._later_steps:
            self._teach_through_steps(writer, distinct, at_offset_0)
        else:
            writer.learn_words(distinct, self._model.tokenize)
        return rows

    def _teach_through_steps(
        self, writer: EncodingWriter, words: list[str], at_offset_0: bool
    ) -> None:
        delimiter, rest = _DELIMITER, self._usual_rest
        if delimiter in "".join(words):
            delimiter += uuid4().hex
            rest = self._rest(delimiter)
        lead, size = ([], 1) if at_offset_0 else ([""], _WORDS_PER_TEXT)
        texts = [
            delimiter.join([*lead, *words[at : at + size], ""]) for at in range(0, len(words), size)
        ]
        for encoding in [rest.encode(texts[0])] if len(texts) == 1 else rest.encode_batch(texts):
            writer.learn_text(encoding, delimiter)


def _opening_words(
    pieces: list[Piece], words_of_pieces: list[list[str]]
) -> Iterator[tuple[int, str]]:
    """The words at offset 0 of a text, with their places among all. Under NFKC, ㍿ has two."""
    before = 0
    for piece, words in zip(pieces, words_of_pieces, strict=True):
        at = 0
        for place, word in enumerate(words, before):
            at = piece.text.find(word, at)
            if (piece.origins[at][0] if piece.origins else piece.start + at) > 0:
                break
            yield place, word
            at += len(word)
        before += len(words)
