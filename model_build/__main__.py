"""python -m model_build LANGUAGE DATA WORK. docs/models.md describes the steps."""

import argparse
import logging
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from model_build import manifest, steps
from model_build.label import label
from model_build.recipe import Folders, Recipe

STEPS = {"label": label, "combine": steps.combine, "train": steps.train, "pack": steps.pack}
LANGUAGES = sorted(path.parent.name for path in Path(__file__).parent.glob("*/recipe.py"))


def recipe_of(language: str) -> Recipe:
    recipe: Recipe = import_module(f"model_build.{language}.recipe").RECIPE
    return recipe


def missing(recipe: Recipe) -> list[str]:
    """What the build needs and cannot find, each with the way to get it."""
    lacks = [
        f"the package {name}: pip install -e '.[models]'"
        for name in recipe.packages
        if find_spec(name) is None
    ]
    lacks += dict.fromkeys(way for path, way in recipe.system_files.items() if not path.exists())
    return lacks


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m model_build", description="Build a bundled model.")
    parser.add_argument("language", choices=LANGUAGES)
    parser.add_argument("data", type=Path, help="the data folder")
    parser.add_argument("work", type=Path, help="where the steps leave their files")
    parser.add_argument("--start", choices=STEPS, default="label", help="skip the steps before")
    parser.add_argument("--own-data", action="store_true", help="allow changed and further files")
    parser.add_argument("--check", action="store_true", help="only say what the build lacks")
    given = parser.parse_args(arguments)
    recipe = recipe_of(given.language)
    complaints = [f"The build needs {lack}" for lack in missing(recipe)]
    complaints += manifest.complaints(given.data, given.language, given.own_data)
    if complaints or given.check:
        parser.exit(
            bool(complaints), "\n".join(complaints or ["The build has all that it needs"]) + "\n"
        )

    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
    folders = Folders(given.data.resolve(), given.work.resolve() / given.language)
    names = list(STEPS)
    for name in names[names.index(given.start) :]:
        STEPS[name](folders, recipe)


if __name__ == "__main__":
    main()
