"""The forces at places round the load, and the design forces for the steel and the concrete.

Twist and in-plane shear are added to both directions as magnitudes, which is a safe lower-bound solution.
Sections are one metre wide, in mm; forces are in kN/m and kNm/m.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from soffit.eurocode.bars import mesh_depth
from soffit.eurocode.materials import block_depth, block_strength
from soffit.eurocode.maths import absolute, maximum, sqrt
from soffit.governing import first_largest
from soffit.shell.influence import distances
from soffit.shell.model import Forces, LoadedShell, surface_stress
from soffit.shell.surroundings import forces_at
from soffit.types import Array, Indices, Number

if TYPE_CHECKING:
    from soffit.shell.edges import Panel

FACES = (("bottom", 1), ("top", -1))  # with the sign of a moment that stretches each
MODELS = ("endless", *"ABCDEF")
_DIRECTIONS = np.arange(0.0, 180.0, 7.5)  # the forces repeat after 180°


class Layer(NamedTuple):
    """`side` is 1 where a positive moment stretches the face."""

    name: str
    side: int
    axis: str


LAYERS = (
    Layer("bottom x", 1, "x"),
    Layer("bottom y", 1, "y"),
    Layer("top x", -1, "x"),
    Layer("top y", -1, "y"),
)


class Place(NamedTuple):
    """`model` is 0 for the endless shell, and otherwise counts the panels from 1."""

    model: int
    x: float
    y: float

    def described(self) -> dict[str, Any]:
        """The place as a check reports it."""
        return {"model": MODELS[self.model], "x": self.x, "y": self.y}


@dataclass(frozen=True, eq=False)
class Survey:
    """The forces at places all round the load in each model. They include the forces from other loads.

    `for_steel` leaves out any compression from the concentrated load, since edges can halve that compression.
    """

    model: Indices
    x: Array
    y: Array
    forces: Forces
    for_steel: Forces

    def worst(self, measure: Number, forces: Forces) -> tuple[Place, Forces]:
        """The place where `measure` is greatest, and `forces` there."""
        at = first_largest(measure, within=1e-6)  # a thin shell's matrix leaves more noise than a plate's
        place = Place(int(self.model[at]), float(self.x[at]), float(self.y[at]))
        return place, Forces(*np.array(forces)[:, at].round(9).tolist())


def survey(
    shell: LoadedShell,
    influence: float,
    general: tuple[float, float, float] = (0, 0, 0),
    panels: Sequence["Panel"] = (),
) -> Survey:
    """`general` holds nxx, nyy and nxy from other loads."""
    stations = np.append(distances(shell, 3 * influence, 56), 30 * influence)
    direction, r = (grid.ravel() for grid in np.meshgrid(_DIRECTIONS, stations))
    endless = np.vstack([r * np.cos(np.radians(direction)), r * np.sin(np.radians(direction))])
    places = [endless, *(np.array([panel.x, panel.y]) for panel in panels)]
    forces = np.hstack([np.array(forces_at(shell, r, direction)), *(np.array(p.forces) for p in panels)])
    for_steel = forces.copy()
    for_steel[3:5] = np.maximum(forces[3:5], 0)
    other = np.array([0, 0, 0, *general])[:, None]
    model = np.repeat(np.arange(len(places)), [xy.shape[1] for xy in places])
    x, y = np.hstack(places).round(9)
    return Survey(model, x, y, Forces(*(forces + other)), Forces(*(for_steel + other)))


def effective_depth(h: Number, cover: Number, bar: Number, axis: str) -> Number:
    """The x bars are the outer ones in each face."""
    return mesh_depth(h, cover, bar, outer=axis == "x")


def along(forces: Forces, layer: Layer) -> tuple[Number, Number, Number, Number]:
    """The moment that stresses a layer's bars, the twist, the membrane force and the in-plane shear."""
    moment, force = (forces.mxx, forces.nxx) if layer.axis == "x" else (forces.myy, forces.nyy)
    return moment, forces.mxy, force, forces.nxy


def design_moment(moment: Number, twist: Number, side: int) -> Number:
    """The moment that stretches a face."""
    return maximum((moment if side > 0 else -moment) + absolute(twist), 0.0)


def steel_force(force: Number, shear: Number) -> Number:
    return force + absolute(shear)


def concrete_force(force: Number, shear: Number) -> Number:
    return force - absolute(shear)


def limit_force(d: Number, fck: Number, fcd: Number, depth_ratio: Number) -> Number:
    """The force in the stress block at its greatest depth, in kN/m. More needs compression steel."""
    return block_depth(fck) * depth_ratio * d * block_strength(fck) * fcd


def von_mises(xx: Number, yy: Number, xy: Number) -> Number:
    return sqrt(xx**2 - xx * yy + yy**2 + 3 * xy**2)


def face_stresses(forces: Forces, thickness: Number, side: int) -> tuple[Number, Number, Number]:
    """σxx, σyy and τxy in MPa, at the bottom face for a `side` of 1 and the top for -1."""
    xx, yy, xy = (surface_stress(n, m, thickness, side) for m, n in zip(forces[:3], forces[3:], strict=True))
    return xx, yy, xy
