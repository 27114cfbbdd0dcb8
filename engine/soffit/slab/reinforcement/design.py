"""From a moment field to checked bars."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from soffit.errors import Problems
from soffit.slab.field import MomentField
from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import BarGroup, BarZone
from soffit.slab.reinforcement.check.model import BarCheck
from soffit.slab.reinforcement.check.placed_bars import check_bars
from soffit.slab.reinforcement.demand import Demand, demand_of
from soffit.slab.reinforcement.layout.optimised import optimised
from soffit.slab.reinforcement.layout.raster import rasters
from soffit.slab.reinforcement.layout.tidying import finished
from soffit.slab.reinforcement.layout.two_level import two_level
from soffit.slab.reinforcement.placing import place
from soffit.slab.reinforcement.rules import (
    Alternative,
    Rules,
    Strategy,
    check_layout,
    check_rules,
    check_zones,
)
from soffit.slab.reinforcement.section import Section
from soffit.slab.reinforcement.trimming import column_bars, edge_bars
from soffit.types import Progress, no_progress

AS_GIVEN = "as given"


@dataclass(frozen=True, eq=False)
class Layout:
    """Zones and their bars, with those at free edges and through columns. Punching links are not among them."""

    name: str
    zones: tuple[BarZone, ...]
    groups: tuple[BarGroup, ...]

    @property
    def mass(self) -> float:
        """In kg, with anchorages, bends and laps."""
        return sum(group.mass for group in self.groups)

    @property
    def diameters(self) -> tuple[float, ...]:
        return tuple(sorted({group.diameter for group in self.groups}))

    @property
    def marks(self) -> int:
        return len({(group.diameter, group.legs) for group in self.groups})


@dataclass(frozen=True, eq=False)
class Design:
    """`layout` is the one that was checked. `alternatives` holds it and the others that were laid out."""

    demand: Demand
    layout: Layout
    check: BarCheck
    alternatives: tuple[Layout, ...]

    @property
    def section(self) -> Section:
        return self.demand.section.resting_on(self.layout.zones)


def reinforce(
    slab: Slab,
    field: MomentField,
    rules: Rules,
    strategy: Strategy = "optimised",
    alternative: Alternative = "balanced",
    locked: Sequence[BarZone] = (),
    progress: Progress = no_progress,
    *,
    baseline: bool = True,
) -> Design:
    """Lay out bars round any `locked` zones, and check them. A layout that cannot pass is still returned.

    `baseline` adds the two-level layout to the alternatives, for comparison.
    """
    check_layout(strategy, alternative, locked)
    demand = _demand(slab, field, rules, locked)
    kept = {zone.name: replace(zone, locked=True) for zone in sorted(locked, key=lambda zone: zone.name)}
    progress("Finding the steel needed", 0, 1)
    cells = rasters(demand)
    found = {} if strategy == "two-level" else optimised(demand, cells, list(kept.values()), progress)
    layouts: dict[str, Layout] = {
        name: _layout(name, demand, finished([kept.get(zone.name, zone) for zone in zones], slab))
        for name, zones in found.items()
    }
    if baseline or strategy == "two-level":
        layouts["two-level"] = _layout("two-level", demand, finished(two_level(demand, cells), slab))
    chosen = layouts[alternative if found else strategy]
    progress("Checking the bars", 0, 1)
    return Design(demand, chosen, check_bars(demand, chosen.zones, chosen.groups), tuple(layouts.values()))


def check_as_given(slab: Slab, field: MomentField, rules: Rules, zones: Sequence[BarZone]) -> Design:
    """Check these zones and change none of them."""
    demand = _demand(slab, field, rules, zones)
    layout = _layout(AS_GIVEN, demand, tuple(zones))
    return Design(demand, layout, check_bars(demand, layout.zones, layout.groups), (layout,))


def _demand(slab: Slab, field: MomentField, rules: Rules, zones: Sequence[BarZone]) -> Demand:
    with Problems() as problems:
        with problems.gathering():
            check_rules(rules, slab)
        check_zones(tuple(zones), slab, rules)
    return demand_of(slab, field, Section(1000 * slab.thickness, rules))


def _layout(name: str, demand: Demand, zones: tuple[BarZone, ...]) -> Layout:
    section = demand.section.resting_on(zones)
    groups = place(demand.slab, section, zones, demand.near)
    extra = (*edge_bars(demand, section, zones), *column_bars(demand.slab, section, zones, groups))
    return Layout(name, zones, (*groups, *extra))
