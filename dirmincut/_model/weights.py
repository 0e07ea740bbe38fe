"""Checked arc or vertex weights, and their exact integer form where they have one."""

import math
import numbers
import sys
from collections.abc import Callable, Iterator, ValuesView
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import INFINITE, Capacities, Indices
from .._core.graph import scans

Number: TypeAlias = int | float
# Names item i in an error message, such as "arc 3 (0 -> 2)".
Describe: TypeAlias = Callable[[int], str]
_FEW = 256  # up to this many, Python adds them up faster than a kernel


class Weights:
    """Non-negative numbers, possibly infinite.

    Attributes
    ----------
    values
        Read-only int64 or float64.
    exact
        The same numbers as int64, with INFINITE for inf; None if they need scaling.
    integral
        Whether sums are reported as Python ints.
    total, least, greatest
        The sum of the finite weights; for floats, also the extreme positive ones.
    """

    __slots__ = ("exact", "greatest", "has_zero", "integral", "least", "total", "values")

    uniform: NDArray[Any] | None = None  # the one number that all are, if that is known

    values: NDArray[Any]
    exact: Capacities | None
    total: Number

    def __init__(
        self,
        given: Any,
        count: int,
        describe: Describe,
        *,
        name: str = "weight",
        clip: float = 0,
        borrow: bool = False,
        loops: Callable[[], NDArray[np.bool_]] | None = None,
    ) -> None:
        """Check `given`. With `borrow` it may be read in place, and must not outlive the call."""
        values, infinite = as_numbers(given, count, describe, name, borrow and not clip)
        if clip:
            values[(values < 0) & (values >= -clip)] = 0
        self.integral = values.dtype.kind == "i"
        self.least, self.greatest = 1.0, 1.0
        if self.integral:
            invalid, self.has_zero, self.total = scans.survey_integers(values)
        else:
            invalid, self.has_zero, whole, self.least, self.greatest, self.total = (
                scans.survey_floats(values)
            )
        if invalid:
            raise _invalid_weight(values, describe, name)
        if self.integral:
            self._check_total(values, name, loops)
            self.exact = values
            if infinite is not None:
                self.exact = np.where(infinite, INFINITE, values)
                values = np.where(infinite, math.inf, values)
        else:
            small = whole and self.total < 2.0**62
            self.exact = scans.scale_floats(values, 0, False) if small else None
        values.setflags(write=False)
        self.values = values.view()  # which cannot be made writeable again

    def _check_total(
        self, values: Capacities, name: str, loops: Callable[[], NDArray[np.bool_]] | None
    ) -> None:
        if self.total >= INFINITE and loops is not None:
            self.total = scans.survey_integers(values[~loops()])[2]
        if self.total >= INFINITE:
            raise OverflowError(
                f"integer overflow: the total {name} is {self.total}, but must be below "
                "2**63 - 1; use inf for what must not be cut, or pass floats"
            )

    def sum(self, items: Indices) -> Number:
        """Add up some of the weights: exactly for integers, correctly rounded for floats."""
        if self.integral:
            assert self.exact is not None
            chosen = self.exact.take(items)
            if len(chosen) > _FEW:  # distinct finite weights cannot overflow
                return math.inf if chosen.max() == INFINITE else int(chosen.sum())
            listed = chosen.tolist()
            return math.inf if INFINITE in listed else int(sum(listed))
        floats = self.values.take(items)
        try:
            if len(floats) > _FEW and floats.max() < math.inf:
                return scans.exact_sum(floats) / (1 << 1074)
            return math.fsum(floats.tolist())
        except OverflowError:
            if math.inf in floats:
                return math.inf
            raise OverflowError("float overflow: the answer is above 1.8e308") from None

    def portable(self) -> Any:
        """The weights in a form from which the constructor rebuilds them without loss."""
        if self.exact is None or not self.integral or self.values.dtype.kind == "i":
            return self.values
        return [math.inf if each == INFINITE else each for each in self.exact.tolist()]


class UniformWeights(Weights):
    """One number for all. Its arrays are made when they are first needed, which may be never."""

    __slots__ = ("_arguments", "uniform")

    def __init__(self, one: NDArray[Any], count: int, describe: Describe) -> None:
        self.uniform, self._arguments = one, (np.broadcast_to(one, count), count, describe)

    def __getattr__(self, name: str) -> Any:
        if name not in Weights.__slots__:
            raise AttributeError(name)
        whole = Weights(*self._arguments)
        for field in Weights.__slots__:
            setattr(self, field, getattr(whole, field))
        return getattr(whole, name)


