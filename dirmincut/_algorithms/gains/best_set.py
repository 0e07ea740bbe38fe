"""One best set, and its upkeep under edits."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.base.arrays import INFINITE, Capacities, Indices, Mask
from ..._core.base.resources import WorkCounter
from ..._core.flow.incremental_bfs import IncrementalBFS
from ..._core.flow.layouts import Residual
from ..._model.amounts import Amounts, Exact, Signs, signed_sum
from ..._model.gains import attainable
from ..._model.grid import Offset
from ..flow.maximum_flow import deliver
from ..scaling import TOLERANCE
from .links import Links, ListedLinks

_CEILING = 2**61
_MOST_MEMBERS = 3 / 4  # to leave out fewer vertices is not worth it
_HEADROOM = 4  # a solver's units hold this many times its present bound
_MENDING_PASSES = 4  # after which the whole engine takes over
_NO_VERTICES = np.empty(0, np.int32)


@dataclass(frozen=True, slots=True)
class Units:
    """Turns numbers into integers: times 2**exponent, rounded toward 0.

    The `ceiling` is more than the minimum cut, so it can stand for anything larger.
    """

    exponent: int
    ceiling: int
    exact: bool

    @classmethod
    def holding(cls, bound: Exact, places: float, tight: bool) -> "Units":
        """For cuts up to `bound`. A `tight` ceiling may let uncuttable arcs be narrow."""
        if places == 0 or (places < math.inf and bound * 2 ** int(places) < _CEILING):
            ceiling = math.floor(bound * 2 ** int(places)) + 1
            if ceiling <= INFINITE:
                return cls(int(places), ceiling if tight else max(ceiling, _CEILING), True)
        return cls(exponent_for(bound, 61), _CEILING, False)

    def holds(self, bound: Exact, places: float) -> bool:
        fine = not self.exact or places <= self.exponent
        return fine and bound < self.amount(self.ceiling)

    def amount(self, capacity: int) -> Exact:
        return capacity * Fraction(2) ** -self.exponent if self.exponent else capacity

    def of(self, numbers: Amounts, pins: Signs | None = None) -> NDArray[Any]:
        scaled, signs = numbers.finite, numbers.signs if pins is None else pins
        if not (self.exact and numbers.integral):
            with np.errstate(over="ignore", under="ignore"):
                scaled = np.ldexp(scaled, self.exponent, dtype=np.float64)
            limit = _CEILING if self.ceiling <= _CEILING else 2.0**63 - 1024
            scaled = np.clip(scaled, -limit, limit).astype(np.int64)
        elif self.exponent:
            scaled = (
                np.clip(
                    scaled.astype(np.int64), -(_CEILING >> self.exponent), _CEILING >> self.exponent
                )
                << self.exponent
            )
        if signs is None:
            return scaled
        return np.where(signs, np.sign(signs) * np.int64(self.ceiling), scaled)


def exponent_for(bound: Exact, bits: int) -> int:
    """About the greatest e with bound * 2**e < 2**bits. For 0, one that makes any float whole."""
    if bound == 0:
        return 1074
    return min(1074, bits - 1 - bound.numerator.bit_length() + bound.denominator.bit_length())


def cut_bound(links: Links, gain: Amounts, pinned_in: bool, pinned_out: bool) -> Exact:
    """A bound on the minimum cut, unless the pins contradict each other."""
    if not (pinned_in and pinned_out):  # then the empty set or the whole will do
        return gain.total if links.uncuttable else min(gain.total, links.total)
    return gain.total + links.total if links.uncuttable else links.total


def best_set(
    links: Links, gain: Amounts, pins: Signs | None, largest: bool, counter: WorkCounter,
    proof: list[tuple[int, Capacities]] | None = None,
) -> tuple[Mask, Exact]:  # fmt: skip
    """The set and its value. The layers of a flow that proves it are added to `proof`."""
    seeds = gain.finite >= 0 if largest else gain.finite > 0
    if pins is not None:
        seeds = np.where(pins, pins > 0, seeds)
    # What no gain can reach only costs.
    members = None if proof is not None else links.around(seeds, counter)
    if members is not None and np.count_nonzero(members) < _MOST_MEMBERS * links.n:
        links, gain = links.within(members), Amounts.of(gain.finite * members, None, links.n)
        pins = None if pins is None else pins * members
    flow = GainFlow(links, gain, pins, 1, counter, proof)
    deliver(flow.residual)
    return flow.weighed(flow.side(largest), largest)


class GainFlow:
    """The residual graph of some gains and links, which the caller goes on owning."""

    def __init__(
        self, links: Links, gain: Amounts, pins: Signs | None, headroom: int, counter: WorkCounter,
        proof: list[tuple[int, Capacities]] | None = None,
    ) -> None:  # fmt: skip
        self.links, self.gain, self.pins, self._proof = links, gain, pins, proof
        self.pinned = (
            (False, False) if pins is None else (pins.max(initial=0) > 0, pins.min(initial=0) < 0)
        )
        bound, places = cut_bound(links, gain, *self.pinned), max(gain.places, links.places)
        if links.integral and gain.integral and headroom * bound >= INFINITE:
            if bound >= INFINITE:
                raise OverflowError(
                    f"integer overflow: the gains and weights add up to {bound}, but must stay "
                    "below 2**63 - 1; use inf for what must not be cut, or pass floats"
                )
            headroom = 1
        self.units = Units.holding(headroom * bound, places, links.uncuttable)
        self.residual: Residual = links.load(self.units.of, counter, narrow=self.units.exact)
        self.residual.excesses[:] = self.units.of(gain, pins)
        self.offered = _positive_sum(self.residual.excesses)  # the supply, modulo 2**64
        self.attainable = attainable(gain.finite, pins)
        self.refined = False  # if so, the residual graph is fit for nothing more
        self._unused = None if proof is None else self._residuals()

    def _residuals(self) -> Capacities:
        assert isinstance(self.links, ListedLinks)
        return self.links.residuals(self.residual)

    def side(self, largest: bool) -> Mask:
        mask = ~self.residual.reached(backward=True) if largest else self.residual.reached()
        return mask if self.links.members is None else mask & self.links.members

    def delivered(self) -> int:
        return (self.offered - self.residual.surplus) % 2**64

    def weighed(self, mask: Mask, largest: bool) -> tuple[Mask, Exact]:
        """Weigh a set in the given numbers. While rounding may have cost it much, add more bits.

        That is Gabow's scaling (1985). The flow is a lower bound on the cut, so only the gap
        between the two can still be sent, and whatever exceeds the gap may be capped.
        """
        exponent, lower = self.units.exponent, self.units.amount(self.delivered())
        while True:
            if self._proof is not None and self._unused is not None:
                self._proof.append((exponent, self._unused - self._residuals()))
            leaving = sum(weights.total for *_, weights in self.links.crossing(mask))
            value = signed_sum(self.gain.finite[mask]) - leaving
            gap = self.attainable - value - lower
            limit = math.floor(gap * Fraction(2) ** exponent) + 1
            bits = min(60 - limit.bit_length(), 1074 - exponent)
            if self.units.exact or gap <= negligible(value, lower) or bits <= 0:
                return mask, value
            self._add_bits(limit, exponent, bits)
            deliver(self.residual, warm=True)
            exponent, mask = exponent + bits, self.side(largest)
            lower += self.delivered() * Fraction(2) ** -exponent

    def _add_bits(self, limit: int, exponent: int, bits: int) -> None:
        def next_bits(numbers: Amounts) -> Capacities:
            with np.errstate(under="ignore"):
                rest = np.fmod(numbers.finite, math.ldexp(1, -exponent), dtype=np.float64)
                digits = np.ldexp(rest, exponent + bits).astype(np.int64)
            return np.broadcast_to(digits, numbers.size).copy()

        self.refined, residual = True, self.residual
        residual.magnify(limit, bits)
        digits = next_bits(self.gain) * (1 if self.pins is None else self.pins == 0)
        self.offered = _positive_sum(residual.excesses) + _positive_sum(digits)
        residual.excesses[:] += digits
        for tails, half_arcs, weights in self.links.half_arcs():
            residual.add_capacity(tails, half_arcs, next_bits(weights))
        self._unused = None if self._proof is None else self._residuals()


def negligible(value: Exact, cut: Exact) -> Exact:
    """The cut counts too, since a few huge gains would hide any error among the rest."""
    return min(max(value, -value), 1024 * cut) * Fraction(TOLERANCE)


def _positive_sum(excess: NDArray[Any]) -> int:
    return int(excess.sum(dtype=np.int64, where=excess > 0))


class EditableSet:
    """Keeps the flow and the search forests. An edit that they cannot take drops them."""

    def __init__(self, links: Links, gain: Amounts, pins: Signs | None) -> None:
        self.links, self.gain = links, gain.writable((links.n,))
        self.pins = np.zeros(links.n, np.int8) if pins is None else pins.copy()
        self._flow: GainFlow | None = None
        self._search: IncrementalBFS | None = None
        self._edited: list[Indices] = []

    def set_gains(self, vertices: Indices, gain: Amounts, pins: Signs) -> None:
        flow, self._flow = self._flow, None
        old, old_pins = self.gain.put(vertices, gain), self.pins[vertices]
        self.pins[vertices] = pins
        if flow is None:
            return
        flow.pinned = flow.pinned[0] or pins.max() > 0, flow.pinned[1] or pins.min() < 0
        if not self._fits(flow):
            return
        new = gain if self.gain.integral else self.gain.take(vertices)
        pinned = any(flow.pinned)
        before, after = (
            flow.units.of(numbers, signs if pinned else None).astype(np.int64)
            for numbers, signs in ((old, old_pins), (new, pins))
        )
        flow.offered += _positive_sum(after) - _positive_sum(before)
        flow.attainable += attainable(new.finite, pins if pinned else None)
        flow.attainable -= attainable(old.finite, old_pins if pinned else None)
        if flow.residual.add_excess(vertices, -before) and flow.residual.add_excess(
            vertices, after
        ):
            self._flow = flow
            self._edited.append(vertices)

    def set_weights(self, offset: Offset, items: Indices, weights: Amounts) -> None:
        flow, self._flow = self._flow, None
        changes = self.links.set_weights(offset, items, weights)
        if flow is None or not self._fits(flow):
            return
        for tails, half_arcs, old, new in changes:
            more = flow.units.of(new).astype(np.int64) - flow.units.of(old)
            if not flow.residual.add_capacity(tails, half_arcs, more):
                return
            self._edited += [tails, flow.residual.heads(tails, half_arcs)]
        self._flow = flow

    def _fits(self, flow: GainFlow) -> bool:
        bound = cut_bound(self.links, self.gain, *flow.pinned)
        return flow.units.holds(bound, max(self.gain.places, self.links.places))

    def solve(self, largest: bool, counter: WorkCounter) -> tuple[Mask, Exact]:
        flow, self._flow, mask = self._flow, None, None  # an interrupt may leave it in any state
        edited, self._edited = np.concatenate([_NO_VERTICES, *self._edited]), []
        if flow is None:
            self._search = None
            flow = GainFlow(self.links, self.gain, self.pins, _HEADROOM, counter)
        residual = flow.residual
        residual.counter = counter
        if self._search is not None:
            deadline = counter.steps + _MENDING_PASSES * (residual.n + residual.size)
            mask = self._search.mend(edited, largest, deadline)
        if mask is None:
            warm, self._search = self._search is not None, None
            if (search := deliver(residual, warm)) is None:
                (search := IncrementalBFS(residual)).run()
            self._search, mask = search, search.mend(_NO_VERTICES, largest, INFINITE)
            assert mask is not None
        if largest:
            np.logical_not(mask, out=mask)
        cut = flow.units.amount(flow.delivered())
        value = flow.attainable - cut
        # Each term of the cut has lost less than a unit.
        if not flow.units.exact and flow.units.amount(residual.n + self.links.m) > 4 * negligible(
            value, cut
        ):
            mask, value = flow.weighed(mask, largest)
        residual.counter = WorkCounter()  # the call's own would keep its progress function alive
        self._flow = None if flow.refined else flow
        return mask, value
