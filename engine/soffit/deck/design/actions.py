"""Everything that acts on each section of the deck, from the plate."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from soffit.deck.design.envelope import Envelope, traffic_envelope
from soffit.deck.design.grid import Grid, grid_for
from soffit.deck.design.influence import FACTORS, plate_influences
from soffit.deck.design.model import DeckModel, Factors, Service
from soffit.deck.plate.model import MY
from soffit.eurocode import Parameters
from soffit.traffic.road_lanes import covered
from soffit.types import Array

NO_FORCE = 5e-7  # kN/m or kNm/m: a smaller force is only the solver's rounding


@dataclass(frozen=True, eq=False)
class Actions:
    """Combined forces are indexed by effect and section. An effect is positive where it is adverse."""

    grid: Grid
    permanent: Array  # indexed by source of load, force and section
    characteristic: Envelope  # averaged as the model asks
    # Averaging relies on yielding, so the moments in service are the peaks.
    in_service: Envelope
    frequent: Envelope
    factors: Factors
    parameters: Parameters

    @cached_property
    def ultimate(self) -> Array:
        return np.asarray(self.factors.ultimate(self.parameters, self._effects, self.characteristic.value))

    @cached_property
    def coincident_moment(self) -> Array:
        """The moment my that acts together with each ultimate effect."""
        factors = self.factors.governing(self.parameters, self._effects, self.characteristic.value)
        return np.asarray(factors.combine(list(self.permanent[:, MY]), self.characteristic.forces[..., MY]))

    def service(self, combination: Service) -> Array:
        return np.asarray(
            self.factors.service(combination, self._effects, self.in_service.value, self.frequent.value)
        )

    @cached_property
    def _effects(self) -> list[Array]:
        return list(FACTORS @ self.permanent)


def actions_on(model: DeckModel) -> Actions:
    grid, f = grid_for(model), model.factors
    influences, lines = plate_influences(model, grid)
    characteristic = in_service = traffic_envelope(model, grid, influences)
    if model.averaging[0]:
        del influences  # on a wide deck they are most of the memory
        influences, _ = plate_influences(replace(model, averaging=(0.0, 0.0)), grid)
        in_service = traffic_envelope(model, grid, influences)
    frequent = traffic_envelope(model, grid, influences, f.psi_1_axles, f.psi_1_distributed)
    permanent = np.array([lines @ loads for loads in _permanent_lines(model, grid)])
    permanent[np.abs(permanent) < NO_FORCE] = 0  # or rounding would choose between the upper and lower factor
    return Actions(grid, permanent, characteristic, in_service, frequent, f, model.parameters)


def _permanent_lines(model: DeckModel, grid: Grid) -> tuple[Array, ...]:
    """The load of each source in kN per metre of bridge, on each strip and then on each edge."""
    loading, road, widths = model.loading, model.carriageway, np.diff(grid.edges)
    on_road = covered(grid.edges, np.array(road.left), np.array(road.right))
    slab = model.plate.thickness_at(grid.edges[:-1] + widths / 2) * widths
    beams = [beam.width * beam.height if beam else 0.0 for beam in model.plate.edge_beams]
    return (
        loading.concrete_weight * np.append(slab, beams),
        np.append(loading.verge_load * (1 - on_road) * widths, [loading.parapet_load] * 2),
        np.append(loading.surfacing * loading.surfacing_weight * on_road * widths, [0, 0]),
    )
