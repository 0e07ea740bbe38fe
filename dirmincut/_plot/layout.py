"""Place a scene's vertices: the source side on the left, the sink side on the right."""

import numpy as np

from .._core.base.arrays import Floats, Mask
from .scene import Scene
from .split import SEPARATOR, SINK, SOURCE

# Lengths are in units of one ordinary arc.
_MARGIN = 0.7  # between the middle line and either side
_TALLEST_COLUMN = 14  # more vertices would leave no room for their names
_STEPS = 150
_STARTS = 4


def arrange(scene: Scene) -> Floats:
    """One (x, y) row for each vertex, with distances close to those in the graph."""
    distance = _distances(scene)
    rng = np.random.default_rng(0)
    tries = [_relax(scene, distance, rng.normal(size=(len(distance), 2))) for _ in range(_STARTS)]
    points = min(tries, key=lambda each: each[0])[1]
    # However wide the sides came out, leave the middle to the cut.
    points[:, 0] += scene.role * max(0, np.ptp(points[:, 0]) / 6 - _MARGIN)
    for role in SOURCE, SEPARATOR, SINK:
        _space_evenly(points, _in_columns(scene) & (scene.role == role))
    return points


def _in_columns(scene: Scene) -> Mask:
    """The separator, or the ends of the cut arcs. In columns, no vertex hides a cut arc."""
    lined_up: Mask = np.equal(scene.role, SEPARATOR) & scene.role.any()
    crossing = scene.role[scene.head] - scene.role[scene.tail] == SINK - SOURCE
    for ends in scene.tail[crossing], scene.head[crossing]:
        lined_up[ends] = len(np.unique(ends)) <= _TALLEST_COLUMN
    return lined_up


def _space_evenly(points: Floats, column: Mask) -> None:
    """Spread a column over as much of the picture's height as it needs, in the same order."""
    members = np.flatnonzero(column)
    if len(members) > 1:
        y = points[members, 1]
        height = max(np.ptp(y), np.ptp(points[:, 1]) * min(1, (len(y) - 1) / 7))
        top = np.clip(y.mean() + height / 2, points[:, 1].min() + height, points[:, 1].max())
        points[members[y.argsort()], 1] = np.linspace(top - height, top, len(y))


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
    role, lined_up = scene.role, _in_columns(scene)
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
            behind = np.maximum(role * points[:, 0], _MARGIN + 0.5)
            points[:, 0] = role * np.where(lined_up, _MARGIN, behind)
    return float((pull * (length - distance) ** 2).sum()), points
