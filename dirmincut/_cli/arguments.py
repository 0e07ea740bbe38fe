"""The command's flags, and the library's messages in terms of them."""

import argparse
import math
import re
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import Any, NoReturn

from .._algorithms.edge_cut import METHODS
from .._io.files.formats import FORMATS

# The flags that are passed on to `read_graph`, under the same names.
READING = (
    *("weight", "format", "directed", "header", "tail", "head"),
    *("delimiter", "decimal", "sheet", "encoding"),
)
SOLVING = ("method", "epsilon", "seed", "workers")
RANKING = ("min_side", "distinct", "connected")
_VERTEX_WEIGHTS = ("vertex_weights", "default_vertex_weight")
# What can be asked instead of one minimum cut, and the flags that mean nothing beside each.
_EXCLUDED = {
    "lightest": (*SOLVING, *_VERTEX_WEIGHTS, "plot", "vertex"),
    "groups": (*SOLVING, *_VERTEX_WEIGHTS, "plot", "source", "sink", "lightest"),
    "separators": (*SOLVING, "plot", "lightest", "groups"),
    "flow": (*SOLVING[1:], "plot", "vertex", "anywhere", "lightest", "groups", "separators"),
}
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
# Quoted text comes from the file. It is matched only to be left alone.
_MENTION = re.compile(
    rf"(?<!\w)(?:{_QUOTED})|\b({'|'.join(READING)})=({_QUOTED}|\.\.\.|-?\w+)"
    r"|^(method|epsilon|seed|workers|time_limit)\b"
)
_PYTHON_ONLY_ADVICE = re.compile(r"; if that is solver noise, pass clip=.*")


class UsageError(Exception):
    """The command line itself is wrong."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        try:
            print("dirmincut", metadata.version("dirmincut"))
        except metadata.PackageNotFoundError:
            print("dirmincut (not installed, so of unknown version)")
        parser.exit()


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(
        prog="dirmincut",
        usage="%(prog)s [options] [FILE]",
        description="Find a minimum cut of a weighted directed graph. With no source or sink, "
        "given here or in the file, it is the cheapest way to make some vertex unreachable from "
        "another.",
        allow_abbrev=False,  # or every new flag could break a script
    )
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="the graph, also packed; - or none: standard input"
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")

    add = parser.add_argument_group("which cut").add_argument
    names: dict[str, Any] = {"action": "append", "metavar": "NAME"}
    add("-s", "--source", **names, help="a vertex on the source side; repeat for several")
    add("-t", "--sink", **names, help="a vertex on the sink side; repeat for several")
    add("--global", dest="anywhere", action="store_true", help="ignore the file's source and sink")
    add("--vertex", action="store_true", help="remove vertices instead of arcs")
    about = "rows of a name and a weight; without --vertex, cut both vertices and arcs"
    add("--vertex-weights", metavar="TABLE", help=about)
    about = "the weight of each vertex that no such table lists"
    add("--default-vertex-weight", type=_weight, metavar="W", help=about)
    add("--largest-component", action="store_true", help="cut the largest strong component only")

    add = parser.add_argument_group("instead of one minimum cut").add_argument
    add("--lightest", type=_count, metavar="N", help="list the N lightest cuts, by rising weight")
    about = "with N vertices or more on each side"
    add("--min-side", type=_count, default=1, metavar="N", help=about)
    add("--connected", action="store_true", help="with each side in one piece")
    about = "what must differ between two of them (default: side)"
    add("--distinct", choices=("side", "arcs", "partition"), default="side", help=about)
    about = "list the largest groups with no cut, or with --vertex no separator, below K"
    add("--groups", type=_weight, metavar="K", help=about)
    add("--separators", type=_count, metavar="N", help="list up to N minimum vertex separators")
    add("--flow", action="store_true", help="also print a maximum flow from source to sink")

    add = parser.add_argument_group("solving").add_argument
    add("--method", default="auto", metavar="NAME", help=f"{', '.join(METHODS)} (default: auto)")
    add("--epsilon", type=float, default=0, metavar="E", help="accept 1 + E times the minimum")
    add("--seed", type=int, metavar="N", help="make the method sparsify repeatable")
    add("--workers", type=int, default=1, metavar="N", help="the number of threads (default: 1)")
    add("--time-limit", type=float, metavar="SECONDS", help="then print the best cut so far")

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print one JSON object, with both sides in full")
    add("--plot", type=Path, metavar="PICTURE", help="also draw the cut, as .png, .svg or .pdf")

    about = "Needed only where the file leaves a doubt. A column is a name, or a number from 0."
    add = parser.add_argument_group("reading the file", about).add_argument
    either = argparse.BooleanOptionalAction
    add("--weight", metavar="COLUMN", help="the column or attribute that holds the weights")
    add("--no-weight", dest="weight", action="store_const", const=False, help="every arc weighs 1")
    add("--format", metavar="NAME", help=", ".join(FORMATS))
    add("--directed", action=either, help="each edge is one arc, or two opposite arcs")
    add("--header", action=either, help="the first row holds column names, or data")
    add("--tail", metavar="COLUMN", help="the column of the vertex that an arc leaves")
    add("--head", metavar="COLUMN", help="the column of the vertex that an arc enters")
    add("--delimiter", metavar="CHAR", help=r"between fields; '\t' for a tab, ' ' for any blanks")
    add("--decimal", metavar="MARK", help="the decimal mark: . or ,")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="such as cp1251, where the text is not Unicode")
    flags = parser.parse_args(argv)
    _check_together({key for key, value in vars(flags).items() if value != parser.get_default(key)})
    if flags.groups is not None and flags.vertex and not isinstance(flags.groups, int):
        raise UsageError("with --vertex, --groups needs a whole number")
    flags.vertex |= flags.separators is not None
    return flags


def _check_together(given: set[str]) -> None:
    for task, excluded in _EXCLUDED.items():
        for name in excluded:
            if {task, name} <= given:
                raise UsageError(f"--{task} cannot be combined with {_spelled(name)}")
    for name in RANKING:
        if name in given and "lightest" not in given:
            raise UsageError(f"{_spelled(name)} needs --lightest")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of at least 1")
    return int(text)


def _weight(text: str) -> int | float:
    """An integer stays exact."""
    try:
        weight = int(text) if text.isdecimal() else float(text)
    except ValueError:
        weight = math.nan
    if not weight >= 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of at least 0")
    return weight


def _spelled(name: str) -> str:
    return "--global" if name == "anywhere" else "--" + name.replace("_", "-")


def in_flags(message: str) -> str:
    """Reword a message of the library: "pass header=False" becomes "pass --no-header"."""
    return _MENTION.sub(_flag, _PYTHON_ONLY_ADVICE.sub("", message))


def _flag(mention: re.Match[str]) -> str:
    keyword, value, subject = mention.groups()
    if subject:
        return _spelled(subject)
    if not keyword:
        return mention[0]
    return {"True": f"--{keyword}", "False": f"--no-{keyword}"}.get(value, f"--{keyword} {value}")
