"""GraphML, and GEXF 1.2 and 1.3, streamed through expat. Hierarchies are flattened."""

import contextlib
import re
import warnings
from xml.parsers import expat

from ..columns.contents import shown
from ..edges import Edges
from .attributes import DeclaredGraph
from .options import Options

_DIRECTED = {"directed": 1, "undirected": 0, "mutual": 0}
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def declared_encoding(content: bytes | str) -> str | None:
    """What an XML declaration names, unless that is Unicode, which the bytes themselves show."""
    declared: list[str | None] = [None]
    if isinstance(content, bytes):
        parser = expat.ParserCreate("latin-1")
        parser.XmlDeclHandler = lambda version, encoding, standalone: declared.append(encoding)
        with contextlib.suppress(expat.ExpatError, ValueError, LookupError):
            parser.Parse(content[:200].lstrip())
    return None if re.match(r"(?i)utf|ucs|unicode", declared[-1] or "") else declared[-1]


def read_graphml(data: bytes, options: Options) -> Edges:
    graph = _GraphML().read(data)
    # igraph, yEd and others number their nodes, and keep the real names elsewhere.
    if not all(re.fullmatch(r"n\d+(::n\d+)*", key) for key in graph.numbers):
        graph.names = []
    return graph.edges(options)


def read_gexf(data: bytes, options: Options) -> Edges:
    graph = (reader := _GEXF()).read(data)
    for key in graph.ends:  # Gephi makes the nodes that edges name
        if key not in graph.numbers:
            graph.add_node(0, key)
    if reader.weighted:  # Gephi leaves out a weight of 1
        graph.defaults.setdefault("weight", "1")
    if reader.timed:
        message = "the file's times are not read, so all of its nodes and edges count at once"
        warnings.warn(message, stacklevel=4)
    return graph.edges(options)


class _Reader:
    """What both formats share. Namespaces are ignored, since writers spell them in many ways."""

    format: str
    direction: tuple[str, str]  # the graph's attribute for it, and its default

    def __init__(self) -> None:
        self.graph = DeclaredGraph()
        self.found_graph = False
        self.keys: dict[str, str] = {}  # id -> attribute name
        # Each open element's tag, with what its children need to know: a node's or an edge's
        # number, whether a graph is directed, or an attribute's name.
        self.open: list[tuple[str, int, str]] = []
        self.text: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.StartDoctypeDeclHandler = self.doctype

    def read(self, data: bytes) -> DeclaredGraph:
        try:  # The text is UTF-8 by now. Without its declaration, XML may also start with blanks.
            self.parser.Parse(re.sub(rb"\A(\s*+)<\?xml .*?\?>", rb"\1", data, count=1), True)
        except expat.ExpatError as error:
            fault = expat.ErrorString(error.code)
            raise ValueError(f"line {error.lineno}: bad XML: {fault}") from None
        if not self.found_graph:
            raise ValueError(f"the {self.format} file has no <graph>")
        return self.graph

    def doctype(self, name: str, system: str | None, public: str | None, internal: int) -> None:
        if internal:
            raise ValueError("a DOCTYPE with declarations is refused: they can expand without end")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, line = tag.rpartition(":")[2].lower(), self.parser.CurrentLineNumber
        if not self.open and tag != self.format.lower():
            raise ValueError(
                f"unknown format: XML that starts with {shown(tag)} is not {self.format}"
            )
        self.open.append(self.element(line, tag, attributes) if self.open else (tag, 0, ""))
        self.text.clear()

    def end(self, _: str) -> None:
        tag, _number, name = self.open.pop()
        if tag in ("data", "default"):
            parent, number, parent_name = self.open[-1]
            text = "".join(self.text).strip()
            if parent == "edge" and name:
                self.graph.add_attribute(number, name, text)
            elif parent == "node" and name == "name":
                self.graph.names[number] = text
            elif parent in ("key", "attribute") and number and text:
                self.graph.defaults[parent_name] = text
        self.text.clear()

    def element(self, line: int, tag: str, attributes: dict[str, str]) -> tuple[str, int, str]:
        raise NotImplementedError

    def open_graph(self, line: int, attributes: dict[str, str]) -> bool:
        if len(self.open) == 1 and self.found_graph:
            raise ValueError(f"line {line}: the file holds more than one graph")
        self.found_graph = True
        return self.is_directed(line, attributes.get(*self.direction))

    def is_directed(self, line: int, word: str) -> bool:
        return self.graph.truth(line, _DIRECTED.get(word.strip().lower(), word))

    def declare(self, key: str, name: str, kind: str | None) -> None:
        self.keys[key] = name
        if kind == "boolean":
            self.graph.flags.add(name)


