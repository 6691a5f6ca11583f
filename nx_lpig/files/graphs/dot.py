"""Graphviz's DOT language, by the grammar and the rules of Graphviz's own reader.

That reader is not used: it prints its errors instead of raising them, forgets the order of the
edges, and cannot be stopped before ``{...} -> {...}`` has filled the memory.
"""

import itertools
import re
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from nx_lpig.files import limits
from nx_lpig.files.formats import FormatError
from nx_lpig.files.graphs.contents import Attributes, Edge, GraphFile, first_of
from nx_lpig.files.options import Options
from nx_lpig.files.source import Source

_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    r"(?:\s|(?://|#)[^\n]*|/\*.*?\*/)*+(?:"
    # After "=" a bare word may also be one such as 1e-05, which programs write and Graphviz splits.
    r"=\s*(?P<value>[-+]?[\d.]++(?:[eE][-+]?\d+|[a-z]+)(?![\w.]|\s*=))"
    rf"|(?P<name>[{_LETTER}](?:[\d{_LETTER}]|\.(?=[{_LETTER}]))*+)"
    rf"|(?P<number>-?(?:\d+\.?\d*|\.\d+))(?=(?P<glued>[.{_LETTER}])?)"
    r'|"(?P<string>(?:[^"\\]++|\\.)*+)"|(?P<mark>--|->|.|$))',
    re.ASCII | re.DOTALL,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_ESCAPES = {'\\"': '"', "\\\n": ""}  # any other backslash stays
_BRACKET = re.compile("[<>]")
_POSITION = re.compile(r"([-+.\de]+), *([-+.\de]+)(,[-+.\de]+)?!?")


def read(source: Source, options: Options) -> GraphFile:
    tokens, graphs = _Tokens(source.text), []
    while tokens.kind:
        graphs.append(_Graph(tokens))
    graph, notes = first_of(graphs)
    for data in (*graph.nodes.values(), *(edge.data for edge in graph.edges)):
        for key in [key for key, value in data.items() if not value]:  # Graphviz's way to unset
            del data[key]
    for data in graph.nodes.values():
        if position := _POSITION.fullmatch(data.get("pos", "")):
            data |= {"x": position[1], "y": position[2]}
            del data["pos"]
    attributes, notes = graph.root.defaults["graph"], notes + tokens.notes
    return GraphFile(graph.nodes, graph.edges, _write, attributes, notes=notes)


class _Tokens:
    """The `kind` of the next token is "name", a keyword, a mark, or "" at the end."""

    def __init__(self, text: str) -> None:
        self.notes: list[str] = []
        self._text, self._place, self._tokens = text, 0, self._scan(text)
        self.kind, self._word = next(self._tokens)

    def take(self, kind: str) -> bool:
        if is_next := self.kind == kind:
            self.kind, self._word = next(self._tokens)
        return is_next

    def need(self, *kinds: str) -> None:
        if not any(map(self.take, kinds)):
            wanted = " or ".join("a name" if kind == "name" else repr(kind) for kind in kinds)
            found = repr(self._word[:60]) if self.kind else "the end of the file"
            raise FormatError(f"{self._line()}: expected {wanted}, but found {found}")

    def name(self) -> str:
        """``a``, ``"a"`` and ``<a>`` are one name. A plus sign joins two."""
        word = self._word
        self.need("name")
        while self.take("+"):
            word += self._word
            self.need("name")
        return word

    def _line(self) -> str:
        return f"line {self._text.count(chr(10), 0, self._place) + 1}"

    def _scan(self, text: str) -> Iterator[tuple[str, str]]:
        while found := _TOKEN.match(text, self._place):
            kind, self._place = found.lastgroup or "", found.end()
            word = found[kind]
            if kind == "value":
                yield "=", "="
            elif kind == "glued":
                word = found["number"]
                self.notes = self.notes or [
                    f"{self._line()}: the name ends after {word}, as in Graphviz; quote it if not"
                ]
            elif kind == "string" and "\\" in word:
                word = re.sub(r"(?s)\\.", lambda pair: _ESCAPES.get(pair[0], pair[0]), word)
            elif kind == "mark" and word == "<":
                if (end := _end_of_html(text, self._place - 1)) is None:
                    raise FormatError(f"{self._line()}: a '<' is not closed")
                kind, word, self._place = "html", text[self._place : end - 1], end
                word = f"<{word}>" if "<" in word else word  # markup is written back as markup
            elif kind == "mark" and word == '"':
                raise FormatError(f"{self._line()}: a quote is not closed")
            is_fixed = kind == "mark" or (kind == "name" and word.lower() in _KEYWORDS)
            yield word.lower() if is_fixed else "name", word


def _end_of_html(text: str, start: int) -> int | None:
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        if not (depth := depth + (1 if bracket[0] == "<" else -1)):
            return bracket.end()
    return None


@dataclass
class _Subgraph:
    """It keeps its nodes and its own defaults, since it may be opened again by its name."""

    parent: "_Subgraph | None" = None
    defaults: dict[str, Attributes] = field(default_factory=lambda: defaultdict(dict))
    nodes: dict[str, None] = field(default_factory=dict)
    children: dict[str, "_Subgraph"] = field(default_factory=dict)


