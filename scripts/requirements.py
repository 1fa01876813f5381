"""Prints what setup.cfg requires: python scripts/requirements.py [--lowest] [EXTRA,...]

With it, the Makefile installs dependencies without compiling the project again.
"""

import argparse
from configparser import ConfigParser
from pathlib import Path


def requirements(extras: list[str]) -> list[str]:
    config = ConfigParser()
    config.read(Path(__file__).parent.parent / "setup.cfg", "utf-8")
    lists = [config["options"]["install_requires"]]
    lists += [config["options.extras_require"][extra] for extra in extras]
    return [line for lines in lists for line in lines.split()]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extras", nargs="?", default="")
    parser.add_argument("--lowest", action="store_true", help="pin each to its lower bound")
    given = parser.parse_args()
    for line in requirements(given.extras.replace(",", " ").split()):
        print(line.replace(">=", "==") if given.lowest else line)
