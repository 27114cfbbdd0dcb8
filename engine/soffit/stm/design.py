"""A solved model with its nodal zones, struts, bars and mesh: all that the checks need."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soffit.eurocode import bars
from soffit.eurocode.struts import tie_steel
from soffit.governing import for_display
from soffit.stm.links import Links
from soffit.stm.model import Model, Section
from soffit.stm.region import from_segment, norm
from soffit.stm.struts import FLATTEST, STEEPEST, Angle, Mesh, Neighbours, Strut, angles
from soffit.stm.ties import Tie
from soffit.stm.truss import Truss, strain_energy
from soffit.stm.validation import SAME_POINT, listed
from soffit.stm.zones import NodalZone

_WORTH_REPORTING = 0.005  # kN out of balance


@dataclass(frozen=True)
class Design:
    """`zones`, `struts` and `neighbours` hold every load case. The bars and the mesh serve all the cases."""

    truss: Truss
    section: Section
    zones: tuple[NodalZone, ...]
    struts: tuple[Strut, ...]
    neighbours: tuple[Neighbours, ...]
    ties: tuple[Tie, ...]
    mesh: Mesh
    links: tuple[Links, ...]

    @property
    def model(self) -> Model:
        return self.truss.model

    @cached_property
    def angles(self) -> tuple[Angle, ...]:
        return tuple(angles(self.truss))

    @property
    def strain_energy(self) -> float:
        return strain_energy(self.truss, float(self.section.materials.fyd))

    @property
    def tie_steel(self) -> float:
        """The mass in kg of the area that each tie needs, over its length between nodes."""
        areas = tie_steel(self.truss.tension, self.section.materials.fyd)
        return float(np.sum(bars.steel_mass(areas, self.truss.lengths / 1000)))

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*_angle_warnings(self), *_pull_warnings(self), *_model_warnings(self.truss))


def _angle_warnings(design: Design) -> Iterator[str]:
    members = design.model.members
    for flat, limit in ((True, f"less than {FLATTEST:.0f}°"), (False, f"more than {STEEPEST:.0f}°")):
        odd = {
            f"{members[angle.strut].id} ({angle.degrees:.1f}°)": None
            for angle in design.angles
            if not angle.advisable and (angle.degrees < FLATTEST) == flat
        }
        if odd:
            yield f"Struts that meet a tie at {limit}: {listed(odd)}."


def _pull_warnings(design: Design) -> Iterator[str]:
    if pulled := {design.model.nodes[zone.node].id: None for zone in design.zones if zone.pulled}:
        yield (
            f"A load or reaction pulls on the surface at node {listed(pulled)}. Its bearing is taken as a plate "
            "behind the node, with bolts that are not designed here. If bars bring the force in, set Via to bars."
        )


def _model_warnings(truss: Truss) -> Iterator[str]:
    model = truss.model
    for case, left, total in zip(truss.cases, truss.residual, truss.total_load, strict=True):
        if left >= _WORTH_REPORTING:
            force, part = for_display(left), for_display(left / total)
            yield f"Load case {case} leaves {force:.2f} kN unbalanced, {part:.2%} of the load."
    if truss.redundants:
        yield (
            f"The model is statically indeterminate to degree {truss.redundants}. "
            "Forces are shared elastically, by the members' relative stiffness."
        )
    if truss.mechanisms > 0:
        yield "The model is a mechanism that is in equilibrium. It holds for these load cases only."
    if idle := [
        each.id
        for each, used in zip(model.members, np.abs(truss.working).max(axis=0), strict=True)
        if not used
    ]:
        yield f"Members without force: {listed(idle)}."
    if alone := [node.id for row, node in enumerate(model.nodes) if row not in truss.ends]:
        yield f"Nodes without a member: {listed(alone)}."
    line = truss.points[truss.ends]
    lying = norm(from_segment(truss.points[:, None], line[:, 0], line[:, 1])) < SAME_POINT
    lying[truss.ends.T, np.arange(len(line))] = False
    if passed := [
        f"{model.members[row].id} (node {model.nodes[node].id})" for node, row in np.argwhere(lying)
    ]:
        yield f"Members that pass through a node without being joined to it: {listed(passed)}."
