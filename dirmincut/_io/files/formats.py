"""Recognising a file's format by evidence for it, and reading it."""

import itertools
import re
from collections.abc import Callable
from pathlib import PurePath

from ..columns.contents import is_number
from ..edges import Edges
from . import adjacency_lists, borrowed, dimacs, dot, edge_list, gml, konect, matrix_market

# isort: split
from . import node_link, pajek, sources, tntp, xml_graphs
from .cells import opening_lines
from .numerals import check_isolated
from .options import Options

_TEXT: dict[str, Callable[[bytes, Options], Edges]] = {
    "edgelist": edge_list.read,
    "matrix": edge_list.read_matrix,
    "adjlist": adjacency_lists.read_named,
    "metis": adjacency_lists.read_metis,
    "konect": konect.read,
    "mtx": matrix_market.read,
    "dimacs": dimacs.read,
    "steinlib": dimacs.read_steinlib,
    "tntp": tntp.read,
    "graphml": xml_graphs.read_graphml,
    "gexf": xml_graphs.read_gexf,
    "gml": gml.read,
    "pajek": pajek.read,
    "json": node_link.read,
    "dot": dot.read,
}
_BINARY = {"npz": borrowed.read_npz, "parquet": borrowed.read_parquet, "xlsx": borrowed.read_xlsx}
FORMATS = [*_TEXT, *_BINARY]
# The options that only some formats take: what they are for, and those formats.
_SPECIAL = {
    "header": ("edge lists", "edgelist matrix xlsx"),
    "tail": ("edge lists", "edgelist xlsx parquet"),
    "head": ("edge lists", "edgelist xlsx parquet"),
    "delimiter": ("edge lists", "edgelist matrix"),
    "sheet": ("workbooks", "xlsx"),
    "encoding": ("text", " ".join(_TEXT)),
}
_FOREIGN_BYTES = {
    rb"\xd0\xcf\x11\xe0": "xls, or another old Office file",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "packed by zstd, 7z or rar",
    rb"\x1f\x8b|PK\x03\x04": "packed twice",
    rb"(?s).{257}ustar[\0 ]": "a tar archive",
    rb"%PDF-": "PDF",
    rb"\x93NUMPY": "NumPy's npy",
    rb"\x80[\x02-\x05]": "a pickle",
    rb"\x89HDF|MATLAB \d\.\d MAT": "HDF5 or MATLAB",
    rb"ARROW1\0": "Arrow or Feather",
    rb"SQLite format 3\0": "SQLite",
    rb"\xe2\x9b\xbe gt": "graph-tool's gt",
}
_PROBLEM = r"(?i)p\s+((max|min|sp|edges?|col|asn|w?cnf)\s+\S+\s+\S|[a-z]{2,}\s+\d+\s+\d+$)"
_MULTILINE = "NetworkX's multiline adjacency list (a neighbour's line seems to hold a weight)"
_KEYED = "YAML or an adjacency list"
# The first of these that matches the opening lines names the format, whether it is read or not.
_OPENINGS = {
    r"(?is)(<!--.*?(-->|\Z)\s*+|<[?!][^<]*+)*+<(\w+:)?gexf": "gexf",
    r"(?i)<(\?xml|!--|!doctype|(\w+:)?(graphml|html|gxl|graph)[\s>])": "graphml",
    r"(?i)<(NUMBER OF|FIRST THRU|END OF META|ORIGINAL HEADER|TOTAL OD)": "tntp",
    r"(?i)(.*\n)*\*\s*vertices\s+\d|\*(network|vertices|arcs|edges)(\s|$)": "pajek",
    r"(?i)33D32945|section\s+(graph|comments?)$": "steinlib",
    r"[{\[]\s*($|[{\[]|\"[^\"]*\"\s*:|\]|\})|(?s:.*)\"nodes\": \[": "json",
    r"(?i)/\*(\s|\*|.*\*/)|(//.*\n)*+(strict\s+)?"
    r"((di)?graph(\s+\S+|\s+\"[^\"]*\")?\s*\{|digraph(\s+\w+)?$)": "dot",
    r"(?i)(NAME|TYPE|DIMENSION)\s*:.*\n(.*\n)*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:": "TSPLIB",
    r"LEDA\.GRAPH": "LEDA",
    r"(?i)dl[\s,]+n[rc]?\s*=": "UCINET DL",
    r"(?i)nodedef>": "GDF",
    r"(?i)\*(node|tie) data$": "VNA",
    r"@(nodes|arcs|edges)$": "LEMON's LGF",
    r"\(tlp ": "Tulip",
    r">>(graph|digraph|sparse)6<<": "graph6",
    r"(graph|flowchart) (TD|TB|BT|LR|RL);?$": "Mermaid",
    r"@prefix |<\w+:\S+> <\w+:\S+> .* \.$": "RDF",
    r"(.+[ ,\t]0\n)*+.+[ ,\t]\d+\n.+[ ,\t]\{.*\}$": _MULTILINE,
    r"version https://git-lfs": "a Git LFS pointer",
    r"---$|[\w-]+:\n(- |[\w-]+:( |$))|(\S+:( .*)?(\n|\Z))+\Z": _KEYED,
    r'(?i)(.*\n)*(?:[a-z]\w*+ ++(?:"[^"\n]*+"|[\d.]++) ++)*graph\s*\[': "gml",
}
# These have no mark of their own, and can look like edge lists.
_EXTENSIONS = {".adjlist": "adjlist", ".metis": "metis", ".lgl": "LGL", ".tgf": "TGF"}


