"""Stages 2 to 4. Each reads only the files that the one before it left."""

import json
import re
import shutil
from pathlib import Path
from typing import Any

import numpy as np

import spacy_ws
from model_build.recipe import Folders, Material, Recipe
from spacy_ws.cli.options import to_json
from spacy_ws.engine.segmenter import in_grain, model_of
from spacy_ws.io.progress import logger, stage
from spacy_ws.methods.pointwise.section import ROW_SIZE, PointwiseSection
from spacy_ws.text.characters import SCORE_SCALE

# Such a word would need quoting, and no model has a use for it.
_AWKWARD = re.compile(r'[\s"\u200b]|^#|^$')


def combine(folders: Folders, recipe: Recipe) -> None:
    """Corpora and word lists in formats that `spacy-ws train` reads, and a plan that names them."""
    for grain, material in (("fine", recipe.fine), ("coarse", recipe.coarse)):
        if material:
            write_material(material(folders), folders.work / "combine" / grain)


def write_material(material: Material, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    weighted, dictionaries = {}, []
    for name, (weight, sentences) in material.corpora.items():
        path = folder / f"{name}.jsonl"
        weighted[str(path)] = weight
        with stage(f"Writing {name}"), path.open("w", encoding="utf-8") as file:
            for sentence in sentences:
                row = {"text": sentence.text, "words": sentence.words, "unknown": sentence.unknown}
                file.write(to_json(row) + "\n")
    for name, entries in material.word_lists.items():
        path = folder / f"{name}.tsv"
        dictionaries.append(str(path))
        with stage(f"Writing {name}"), path.open("w", encoding="utf-8") as file:
            file.write("word\tcount\ttag\n")
            for word, count, tag, *_ in entries:
                if not _AWKWARD.search(word):
                    file.write(f"{word}\t{f'{count:.4e}' if count else ''}\t{tag or ''}\n")
    plan = {"weighted": weighted, "dictionaries": dictionaries, **material.options}
    (folder / "plan.json").write_text(to_json(plan, indent=2), "utf-8")


def train(folders: Folders, recipe: Recipe) -> None:
    (folders.work / "train").mkdir(exist_ok=True)
    fine = spacy_ws.train("pointwise", language=folders.work.name, **_plan(folders, "fine"))
    fine = _with_bias(fine, recipe.cut_bias)
    fine.save(folders.work / "train/fine.sws")
    if recipe.coarse:
        coarse = spacy_ws.train("grouping", base=fine, **_plan(folders, "coarse"))
        coarse.save(folders.work / "train/coarse.sws")


def _with_bias(segmenter: spacy_ws.Segmenter, bias: float) -> spacy_ws.Segmenter:
    model = model_of(segmenter)
    section = model.get(PointwiseSection)
    kind_rows = np.array(section.kind_rows).reshape(-1, ROW_SIZE)
    kind_rows[:, 0] += round(bias * SCORE_SCALE)  # each gap gets this lane of exactly one row
    return type(segmenter)(model.with_sections(section.replace(kind_rows=kind_rows)))


def _plan(folders: Folders, grain: str) -> dict[str, Any]:
    plan: dict[str, Any] = json.loads((folders.work / f"combine/{grain}/plan.json").read_bytes())
    return plan


def pack(folders: Folders, recipe: Recipe) -> None:
    """One file for both grains, in which the grouping is off until it is asked for."""
    segmenter = spacy_ws.load(folders.work / f"train/{'coarse' if recipe.coarse else 'fine'}.sws")
    target = folders.work.with_suffix(".sws")
    in_grain(segmenter, is_coarse=False).save(target)
    logger.info("Wrote %s. To bundle it, copy it into spacy_ws/models.", target)
