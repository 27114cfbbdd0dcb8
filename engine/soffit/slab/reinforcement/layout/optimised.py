"""The optimised layout. It chooses the slab's diameters first, and then a scheme and its zones for each layer.

It does this for three costs of a zone, which give the three alternatives.
"""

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
from soffit.slab.reinforcement.layout.cover import Candidates, comparable
from soffit.slab.reinforcement.layout.raster import Raster
from soffit.slab.reinforcement.layout.schemes import Scheme
from soffit.slab.reinforcement.layout.shear_steel import with_shear_steel
from soffit.slab.reinforcement.layout.stretches import Stretches
from soffit.slab.reinforcement.layout.tidying import fewer_marks
from soffit.slab.reinforcement.rules import ALTERNATIVES, LARGE_SLAB, Alternative
from soffit.slab.reinforcement.section import Section
from soffit.types import Progress

WEIGHTS = (3.0, 1.0, 0.15)  # Each alternative multiplies the costs of a zone and of a mark by its weight.
USUAL_LARGEST = 20.0  # mm: this bar sets the effective depth until the diameters are chosen
CLOSE_ESTIMATE = 1.06  # Smaller diameters are also tried if their estimate is within this factor of the best.
SCHEMES_TRIED = 2  # This many schemes may be laid out in full, for each layer and alternative.
FAR_WORSE = 1.5  # More are tried only while the best layout costs this many times their estimate.


@dataclass(frozen=True, eq=False)
class _Estimate:
    """A scheme's cost before it is laid out.

    given_cost: the cost of its base mesh and locked zones.
    missing_cost: the cost of the steel that is missing if no bars are added to those.
    """

    scheme: Scheme
    given_cost: float
    missing_cost: float
    stretches: Stretches | None

    def cost(self, diameters: Sequence[float], zone_cost: float, section: Section) -> float:
        if any(zone.diameter not in diameters for zone in self.scheme.given):
            return math.inf
        if self.stretches is None or not self.scheme.options(0, diameters):
            return comparable(self.given_cost + self.missing_cost)
        next_options = self.scheme.options(1, diameters)
        added = self.stretches.estimate(diameters, next_options, zone_cost, section.rules.smallest_zone)
        return comparable(self.given_cost + added)


@dataclass(frozen=True)
class _Trial:
    """Some zones and their mass in kg, which includes the cost of any steel that is missing."""

    zones: tuple[BarZone, ...]
    mass: float

    def __add__(self, other: "_Trial") -> "_Trial":
        return _Trial(self.zones + other.zones, self.mass + other.mass)

    def cost(self, zone_cost: float) -> float:
        return comparable(self.mass + zone_cost * len(self.zones))


def optimised(
    demand: Demand, rasters: Mapping[Layer, Raster], locked: Sequence[BarZone], progress: Progress
) -> dict[Alternative, list[BarZone]]:
    """The zones of each alternative, which include the `locked` ones."""
    rules = demand.section.rules
    zone_cost, mark_cost = rules.costs(demand.slab.polygon().area)
    progress("Choosing bar sizes", 0, 1)
    usual = max((size for size in rules.diameters if size <= USUAL_LARGEST), default=min(rules.diameters))
    rough_estimates = _estimates(with_shear_steel(rasters, demand, usual), demand.section, locked)
    prices = [weight * zone_cost for weight in WEIGHTS]
    trials = []
    for diameters in _diameter_sets(demand, rough_estimates, zone_cost):
        # The diameters fix the effective depths, so the steel for shear need not allow for larger bars.
        allowed = tuple(size for size in diameters if size in rules.diameters)
        section = replace(demand.section, rules=replace(rules, diameters=allowed))
        estimates = _estimates(with_shear_steel(rasters, demand, max(diameters)), section, locked)
        edges = _Trial((), _edge_mass(demand, diameters))
        trials += [
            (edges + result, section)
            for result in _lay_out_slab(estimates, section, diameters, prices, progress)
        ]
    found = {}
    for name, weight, price in zip(ALTERNATIVES, WEIGHTS, prices, strict=True):
        best, section = min(trials, key=lambda trial: trial[0].cost(price))
        found[name] = fewer_marks(best.zones, demand.slab, section, weight * mark_cost)
    return found


def _lay_out_slab(
    estimates: Mapping[Layer, Sequence[_Estimate]],
    section: Section,
    diameters: Sequence[float],
    prices: Sequence[float],
    progress: Progress,
) -> list[_Trial]:
    """The best layout of all four layers, for each price of a zone. An inner layer rests on the outer one."""
    totals = [_Trial((), 0.0) for _ in prices]
    for face in (LAYERS[:2], LAYERS[2:]):
        progress("Laying out bars", int(is_top(face[0])), 2)
        outer, inner = sorted(face, key=section.is_outer, reverse=True)
        first = _lay_out_layer(estimates[outer], [section] * len(prices), diameters, prices)
        inner_sections = [section.resting_on(result.zones) for result in first]
        second = _lay_out_layer(estimates[inner], inner_sections, diameters, prices)
        pairs = [a + b for a, b in zip(first, second, strict=True)]
        for index, price in enumerate(prices):
            totals[index] += min(pairs, key=lambda pair: pair.cost(price))
    return totals