def read(source: object, format: str | None, options: Options) -> tuple[Edges, str]:
    """The edges, and the format and encoding in which they were found."""
    format = None if format is None else str(format).lower()
    format = "edgelist" if format in ("csv", "tsv", "snap") else format
    if format is not None and format not in FORMATS:
        raise ValueError(f"format={format!r} is not one of: {', '.join(FORMATS)}")
    content, name, limit = sources.load(source)
    binary = _binary_format(content, limit) if isinstance(content, bytes) else None
    if binary != (format or binary) and (binary or format in _BINARY):
        raise ValueError(f"format={format!r} does not fit the file, which is {binary or 'text'}")
    if binary and isinstance(content, bytes):
        _check_options(binary, options)
        edges, kind = _BINARY[binary](content, options, limit), binary
    else:
        declared = options.encoding or xml_graphs.declared_encoding(content)
        data, encoding = sources.decode(content, declared)
        del content
        if not any(max(line) > " " for line in opening_lines(data)):
            raise ValueError("the file is empty")
        if format is None:
            format = _text_format(data, PurePath(name).suffix.lower())
            table = options.header, options.tail, options.head, options.delimiter
            format = (
                "edgelist" if set(table) != {None} and format in ("metis", "adjlist") else format
            )
        _check_options(format, options)
        edges, kind = _TEXT[format](data, options), format + (encoding and f" in {encoding}")
    check_isolated(len(edges.labels), edges.tail, edges.head)
    return edges, kind


def _check_options(format: str, options: Options) -> None:
    for option, (purpose, formats) in _SPECIAL.items():
        if (value := getattr(options, option)) is not None and format not in formats.split():
            raise ValueError(f"{option}={value!r} is for {purpose}, but this file is {format}")


def _not_read(kind: str) -> ValueError:
    return ValueError(f"unknown format: the file looks like {kind}, which is not read")


def _binary_format(data: bytes, limit: int) -> str | None:
    names = sources.members(data, limit)
    if "format.npy" in names or "[Content_Types].xml" in names:
        return "npz" if "format.npy" in names else "xlsx"
    for magic, kind in _FOREIGN_BYTES.items():
        if re.match(magic, data):
            raise _not_read(kind)
    return "parquet" if data.startswith(b"PAR1") and b"\0" in data else None


def _text_format(data: bytes, extension: str) -> str:
    """A table has no mark, so the evidence for it is weighed as it is read."""
    first = next(opening_lines(data))
    if re.match(r"(?i)%+\s*MatrixMarket\s", first):
        return "mtx"
    if konect.BANNER.fullmatch(first):
        return "konect"
    # The comments are limited so that a large table of names that start with c is not scanned.
    lines = itertools.islice(opening_lines(data), 10_000)
    if re.match(_PROBLEM, next((line for line in lines if line[0] not in "cC#%"), "")):
        return "dimacs"
    opening = "\n".join(itertools.islice(opening_lines(data, "#%~"), 20))
    found = next((kind for key, kind in _OPENINGS.items() if re.match(key, opening, re.M)), "")
    if found in ("", _KEYED):
        # NetworkX opens its lists with a date.
        if _is_keyed_by_vertex(data, opening) or re.match(rb"#.*\n# GMT \w{3} \w{3} ", data):
            return "adjlist"
        found = _EXTENSIONS.get(extension) or found or _sectioned_by_hashes(data)
    if found == _KEYED:
        remedy = "" if b"\n " in data or opening[0] == "-" else "; for that, pass format='adjlist'"
        raise ValueError(f"unknown format: the file looks like {found}{remedy}")
    if found and found not in FORMATS:
        raise _not_read(found)
    return found or (
        "metis" if adjacency_lists.is_metis(data, extension == ".graph") else "edgelist"
    )


def _is_keyed_by_vertex(data: bytes, opening: str) -> bool:
    """Whether each line is like `a: b, c`, and keys come again as values."""
    keyed = r"([^:\n]+?)(?::| ->(?=.*,))( (?:[^:\n]|: ?[\d.]++(?!\w))*+)?"
    rows = [re.fullmatch(keyed, line) for line in opening.split("\n")]
    if not all(rows) or b"\n " in data:
        return False
    values = " ".join(row[2] or "" for row in rows if row)
    return any(re.search(rf"[ \[({{,'\"]{re.escape(row[1])}(?!\w)", values) for row in rows if row)


def _sectioned_by_hashes(data: bytes) -> str:
    """The formats in which a line that starts with # is no comment."""
    if not re.search(rb"\n#", data[: 2**16]):
        return ""
    rows = [line.split() for line in itertools.islice(opening_lines(data), 2000)]
    if ["#"] in rows[1:-1]:  # vertices with their labels, then edges
        above, below = rows[: rows.index(["#"])], rows[rows.index(["#"]) + 1 :]
        ids = {row[0] for row in above}
        labels = {" ".join(row[1:2]) for row in above}
        if len(ids) == len(above) > 1 and not labels <= ids and "#" not in ids:
            return "TGF" if all(ids.issuperset(row[:2]) for row in below) else ""
    tail, tails, heads = "", set(), set()  # each vertex, then its neighbours with their weights
    for row in rows:
        if row[0] == "#" and len(row) == 2:
            tails.add(tail := row[1])
        elif tail and row[0] != tail and (len(row) == 1 or (len(row) == 2 and is_number(row[1]))):
            heads.add(row[0])
        else:
            return ""
    return "LGL" if tails & heads else ""
