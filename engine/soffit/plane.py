"""Points, rings and vectors in a plane. Vectors lie along the last axis of an array."""

from typing import TypeAlias

from soffit.types import Array

Point: TypeAlias = tuple[float, float]
Ring: TypeAlias = tuple[Point, ...]  # corners in either direction; the first is not repeated


def rectangle(x1: float, y1: float, x2: float, y2: float) -> Ring:
    """The ring with these opposite corners."""
    return (x1, y1), (x2, y1), (x2, y2), (x1, y2)


def dot(u: Array, v: Array) -> Array:
    """Unlike `u @ v`, this gives the same last digit on every processor."""
    return u[..., 0] * v[..., 0] + u[..., 1] * v[..., 1]


def cross(u: Array, v: Array) -> Array:
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]
