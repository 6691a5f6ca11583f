"""The docs keep up with the code. Their examples run as doctests."""

import re

import api_reference
import pytest

import nx_lpig
from nx_lpig.cli.arguments import build_parser

DOCS = api_reference.PAGE.parent


def test_the_api_reference_is_current_and_whole():
    assert sorted(" ".join(api_reference.TOPICS.values()).split()) == sorted(nx_lpig.__all__)
    stored = api_reference.PAGE.read_text("utf-8")
    assert stored == api_reference.render(), "run: python -m tests.api_reference"


def test_every_flag_is_documented():
    flags = set(re.findall(r"--[a-z-]+", build_parser().format_usage())) - {"--version"}
    assert flags <= set(re.findall(r"--[a-z-]+", (DOCS / "files.md").read_text("utf-8")))


@pytest.mark.parametrize(
    "page", [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./]+)#?([\w-]*)\)", page.read_text("utf-8")):
        assert (page.parent / file).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / file).read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]
