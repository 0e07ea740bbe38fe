"""DIMACS, and SteinLib which follows it: `a` lines for arcs and `e` lines for undirected edges."""

import numpy as np

from ..edges import Edges, mirrored
from .cells import Rows
from .numerals import check_count, read_sizes, read_vertices, read_weights
from .options import Options

# The fields after an arc's ends, by problem. Any other problem has one optional weight.
_FIELDS = {"max": ["capacity"], "sp": ["length"], "min": ["lower", "capacity", "cost"]}


def read(data: bytes, options: Options) -> Edges:
    rows = Rows.split(data).without("cC#%").before_remarks()
    if not rows:
        raise ValueError("the DIMACS file has no 'p' line")
    problem = [word.lower() for word in rows.texts(0)]
    if len(problem) != 4 or problem[0] != "p":
        raise rows.error(0, "is not a problem line like 'p max 10 20'")
    if problem[1] in ("cnf", "wcnf", "sat"):
        raise rows.error(0, "declares a formula, not a graph")
    line, rows = int(rows.lines[0]), rows[1:]
    n, m = read_sizes(line, *problem[2:])
    # Node lines give terminals, supplies or coordinates.
    nodes = rows[rows.starts_with("nN")]
    edges = _edges(rows.without("nNvVdDxX"), n, _FIELDS.get(problem[1]), options)
    edges.undirected = edges.undirected | (problem[1] == "cut")
    # Some files count each edge from both its ends, and some list it so.
    found = len(edges.tail)
    twice = m == 2 * found or (2 * m == found and mirrored(edges.tail, edges.head).all())
    if not (np.all(edges.undirected) and twice):
        check_count(line, m, found, "arcs")
    for role, letters in ("source", "sS"), ("sink", "tT"):
        _name_terminals(edges, role, nodes[nodes.column(2).starts_with(letters)])
    return edges


def read_steinlib(data: bytes, options: Options) -> Edges:
    rows = Rows.split(data).without("#").before_remarks()
    graph, terminals = _section(rows, "graph"), _section(rows, "terminals")
    long = graph.column(0).sizes() > 1
    sizes = {graph.texts(r)[0].lower(): r for r in np.flatnonzero(long)}
    for r in [r for key, r in sizes.items() if key not in ("nodes", "edges", "arcs")][:1]:
        raise graph.error(r, "is not read: a SECTION Graph holds only Nodes, Edges and Arcs")
    if "nodes" not in sizes:
        raise ValueError("the SteinLib file needs a SECTION Graph of Nodes, and Edges or Arcs")
    counts = {key: (int(graph.lines[r]), [*graph.texts(r), ""][1]) for key, r in sizes.items()}
    edges = _edges(graph[~long], read_sizes(*counts.pop("nodes"))[0], None, options)
    for line, _ in list(counts.values())[:1]:
        declared = sum(read_sizes(line, "0", text)[1] for line, text in counts.values())
        check_count(line, declared, len(edges.tail), "edges")
    keys = [word.lower() for word in terminals.column(0)]
    for role, words in ("source", ["root", "rootp"]), ("terminals", ["t", "tp"]):
        _name_terminals(edges, role, terminals[np.array([key in words for key in keys], bool)])
    return edges


def _section(rows: Rows, name: str) -> Rows:
    marks = np.flatnonzero(rows.starts_with("sS"))
    starts = [r for r in marks if " ".join(rows.texts(r)).lower() == f"section {name}"]
    if len(starts) > 1:
        raise rows.error(starts[1], "comes twice, but the file must hold one graph")
    body = rows[starts[0] + 1 :] if starts else rows[:0]
    ends = np.flatnonzero(body.starts_with("eE") & (body.width == 1))
    if starts and not len(ends):
        raise rows.error(starts[0], "has no END, so the file is cut short")
    return body[: ends[0]] if starts else body


def _edges(rows: Rows, n: int, fields: list[str] | None, options: Options) -> Edges:
    for r in np.flatnonzero(~rows.starts_with("aAeE") | (rows.column(0).sizes() != 1))[:1]:
        raise rows.error(r, "is neither an arc nor an edge")
    fields = fields or (["weight"] if (rows.width > 3).any() else [])
    rows.require_width(3 + len(fields), 3 + len(fields))
    tail, head = read_vertices(rows.column(1), n), read_vertices(rows.column(2), n)
    j = options.weight_field(["tail", "head", *fields], 2 + len(fields) // 2 if fields else None)
    weight = None if j is None else read_weights(rows.column(j + 1), options.decimal)
    told = "" if j is None else f"weight {['tail', 'head', *fields][j]!r}"
    return Edges(tail, head, weight, range(1, n + 1), rows.starts_with("eE"), weighed_by=told)


def _name_terminals(edges: Edges, role: str, rows: Rows) -> None:
    if vertices := tuple((read_vertices(rows.column(1), len(edges.labels)) + 1).tolist()):
        alone = len(vertices) == 1 and role != "terminals"
        edges.terminals[role] = vertices[0] if alone else vertices
