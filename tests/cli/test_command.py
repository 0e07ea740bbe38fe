import errno
import gzip
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from oracles import all_cuts, random_graph

import dirmincut as dmc
from dirmincut._cli import main as command

LINKS = (
    "from,to,gbps\nOslo,Bergen,40\nBergen,Oslo,40\nOslo,Turku,10\nBergen,Turku,5\nTurku,Oslo,25\n"
)
NOTE = "note: read as edgelist in UTF-8, tail 'from', head 'to', weight '{}', directed\n"
MODULE = [sys.executable, "-m", "dirmincut"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(dmc.__file__).parent.parent)}


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, *flags):
        Path("graph.csv").write_text(text, encoding="utf-8")
        status = command.main(["graph.csv", *flags])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def report(run):
    def report(text, *flags):
        status, out, err = run(text, "--json", *flags)
        assert (status, err) == (0, "")
        return json.loads(out, parse_constant=pytest.fail)

    return report


def test_text(run):
    assert run(LINKS) == (
        0,
        "graph: 3 vertices, 5 arcs\nvalue: 15\nsource side: 2 vertices (Oslo, Bergen)\n"
        "sink side: 1 vertex (Turku)\ncut arcs: 2\n  Oslo -> Turku  10\n  Bergen -> Turku  5\n"
        + NOTE.format("gbps"),
        "",
    )


def test_json_matches_brute_force_and_names_are_strings(report):
    rng = np.random.default_rng(0)
    for trial in range(30):
        graph = random_graph(rng)
        arcs = [*zip(graph.tail, graph.head, graph.weight, strict=True)]
        arcs += [(v, v, 1) for v in range(graph.n)]
        text = "tail,head,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in arcs)
        question = [{}, {"source": 0}, {"sink": 1}, {"source": 1, "sink": 0}][trial % 4]
        found = report(text, *(f"--{role}={v}" for role, v in question.items()))
        cuts = all_cuts(graph, **question)
        side = frozenset(map(int, found["source_side"]))
        assert found["value"] == cuts[side] == min(cuts.values())
        assert sorted(found["source_side"] + found["sink_side"]) == list(map(str, range(graph.n)))
        assert found["arcs"] == [
            {"tail": str(u), "head": str(v), "weight": w}
            for u, v, w in arcs
            if u in side and v not in side
        ]


@pytest.mark.parametrize(
    ("flags", "value"),
    [
        ("-s Turku -t Bergen", 25),
        ("-s Turku -s Bergen -t Oslo", 65),
        ("--no-weight", 1),
        ("--no-directed", 40),
        ("--tail to --head from --weight gbps -s Oslo -t Turku", 25),
        ("--header --format csv --delimiter , --decimal . --workers 2", 15),
    ],
)
def test_flags_reach_the_library(report, flags, value):
    assert report(LINKS, *flags.split())["value"] == value


@pytest.mark.parametrize(
    ("flags", "value"),
    [("", 6), ("--vertex", 1), ("--global", 0), ("-s 2 -t 3", 7), ("--largest-component", 2)],
)
def test_the_source_and_sink_of_a_dimacs_file(report, flags, value):
    found = report("p max 3 3\nn 1 s\nn 3 t\na 1 2 6\na 2 3 7\na 3 2 2\n", *flags.split())
    assert found["value"] == value
    assert any("source 1 and sink 3" in note for note in found["notes"]) == (
        flags in ("", "--vertex")
    )


def test_method_epsilon_and_seed(report):
    found = report(LINKS, "--method", "sparsify", "--epsilon", "0.1", "--seed", "4")
    assert (found["value"], found["stats"]["method"], found["stats"]["seed"]) == (15, "sparsify", 4)


def test_time_limit_is_reported(run):
    status, out, _ = run(LINKS, "--time-limit", "0")
    assert status == 0
    assert "proved lower bound: 0" in out
    assert "time ran out" in out


def test_vertex_cuts_need_no_choice_of_weight(run, report):
    text = "from,to,x,y\na,b,1,2\nb,c,3,4\n"
    assert report(text, "--vertex", "-s", "a", "-t", "c")["separator"] == ["b"]
    assert "separator: 1 vertex\n  b\n" in run(text, "--vertex", "-s", "a", "-t", "c")[1]
    adjacent = report(text, "--vertex", "-s", "a", "-t", "b")
    assert [adjacent[key] for key in ("value", "separator", "path")] == ["Infinity", None, [*"ab"]]


