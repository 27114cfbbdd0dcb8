"""Design moments for two bar directions from mx, my and mxy: Wood (1968) and Armer (1968).

Sagging is positive, and the moment along a direction at t from x towards y is
mx cos²t + my sin²t + 2 mxy sin t cos t. Results are magnitudes in the unit of the arguments.
"""

import numpy as np

from soffit.types import Number

_TINY = 1e-30  # This avoids a division by zero where there is no twist.


def design_moment(m: Number, m_across: Number, mxy: Number) -> Number:
    """Moment for the bottom bars that `m` stresses; for the top bars, negate `m` and `m_across`."""
    twist = np.abs(mxy)
    return np.maximum(m + mxy**2 / np.maximum(np.maximum(twist, -m_across), _TINY), 0.0)


def skew_moments(mx: Number, my: Number, mxy: Number, angle: Number) -> tuple[Number, Number, Number]:
    """The moments in skew axes: x, and a second at `angle` degrees from x towards y."""
    sin = np.sin(np.radians(angle))
    cot = np.cos(np.radians(angle)) / sin
    return mx - 2 * mxy * cot + my * cot**2, my / sin**2, (mxy - my * cot) / sin


def wood_armer(
    mx: Number, my: Number, mxy: Number, angle: Number | None = None
) -> tuple[Number, Number, Number, Number]:
    """Bottom x, bottom y, top x and top y. With `angle`, the y bars run at that many degrees from x."""
    if angle is not None:
        mx, my, mxy = skew_moments(mx, my, mxy, angle)
    return (
        design_moment(mx, my, mxy),
        design_moment(my, mx, mxy),
        design_moment(-mx, -my, mxy),
        design_moment(-my, -mx, mxy),
    )
