"""Choosing what governs, in the same way on every computer.

Mirror-image places carry equal forces, but a solver's last digits differ between processors. So values that
agree to one part in a billion count as equal, and the first of them governs.
"""

from collections.abc import Callable, Iterable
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
