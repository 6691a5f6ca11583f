"""Write docs/api.md from the docstrings: ``python -m tests.api_reference``."""

import inspect
import re
from pathlib import Path

import nx_lpig

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
INTRODUCTION = """# API reference

These are all the public names of `nx_lpig`. The page is generated from the docstrings.
"""
TOPICS = {
    "Paths": "longest_path longest_path_length solve Solution Stage hamiltonian_path "
    "minimum_path_cover",
    "Interval graphs": "IntervalGraph is_interval_graph interval_representation",
    "Files and pictures": "read_intervals draw",
    "From the paper": "proper_interval_deletion_set matching_kernel find_matching",
    "Errors": "NotIntervalGraphError InvalidInputError TooLargeError WorkLimitError",
}


def render():
    blocks = [INTRODUCTION]
    for topic, names in TOPICS.items():
        blocks.append(f"## {topic}\n")
        for name in names.split():
            blocks += _entries(name, getattr(nx_lpig, name))
    return "\n".join(blocks)


def _entries(name, value):
    yield f"### {name}\n"
    if inspect.isroutine(value) or value is nx_lpig.IntervalGraph:
        yield f"`{name}{_signature(value)}`\n"
    yield _markdown(inspect.getdoc(value))
    if value is nx_lpig.IntervalGraph:
        for member, own in vars(value).items():
            # Overrides of nx.Graph are documented there.
            if not member.startswith("_") and not hasattr(value.__base__, member) and own.__doc__:
                yield from _entries(f"{name}.{member}", getattr(value, member))


def _signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return inspect.Signature(bare)


def _markdown(docstring):
    summary, *sections = re.split(r"^(\w+)\n-+\n", docstring.replace("``", "`"), flags=re.MULTILINE)
    blocks = [summary.strip() + "\n"]
    for title, body in zip(sections[::2], sections[1::2]):
        if title == "Examples":
            blocks.append(f"```pycon\n{body.strip()}\n\n```\n")
        else:
            blocks += [f"**{title}**\n", "".join(map(_item, re.split(r"\n(?=\S)", body.strip())))]
    return "\n".join(blocks)


def _item(text):
    head, _, description = text.partition("\n")
    name, _, kind = head.partition(" : ")
    label = f"`{name}` ({kind})" if kind else f"`{name}`"
    return f"- {': '.join(filter(None, [label, ' '.join(description.split())]))}\n"


if __name__ == "__main__":
    PAGE.write_text(render(), "utf-8")