class _Graph:
    """Follows the statements in order, since a default holds only for what comes after it."""

    def __init__(self, tokens: _Tokens) -> None:
        self.nodes: dict[Hashable, Attributes] = {}
        self.edges: list[Edge] = []
        self.root, self._tokens, self._is_strict = _Subgraph(), tokens, tokens.take("strict")
        self._known: dict[Hashable, Attributes] = {}  # the edges that a statement may name again
        self._is_directed = tokens.kind == "digraph"
        tokens.need("graph", "digraph")
        if tokens.kind == "name":
            tokens.name()
        self._body(self.root, {"graph": {}, "node": {}, "edge": {}})

    def _body(self, scope: _Subgraph, inherited: dict[str, Attributes]) -> None:
        tokens = self._tokens
        defaults = {kind: data | scope.defaults[kind] for kind, data in inherited.items()}
        tokens.need("{")
        while not tokens.take("}"):
            if (kind := tokens.kind) in defaults:
                tokens.take(kind)
                scope.defaults[kind] |= self._attributes()
                defaults[kind] |= scope.defaults[kind]
                defaults["edge"].pop("key", None)
            elif not tokens.take(";"):
                name = tokens.name() if kind == "name" else None
                if name is not None and tokens.take("="):
                    scope.defaults["graph"][name] = tokens.name()
                else:
                    self._statement(name, scope, defaults)

    def _statement(
        self, name: str | None, scope: _Subgraph, defaults: dict[str, Attributes]
    ) -> None:
        ends = [self._end(name, scope, defaults)]
        while self._tokens.take("->" if self._is_directed else "--"):
            ends.append(self._end(None, scope, defaults))
        data = self._attributes()
        if len(ends) == 1 and name is not None:
            for node in ends[0]:
                self.nodes[node] |= data
        for sources, targets in itertools.pairwise(ends):
            if (count := len(sources) * len(targets)) > 1 or not len(self.edges) % 4096:
                limits.check_graph(len(self.nodes), len(self.edges) + count)
            for u, v in itertools.product(sources, targets):
                self._edge(u, v, defaults["edge"], data)

    def _end(
        self, name: str | None, scope: _Subgraph, defaults: dict[str, Attributes]
    ) -> Collection[str]:
        """A subgraph, or a list of nodes, of which `name` is the first if it has been read."""
        tokens = self._tokens
        if name is None and tokens.kind in ("subgraph", "{"):
            inner = _Subgraph(scope)
            if tokens.take("subgraph") and tokens.kind == "name":
                inner = scope.children.setdefault(tokens.name(), inner)
            self._body(inner, defaults)
            return inner.nodes
        nodes: list[str] = []
        while not nodes or tokens.take(","):
            nodes.append(node := tokens.name() if nodes or name is None else name)
            while tokens.take(":"):  # a port only says where on the node an edge is drawn
                tokens.name()
            if node not in self.nodes:
                self.nodes[node] = dict(defaults["node"])
            holder = scope
            while holder.parent and node not in holder.nodes:
                holder.nodes[node], holder = None, holder.parent
        return nodes

    def _attributes(self) -> Attributes:
        tokens, data = self._tokens, {}
        while tokens.take("["):
            while not tokens.take("]"):
                key = tokens.name()
                data[key] = tokens.name() if tokens.take("=") else "true"
                _ = tokens.take(",") or tokens.take(";")
        return data

    def _edge(self, u: str, v: str, defaults: Attributes, own: Attributes) -> None:
        """Statements with the same nodes mean one edge if `strict` or their `key` says so."""
        data, key = defaults | own, own.get("key")
        if self._is_strict or key is not None:
            pair = (u, v) if self._is_directed else frozenset((u, v))
            known = self._known.setdefault(pair if self._is_strict else (pair, key), data)
            if known is not data:
                known |= own if key in (None, known.get("key")) else {}
                return
        self.edges.append(Edge(u, v, data, self._is_directed))


def _write(part: GraphFile) -> Iterable[str]:
    kind, arrow = ("digraph", "->") if part.is_directed else ("graph", "--")
    lines = [f"{kind} {{"]
    for node, data in part.nodes.items():
        position = {"pos": f"{data['x']},{data['y']}"} if "x" in data and "y" in data else {}
        own = {key: value for key, value in data.items() if not (position and key in ("x", "y"))}
        lines.append(f"  {_quoted(node)}{_listed(own | position)};")
    for u, v, data, *_ in part.edges:
        lines.append(f"  {_quoted(u)} {arrow} {_quoted(v)}{_listed(data)};")
    return [*lines, "}"]


def _listed(data: Attributes) -> str:
    pairs = ", ".join(f"{_quoted(key)}={_quoted(value)}" for key, value in data.items())
    return f" [{pairs}]" if pairs else ""


def _quoted(value: object) -> str:
    text = str(value)
    is_html = text.startswith("<") and "<" in text[1:] and _end_of_html(text, 0) == len(text)
    return text if is_html else '"' + text.replace('"', '\\"') + '"'