@pytest.mark.parametrize(
    ("table", "flags", "value", "separator"),
    [
        ("city,cost\nOslo,1\nBergen,3\nTurku,1\n", "", 13, ["Bergen"]),
        ("# costs\nOslo 1\nBergen 6\n\nTurku 1", "", 15, []),
        ("city;cost\nBergen;2,5\n", "--default-vertex-weight inf", 12.5, ["Bergen"]),
        ("Oslo\tinf\n", "--default-vertex-weight 4", 14, ["Bergen"]),
    ],
)
def test_cuts_of_both_vertices_and_arcs(report, table, flags, value, separator):
    Path("costs").write_text(table)
    found = report(LINKS, "-s", "Oslo", "-t", "Turku", "--vertex-weights", "costs", *flags.split())
    assert (found["value"], found["separator"]) == (value, separator)
    assert len(found["arcs"]) == 2 - len(separator)


def test_weighted_vertex_cuts(run):
    text, flags = "from,to\n0,1\n1,2\n2,3\n3,0\n3,4\n", ["--vertex", "--vertex-weights", "costs"]
    Path("costs").write_text(f"4,0\n3,1\n2,{2**60 + 1}\n1,{2**60 + 2}\n0,inf\n")
    out = run(text, *flags, "-s", "0", "-t", "3", "--largest-component")[1]
    assert f"separator: 1 vertex\n  2  {2**60 + 1}\n" in out
    assert "no separator of finite weight" in run(text, *flags, "-s", "3", "-t", "1")[1]
    free = run(LINKS, "--default-vertex-weight", "0", "--plot", "cut.png")[1]
    assert "value: 0" in free
    assert "not strongly connected" not in free


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("", "empty"),
        ("city,cost\n", "no row"),
        ("Oslo,1\nBergen,2\n", "no weight for vertex 'Turku'"),
        ("Olso,1\nBergen,2\n", "line 1: the vertex 'Olso' is not in the graph"),
        ("Oslo,1\nOslo,2\n", "line 2: the vertex 'Oslo' is listed twice"),
        ("Oslo,many\nBergen,2\n", "line 1: the weight 'many' is not a number"),
        ("Oslo,1\nBergen,-2\n", "line 2: the weight '-2' is negative"),
        ("Oslo,1,2\nBergen,2,3\n", "needs 2: a vertex and its weight"),
    ],
)
def test_a_bad_table_of_vertex_weights(run, table, words):
    Path("costs").write_text(table)
    status, out, err = run(LINKS, "--vertex-weights", "costs")
    assert (status, out) == (1, "")
    assert re.fullmatch(f"dirmincut: error: --vertex-weights 'costs'.*{re.escape(words)}.*\n", err)


def test_lightest_cuts_match_brute_force(report):
    rng = np.random.default_rng(1)
    for trial in range(20):
        graph = random_graph(rng)
        arcs = [*zip(graph.tail, graph.head, graph.weight, strict=True)]
        arcs += [(v, v, 1) for v in range(graph.n)]
        text = "tail,head,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in arcs)
        question, least = [{}, {"source": 1, "sink": 0}][trial % 2], 1 + trial // 10
        flags = [f"--{role}={v}" for role, v in question.items()]
        found = report(text, "--lightest=6", f"--min-side={least}", *flags)["cuts"]
        cuts = all_cuts(graph, **question)
        wanted = sorted(cuts[side] for side in cuts if least <= len(side) <= graph.n - least)[:6]
        assert [cuts[frozenset(map(int, cut["source_side"]))] for cut in found] == wanted
        assert [sum(arc["weight"] for arc in cut["arcs"]) for cut in found] == wanted


def test_lightest_cuts_as_text(run, report):
    assert run("from,to,weight\na,b,2\nb,a,7\n", "--lightest", "3")[1].split("\n\n") == [
        "graph: 2 vertices, 2 arcs",
        "rank: 1\nvalue: 2\nsource side: 1 vertex (a)\nsink side: 1 vertex (b)\n"
        "cut arcs: 1\n  a -> b  2",
        "rank: 2\nvalue: 7\nsource side: 1 vertex (b)\nsink side: 1 vertex (a)\n"
        "cut arcs: 1\n  b -> a  7\nnote: the finite cuts end after 2 of the 3 asked for\n"
        + NOTE.format("weight"),
    ]
    found = report(LINKS, "--lightest", "3", "--time-limit", "0")
    assert (found["cuts"], found["timed_out"]) == ([], True)
    apart = "from,to\na,b\nc,c\n", "--lightest", "9", "-s", "a", "-t", "b", "--distinct"
    assert [len(report(*apart, each)["cuts"]) for each in ("side", "arcs")] == [2, 1]


def test_groups(run, report):
    assert run(LINKS, "--groups", "15.5")[1] == (
        "graph: 3 vertices, 5 arcs\ngroups: 1\n"
        "  2 vertices (Oslo, Bergen)\nalone: 1 vertex (Turku)\n" + NOTE.format("gbps")
    )
    assert report(LINKS, "--groups", "15")["groups"] == [["Oslo", "Bergen", "Turku"]]
    found = report("p max 3 3\nn 1 s\nn 3 t\na 1 2 6\na 2 3 7\na 3 2 2\n", "--groups", "2")
    assert (found["groups"], found["notes"][:-1]) == ([["2", "3"], ["1"]], [])


