"""Graphviz's DOT, through Graphviz's own parser. A vertex goes by its name, not by its label."""

import re
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from typing import Any

from ..columns.contents import is_numeric
from ..edges import Edges
from .attributes import DeclaredGraph
from .options import Options
from .sources import library

_TOKEN = re.compile(
    rb'(?s)//[^\n]*|/\*.*?(?:\*/|\Z)|#[^\n]*|"(?:[^"\\]|\\.)*+"|-[->]|[\w.\x80-\xff]+|[^\s+]'
)
_BRACKET = re.compile(rb"[<>]")
_OF_EDGES = 2  # Graphviz's AGEDGE
_DEEPEST, _MOST_JOINED = 100, 2**21
# The numbers that only steer the drawing. The weight does too, but it also means what it says.
_DRAWING = (
    r"arrowsize|(label)?fontsize|label(angle|distance)|len|minlen|penwidth|showboxes|constraint"
    r"|(head|tail|x)(label|port|clip)|same(head|tail)|l(head|tail)|.*(color|tooltip)|pos|.*lp|_.*"
)


def read(data: bytes, options: Options) -> Edges:
    graphviz = library("pygraphviz", "DOT").graphviz
    _check_outline(data)
    with tempfile.TemporaryFile() as file:  # the parser takes nothing else
        file.write(data)
        file.seek(0)
        try:
            parsed = graphviz.agread(file, None)
        except ValueError:
            raise ValueError("the DOT file has a syntax error, which Graphviz names") from None
    try:
        graph = _declared(graphviz, parsed)
    finally:
        graphviz.agclose(parsed)
    edges = graph.edges(options)
    if options.weight is None and edges.weight is None and is_numeric(graph.values("label")):
        message = "the edges' labels are numbers; if they are the weights, pass weight='label'"
        warnings.warn(message, stacklevel=4)
    return edges


def _declared(graphviz: Any, parsed: Any) -> DeclaredGraph:
    """By the C functions: `AGraph` would decode the text again, and leave default values out."""
    graph, directed = DeclaredGraph("edge"), bool(graphviz.agisdirected(parsed))

    def next_attribute(parsed: Any, last: Any = None) -> Any:
        return graphviz.agnxtattr(parsed, _OF_EDGES, last)

    def name(node: Any) -> str:
        return _text(graphviz.agnameof(node))

    symbols = _chain(next_attribute, next_attribute, parsed)
    attributes = {_text(graphviz.agattrname(each)): each for each in symbols}
    for node in _chain(graphviz.agfstnode, graphviz.agnxtnode, parsed):
        graph.add_node(0, tail := name(node))
        for edge in _chain(graphviz.agfstout, graphviz.agnxtout, parsed, node):
            fields = {key: _text(graphviz.agxget(edge, each)) for key, each in attributes.items()}
            one_way = directed and fields.get("dir") != "both"
            own = fields.pop("directed", "") or one_way
            graph.add_edge(len(graph.lines) + 1, tail, name(graphviz.aghead(edge)), own, fields)
    graph.flags.update(key for key in attributes if re.fullmatch(_DRAWING, key))
    if "weight" in attributes:
        graph.defaults["weight"] = "1"
    return graph


def _chain(first: Any, following: Any, parsed: Any, *start: Any) -> Iterator[Any]:
    try:
        item = first(parsed, *start)
        while item is not None:
            yield item
            item = following(parsed, item)
    except StopIteration:  # how the bindings end a list
        return


def _text(value: bytes | str | None) -> str:
    return value.decode() if isinstance(value, bytes) else value or ""


def _check_outline(data: bytes) -> None:
    """Graphviz stops after the first graph, and joins two groups by all their pairs, unasked."""
    opened: list[tuple[int, int, bytes]] = []  # for each brace: names so far, `left`, its name
    sizes: Counter[bytes] = Counter()  # of the named subgraphs, which may be opened again
    names = edges = left = size = 0  # `size` counts the last group, and `left` the one before ->
    before, closed = b"", False
    for token in _tokens(data):
        if closed and token != b";":
            raise ValueError("the DOT file holds more than one graph, or text after its end")
        if token == b"{":
            opened.append((names, left, before if _is_name(before) else b""))
            left = 0
        elif token == b"}" and opened:
            start, left, name = opened.pop()
            sizes[name] = names - start + (sizes[name] if name and name != b"subgraph" else 0)
            size, closed = min(sizes[name], names), not opened
            edges += left * size
        elif token in (b"->", b"--"):
            left = size
        elif token in (b";", b"["):
            left = 0
        elif _is_name(token):
            names, size, edges = names + 1, size + 1 if before == b"," else 1, edges + left
        if len(opened) > _DEEPEST or edges > _MOST_JOINED + 4 * names:
            raise ValueError("the DOT file's groups are beyond the limit of their depth or size")
        left *= before in (b"->", b"--", b",", b"subgraph") or not _is_name(token)
        before = token
    if not closed:
        raise ValueError("the DOT file is cut short: a brace or a quote is not closed")


def _is_name(token: bytes) -> bool:
    return len(token) > 2 or token not in b"{}[];,=:->--"


def _tokens(data: bytes) -> Iterator[bytes]:
    at = 0
    while match := _TOKEN.search(data, at):
        token, at, depth = match[0], match.end(), int(match[0] == b"<")
        while depth:  # an HTML string
            if not (bracket := _BRACKET.search(data, at)):
                return
            at, depth = bracket.end(), depth + (1 if bracket[0] == b"<" else -1)
        if token == b'"':
            return
        if not token.startswith((b"//", b"/*", b"#")):
            yield token
