"""Each example asserts that its answer agrees with another route, and then says so."""

import runpy
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
SEEDED = (
    "densest_subgraph",
    "gpu_broadcast",
    "steiner_arborescence",
    "tensor_recomputation",
    "travelling_salesman",
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="__main__")
        return capsys.readouterr().out.splitlines()

    monkeypatch.chdir(tmp_path)
    return run


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", SEEDED)
def test_example_checks_its_answer(name, seed, run):
    assert run(name, str(seed))[-1].startswith("checked")


@pytest.mark.parametrize("name", ["denoising", "nested_pits", "segmentation", "stereo"])
def test_example_checks_its_answer_and_draws_it(name, run):
    assert run(name)[-1].startswith("checked")
    [picture] = Path().iterdir()
    assert (EXAMPLES.with_name("docs") / picture.name).exists()


def test_weak_spots_of_the_railway(run):
    lines = run("weak_spots")
    assert lines[1] == "The weakest spot: 4 into Quarry, over Steelworks -> Quarry"
    # The quarry and the port together weigh 24, but are no region.
    assert [line.split()[3] for line in lines if "Weak region" in line] == ["20", "23", "27"]
    assert lines[-1].startswith("checked")
    assert Path("weak_spots.png").read_bytes().startswith(b"\x89PNG")


def test_weak_spots_of_a_file_without_a_region(run):
    Path("small.csv").write_text("from,to,km,seats\na,b,1,5\nb,c,9,3\nc,a,9,4\nc,d,9,1\n")
    lines = run("weak_spots", "small.csv", "--weight", "seats", "--picture", "small.svg")
    assert lines[0].startswith("3 of the 4 places")
    assert lines[1].startswith("The weakest spot: 3 ")
    assert lines[2].startswith("No region")
    assert lines[-1].startswith("checked")
    assert "<svg" in Path("small.svg").read_text()
