"""The best sets for gain + t * slope, for all t. They grow with t."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.base.arrays import Floats, Mask
from ..._core.base.resources import WorkCounter
from ..._core.flow.parametric import find_breakpoints
from ..._model.amounts import Amounts, Exact, Signs, binary_places, magnitude
from .best_set import Units, exponent_for
from .links import Links

_BITS = 58  # the gains add up to less; so do the two cuts around a piece, to four times that
_RESOLVED = 2.0**32  # in units; a term below this has few good digits


def breakpoints(
    links: Links, gain: Amounts, pins: Signs | None, slope: Amounts, at: Floats | None,
    counter: WorkCounter,
) -> Floats:  # fmt: skip
    """No uncuttable arc may leave the vertices that are pinned inside, or enter those outside."""
    rates = np.broadcast_to(slope.finite.astype(np.float64), links.n)
    if at is not None and (found := _among(links, gain, pins, rates, at, counter)) is not None:
        return found
    found = _exactly(links, gain, pins, rates, math.inf, counter)
    return found if at is None else _first_past(at, found)


def _first_past(at: Floats, found: Floats) -> Floats:
    first: Floats = np.append(at, math.inf)[at.searchsorted(found, "right")]
    return first


def _free_part(
    links: Links, gain: Amounts, pins: Signs | None, seeds: Mask, counter: WorkCounter
) -> tuple[Links, Amounts, Mask]:
    """Without the pinned vertices, whose arcs become gains, and those that nothing can draw in."""
    numbers, free = gain.finite, np.ones(links.n, bool) if pins is None else pins == 0
    if pins is not None:
        whole = gain.integral and links.integral and gain.total + links.total < 2**63
        numbers, seeds = numbers.astype(np.int64 if whole else np.float64), seeds & free
        with np.errstate(over="ignore", invalid="ignore"):
            for _, heads, weights in links.crossing(pins > 0):
                np.add.at(numbers, heads, weights.finite)
                seeds[heads] = True
            for tails, _, weights in links.crossing(pins >= 0):
                np.subtract.at(numbers, tails, weights.finite)
        if not np.isfinite(numbers[free]).all():
            raise OverflowError("float overflow: a gain and its arcs add up to more than 1.8e308")
    if (reached := links.around(seeds, counter)) is not None:
        free &= reached
    if free.all():
        return links, gain, free
    return links.within(free), Amounts.of(np.where(free, numbers, 0), None, links.n), free


def _among(
    links: Links, gain: Amounts, pins: Signs | None, slope: Floats, at: Floats, counter: WorkCounter
) -> Floats | None:
    """Solve only at the given values. None if one scale cannot serve them all."""
    farthest = max(-at[0], at[-1])
    with np.errstate(over="ignore", invalid="ignore", under="ignore"):
        swing, sizes = farthest * slope, np.abs(gain.finite, dtype=np.float64)
        if not swing.sum() < math.inf:
            return None
        seeds = gain.finite + at[-1] * slope >= -sizes * 2**-40
    part, gain, free = _free_part(links, gain, pins, seeds, counter)
    total = gain.total + magnitude(swing[free])
    places = max(gain.places, links.places, binary_places(at) + binary_places(slope))
    exponent, exact = exponent_for(total, _BITS), False
    if places <= exponent and swing.max(initial=0) * 2**places < 2**53:
        exponent, exact = int(places), True
    else:
        terms = np.maximum(sizes, np.abs(at).min(initial=farthest, where=at != 0) * slope)
        least = terms.min(initial=math.inf, where=free & (terms > 0))
        if least < math.inf and Fraction(least) * Fraction(2) ** exponent < _RESOLVED:
            return None
    first = _solve(part, gain, slope, at, exponent, exact, counter)
    found: Floats = np.append(at, math.inf)[np.where(free, first, len(at)).astype(np.int32)]
    if pins is not None:
        found[pins > 0] = at[0]
    return found


def _exactly(
    links: Links, gain: Amounts, pins: Signs | None, slope: Floats, worth: Exact | float,
    counter: WorkCounter,
) -> Floats:  # fmt: skip
    """If the free gains add up to `worth` or more, the free vertices get NaN."""
    part, own, free = _free_part(links, gain, pins, (gain.finite > 0) | (slope > 0), counter)
    found = np.full(links.n, math.inf)
    if pins is not None:
        found[pins > 0] = -math.inf
    if own.total >= worth:
        return np.where(free, math.nan, found)
    exponent = exponent_for(own.total, _BITS)
    np.copyto(found, _solve(part, own, slope, None, exponent, False, counter), where=free)
    if max(own.places, links.places) <= exponent or own.total == 0:
        return found
    # Huge gains leave few digits for breakpoints near 0, and for small gains without a slope.
    # Those vertices are solved again by themselves.
    with np.errstate(over="ignore", invalid="ignore", under="ignore"):
        coarse = (np.ldexp(np.abs(found) * slope, exponent) < _RESOLVED) & (slope > 0)
        level = (
            free & (slope == 0) & (np.ldexp(np.abs(own.finite), exponent, dtype=float) < _RESOLVED)
        )
        if not (coarse | level).any():
            return found
        near = np.ldexp(_RESOLVED / slope[coarse].min(initial=math.inf), -exponent)
    sides = np.where(level | (np.abs(found) <= near), 0, -np.sign(found)).astype(np.int8)
    sides = links.closed(sides, counter)
    finer = _exactly(links, gain, sides, slope, own.total / 256, counter)
    better = np.isfinite(finer) | (level & np.isinf(finer) & (np.sign(finer) != np.sign(found)))
    return np.where((sides == 0) & better, finer, found)


def _solve(
    links: Links, gain: Amounts, slope: Floats, at: Floats | None, exponent: int,
    narrow: bool, counter: WorkCounter,
) -> NDArray[Any]:  # fmt: skip
    """The breakpoints of the free vertices, or their positions in `at`."""
    # Either the empty set or the whole is better than one whose arcs weigh more than this.
    ceiling = math.floor(2 * gain.total * Fraction(2) ** exponent) + 1
    units = Units(exponent, ceiling, exponent >= 0 and exponent <= 61)
    residual = links.load(
        lambda part: np.minimum(units.of(part), np.int64(ceiling)), counter, narrow
    )
    residual.excesses[:] = units.of(gain)
    # Slopes are brought to about 1, so that t in units is far from overflowing.
    least, most = slope.min(initial=math.inf, where=slope > 0), slope.max(initial=0)
    shift = (math.frexp(least)[1] + math.frexp(most)[1]) // 2
    with np.errstate(over="ignore", under="ignore"):
        values = None if at is None else np.ldexp(at, (exponent + shift) * bool(most))
        found = find_breakpoints(residual, np.ldexp(slope, -shift), values)
        return found if at is not None else np.ldexp(found, -exponent - shift) + 0.0
