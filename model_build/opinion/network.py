"""The second opinion in floats. stages/opinion/section.py describes it."""

from collections.abc import Mapping

import numpy as np
import torch

from model_build.opinion.examples import Examples
from model_build.opinion.packing import SLOTS_OF_TABLE, Floats
from spacy_ws.stages.opinion._context import SCORE_BANDS
from spacy_ws.stages.opinion._opinion import EMBEDDING, FIRST_LAYER, SECOND_LAYER, SLOTS
from spacy_ws.storage.trie import MAX_VALUE, Trie
from spacy_ws.support.progress import progress

EPOCHS, BATCH_SIZE = 4, 512
LEARNING_RATE, WEIGHT_DECAY = 4e-3, 0.05
DROPOUT, WORD_DROPOUT = 0.1, 0.2
FIRST_SPREAD = 0.1  # of the embeddings that start from nothing
PRETRAINED_SPREAD = 0.3


class Network(torch.nn.Module):
    def __init__(self, sizes: Mapping[str, int]) -> None:
        super().__init__()
        self.tables = torch.nn.ModuleDict(
            {name: torch.nn.Embedding(sizes[name], EMBEDDING) for name in SLOTS_OF_TABLE}
        )
        for weights in self.tables.parameters():
            torch.nn.init.normal_(weights, std=FIRST_SPREAD)
        self.first = torch.nn.Linear(SLOTS * EMBEDDING, FIRST_LAYER)
        self.second = torch.nn.Linear(FIRST_LAYER, SECOND_LAYER)
        self.output = torch.nn.Linear(SECOND_LAYER, 1)
        self.trust = torch.nn.Parameter(torch.ones(()))  # in the first pass

    def forward(self, slots: torch.Tensor, logits: torch.Tensor) -> torch.Tensor:
        rows = dict(zip(self.tables, slots.split([*SLOTS_OF_TABLE.values()], 1), strict=True))
        if self.training:
            rows["words"] = rows["words"] * (torch.rand(rows["words"].shape) > WORD_DROPOUT)
        embedded = [self.tables[name](own) for name, own in rows.items()]
        first = self.first(torch.cat(embedded, 1).flatten(1)).relu()
        second = self.second(torch.nn.functional.dropout(first, DROPOUT, self.training)).relu()
        return self.output(second)[:, 0] + self.trust * logits

    def floats(self) -> Floats:
        def arrays(layer: torch.nn.Module) -> tuple[np.ndarray, ...]:
            return tuple(weights.detach().double().numpy() for weights in layer.parameters())

        tables = {name: arrays(table)[0] for name, table in self.tables.items()}
        first, second, output = map(arrays, (self.first, self.second, self.output))
        return Floats(tables, first, second, output, float(self.trust.detach()))


def fitted(examples: Examples, pretrained: Mapping[str, np.ndarray], seed: int = 0) -> Floats:
    """`pretrained` has vectors of any width for some characters, from which theirs start."""
    torch.manual_seed(seed)
    trie = Trie(examples.trie, MAX_VALUE + 1)
    network = Network(
        {
            "characters": int(np.max(examples.trie.ids)) + 1,
            "words": max(trie.items().values()) + 1,
            "bands": SCORE_BANDS,
            "kinds": int(examples.traits.max()) + 1,
        }
    )
    if pretrained:
        _start_characters(network.tables["characters"].weight.detach(), examples, pretrained)
    slots = torch.from_numpy(examples.slots)
    logits, is_cut, weights = (
        torch.tensor(one, dtype=torch.float32)
        for one in (examples.logits, examples.is_cut, examples.weights / examples.weights.mean())
    )
    batches = [one for _ in range(EPOCHS) for one in torch.randperm(len(slots)).split(BATCH_SIZE)]
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=WEIGHT_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, LEARNING_RATE, len(batches), pct_start=0.1, anneal_strategy="linear"
    )
    with progress(f"Fitting the second opinion to {len(slots):,} gaps", len(batches)) as advance:
        for batch in batches:
            loss = torch.nn.functional.binary_cross_entropy_with_logits(
                network(slots[batch], logits[batch]), is_cut[batch], weights[batch]
            )
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            schedule.step()
            advance(1)
    return network.floats()


def _start_characters(
    table: torch.Tensor, examples: Examples, pretrained: Mapping[str, np.ndarray]
) -> None:
    """From the principal components of the vectors."""
    pairs = zip(map(chr, examples.trie.codes), examples.trie.ids.tolist(), strict=True)
    # Of the variants that share an id, the last in `pretrained` stands for all.
    id_of = {character: number for character, number in pairs if character in pretrained}
    vectors = {id_of[one]: vector for one, vector in pretrained.items() if one in id_of}
    centred = np.array([*vectors.values()]) - np.mean([*vectors.values()], axis=0)
    components = centred @ np.linalg.svd(centred, full_matrices=False)[2][:EMBEDDING].T
    table[[*vectors]] = torch.tensor(components * PRETRAINED_SPREAD / components.std()).float()
