"""A guess is told, a format needs evidence, and advice works."""

import ast
import io
import itertools
import json
import re
import zipfile

import pytest
from reading import arcs, arcs_of, read
from test_packed import workbook

from dirmincut import Graph, as_graph

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
RING = [("a", "b", 5), ("b", "c", 3), ("c", "a", 4)]
CSV = "from,to,seats\na,b,5\nb,c,3\nc,a,4\n"
BODY = "0 1 7\n0 2 9\n1 2 3\n2 0 6\n"
ARCS = [(0, 1, 7), (0, 2, 9), (1, 2, 3), (2, 0, 6)]
SQUARE = "0 6 2 0\n0 0 3 0\n1 0 0 7\n8 0 0 0\n"
ENTRIES = [(0, 1, 6), (0, 2, 2), (1, 2, 3), (2, 0, 1), (2, 3, 7), (3, 0, 8)]
LETTERED = [("abcd"[u], "abcd"[v], w) for u, v, w in ENTRIES]
PAIRS = [(1, 2), (2, 3), (3, 4), (4, 1), (1, 3), (3, 1), (2, 4), (4, 2)]


def numbered(start=1, after=""):
    return "".join(f"{i},{u},{v}{after}\n" for i, (u, v) in enumerate(PAIRS, start))


def both_ways(edges):
    return edges + [(v, u, w) for u, v, w in edges]


@pytest.mark.parametrize(
    ("content", "options", "reading"),
    [
        (CSV, {}, "edgelist in UTF-8, tail 'from', head 'to', weight 'seats', directed"),
        (
            "a b\nb c".encode("utf-16"),
            {"directed": False},
            "edgelist in UTF-16, tail column 0, head column 1, every weight 1, undirected",
        ),
        ("p min 2 1\na 1 2 0 9 3", {}, "dimacs in UTF-8, weight 'capacity', directed"),
        (
            "*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3",
            {"encoding": "ascii"},
            "pajek in ascii, weights as the format defines them, mixed",
        ),
    ],
)
def test_a_graph_says_how_it_was_read(content, options, reading):
    assert read(content, **options).reading == reading


def test_so_does_one_from_a_table_and_no_other():
    table = pytest.importorskip("pandas").read_csv(io.StringIO(CSV))
    assert as_graph(table).reading == "a table, tail 'from', head 'to', weight 'seats', directed"
    assert Graph([0], [1]).reading is as_graph(table).with_weights(2).reading is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((counts + BODY, ARCS) for counts in ("3\n", "4\n", "3 4\n", "4 3\n", "3\n4\n")),
        ("3 4 0 2\n" + BODY, ARCS),
        (("3 4\n" + BODY).replace(" ", ","), ARCS),
        ("3\n" + CSV, RING),
        ("3 3 2\n1 2\n2 3\n", [(1, 2, 1), (2, 3, 1)]),
        (BODY.replace("9", "9 #ferry line"), ARCS),
        ("p max 2 1\na 1 2 5 #ferry", [(1, 2, 5)]),
        (SQUARE, ENTRIES),
        ("4\n" + SQUARE, ENTRIES),
        ("0,1,2,3\n" + SQUARE.replace(" ", ","), ENTRIES),
        (SQUARE.replace(" ", ";").replace("0", "0,0"), ENTRIES),
        (SQUARE.replace("0", "-"), ENTRIES),
        ("a b c d\n" + SQUARE, LETTERED),
        ("".join(map("{} {}\n".format, "abcd", SQUARE.splitlines())), LETTERED),
        (CSV.replace("seats", "2027"), RING),
        ("Plan\n\n" + CSV.replace("seats", "2027"), RING),
        (CSV.replace("3", "3,,ask Ann"), RING),
        (CSV.replace("3", "3,ask Ann"), RING),
        (CSV.replace("seats", "seats,,Total,12") + ",,,,checked\n", RING),
        (CSV.replace(",5", ",5,,Total").replace(",3", ",3,,12"), RING),
        ("from,to,,weight\na,b,,5\nb,c,,3\nc,a,,4\n", RING),
        ("# roads\n1 2\n# rails\n2 1\n", [(1, 2, 1), (2, 1, 1)]),
        ("# 1\n1 2\n# 2\n2 1\n", [(1, 2, 1), (2, 1, 1)]),
        ("1 2\n2 3\n3 1\n#\n1 3\n", [(1, 2, 1), (2, 3, 1), (3, 1, 1), (1, 3, 1)]),
        ("Gate 1: Gate 2, Gate 3\nGate 2:\n", [("Gate 1", "Gate 2", 1), ("Gate 1", "Gate 3", 1)]),
        ("a -> b, c\nb -> c, a", [("a", "b", 1), ("a", "c", 1), ("b", "c", 1), ("b", "a", 1)]),
        ("u,v,cost,reverse_cost\n1,2,5,-1\n2,3,-1,4\n3,1,2,", [(1, 2, 5), (3, 1, 2), (3, 2, 4)]),
        ("u,v,AB_Cap,BA_Cap\n1,2,5,1e-3", [(1, 2, 5), (2, 1, 0.001)]),
        ("u;v;cap forward;cap backward\n1;2;5,5;-1,0", [(1, 2, 5.5)]),
    ],
)
def test_ordinary_files(text, expected):
    assert arcs(text) == expected


