import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import asymkit

PACKAGE = Path(asymkit.__file__).parent
SOURCES = {".".join(p.relative_to(PACKAGE).with_suffix("").parts): p.read_text() for p in PACKAGE.rglob("*.py")}
CORE = {"storage", "algebra", "notation", "numeric", "sequences"}
LAYERS = {
    "storage": set(),
    "algebra": set(),
    "notation": {"algebra"},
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
