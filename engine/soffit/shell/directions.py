"""The integral over the directions of the Fourier transform. Every exact force is such an integral."""

import numpy as np

from soffit.types import Array, Number

_STEP = 0.2
_STATIONS = _STEP * np.arange(-13, 14)
# The tanh-sinh rule on 0 to 1. It crowds towards both ends, where the integrands are singular.
_SHARES = (1 + np.tanh(np.pi / 2 * np.sinh(_STATIONS))) / 2
_WEIGHTS = _STEP * np.pi / 4 * np.cosh(_STATIONS) / np.cosh(np.pi / 2 * np.sinh(_STATIONS)) ** 2


def quadrature(breaks: Array) -> tuple[Array, Array]:
    """Angles and weights for the stretches between the sorted `breaks` of each row."""
    widths = np.diff(breaks)[:, :, None]
    angles = breaks[:, :-1, None] + widths * _SHARES
    return angles.reshape(len(breaks), -1), (widths * _WEIGHTS).reshape(len(breaks), -1)


def unresisted_direction(k1: Array, k2: Array) -> Array:
    """The direction in which a saddle's membrane gives no support. Other shapes get some angle from 0 to π/2."""
    return np.arctan2(np.sqrt(np.abs(k2)), np.sqrt(np.abs(k1)))


def crossing_curvature(k1: Number, k2: Number, theta: Array) -> Array:
    """The curvature along the crests of a wave that runs at `theta` from the first principal direction."""
    return np.asarray(k2 + (k1 - k2) * np.sin(theta) ** 2)


def wave_number(curvature: Array, thickness: Number, nu: Number) -> Array:
    """The wave number λ in 1/m. It is kept above zero, so that it has a logarithm."""
    wave: Array = np.sqrt(np.sqrt(12 * (1 - nu**2)) * np.abs(curvature) / thickness)
    return np.maximum(wave, 1e-12)
