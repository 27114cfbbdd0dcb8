"""Forces under the centre of the load, from the Fourier transform of the shallow-shell equations."""

import numpy as np

from soffit.shell.directions import crossing_curvature, quadrature, unresisted_direction, wave_number
from soffit.shell.model import Forces, LoadedShell, check_shell, from_principal
from soffit.types import Array

_CASES_AT_ONCE = 2_000


def under_load(shell: LoadedShell, *, membrane: bool = True) -> Forces:
    """The forces along the shell's x and y. Without `membrane`, the membrane forces are NaN and the time halves."""
    check_shell(shell)
    load, *columns = np.broadcast_arrays(
        shell.load, *shell.principal, shell.thickness, shell.diameter, shell.nu
    )
    cases = np.reshape(columns, (5, -1, 1))
    starts = range(0, max(load.size, 1), _CASES_AT_ONCE)
    unit = np.hstack([_principal(cases[:, at : at + _CASES_AT_ONCE], membrane) for at in starts])
    m1, m2, n1, n2 = load * unit.reshape(4, *load.shape)
    return Forces(*from_principal(m1, m2, shell.angle), *from_principal(n1, n2, shell.angle))


def _principal(cases: Array, membrane: bool) -> Array:
    """The principal forces m1, m2, n1 and n2 for a unit load."""
    from scipy.special import keip, kerp

    k1, k2, thickness, diameter, nu = cases
    theta, weights = quadrature(np.hstack([0 * k1, unresisted_direction(k1, k2), 0 * k1 + np.pi / 2]))
    curvature, sin2 = crossing_curvature(k1, k2, theta), np.sin(theta) ** 2
    z = diameter / 2 * wave_number(curvature, thickness, nu)
    bending = weights * 2 * keip(z) / z
    stretching = np.full_like(z, np.nan)
    if membrane:
        z = np.maximum(z, 1e-4)  # below this the sum cancels, and has reached its limit of π/4
        stretching = -weights * np.sign(curvature) * 2 * (1 + z * kerp(z)) / z**2
        stretching *= np.sqrt(12 * (1 - nu**2)) / thickness
    shares = (1 - (1 - nu) * sin2) * bending, (nu + (1 - nu) * sin2) * bending
    forces: Array = np.sum([*shares, sin2 * stretching, (1 - sin2) * stretching], axis=-1) / np.pi**2
    return forces
