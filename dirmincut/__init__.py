"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._files.read import read_graph
from ._model.graph import Graph

__all__ = ["Graph", "read_graph"]