def test_counts_keep_vertices_without_an_arc():
    assert read("5 4\n" + BODY).labels == (0, 1, 2, 3, 4)
    assert arcs("4 2\n1 2 5\n2 4 6\n") == [(1, 2, 5), (2, 4, 6)]
    assert arcs("9\n" + BODY, header=True) == ARCS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3 5\n" + BODY, "does not count their 3 vertices and 4 arcs$"),
        (f"{10**9} 4\n" + BODY, "limit"),
        ("Depot,A,B,C\nNorth,5,2,1\nSouth,3,4,2\n", "matrix whose rows and columns"),
        (",A,B\nNorth,5,2\nSouth,2,4\nEast,4,5\n", "matrix whose rows and columns"),
        ("c,b,a,\n0,5,0,a\n3,0,0,b\n0,0,4,c\n", "adjacency matrix"),
        ("id,from,to,n\n1,1,2,5\n2,2,1,6\nTotal,3,3,11\n", "totals"),
        (numbered(after=",9"), "tail="),
        ("shop,client,2027\na,b,5\nb,c,3\n", "header="),
        *(
            (f"a: b{each}, c{each}\nb: a{each}, c{each}\n", "weight")
            for each in (" 6", ":6", "(6)", " (6.5)", "=6", ": 6")
        ),
        ("a: b 6 c 4\nb: a 2\n", "weight"),
        ("1: 2 6, 3 4\n2: 1 5\n", "weight"),
        ("a: (b, 6), (c, 4)\nb: (a, 2)\n", "weight"),
        ("a: {b: 6, c: 4}\nb: {a: 2}\n", "weight"),
        ("a: b 5kg, c 3kg\nb: a 1kg", "weight"),
        ("a: 5 b, 3 c\nb: 1 a\nc: 2 a", "weight"),
        ("a b 5 c 3\nb c 2\nc a 1\n", "neighbours with weights"),
        (",Shop A,Shop B,Shop C\n1,50,20,10\n2,30,40,20\n", "matrix whose rows and columns"),
        ("a b:5 c:3\nb c:2 a:1\n", "weight"),
        ("# a\nb\nc\n# b\nc\n", "LGL"),
        ("1 Mill\n2 Port\n#\n1 2\n2 1\n", "TGF"),
        ("*Node data\nID\na\n*Tie data\nfrom to\na a\n", "VNA"),
        ("graph TD\na --> b\n", "Mermaid"),
        ("z 0\na 1\nb {}\nb 0\n", "multiline"),
        ('{"elements": {"nodes": [], "edges": []}}', "Cytoscape"),
        (b"\x93NUMPY\x01\x00", "npy"),
    ],
)
def test_what_is_not_read_is_refused_by_name(content, message):
    with pytest.raises(ValueError, match=message) as refusal:
        read(content)
    assert not re.search(r"format='|weight=\d", str(refusal.value))


def test_a_cross_table_as_a_data_frame():
    table = pytest.importorskip("pandas").DataFrame({"A": [5, 2, 4], "B": [2, 4, 5]}, list("NSE"))
    with pytest.raises(ValueError, match="matrix whose rows and columns"):
        as_graph(table)
    assert as_graph(table, tail="A", head="B").m == 3


@pytest.mark.parametrize("weights", [(1, 2, 3), (3, 1, 1), (2, 1, 3, 2), (1, 4, 2, 2, 5, 3, 6)])
def test_a_plain_path_or_ring_gives_no_warning(weights):
    for (start, order), ring in itertools.product([(0, 1), (1, 1), (1, -1)], (False, True)):
        walk = [*range(start, start + len(weights)), start if ring else start + len(weights)]
        expected = [(*walk[i : i + 2][::order], w) for i, w in enumerate(weights)]
        assert arcs("".join(f"{u},{v},{w}\n" for u, v, w in expected)) == expected


def test_a_numbered_ring_is_not_taken_for_a_path_in_silence():
    with pytest.warns(UserWarning, match="may only number the rows"):
        read("0,1,2\n1,2,3\n2,3,4\n3,4,1\n")


