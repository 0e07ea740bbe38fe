"""Place a scene's vertices: the source side on the left, the sink side on the right."""

import numpy as np

from .._core.arrays import Floats
from .scene import SEPARATOR, Scene

# Lengths are in units of one ordinary arc.
_MARGIN = 0.7  # between the middle line and either side
_STEPS = 150
_STARTS = 4


def arrange(scene: Scene) -> Floats:
    """One (x, y) row for each vertex, with distances close to those in the graph."""
    distance = _distances(scene)
    rng = np.random.default_rng(0)
    tries = [_relax(scene, distance, rng.normal(size=(len(distance), 2))) for _ in range(_STARTS)]
    return min(tries, key=lambda each: each[0])[1]


def _distances(scene: Scene) -> Floats:
    n = len(scene.role)
    distance = np.full((n, n), np.inf)
    length = 1 + _MARGIN / 2 * np.abs(scene.role[scene.tail] - scene.role[scene.head])
    distance[scene.tail, scene.head] = distance[scene.head, scene.tail] = length
    np.fill_diagonal(distance, 0)
    for via in range(n):
        distance = np.minimum(distance, distance[:, via, None] + distance[via])
    apart = np.isinf(distance)
    distance[apart] = distance[~apart].max() + 1
    return distance


def _relax(scene: Scene, distance: Floats, points: Floats) -> tuple[float, Floats]:
    """Reduce the stress by majorisation, with each vertex held to its side. Return both."""
    role = scene.role
    pull = np.divide(1, distance**2, out=np.zeros_like(distance), where=distance > 0)
    total = np.maximum(pull.sum(axis=1, keepdims=True), 1e-9)
    # The distance that this many vertices can keep from each other in a picture of this width.
    elbow_room = 0.75 * distance.max() / np.sqrt(len(role))
    for step in range(_STEPS):
        offset = points[:, None] - points
        length = np.maximum(np.hypot(offset[..., 0], offset[..., 1]), 1e-9)
        direction = offset / length[..., None]
        if step < 0.8 * _STEPS:
            wanted = points + distance[..., None] * direction
            points = (points + (pull[..., None] * wanted).sum(axis=1) / total) / 2
        else:
            overlap = np.maximum(elbow_room - length, 0)
            points = points + (overlap[..., None] * direction).sum(axis=1) / 3
        if (role != SEPARATOR).any():
            points[:, 0] = role * np.maximum(role * points[:, 0], _MARGIN)
    return float((pull * (length - distance) ** 2).sum()), points
