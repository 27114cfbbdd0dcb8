"""A shell under a concentrated load as a whole: its model, and all its checks."""

from dataclasses import dataclass

import numpy as np

from soffit.checks import Model, Result, Table
from soffit.errors import Problems
from soffit.shell import concrete, edges, validity
from soffit.shell.concrete import Meshes
from soffit.shell.design import MODELS, Survey, survey
from soffit.shell.edges import Panel
from soffit.shell.influence import influence_length
from soffit.shell.model import (
    EDGE_DISTANCE_RANGE,
    LOAD_RANGE,
    STRENGTH_RANGE,
    Forces,
    LoadedShell,
    check_shell,
)
from soffit.shell.stress import check_stress
from soffit.shell.validity import EdgeSupport, Geometry
from soffit.types import Progress, no_progress

_EXCLUSIONS = ("Buckling, second-order effects and deflection", "Moments from other loads, and at the edges")
_CONCRETE_EXCLUSIONS = ("Crack widths, anchorage, laps and gaps between bars",)
_NARROW_LOAD = "The load is narrower than the shell is thick. Thin-shell theory then overstates the moment."


@dataclass(frozen=True, eq=False)
class ShellDetails:
    """`influence` is the influence length in m. `panels` are the models with edges that `survey` includes."""

    geometry: Geometry
    influence: float
    panels: tuple[Panel, ...]
    survey: Survey

    def tables(self) -> dict[str, Table]:
        around = self.survey
        places = {"model": np.array(MODELS)[around.model], "x [m]": around.x, "y [m]": around.y}
        headings = (f"{name} [{'kNm/m' if name[0] == 'm' else 'kN/m'}]" for name in Forces._fields)
        return {"forces": places | dict(zip(headings, around.forces, strict=True))}


@dataclass(frozen=True, eq=False)
class ShellModel(Model):
    """A concrete shell has `meshes`. One of another material has a `stress_limit` in MPa instead.

    `edge_distance` is from the load to the nearest edge, in m. `general` holds nxx, nyy and nxy from other
    loads, in kN/m. What is left as None is not checked.
    """

    shell: LoadedShell
    meshes: Meshes | None = None
    stress_limit: float | None = None
    edge_distance: float | None = None
    edge_support: EdgeSupport | None = None
    general: tuple[float, float, float] = (0.0, 0.0, 0.0)

    def evaluate(self, progress: Progress = no_progress) -> Result[ShellDetails]:
        self._refuse_bad_input()
        shell, support, distance = self.shell, self.edge_support, self.edge_distance
        influence, geometry = float(influence_length(shell)), validity.geometry_of(shell)
        panels: list[Panel] = []
        if support and distance and distance >= influence and not validity.why_uncovered(shell, support):
            panels = edges.panels(shell, support, distance, influence)
        around = survey(shell, influence, self.general, panels)
        checks = validity.check_validity(shell, geometry, influence, distance, support)
        if self.meshes:
            checks += concrete.check_concrete(shell, self.meshes, self.general, around)
        else:
            checks += check_stress(shell, self.stress_limit, around)
        return Result(
            tuple(checks),
            ShellDetails(geometry, influence, tuple(panels), around),
            warnings=(_NARROW_LOAD,) if shell.diameter < shell.thickness else (),
            exclusions=_EXCLUSIONS + (_CONCRETE_EXCLUSIONS if self.meshes else ()),
        )

    def _refuse_bad_input(self) -> None:
        with Problems() as problems:
            problems.require(self.shell.load > 0, "load", "expected a load that pushes on the top face")
            for name, force in zip(("general_xx", "general_yy", "general_xy"), self.general, strict=True):
                problems.within(name, force, *LOAD_RANGE, "kN/m")
            if self.stress_limit is not None:
                problems.within("stress_limit", self.stress_limit, *STRENGTH_RANGE, "MPa")
            if self.edge_distance is not None:
                problems.within("edge_distance", self.edge_distance, *EDGE_DISTANCE_RANGE, "m")
            known = self.edge_support in (None, *validity.EDGE_SUPPORTS)
            problems.require(known, "edge_support", "expected held, sliding or free")
            both = self.meshes is not None and self.stress_limit is not None
            problems.require(
                not both, "stress_limit", "a concrete shell is checked by its meshes. Leave this out"
            )
            with problems.gathering():
                check_shell(self.shell)
            if self.meshes:
                self.meshes.check(float(self.shell.thickness))
