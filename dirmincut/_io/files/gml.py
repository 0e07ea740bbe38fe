"""GML: nested lists of keys and values. A graph is undirected unless it says `directed 1`."""

import html
import re
from collections.abc import Iterator

from ..columns.contents import shown
from ..edges import Edges
from .attributes import DeclaredGraph
from .options import Options

_TOKEN = re.compile(rb'\n|#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
_OPENING = re.compile(rb"(?im)^[ \t]*+graph\s*+\[")
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&#?\w{1,30};")


def read(data: bytes, options: Options) -> Edges:
    graph = DeclaredGraph()
    path: list[str] = []  # the keys of the open lists
    fields: dict[str, str] = {}  # of the open node or edge
    opened = graphs = 0
    directed = False
    links = []  # the graph may say only after them whether they are directed
    for line, key, value in _pairs(data):
        word = key.lower()
        if key == "]":
            if not path:
                raise ValueError(f"line {line}: ']' closes nothing")
            if path == ["graph", "node"]:
                name = fields.get("label", fields.get("name"))
                graph.add_node(opened, _identifier(fields.get("id")), name)
            elif path == ["graph", "edge"]:
                ends = [_identifier(fields.pop(end, None)) for end in ("source", "target")]
                links.append((opened, ends, fields))
            path.pop()
        elif value is None:
            if word in ("node", "edge") and path in ([], ["graph", "node"], ["graph", "edge"]):
                raise ValueError(f"line {line}: this {word} is misplaced; check the brackets")
            path.append(word)
            graphs += path == ["graph"]
            if graphs > 1:
                raise ValueError(f"line {line}: the file holds more than one graph")
            if len(path) == 2:
                fields, opened = {}, line
        elif path == ["graph"] and word == "directed":
            directed = graph.truth(line, value)
        elif path in (["graph", "node"], ["graph", "edge"]):
            single = word in ("id", "source", "target", "weight", "directed")
            key = word if single or path[1] == "node" else key
            if fields.setdefault(key, value) != value and single:
                raise ValueError(f"line {line}: the {path[1]} has a second {word}")
    if path:
        raise ValueError(f"the file is cut short: the list {shown(path[-1])} is not closed")
    if not graphs:
        raise ValueError("the GML file has no 'graph [ ... ]'")
    for line, ends, fields in links:
        graph.add_edge(line, ends[0], ends[1], directed, fields)
    return graph.edges(options)


def _identifier(text: str | None) -> str | None:
    """Ids are integers, so 07 and 7 are the same node."""
    return (text.lstrip("0") or "0") if text and text.isdigit() else text


def _pairs(data: bytes) -> Iterator[tuple[int, str, str | None]]:
    """Yield (line, key, value). A list has the value None, and ends with the key "]"."""
    # What stands above the graph, such as its creator, is often free text.
    opening = _OPENING.search(data)
    start = opening.start() if opening else 0
    line, key = 1 + data.count(b"\n", 0, start), ""
    for match in _TOKEN.finditer(data, start):
        token = match[0].decode()
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif token == '"':
            raise ValueError(f"line {line}: a quote is not closed")
        elif not key and token == "]":
            yield line, token, None
        elif not key:
            if not _KEY.fullmatch(key := token):
                raise ValueError(f"line {line}: {shown(token)} stands where GML needs a key")
        elif token == "]":
            break
        else:
            quoted = token[0] == '"'
            text = _ENTITY.sub(lambda e: html.unescape(e[0]), token[1:-1]) if quoted else token
            yield line, key, None if token == "[" else text
            line, key = line + token.count("\n"), ""
    if key:
        raise ValueError(f"line {line}: the key {shown(key)} has no value")
