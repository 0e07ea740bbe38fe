import gzip
import io
import subprocess
import sys

import pytest
from reading import arcs, arcs_of, read

from dirmincut import min_cut, read_graph

CSV = "from,to,n\nZoë,€uro,2\n€uro,Zoë,3\n"
pytestmark = pytest.mark.filterwarnings("ignore:the file is not UTF-8")
ARCS = [("Zoë", "€uro", 2), ("€uro", "Zoë", 3)]


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(encoding, newline, pack):
    long = CSV + CSV.partition("\n")[2] * 40
    assert arcs(pack(long.replace("\n", newline).encode(encoding))) == ARCS * 41
    with pytest.raises(ValueError, match="line 84:"):
        read(pack((long + "a,b,-1").replace("\n", newline).encode(encoding)))


def test_utf_8_wins_however_odd_the_names_look():
    assert arcs("é,€,48\n".encode()) == [("é", "€", 48)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("name", ["€uro", "Zürich", "½", "§§", "MZ", "é", "a\x1b[2J"])
def test_a_short_file_of_odd_names_is_not_taken_for_another_encoding(encoding, name):
    assert arcs(f"{name},b,16\n".encode(encoding)) == [(name, "b", 16)]


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "named wrongly.gml"
    path.write_text(CSV, "utf-8-sig")
    with path.open(encoding="utf-8") as as_text, path.open("rb") as binary:
        for source in path, str(path), as_text, binary:
            assert arcs_of(read_graph(source)) == ARCS
        assert not binary.closed


def test_a_pipe_that_trickles():
    class Pipe(io.BytesIO):
        def read(self, size):
            return super().read(1)

    assert arcs_of(read_graph(Pipe(gzip.compress(CSV.encode("utf-16"))))) == ARCS


def test_gzip_members_are_joined():
    assert arcs(gzip.compress(b"1,2\n") + gzip.compress(b"2,3\n") + bytes(9)) == [
        (1, 2, 1),
        (2, 3, 1),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b" \n\x1a", "empty"),
        (gzip.compress(CSV.encode())[:-5], "cut short"),
        (gzip.compress(CSV.encode())[:-8] + bytes(8), "damaged"),
        (gzip.compress(b"1 2\n" * 2**18) * 64, "limit of 200 times"),
        (b"PK\x03\x04\x14\x00", "spreadsheet"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        ('{"nodes": [1, 2],\n"links": []}', "JSON"),
        ("[[1, 2],\n[2, 1]]", "JSON"),
        ("NAME: x\nTYPE: ATSP\nDIMENSION: 2\n", "TSPLIB"),
        ("name: x\nversion: 2\n", "YAML"),
        ("a:\n  b: a\n", "YAML"),
        (b"a,b\x81", "not text"),
        ("<gxl><graph/></gxl>", "not GraphML"),
        ("one\ntwo\n", "unknown format"),
        ("Dear reader,\nthis is only a letter.\nYours truly\n", "line"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_refusals(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"format": "xlsx"}, ValueError),
        ({"decimal": ";"}, ValueError),
        ({"delimiter": "::"}, ValueError),
        ({"tail": 0, "head": "from"}, ValueError),
        ({"weight": 0}, ValueError),
        ({"weight": -1}, ValueError),
        ({"weight": True}, TypeError),
        ({"header": 0}, TypeError),
    ],
)
def test_bad_options(options, error):
    with pytest.raises(error, match=next(iter(options))):
        read(CSV, **options)


def test_a_source_of_the_wrong_type():
    with pytest.raises(TypeError, match="path"):
        read_graph(3)


def test_reading_imports_no_optional_package():
    script = (
        "import sys, dirmincut; print(dirmincut.read_graph(sys.stdin.buffer).m, "
        "{'pandas', 'polars', 'networkx', 'igraph'} & set(sys.modules))"
    )
    packed = gzip.compress(CSV.encode())
    assert subprocess.check_output([sys.executable, "-c", script], input=packed).split() == [
        b"2",
        b"set()",
    ]


def test_a_cut_is_asked_for_and_returned_in_the_names_of_the_file():
    cut = min_cut(read(CSV), "€uro", "Zoë")
    assert (cut.value, cut.source_side) == (3, ["€uro"])
