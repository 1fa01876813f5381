"""Fine-tunes an encoder. It saves its progress, and goes on from there after an interruption."""

import hashlib
import random
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import torch

from model_build.encoder.network import Network
from model_build.encoder.settings import PLACE, PLACES, Encoder, Example, pieces_of
from model_build.recipe import Folders
from spacy_ws.support.errors import InputError
from spacy_ws.support.output import atomic_output
from spacy_ws.support.progress import logger, progress

SECONDS_BETWEEN_SAVES = 180
_WARM_UP = 0.05  # of the steps
_HEAD_SPEED = 10  # the layers above the encoder start from nothing
_BATCHES_SORTED_TOGETHER = 20
_OPEN = -100

Batch = list[Example]


def tuned(settings: Encoder, folders: Folders) -> Network:
    rng = random.Random(settings.seed)
    batches = [
        batch
        for epoch in range(settings.epochs)
        for batch in _batches(settings.examples(folders, epoch), settings.batch_size, rng)
    ]
    torch.manual_seed(settings.seed)
    network = Network(settings, _labels_of(batches))
    optimiser = _optimiser(network)
    checkpoint = _Checkpoint(folders.work / "encoder/weights.pt", settings, batches)
    done, saved_at = checkpoint.restore(network, optimiser), time.monotonic()
    network.train()
    with progress(f"Fine-tuning {settings.name}", len(batches)) as advance:
        advance(done)
        for step in range(done, len(batches)):
            torch.manual_seed(settings.seed + step)  # so that a resumed run drops out the same
            rate = settings.learning_rate * _schedule((step + 0.5) / len(batches))
            loss = _learn(network, optimiser, batches[step], rate)
            advance(1)
            is_last = step + 1 == len(batches)
            if is_last or time.monotonic() - saved_at > SECONDS_BETWEEN_SAVES:
                checkpoint.save(step + 1, network, None if is_last else optimiser)
                logger.info("Step %d of %d, with a loss of %.3f", step + 1, len(batches), loss)
                saved_at = time.monotonic()
    network.eval()
    return network


def _batches(examples: Iterable[Example], size: int, rng: random.Random) -> list[Batch]:
    """The texts of a batch are about as long, so that little time goes on padding."""
    pieces = [
        Example(text[piece], {task: list(row[piece]) for task, row in labels.items()})
        for text, labels in examples
        for piece in pieces_of(text)
    ]
    rng.shuffle(pieces)
    batches = []
    for start in range(0, len(pieces), size * _BATCHES_SORTED_TOGETHER):
        some = pieces[start : start + size * _BATCHES_SORTED_TOGETHER]
        some.sort(key=lambda example: len(example.text))
        batches += [some[at : at + size] for at in range(0, len(some), size)]
    rng.shuffle(batches)
    return batches


def _labels_of(batches: Sequence[Batch]) -> dict[str, list[str]]:
    """The tasks are in alphabetical order, after that of cutting."""
    found: dict[str, set[str]] = {}
    for example in (example for batch in batches for example in batch):
        for task, row in example.labels.items():
            found.setdefault(task, set()).update(filter(None, row))
    if not found.pop(PLACE, None):
        raise InputError("the encoder has no segmented text to learn from")
    return {PLACE: list(PLACES), **{task: sorted(found[task]) for task in sorted(found)}}


def _optimiser(network: Network) -> Any:
    groups: dict[int, list[Any]] = {1: [], _HEAD_SPEED: []}
    for name, weights in network.learned().items():
        groups[1 if name.startswith("encoder.") else _HEAD_SPEED].append(weights)
    with_speeds = [{"params": weights, "speed": speed} for speed, weights in groups.items()]
    return torch.optim.AdamW(with_speeds, fused=True)


def _schedule(progress: float) -> float:
    """It rises to 1, and falls to 0 at the end."""
    return min(progress / _WARM_UP, (1 - progress) / (1 - _WARM_UP))


def _learn(network: Network, optimiser: Any, batch: Batch, rate: float) -> float:
    """One step. Returns the loss for each character."""
    total = torch.zeros(())
    for task, scores in network([example.text for example in batch]).items():
        numbers = {name: number for number, name in enumerate(network.labels[task])}
        right = torch.full(scores.shape[:2], _OPEN)
        for row, example in zip(right, batch, strict=True):
            labels = example.labels.get(task, ())
            row[: len(labels)] = torch.tensor([numbers.get(label, _OPEN) for label in labels])
        total = total + torch.nn.functional.nll_loss(
            scores.flatten(0, 1), right.flatten(), ignore_index=_OPEN, reduction="sum"
        )
    loss = total / sum(len(example.text) for example in batch)
    optimiser.zero_grad()
    loss.backward()
    torch.nn.utils.clip_grad_norm_(network.learned().values(), 1.0)
    for group in optimiser.param_groups:
        group["lr"] = rate * group["speed"]
    optimiser.step()
    return float(loss.detach())


class _Checkpoint:
    def __init__(self, path: Path, settings: Encoder, batches: Sequence[Batch]) -> None:
        run = settings.name, settings.layers, settings.learning_rate, batches
        self._path, self._digest = path, hashlib.sha256(ascii(run).encode()).hexdigest()

    def save(self, steps: int, network: Network, optimiser: Any) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        state = {
            "digest": self._digest,
            "steps": steps,
            "weights": network.learned(),
            "optimiser": optimiser and optimiser.state_dict(),
        }
        with atomic_output(self._path) as file:
            torch.save(state, file)

    def restore(self, network: Network, optimiser: Any) -> int:
        """Returns how many steps are done."""
        if not self._path.exists():
            return 0
        state = torch.load(self._path, weights_only=True)
        if state["digest"] != self._digest:
            raise InputError(
                f"{self._path}: was trained on other examples or settings; "
                "delete it, and the labels that it made"
            )
        network.load_state_dict(state["weights"], strict=False)
        if state["optimiser"]:
            optimiser.load_state_dict(state["optimiser"])
        return int(state["steps"])
