"""Cuts and labels text with a fine-tuned encoder."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import torch
from torch.ao.quantization import per_channel_dynamic_qconfig, quantize_dynamic

from model_build.encoder.network import HAS_BFLOAT16, Network
from model_build.encoder.settings import BEGIN, END, PLACE, PLACES, SINGLE, pieces_of

_CHARACTERS_IN_A_BATCH = 500  # more would outgrow the caches
_STARTS, _ENDS = ([PLACES.index(edge), PLACES.index(SINGLE)] for edge in (BEGIN, END))

Scores = dict[str, np.ndarray]  # for each task, log probabilities by character and label


class Word(NamedTuple):
    text: str
    sureness: float  # the probability of the least sure gap in or around it, from 0.5 to 1
    labels: dict[str, str]  # for each task but cutting


def quickened(network: Network) -> Network:
    """With shorter weights, which are quicker and nearly as right. The argument is used up.

    Without 16-bit numbers, most get eight bits. The layer that ends each block then stays as it
    is, since a few of its inputs are very large.
    """
    if HAS_BFLOAT16:
        for layer in network.encoder.modules():
            if isinstance(layer, torch.nn.Linear):
                layer.to(torch.bfloat16)
        return network
    layers = {
        name: per_channel_dynamic_qconfig
        for name, layer in network.named_modules()
        if isinstance(layer, torch.nn.Linear) and re.search(r"\.(attention|intermediate)\.", name)
    }
    copy: Network = quantize_dynamic(network, layers)
    return copy


def read_all(network: Network, texts: Sequence[str]) -> list[list[Word]]:
    pieces = [[text[piece] for piece in pieces_of(text)] for text in texts]
    scores = _scores(network, [piece for own in pieces for piece in own])
    return [
        _words(text, [scores[piece] for piece in own], network) if own else []
        for text, own in zip(texts, pieces, strict=True)
    ]


def _scores(network: Network, pieces: Sequence[str]) -> dict[str, Scores]:
    """Pieces of about one length go together."""
    waiting, found = sorted(set(pieces), key=lambda piece: (-len(piece), piece)), {}
    while waiting:
        count = _CHARACTERS_IN_A_BATCH // len(waiting[0])
        batch, waiting = waiting[:count], waiting[count:]
        with torch.inference_mode():
            tables: dict[str, Any] = network(batch)
        for row, piece in enumerate(batch):
            found[piece] = {task: one[row, : len(piece)].numpy() for task, one in tables.items()}
    return found


def _words(text: str, of_pieces: list[Scores], network: Network) -> list[Word]:
    """Both of a gap's characters have a say in it:

    character        图    书    馆
    starts a word    1.0   0.0   0.9
    ends a word      0.0   0.7   1.0
    cut                 0.0   0.8
    """
    scores = {task: np.concatenate([one[task] for one in of_pieces]) for task in network.labels}
    places = np.exp(scores.pop(PLACE))
    starts, ends = places[:, _STARTS].sum(axis=1), places[:, _ENDS].sum(axis=1)
    cut = np.concatenate([[1], (ends[:-1] + starts[1:]) / 2, [1]])
    spaces = np.flatnonzero([character.isspace() for character in text])
    cut[spaces] = cut[spaces + 1] = 1
    sureness = np.maximum(cut, 1 - cut)

    def best(task: str, start: int, end: int) -> str:
        return network.labels[task][int(scores[task][start:end].sum(axis=0).argmax())]

    return [
        Word(
            text[start:end],
            float(sureness[start : end + 1].min()),
            {task: best(task, start, end) for task in scores},
        )
        for start, end in pairwise(np.flatnonzero(cut > 0.5).tolist())
        if not text[start].isspace()
    ]