BOW_TIE = "from,to\na,b\nb,c\nc,a\nc,d\nd,e\ne,c\ne,f\n", "--no-directed"


def test_separators_and_vertex_groups(run, report):
    found = report(*BOW_TIE, "--separators", "5")
    assert sorted(cut["separator"] for cut in found["cuts"]) == [["c"], ["e"]]
    assert "end after 2 of the 5" in found["notes"][0]
    out = run(*BOW_TIE, "--separators", "1", "-s", "a", "-t", "d")[1]
    assert "separator: 1 vertex\n  c\n" in out
    assert report(*BOW_TIE, "--groups", "2", "--vertex")["groups"] == [[*"abc"], [*"cde"]]
    assert "alone: 1 vertex (f)" in run(*BOW_TIE, "--groups", "2", "--vertex")[1]


def test_lightest_partitions_in_one_piece(report):
    found = report(*BOW_TIE, "--lightest=99", "--distinct=partition", "--connected")["cuts"]
    assert [cut["value"] for cut in found] == [1] + [2] * 6


def test_flow(run, report):
    found = report(LINKS, "--flow", "-s", "Oslo", "-t", "Turku", "--method", "dinic")
    flows = [(arc["tail"], arc["head"], arc["flow"]) for arc in found["flow"]]
    assert flows == [("Oslo", "Bergen", 5), ("Oslo", "Turku", 10), ("Bergen", "Turku", 5)]
    assert (found["value"], found["sink_side"]) == (15, ["Turku"])
    out = run("p max 3 2\nn 1 s\nn 3 t\na 1 2 6\na 2 3 7\n", "--flow", "--default-vertex-weight=4")
    assert "arcs with flow: 2\n  1 -> 2  4 of 6\n  2 -> 3  4 of 7\n" in out[1]
    assert report("a,b,inf\nb,a,1\n", "--flow", "-sa", "-tb")["flow"][0]["flow"] == "Infinity"


