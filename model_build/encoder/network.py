"""Scores the labels of each character, from the state of the subword that holds it."""

from collections.abc import Mapping, Sequence
from typing import Any

import torch
from transformers import AutoModel, AutoTokenizer

from model_build.encoder.settings import Encoder

_WIDTH, _CHARACTER_WIDTH, _CHARACTER_ROWS = 256, 64, 1 << 14
_DROPOUT = 0.1
# Such a processor multiplies 16-bit numbers about five times as fast. Others only emulate them.
HAS_BFLOAT16 = any(torch.cpu.get_capabilities().get(name) for name in ("avx512_bf16", "amx_bf16"))


class Network(torch.nn.Module):
    """A subword may hold several words, so a convolution over the characters follows the encoder.

    text       ฉั น | กิ น ข้ า ว
    subword    1  1   2  2  2  2 2       whose state each character gets
    edges      first, last, first ...    and whether it is first or last in that subword
    """

    def __init__(self, settings: Encoder, labels: Mapping[str, Sequence[str]]) -> None:
        super().__init__()
        self.labels, self._respell = labels, settings.respell
        self._tokenizer = AutoTokenizer.from_pretrained(settings.name)
        self.encoder = AutoModel.from_pretrained(settings.name, num_hidden_layers=settings.layers)
        # Most rows would never be seen in a treebank, and the others must stay comparable to them.
        self.encoder.get_input_embeddings().requires_grad_(False)
        self.of_state = torch.nn.Linear(self.encoder.config.hidden_size, _WIDTH)
        self.of_edges = torch.nn.Embedding(4, _WIDTH)
        self.of_character = torch.nn.Sequential(
            torch.nn.Embedding(_CHARACTER_ROWS, _CHARACTER_WIDTH),
            torch.nn.Linear(_CHARACTER_WIDTH, _WIDTH, bias=False),
        )
        for table in (self.of_edges, self.of_character[0]):
            torch.nn.init.normal_(table.weight, std=0.1)
        self.context = torch.nn.Conv1d(_WIDTH, _WIDTH, 5, padding=2)
        self.dropout = torch.nn.Dropout(_DROPOUT)
        self.heads = torch.nn.ModuleDict(
            {task: torch.nn.Linear(_WIDTH, len(names)) for task, names in labels.items()}
        )

    def forward(self, texts: Sequence[str]) -> dict[str, Any]:
        """For each task, log probabilities by text, character and label."""
        texts = [self._respelled(text) for text in texts]
        subwords = self._tokenizer(
            texts, padding=True, truncation=True, return_offsets_mapping=True, return_tensors="pt"
        )
        holders, edges, codes = _characters(texts, subwords.pop("offset_mapping").tolist())
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            states = self.of_state(self.dropout(self.encoder(**subwords).last_hidden_state)).float()
        own = states[torch.arange(len(texts))[:, None], holders]
        own = (own + self.of_edges(edges) + self.of_character(codes)) * (codes > 0)[:, :, None]
        around = torch.nn.functional.gelu(self.context(own.transpose(1, 2))).transpose(1, 2)
        features = self.dropout(own + around)
        return {task: head(features).log_softmax(-1) for task, head in self.heads.items()}

    def _respelled(self, text: str) -> str:
        respelled = self._respell(text)
        return respelled if len(respelled) == len(text) else text

    def learned(self) -> dict[str, Any]:
        """The weights that differ from the pretrained ones."""
        return {name: one for name, one in self.named_parameters() if one.requires_grad}


def _characters(texts: Sequence[str], offsets: Sequence[Sequence[Sequence[int]]]) -> Any:
    """For each character: its subword, its edges, and its row. Padding has row 0.

    One that the tokenizer drops, such as a space, takes subword 0, which stands for the whole text.
    """
    width = max(map(len, texts))
    tables = []
    for text, spans in zip(texts, offsets, strict=True):
        holders, edges = [0] * width, [0] * width
        for subword, (start, end) in enumerate(spans):
            for at in range(start, end):
                holders[at], edges[at] = subword, 2 * (at == start) + (at == end - 1)
        codes = [1 + ord(character) % (_CHARACTER_ROWS - 1) for character in text]
        tables.append([holders, edges, codes + [0] * (width - len(text))])
    return torch.tensor(tables).unbind(1)