@pytest.mark.parametrize("text", [numbered(0), numbered(1), numbered(101), "nr,x,y\n" + numbered()])
def test_row_numbers_are_neither_tails_nor_weights_in_silence(text):
    with pytest.warns(UserWarning, match="may only number the rows"):
        read(text)
    assert arcs(text, tail=1, head=2) == [(u, v, 1) for u, v in PAIRS]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("0,1,1\n1,0,0\n1,0,0", {}, [(0, 1, 1), (0, 2, 1), (1, 0, 1), (2, 0, 1)]),
        ("1,.5,0\n.5,0,0\n0,0,2", {}, [(0, 0, 1), (0, 1, 0.5), (1, 0, 0.5), (2, 2, 2)]),
        ("a,b,c\nb,c\nc,a", {}, [("a", "b", 1), ("a", "c", 1), ("b", "c", 1), ("c", "a", 1)]),
        ("a: x y\nb: x\n", {}, [("a", "x", 1), ("a", "y", 1), ("b", "x", 1)]),
        ("a,b,1\nb,a,1\n", {"directed": False}, both_ways([("a", "b", 1)])),
        ("u,v,lanes,capacity\n1,2,3,4", {}, [(1, 2, 4)]),
        (
            "from,to,seq\n" + "".join(f"{u},{v},{i}\n" for i, (u, v) in enumerate(PAIRS)),
            {},
            [(u, v, 1) for u, v in PAIRS],
        ),
        # No option gives the right graph here, so none may be suggested.
        ("p edge 3 3\ne 1 2\ne 2 1\ne 2 3", {}, None),
        ("1 2 5\n2 3\n3 1 4\n", {}, None),
        ("New York Boston 5\nBoston Rome 4\nRome Boston 4", {}, None),
        ("u,v,reverse flow\n1,2,3", {"weight": False}, None),
    ],
)
def test_following_the_advice_gives_the_right_graph(text, options, expected):
    with pytest.raises((ValueError, UserWarning)) as told:
        read(text, **options)
    advice = re.findall(r"(\w+)=('[^']*'|\w+)", str(told.value))[:1]
    assert bool(advice) == (expected is not None)
    for option, value in advice:
        assert arcs(text, **options | {option: ast.literal_eval(value)}) == expected


@pytest.mark.parametrize("name", ["NaN", "#DIV/0!", "\uff11"])
def test_a_spoilt_vertex_number_is_pointed_out(name):
    with pytest.warns(UserWarning, match=name):
        read(f"from,to\n1,2\n2,{name}\n")


def test_undirected_lists_and_matrices_give_each_edge_once():
    assert arcs("a: b\nb: a\n", directed=False) == both_ways([("a", "b", 1)])
    assert arcs(",a,b\na,0,5\nb,5,0\n", directed=False) == both_ways([("a", "b", 5)])
    with pytest.warns(UserWarning, match="both directions"):
        read("a: b, c\nb: a\n", directed=False)


def test_the_way_back_in_a_data_frame_and_without_weights():
    text = "source,target,capacity,reverse_capacity\n1,2,5,-1\n2,3,6,7\n3,1,8,\n"
    expected = [(1, 2, 5), (2, 3, 6), (3, 1, 8), (3, 2, 7)]
    assert arcs(text, weight=False) == [(u, v, 1) for u, v, _ in expected]
    for library in "pandas", "polars":
        table = pytest.importorskip(library).read_csv(io.StringIO(text))
        assert arcs_of(as_graph(table)) == expected


def test_encodings():
    text = CSV.replace("a,", "Zürich,")
    with pytest.warns(UserWarning, match="Windows-1252.*'Zürich"):
        assert read(text.encode("cp1252")).labels[0] == "Zürich"
    assert read("Юг,b\nb,Юг".encode("cp1251"), encoding="cp1251").labels == ("Юг", "b")
    assert read("b,תל,1\nתל,Юг,2\n").labels == ("b", "תל", "Юг")
    for wrong in "utf-8", "no such", "hex":
        with pytest.raises(ValueError, match=f"encoding='{wrong}' does not fit"):
            read(text.encode("cp1252"), encoding=wrong)


def test_sheets_and_remarks():
    rows = [("from", "to", "seats"), *RING]
    book = workbook(old=rows[:2], New=[*rows[:2], (*RING[1], "ask"), RING[2]])
    assert arcs(book, sheet="new") == arcs(book, sheet=1) == RING
    with pytest.raises(ValueError, match="sheet='x' is not in the workbook; choose from: 'old'"):
        read(book, sheet="x")
    with pytest.raises(ValueError, match="sheet=0 is for workbooks"):
        read(CSV, sheet=0)