def test_the_manual_shows_what_the_command_prints(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page = (Path(__file__).parents[2] / "docs" / "command.md").read_text("utf-8")
    sessions = re.findall(r"(?ms)^\$ (cat|dirmincut) (.*?)\n(.*?)(?=^\$ |^```)", page)
    assert len(sessions) > 2
    for program, words, shown in sessions:
        if program == "cat":
            Path(words).write_text(shown)
        else:
            assert (command.main(words.split()), capsys.readouterr().out) == (0, shown)
    with pytest.raises(SystemExit):
        command.main(["--help"])
    flags = set(re.findall(r"--[a-z-]+[a-z]", capsys.readouterr().out))
    assert {flag for flag in flags if flag not in page} == set()


def test_infinity_is_valid_json(report):
    found = report("from,to,weight\na,b,inf\nb,a,inf\n")
    assert found["value"] == found["lower_bound"] == found["arcs"][0]["weight"] == "Infinity"


def test_zero_points_to_the_largest_component(run, report):
    text = LINKS + "Turku,Riga,3\n"
    assert re.search("value: 0.*not strongly connected.*--largest-component", run(text)[1], re.S)
    found = report(text, "--largest-component")
    assert (found["value"], found["sink_side"], found["n"]) == (15, ["Turku"], 3)
    for hopeless in ["from,to\na,b\n"], [text, "-s", "Riga"]:
        out = run(*hopeless)[1]
        assert "not strongly connected" in out
        assert "--largest-component" not in out


def test_a_closed_pipe_as_windows_reports_it(run, monkeypatch):
    def closed(flags):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(command, "_run", closed)
    monkeypatch.setattr(command.sys, "platform", "win32")
    assert run(LINKS) == (141, "", "")


@pytest.mark.parametrize(
    ("text", "flags", "status", "words"),
    [
        ("", "", 1, "empty"),
        ("from,to,x,y\na,b,1,2\nb,a,3,4\n", "", 1, "--weight 'x', or pass --no-weight"),
        ("from,to,tail=1,y\na,b,1,2\nb,a,3,4\n", "", 1, "--weight 'tail=1', or"),
        (LINKS + "Oslo,Riga,-1\n", "", 1, "line 7"),
        (LINKS, "--weight seats", 1, "--weight 'seats' is not in the file"),
        (LINKS, "--source Paris", 1, "--source 'Paris' is not a vertex"),
        (LINKS + "Oslo,Riga,1\n", "--largest-component -t Riga", 1, "outside the largest"),
        ("from,to\na,b\n", "--largest-component", 1, "no cycle"),
        (LINKS, "--epsilon 2", 1, "--epsilon must be"),
        (LINKS, "--time-limit -1", 1, "--time-limit must not"),
        (LINKS, "--method magic", 1, "--method must be one of"),
        (LINKS, "--plot cut.doc", 1, "an ending such as .png"),
        (LINKS, "--plot nowhere/cut.png", 1, "does not exist"),
        (LINKS, "--default-vertex-weight -1", 2, "not a number of at least 0"),
        (LINKS, "--default-vertex-weight 1 --method gabow", 1, "--method 'gabow' takes"),
        (LINKS, "--vertex-weights absent.csv", 1, "absent.csv: No such file"),
        (LINKS, "--lightest 0", 2, "at least 1"),
        (LINKS, "--lightest 2 --vertex", 2, "--lightest cannot be combined with --vertex"),
        (LINKS, "--lightest 2 -s Oslo -t Oslo", 1, "must differ"),
        (LINKS, "--min-side 2", 2, "--min-side needs --lightest"),
        (LINKS, "--groups nan", 2, "not a number"),
        (LINKS, "--groups 0 -s Oslo", 2, "--groups cannot be combined with --source"),
        (LINKS, "--groups 16 --time-limit 0", 1, "time ran out"),
        (LINKS, "--groups 1.5 --vertex", 2, "needs a whole number"),
        (LINKS, "--flow -s Oslo", 2, "--flow needs --source and --sink"),
        (LINKS, "--flow --global", 2, "--flow cannot be combined with --global"),
        (LINKS, "--separators 1 --workers 2", 2, "cannot be combined with --workers"),
        (LINKS, "--sheet 1", 1, "--sheet '1' is for workbooks"),
        (LINKS, "--encoding none", 1, "--encoding 'none' does not fit"),
        (LINKS, "--seed x", 2, "--seed"),
        (LINKS, "--colour", 2, "--colour"),
    ],
)
def test_errors_are_one_line(run, text, flags, status, words):
    result = run(text, *flags.split())
    assert result[:2] == (status, "")
    assert re.fullmatch(f"dirmincut: error: .*{re.escape(words)}.*\n", result[2])


def test_missing_file(tmp_path, capsys):
    assert command.main([str(tmp_path / "absent.csv")]) == 1
    assert capsys.readouterr().err.endswith("absent.csv: No such file or directory\n")


def test_warnings_are_one_line(run):
    status, _, err = run("from,to\nOslo,Rome\nRome,oslo\n")
    assert status == 0
    assert re.fullmatch("dirmincut: warning: .*'oslo'.*\n", err)


def test_control_characters_are_escaped(run, report):
    name = "a\x1b[2J\x9b\u202eb\nc"
    text = f'from,to\n"{name}",z\nz,"{name}"\n'
    for flags in [], ["--json"]:
        assert run(text, *flags)[1].replace("\n", "").isprintable()
    assert r"a\x1b[2J\x9b\u202eb\nc" in run(text)[1]
    assert report(text, "-t", "z")["source_side"] == [name]


def test_plot(run):
    assert run(LINKS, "--plot", "cut.png") == run(LINKS)
    assert Path("cut.png").read_bytes().startswith(b"\x89PNG")


def test_gzip_on_standard_input(monkeypatch, capsys):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(LINKS.encode()))))
    assert command.main(["-"]) == 0
    assert "value: 15\n" in capsys.readouterr().out


def test_interrupt(run, monkeypatch):
    def interrupted(*args, **keywords):
        raise KeyboardInterrupt

    monkeypatch.setattr(command, "min_cut", interrupted)
    assert run(LINKS) == (130, "", "")


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        command.main(["--version"])
    assert capsys.readouterr().out.startswith("dirmincut ")


def test_module_with_a_narrow_encoding(tmp_path):
    done = subprocess.run(
        MODULE,
        input=LINKS.replace("Turku", "Åbo").encode(),
        capture_output=True,
        cwd=tmp_path,
        env=ENVIRONMENT | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert rb"Oslo -> \xc5bo" in done.stdout


def test_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        done = subprocess.run(
            MODULE, input=LINKS.encode(), stdout=pipe, stderr=subprocess.PIPE, env=ENVIRONMENT
        )
    assert (done.returncode, done.stderr) == (141, b"")


def test_only_a_plot_needs_matplotlib():
    program = "import runpy, sys; sys.modules['matplotlib'] = None; "
    program += "runpy.run_module('dirmincut', run_name='__main__')"
    plain, plotting = (
        subprocess.run(
            [sys.executable, "-c", program, *flags],
            input=LINKS,
            capture_output=True,
            text=True,
            env=ENVIRONMENT,
        )
        for flags in ([], ["--plot", "cut.png"])
    )
    assert "value: 15" in plain.stdout
    assert plotting.returncode == 1
    assert plotting.stderr.endswith("pip install matplotlib\n")
