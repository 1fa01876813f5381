"""Takes our pre-tokenizer out of a `Tokenizer`, so that the rest can be serialised, and back."""

import threading
from typing import Any, NamedTuple

from tokenizers import Tokenizer
from tokenizers.pre_tokenizers import PreTokenizer, Sequence

from spacy_ws.core.errors import InputError
from tokenizer_ext.splitting import WordSplitter, splitter_inside

_swapping = threading.Lock()


class Parts(NamedTuple):
    native_json: str
    splitter: WordSplitter | None
    position: int | None  # among the pre-tokenizers; None where it only numbers the words

    def assemble(self) -> Tokenizer:
        tokenizer = Tokenizer.from_str(self.native_json)
        if self.splitter is not None and self.position is not None:
            steps = steps_of(tokenizer.pre_tokenizer)
            steps.insert(self.position, PreTokenizer.custom(self.splitter))
            tokenizer.pre_tokenizer = joined(steps)
        return tokenizer


def steps_of(pre_tokenizer: Any) -> list[PreTokenizer]:
    if isinstance(pre_tokenizer, Sequence):
        return [step for inner in pre_tokenizer for step in steps_of(inner)]
    return [] if pre_tokenizer is None else [pre_tokenizer]


def joined(steps: list[PreTokenizer]) -> Any:
    return Sequence(steps) if len(steps) > 1 else next(iter(steps), None)


def take_apart(tokenizer: Tokenizer) -> Parts:
    with _swapping:
        whole = tokenizer.pre_tokenizer
        steps = steps_of(whole)
        ours = [(k, found) for k, step in enumerate(steps) if (found := splitter_inside(step))]
        if len(ours) > 1:
            raise InputError("the tokenizer has more than one spacy-ws pre-tokenizer")
        if not ours:
            return Parts(tokenizer.to_str(), None, None)
        ((position, splitter),) = ours
        # Nothing in `tokenizers` can copy a tokenizer while a custom step is attached.
        tokenizer.pre_tokenizer = joined(steps[:position] + steps[position + 1 :])
        try:
            return Parts(tokenizer.to_str(), splitter, position)
        finally:
            tokenizer.pre_tokenizer = whole
