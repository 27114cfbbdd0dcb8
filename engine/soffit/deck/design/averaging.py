"""The lengths along the bridge over which Pacoste et al. (2012) let the ultimate forces be averaged, in m."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from soffit.checks import Check, CheckKind, Criterion, Section, bending
from soffit.deck.design.actions import NO_FORCE
from soffit.deck.design.bars import in_layers
from soffit.deck.design.influence import SHEARS, vehicles_of
from soffit.deck.design.traced import TracedDeck
from soffit.deck.hand import averaging
from soffit.eurocode.bars import METRE
from soffit.governing import first_largest
from soffit.tracing import given, solved, step, value_of
from soffit.types import Number

AVERAGING = CheckKind("averaging", "Averaging length")
_SOURCE = "Pacoste et al. (2012)"


def check_averaging(deck: TracedDeck) -> Iterator[Check]:
    """Check each force that is averaged, in the span and on the cantilevers, where the least length is allowed."""
    model, grid, bars = deck.model, deck.grid, deck.bars
    axles = [axle for vehicle in vehicles_of(model) for axle in vehicle.axles]
    sizes = (
        given("span", model.plate.span, "l_m"),
        deck.surfacing,
        solved("Least wheel size across the deck", "b", min(a.wheel_width for a in axles), "m"),
        solved("Least wheel size along the bridge", "l", min(a.wheel_length for a in axles), "m"),
    )
    left, right = model.plate.supports
    outside = np.where(
        grid.from_left, (grid.y <= left) | (grid.y > right), (grid.y < left) | (grid.y >= right)
    )
    acts = deck.actions.ultimate > -NO_FORCE  # a free edge has no force, but counts as the thinnest section
    sections = Section(model.materials, METRE * grid.thickness, bars.d)
    forces = (
        ("moment", model.averaging[0], np.indices(acts[:2].shape)[0], acts[:2]),
        ("shear", model.averaging[1], bars.shear.faces, acts[SHEARS] & grid.in_shear),
    )
    for (force, length, layers, counts), part in product(forces, ("span", "cantilever")):
        among = counts & (outside == (part == "cantilever"))
        if not (length and among.any()):
            continue
        lengths = _allowed(force, part, *in_layers(sections, bars.provided, layers), *map(value_of, sizes))
        row, at = divmod(first_largest(np.where(among, -lengths, -np.inf)), len(grid.y))
        layer = int(layers[row, at])
        strip = deck.strip(layer, at)
        allowed = step(
            "Longest length allowed",
            "w_max",
            _allowed(force, part, strip.section, strip.bars.area, *sizes),
            "m",
            digits=2,
        )
        found = deck.found_at(layer, at) | {"description": f"{force.capitalize()}, {part}", "part": part}
        found["ξ"] = bending.check_neutral_axis(strip.section, strip.bars.area).value
        criterion = Criterion(given(f"averaging_{force}", length, "w"), allowed, "m", _SOURCE)
        yield AVERAGING.check(criterion, force, part, advice="Average over a shorter length", **found)


def _allowed(force: str, part: str, section: Section, steel: Number, *sizes: Number) -> Number:
    """On a cantilever, the smallest wheel is taken at its worst distance from the section."""
    span, surfacing, across, along = sizes
    h, d, ratio = section.h / METRE, section.d / METRE, bending.check_neutral_axis(section, steel).value
    if part == "span":
        rule = averaging.moment_averaging_width if force == "moment" else averaging.shear_averaging_width
        return rule(h, span, ratio, section.materials.fck, 0.0)
    if force == "moment":
        return averaging.cantilever_moment_width(h, d, along, surfacing, 0.0, ratio)
    return averaging.cantilever_shear_width(d, along, across, surfacing, 1.0)
