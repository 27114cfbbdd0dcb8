"""The plate's influence surfaces, reduced to what the placing of traffic across the road needs."""

from dataclasses import dataclass

import numpy as np

from soffit.deck.design.grid import Grid
from soffit.deck.design.model import DeckModel
from soffit.deck.plate.forces import MAX_LENGTH, blocks, loads_at_once
from soffit.deck.plate.model import MXY, MY, VX, VY
from soffit.deck.plate.response import Sections, cut, load
from soffit.deck.plate.system import System, system_for
from soffit.deck.plate.waves import Train
from soffit.governing import EQUAL_WITHIN, first_largest
from soffit.traffic.road import UNIT_TANDEM, Axle, Vehicle, spread_size
from soffit.types import Array

# The effects that traffic is placed for, as factors on mx, my, mxy, vx and vy. Traffic can be mirrored along
# the bridge, which turns mxy round, so m + mxy has the envelope of the design moment m + |mxy|. The first
# four effects are the moments on the layers of bars.
EFFECTS = {
    "bottom across": (0, 1, 1, 0, 0),
    "top across": (0, -1, 1, 0, 0),
    "bottom along": (1, 0, 1, 0, 0),
    "top along": (-1, 0, 1, 0, 0),
    "vy max": (0, 0, 0, 0, 1),
    "vy min": (0, 0, 0, 0, -1),
    # While a face is in tension, the shear is no more than itself plus that moment over 1 m.
    "vy + my": (0, 1, 0, 0, 1),
    "vy − my": (0, -1, 0, 0, 1),
    "−vy + my": (0, 1, 0, 0, -1),
    "−vy − my": (0, -1, 0, 0, -1),
}
FACTORS = np.array(list(EFFECTS.values()), dtype=float)
SHEARS = slice(4, 6)
SENSES = (1.0, -1.0)  # of the two effects of one force: its largest value, then its smallest
SHEAR_BOUNDS = np.array([[6, 7], [8, 9]])  # by the sense of the shear, then the face in tension
_STEP_ALONG = 0.1  # m
_GROWTH = 1.25


@dataclass(frozen=True, eq=False)
class Influence:
    """The worst effect of a load at each place across the road, indexed by effect, section and place.

    `value` is 0 where the load only relieves. `forces` has one more axis: the coincident forces.
    """

    value: Array
    forces: Array
    x: Array  # of a vehicle's reference point, from the section


@dataclass(frozen=True, eq=False)
class Influences:
    strips: Influence  # of 1 kN/m² on the adverse parts of each strip
    vehicles: dict[Vehicle, Influence]


def vehicles_of(model: DeckModel) -> tuple[Vehicle, ...]:
    return (*([UNIT_TANDEM] if model.loading.model_1 else []), *model.loading.lone_vehicles)


def spread_wheel(model: DeckModel, axle: Axle, y: Array) -> tuple[Array, float]:
    """Width and length at the mid-plane of wheels at `y`. The edge of the deck stops the spread."""
    through = model.loading.surfacing, model.thinnest()
    width, length = (spread_size(size, *through) for size in (axle.wheel_width, axle.wheel_length))
    return np.minimum(width, 2 * np.minimum(y, model.plate.width - y)), float(length)


def plate_influences(model: DeckModel, grid: Grid) -> tuple[Influences, Array]:
    """The influences, and the forces of an endless 1 kN/m on each strip and edge, by force, section and line."""
    vehicles = vehicles_of(model)
    contact = min(min(a.wheel_width, a.wheel_length) for vehicle in vehicles for a in vehicle.axles)
    system = system_for(model.plate, float(spread_size(contact, model.loading.surfacing, model.thinnest())))
    sections = cut(system, grid.y, grid.from_left)
    strips, lines = _strips(model, grid, system, sections)
    return Influences(strips, {one: _vehicle(model, grid, system, sections, one) for one in vehicles}), lines


def _weights(
    model: DeckModel, system: System, x: Array, length: Array | float, train: Train = ((0.0, 1.0),)
) -> Array:
    """The weights of the waves for loads at `x` from the section, with my and vy averaged."""
    weights = system.waves.weights(-x, length, 0.0, train)
    for force, averaging in zip((MY, VY), model.averaging, strict=True):
        if averaging:
            weights[force] = system.waves.weights(-x, length, averaging, train)[force]
    return weights


def _growing_distances(first: float, reach: float) -> Array:
    return np.geomspace(first, reach, 2 + int(np.log(reach / first) / np.log(_GROWTH)))


