"""An export's signs and axes, and their conversion to and from Soffit's."""

from dataclasses import dataclass

import numpy as np

from soffit.types import Array


@dataclass(frozen=True)
class Convention:
    """What an export's numbers mean.

    sagging: 1 if a sagging moment is positive there, else -1.
    twist: 1 if mxy follows the sign of mx and my as a tensor component does, else -1.
    angle: degrees anticlockwise from the slab's x axis to the direction that the export's mx stresses.
    shear: the signs that turn the export's vx and vy into the gradient of the sagging moments.
    """

    sagging: int = 1
    twist: int = 1
    angle: float = 0.0
    shear: tuple[int, int] = (1, 1)

    @property
    def axes(self) -> Array:
        """The export's x and y directions, as columns."""
        cos, sin = np.cos(np.radians(self.angle)), np.sin(np.radians(self.angle))
        return np.array([[cos, -sin], [sin, cos]])

    def to_ours(self, values: Array) -> Array:
        """The last axis holds mx, my, mxy and perhaps vx, vy."""
        return values @ self._matrix(values.shape[-1]).T

    def from_ours(self, values: Array) -> Array:
        return values @ np.linalg.inv(self._matrix(values.shape[-1])).T

    def _matrix(self, size: int) -> Array:
        c, s = self.axes[:, 0]
        matrix = np.zeros((5, 5))
        matrix[:3, :3] = [
            [c * c, s * s, -2 * s * c],
            [s * s, c * c, 2 * s * c],
            [s * c, -s * c, c * c - s * s],
        ]
        matrix[3:, 3:] = self.axes
        signs = np.array([self.sagging, self.sagging, self.sagging * self.twist, *self.shear])
        matrix *= signs
        return matrix[:size, :size]
