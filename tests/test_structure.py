import ast
import inspect
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import asymkit

PACKAGE = Path(asymkit.__file__).parent
SOURCES = {".".join(p.relative_to(PACKAGE).with_suffix("").parts): p.read_text() for p in PACKAGE.rglob("*.py")}
CORE = {"storage", "algebra", "notation", "numeric", "sequences"}
LAYERS = {
    "storage": set(),
    "algebra": set(),
    "notation": {"algebra", "storage"},
    "numeric": {"algebra"},
    "sequences": {"numeric"},
    "asymptotics": CORE,
    "waves": {*CORE, "asymptotics"},
    "odes": {*CORE, "asymptotics"},
    "checking": {*CORE, "asymptotics", "waves", "odes"},
    "plots": {*CORE, "waves", "odes"},
    "cli": {"storage", "notation", "waves"},
}


def imports(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("asymkit"):
            module = node.module.removeprefix("asymkit").lstrip(".")
            names = (f"{module}.{alias.name}".lstrip(".") for alias in node.names)
            yield from (name if name in SOURCES else module for name in names)


def test_imports_run_one_way():
    graph = {name: set(imports(source)) for name, source in SOURCES.items()}
    assert len(list(TopologicalSorter(graph).static_order())) >= len(graph)
    for name, used in graph.items():
        if (layer := name.partition(".")[0]) in LAYERS:
            assert {u.partition(".")[0] for u in used} & set(LAYERS) <= LAYERS[layer] | {layer}, name


def test_no_text_is_evaluated():
    for name, source in SOURCES.items():
        assert not re.search(r"(?<![\w.])(?<!def )(eval|exec)\(|sympify|parse_expr", source), name


def test_every_public_name_exists_and_is_documented(root):
    page = (root / "docs" / "python.md").read_text()
    for name in set(asymkit.__all__) - {"__version__"}:
        assert getattr(asymkit, name).__doc__
        assert f"`{name}" in page, name


@pytest.mark.parametrize("name", [name for name in asymkit.__all__ if inspect.isfunction(getattr(asymkit, name))])
def test_a_public_function_documents_its_parameters_result_and_errors_with_an_example(name):
    function = getattr(asymkit, name)
    parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(function), flags=re.MULTILINE)
    sections = dict(zip(parts[1::2], parts[2::2], strict=True))
    assert {"Parameters", "Returns", "Raises", "Examples"} <= set(sections)
    headings = re.findall(r"^\S.*", sections["Parameters"], re.MULTILINE)
    assert set(re.findall(r"\w+", " ".join(headings))) == set(inspect.signature(function).parameters)
    assert ">>>" in sections["Examples"]


def test_the_folders_of_the_water_wave_build_on_each_other_in_order():
    order = ["theory", "derivation", "stokes", "constants", "model", "nonlinear", "studies"]
    for place, folder in enumerate(order):
        later = tuple(f"waves.{other}." for other in order[place + 1 :])
        for name, source in SOURCES.items():
            if name.startswith(f"waves.{folder}."):
                assert not [used for used in imports(source) if used.startswith(later)], name


def test_tests_mirror_the_source(root):
    folders = {path.parent.relative_to(root / "tests") for path in (root / "tests").rglob("test_*.py")}
    assert {str(folder) for folder in folders if not (PACKAGE / folder).is_dir()} == {"released"}
