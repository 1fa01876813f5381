"""Compiles every .pyx module. Metadata is in setup.cfg."""

import gc
import os
import shutil
import subprocess
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

IS_LINUX = sys.platform == "linux"
FLAGS = ["/O2"] if sys.platform == "win32" else ["-O2", "-g0", "-std=c++14", "-ffp-contract=off"]
FLAGS += ["-fno-plt"] if IS_LINUX else []
FLAGS += os.environ.get("SPACY_WS_CFLAGS", "").split()
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}
# Our own loops are a seventh of the code. The rest is Cython's, so what runs once is kept cheap.
MACROS = [("CYTHON_VECTORCALL_TPNEW", "0")]
COMMON_HEADER = """
#define PY_SSIZE_T_CLEAN
#define CYTHON_SMALL_CODE __attribute__((cold, optimize("O0")))
#include <Python.h>
#include <algorithm>
#include <ios>
#include <stdexcept>
#include <typeinfo>
#include <vector>
"""


class Build(build_ext):
    """Runs Cython only when there is something to compile, and not for metadata or an sdist."""

    def run(self) -> None:
        gc.disable()  # which takes an eighth off Cython's time
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            nthreads=os.cpu_count() if IS_LINUX else 0,
        )
        sources = {module.name: module.sources for module in translated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
        self.parallel = self.parallel or os.cpu_count()
        super().run()

    def build_extensions(self) -> None:
        if IS_LINUX and self.uses_gcc():
            flags = ["-include", str(self.precompiled_header())]
            for extension in self.extensions:
                extension.extra_compile_args = FLAGS + flags
        super().build_extensions()

    def uses_gcc(self) -> bool:
        command = getattr(self.compiler, "compiler_so_cxx", self.compiler.compiler_so)
        if shutil.which(command[0]) is None:
            return False  # and setuptools will say what is missing
        found = subprocess.run([command[0], "--version"], capture_output=True, check=False)
        return b"Free Software Foundation" in found.stdout

    def precompiled_header(self) -> Path:
        """GCC would spend a fifth of its time reading the same headers for each module."""
        header = Path(self.build_temp, "common.cpp")  # setuptools compiles no .h
        header.parent.mkdir(parents=True, exist_ok=True)
        header.write_text(COMMON_HEADER)
        (made,) = self.compiler.compile(
            [str(header)], self.build_temp, extra_preargs=["-xc++-header"], extra_postargs=FLAGS
        )
        os.replace(made, f"{header}.gch")
        return header


class BuildPython(build_py):
    """Puts the configs inside the package, for `spacy-ws config`."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            self.copy_tree("configs", os.path.join(self.build_lib, "spacy_ws", "configs"))


def extensions() -> list[Extension]:
    return [
        Extension(
            ".".join(path.with_suffix("").parts),
            [path.as_posix()],
            language="c++",
            define_macros=MACROS,
            include_dirs=["."],
            depends=[header.as_posix() for header in Path("spacy_ws").rglob("*.h")],
            extra_compile_args=FLAGS,
        )
        for package in ("spacy_ws", "tokenizer_ext")
        for path in sorted(Path(package).rglob("*.pyx"))
    ]


if __name__ == "__main__":
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": Build, "build_py": BuildPython},
    )
