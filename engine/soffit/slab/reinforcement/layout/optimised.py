"""The optimised layout: the diameters, then for each layer a scheme and its zones, at three costs of a zone."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from soffit.eurocode import bars
from soffit.slab.field import LAYERS, Layer
from soffit.slab.reinforcement import trimming
from soffit.slab.reinforcement.bars import BarZone, is_top
from soffit.slab.reinforcement.demand import Demand
from soffit.slab.reinforcement.layout import schemes
from soffit.slab.reinforcement.layout.cover import Candidates
from soffit.slab.reinforcement.layout.raster import Raster
from soffit.slab.reinforcement.layout.schemes import Scheme
from soffit.slab.reinforcement.layout.shear_steel import with_shear_steel
from soffit.slab.reinforcement.layout.stretches import Stretches
from soffit.slab.reinforcement.layout.tidying import fewer_marks
from soffit.slab.reinforcement.rules import ALTERNATIVES, LARGE_SLAB, Alternative
from soffit.slab.reinforcement.section import Section
from soffit.types import Progress

WEIGHTS = (3.0, 1.0, 0.15)  # on the costs of a zone and of a mark, for each of the alternatives
USUAL_LARGEST = 20.0  # mm, for the depth until the sizes are chosen
CLOSE = 1.06  # times the best estimate
TRIED = 2  # schemes that are laid out in full, for each layer and alternative


@dataclass(frozen=True, eq=False)
class _Estimate:
    """`fixed` is the cost in kg of what the scheme starts with, and `alone` that of adding nothing to it."""

    scheme: Scheme
    fixed: float
    alone: float
    stretches: Stretches | None

    def cost(self, diameters: Sequence[float], zone_cost: float, section: Section) -> float:
        if any(zone.diameter not in diameters for zone in self.scheme.given):
            return math.inf
        if self.stretches is None or not self.scheme.options(0, diameters):
            return self.fixed + self.alone
        rest = self.scheme.options(1, diameters)
        return self.fixed + self.stretches.estimate(diameters, rest, zone_cost, section.rules.smallest_zone)


@dataclass(frozen=True)
class _Result:
    """`mass` is in kg, with the price of any steel that is missing."""

    zones: tuple[BarZone, ...]
    mass: float

    def __add__(self, other: "_Result") -> "_Result":
        return _Result(self.zones + other.zones, self.mass + other.mass)

    def cost(self, zone_cost: float) -> float:
        return self.mass + zone_cost * len(self.zones)


def optimised(
    demand: Demand, rasters: Mapping[Layer, Raster], locked: Sequence[BarZone], progress: Progress
) -> dict[Alternative, list[BarZone]]:
    rules = demand.section.rules
    zone_cost, mark_cost = rules.costs(demand.slab.polygon().area)
    progress("Choosing bar sizes", 0, 1)
    usual = max((size for size in rules.diameters if size <= USUAL_LARGEST), default=min(rules.diameters))
    rough = _estimates(with_shear_steel(rasters, demand, usual), demand.section, locked)
    prices = [weight * zone_cost for weight in WEIGHTS]
    trials = []
    for diameters in _diameters(demand, rough, zone_cost):
        # With the sizes known, so are the depths, and the steel for shear need not allow for larger bars.
        allowed = tuple(size for size in diameters if size in rules.diameters)
        section = replace(demand.section, rules=replace(rules, diameters=allowed))
        estimates = _estimates(with_shear_steel(rasters, demand, max(diameters)), section, locked)
        edges = _Result((), _edge_mass(demand, diameters))
        trials += [
            (edges + result, section) for result in _faces(estimates, section, diameters, prices, progress)
        ]
    found = {}
    for name, weight, price in zip(ALTERNATIVES, WEIGHTS, prices, strict=True):
        best, section = min(trials, key=lambda trial: trial[0].cost(price))
        found[name] = fewer_marks(best.zones, demand.slab, section, weight * mark_cost)
    return found


def _faces(
    estimates: Mapping[Layer, Sequence[_Estimate]],
    section: Section,
    diameters: Sequence[float],
    prices: Sequence[float],
    progress: Progress,
) -> list[_Result]:
    """All four layers, for each price of a zone."""
    totals = [_Result((), 0.0) for _ in prices]
    for face in (LAYERS[:2], LAYERS[2:]):
        progress("Laying out bars", int(is_top(face[0])), 2)
        outer, inner = sorted(face, key=section.is_outer, reverse=True)
        first = _layer(estimates[outer], [section] * len(prices), diameters, prices)
        rests = [section.resting_on(result.zones) for result in first]
        second = _layer(estimates[inner], rests, diameters, prices)
        pairs = [a + b for a, b in zip(first, second, strict=True)]
        for index, price in enumerate(prices):
            totals[index] += min(pairs, key=lambda pair: pair.cost(price))
    return totals


def _estimates(
    rasters: Mapping[Layer, Raster], section: Section, locked: Sequence[BarZone]
) -> dict[Layer, list[_Estimate]]:
    """The inner layers are taken to rest on small bars at the bottom, and middling ones at the top."""
    sizes = sorted(section.rules.diameters)
    guess = Section(section.h, section.rules, sizes[0], sizes[len(sizes) // 2])
    found: dict[Layer, list[_Estimate]] = {layer: [] for layer in rasters}
    for layer, raster in rasters.items():
        for scheme in schemes.schemes_for(raster, guess, [zone for zone in locked if zone.layer == layer]):
            fixed = scheme.clash + sum(schemes.mass_of(scheme.strips, guess, zone) for zone in scheme.given)
            alone = schemes.shortfall(scheme.strips, guess, scheme.given)
            stretches = schemes.first_stretches(scheme, guess) if alone else None
            found[layer].append(_Estimate(scheme, fixed, alone, stretches))
    return found


def _diameters(
    demand: Demand, estimates: Mapping[Layer, Sequence[_Estimate]], zone_cost: float
) -> list[tuple[float, ...]]:
    """Sets of sizes for the whole slab. Those of a given mesh and of locked zones count among them.

    The estimate flatters large bars, whose zones are the most wasteful. So where it is close, a slab that is
    quick to lay out also tries the best set without the largest.
    """
    section, rules = demand.section, demand.section.rules
    given: set[float] = set()
    for own in estimates.values():
        given |= set.intersection(*({zone.diameter for zone in estimate.scheme.given} for estimate in own))
    others = sorted(set(rules.diameters) - given)
    room = max(rules.max_diameters - len(given), int(given.isdisjoint(rules.diameters)))

    def cost(sizes: tuple[float, ...]) -> float:
        layers = (min(one.cost(sizes, zone_cost, section) for one in own) for own in estimates.values())
        return _edge_mass(demand, sizes) + sum(layers)

    sets = (tuple(sorted({*given, *more})) for more in combinations(others, min(room, len(others))))
    (least, best), *rest = sorted((cost(sizes), sizes) for sizes in sets)
    smaller = [sizes for estimate, sizes in rest if max(sizes) < max(best) and estimate < CLOSE * least]
    return [best, *smaller[: int(demand.slab.polygon().area <= LARGE_SLAB)]]


def _edge_mass(demand: Demand, diameters: Sequence[float]) -> float:
    """In kg, of the fewest bars at the free edges."""
    size = trimming.edge_sizes(set(diameters), demand.section.rules)[0]
    length = 2 * sum(strip.edge.length for strip in demand.free_strips)
    return length * trimming.least_count(size) * float(bars.mass_per_metre(size))


def _layer(
    estimates: Sequence[_Estimate],
    sections: Sequence[Section],
    diameters: Sequence[float],
    prices: Sequence[float],
) -> list[_Result]:
    """The best layout of one layer for each price of a zone, and the section that goes with that price."""
    first: dict[tuple[Scheme, Section], Candidates | None] = {}
    found: dict[Section, list[_Result]] = {section: [] for section in sections}
    for section, price in zip(sections, prices, strict=True):
        ranked = sorted(((one.cost(diameters, price, section), n) for n, one in enumerate(estimates)))
        results = found[section]
        for tried, (estimate, index) in enumerate(ranked):
            best = min((result.cost(price) for result in results), default=math.inf)
            # Further schemes are tried only while every layout so far is far worse than their estimate.
            if tried and estimate * (1.0 if tried < TRIED else 1.5) >= best:
                break
            scheme = estimates[index].scheme
            if (scheme, section) not in first:
                first[scheme, section] = schemes.candidates(scheme, section, 0, diameters, scheme.given)
            zones = schemes.lay_out(scheme, section, diameters, price, first[scheme, section])
            mass = sum(schemes.mass_of(scheme.strips, section, zone) for zone in zones)
            missing = scheme.clash + schemes.shortfall(scheme.strips, section, zones)
            results.append(_Result(tuple(zones), mass + missing))
    return [
        min(found[section], key=lambda result: result.cost(price))
        for section, price in zip(sections, prices, strict=True)
    ]
