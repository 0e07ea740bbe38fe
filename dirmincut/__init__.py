"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._model.graph import Graph

__all__ = ["Graph"]
