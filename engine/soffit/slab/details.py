"""What the design of a slab finds, beside its checks."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING

import numpy as np

from soffit.checks import Table, table_of
from soffit.governing import first_largest
from soffit.slab.field import LAYERS, Envelope, LimitState, MomentField
from soffit.slab.importing.checks import ImportedMoments
from soffit.slab.model import Slab
from soffit.slab.solution import Solution
from soffit.slab.steel import AssumedSection, PeakSteel
from soffit.types import Array

if TYPE_CHECKING:
    from soffit.slab.reinforcement.design import Design
    from soffit.slab.schedule import CuttingList, Schedule


@dataclass(frozen=True, eq=False)
class MomentDetails:
    """The moments of a slab, and the steel that they need with bars of an assumed size.

    `field` is smoothed over `smoothing_zones`, which are `smoothing_width` m wide. `peaks` has an entry for each
    layer. `at_points` holds the design moments in kNm/m at the model's `points`, indexed by point and layer.
    """

    slab: Slab
    source: Solution | ImportedMoments
    field: MomentField
    envelope: Envelope
    smoothing_width: float
    smoothing_zones: Array
    section: AssumedSection
    peaks: tuple[PeakSteel, ...]
    points: Array
    at_points: Array

    @property
    def heaviest_case(self) -> int:
        """The index of the ULS case with the greatest moments overall."""
        ultimate = self.field.cases_at("ULS")
        return int(ultimate[first_largest([np.abs(self.field.moments[case]).sum() for case in ultimate])])

    def greatest_deflection(self) -> tuple[LimitState, Array]:
        """The elastic deflection in mm at each point, under quasi-permanent load if the field has such a case."""
        assert self.field.deflections is not None
        state: LimitState = "quasi-permanent" if self.field.cases_at("quasi-permanent").size else "ULS"
        cases = self.field.deflections[self.field.cases_at(state)]
        return state, np.take_along_axis(cases, first_largest(np.abs(cases), axis=0)[None], axis=0)[0]

    def tables(self) -> dict[str, Table]:
        tables = {"moments": self._moments(self.field.points, self.envelope.moments)}
        if len(self.points):
            tables["points"] = self._moments(self.points, self.at_points)
        if isinstance(self.source, Solution):
            tables["reactions"] = table_of(
                (
                    "support",
                    "greatest ULS [kN]",
                    "in case",
                    "least ULS [kN]",
                    "greatest quasi-permanent [kN]",
                ),
                [each[:5] for each in (*self.source.columns, *self.source.lines)],
            )
        return tables

    def _moments(self, points: Array, moments: Array) -> Table:
        by_layer = dict(zip(LAYERS, moments.T, strict=True))
        return {
            "x [m]": points[:, 0],
            "y [m]": points[:, 1],
            **{f"m {layer} [kNm/m]": m for layer, m in by_layer.items()},
            **{
                f"As {layer} [mm²/m]": self.section.required_if_possible(layer, m)
                for layer, m in by_layer.items()
            },
        }


@dataclass(frozen=True, eq=False)
class SlabDetails:
    """The moments, the bars that were checked against them, and the schedule of those bars."""

    moments: MomentDetails
    design: "Design"
    schedule: "Schedule"
    cutting: "CuttingList"

    def tables(self) -> dict[str, Table]:
        places = (f"{axis} {end} [m]" for axis in "xy" for end in ("from", "to"))
        zones = table_of(
            ("zone", "layer", *places, "diameter [mm]", "spacing [mm]"),
            [tuple(asdict(zone).values())[:8] for zone in self.design.layout.zones],
        )
        bars = table_of(
            ("mark", "diameter [mm]", "shape", "length [mm]", "count", "mass [kg]"),
            [(m.name, m.diameter, m.bar.shape, m.length, m.count, m.mass) for m in self.schedule.marks],
        )
        columns = table_of(
            ("column", "position", "reaction [kN]", "u1 [mm]", "outcome", "legs of links"),
            [
                (
                    c.column.name,
                    c.site.position,
                    c.action and c.action.force,
                    c.site.u1.length,
                    c.outcome,
                    c.links.count if c.links else 0,
                )
                for c in self.design.check.columns
            ],
        )
        return self.moments.tables() | {"zones": zones, "bars": bars, "punching": columns}
