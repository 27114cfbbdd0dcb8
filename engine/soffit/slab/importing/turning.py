"""The direction of an export's axes, from its moments alone.

In an isotropic plate the shear is both the divergence of the moments and, times 1 + ν, the gradient of mx + my. So the
divergence of the moments less their mean points along that gradient. Axes that are turned by θ leave mx + my as it is,
and turn that divergence by 2θ. A coarse mesh scatters these angles, but hardly moves their mean.
"""

from typing import NamedTuple

import numpy as np

from soffit.types import Array

_AS_CLEAR = 0.1  # two signs of mxy fit equally if their agreements differ by less than this


class Turn(NamedTuple):
    """How many degrees further the x axis seems to be turned, and how well the points agree on that, from 0 to 1."""

    angle: float
    agreement: float

    @property
    def misfit(self) -> float:
        """It is 0 if every point confirms the axes as they are."""
        return float(1 - self.agreement * np.cos(np.radians(2 * self.angle)))


def turn_with(twist: int, d: Array, area: Array) -> Turn:
    """`d` holds the derivatives of mx, my and mxy at each point, and `twist` is the sign to give mxy."""
    total, half, mxy = d[:2, 0] + d[:2, 1], (d[:2, 0] - d[:2, 1]) / 2, twist * d[:2, 2]
    product = (total[0] + 1j * total[1]) * (half[0] + mxy[1] - 1j * (mxy[0] - half[1]))
    # The root keeps the few steep points beside a column from deciding the mean.
    weight = np.sqrt(np.abs(product)) * area
    mean = np.exp(1j * np.angle(product)) @ weight / (weight.sum() + 1e-300)
    return Turn(float(np.degrees(np.angle(mean))) / 2, float(abs(mean)))


def apparent_turn(d: Array, area: Array) -> Turn:
    """The turn with the sign of mxy that fits better. If both fit, it is the lesser turn."""
    turns = [turn_with(twist, d, area) for twist in (1, -1)]
    best = max(turn.agreement for turn in turns)
    return min(
        (turn for turn in turns if turn.agreement >= best - _AS_CLEAR), key=lambda turn: abs(turn.angle)
    )
