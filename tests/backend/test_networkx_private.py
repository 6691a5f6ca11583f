"""Only one module knows networkx's private names."""

import ast
from pathlib import Path

import networkx as nx

import nx_lpig

PACKAGE = Path(nx_lpig.__file__).parent
HOME = PACKAGE / "core" / "networkx_private.py"

VIEW = nx.DiGraph().subgraph([])
PRIVATE = {name for name in [*dir(nx), *dir(VIEW)] if name[0] == "_" and name[1] != "_"}
PRIVATE |= {"__networkx_cache__", "orig_func", "_will_call_mutate_input", "graphs_resolved"}


def private_names(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        match node:
            case ast.Attribute(value=ast.Name(id="self")):
                pass  # the package's own classes may have fields of the same names
            case ast.Attribute(attr=name) | ast.Constant(value=str(name)) if name in PRIVATE:
                yield name
            case ast.ImportFrom(module=str(module)) if module.startswith("networkx"):
                for name in (f"{module}.{alias.name}" for alias in node.names):
                    if "._" in name or ".utils.backends" in name:
                        yield name


def test_private_names_stay_in_one_module():
    found = {path: set(private_names(path)) for path in PACKAGE.rglob("*.py")}
    assert found.pop(HOME) >= {"_adj", "_node", "_graph", "orig_func", "networkx.utils.backends"}
    assert {path: names for path, names in found.items() if names} == {}
