"""What our step would be handed: the text after added tokens, normaliser and earlier steps."""

import re
import unicodedata
from collections.abc import Callable
from functools import cached_property
from typing import Any
from uuid import uuid4

from tokenizers import Tokenizer, models, normalizers
from tokenizers.pre_tokenizers import PreTokenizer

from tokenizer_ext.encoding._writer import Piece
from tokenizer_ext.parts import joined, sibling
from tokenizer_ext.splitting import Span


def normalising(normalizer: Any) -> Callable[[str], str]:
    if isinstance(normalizer, (normalizers.NFC, normalizers.NFKC)):
        # Most text is in the form already, and checking that takes a tenth of the time.
        form: Any = type(normalizer).__name__
        is_in_form, normalise = unicodedata.is_normalized, normalizer.normalize_str
        return lambda text: text if is_in_form(form, text) else normalise(text)
    return normalizer.normalize_str if normalizer else str


class _Singly(dict[int, str]):
    """For `str.translate`: what a character alone is normalised to, if that is one character."""

    def __init__(self, normalise: Callable[[str], str]) -> None:
        self._normalise = normalise

    def __missing__(self, code: int) -> str:
        normal = self._normalise(chr(code))
        return self.setdefault(code, normal if len(normal) == 1 else chr(code))


class PieceReader:
    """Has the library cut the pieces, by giving its pipeline a model that knows nothing."""

    def __init__(
        self, tokenizer: Tokenizer, earlier_steps: list[PreTokenizer], split_special_tokens: bool
    ) -> None:
        self._tokenizer = tokenizer
        self._earlier_steps = earlier_steps
        self._split_special_tokens = split_special_tokens
        self._normalise = normalising(tokenizer.normalizer)
        self._singly = _Singly(self._normalise)
        added = [token.content for token in tokenizer.get_added_tokens_decoder().values()]
        initials = {content[:1] for content in (*added, *map(self._normalise, added))} - {""}
        pattern = f"[{re.escape(''.join(initials))}]" if initials else "(?!)"
        self._may_hold_added_token = re.compile(pattern).search

    def read(self, texts: list[str]) -> list[list[Piece]]:
        pieces = self._read_simple(texts)
        others = [k for k, found in enumerate(pieces) if not found]
        for k, found in zip(others, self._read_any([texts[k] for k in others]), strict=True):
            pieces[k] = found
        return pieces

    def _read_simple(self, texts: list[str]) -> list[list[Piece]]:
        """Most texts are one piece, normalised character for character. Others get []."""
        if self._earlier_steps:
            return [[] for _ in texts]
        may_hold, singly = self._may_hold_added_token, self._singly
        return [
            [Piece(normal, 0, len(text))]
            if not may_hold(text)
            and (text == normal or (text.translate(singly) == normal and not may_hold(normal)))
            else []
            for text, normal in zip(texts, map(self._normalise, texts), strict=True)
        ]

    def _read_any(self, texts: list[str]) -> list[list[Piece]]:
        if not texts:
            return []
        pieces = [
            [
                Piece(token, start, end, self._real_ids.get(number))
                for number, token, (start, end) in zip(e.ids, e.tokens, e.offsets, strict=True)
            ]
            for e in self._by_piece.encode_batch(texts)
        ]
        moved = [
            k
            for k, text in enumerate(texts)
            if any(p.added_id is None and p.text != text[p.start : p.end] for p in pieces[k])
        ]
        encodings = self._by_character.encode_batch([texts[k] for k in moved]) if moved else []
        for k, encoding in zip(moved, encodings, strict=True):
            pieces[k] = _with_origins(pieces[k], encoding.offsets)
        return pieces

    @cached_property
    def _by_piece(self) -> Tokenizer:
        # Unigram fuses unknown characters into one token, which keeps their text.
        return self._with_model(models.Unigram([(uuid4().hex, 0.0)], 0))

    @cached_property
    def _by_character(self) -> Tokenizer:
        return self._with_model(models.BPE({"?": 0}, [], unk_token="?"))

    @cached_property
    def _real_ids(self) -> dict[int, int]:
        added = self._by_piece.get_added_tokens_decoder()
        return {k: self._tokenizer.token_to_id(token.content) for k, token in added.items()}

    def _with_model(self, model: models.Model) -> Tokenizer:
        tokenizer = sibling(self._tokenizer, model, joined(self._earlier_steps))
        tokenizer.encode_special_tokens = self._split_special_tokens
        return tokenizer


def _with_origins(pieces: list[Piece], offsets: list[Span]) -> list[Piece]:
    """`offsets` has one entry for an added token, and one for each other character."""
    result, at = [], 0
    for piece in pieces:
        size = len(piece.text) if piece.added_id is None else 1
        result.append(
            Piece(piece.text, piece.start, piece.end, piece.added_id, offsets[at : at + size])
        )
        at += size
    return result
