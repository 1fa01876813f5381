"""Steps 2 to 4. Each reads only the files that the one before it left."""

import re
import shutil
from collections.abc import Iterable
from pathlib import Path

import numpy as np

import spacy_ws
from model_build.label import sample
from model_build.recipe import Folders, Material, Recipe, plan_of, sentences
from spacy_ws.engine.segmenter import model_of, with_sections
from spacy_ws.files.corpora.sentence import WORD_COLUMNS
from spacy_ws.files.word_lists.entries import WordEntry
from spacy_ws.methods.pointwise.section import ROW_SIZE, PointwiseSection
from spacy_ws.stages.grouping import section as grouping
from spacy_ws.stages.grouping.grain import in_grain
from spacy_ws.stages.opinion.section import OpinionSection
from spacy_ws.stages.scripts import ScriptsSection
from spacy_ws.storage.roles import ROLE_COUNT
from spacy_ws.support.json_text import to_json
from spacy_ws.support.progress import logger, progress
from spacy_ws.text.languages import LANGUAGES, script_set
from spacy_ws.training.arrangement import arrange

# Such a word would need quoting, and no model has a use for it.
_AWKWARD = re.compile(r'[\s"\u200b]|^#|^$')
_SAMPLE_SIZE = 400_000  # characters of each raw file


def combine(folders: Folders, recipe: Recipe) -> None:
    """Corpora and word lists in formats that `spacy-ws train` reads, and a plan that names them."""
    for part, material in (("fine", recipe.fine), ("coarse", recipe.coarse), ("tags", recipe.tags)):
        if material:
            write_material(material(folders), folders.work / "combine" / part)


def write_material(material: Material, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    weighted = {}
    for name, (weight, corpus) in material.corpora.items():
        path = folder / f"{name}.jsonl"
        weighted[str(path)] = weight
        with progress(f"Writing {name}"), path.open("w", encoding="utf-8") as file:
            for sentence in corpus:
                row = {"text": sentence.text, "words": sentence.words, "unknown": sentence.unknown}
                row |= {
                    name: labels for name in WORD_COLUMNS if (labels := getattr(sentence, name))
                }
                file.write(to_json(row) + "\n")
    plan = {"weighted": weighted, **material.options}
    for role, lists in (("dictionaries", material.word_lists), ("compounds", material.compounds)):
        if lists:
            plan[role] = [_write_words(folder / f"{name}.tsv", lists[name]) for name in lists]
    (folder / "plan.json").write_text(to_json(plan, indent=2), "utf-8")


def _write_words(path: Path, entries: Iterable[WordEntry]) -> str:
    with progress(f"Writing {path.stem}"), path.open("w", encoding="utf-8") as file:
        file.write("\t".join(WordEntry._fields[:-1]) + "\n")
        for word, count, *labels in entries:
            if not _AWKWARD.search(word):
                cells = [word, f"{count:.4e}" if count else "", *(label or "" for label in labels)]
                file.write("\t".join(cells).rstrip("\t") + "\t\n")
    return str(path)


def train(folders: Folders, recipe: Recipe) -> None:
    (folders.work / "train").mkdir(exist_ok=True)
    model = spacy_ws.train("pointwise", language=folders.work.name, **plan_of(folders, "fine"))
    model.save(folders.work / "train/fine.sws")
    for part, method in _later_parts(recipe).items():
        model = spacy_ws.train(method, base=in_grain(model, False), **plan_of(folders, part))
        model.save(folders.work / f"train/{part}.sws")
    finished = recipe.finish(folders, model) if recipe.finish else model
    finished.save(folders.work / "train/finished.sws")


def _later_parts(recipe: Recipe) -> dict[str, str]:
    """Each is trained on top of the one before, by this method."""
    methods = {"coarse": "grouping", "tags": "tagger"}
    return {part: method for part, method in methods.items() if getattr(recipe, part)}


def pack(folders: Folders, recipe: Recipe) -> None:
    """One file for both grains, in which the grouping is off until it is asked for."""
    segmenter = spacy_ws.load(folders.work / "train/finished.sws")
    # Stray words of other scripts are too few to learn those from.
    scripts = script_set(LANGUAGES[folders.work.name].scripts)
    segmenter = with_sections(segmenter, ScriptsSection.of(scripts))
    target = folders.work.with_suffix(".sws")
    text = sample(folders, _SAMPLE_SIZE) or _labelled_text(folders)
    arranged(in_grain(segmenter, is_coarse=False), text).save(target)
    logger.info("Wrote %s. To bundle it, move it into spacy_ws/models.", target)


def _labelled_text(folders: Folders) -> str:
    """For a language without raw text."""
    corpora = map(Path, plan_of(folders, "fine")["weighted"])
    return "  ".join("  ".join(s.text for s in sentences(one))[:_SAMPLE_SIZE] for one in corpora)


def arranged(segmenter: spacy_ws.Segmenter, text: str) -> spacy_ws.Segmenter:
    """The same model, with its tables in the order that suits text like this."""
    model = model_of(segmenter)
    fine = model.get(PointwiseSection)
    roles = np.reshape(fine.weights, (-1, ROLE_COUNT))
    trie, rows, order = arrange(
        fine.open().trie, np.reshape(fine.rows, (-1, ROW_SIZE)), len(roles), text
    )
    lengths, costs = np.asarray(fine.lengths)[order], np.asarray(fine.costs)[order]
    model = model.with_sections(
        fine.replace(trie=trie, rows=rows, weights=roles[order], lengths=lengths, costs=costs)
    )
    if opinion := model.find(OpinionSection):
        traits = np.reshape(opinion.traits, (len(roles), -1))[order]
        model = model.with_sections(opinion.replace(traits=traits))
    if coarse := model.find(grouping.GroupingSection):
        roles = np.reshape(coarse.weights, (-1, ROLE_COUNT))
        trie, rows, order = arrange(
            coarse.open().trie, np.reshape(coarse.rows, (-1, grouping.ROW_SIZE)), len(roles), text
        )
        model = model.with_sections(coarse.replace(trie=trie, rows=rows, weights=roles[order]))
    return type(segmenter)(model)
