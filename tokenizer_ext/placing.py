"""Puts a segmenter into a tokenizer, so that one which loses no text still loses none."""

import json

from tokenizers import Tokenizer
from tokenizers.pre_tokenizers import ByteLevel, Metaspace, WhitespaceSplit

from spacy_ws.loading import ModelSpec, load
from spacy_ws.support.errors import InputError
from spacy_ws.text.languages import MODEL_CHOICES
from tokenizer_ext.parts import Parts, joined, steps_of
from tokenizer_ext.splitting import WordSplitter

_PROBE = "山と川 and  the\nsea"
_BYTE_TOKENS = [f"<0x{byte:02X}>" for byte in range(256)]


def placed(
    parts: Parts, model: ModelSpec | None, keep_token_ids: bool | None, keep_whitespace: bool | None
) -> Parts:
    """`parts` with the segmenter to use, and its place. None leaves a choice to the tokenizer."""
    old = parts.splitter
    if model is None:
        if old is None:
            raise InputError(f"give a segmenter: {MODEL_CHOICES}, or a Segmenter")
        model = old.segmenter
    segmenter = load(model)

    if old is not None and parts.position is not None:
        keeps = old.keep_whitespace if keep_whitespace is None else keep_whitespace
        if keep_token_ids and segmenter.to_bytes() != old.segmenter.to_bytes():
            raise InputError("the token ids come from another segmenter, so they cannot be kept")
        if keep_token_ids and keeps != old.keep_whitespace:
            raise InputError("keep_whitespace would change the token ids, so they cannot be kept")
        return parts._replace(splitter=WordSplitter(segmenter, keeps))

    native = Tokenizer.from_str(parts.native_json)
    if keep_token_ids is None:
        keep_token_ids = old is not None or _spaces_out_han(native)
    if keep_token_ids:
        if keep_whitespace is not None:
            raise InputError("keep_whitespace would change the token ids; set keep_token_ids=False")
        return Parts(parts.native_json, WordSplitter(segmenter, False), None)
    if keep_whitespace is None:
        keep_whitespace = _is_lossless(native)
    position = _move_prefix_first(native) if keep_whitespace else 0
    return Parts(native.to_str(), WordSplitter(segmenter, keep_whitespace), position)


def is_byte_level(tokenizer: Tokenizer) -> bool:
    return any(isinstance(step, ByteLevel) for step in steps_of(tokenizer.pre_tokenizer))


def _spaces_out_han(tokenizer: Tokenizer) -> bool:
    return bool(tokenizer.normalizer) and " " in tokenizer.normalizer.normalize_str("山川")


def _is_lossless(tokenizer: Tokenizer) -> bool:
    """The model takes no part, as it may not be trained yet."""
    if tokenizer.decoder is None or is_byte_level(tokenizer):
        return is_byte_level(tokenizer)
    pieces = [tokenizer.normalizer.normalize_str(_PROBE) if tokenizer.normalizer else _PROBE]
    if tokenizer.pre_tokenizer:
        pieces = [piece for piece, _ in tokenizer.pre_tokenizer.pre_tokenize_str(pieces[0])]
    # A character at a time, since a decoder may drop every mark for a space in its first token.
    return bool(tokenizer.decoder.decode(list("".join(pieces))).strip() == _PROBE)


def _move_prefix_first(tokenizer: Tokenizer) -> int:
    """A step that adds a space before the text would add one before each of our words.

    So a new first step adds it instead. Returns how many steps now stand before ours.
    """
    steps, scheme = steps_of(tokenizer.pre_tokenizer), "never"
    for step in steps:
        if isinstance(step, ByteLevel) and step.add_prefix_space:
            scheme, step.add_prefix_space = "always", False
        elif isinstance(step, Metaspace) and step.prepend_scheme != "never":
            scheme, step.prepend_scheme = step.prepend_scheme, "never"
    if scheme == "never":
        return 0
    # After such a step, only the added space stood for the whitespace that it dropped.
    steps = [step for step in steps if not isinstance(step, WhitespaceSplit)]
    tokenizer.pre_tokenizer = joined([Metaspace(" ", scheme, split=False), *steps])
    return 1


def byte_token_count(tokenizer: Tokenizer) -> int:
    """Of the tokens by which Llama's kind spells a character that it has no token for."""
    has_all = all(tokenizer.token_to_id(token) is not None for token in _BYTE_TOKENS)
    return len(_BYTE_TOKENS) * has_all


def with_byte_tokens(native_json: str) -> str:
    """The library's trainers leave them out, and then unseen characters are lost."""
    native = json.loads(native_json)
    vocabulary = native["model"]["vocab"]
    native["model"]["byte_fallback"] = True
    if isinstance(vocabulary, dict):
        for token in _BYTE_TOKENS:
            vocabulary.setdefault(token, len(vocabulary))
    else:  # Unigram's pairs of a token and its score
        known = {token for token, _ in vocabulary}
        vocabulary += [[token, 0.0] for token in _BYTE_TOKENS if token not in known]
    return json.dumps(native)
