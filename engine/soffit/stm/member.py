"""A strut-and-tie model as a whole: its model, and all its checks."""

from dataclasses import dataclass

import numpy as np

from soffit import checks
from soffit.checks import Result, Table, table_of
from soffit.errors import InputError, Problems
from soffit.governing import EQUAL_WITHIN
from soffit.stm.check import Result as CheckedDesign
from soffit.stm.check import check
from soffit.stm.findings import Finding, Working, worst_of
from soffit.stm.model import Model, Section
from soffit.stm.region import region_of
from soffit.stm.ties import tie_name
from soffit.stm.truss import checked_loads
from soffit.stm.validation import validate_ranges, validate_section
from soffit.tracing import Live
from soffit.types import Progress, no_progress

_EXCLUSIONS = ("Crack widths, deflection, fatigue, fire, and buckling out of the plane",)


@dataclass(frozen=True, eq=False)
class StrutAndTieDetails:
    """`design` holds the forces, zones and bars, and `working` the traced strengths.

    `assumptions` are conditions on the inputs, under which each check keeps its governing load case.
    """

    design: CheckedDesign
    working: Working
    assumptions: tuple[Live, ...]

    def tables(self) -> dict[str, Table]:
        design, truss, model = self.design, self.design.truss, self.design.model
        nodes, cases = [node.id for node in model.nodes], truss.cases
        forces = [
            (cases[case], model.members[row].id, truss.lengths[row], force)
            for (case, row), force in np.ndenumerate(truss.forces)
        ]
        reactions = [
            (cases[case], model.supports[row].node, *truss.reactions[case, row])
            for case, row in np.ndindex(truss.reactions.shape[:2])
        ]
        zones = [(cases[z.case], nodes[z.node], z.label, z.a, z.u) for z in design.zones]
        ties = [
            (tie_name(model, t), t.force, t.bars.count, t.bars.diameter, t.bars.layers, t.bars.area)
            for t in design.ties
        ]
        ends = [
            (end.member, nodes[end.node], end.detail, end.required) for t in design.ties for end in t.anchors
        ]
        links = [(nodes[k.node], k.purpose, k.count, k.diameter, k.extent) for k in design.links]
        return {
            "forces": table_of(("case", "member", "length [mm]", "force [kN]"), forces),
            "reactions": table_of(("case", "node", "Rx [kN]", "Ry [kN]"), reactions),
            "nodal zones": table_of(("case", "node", "class", "length [mm]", "depth [mm]"), zones),
            "ties": table_of(("tie", "force [kN]", "bars", "diameter [mm]", "layers", "area [mm²]"), ties),
            "anchorage": table_of(("member", "node", "detail", "length needed [mm]"), ends),
            "links": table_of(("node", "purpose", "links", "diameter [mm]", "spread over [mm]"), links),
            "mesh": {"diameter [mm]": [design.mesh.diameter], "spacing [mm]": [design.mesh.spacing]},
        }


@dataclass(frozen=True, eq=False)
class StrutAndTieModel(checks.Model):
    """`model` is the truss with its loads and outline, and `section` the concrete and its bars.

    Units are mm, kN and MPa. x runs right and y up, so a downward load is negative. Loads are design values.
    Draw the model yourself, or take the `model` of a template's design or of the automatic model's result.
    """

    model: Model
    section: Section

    def evaluate(self, progress: Progress = no_progress) -> Result[StrutAndTieDetails]:
        self._refuse_bad_ranges()
        design = check(self.model, self.section)
        working, makers = Working(design, traced=True), {id(found): make for make, found in design.findings}
        findings = sorted((found for _, found in design.findings), key=_order_on_sheets)
        # A node's class, and so its strength, may differ between load cases. The worst of each class is traced.
        by_class = worst_of(findings, lambda f: (f.kind, f.place, f.found_at.get("class")))
        traced = [makers[id(found)](working) for found in by_class]
        worst = {(f.kind, f.place): f for f in worst_of(traced, lambda f: (f.kind, f.place))}
        assumptions = tuple(_is_worse(own, f) for f in traced if (own := worst[f.kind, f.place]) is not f)
        details = StrutAndTieDetails(design, working, assumptions)
        return Result(tuple(f.as_check() for f in worst.values()), details, design.warnings, _EXCLUSIONS)

    def _refuse_bad_ranges(self) -> None:
        """A model with such a fault cannot be solved, but its other faults belong in the same list."""
        problems = Problems()
        with problems.gathering():
            validate_ranges(self.model, self.section)
        if not problems.found:
            return
        places = {problem.place for problem in problems.found}
        for validate in (
            lambda: validate_section(self.section),
            lambda: checked_loads(self.model),
            lambda: region_of(self.model),
        ):
            try:
                validate()
            except InputError as error:
                problems.found += (problem for problem in error.problems if problem.place not in places)
        problems.raise_any()


def _order_on_sheets(found: Finding) -> tuple[bool, bool, int]:
    """Nodes come first, then members, each in the model's order, and then links and the mesh."""
    return (
        found.node is None and not found.members,
        bool(found.members),
        min(found.members or (found.node or 0,)),
    )


def _is_worse(one: Finding, other: Finding) -> Live:
    own, rival = (each.criterion.demand / each.criterion.capacity for each in (one, other))
    return own >= (1 - 2 * EQUAL_WITHIN) * rival
