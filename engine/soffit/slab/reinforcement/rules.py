"""The materials, and the rules that the engineer and the site set for the bars."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from soffit.checks import Materials
from soffit.errors import Problems
from soffit.eurocode import RECOMMENDED, Parameters, detailing, materials
from soffit.names import clashes, mentions
from soffit.slab.field import LAYERS
from soffit.slab.model import THICKNESS_RANGE, Slab
from soffit.slab.punching.model import PunchingRules
from soffit.slab.reinforcement.bars import BarZone

if TYPE_CHECKING:
    from shapely import Polygon

Strategy: TypeAlias = Literal["optimised", "two-level"]
Alternative: TypeAlias = Literal["fewest zones", "balanced", "least steel"]

STRATEGIES: tuple[Strategy, ...] = ("optimised", "two-level")
ALTERNATIVES: tuple[Alternative, ...] = ("fewest zones", "balanced", "least steel")

DIAMETER_RANGE = (5.0, 40.0)  # mm
SPACING_RANGE = (50.0, 1000.0)  # mm
MAX_DIAMETERS = 8
MAX_ZONES = 2_000
MAX_LINES = 50_000  # of bars, in all zones
MAX_OVERLAY = 40  # the zones' areas together, over that of the rectangle round the slab
MAX_EXTENT = 150.0  # m
LARGE_SLAB = 400.0  # m²: a larger one has more bays, not larger zones


@dataclass(frozen=True)
class Mesh:
    """Bars of one size and spacing, both ways over the whole of one face. mm."""

    diameter: float
    spacing: float


@dataclass(frozen=True)
class Rules:
    """Strengths are in MPa. Covers, diameters and spacings are in mm, and lengths in m.

    outer_direction: the direction of the bars nearest each face, which therefore have the greater depth.
    max_diameters: how many of `diameters` one optimised layout may use.
    min_spacing: between centres, added bars included. Bars may be closer only if added to a given mesh.
    bottom_mesh, top_mesh: None leaves the bottom mesh to be chosen, and the top without one.
    smallest_zone: the least width and length of a zone.
    divide_stock: added bars come in lengths that divide `stock_length`, not in steps of `length_step`.
    stagger: top bars may alternate in two lengths.
    zone_cost, mark_cost: Soffit accepts this many kg of extra steel to save one zone, or one bar mark.
        None lets them grow with the size of the slab.
    load_factor: the least ratio of design to characteristic load, for deciding what has cracked. The
        default holds for EN 1990 (6.10) only. `SlabModel` lowers it to suit the combinations.
    edge_fixity: the share of the span moment that top bars carry at simple edges, 9.3.1.2(2).
    drop_small_top: no top bars below the moment at half the tensile strength. This is outside the standard.
    punching_ratio: the most top steel that is added before links are.
    """

    fck: float = 30.0
    fyk: float = 500.0
    cover_bottom: float = 25.0
    cover_top: float = 25.0
    aggregate: float = 20.0
    creep: float = 2.0
    parameters: Parameters = RECOMMENDED
    outer_direction: Literal["x", "y"] = "x"
    diameters: tuple[float, ...] = (8.0, 10.0, 12.0, 16.0, 20.0, 25.0)
    max_diameters: int = 3
    min_spacing: float = 100.0
    max_spacing: float = 300.0
    spacing_step: float = 25.0
    bottom_mesh: Mesh | None = None
    top_mesh: Mesh | None = None
    smallest_zone: float = 1.0
    stock_length: float = 12.0
    divide_stock: bool = False
    length_step: float = 0.1
    stagger: bool = True
    zone_cost: float | None = None
    mark_cost: float | None = None
    load_factor: float = 1.35
    edge_fixity: float = 0.15
    drop_small_top: bool = False
    link_diameters: tuple[float, ...] = (8.0, 10.0, 12.0, 16.0)
    punching_ratio: float = 0.0075

    @property
    def materials(self) -> Materials:
        return Materials(self.fck, self.fyk, self.parameters, self.aggregate, self.creep)

    @property
    def punching(self) -> PunchingRules:
        covers = self.cover_top, self.cover_bottom
        return PunchingRules(
            self.fck, self.fyk, *covers, self.parameters, self.link_diameters, self.punching_ratio
        )

    def costs(self, area: float) -> tuple[float, float]:
        """The cost of one zone and of one bar mark, in kg of steel, for a slab with this area in m²."""
        scale = math.sqrt(min(area, LARGE_SLAB))
        return (
            round(0.8 * scale, 1) if self.zone_cost is None else self.zone_cost,
            round(0.3 * scale, 1) if self.mark_cost is None else self.mark_cost,
        )

    def spacings(self, thickness: float) -> tuple[float, ...]:
        """The round spacings that both the user and 9.3.1.1(3) allow in a slab this many m thick."""
        widest = min(self.max_spacing, float(detailing.main_spacing(1000 * thickness, self.parameters)))
        steps = range(1, int(widest / self.spacing_step + 1e-9) + 1)
        return tuple(n * self.spacing_step for n in steps if n * self.spacing_step >= self.min_spacing - 1e-9)


_LIMITS = {
    "fck": (*materials.FCK_RANGE, "MPa"),
    "fyk": (*materials.FYK_RANGE, "MPa"),
    "cover_bottom": (10, 150, "mm"),
    "cover_top": (10, 150, "mm"),
    "aggregate": (*materials.AGGREGATE_RANGE, "mm"),
    "creep": (*materials.CREEP_RANGE, ""),
    "max_diameters": (1, MAX_DIAMETERS, ""),
    "min_spacing": (50, 400, "mm"),
    "max_spacing": (50, 600, "mm"),
    "spacing_step": (5, 200, "mm"),
    "smallest_zone": (0.3, 10, "m"),
    "stock_length": (4, 24, "m"),
    "length_step": (0.05, 2, "m"),
    "zone_cost": (0, 10_000, "kg"),
    "mark_cost": (0, 10_000, "kg"),
    "load_factor": (1, 2, ""),
    "edge_fixity": (0, 1, ""),
    "punching_ratio": (0, 0.02, ""),
}


def limits(name: str) -> tuple[float, float]:
    """The plausible range of one of the rules."""
    low, high, _ = _LIMITS[name]
    return low, high


def check_layout(strategy: str, alternative: str, locked: Sequence[BarZone]) -> None:
    with Problems() as problems:
        if strategy not in STRATEGIES or alternative not in ALTERNATIVES:
            problems.add("layout", f"expected one of {STRATEGIES} and one of {ALTERNATIVES}")
        if locked and strategy == "two-level":
            problems.add("layout", "two-level cannot keep locked zones: choose optimised, or unlock them")


def check_bars_asked_for(rules: Rules, zones: tuple[BarZone, ...], slab: Slab) -> None:
    """`check_rules` and `check_zones` in one list. They wait for a slab whose outline or thickness is at fault."""
    from soffit.slab.checking import sound_concrete

    if sound_concrete(slab) is None or not THICKNESS_RANGE[0] <= slab.thickness <= THICKNESS_RANGE[1]:
        return
    with Problems() as problems:
        with problems.gathering():
            check_rules(rules, slab)
        check_zones(zones, slab, rules)


def check_rules(rules: Rules, slab: Slab) -> None:
    """Raise `InputError` for rules that are implausible, or that no bars in this slab could follow."""
    with Problems() as problems:
        for name, (low, high, unit) in _LIMITS.items():
            if getattr(rules, name) is not None:
                problems.within(name, getattr(rules, name), low, high, unit)
        if not 1 <= len(set(rules.diameters)) <= MAX_DIAMETERS:
            problems.add("diameters", f"expected 1 to {MAX_DIAMETERS} sizes, found {len(rules.diameters)}")
        for diameter in rules.diameters:
            problems.within("diameters", diameter, *DIAMETER_RANGE, "mm")
        for diameter in rules.link_diameters:
            problems.within("punching_links", diameter, *DIAMETER_RANGE, "mm")
        problems.require(rules.outer_direction in ("x", "y"), "outer_direction", "expected x or y")
        x0, y0, x1, y1 = slab.bounds
        message = f"bars are laid out in slabs up to {MAX_EXTENT:g} m across, found {{}} m"
        extent = max(x1 - x0, y1 - y0)
        problems.require(extent <= MAX_EXTENT, "outline", message, extent)
    with Problems() as problems:
        _check_fit(rules, slab, problems)


def _check_fit(rules: Rules, slab: Slab, problems: Problems) -> None:
    h = 1000 * slab.thickness
    code_spacing = float(detailing.main_spacing(h, rules.parameters))
    if not rules.spacings(slab.thickness):
        widest = min(rules.max_spacing, code_spacing)
        message = f"no multiple of {rules.spacing_step:g} mm lies from {rules.min_spacing:g} to {widest:g} mm"
        problems.add("min_spacing", message)
    if rules.cover_bottom + rules.cover_top + 4 * min(rules.diameters) > h:
        message = f"two covers and four layers of Ø{min(rules.diameters):g} do not fit in {h:g} mm"
        problems.add("cover_bottom", message)
    if rules.smallest_zone > rules.stock_length:
        problems.add("smallest_zone", f"expected at most the stock length, {rules.stock_length:g} m")
    meshes = {"bottom_mesh": rules.bottom_mesh, "top_mesh": rules.top_mesh}
    for name, mesh in meshes.items():
        if mesh is not None:
            problems.within(f"{name}_diameter", mesh.diameter, *DIAMETER_RANGE, "mm")
            widest = min(rules.max_spacing, code_spacing)
            problems.within(f"{name}_spacing", mesh.spacing, rules.min_spacing, widest, "mm")
    if len({mesh.diameter for mesh in meshes.values() if mesh}) > rules.max_diameters:
        problems.add("max_diameters", "the two base meshes already use two diameters")


def check_zones(zones: tuple[BarZone, ...], slab: Slab, rules: Rules, *, only_locked: bool = False) -> None:
    """Raise `InputError`, naming the row and column, for zones that are not a rectangle of bars in the slab."""
    import shapely

    from soffit.slab.checking import sound_concrete

    concrete = sound_concrete(slab)
    with Problems() as problems:
        if len(zones) > MAX_ZONES:
            problems.add("zones", f"expected at most {MAX_ZONES} rows, found {len(zones)}")
            return
        named = mentions((zone.name for zone in zones), "zones", "name")
        in_use = [name for name, zone in zip(named, zones, strict=True) if zone.locked or not only_locked]
        problems.found += clashes(in_use, (), "an earlier zone is also called {}")
        for row, zone in enumerate(zones):
            if only_locked and not zone.locked:
                continue
            faults = _faults(zone)
            if 2 * zone.diameter + max(rules.cover_bottom, rules.cover_top) >= 1000 * slab.thickness:
                faults["diameter"] = f"two layers of Ø{zone.diameter:g} do not fit in the slab"
            box = shapely.box(zone.x_from, zone.y_from, zone.x_to, zone.y_to)
            if concrete and not faults and box.intersection(concrete).area < 1e-6:
                faults["x_from"] = "the zone lies outside the concrete. Coordinates are in m"
            for column, message in faults.items():
                problems.add("zones", message, row=row, column=column)
        if concrete and not problems.found and not only_locked:
            _check_amount(zones, shapely.box(*slab.bounds), problems)


def _check_amount(zones: tuple[BarZone, ...], extent: "Polygon", problems: Problems) -> None:
    import shapely

    lines = sum(1000 * (zone.across[1] - zone.across[0]) / zone.spacing for zone in zones)
    problems.require(
        lines <= MAX_LINES, "zones", f"expected at most {MAX_LINES:,} bars, found {{}}", round(lines)
    )
    boxes = [shapely.box(zone.x_from, zone.y_from, zone.x_to, zone.y_to) for zone in zones]
    overlay = sum(box.intersection(extent).area for box in boxes) / extent.area
    message = f"the zones cover the slab {{}} times over; the limit is {MAX_OVERLAY}"
    problems.require(overlay <= MAX_OVERLAY, "zones", message, round(overlay))


def _faults(zone: BarZone) -> dict[str, str]:
    faults = {}
    if not zone.name:
        faults["name"] = "a zone needs a name"
    if zone.layer not in LAYERS:
        faults["layer"] = "expected one of " + ", ".join(LAYERS)
    for axis, start, end in (("x", zone.x_from, zone.x_to), ("y", zone.y_from, zone.y_to)):
        if not 0 < end - start <= 2 * MAX_EXTENT:
            faults[f"{axis}_to"] = (
                f"expected more than {axis} from ({start:g} m), by {2 * MAX_EXTENT:g} m at most, found {end:g}"
            )
    for name, (low, high) in {"diameter": DIAMETER_RANGE, "spacing": SPACING_RANGE}.items():
        if not low <= getattr(zone, name) <= high:
            faults[name] = f"expected {low:g} to {high:g} mm, found {getattr(zone, name):g}"
    if zone.offset is not None and not 0 <= zone.offset < zone.spacing:
        faults["offset"] = (
            f"expected a blank, or less than the spacing ({zone.spacing:g} mm), found {zone.offset:g}"
        )
    return faults
