"""Compressed files, and the formats that other libraries read."""

import bz2
import gzip
import io
import lzma
import sys
import zipfile

import networkx as nx
import numpy as np
import pytest
from reading import arcs, arcs_of, read
from scipy import sparse

from dirmincut import read_graph

CSV = b"from,to,n\na,b,5\nb,a,7\n"
ARCS = [("a", "b", 5), ("b", "a", 7)]
ROWS = [("from", "to", "n"), *ARCS]


def zipped(data, name="graph.csv", **others):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for each, content in {name: data, **others}.items():
            archive.writestr(each, content)
    return file.getvalue()


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def parquet(**columns):
    table = pytest.importorskip("pyarrow").table(columns)
    pytest.importorskip("pyarrow.parquet").write_table(table, file := io.BytesIO())
    return file.getvalue()


def npz(matrix):
    sparse.save_npz(file := io.BytesIO(), matrix)
    return file.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_compression(pack):
    assert arcs(pack(CSV)) == ARCS
    with pytest.raises(ValueError, match="cut short"):
        read(pack(CSV)[:-9])
    with pytest.raises(ValueError, match="limit of 200 times"):
        read(pack(bytes(2**24 + 1)))
    assert arcs(pack(npz(sparse.csr_matrix([[0, 5], [7, 0]])))) == [(0, 1, 5), (1, 0, 7)]


def test_the_name_inside_an_archive_gives_the_extension(tmp_path):
    (tmp_path / "g.adjlist.xz").write_bytes(lzma.compress(b"1 2 3\n"))
    assert read_graph(tmp_path / "g.adjlist.xz").m == read(zipped("1 2 3", "g.adjlist")).m == 2


def test_a_zip_archive_holds_one_graph():
    extras = {"README.txt": "", "__MACOSX/._graph.csv": "", "folder/": ""}
    assert arcs(zipped(CSV, **extras)) == ARCS
    with pytest.raises(ValueError, match=r"several files.*'nodes'"):
        read(zipped(CSV, nodes="a"))


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "dia", "bsr"])
def test_npz(form):
    data = npz(sparse.csr_matrix([[0, 0.5, 0], [-7, 0, 0], [0, 0, 0]]).asformat(form))
    assert read(data, weight=False).labels == (0, 1, 2)
    assert sorted(arcs(data, weight=False)) == [(0, 1, 1), (1, 0, 1)]
    with pytest.raises(ValueError, match="negative"):
        read(data)


def test_npz_beyond_the_limits():
    with pytest.raises(ValueError, match="limit of 2,000,000"):
        read(npz(sparse.coo_matrix((10**8, 10**8))))
    zeros = np.zeros(2**21, np.int32)
    with pytest.raises(ValueError, match="limit of 200 times"):
        read(npz(sparse.coo_matrix((zeros, (zeros, zeros)))))


def test_xlsx():
    assert arcs(workbook(trips=ROWS)) == ARCS
    offset = [["Trips"], [], *[[None, None, *row] for row in ROWS]]
    assert arcs(workbook(notes=[("made by", "me")], empty=[], trips=offset)) == ARCS
    assert arcs(workbook(old=ROWS[:2], Edges=ROWS)) == ARCS
    assert arcs(workbook(matrix=[(None, "a", "b"), ("a", None, 5), ("b", 7, 0)])) == ARCS
    assert arcs(workbook(s=[(1, 2, 1.234), (2, 1, 750)])) == [(1, 2, 1.234), (2, 1, 750)]
    with pytest.raises(ValueError, match="which of the sheets"):
        read(workbook(old=ROWS, new=ROWS))
    with pytest.raises(ValueError, match="line 4: the weight is missing"):
        read(workbook(trips=[*ROWS, ("a", "c")]))


def test_xlsx_beyond_the_limit():
    with pytest.raises(ValueError, match="limit of 200 times"):
        read(workbook(trips=[("a" * 30_000, "b")] * 600))


def test_parquet():
    data = parquet(n=[5, 7], x=["b", "a"], y=["a", "b"])
    assert arcs(data, tail="y", head="x") == ARCS
    assert arcs(parquet(u=[3], v=[4]), directed=False) == [(3, 4, 1), (4, 3, 1)]
    with pytest.raises(ValueError, match="'n' of row 0 is '5'"):
        read(parquet(u=[3], v=[4], n=["5"]))
    with pytest.raises(ValueError, match="Parquet data is damaged"):
        read(data[:-20])
    zeros = np.zeros(2**22 + 1, np.int8)
    with pytest.raises(ValueError, match="limit of 200 times"):
        read(parquet(u=zeros, v=zeros))


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.Graph, nx.MultiDiGraph])
def test_gexf_takes_labels_and_gives_weight_1_by_default(kind):
    original = kind([(0, 1, {"weight": 2.5}), (1, 2), (1, 2)])
    nx.set_node_attributes(original, dict(enumerate("abc")), "label")
    nx.write_gexf(original, file := io.BytesIO())
    expected = original.to_directed().edges(data="weight", default=1)
    assert sorted(arcs(file.getvalue())) == sorted(("abc"[u], "abc"[v], w) for u, v, w in expected)
    with pytest.raises(ValueError, match="DOCTYPE"):
        read(file.getvalue().replace(b"<gexf", b'<!DOCTYPE g [<!ENTITY a "b">]><gexf'))


@pytest.mark.parametrize(
    ("module", "data"),
    [
        ("openpyxl", zipped("", "[Content_Types].xml", workbook="")),
        ("pyarrow.parquet", b"PAR1\0PAR1"),
        ("pygraphviz", b"digraph {}"),
    ],
    ids=["xlsx", "parquet", "dot"],
)
def test_a_missing_package_is_named(module, data, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=f"pip install {module.partition('.')[0]}$"):
        read(data)


def test_a_format_that_does_not_fit_the_content():
    with pytest.raises(ValueError, match="format='gml' does not fit the file, which is npz"):
        read(npz(sparse.eye(2, format="csr")), format="gml")
    assert arcs_of(read("PAR1,b,2")) == [("PAR1", "b", 2)]
