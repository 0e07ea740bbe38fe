"""Node-link JSON, as NetworkX, D3 and rustworkx write it, or a bare list of edges."""

import json
import warnings
from typing import Any

from ..columns.vocabulary import named_ends
from ..edges import Edges
from .attributes import DeclaredGraph
from .options import Options
from .sources import refusing_damage

# Each has its own rule for directions, so none may pass for node-link data.
_OTHER_DIALECTS = {
    "elements": "Cytoscape's JSON",
    "adjacency": "NetworkX's adjacency JSON",
    "children": "a JSON tree",
    "features": "GeoJSON",
    "graphs": "the JSON Graph Format",
    "graph": "the JSON Graph Format",
}


def read(data: bytes, options: Options) -> Edges:
    with refusing_damage("JSON"):
        top = json.loads(data)
    top = top if isinstance(top, dict) else {"links": top}
    nodes, links = top.get("nodes"), top.get("edges") or top.get("links", top.get("edges"))
    for key in _OTHER_DIALECTS if links is None else ():
        if key in top:
            raise ValueError(f"the file looks like {_OTHER_DIALECTS[key]}, which is not read")
    if not isinstance(nodes, list | None) or not isinstance(links, list):
        raise ValueError("the JSON file needs lists under 'nodes' and under 'edges' or 'links'")
    named = all(isinstance(each, dict | str) for each in nodes or ())
    if not named or not all(isinstance(each, dict) for each in links):
        raise ValueError("in a JSON file, each edge must be an object, and each node one or a name")
    links = list(map(_flattened, links))
    keys = list(links[0]) if links and "source" not in links[0] else []
    pair = (
        [keys[j] for j in pairs[0]] if len(pairs := named_ends(keys)) == 1 else ["source", "target"]
    )
    ends = [_id(link.pop(end, None)) for link in links for end in pair]
    # Without nodes it is an edge list. With them the default is undirected, as for NetworkX.
    directed, graph = top.get("directed", nodes is None), DeclaredGraph("item")
    if nodes is None:
        nodes = list(dict.fromkeys(_text(end) for end in ends if end is not None))
    ids = [_text(_id(node, v)) for v, node in enumerate(nodes)]
    by_position = _are_positions(ends, ids)
    for v, key in enumerate(ids):
        graph.add_node(v + 1, str(v) if by_position else key, key)
    for i, link in enumerate(links):
        fields = {name: _text(value) for name, value in link.items() if value is not None}
        source, target = (None if end is None else _text(end) for end in ends[2 * i : 2 * i + 2])
        graph.add_edge(i + 1, source, target, directed, fields)
    return graph.edges(options)


def _flattened(link: dict[str, Any]) -> dict[str, Any]:
    """rustworkx keeps the attributes under "data"."""
    if not isinstance(link.get("data"), dict):
        return link
    return dict(link["data"]) | {key: value for key, value in link.items() if key != "data"}


def _id(node: Any, default: int | None = None) -> Any:
    """A node may be its own id. D3's layouts replace an edge's ends by their nodes."""
    if not isinstance(node, dict):
        return node
    return _flattened(node).get("id", node.get("name", node.get("index", default)))


def _are_positions(ends: list[Any], ids: list[str]) -> bool:
    """D3's edges may give the positions of their nodes."""
    if not all(type(end) is int and 0 <= end < len(ids) for end in ends):
        return False
    named = set(map(str, ends))
    if named.issubset(ids):
        return False
    if not named.isdisjoint(ids):
        message = (
            "some of the edges' ends are no ids, so all are read as positions of nodes, from 0"
        )
        warnings.warn(message, stacklevel=5)
    return True


def _text(value: Any) -> str:
    return str(value) if isinstance(value, str | int | float) else json.dumps(value, default=str)
