"""TNTP road networks: metadata in angle brackets, `~` comments, then one link per line."""

import re
import warnings

from ..columns.roles import Columns
from ..columns.vocabulary import means
from ..edges import Edges
from .cells import Rows
from .names import number_vertices
from .numerals import check_count, read_sizes, read_vertices, read_weights
from .options import Options

_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"


def read(data: bytes, options: Options) -> Edges:
    n = read_sizes(*_metadata(data, "NUMBER OF NODES"))[0]
    line, links = _metadata(data, "NUMBER OF LINKS")
    rows = Rows.split(data.replace(b";", b" ")).without("<~")
    check_count(line, read_sizes(line, "0", links)[1], len(rows), "links")
    names = _COLUMNS.split()
    if rows:
        above = re.findall(rb"(?m)^[ \t]*+~(.*)", data[: rows.buffer[1][rows.first[0]]])
        header = b"".join(above[-1:]).decode().strip("~; \t")
        by_tabs = [name.strip() for name in header.split("\t") if name.strip()]
        width = max(int(rows.width.max()), 3)
        if rows.width.min() < max(width, len(by_tabs)) and (gapped := _with_gaps(data, by_tabs)):
            rows, width = gapped, int(gapped.width[0]) - 1
        else:
            rows.require_width(width, width)
        own = [each for each in (by_tabs, header.split()) if len(each) == width]
        names = own[0] if own else (names + [""] * width)[:width]
    capacity = next((j for j, name in enumerate(names) if means(name, "capacity.*")), 2)
    j = options.weight_field(names, capacity)
    weight = None if j is None else read_weights(rows.column(j), options.decimal)
    if re.search(rb"(?i)< *FIRST THRU NODE *>[ \t]*+0*+([2-9]|1\d)", data):
        message = "the file lets no traffic pass through its zones, but paths and cuts here may"
        warnings.warn(message, stacklevel=3)
    tail, head, labels = number_vertices(rows.column(0), rows.column(1))
    told = f"weight {Columns(names).called(j or 0)}"
    if len(labels) == n and all(isinstance(label, int) for label in labels):
        return Edges(tail, head, weight, labels, weighed_by=told)  # their numbers may have gaps
    ends = read_vertices(rows.column(0), n), read_vertices(rows.column(1), n)
    return Edges(*ends, weight, range(1, n + 1), weighed_by=told)


def _metadata(data: bytes, tag: str) -> tuple[int, str]:
    words = tag.encode().replace(b" ", rb"\s+")
    if not (found := re.search(rb"(?im)^[ \t]*+< *%b *>([^~;\n]*)" % words, data)):
        raise ValueError(f"the TNTP file has no <{tag}>, so it is not a network file")
    return data.count(b"\n", 0, found.start()) + 1, found[1].decode().strip()


def _with_gaps(data: bytes, names: list[str]) -> Rows | None:
    """The links, if each tab ends a field, even an empty one. A semicolon is their last cell."""
    data = re.sub(rb"\t?;", b"\t;", re.sub(rb"(?m)^[ \t]+", b"", data))
    rows = Rows.split(data, "\t", strict=False).without("<~;")
    fits = rows and (rows.width == (len(names) + 1 if len(names) > 2 else rows.width[0])).all()
    return rows if fits and rows.width[0] > 3 and rows.column(1).sizes().all() else None
