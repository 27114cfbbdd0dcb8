"""The envelope of road traffic, with the governing position and the coincident forces."""

from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from soffit.deck.design.grid import Grid
from soffit.deck.design.influence import Influence, Influences
from soffit.deck.design.model import DeckModel
from soffit.governing import first_largest
from soffit.traffic.road import TANDEM_AXLES, UNIT_TANDEM, LoadModel1, Vehicle
from soffit.traffic.road_lanes import covered, place_lanes
from soffit.types import Array

_LANES = len(TANDEM_AXLES)


@dataclass(frozen=True, eq=False)
class Envelope:
    """Arrays are indexed by effect and section first. A vehicle that does not act has NaN for its position."""

    value: Array  # the largest of each effect, never below 0
    forces: Array  # the five forces that coincide with it
    model: NDArray[np.str_]  # the governing load model; empty where all traffic relieves
    y: Array  # (..., 3): centre lines of the tandems in lanes 1 to 3, or first that of a lone vehicle
    x: Array  # (..., 3): their first axles, from the section
    lanes: Array  # (..., 3): centre lines of the lanes


def traffic_envelope(
    model: DeckModel, grid: Grid, influences: Influences, on_axles: float = 1.0, on_distributed: float = 1.0
) -> Envelope:
    """The worst of all the load models, each with these factors on its parts."""
    found = [_lone(model, one, influences.vehicles[one], on_axles) for one in model.loading.lone_vehicles]
    if lm1 := model.loading.model_1:
        found.insert(0, _model_1(model, grid, influences, lm1, on_axles, on_distributed))
    if model.loading.crowd_load:
        found.append(_crowd(model, grid, influences.strips, on_distributed))
    values = np.array([one.value for one in found])
    worst = first_largest(values, axis=0, scale=values.max()), *np.indices(found[0].value.shape)
    return Envelope(
        *(np.array([getattr(one, part.name) for one in found])[worst] for part in fields(Envelope))
    )


def _lone(model: DeckModel, vehicle: Vehicle, influence: Influence, factor: float) -> Envelope:
    across = first_largest(influence.value, axis=2, scale=influence.value.max())
    best = *np.indices(across.shape), across
    value = factor * influence.value[best]
    y, x, lanes = np.full((3, *value.shape, _LANES), np.nan)
    y[..., 0] = np.where(value > 0, model.carriageway.centres(vehicle.width)[across], np.nan)
    x[..., 0] = np.where(value > 0, influence.x[best], np.nan)
    return Envelope(
        value, factor * influence.forces[best], np.where(value > 0, vehicle.name, ""), y, x, lanes
    )


def _crowd(model: DeckModel, grid: Grid, strips: Influence, factor: float) -> Envelope:
    """Group gr3 of EN 1991-2 table 4.4a."""
    road = model.carriageway
    pressure = (
        factor
        * model.loading.crowd_load
        * (1 - covered(grid.edges, np.array(road.left), np.array(road.right)))
    )
    value = strips.value @ pressure
    nowhere = np.full((3, *value.shape, _LANES), np.nan)
    return Envelope(value, pressure @ strips.forces, np.where(value > 0, "Crowd", ""), *nowhere)


def _model_1(
    model: DeckModel,
    grid: Grid,
    influences: Influences,
    lm1: LoadModel1,
    on_axles: float,
    on_distributed: float,
) -> Envelope:
    road, tandem, strips = model.carriageway, influences.vehicles[UNIT_TANDEM], influences.strips
    shape = tandem.value.shape[:2]
    by_tandem, by_strip = (part.value.reshape(-1, part.value.shape[2]) for part in (tandem, strips))
    layout = place_lanes(road, lm1, on_axles * by_tandem, grid.edges, on_distributed * by_strip)
    centres, across = layout.lane_centres.reshape(*shape, -1), layout.tandems.reshape(*shape, -1)
    count = centres.shape[2]

    on_road = covered(grid.edges, np.array(road.left), np.array(road.right))
    in_lanes = covered(grid.edges, centres - road.lane_width / 2, centres + road.lane_width / 2)
    pressure = (lm1.pressures[:count] - lm1.remaining) @ in_lanes
    pressure += lm1.remaining * on_road + model.loading.footway_load * (1 - on_road)
    placed = *np.indices(shape)[..., None], across
    axles = on_axles * lm1.axles[:count]
    value = tandem.value[placed] @ axles + on_distributed * np.sum(pressure * strips.value, axis=2)
    forces = axles @ tandem.forces[placed] + on_distributed * np.einsum(
        "esn,esnf->esf", pressure, strips.forces
    )

    acts = tandem.value[placed] * axles > 0
    y, x, lanes = np.full((3, *shape, _LANES), np.nan)
    y[..., :count] = np.where(acts, road.centres(UNIT_TANDEM.width)[across], np.nan)
    x[..., :count] = np.where(acts, tandem.x[placed], np.nan)
    lanes[..., :count] = centres
    return Envelope(value, forces, np.where(value > 0, UNIT_TANDEM.name, ""), y, x, lanes)
