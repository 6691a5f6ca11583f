"""The docs keep up with the code. Their examples run as doctests; mkdocs checks their links."""

import re
from pathlib import Path

import pytest

import nx_lpig
from nx_lpig.cli.arguments import build_parser

ROOT = Path(__file__).parents[1]
PAGES = sorted((ROOT / "docs").glob("*.md"))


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


def test_the_readme_lists_every_page():
    listed = re.findall(
        r"^\| \[.*?\]\(docs/(\w+)\.md\)", (ROOT / "README.md").read_text("utf-8"), re.M
    )
    assert {*listed, "index"} == {page.stem for page in PAGES}