def test_formulas():
    def saved(result, *row):
        source = zipfile.ZipFile(io.BytesIO(workbook(s=[("u", "v", "km", "n"), row])))
        with zipfile.ZipFile(file := io.BytesIO(), "w") as copy:
            for name in source.namelist():
                copy.writestr(name, re.sub(rb"<v ?/>|<v></v>", result, source.read(name)))
        return file.getvalue()

    assert arcs(saved(b"<v>6</v>", "a", "b", "=2*3")) == [("a", "b", 6)]
    assert arcs(saved(b"", "a", "b", "=2*3", 4), weight="n") == [("a", "b", 4)]
    for result in b"", b"<v>0</v>":
        for row in ("a", "b", "=2*3"), ("a", "b", "=2*3", 4), ("=C2", "b", 1):
            with pytest.raises(ValueError, match=r"row 2 .* formula"):
                read(saved(result, *row))


LINKS = [{"source": u, "target": v, "value": w} for u, v, w in RING]


@pytest.mark.parametrize(
    "data",
    [
        LINKS,
        {"links": LINKS},
        [{"to": v, "from": u, "data": {"capacity": w}} for u, v, w in RING],
        {"directed": True, "nodes": ["a", "b", "c"], "links": LINKS},
        [each | {"index": 0, "source": {"id": each["source"], "x": 1.5}} for each in LINKS],
        [{"source": u, "target": v, "id": 7, "data": {"weight": str(w)}} for u, v, w in RING],
    ],
)
def test_json(data):
    assert arcs(json.dumps(data)) == RING


def test_d3_positions_beside_numeric_ids():
    data = {
        "directed": True,
        "nodes": [{"id": 10}, {"id": 20}],
        "links": [{"source": 1, "target": 0}],
    }
    assert arcs(json.dumps(data)) == [(20, 10, 1)]


GEXF = """<g:gexf xmlns:g="http://gexf.net/1.3"><graph defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="height" type="short"/></attributes>
<attributes class="edge"><attribute id="0" title="km" type="long"><default>4</default></attribute>
<attribute id="1" title="open" type="boolean"/></attributes>
<nodes><node id="a"><attvalues><attvalue for="0" value="9"/></attvalues></node>
<node id="b"/></nodes>
<edges><edge id="7" source="a" target="b"><attvalues><attvalue for="0" value="5"/></attvalues>
</edge>
<edge source="b" target="c"><attvalues><attvalue for="1" value="1"/><attvalue for="0" value="3"/>
</attvalues></edge><edge source="c" target="a"><viz:thickness value="2"/></edge></edges>
</graph></g:gexf>"""


def test_gexf():
    assert arcs(GEXF) == RING
    assert arcs(GEXF.replace(' defaultedgetype="directed"', "")) == both_ways(RING)
    for kind in "undirected", "mutual":
        assert arcs(GEXF.replace('id="7"', f'type="{kind}"')) == [*RING, ("b", "a", 5)]
    assert [w for *_, w in arcs(GEXF.replace('id="7"', 'weight="2.5"'))] == [2.5, 1, 1]
    with pytest.warns(UserWarning, match="times are not read"):
        assert arcs(GEXF.replace('id="7"', 'start="2001"')) == RING
    with pytest.raises(ValueError, match="line 9: the edge has two weights"):
        read(GEXF.replace('for="1"', 'for="0" end="2001"'))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { edge [capacity=4]; a:p -> b [capacity=5]; b -> c [capacity=3] c -> a }", RING),
        ("/* a\nring */ digraph\n{\na->b [w=5, penwidth=2]; b->c [w=3]; c->a [w=4] }", RING),
        ('// x\ngraph "g" { a -- b [weight=2, label=<<b>}</b>>] }', both_ways([("a", "b", 2)])),
        (
            "digraph { a -> {b c}; a -> b [weight=2] }",
            [("a", "b", 1), ("a", "b", 2), ("a", "c", 1)],
        ),
        ('strict digraph { charset=latin1; é -> "x y"; é -> "x y" }', [("é", "x y", 1)]),
        ("digraph { subgraph s { a -> b [dir=both] } }", both_ways([("a", "b", 1)])),
    ],
)
def test_dot(text, expected):
    pytest.importorskip("pygraphviz")
    assert sorted(arcs(text)) == expected


def test_numbers_as_dot_labels():
    pytest.importorskip("pygraphviz")
    with pytest.warns(UserWarning, match="weight='label'"):
        read('digraph { a -> b [label="7"] }')
    assert arcs('digraph { a -> b [label="7"] }', weight="label") == [("a", "b", 7)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("digraph { a -> b } digraph { c }", "more than one graph"),
        ("digraph { a -> b", "cut short"),
        ("graph { a -> b }", "syntax error"),
        ("digraph " + "{" * 999 + "}" * 999, "limit"),
        ("digraph {{ {{{0}}} -> {{{0}}} }}".format(" ".join(map(str, range(2000)))), "limit"),
        ("digraph {{ {0} -> {0} }}".format(",".join(map(str, range(2000)))), "limit"),
    ],
    ids=lambda value: value[:24],
)
def test_dot_faults(text, message):
    pytest.importorskip("pygraphviz")
    with pytest.raises(ValueError, match=message):
        read(text)
