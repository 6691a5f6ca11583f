"""The docs keep up with the code. Their examples run as doctests; mkdocs checks their links."""

import inspect
import re
from pathlib import Path

import pytest

import nx_lpig
from nx_lpig.cli.arguments import build_parser

ROOT = Path(__file__).parents[1]
PAGES = sorted((ROOT / "docs").glob("*.md"))
FUNCTIONS = [name for name in nx_lpig.__all__ if name.islower()]
SECTIONS = ["Parameters", "Returns", "Raises", "See Also", "Notes", "Examples"]


def flags_in(text):
    return set(re.findall(r"--[a-z][a-z-]*", text))


def test_every_flag_is_documented():
    flags = flags_in(build_parser().format_help()) - {"--help", "--version"}
    assert "--weight" in flags
    assert flags <= flags_in("".join(page.read_text("utf-8") for page in PAGES))


@pytest.mark.parametrize("name", nx_lpig.__all__)
def test_every_public_name_has_a_docstring(name):
    """The API reference leaves out a name that has none."""
    docstring = getattr(nx_lpig, name).__doc__
    assert docstring
    assert not docstring.startswith(f"{name}("), "this is the stand-in that dataclasses write"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_public_function_has_a_whole_docstring(name):
    function = getattr(nx_lpig, name)
    _, *parts = re.split(r"^([A-Z][A-Za-z ]+)\n-+$", inspect.getdoc(function), flags=re.M)
    sections = dict(zip(parts[::2], parts[1::2]))
    assert [heading for heading in sections if heading in SECTIONS] == SECTIONS
    entries = re.findall(r"^\S[^:\n]*", sections["Parameters"], re.M)
    described = {parameter.strip("* ") for entry in entries for parameter in entry.split(",")}
    assert described == set(inspect.signature(function).parameters)


def test_no_hint_needs_what_a_user_lacks():
    """No registry has the package, and the large data sets are in no clone."""
    files = [*PAGES, *ROOT.glob("*.md"), *(ROOT / "nx_lpig").rglob("*.py")]
    useless = re.compile(r"install\W+nx-lpig|\.\./shared")
    assert [file.name for file in files if useless.search(file.read_text("utf-8"))] == []


def test_the_readme_lists_every_page():
    listed = re.findall(
        r"^\| \[.*?\]\(docs/([\w-]+)\.md\)", (ROOT / "README.md").read_text("utf-8"), re.M
    )
    assert {*listed, "index"} == {page.stem for page in PAGES}
