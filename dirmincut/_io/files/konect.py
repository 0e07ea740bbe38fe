"""KONECT: ``% asym posweighted``, maybe ``% m n n``, then tail, head, weight and time."""

import re
import warnings

from ..._model.limits import MAX_VERTICES
from ..edges import Edges
from .cells import Rows
from .names import number_vertices
from .numerals import check_isolated, read_optional_weights, read_sizes, read_vertices
from .options import Options

BANNER = re.compile(r"(?i)%\s*(sym|asym|bip)\b[\s,]*([a-z]*)")


def read(data: bytes, options: Options) -> Edges:
    rows = Rows.split(data)
    banner = BANNER.match(" ".join(rows.texts(0)))
    if banner is None:
        raise rows.error(0, "is not a KONECT banner like '% asym posweighted'")
    structure, weighting = banner[1].lower(), banner[2].lower()
    if weighting == "dynamic":
        raise rows.error(0, "declares edges that come and go, which make no single graph")
    sizes = len(rows) > 1 and re.fullmatch(r"% ?(\d+) (\d+) (\d+)", " ".join(rows.texts(1)))
    n, m = read_sizes(int(rows.lines[1]), sizes[2], sizes[1]) if sizes else (0, 0)
    rows = rows.without("%#").before_remarks()
    rows.require_width(2, 4)
    width = int(rows.width.max(initial=2))
    j = options.weight_field(["tail", "head", "weight", "time"][:width], 2 if width > 2 else None)
    weighted = weighting.endswith(("weighted", "signed")) and weighting != "unweighted"
    if rows and weighted and width == 2 and options.weight is None:
        raise ValueError(f"line {rows.lines[0]}: the weight is missing, as on every other line")
    weight = None if j is None else read_optional_weights(rows.column(j), options.decimal)
    if sizes and len(rows) < m:  # not an error, as repeated edges may have been merged
        warnings.warn(f"the file declares {m:,} edges, but has {len(rows):,}", stacklevel=2)
    told = f"weight column {j}"
    if structure == "bip":  # each side is numbered from 1
        tail, head = (read_vertices(rows.column(k), MAX_VERTICES) for k in range(2))
        left, right = max(n, int(tail.max(initial=-1)) + 1), int(head.max(initial=-1)) + 1
        if sizes:
            right = max(right, read_sizes(2, sizes[3])[0])
        check_isolated(left + right, tail, head + left)
        sides = [f"L{v + 1}" for v in range(left)] + [f"R{v + 1}" for v in range(right)]
        return Edges(tail, head + left, weight, sides, True, weighed_by=told)
    if sizes:
        tail, head = read_vertices(rows.column(0), n), read_vertices(rows.column(1), n)
        return Edges(tail, head, weight, range(1, n + 1), structure == "sym", weighed_by=told)
    tails, heads, labels = number_vertices(rows.column(0), rows.column(1))
    return Edges(tails, heads, weight, labels, structure == "sym", weighed_by=told)
