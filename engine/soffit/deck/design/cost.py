"""The transverse steel that each hand method would have asked for, under the same traffic as the plate."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np

from soffit.deck.design.actions import Actions
from soffit.deck.design.bars import required_steel
from soffit.deck.design.envelope import traffic_envelope
from soffit.deck.design.grid import Grid
from soffit.deck.design.influence import Influence, Influences, vehicles_of
from soffit.deck.design.model import DeckModel
from soffit.deck.hand.beam import Beam
from soffit.deck.hand.forces import DummyLoads, beam_force
from soffit.deck.hand.methods import MOMENT_METHODS, Method, width_or_nan
from soffit.deck.hand.model import Deck, Situation, Wheel
from soffit.deck.plate.model import MY
from soffit.deck.safety import dummies_for
from soffit.eurocode.bars import steel_mass
from soffit.traffic.road import Vehicle
from soffit.types import Array, Mask

_FACES = np.array([1.0, -1.0])[:, None, None]  # sagging for the bottom, hogging for the top


@dataclass(frozen=True, eq=False)
class Cost:
    """Arrays are indexed by face, bottom first, and section. Where not `covered`, they hold the plate's values."""

    method: str
    moments: Array  # ultimate, kNm/m
    steel: Array  # required, mm²/m
    covered: Mask

    def mass(self, grid: Grid) -> Array:
        """The mass of steel in each face, in kg per metre of bridge."""
        return np.asarray(np.sum(steel_mass(self.steel, grid.shares), axis=1))


def steel_costs(model: DeckModel, actions: Actions, deck: Deck, chalmers: DummyLoads) -> list[Cost]:
    """The plate comes first. A method covers a section if it has a width for every wheel that is adverse there."""
    grid, by_plate = actions.grid, actions.ultimate[:2]
    costs = [
        Cost("plate", by_plate, required_steel(model, grid, by_plate), np.ones(by_plate.shape, dtype=bool))
    ]
    widths = np.diff(grid.edges)
    per_strip = Beam(deck, Wheel(grid.edges[:-1] + widths / 2, widths, load=widths)).moment(grid.y[:, None])
    strips = _adverse(_FACES * per_strip)
    permanent = list(_FACES[:, 0] * actions.permanent[:, None, MY])
    for name, method in MOMENT_METHODS.items():
        found = {
            one: _vehicle(model, grid, deck, one, method, dummies_for(name, chalmers))
            for one in vehicles_of(model)
        }
        influences = Influences(strips, {one: _adverse(value) for one, (value, _) in found.items()})
        covered = np.all([covers for _, covers in found.values()], axis=0)
        traffic = traffic_envelope(model, grid, influences).value
        moments = np.where(covered, model.factors.ultimate(model.parameters, permanent, traffic), by_plate)
        costs.append(Cost(name, moments, required_steel(model, grid, moments), covered))
    return costs


def _adverse(value: Array) -> Influence:
    value = np.maximum(value, 0)
    return Influence(value, value[..., None], np.zeros_like(value))


def _vehicle(
    model: DeckModel, grid: Grid, deck: Deck, vehicle: Vehicle, method: Method, dummies: DummyLoads
) -> tuple[Array, Mask]:
    """The moment of the worst run of axles. Wheels in line share their width plus the length of the run."""
    centres = model.carriageway.centres(vehicle.width)
    covered = np.ones((2, len(grid.y)), dtype=bool)
    lines: dict[tuple[float, float, float], tuple[Array, Array]] = {}
    for kind in {axle.kind for axle in vehicle.axles}:
        track, width, length = kind
        y = centres + np.array([-track / 2, track / 2])[:, None, None]
        s = Situation(deck, Wheel(y, width, length, 0.5), grid.y[:, None])
        moment, spread = np.broadcast_arrays(beam_force("moment", s, dummies), width_or_nan(method, s))
        covered &= ~(np.isnan(spread) & (_FACES[..., None] * moment > 0)).any(axis=(1, 3))
        lines[kind] = moment, np.nan_to_num(spread, nan=np.inf)
    worst = np.zeros((2, len(grid.y), len(centres)))
    for first, last in combinations_with_replacement(sorted({axle.x for axle in vehicle.axles}), 2):
        loads: dict[tuple[float, float, float], float] = defaultdict(float)
        for axle in vehicle.axles:
            loads[axle.kind] += axle.load * (first <= axle.x <= last)
        total = sum(
            load * lines[kind][0] / (lines[kind][1] + last - first) for kind, load in loads.items() if load
        )
        worst = np.maximum(worst, _FACES * np.sum(total, axis=0))
    return worst, covered
