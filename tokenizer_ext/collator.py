"""Whole-word masking for text without spaces."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from transformers import DataCollatorForLanguageModeling

from spacy_ws.support.errors import InputError
from tokenizer_ext.word_ids import COLUMN, as_word_ids

# Each token's role travels as `special_tokens_mask`, which the base class pads with 1.
_STARTS_WORD, _NEVER_MASKED, _CONTINUES_WORD = range(3)
_IGNORED_LABEL = -100


@dataclass
class WholeWordCollator(DataCollatorForLanguageModeling):
    """`DataCollatorForLanguageModeling`, with words taken from each row's `word_ids`.

    A word is chosen with `mlm_probability`. Then all its tokens are masked, all are replaced
    at random, or all are kept.
    """

    whole_word_mask: bool = True

    def __post_init__(self) -> None:
        # With this set, the base class would turn random replacement off.
        is_whole, self.whole_word_mask = self.whole_word_mask, False
        super().__post_init__()
        self.whole_word_mask = is_whole

    def numpy_call(self, examples: list[Any]) -> Any:
        return super().numpy_call(self._with_roles(examples))

    def torch_call(self, examples: list[Any]) -> Any:
        return super().torch_call(self._with_roles(examples))

    def _with_roles(self, examples: list[Any]) -> list[Any]:
        special_ids = set(self.tokenizer.all_special_ids)
        rows = []
        for example in examples:
            row = dict(example) if isinstance(example, Mapping) else {"input_ids": example}
            row.pop("offset_mapping", None)
            if not self.whole_word_mask:
                row[COLUMN] = range(len(row["input_ids"]))
            if self.mlm:
                row["special_tokens_mask"] = _roles(row, special_ids)
            row.pop(COLUMN, None)
            rows.append(row)
        return rows

    def numpy_mask_tokens(self, inputs: Any, special_tokens_mask: Any = None, **_: Any) -> Any:
        draws = (self.generator or np.random).random((3, *inputs.shape))
        return self._mask(inputs, special_tokens_mask, draws)

    def torch_mask_tokens(self, inputs: Any, special_tokens_mask: Any = None, **_: Any) -> Any:
        import torch

        draws = torch.rand((3, *inputs.shape), generator=self.generator, dtype=torch.float64)
        masked = self._mask(inputs.numpy(), special_tokens_mask.numpy(), draws.numpy())
        return tuple(map(torch.from_numpy, masked))

    def _mask(
        self, ids: np.ndarray, roles: np.ndarray, draws: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """The inputs and the labels. `draws` has three uniform numbers for each token.

        Every token goes by the draws of its word's head:

            tokens  [CLS] 北 京 大 学
            roles   1     0  2  0  2
            heads   0     1  1  3  3
        """
        heads = np.maximum.accumulate((roles == _STARTS_WORD) * np.arange(ids.shape[1]), axis=1)
        choice, fate = (np.take_along_axis(draw, heads, axis=1) for draw in draws[:2])
        is_chosen = (choice < self.mlm_probability) & (roles != _NEVER_MASKED)
        is_masked = is_chosen & (fate < self.mask_replace_prob)
        is_changed = is_chosen & (fate < self.mask_replace_prob + self.random_replace_prob)
        random_ids = (draws[2] * len(self.tokenizer)).astype(ids.dtype)
        inputs = np.select([is_masked, is_changed], [self.tokenizer.mask_token_id, random_ids], ids)
        return inputs, np.where(is_chosen, ids, _IGNORED_LABEL)


def _roles(row: Mapping[str, Any], special_ids: set[int]) -> list[int]:
    if row.get(COLUMN) is None:
        raise InputError(
            f"whole-word masking needs a {COLUMN!r} column: tokenize with return_word_ids=True, "
            "and under a Trainer set remove_unused_columns=False"
        )
    ids, words = np.asarray(row["input_ids"]).tolist(), as_word_ids(row[COLUMN])
    if len(words) != len(ids):
        raise InputError(f"a row has {len(ids)} input_ids but {len(words)} {COLUMN}")
    is_special = row.get("special_tokens_mask", [number in special_ids for number in ids])
    sides = np.asarray(row.get("token_type_ids", [0] * len(ids))).tolist()
    roles, current = [], None
    for word, side, special in zip(words, sides, is_special, strict=True):
        if word is None or special:
            roles.append(_NEVER_MASKED)
            # An [UNK] inside a word does not end it.
            current = current if current == (side, word) else None
        else:
            roles.append(_CONTINUES_WORD if current == (side, word) else _STARTS_WORD)
            current = side, word
    return roles
