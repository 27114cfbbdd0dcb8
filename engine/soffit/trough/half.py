"""The right half of the cross-section as nodes and elements. kN and m.

The bridge is symmetric about its centre line, so any load is a symmetric part and an antisymmetric one, and
each needs only half of it. Nodes run from the centre line to the girder, and then up a shell girder.
"""

from dataclasses import dataclass, replace

import numpy as np

from soffit.fe.beam import BeamRigidity, beam_stiffness
from soffit.fe.flat_shell import shell_stiffness, solid_shell
from soffit.fe.links import link_matrix, link_stiffness
from soffit.fe.plate import SHEAR_FACTOR
from soffit.trough.loads import Strip
from soffit.trough.model import Bridge
from soffit.trough.section import rectangle_torsion_constant
from soffit.types import Array, Indices


@dataclass(frozen=True, eq=False)
class Elements:
    """The elements between two rows of nodes. The second row's nodes are numbered after the first row's."""

    cells: Indices
    stiffness: Array


@dataclass(frozen=True, eq=False)
class Half:
    """The x, y and z of points at x = 0. The points of `slab` and `girder` are rigidly linked to the `nodes`.

    The slab's edge and the girder's first point share the node `joint`. The node `bearing` is at the bearing.
    """

    bridge: Bridge
    nodes: Array
    slab: Array
    girder: Array
    bearing: int

    @property
    def joint(self) -> int:
        return len(self.nodes) - len(self.girder)

    @property
    def axis(self) -> Array:
        """The girder's centre of twist."""
        return np.asarray(self.girder.mean(axis=0))

    @property
    def centroid(self) -> Array:
        """The centroid of the whole section. Where beams stand for the whole section, it is at their level."""
        lumped = self.bridge.model in ("beam", "grillage")
        return np.array([0, 0, self.axis[2] if lumped else self.bridge.section.zc])

    def girder_elements(self, length: float) -> Elements:
        bridge, section = self.bridge, self.bridge.section
        if bridge.has_shell_girders:
            cells, corners = self._quads(self.girder, self.joint, length)
            rigidity = solid_shell(
                bridge.modulus * 1e6, bridge.nu, section.girder_width, shear_factor=bridge.shear_factor
            )
            return self._linked(cells, corners, shell_stiffness(corners, rigidity), length)
        b, h = section.girder_width, section.girder_height
        own = b * h, b * h**3 / 12, h * b**3 / 12
        A, Iy, Iz = own if bridge.model == "combined" else (section.A / 2, section.Iy / 2, section.Iz / 2)
        ends = np.array([[self.axis, self.axis + np.array([length, 0, 0])]])
        beam = self._beam(1, A, Iy, Iz, bridge.torsion_constant or section.Kv, b * h)
        cells = np.array([[self.joint, self.joint + len(self.nodes)]])
        return self._linked(cells, ends, beam_stiffness(ends, beam), length)

    def slab_elements(self, length: float) -> Elements:
        """Each element starts at its node nearest the centre line. A grillage has half a cross-beam at each end."""
        bridge, t = self.bridge, self.bridge.section.slab_thickness
        cells, corners = self._quads(self.slab, 0, length)
        if bridge.model == "beam":
            return Elements(cells, np.zeros((0, 24, 24)))
        if bridge.model == "grillage":
            sides = np.array([[0, 3], [1, 2]])
            cells, ends = cells[:, sides].reshape(-1, 2), corners[:, sides].reshape(-1, 2, 3)
            A, Kv = length * t, float(rectangle_torsion_constant(length, t))
            beam = self._beam(bridge.slab_stiffness_y / 2, A, A * t**2 / 12, A * length**2 / 12, Kv, A)
            return self._linked(cells, ends, beam_stiffness(ends, beam), length)
        rigidity = solid_shell(
            bridge.modulus * 1e6, bridge.nu, t, bridge.slab_stiffness_x, bridge.slab_stiffness_y
        )
        if not bridge.has_shell_girders:
            rigidity = replace(rigidity, drilling=1.0)  # a flat slab has no fold that this could lock
        return self._linked(cells, corners, shell_stiffness(corners, rigidity), length)

    def loads(self, strip: Strip, symmetry: int) -> Array:
        """The symmetric (1) or antisymmetric (-1) part of a load, as nodal forces on the girder and on the slab."""
        loads = np.zeros((2, len(self.nodes), 6))
        down = np.array([0, 0, -1.0, 0, 0, 0])
        loads[0, self.joint] = down * strip.on_girders * (symmetry > 0)
        if self.bridge.model == "beam":
            share = 0.5 if symmetry > 0 else strip.offset / self.bridge.section.girder_spacing
            loads[1, 0] = down * strip.load * share
            return loads
        reach = -self.slab[:, 1]
        shares = _shares(np.r_[-reach[:0:-1], reach], strip.offset, strip.width)
        right, left = shares[self.joint :], shares[self.joint :: -1]
        forces = strip.load * (right + symmetry * left) / 2
        forces[0] /= 2  # the node on the centre line belongs to both halves
        links = link_matrix(self.slab - self.nodes[: len(self.slab)])
        loads[1, : len(self.slab)] = forces[:, None] * (down @ links)
        return loads

    def _quads(self, points: Array, first: int, length: float) -> tuple[Indices, Array]:
        row, side = np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1])
        index = np.arange(len(points) - 1)[:, None] + side
        return first + index + row * len(self.nodes), points[index] + np.outer(row, [length, 0, 0])

    def _linked(self, cells: Indices, points: Array, stiffness: Array, length: float) -> Elements:
        nodes = np.concatenate([self.nodes, self.nodes + np.array([length, 0, 0])])
        return Elements(cells, link_stiffness(stiffness, points - nodes[cells]))

    def _beam(self, scale: float, A: float, Iy: float, Iz: float, Kv: float, web: float) -> BeamRigidity:
        E = scale * self.bridge.modulus * 1e6
        G = E / (2 * (1 + self.bridge.nu))
        shear = SHEAR_FACTOR * G if self.bridge.shear_deformation else np.inf
        return BeamRigidity(E * A, E * Iy, E * Iz, G * Kv, shear * A, shear * web)


def half_section(bridge: Bridge) -> Half:
    _, h, w, t = bridge.section.sizes
    y = -bridge.section.girder_spacing / 2
    edge = np.array([0, y if bridge.slab_reaches_axes else -w / 2, t / 2])
    slab = np.linspace([0, 0, t / 2], edge, bridge.half_slab_divisions + 1)
    girder = np.array([[0, y, h / 2]])
    if bridge.has_shell_girders:
        top = h + t / 2 if bridge.model == "UB" else h
        girder = np.linspace(edge, [0, y, top], bridge.girder_divisions + 1)
    centre = girder[:, 2].mean()
    level = centre if bridge.model == "beam" else {"BC2": centre, "BC5": 0, "U": t / 2}[bridge.support]
    nodes = np.concatenate([slab[:-1], girder])
    bearing = len(slab) - 1 + int(np.argmin(np.abs(girder[:, 2] - level)))
    nodes[bearing, 2] = level
    return Half(bridge, nodes, slab, girder, bearing)


def _shares(knots: Array, centre: float, width: float) -> Array:
    """Each knot's share, by the lever rule, of a unit load that is even over `width`."""
    half = width / 2
    cuts = np.clip(knots, centre - half, centre + half)
    points, weights = ((cuts[1:] + cuts[:-1]) / 2, np.diff(cuts) / width) if half > 1e-6 else ([centre], [1])
    return np.array([np.interp(points, knots, hat) @ weights for hat in np.eye(len(knots))])
