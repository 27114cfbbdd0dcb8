"""Forces at any place round the load, for one shell.

Each direction of the transform acts as a beam on an elastic foundation. The loaded circle, projected onto that
beam, is a load with the shape of a half ellipse. The beam's response to a point load is known in exponential
integrals, and is averaged over this projected load.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from soffit.shell.directions import crossing_curvature, quadrature, unresisted_direction, wave_number
from soffit.shell.model import Forces, LoadedShell, check_shell
from soffit.types import Array, Number

_LOG_RANGE = (-12.0, np.log(60.0))
_TABLE_SIZE = 20_000
_PLACES_AT_ONCE = 64


def forces_at(shell: LoadedShell, distance: Number, direction: Number) -> Forces:
    """The forces along x and y, at `distance` m from the load's centre and `direction` degrees from x towards y."""
    check_shell(shell)
    r, phi = np.broadcast_arrays(distance, np.radians(direction - shell.angle))
    places = np.reshape([r, phi], (2, -1, 1))
    starts = range(0, r.size, _PLACES_AT_ONCE)
    unit = np.hstack([_principal(shell, *places[:, at : at + _PLACES_AT_ONCE]) for at in starts])
    return Forces(*(shell.load * unit.reshape(6, *r.shape))).turned(-shell.angle)


def _principal(shell: LoadedShell, r: Array, phi: Array) -> Array:
    k1, k2 = (np.full_like(r, k) for k in shell.principal)
    radius, nu = float(shell.diameter) / 2, shell.nu
    # The integrand peaks where a wave's crest runs through the place, and bends where it leaves the circle.
    root, rim = unresisted_direction(k1, k2), np.arcsin(radius / np.maximum(np.abs(r), radius))
    crest = phi + np.pi / 2
    breaks = np.sort(np.hstack([0 * r, 0 * r + np.pi / 2, root, -root, crest - rim, crest + rim]) % np.pi)
    theta, weights = quadrature(np.hstack([breaks, 0 * r + np.pi]))
    curvature = crossing_curvature(k1, k2, theta)
    response = _projected_response(
        wave_number(curvature, shell.thickness, nu), r * np.cos(theta - phi), radius
    )
    bending = weights * response.real
    stretching = weights * response.imag * np.sign(curvature) * np.sqrt(12 * (1 - nu**2)) / shell.thickness
    cos2, sin2, both = np.cos(theta) ** 2, np.sin(theta) ** 2, np.sin(theta) * np.cos(theta)
    moments = np.array([cos2 + nu * sin2, sin2 + nu * cos2, (1 - nu) * both]) * bending
    forces: Array = np.vstack([moments, np.array([sin2, cos2, -both]) * stretching]).sum(axis=-1)
    return forces / (2 * np.pi**2)


def _projected_response(wave: Array, offset: Array, radius: float) -> NDArray[np.complex128]:
    """∫ ρ·cos(ρ·s)/(ρ² + iλ²) dρ, averaged over the projected load. Its logarithm is averaged in closed form."""
    count = 12 + int(3 * wave.max() * radius)
    angles = np.pi * np.arange(1, count + 1) / (count + 1)  # Gauss-Chebyshev, of the second kind
    smooth = np.zeros(wave.shape, dtype=complex)
    for angle in angles:
        smooth += (
            2 * np.sin(angle) ** 2 / (count + 1) * _regular(wave * np.abs(offset - radius * np.cos(angle)))
        )
    t = np.abs(offset) / radius
    w = np.maximum(t, 1) + np.sqrt(np.maximum(t * t - 1, 0))
    smooth -= np.log(wave * radius * w / 2) + np.where(t < 1, t * t - 0.5, 0.5 / w**2)
    return smooth


def _regular(x: Array) -> NDArray[np.complex128]:
    """The response at λ·s = x, plus ln x."""
    table = _table()
    logarithm = np.log(np.maximum(x, np.exp(_LOG_RANGE[0])))
    position = np.minimum((logarithm - _LOG_RANGE[0]) / np.ptp(_LOG_RANGE), 1 - 1e-12) * (_TABLE_SIZE - 1)
    at = position.astype(np.intp)
    values: NDArray[np.complex128] = table[at] + (position - at) * (table[at + 1] - table[at])
    far = logarithm > _LOG_RANGE[1]
    values[far] = logarithm[far] + 1j / x[far] ** 2 + 6 / x[far] ** 4
    return values


@cache
def _table() -> NDArray[np.complex128]:
    from scipy.special import exp1, expi

    logarithm = np.linspace(*_LOG_RANGE, _TABLE_SIZE)
    u = np.exp(logarithm + 0.25j * np.pi)
    table: NDArray[np.complex128] = (np.exp(u) * exp1(u) - np.exp(-u) * expi(u)) / 2 + logarithm
    return table
