"""Reads another's BPE tokenizer, and copies it with more tokens."""

import copy
import json
import re
from collections.abc import Callable, Iterable
from typing import Any

from tokenizers import Tokenizer, models

from spacy_ws.subwords.bpe import NewToken
from spacy_ws.subwords.byte_level import read_bytes, spell_bytes
from spacy_ws.subwords.chunks import UNSPACED_CHARACTERS
from spacy_ws.support.errors import InputError

_SUPPORTED = "only byte-level and byte-fallback BPE can be extended"
# Many tokenizers put a space before a text. A word inside a sentence gets none, so this takes it.
_OPENING = "0"
_SHARED_SIGNS = "“”…—―·※"  # Chinese and Japanese have no forms of their own for these


class BaseTokenizer:
    """It gives tokens as bytes: those of their text, in which a space may be ▁."""

    def __init__(self, tokenizer: Any) -> None:
        self._given = tokenizer
        self._settings = _settings_of(tokenizer)
        self._model = self._settings["model"]
        is_byte_level = _is_byte_level(self._settings)
        _check_kind(self._model, is_byte_level)
        self._read = read_bytes if is_byte_level else str.encode
        self._spell = spell_bytes if is_byte_level else bytes.decode
        self._plain = Tokenizer.from_str(json.dumps(self._settings))
        self._merges = [
            tuple(m.split(" ") if isinstance(m, str) else m) for m in self._model["merges"]
        ]
        # Loading numbers an added token after the model's own, unless the model has it too.
        self._added = {token["content"]: token["id"] for token in self._settings["added_tokens"]}
        self._vocabulary: dict[str, int] = self._model["vocab"] | self._added
        if "<|notimestamps|>" in self._vocabulary:
            raise InputError(
                "a Whisper tokenizer cannot be extended, as its decoder takes every id past the "
                "special tokens for a timestamp"
            )
        self.known = set(map(self._read, self._vocabulary))
        spaces = "".join(space for space in " ▁" if space.encode() in self.known)
        self._runs = re.compile(
            f"[{spaces}]?" * bool(spaces) + f"[{UNSPACED_CHARACTERS}{_SHARED_SIGNS}]+"
        )

    def added_words(self) -> list[str]:
        """The added tokens that would take unspaced text before the merges see it."""
        return [token for token in self._added if self._runs.search(token)]

    def split(self, chunk: str) -> list[str]:
        """The runs of unspaced text that its normaliser and pre-tokenizer leave.

        Every new token lies in such a run, so that other text is encoded as before.
        """
        text, normalizer, splitter = (
            _OPENING + chunk,
            self._plain.normalizer,
            self._plain.pre_tokenizer,
        )
        text = normalizer.normalize_str(text) if normalizer else text
        parts = [part for part, _ in splitter.pre_tokenize_str(text)] if splitter else [text]
        texts = (self._read(part).decode(errors="replace") for part in parts)
        return [run for text in texts for run in self._runs.findall(text)]

    def encoder(self, words: Iterable[str]) -> Callable[[str], list[bytes]]:
        """Applies the merges to those words. A letter that the alphabet lacks stays one token."""
        characters = {character for word in words for character in word}
        letters = set(self._spell("".join(characters).encode())) - self._vocabulary.keys()
        model = models.BPE(self._with_tokens(letters), self._merges)

        def encode(word: str) -> list[bytes]:
            return [self._read(token.value) for token in model.tokenize(self._spell(word.encode()))]

        return encode

    def extended(self, learned: list[NewToken]) -> Any:
        merges = [(self._spell(left), self._spell(right)) for left, right in learned]
        vocabulary = self._with_tokens(map("".join, merges))
        grown = {"vocab": vocabulary, "merges": self._merges + [m for m in merges if m[1]]}
        settings = self._settings | {"model": self._model | grown}
        result = copy.deepcopy(self._given)
        backend_of(result).model = Tokenizer.from_str(json.dumps(settings)).model
        if hasattr(result, "init_kwargs"):
            # What transformers remembers of the old vocabulary would be saved with the new one.
            result.vocab_file = None
            for name in ("vocab_file", "merges_file", "vocab", "merges", "vocab_size"):
                result.init_kwargs.pop(name, None)
            if hasattr(result, "legacy"):  # which Llama's class would leave out as it saves
                result.init_kwargs["legacy"] = result.legacy
        return result

    def _with_tokens(self, tokens: Iterable[str]) -> dict[str, int]:
        first = max(self._vocabulary.values(), default=-1) + 1
        return self._vocabulary | {token: number for number, token in enumerate(tokens, first)}


def count_tokens(tokenizer: Any, texts: list[str]) -> int:
    """Those of the texts themselves, with nothing added or cut off."""
    plain = Tokenizer.from_str(backend_of(tokenizer).to_str())
    plain.no_padding()
    plain.no_truncation()
    texts = [text.encode(errors="replace").decode() for text in texts]
    return sum(map(len, plain.encode_batch_fast(texts, add_special_tokens=False)))


def backend_of(tokenizer: Any) -> Any:
    return getattr(tokenizer, "backend_tokenizer", tokenizer)


def _settings_of(tokenizer: Any) -> dict[str, Any]:
    name, backend = type(tokenizer).__name__, backend_of(tokenizer)
    if hasattr(tokenizer, "save_pretrained") and not isinstance(backend, Tokenizer):
        raise InputError(f"{name} does not run on a stock tokenizers.Tokenizer; {_SUPPORTED}")
    if not hasattr(backend, "to_str"):
        raise TypeError(f"expected a tokenizers.Tokenizer, or what AutoTokenizer loads; got {name}")
    try:
        settings: dict[str, Any] = json.loads(backend.to_str())
    except Exception as error:  # `tokenizers` raises nothing narrower
        raise InputError(f"a tokenizer with a Python step cannot be extended: {error}") from None
    return settings


def _is_byte_level(settings: dict[str, Any]) -> bool:
    def has_it(step: Any) -> bool:
        inner = (step or {}).get("pretokenizers") or (step or {}).get("normalizers") or ()
        return bool(step) and (step["type"] == "ByteLevel" or any(map(has_it, inner)))

    return has_it(settings["pre_tokenizer"]) or has_it(settings["normalizer"])


def _check_kind(model: dict[str, Any], is_byte_level: bool) -> None:
    if model["type"] != "BPE":
        kind = model["type"]
    elif mark := model["end_of_word_suffix"] or model["continuing_subword_prefix"]:
        kind = f"BPE that marks parts of words with {mark!r}"
    elif not (is_byte_level or model["byte_fallback"]):
        kind = "character-level BPE without byte fallback"
    else:
        return
    raise InputError(f"the tokenizer is {kind}; {_SUPPORTED}")