def _estimates(
    rasters: Mapping[Layer, Raster], section: Section, locked: Sequence[BarZone]
) -> dict[Layer, list[_Estimate]]:
    """Every scheme of each layer. The outer bars are assumed to be small at the bottom and medium at the top."""
    sizes = sorted(section.rules.diameters)
    guess = Section(section.h, section.rules, sizes[0], sizes[len(sizes) // 2])
    found: dict[Layer, list[_Estimate]] = {layer: [] for layer in rasters}
    for layer, raster in rasters.items():
        for scheme in schemes.schemes_for(raster, guess, [zone for zone in locked if zone.layer == layer]):
            given_cost = scheme.clash_cost + sum(
                schemes.mass_of(scheme.strips, guess, zone) for zone in scheme.given
            )
            missing_cost = schemes.missing_steel_cost(scheme.strips, guess, scheme.given)
            stretches = schemes.first_stretches(scheme, guess) if missing_cost else None
            found[layer].append(_Estimate(scheme, given_cost, missing_cost, stretches))
    return found


def _diameter_sets(
    demand: Demand, estimates: Mapping[Layer, Sequence[_Estimate]], zone_cost: float
) -> list[tuple[float, ...]]:
    """One or two sets of diameters to try for the whole slab. They include those of a given mesh or a locked zone.

    The estimate is too low for large bars, because their zones waste the most steel. So a small slab, which is
    quick to lay out, also tries the best set without the largest bar if its estimate is close.
    """
    section, rules = demand.section, demand.section.rules
    given: set[float] = set()
    for of_layer in estimates.values():
        given |= set.intersection(
            *({zone.diameter for zone in estimate.scheme.given} for estimate in of_layer)
        )
    others = sorted(set(rules.diameters) - given)
    free_choices = max(rules.max_diameters - len(given), int(given.isdisjoint(rules.diameters)))

    def cost(sizes: tuple[float, ...]) -> float:
        layers = (
            min(estimate.cost(sizes, zone_cost, section) for estimate in of_layer)
            for of_layer in estimates.values()
        )
        return comparable(_edge_mass(demand, sizes) + sum(layers))

    sets = (tuple(sorted({*given, *more})) for more in combinations(others, min(free_choices, len(others))))
    (least, best), *other_sets = sorted((cost(sizes), sizes) for sizes in sets)
    smaller = [
        sizes
        for estimate, sizes in other_sets
        if max(sizes) < max(best) and estimate < CLOSE_ESTIMATE * least
    ]
    return [best, *smaller[: int(demand.slab.polygon().area <= LARGE_SLAB)]]


def _edge_mass(demand: Demand, diameters: Sequence[float]) -> float:
    """The mass in kg of the fewest bars that the free edges may have."""
    size = trimming.edge_sizes(set(diameters), demand.section.rules)[0]
    length = 2 * sum(strip.edge.length for strip in demand.free_strips)
    return length * trimming.least_count(size) * float(bars.mass_per_metre(size))


def _lay_out_layer(
    estimates: Sequence[_Estimate],
    sections: Sequence[Section],
    diameters: Sequence[float],
    prices: Sequence[float],
) -> list[_Trial]:
    """The best layout of one layer for each price of a zone. `sections` has one section for each price."""
    first: dict[tuple[Scheme, Section], Candidates | None] = {}
    found: dict[Section, list[_Trial]] = {section: [] for section in sections}
    for section, price in zip(sections, prices, strict=True):
        ranked = sorted(
            ((estimate.cost(diameters, price, section), n) for n, estimate in enumerate(estimates))
        )
        results = found[section]
        for tried, (estimate, index) in enumerate(ranked):
            best = min((result.cost(price) for result in results), default=math.inf)
            if tried and estimate * (1.0 if tried < SCHEMES_TRIED else FAR_WORSE) >= best:
                break
            scheme = estimates[index].scheme
            if (scheme, section) not in first:
                first[scheme, section] = schemes.candidates(scheme, section, 0, diameters, scheme.given)
            zones = schemes.lay_out(scheme, section, diameters, price, first[scheme, section])
            mass = sum(schemes.mass_of(scheme.strips, section, zone) for zone in zones)
            missing = scheme.clash_cost + schemes.missing_steel_cost(scheme.strips, section, zones)
            results.append(_Trial(tuple(zones), mass + missing))
    return [
        min(found[section], key=lambda result: result.cost(price))
        for section, price in zip(sections, prices, strict=True)
    ]
