"""Finding the columns of a table that hold the tail and the head."""

import re
from collections.abc import Sequence

from .cells import Rows
from .numerals import is_numeric
from .options import IDENTIFIERS, WEIGHT_WORDS, Options, find_column, folded, listed

# Words that mark a tail, with those that mark the matching head; the surest come first.
_ROLES = [
    (
        {"source", "src", "from", "origin", "orig"},
        {"target", "tgt", "trg", "dst", "dest", "destination", "to", "sink"},
    ),
    ({"tail"}, {"head"}),
    ({"sender"}, {"receiver", "recipient"}),
    ({"pre"}, {"post"}),
    ({"init"}, {"term"}),
    ({"parent"}, {"child"}),
    ({"von", "quelle"}, {"nach", "ziel"}),
    ({"origen", "origem", "origine"}, {"destino", "destination", "destinazione"}),
    ({"1"}, {"2"}),
    ({"start"}, {"end"}),
    ({"u"}, {"v"}),
    ({"i"}, {"j"}),
]
_VERTEX_WORDS = {"", "id", "node", "vertex", "name", "node id", "vertex id", "nodeid"}
_ARROWS = {"->", "-->", "=>", "<-", "<->", "--", "-", ">", ":", "\u2192"}
_NEVER_ENDS = WEIGHT_WORDS | {"value", "date", "time", "timestamp", "year"}


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns that pair up by name: from and to, or Origin Airport and Dest Airport."""
    words = [_words(name) for name in names[:200]]
    for tail_words, head_words in _ROLES:
        tails, heads = _marked(words, tail_words), _marked(words, head_words)
        shared = [rest for rest in tails if rest in heads]
        plain = [rest for rest in shared if rest in _VERTEX_WORDS]
        if "1" in tail_words:  # node1 and node2, but neither cost1 and cost2 nor 1 and 2
            plain = shared = [rest for rest in plain if rest]
        if plain or len(shared) == 1:
            rest = min(plain or shared, key=len)
            ends = tails[rest], heads[rest]
            # Further to the right such names more likely hold times or coordinates.
            sure = plain and not tail_words & {"start", "u", "i"}
            if ends[0] != ends[1] and (sure or min(ends) < 2):
                return ends
    return None


def find_ends(options: Options, names: list[str], body: Rows, has_header: bool) -> tuple[int, int]:
    named = named_ends(names)
    if options.tail is not None or options.head is not None:
        tail, head = (
            None if wanted is None else find_column(option, wanted, names)
            for option, wanted in (("tail", options.tail), ("head", options.head))
        )
        spare = [j for j in named or range(2) if j not in (tail, head)]
        tail, head = spare[0] if tail is None else tail, spare[-1] if head is None else head
        if tail == head:
            raise ValueError("tail=... and head=... name the same column")
        return tail, head
    free = [j for j in range(len(names)) if not _is_index(names, j, body, has_header)]
    if named is not None:
        # In tables of (head, relation, tail) triples the arc leaves the head.
        if not {"head", "relation", "tail"} <= {folded(name) for name in names}:
            return named
    elif len(free) >= 2:
        taken = None
        if options.weight is not None:
            taken = find_column("weight", options.weight, names)
        ends = [j for j in free if j != taken][:2]
        if len(ends) == 2 and _plausible(ends, names, body, has_header):
            return ends[0], ends[1]
    raise ValueError(
        f"cannot tell which of the columns {listed(names, range(len(names)))} hold an arc's "
        "ends; pass tail=... and head=..."
    )


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100])
    spaced = re.sub(r"^(from|to|source|target)(?=node|id$)", r"\1 ", folded(spaced))
    return re.findall(r"[^\W\d_]+|\d+", spaced)


def _marked(words: list[list[str]], markers: set[str]) -> dict[str, int]:
    """For each column whose name holds a marker: the rest of its name, and its number."""
    found: dict[str, int] = {}
    for j, name in enumerate(words):
        if markers.intersection(name):
            found.setdefault(" ".join(word for word in name if word not in markers), j)
    return found


def _is_index(names: list[str], j: int, body: Rows, has_header: bool) -> bool:
    """Whether a column on the left is an empty margin or only numbers the rows."""
    if j > 1 or len(names) < 3:
        return False
    if not names[j] and not body[:100].column(j).filled().any():
        return True
    return j == 0 and has_header and folded(names[0]) in {"", "unnamed: 0", "index"}


def _plausible(ends: list[int], names: list[str], body: Rows, has_header: bool) -> bool:
    """Whether nothing speaks against taking these two columns for the tail and the head."""
    if any(folded(names[j]) in _NEVER_ENDS for j in ends):
        return False
    if len(names) > 2 and folded(names[ends[0]]) in IDENTIFIERS:
        return False
    tail_words, head_words = _ROLES[0]
    if head_words.intersection(_words(names[ends[0]])) or tail_words.intersection(
        _words(names[ends[1]])
    ):
        return False
    sample = body[:200]
    tails, heads = (set(sample.column(j).texts()) for j in ends)
    numeric = [is_numeric(sample.column(j)) for j in ends]
    if all(numeric) or not tails.isdisjoint(heads):
        return True
    others = [sample.column(j) for j in range(ends[1] + 1, min(len(names), 20))]
    # The second column may be a relation or an arrow, as in `a likes b` and `a -> b`.
    if any(not tails.isdisjoint(other.texts()) for other in others) or heads <= _ARROWS:
        return False
    if any(not heads.isdisjoint(other.texts()) and not is_numeric(other) for other in others):
        return False
    # Names on one side and numbers on the other: a table of vertices, unless it is a small star.
    star = not has_header and min(len(tails), len(heads)) == 1
    return not any(numeric) or star
