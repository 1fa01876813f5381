"""Compiles every .pyx module. Metadata is in setup.cfg."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

FLAGS = ["/O2"] if sys.platform == "win32" else ["-O3", "-g0", "-std=c++14", "-ffp-contract=off"]
FLAGS += ["-fno-plt"] if sys.platform == "linux" else []
FLAGS += os.environ.get("SPACY_WS_CFLAGS", "").split()
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
}

extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        language="c++",
        include_dirs=["."],
        depends=[header.as_posix() for header in Path("spacy_ws").rglob("*.h")],
        extra_compile_args=FLAGS,
    )
    for package in ("spacy_ws", "tokenizer_ext")
    for path in sorted(Path(package).rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(extensions, build_dir="build/cython", compiler_directives=DIRECTIVES),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
