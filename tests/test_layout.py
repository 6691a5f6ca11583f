"""A module imports only from its own stage or earlier ones."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

import nx_lpig

PACKAGE = Path(nx_lpig.__file__).parent
PUBLIC = "the public functions"
STAGES = [
    "errors",
    "core",
    "intervals",
    "recognition",
    "solvers",
    "question",
    "checker",
    PUBLIC,
    "files",
    "backend",
    "drawing",
    "cli",
    "__main__",
]
# A checker that shared code with the solver would share its faults.
KEPT_FROM = {"checker": {"core", "solvers"}}
MODULES = sorted(set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"})


def stage_of(name):
    """The stage of a name directly under `nx_lpig`. A new folder has to be given its place."""
    return name if name in STAGES or (PACKAGE / name).is_dir() else PUBLIC


def imported_names(module):
    package = ".".join(module.relative_to(PACKAGE.parent).parent.parts)
    for node in ast.walk(ast.parse(module.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{origin}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("module", MODULES, ids=lambda path: path.relative_to(PACKAGE).as_posix())
def test_imports_follow_the_stages(module):
    stage = stage_of(module.relative_to(PACKAGE).with_suffix("").parts[0])
    allowed = set(STAGES[: STAGES.index(stage) + 1]) - KEPT_FROM.get(stage, set())
    ours = [name for name in imported_names(module) if name.startswith("nx_lpig.")]
    assert [name for name in ours if stage_of(name.split(".")[1]) not in allowed] == []
