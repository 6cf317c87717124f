"""Imports run one way between the packages, and the quick commands load nothing heavy."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "endplate": {"benchmarks", "postprocess", "fe_models", "analytic", "connection"},
    "benchmarks": {"postprocess", "fe_models", "analytic", "connection"},
    "postprocess": {"fe_models", "analytic", "connection"},
    # One checks the other, so these two share nothing but the joint.
    "fe_models": {"connection"},
    "analytic": {"connection"},
    "connection": set(),
}
SOLVERS = {"dolfinx", "dolfinx_solver", "basix", "ufl", "ffcx", "petsc4py", "mpi4py", "gmsh"}
PICTURES = {"pyvista", "vtk", "vtkmodules", "meshio", "matplotlib"}


def imports_in(source: Path) -> set[str]:
    """The top-level packages that a file imports, inside functions too."""
    modules = []
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
            modules.append(node.module)
    return {module.partition(".")[0] for module in modules}


def loaded_by(code: str, *arguments: str) -> set[str]:
    """The top-level packages that a fresh interpreter imports while it runs some code."""
    command = [sys.executable, "-X", "importtime", "-c", code, *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_run_one_way(package):
    barred = MAY_IMPORT.keys() - MAY_IMPORT[package] - {package}
    if package in ("postprocess", "analytic", "connection"):
        barred |= SOLVERS
    sources = list((ROOT / package).rglob("*.py"))
    assert sources
    assert {path.name: found for path in sources if (found := imports_in(path) & barred)} == {}


def test_reading_a_file_loads_neither_numpy_nor_pint():
    code = "import sys; from endplate.connection.reader import read_input; read_input(sys.argv[1])"
    loaded = loaded_by(code, "examples/column.toml")
    assert "connection" in loaded
    assert loaded & {"numpy", "pint"} == set()


def test_predict_loads_no_fe_or_picture_library():
    code = "import sys; from endplate.cli import main; sys.exit(main())"
    loaded = loaded_by(code, "predict", "examples/hollow_section.toml")
    assert "analytic" in loaded
    assert loaded & (SOLVERS | PICTURES) == set()