def _strips(model: DeckModel, grid: Grid, system: System, sections: Sections) -> tuple[Influence, Array]:
    ends = np.append(0, _growing_distances(0.1, min(4 * model.plate.reach, MAX_LENGTH)))
    ahead = _weights(model, system, (ends[1:] + ends[:-1]) / 2, np.diff(ends)) * np.diff(ends)[:, None]
    behind = ahead * np.where(np.isin(np.arange(5), (MXY, VX)), -1, 1)[:, None, None]
    weights = np.concatenate([ahead, behind], axis=1)
    sliver, width = 1e-5, model.plate.width
    start, end = np.append(grid.edges[:-1], [0, width - sliver]), np.append(grid.edges[1:], [sliver, width])
    forces = np.empty((len(FACTORS), len(grid.y), len(start), 5))
    lines = np.empty((5, len(grid.y), len(start)))
    for block in blocks(len(start), loads_at_once(system)):
        loaded = load(system, start[block], end[block])
        for index in range(len(grid.y)):
            spectrum = loaded.spectrum(sections, index)
            cells = weights @ spectrum
            adverse = np.tensordot(FACTORS, cells, 1) > EQUAL_WITHIN  # less is the rounding of a zero
            forces[:, index, block] = (adverse.transpose(2, 0, 1) @ cells.T).swapaxes(0, 1)
            lines[:, index, block] = spectrum[:, 0]
    forces = forces[:, :, :-2] * np.diff(grid.edges)[:, None]
    value = np.einsum("ef,esnf->esn", FACTORS, forces)
    return Influence(value, forces, np.zeros_like(value)), lines


def _vehicle(model: DeckModel, grid: Grid, system: System, sections: Sections, vehicle: Vehicle) -> Influence:
    centres, places = model.carriageway.centres(vehicle.width), _places_along(vehicle, model.plate.reach)
    kinds = dict.fromkeys(axle.kind for axle in vehicle.axles)
    rows = [
        _WheelRow.of(model, system, [a for a in vehicle.axles if a.kind == kind], places) for kind in kinds
    ]
    shape, weight = (len(FACTORS), len(grid.y), len(centres)), sum(axle.load for axle in vehicle.axles)
    value, x, forces = np.empty(shape), np.empty(shape), np.empty((*shape, 5))
    for block in blocks(len(centres), max(1, loads_at_once(system) // len(rows))):
        solved = []
        for row in rows:
            y = centres[block] + row.offsets[:, None]
            distinct, which = np.unique(y.round(9), return_inverse=True)
            width, _ = spread_wheel(model, row.axles[0], distinct)
            solved.append((load(system, distinct - width / 2, distinct + width / 2), which))
        across = np.arange(len(centres[block]))
        for index in range(len(grid.y)):
            total = np.zeros((5, len(places), len(across)))
            for row, (loaded, which) in zip(rows, solved, strict=True):
                total += row.weights @ loaded.spectrum(sections, index)[..., which].mean(axis=2)
            effects = np.tensordot(FACTORS, total, 1)
            best = first_largest(effects, axis=1, scale=weight)
            value[:, index, block] = np.take_along_axis(effects, best[:, None], 1)[:, 0]
            x[:, index, block] = places[best]
            forces[:, index, block] = total[:, best, across].transpose(1, 2, 0)
    relieves = value <= EQUAL_WITHIN * weight
    value[relieves] = forces[relieves] = 0
    return Influence(value, forces, x)


@dataclass(frozen=True, eq=False)
class _WheelRow:
    """Axles with the same wheels. They differ only along the bridge, so they share their solves."""

    axles: list[Axle]
    offsets: Array
    weights: Array

    @classmethod
    def of(cls, model: DeckModel, system: System, axles: list[Axle], places: Array) -> "_WheelRow":
        _, length = spread_wheel(model, axles[0], np.zeros(1))
        weights = _weights(model, system, places, length, [(axle.x, axle.load) for axle in axles])
        return cls(axles, np.unique([-axles[0].track / 2, axles[0].track / 2]), weights)


def _places_along(vehicle: Vehicle, reach: float) -> Array:
    """Trial positions of the reference point: close while an axle is near, and each axle on the section."""
    axles = -np.array([axle.x for axle in vehicle.axles])
    first, last, near = axles.min(), axles.max(), 1.5
    steps = np.arange(np.floor((first - near) / _STEP_ALONG), np.ceil((last + near) / _STEP_ALONG) + 1)
    away = _growing_distances(near * _GROWTH, min(max(reach, 4 * near), MAX_LENGTH / 2))
    return np.unique(np.concatenate([axles, _STEP_ALONG * steps, first - away, last + away]).round(9))
