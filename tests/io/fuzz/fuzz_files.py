"""Fuzz one file reader with atheris: python tests/io/fuzz/fuzz_files.py PARSER SECONDS

Anything but a Graph, a ValueError or an OverflowError is a fault, and so is a read that takes
10 s or 2 GB. A failing input is saved in the current directory; to run it again, give its path
in place of SECONDS. "auto" leaves the format to be recognised.
"""

import argparse
import bz2
import gzip
import io
import lzma
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

import atheris
from scipy import sparse

sys.path.insert(0, str(Path(__file__).resolve().parents[3]))
with atheris.instrument_imports(include=["dirmincut"]):
    from dirmincut import Graph, read_graph
    from dirmincut._io.files import formats  # noqa: F401 (read_graph would import it too late)

MTX = "%%MatrixMarket matrix "
SEEDS = {
    "edgelist": [
        'Trips\n\nfrom,to,weight,note\nZoë,"b,""c""",1.5,"x\ny"\nb,007,inf,\n',
        "sep=;\n;a;b;n\n0;x;y;1.200,5\n1;y;x;3\n",
        "# Undirected graph\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n",
        "3 2\n1 2 # note\n2.0 3\n",
        "a b {'weight': 3, 'c': [1, 2]}\nb a {'weight': np.float64(2.5)}\n",
        "Source,Target,Type,Id\n#a,#b,Undirected,1\nb,c,Directed,2\n",
        "Trade\n,a,b,c\na,0,5,\nb,NA,0,3\nc,4.000,0,750\n",
        "3 2\n1 2 5 #note\n2 3 6\n",
        "u,v,cost,reverse_cost,,note\n1,2,5,-1\n2,3,-1,4,,x\n3,1,2,\n",
        "1;1;2\n2;2;3\n3;3;1\n4;1;3\n5;2;1\n",
        "0 6 2 0\n0 0 3 0\n1 0 0 7\n8 0 0 0\n",
        "from,to,toll\na,b,0\n# a,b,1\nb,a,1\n",
    ],
    "adjlist": [
        "# note\na b c\nb c\nc\n",
        "a: [b, c d]\nb: a\n",
        "1\t2,3\n2 -> 1\n",
        "a: b 6\nb: a(2)",
    ],
    "matrix": ["2\n0 1\n2 0\n", "a,b\n0,1.5\n2,\n", "a 0 1\nb 2 0\n"],
    "dot": [
        'strict digraph "g" { edge [w=1]; a:p -> {b, "c" + "d"} -> subgraph s { e } /* x */\n'
        "a -> e [w=2.5, dir=both, label=<<b>x</b>>] }"
    ],
    "metis": ["% note\n4 2\n2\n1 4\n\n2\n", "2 1 111 2\n1 3 4 2 5\n1 3 4 1 5\n"],
    "steinlib": [
        "33D32945\nSECTION Graph\nNodes 3\nEdges 2\nE 1 2 5\nA 2 3 1\nEND\n"
        "SECTION Terminals\nTerminals 1\nRoot 2\nT 1\nEND\nEOF\n"
    ],
    "json": [
        '{"directed": true, "nodes": [{"id": 1}, {"id": [2]}], '
        '"edges": [{"source": 1, "target": [2], "weight": 2.5, "key": null}]}',
        '{"nodes": [{"name": "a"}], "links": [{"source": 0, "target": 0, "directed": false}]}',
        '[{"source": {"id": "a"}, "target": "b", "data": {"weight": "5"}}]',
    ],
    "gexf": [
        '<gexf xmlns="http://www.gexf.net/1.2draft"><graph defaultedgetype="directed">'
        '<attributes class="edge"><attribute id="0" title="km"><default>1</default></attribute>'
        '</attributes><nodes><node id="2"><edges><edge source="0" target="2" type="mutual">'
        '<attvalues><attvalue for="0" value="3" start="1"/></attvalues></edge></edges></node>'
        '<node id="0" label="a"/><node id="1"/></nodes><edges>'
        '<edge source="0" target="1" weight="2"/></edges></graph></gexf>'
    ],
    "konect": [
        "% asym posweighted\n% 2 3 3\n1 2 0.5 99\n2 3 4 99\n",
        "% bip unweighted\n% 1 2 2\n1 2\n",
    ],
    "mtx": [
        MTX + "coordinate real symmetric\n% note\n3 3 2\n2 1 1e3\n1 3 0\n",
        MTX + "coordinate complex hermitian\n2 2 1\n2 1 1 -1\n",
        MTX + "coordinate pattern general\n2 2 1\n2 1\n",
        MTX + "array integer general\n2 2\n0\n1\ninf\n0\n",
        MTX + "array real skew-symmetric\n2 2\n1\n",
    ],
    "dimacs": [
        "c note\np max 3 2\nn 1 s\na 1 2 5\na 2 3 9223372036854775807\n",
        "p min 2 1\na 1 2 0 9 3\n",
        "p edge 2 1\ne 1 2\n",
    ],
    "tntp": [
        "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n"
        "~\ta\tb\tcapacity\t;\n\t1\t2\t5.5\t;\n\t2\t3\t1\t;\n"
    ],
    "graphml": [
        '<?xml version="1.0" encoding="ISO-8859-1"?><graphml><key id="d" for="edge" '
        'attr.name="weight"><default>1</default></key><graph edgedefault="undirected">'
        '<node id="n0"><data key="name">a</data></node><node id="n1"><graph/></node>'
        '<node id="n2"><data key="g"><y:NodeLabel>b<y:M/></y:NodeLabel></data></node>'
        '<edge source="n0" target="n1" directed="true"><data key="d">2.5</data></edge>'
        "</graph></graphml>"
    ],
    "gml": [
        'Creator "x"\ngraph [ directed 1 node [ id 0 label "&#233;" ] node [ id 1 label "b" ]\n'
        "edge [ source 0 target 1 value 2 graphics [ w 1 ] ] # note\n]"
    ],
    "pajek": [
        '*Network n\n*Vertices 3\n1 "a b" .1 .2\n*Arcs\n1 2 5 c Red\n*Edges\n2 3\n*Arcslist\n1 2 3',
        "*Vertices 3 1\n*Matrix\n0 1.5\n*Partition p\n*Vertices 3\n1\n",
    ],
}
# An input's first byte picks its options.
OPTIONS = [{}, {"weight": False}, {"weight": 2}, {"decimal": ","}, {"directed": False}]
TABLE_OPTIONS = [{"header": True}, {"header": False}, {"tail": 2}, {"head": 0}, {"delimiter": " "}]


