"""spacy-ws config"""

from pathlib import Path
from typing import Annotated

import typer

import spacy_ws
from spacy_ws.cli import options
from spacy_ws.cli.writing import open_output
from spacy_ws.support.errors import InputError


def _configs() -> dict[str, Path]:
    """A wheel has them in the package, where setup.py puts them. A checkout has them beside it."""
    package = Path(spacy_ws.__file__).parent
    folder = package / "configs" if (package / "configs").is_dir() else package.parent / "configs"
    return {path.stem: path for path in sorted(folder.glob("*.cfg"))}


def config(
    name: Annotated[str | None, typer.Argument(help="Without one, they are listed.")] = None,
    output: options.Output = None,
) -> None:
    """Print a config for `spacy train`."""
    configs = _configs()
    if name is None:
        summaries = {key: path.read_text("utf-8").split("\n")[0] for key, path in configs.items()}
        text = "".join(f"{key:<12}{line.lstrip('# ')}\n" for key, line in summaries.items())
    elif path := configs.get(name.removesuffix(".cfg")):
        text = path.read_text("utf-8")
    else:
        raise InputError(f"there is no config {name!r}; choose from {', '.join(configs)}")
    with open_output(output, []) as write:
        write(text.encode())
