"""Ordinary files that are easy to misread. expected.json has the right reading of each."""

import json
import warnings
from pathlib import Path

import pytest
from reading import arcs_of

from dirmincut import read_graph
from dirmincut._cli.main import main

SAMPLES = Path(__file__).parent / "samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_sample(name, capsys):
    expected = EXPECTED[name]
    needs = {".dot": "pygraphviz", ".xlsx": "openpyxl"}
    pytest.importorskip(needs.get(Path(name).suffix, "numpy"))
    if "command" in expected:
        assert main([str(SAMPLES / name), "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["value"] == expected["command"]
    elif "refusal" in expected:
        with pytest.raises(ValueError, match=expected["refusal"]):
            read_graph(SAMPLES / name)
    else:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            graph = read_graph(SAMPLES / name)
        found = [[str(u), str(v), w] for u, v, w in arcs_of(graph)]
        assert "arcs" not in expected or sorted(found) == sorted(expected["arcs"])
        words = [expected["warning"]] if "warning" in expected else []
        assert all(word in str(each.message) for word, each in zip(words, caught, strict=True))
