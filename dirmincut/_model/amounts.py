"""Signed numbers of any shape, some of them infinite: gains, slopes, and the links of a grid."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import INFINITE
from .._core.graph import scans
from .weights import as_numbers

Exact: TypeAlias = int | Fraction
Signs: TypeAlias = NDArray[np.int8]
_MOST_PLACES = 8


def magnitude(numbers: NDArray[Any]) -> Exact:
    """The exact sum of the absolute values."""
    if numbers.dtype.kind == "f":
        return Fraction(scans.exact_sum(numbers.ravel()), 1 << 1074)
    if numbers.itemsize < 8:
        return int(np.abs(numbers).sum(dtype=np.int64))
    return scans.survey_integers(np.abs(numbers).ravel())[2]


def signed_sum(numbers: NDArray[Any]) -> Exact:
    return 2 * magnitude(np.maximum(numbers, 0)) - magnitude(numbers)


def binary_places(numbers: NDArray[Any]) -> float:
    """The least e for which 2**e makes them all whole, or inf if that is not small."""
    if numbers.dtype.kind != "f" or numbers.size == 0:
        return 0
    if max(numbers.max(), -numbers.min()) >= 2.0 ** (62 - _MOST_PLACES):
        return math.inf
    scaled = numbers * 2**_MOST_PLACES
    whole = scaled.astype(np.int64)
    if (whole != scaled).any():
        return math.inf
    bits = int(np.bitwise_or.reduce(whole, None)) | 1 << _MOST_PLACES
    return _MOST_PLACES + 1 - (bits & -bits).bit_length()


@dataclass(slots=True)
class Amounts:
    """An array without dimensions stands for `size` equal numbers."""

    finite: NDArray[Any]  # signed integers or float64, with 0 where a number is infinite
    signs: Signs | None  # of the infinite ones; None if there is none
    size: int
    greatest: float  # no finite magnitude is above it
    total: Exact  # of the finite magnitudes
    places: float  # see `binary_places`

    @classmethod
    def of(cls, finite: NDArray[Any], signs: Signs | None, size: int) -> "Amounts":
        greatest = max(finite.max(initial=0).item(), -finite.min(initial=0).item())
        total = magnitude(finite) * (1 if finite.ndim else size)
        return cls(finite, signs, size, greatest, total, binary_places(finite))

    @classmethod
    def checked(
        cls, given: Any, size: int, name: str, describe: Callable[[int], str], signed: bool
    ) -> "Amounts":
        """A private copy, with integers as narrow as they fit. `describe` takes a flat index."""
        numbers, signs = _numbers(given, name, describe)
        least, most = numbers.min(initial=0).item(), numbers.max(initial=0).item()
        if math.isnan(least):
            raise ValueError(f"the {name} of {describe(int(np.isnan(numbers).argmax()))} is NaN")
        if not signed and (least < 0 or (signs is not None and signs.min() < 0)):
            where = int((numbers if least < 0 or signs is None else signs).argmin())
            raise ValueError(f"the {name} of {describe(where)} is negative")
        greatest = max(most, -least)
        if numbers.dtype.kind != "f":
            if greatest > INFINITE:
                where = int(numbers.argmax() if most > INFINITE else numbers.argmin())
                raise OverflowError(f"overflow: the {name} of {describe(where)} is past 64 bits")
            width = np.int16 if greatest < 2**15 else np.int32 if greatest < 2**31 else np.int64
            return cls.of(numbers.astype(width, order="C"), signs, size)
        finite = numbers.astype(np.float64, order="C")
        if greatest == math.inf:
            signs = np.where(np.isinf(finite), np.sign(finite), 0).astype(np.int8)
            finite[signs != 0] = 0
            if not finite.any():  # nothing about them is a float
                finite = finite.astype(np.int16)
        return cls.of(finite, signs, size)

    @property
    def integral(self) -> bool:
        return self.finite.dtype.kind != "f"

    def take(self, items: NDArray[Any]) -> "Amounts":
        """By flat index."""
        if self.finite.ndim == 0:
            return Amounts.of(self.finite, self.signs if len(items) else None, len(items))
        signs = None if self.signs is None else self.signs.take(items)
        some = signs is not None and signs.any()
        return Amounts.of(self.finite.take(items), signs if some else None, len(items))

    def writable(self, shape: tuple[int, ...]) -> "Amounts":
        """A copy that `put` can change."""
        finite = np.broadcast_to(self.finite, shape).astype(np.int64 if self.integral else float)
        signs = None if self.signs is None else np.broadcast_to(self.signs, shape).copy()
        finite = np.ascontiguousarray(finite)
        return Amounts(finite, signs, self.size, self.greatest, self.total, self.places)

    def put(self, items: NDArray[Any], new: "Amounts") -> "Amounts":
        """Replace some at distinct flat indices, and return what they were."""
        if self.integral and not new.integral:
            self.finite = self.finite.astype(np.float64)
            self.total, self.places = magnitude(self.finite), binary_places(self.finite)
        old = self.take(items)
        if self.signs is None and new.signs is not None:
            self.signs = np.zeros(self.finite.shape, np.int8)
        if self.signs is not None:
            self.signs.put(items, 0 if new.signs is None else new.signs)
        self.finite.put(items, new.finite)
        new = new if self.integral else self.take(items)  # which may have been rounded
        self.total += new.total - old.total
        self.greatest, self.places = max(self.greatest, new.greatest), max(self.places, new.places)
        return old

    def portable(self) -> Any:
        """The numbers in a form from which `checked` rebuilds them without loss."""
        if self.signs is None:
            return self.finite
        numbers = self.finite.astype(object if self.integral else np.float64)
        numbers[self.signs > 0], numbers[self.signs < 0] = math.inf, -math.inf
        return numbers


def _numbers(
    given: Any, name: str, describe: Callable[[int], str]
) -> tuple[NDArray[Any], Signs | None]:
    """An array of real numbers, and the signs of infinities that were among integers."""
    if np.ma.is_masked(given):
        raise ValueError(f"{name} has masked entries; fill them first")
    array = np.asarray(given)
    # NumPy turns a list of ints into floats if it also holds inf or a number past int64.
    listed = isinstance(given, list | tuple) and array.dtype.kind == "f"
    listed = listed and np.abs(array).max(initial=0) >= 2**53
    if array.dtype.kind != "O" and not listed:
        if array.dtype.kind not in "biuf":
            raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
        if array.itemsize > 8:
            flat = as_numbers(array.ravel(), array.size, describe, name, False)[0]
            return flat.reshape(array.shape), None
        return array, None
    items = np.asarray(given, object).flatten()
    sinking = np.array([isinstance(each, float) and each == -math.inf for each in items], bool)
    items[sinking] = math.inf
    numbers, infinite = as_numbers(items, array.size, describe, name, False)
    if infinite is None:
        return np.where(sinking, -numbers, numbers).reshape(array.shape), None
    signs = np.where(sinking, -1, infinite).astype(np.int8)
    return numbers.reshape(array.shape), signs.reshape(array.shape)
