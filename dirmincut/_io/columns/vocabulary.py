"""What the name of a table's column or of an edge attribute says about its contents."""

import functools
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

# Words that mark a tail, with those that mark the matching head; the surest come first.
_TAILS = {"source", "src", "from", "origin", "orig"}
_HEADS = {"target", "tgt", "trg", "dst", "dest", "destination", "to", "sink"}
_PAIRS = [
    (_TAILS, _HEADS),
    ({"tail"}, {"head"}),
    ({"sender"}, {"receiver", "recipient"}),
    ({"pre"}, {"post"}),
    ({"init"}, {"term"}),
    ({"parent"}, {"child"}),
    ({"von", "quelle"}, {"nach", "ziel"}),
    ({"origen", "origem", "origine"}, {"destino", "destination", "destinazione"}),
]
# These also name times and coordinates, so they count only in front, or as in start_node.
_DOUBTFUL_PAIRS = [({"start"}, {"end"}), ({"u"}, {"v"}), ({"i"}, {"j"}), ({"1"}, {"2"})]
_VERTEX_WORDS = {"id", "node", "vertex", "name"}
_TIME_WORDS = {"valid", "effective", "date", "time", "timestamp", "year", "day"}
# The words that mark a quantity along a row's arc, with those that mark it the other way.
_AHEAD = {"forward", "forwards", "fwd", "ab", "ft", "ij", "uv"}
_BACK = {
    "reverse",
    "rev",
    "backward",
    "backwards",
    "back",
    "bwd",
    "opposite",
    "ba",
    "tf",
    "ji",
    "vu",
}
_MOST_COLUMNS = 200  # pairing them up is quadratic

# The patterns are for a whole name, as `plain` spells it.
_EDGE = "edge|arc|link|row|record|object|osm|igraph"
ROW_NUMBER = rf"(({_EDGE}) ?)?(id|key|index)|({_EDGE}) (no|nr|number)|suid|unnamed 0"
IDENTIFIER = (
    rf"{ROW_NUMBER}|{_EDGE}|(.* )?([efgou]|uu|gu|su|osm)?ids?( \d+)?|id .*|.* key|idx|no|nr"
    r"|(line|route|flight|train|trip|serial|order|way|road|segment|pipe) ?(id|no|nr|num|number)"
)
FLAG_OR_LABEL = (
    r"(is|has) .*|one ?way|(un|bi)?directed|bidirectional|direction|reversed|active|enabled"
    r"|selected|year|month|(.* )?(flag|label|name|type|kind|class|category|group|layer|community"
    r"|cluster|colou?r|status|code|zip|ref|relation|date|timestamp)"
)
TOTAL = "(grand )?totals?|sum"
QUANTITY = "weights?|w|capacity|count|cost|flow|amount"
# A name that holds one of these is a likelier weight than one that holds only a later one.
LIKELY_WEIGHTS = [
    r"\b(weights?|capacity|cap|bandwidth)\b",
    rf"\b({QUANTITY}|value|volume|length|dist|distance)\b",
]


@functools.lru_cache(1024, typed=True)
def plain(name: Any) -> str:
    """The name as lower-case words: "edge id" for Edge-ID, edge_id or edgeId."""
    text = unicodedata.normalize("NFKC", str(name)[:100])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold()
    text = re.sub(r"^(from|to|source|target|edge)(?=node|id$)", r"\1 ", text)
    return " ".join(re.findall(r"[^\W\d_]+|\d+", text))


def means(name: Any, pattern: str) -> bool:
    return re.fullmatch(pattern, plain(name)) is not None


def named_ends(names: Sequence[Any]) -> list[tuple[int, int]]:
    """The best pairs of columns by name, such as from and to. Several leave it undecided."""
    words = [plain(name).split() for name in names[:_MOST_COLUMNS]]
    if all([word] in words for word in ("head", "relation", "tail")):
        # In knowledge graphs the arc leaves the head.
        ends = words.index(["tail"]), words.index(["head"])
        return [ends, ends[::-1]]
    loose: list[tuple[int, int]] = []
    for pair in _PAIRS + _DOUBTFUL_PAIRS:
        tails, heads = (_marked(words, markers) for markers in pair)
        found = [(i, j, rest) for i, rest in tails for j, same in heads if i != j and rest == same]
        if pair in _DOUBTFUL_PAIRS:
            found = [
                (i, j, rest)
                for i, j, rest in found
                if (rest and rest <= _VERTEX_WORDS) or (min(i, j) < 2 and "1" not in pair[0])
            ]
        bare = [(i, j) for i, j, rest in found if not rest]
        if bare := bare or [(i, j) for i, j, rest in found if rest <= _VERTEX_WORDS]:
            return bare
        loose = loose or [(i, j) for i, j, rest in found if not rest & _TIME_WORDS]
    return loose


def ways_back(names: Sequence[Any]) -> dict[int, int]:
    """For each column such as cost, the one for the opposite direction, such as reverse_cost."""
    words = [plain(name).split() for name in names[:_MOST_COLUMNS]]
    backs = {frozenset(rest): j for j, rest in _marked(words, _BACK)}
    ahead = ((j, frozenset(each) - _AHEAD) for j, each in enumerate(words) if each)
    return {j: backs[rest] for j, rest in ahead if rest in backs and backs[rest] != j}


def contradict_order(first: Any, second: Any) -> bool:
    """Whether these names speak against being the tail and the head, in this order."""
    return bool(_HEADS & set(plain(first).split()) or _TAILS & set(plain(second).split()))


def _marked(words: list[list[str]], markers: set[str]) -> list[tuple[int, set[str]]]:
    """The columns whose name holds a marker, each with the rest of its name."""
    return [(j, set(name) - markers) for j, name in enumerate(words) if markers.intersection(name)]