def seeds(parser):
    if parser != "auto":
        return [text.encode() for text in SEEDS[parser]]
    texts = [text for each in SEEDS.values() for text in each]
    resaved = [
        texts[0].encode("utf-16"),
        texts[0].encode("cp1252"),
        *(each.compress(b"1 2\n") for each in (gzip, bz2, lzma)),
    ]
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as file:
        file.writestr("a.graph", "2 1\n2\n1\n")
    sparse.save_npz(matrix := io.BytesIO(), sparse.eye(2, format="csr"), compressed=False)
    resaved += [archive.getvalue(), matrix.getvalue()]
    return [text.encode() for text in texts] + resaved


def main():
    command = argparse.ArgumentParser(description=__doc__)
    command.add_argument("parser", choices=["auto", *SEEDS])
    command.add_argument("seconds", help="how long to run, or the path of a saved input")
    arguments = command.parse_args()
    name = None if arguments.parser == "auto" else arguments.parser
    choices = OPTIONS + (TABLE_OPTIONS if name == "edgelist" else [])
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", UserWarning)

    def read_one(data):
        options = choices[data[0] % len(choices)] if data else {}
        try:
            graph = read_graph(io.BytesIO(data[1:]), format=name, **options)
        except (ValueError, OverflowError):
            return
        assert isinstance(graph, Graph)
        assert len(graph.labels) == graph.n

    with tempfile.TemporaryDirectory() as corpus:
        for i, seed in enumerate(seeds(arguments.parser)):
            Path(corpus, str(i)).write_bytes(b"\0" + seed)
        run = [arguments.seconds]
        if arguments.seconds.isdigit():
            run = [f"-max_total_time={arguments.seconds}", corpus]
        # Memory grows under instrumentation, though not without it, so the total has more room.
        limits = ["-timeout=10", "-malloc_limit_mb=2048", "-rss_limit_mb=6144"]
        atheris.Setup([sys.argv[0], *limits, *run], read_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
