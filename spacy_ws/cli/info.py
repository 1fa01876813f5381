"""spacy-ws info"""

from typing import Annotated, Any

import typer

from spacy_ws.cli import options
from spacy_ws.loading import load
from spacy_ws.support.json_text import to_json
from spacy_ws.support.progress import printable
from spacy_ws.text.languages import BUNDLED, MODEL_CHOICES

_GRAINS = {False: "fine, and it has a coarse one", True: "coarse"}
_SWITCH = {False: "off", True: "on"}


def _source(source: dict[str, Any]) -> str:
    weight = f", weight {source['weight']:g}" if "weight" in source else ""
    return f"  {source['role']}: {source['name']} ({source['size']:,}){weight}"


def info(
    models: Annotated[
        list[str] | None, typer.Argument(help=f"Each is {MODEL_CHOICES}. [default: all bundled]")
    ] = None,
    model: Annotated[
        list[str] | None, typer.Option("--model", "-m", help="The same, as an option.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Show a model's method, options and training sources."""
    names = [*(models or ()), *(model or ())] or BUNDLED
    for facts in [{"model": name, **load(name).info()} for name in names]:
        if as_json:
            print(to_json(facts))
            continue
        lines = [
            facts["model"],
            f"  method: {facts['method']}",
            f"  members: {', '.join(facts['members'])}"
            if "members" in facts
            else "  options: " + ", ".join(f"{k}={v}" for k, v in sorted(facts["options"].items())),
            f"  user words: {facts['user_words']:,}",
            *([f"  hints: {facts['hints']:,}"] if "hints" in facts else []),
            *([f"  grain: {_GRAINS[facts['coarse']]}"] if "coarse" in facts else []),
            *([f"  second opinion: {_SWITCH[facts['precise']]}"] if "precise" in facts else []),
            *([f"  fields: {', '.join(facts['fields'])}"] if "fields" in facts else []),
            *map(_source, facts["sources"]),
        ]
        print("\n".join(map(printable, lines)))
