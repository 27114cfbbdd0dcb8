"""Choosing what governs, in the same way on every computer.

Mirror-image places carry equal forces, but a solver's last digits differ between processors. So values that
agree to one part in a billion count as equal, and the first of them governs.
"""

import math
from collections.abc import Callable, Iterable
from functools import cmp_to_key
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

EQUAL_WITHIN = 1e-9

Item = TypeVar("Item")


def first_largest(
    values: ArrayLike,
    axis: int | None = None,
    *,
    scale: ArrayLike | None = None,
    within: float = EQUAL_WITHIN,
) -> Any:
    """As `np.argmax`, with the first of equal values. NaN counts as the largest, so it is never overlooked.

    Equality is judged against the size of the largest value, or against `scale`. Give a scale where all the
    values may be rounding noise, such as the moments at a free edge.
    """
    array = np.asarray(values, dtype=float)
    top = array.max(axis=axis, keepdims=True)
    size = np.abs(top) if scale is None else np.asarray(scale)
    margin = within * np.where(np.isfinite(top), size, 0.0)
    index = ((array >= top - margin) | np.isnan(array)).argmax(axis=axis)
    return int(index) if index.ndim == 0 else index


def governing(items: Iterable[Item], key: Callable[[Item], float], *, scale: float | None = None) -> Item:
    """As `max`, with the first of equal items."""
    listed = list(items)
    index: int = first_largest([key(item) for item in listed], scale=scale)
    return listed[index]


def noise_free(*values: float) -> Any:
    """A key for `sorted`, `min` or `max`. It compares as a tuple does, but values that agree count as equal."""
    return _ComparedWithoutNoise(values)


def _compare(first: tuple[float, ...], second: tuple[float, ...]) -> int:
    for one, other in zip(first, second, strict=False):
        if not math.isclose(one, other, rel_tol=EQUAL_WITHIN):
            return -1 if one < other else 1
    return len(first) - len(second)


_ComparedWithoutNoise = cmp_to_key(_compare)


def for_display(value: float) -> float:
    """The value without its last digits, so that an exact half is rounded the same way in any text."""
    return float(f"{value:.10g}")
