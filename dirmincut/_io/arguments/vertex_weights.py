"""Vertex weights from a sequence, a mapping or the name of an attribute."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._model.structure import Structure
from ..._model.weights import Weights
from ..objects.library_edges import vertex_attribute


def read_vertex_weights(given: Any, original: Any, structure: Structure) -> Weights:
    """`original` is the graph as the caller passed it."""
    if given is None:
        given = np.ones(structure.n, np.int64)
    given = in_vertex_order(given, original, structure, "vertex_weights")
    if isinstance(given, np.ndarray) and given.shape == structure.shape:
        given = given.ravel()
    return Weights(given, structure.n, structure.describe_vertex, name="vertex weight")


def in_vertex_order(given: Any, original: Any, structure: Structure, name: str) -> Any:
    if isinstance(given, str):
        return vertex_attribute(original, given)
    if not (isinstance(given, Mapping) or hasattr(given, "to_dict")):  # or a pandas Series
        return given
    by_name = given if isinstance(given, Mapping) else given.to_dict()
    if len(by_name) < len(given):
        raise ValueError(f"{name} names some vertex twice")
    try:
        return [by_name[structure.name(v)] for v in range(structure.n)]
    except KeyError as error:
        raise ValueError(f"{name} has no weight for vertex {error}") from None
