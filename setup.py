"""Builds every .pyx file under affsolve/. The rest of the metadata is in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# AFFSOLVE_CHECKED_BUILD=1 turns bounds checks on, for fuzzing and debugging.
CHECKED = os.environ.get("AFFSOLVE_CHECKED_BUILD") == "1"
FLAGS = [] if sys.platform == "win32" else ["-O3", "-g0", "-fno-math-errno"]
JOBS = os.cpu_count() or 1
# Cython's support code, compiled once and not into every module.
RUNTIME = "affsolve.linalg.cython_runtime"

extensions = [
    Extension(".".join(path.with_suffix("").parts), [path.as_posix()], extra_compile_args=FLAGS)
    for path in sorted(Path("affsolve").rglob("*.pyx"))
]
extensions.append(Extension(RUNTIME, [], extra_compile_args=FLAGS))

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/checked" if CHECKED else "build/cython",
        shared_utility_qualified_name=RUNTIME,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": JOBS}},
)
