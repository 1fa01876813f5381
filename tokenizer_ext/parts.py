"""Takes our pre-tokenizer out of a `Tokenizer`, so that the rest can be serialised, and back."""

from typing import Any, NamedTuple

from tokenizers import Tokenizer
from tokenizers.pre_tokenizers import PreTokenizer, Sequence

from spacy_ws.support.errors import InputError
from tokenizer_ext.splitting import WordSplitter, splitter_inside


class Parts(NamedTuple):
    native_json: str
    splitter: WordSplitter | None
    position: int | None  # among the pre-tokenizers; None where it only numbers the words

    def assemble(self) -> Tokenizer:
        tokenizer = Tokenizer.from_str(self.native_json)
        tokenizer.pre_tokenizer = with_ours(tokenizer.pre_tokenizer, self.splitter, self.position)
        return tokenizer


def steps_of(pre_tokenizer: Any) -> list[PreTokenizer]:
    if isinstance(pre_tokenizer, Sequence):
        return [step for inner in pre_tokenizer for step in steps_of(inner)]
    return [] if pre_tokenizer is None else [pre_tokenizer]


def joined(steps: list[PreTokenizer]) -> Any:
    return Sequence(steps) if len(steps) > 1 else next(iter(steps), None)


def with_ours(pre_tokenizer: Any, splitter: WordSplitter | None, position: int | None) -> Any:
    if splitter is None or position is None:
        return pre_tokenizer
    steps = steps_of(pre_tokenizer)
    steps.insert(position, PreTokenizer.custom(splitter))
    return joined(steps)


def without_ours(pre_tokenizer: Any) -> tuple[Any, WordSplitter | None, int | None]:
    """The other steps, then our step and its place, if it is there."""
    steps = steps_of(pre_tokenizer)
    ours = [(k, found) for k, step in enumerate(steps) if (found := splitter_inside(step))]
    if len(ours) > 1:
        raise InputError("the tokenizer has more than one spacy-ws pre-tokenizer")
    if not ours:
        return pre_tokenizer, None, None
    ((position, splitter),) = ours
    return joined(steps[:position] + steps[position + 1 :]), splitter, position


def post_processing(tokenizer: Tokenizer) -> Tokenizer:
    """One that only post-processes as it does, and has no truncation or padding yet."""
    plain = Tokenizer(tokenizer.model)
    plain.post_processor = tokenizer.post_processor
    return plain


def sibling(tokenizer: Tokenizer, model: Any, pre_tokenizer: Any) -> Tokenizer:
    """One that shares the normaliser and added tokens, and neither truncates nor pads."""
    other = Tokenizer(model)
    other.normalizer = tokenizer.normalizer
    other.pre_tokenizer = pre_tokenizer
    # In order, they get the ids that loading a saved tokenizer would give them.
    other.add_tokens([token for _, token in sorted(tokenizer.get_added_tokens_decoder().items())])
    return other


def take_apart(tokenizer: Tokenizer) -> Parts:
    """Only reads `tokenizer`: a setter would hang if another thread were encoding with it."""
    other_steps, splitter, position = without_ours(tokenizer.pre_tokenizer)
    if splitter is not None:
        # Nothing in `tokenizers` can copy a tokenizer while a custom step is attached.
        whole, tokenizer = tokenizer, sibling(tokenizer, tokenizer.model, other_steps)
        tokenizer.post_processor, tokenizer.decoder = whole.post_processor, whole.decoder
        if truncation := whole.truncation:
            tokenizer.enable_truncation(**truncation)
        if padding := whole.padding:
            tokenizer.enable_padding(**padding)
    try:
        return Parts(tokenizer.to_str(), splitter, position)
    except Exception as error:  # `tokenizers` raises nothing narrower
        raise InputError(f"the tokenizer has a Python step that is not ours: {error}") from None
