"""Punching under single wheels, and under groups of wheels that may push through together. kN and mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from soffit.checks import Check, CheckKind, Criterion
from soffit.checks.punching import PunchedSlab
from soffit.deck.design import rules
from soffit.deck.design.grid import Grid
from soffit.deck.design.model import DeckModel, Factors
from soffit.deck.design.traced import TracedDeck
from soffit.eurocode import punching
from soffit.eurocode.bars import METRE
from soffit.governing import first_largest
from soffit.tracing import solved, step, value_of
from soffit.traffic.road import CLOSEST_WHEELS, UNIT_TANDEM, Vehicle, spread_size
from soffit.types import Number

PUNCHING, PUNCHING_FACE = (
    CheckKind("punching", "Punching"),
    CheckKind("punching-face", "Crushing under a wheel"),
)
# Which groups of an own vehicle govern depends on its loads, so their checks are named by rank.
_RANKS = ("worst", "second worst", "third worst")


@dataclass(frozen=True)
class WheelGroup:
    """A characteristic load on a rectangle at the top of the slab, as near an edge as it can stand."""

    name: str
    load: Number
    across: Number
    along: Number
    overhang: Number
    pressure: Number = 0.0  # kN/m² of traffic around it

    def traced(self) -> "WheelGroup":
        return WheelGroup(
            self.name,
            solved("Load on the wheels", "Q", self.load, "kN"),
            solved("Loaded size across the deck", "c_1", self.across, "mm"),
            solved("Loaded size along the bridge", "c_2", self.along, "mm"),
            solved("Distance to the edge", "e", self.overhang, "mm"),
            solved("Traffic around the wheels", "q", self.pressure, "kN/m²"),
        )


def check_punching(deck: TracedDeck) -> Iterator[Check]:
    """Every group meets the least depth and steel that a perimeter can reach, and the greatest weight."""
    model, bars, loading = deck.model, deck.bars, deck.model.loading
    under_road = near_road(model, deck.grid)
    d = float(punching.mean_depth(*bars.d[:, under_road].reshape(2, -1).min(axis=1)))
    across, along = (bars.provided / (METRE * bars.d))[:, under_road].reshape(2, -1).min(axis=1)
    plain = PunchedSlab(model.materials, d, punching.steel_ratio(across, along))
    depth = solved("Least mean effective depth", "d", d, "mm", "(6.32)")
    across = solved("Least steel ratio across the deck", "ρ_y", across, digits=4)
    along = solved("Least steel ratio along the bridge", "ρ_x", along, digits=4)
    slab = PunchedSlab(deck.materials, depth, punching.steel_ratio(across, along))
    weight = loading.concrete_weight * deck.grid.thickness.max()
    weights = solved("Greatest weight of the slab", "g", weight, "kN/m²"), deck.surfacing_load

    # The two sides of an axle punch together only if their own control perimeters overlap.
    closest = 4 * d / METRE + 2 * loading.surfacing
    standard = list(_model_1_groups(model, closest))
    if loading.model_2 is not None:
        standard += _vehicle_groups(model, loading.lone_vehicles[0], closest)
    groups = {tuple(group.name.split(", ")): group for group in standard}
    own = list(_vehicle_groups(model, loading.vehicle, closest)) if loading.vehicle else []
    used = [
        max(c.utilisation for c in _criteria(plain, model.factors, one, *map(value_of, weights)))
        for one in own
    ]
    for rank in _RANKS[: len(own)]:
        worst = first_largest(used)
        groups["own vehicle", rank], used[worst] = own[worst], -np.inf
    for place, group in groups.items():
        on_u1, on_u0 = _criteria(slab, deck.factors, group.traced(), *weights)
        found: dict[str, Any] = {"description": group.name, "wheels": group.name}
        yield PUNCHING.check(
            on_u1, *place, advice="Give closer bars of your own, or thicken the slab", **found
        )
        yield PUNCHING_FACE.check(on_u0, *place, advice="Thicken the slab, or use stronger concrete", **found)


def _criteria(
    slab: PunchedSlab, factors: Factors, group: WheelGroup, weight: Number, surfacing: Number
) -> tuple[Criterion, Criterion]:
    """The checks on the control perimeter and at the loaded area, with all the load within the perimeter."""
    d, p, sides = slab.d, slab.materials.p, (group.across, group.along)
    area = step("Area within 2d of the wheels", "A", rules.area_within(*sides, d), "m²", digits=2)
    permanent = (
        step("Slab on that area", "G", weight * area, "kN"),
        step("Surfacing on that area", "G_f", surfacing * area, "kN"),
    )
    traffic = step("Traffic on that area", "Q_A", group.load + group.pressure * area, "kN")
    clause = "EN 1990 " + ", ".join(each.name for each in factors.expressions(p))
    force = step("Punching force", "V_Ed", factors.ultimate(p, permanent, traffic), "kN", clause, digits=0)
    beta = step("Factor for eccentricity", "β", rules.wheel_beta(group.overhang, d, p), "", "6.4.3(6)")
    u1 = step(
        "Control perimeter",
        "u_1",
        rules.wheel_perimeter(*sides, group.overhang, d),
        "mm",
        "figures 6.13, 6.15",
    )
    u0 = step("Loaded perimeter", "u_0", punching.interior_perimeter(*sides, 0.0), "mm", "6.4.5(3)")
    return slab.check_without_links(force, beta, u1), slab.check_face(force, beta, u0)


def near_road(model: DeckModel, grid: Grid) -> slice:
    """The sections that a control perimeter can reach, and the next one on each side."""
    margin = 2 * model.thinnest()
    first = np.searchsorted(grid.y, model.carriageway.left - margin, side="right") - 1
    return slice(max(0, int(first)), int(np.searchsorted(grid.y, model.carriageway.right + margin)) + 1)


def _group(
    model: DeckModel,
    name: str,
    load: float,
    size: tuple[float, float],
    from_kerb: float,
    pressure: float = 0.0,
) -> WheelGroup:
    surfacing = model.loading.surfacing
    across, along = (METRE * float(spread_size(side, surfacing, 0.0)) for side in size)
    overhang = METRE * (min(model.loading.verges) + from_kerb - surfacing)
    return WheelGroup(name, load, across + min(overhang, 0), along, max(overhang, 0), pressure)


def _model_1_groups(model: DeckModel, closest: float) -> Iterator[WheelGroup]:
    """`closest` is the clear gap between contact areas, in m, below which an axle punches as a whole."""
    lm1 = model.loading.model_1
    if lm1 is None:
        return
    front, rear = UNIT_TANDEM.axles
    lanes, side = model.carriageway.lanes, front.wheel_width
    wheels = np.sort(lm1.axles[:lanes])[::-1] / 2
    pressure = float(max(*lm1.pressures[:lanes], lm1.remaining))
    # The wheels of one axle line: their name, load, spacing and distance from the kerb.
    lines = [("one wheel", wheels[0], 0.0, 0.0), ("both wheels", 2 * wheels[0], front.track, 0.0)]
    lines += [("wheels of two lanes", wheels[:2].sum(), CLOSEST_WHEELS, front.track)] * (lanes > 1)
    for name, load, across, from_kerb in lines:
        for words, count, along in (("one axle", 1, 0.0), ("both axles", 2, rear.x)):
            if across - side < closest:
                size = side + across, side + along
                yield _group(model, f"LM1, {name}, {words}", float(count * load), size, from_kerb, pressure)


def _vehicle_groups(model: DeckModel, vehicle: Vehicle, closest: float) -> Iterator[WheelGroup]:
    """Each axle alone and every run of axles, with the wheels of one side and of both."""
    numbered = sorted(enumerate(vehicle.axles, 1), key=lambda pair: pair[1].x)
    runs = [[pair] for pair in numbered]
    for first, last in combinations_with_replacement(sorted({axle.x for axle in vehicle.axles}), 2):
        run = [pair for pair in numbered if first <= pair[1].x <= last]
        runs += [run] * (len(run) > 1)
    for run in runs:
        axles = [axle for _, axle in run]
        which = f"axle {run[0][0]}" if len(run) == 1 else f"axles {run[0][0]} to {run[-1][0]}"
        name = vehicle.name if len(numbered) == 1 else f"{vehicle.name}, {which}"
        along = max(a.x + a.wheel_length / 2 for a in axles) - min(a.x - a.wheel_length / 2 for a in axles)
        outer = max(axle.track + axle.wheel_width for axle in axles) / 2
        inner = min(axle.track - axle.wheel_width for axle in axles) / 2
        from_kerb = vehicle.width / 2 - outer
        one_side = sum(axle.load / 2 if axle.track else axle.load for axle in axles)
        yield _group(model, f"{name}, one side", one_side, (outer - inner, along), from_kerb)
        if any(axle.track for axle in axles) and 2 * inner < closest:
            yield _group(
                model, f"{name}, both sides", sum(a.load for a in axles), (2 * outer, along), from_kerb
            )