def as_numbers(
    given: Any, count: int, describe: Describe, name: str, borrow: bool
) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    """Return int64 or float64 values, and where integers were mixed with inf, if they were."""
    if type(given) is not np.ndarray and np.ma.isMaskedArray(given) and np.ma.is_masked(given):
        raise ValueError(f"{name} has masked entries; fill them first")
    array = np.asarray(given)
    if array.ndim == 0 and isinstance(given, Iterator | ValuesView):
        return as_numbers(list(given), count, describe, name, borrow)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, but has shape {array.shape}")
    if len(array) != count:
        raise ValueError(f"{name} has length {len(array)}, but {count} values are needed")
    kind = array.dtype.kind
    # NumPy turns a list of ints into floats if it also holds inf or a number past int64.
    maybe_ints = kind == "f" and isinstance(given, (list, tuple)) and array.max(initial=0) >= 2**53
    if kind == "O" or maybe_ints:
        return _from_objects(list(given), describe, name)
    if kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    if kind == "u" and array.max(initial=0) > INFINITE:
        raise _too_large(int(array.argmax()), describe, name)
    if kind == "f" and array.itemsize > 8:
        beyond = np.isfinite(array) & (np.abs(array) > np.finfo(np.float64).max)
        if beyond.any():
            raise _too_large(int(beyond.argmax()), describe, name)
    dtype = np.float64 if kind == "f" else np.int64
    if array.dtype.char == "g" and array.itemsize == 8 and array.dtype.isnative:
        array = array.view(dtype)  # it equals float64, so a cast would keep its type code
    if borrow:
        return np.require(array, dtype, ["C", "A"]).view(), None
    return np.array(array, dtype, order="C"), None


def _from_objects(
    items: list[Any], describe: Describe, name: str
) -> tuple[NDArray[Any], NDArray[np.bool_] | None]:
    kinds = set(map(type, items))
    whole_kinds: set[type] = {
        kind for kind in kinds if issubclass(kind, numbers.Integral | np.bool_)
    }
    for kind in kinds - whole_kinds:
        if not issubclass(kind, numbers.Real | Decimal):
            i = list(map(type, items)).index(kind)
            raise TypeError(f"the {name} of {describe(i)} is {items[i]!r}, not a number")
    if any(issubclass(kind, Decimal | Fraction) for kind in kinds):
        exact = [int(item) if _is_whole(item) else item for item in items]
        integers = [abs(item) for item in exact if type(item) is int]
        if integers and sum(integers) < INFINITE:  # greater ones remain floats
            items, whole_kinds = exact, whole_kinds | {int}
    whole = [type(item) in whole_kinds for item in items]
    others = [item for item, is_whole in zip(items, whole, strict=True) if not is_whole]
    if not whole_kinds or others.count(math.inf) < len(others):
        for i, item in enumerate(items):
            if whole[i] and abs(int(item)) > sys.float_info.max:
                raise _too_large(i, describe, name)
        floats = np.array(list(map(float, items)), np.float64)
        for i in np.flatnonzero(np.isinf(floats)).tolist():
            if items[i] != floats[i].item():  # a Decimal past the floats is not uncuttable
                raise _too_large(i, describe, name)
        return floats, None
    finite = [int(item) if is_whole else 0 for item, is_whole in zip(items, whole, strict=True)]
    if (least := min(finite)) < -INFINITE:
        raise ValueError(f"the {name} of {describe(finite.index(least))} is negative ({least})")
    if (greatest := max(finite)) > INFINITE:
        raise _too_large(finite.index(greatest), describe, name)
    return np.array(finite, np.int64), ~np.array(whole) if others else None


def _is_whole(item: Any) -> bool:
    if isinstance(item, Decimal):
        return item.is_finite() and item.adjusted() < 300 and item == item.to_integral_value()
    return isinstance(item, Fraction) and item.denominator == 1


def _too_large(i: int, describe: Describe, name: str) -> OverflowError:
    return OverflowError(f"overflow: the {name} of {describe(i)} does not fit in 64 bits")


def _invalid_weight(values: NDArray[Any], describe: Describe, name: str) -> ValueError:
    i = int(np.argmin(values >= 0))
    if math.isnan(values[i]):
        return ValueError(f"the {name} of {describe(i)} is NaN")
    message = f"the {name} of {describe(i)} is negative ({values[i]})"
    if name == "weight":
        enough = "1e-9" if values.min() >= -1e-9 else "..."
        message += (
            f"; if that is solver noise, pass clip={enough} (the largest noise to treat as 0) "
            "to Graph or Graph.with_weights"
        )
    return ValueError(message)
