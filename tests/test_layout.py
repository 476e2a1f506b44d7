"""The rules of the layout that import-linter cannot see, and the names that pickles hold."""

import pickle
import re
import tomllib

import numpy as np
import pytest
from support.cli import DATA, ROOT, SAMPLES

import affsolve

SOURCES = sorted(
    path.relative_to(ROOT)
    for ending in ("py", "pyx", "pxd")
    for path in (ROOT / "affsolve").rglob(f"*.{ending}")
)


def imports_of(path):
    text = (ROOT / path).read_text(encoding="utf-8")
    return re.findall(r"^ *from affsolve\.(\w+)\S* c?import (\([^)]*|.*)", text, re.MULTILINE)


def test_the_top_holds_only_the_public_modules():
    loose = {path.stem for path in SOURCES if len(path.parts) == 2}
    assert loose == {"__init__", "__main__", "options", "problem", "result", "solver"}


def test_compiled_modules_keep_to_the_layers():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    layers = project["tool"]["importlinter"]["contracts"][0]["layers"]
    depth = {name: row for row, names in enumerate(layers) for name in names.split(" | ")}
    upward = [
        (path, target)
        for path in SOURCES
        if path.suffix != ".py"
        for target, _ in imports_of(path)
        if target != path.parts[1] and depth[target] <= depth[path.parts[1]]
    ]
    assert upward == []


def test_an_underscore_marks_what_only_its_own_file_uses():
    assert [path for path in SOURCES if re.match("_[a-z]", path.name)] == []
    imported = [(path, names) for path in SOURCES for _, names in imports_of(path)]
    assert [each for each in imported if re.search(r"(?<!as )\b_[A-Za-z]", each[1])] == []


@pytest.mark.skipif(np.__version__ < "2", reason="the sample holds arrays of NumPy 2")
def test_what_an_earlier_release_pickled_loads():
    stored = (SAMPLES / "pickles" / "bakery.v1.pickle").read_bytes()
    problem, options, vertex, interior, error = pickle.loads(stored)
    assert problem.col_names == affsolve.read(DATA / "bakery.mps").col_names
    assert options == affsolve.Options(method="simplex", ranging=True, presolve=False)
    again = affsolve.solve(problem, options)
    assert again.x == pytest.approx(vertex.x)
    assert again.ranging.costs == pytest.approx(vertex.ranging.costs)
    assert again.basis.rows.tolist() == vertex.basis.rows.tolist()
    assert interior.history[-1].primal_objective == pytest.approx(552)
    assert isinstance(error, affsolve.FormatError)
    assert str(error) == "a.mps, line 3: cause"