class _GEXF(_Reader):
    format, direction = "GEXF", ("defaultedgetype", "undirected")
    directed = weighted = timed = own_weight = False

    def element(self, line: int, tag: str, attributes: dict[str, str]) -> tuple[str, int, str]:
        (parent, inherited, _), number, name = self.open[-1], 0, ""
        timed = not _TIMES.isdisjoint(attributes)
        self.timed |= timed and tag in ("node", "edge", "spell", "slice")
        if tag == "graph":
            self.directed = self.open_graph(line, attributes)
        elif tag == "attributes":
            number = attributes.get("class", "").lower() == "edge"
        elif tag == "attribute" and parent == "attributes" and inherited:
            number, name = 1, attributes.get("title", attributes.get("id", ""))
            name = "weight" if name.lower() == "weight" else name  # reserved for one that changes
            self.declare(attributes.get("id", ""), name, attributes.get("type"))
        elif tag == "node":
            number = self.graph.add_node(line, attributes.get("id"), attributes.get("label"))
        elif tag == "edge":
            ends = attributes.get("source"), attributes.get("target")
            kind = attributes.get("type")
            directed = self.directed if kind is None else self.is_directed(line, kind)
            own = {k: attributes[k] for k in ("id", "label", "kind", "weight") if k in attributes}
            number, self.own_weight = (
                self.graph.add_edge(line, *ends, directed, own),
                "weight" in own,
            )
            self.weighted |= self.own_weight
        elif tag == "attvalues" and parent == "edge":
            number, name = inherited, "of an edge"
        elif tag == "attvalue" and self.open[-1][2] == "of an edge":
            key = attributes.get("for", attributes.get("id", ""))
            title = self.keys.get(key, key)
            self.weighted |= title == "weight"
            if title != "weight" or timed or not self.own_weight:
                self.graph.add_attribute(inherited, title, attributes.get("value", ""))
        return tag, number, name


class _GraphML(_Reader):
    """Ports are ignored."""

    format, direction = "GraphML", ("edgedefault", "directed")

    def element(self, line: int, tag: str, attributes: dict[str, str]) -> tuple[str, int, str]:
        (parent, inherited, _), number, name = self.open[-1], 0, ""
        if parent in ("data", "default", "foreign"):
            self.take_label()  # its text may come before its children
            tag, name = "foreign", tag  # such as a drawing program's shapes
        elif tag == "data":
            name = self.keys.get(attributes.get("key", ""), attributes.get("key", ""))
        elif tag in ("node", "edge") and parent != "graph":
            raise ValueError(f"line {line}: <{tag}> is not inside a <graph>")
        elif tag == "node":
            number = self.graph.add_node(line, attributes.get("id"))
        elif tag == "edge":
            ends = attributes.pop("source", None), attributes.pop("target", None)
            # Some writers put weight="3" here.
            own = {k: v for k, v in attributes.items() if not k.endswith("port")}
            number = self.graph.add_edge(line, *ends, inherited, own)
        elif tag == "key":
            key, number = (
                attributes.get("id", ""),
                attributes.get("for", "all").lower() in ("edge", "all"),
            )
            name = attributes.get("attr.name", key)
            self.declare(key, name, attributes.get("attr.type") if number else None)
        elif tag == "graph":
            number = self.open_graph(line, attributes)
        elif tag in ("hyperedge", "locator"):
            raise ValueError(f"line {line}: <{tag}> is not supported")
        return tag, number, name

    def take_label(self) -> None:
        """yEd keeps a node's name in its drawing, a few levels below the node."""
        if self.open[-1][0] == "foreign" and self.open[-1][2] in ("nodelabel", "label.text"):
            owners = [each for each in self.open[-8:] if each[0] in ("node", "edge")]
            if owners and owners[-1][0] == "node" and not self.graph.names[owners[-1][1]]:
                self.graph.names[owners[-1][1]] = "".join(self.text).strip()

    def end(self, _: str) -> None:
        self.take_label()
        super().end(_)
