"""Envelopes of road traffic against statics, and against wheels placed one by one."""

from dataclasses import replace

import numpy as np
import pytest

from soffit.deck.design.actions import actions_on
from soffit.deck.design.influence import EFFECTS, FACTORS
from soffit.deck.design.model import DeckModel, Factors, Loading
from soffit.deck.plate.forces import Wheel, wheel_forces
from soffit.deck.plate.model import MY, VY, EdgeBeam, Plate
from soffit.eurocode import RECOMMENDED
from soffit.traffic.road import Axle, LoadModel1, Vehicle

PLATE = Plate(4, 2, 1.5, (0.25, 0.35, 0.3), 0.2, edge_beams=(EdgeBeam(0.4, 0.5), None))
TRUCK = Vehicle(
    "truck", (Axle(0, 80, 2.1, 0.3, 0.2), Axle(3.1, 190, 1.8, 0.6, 0.25), Axle(4.4, 150, 1.8, 0.6, 0.25))
)
ROW = {name: index for index, name in enumerate(EFFECTS)}


@pytest.fixture(scope="module")
def model_1():
    loading = Loading((0.6, 0.5), verge_load=4, parapet_load=1.5, footway_load=3, model_2=None)
    model = DeckModel(PLATE, loading)
    return model, actions_on(model)


@pytest.fixture(scope="module")
def truck():
    model = DeckModel(
        PLATE, Loading((0.6, 0.5), model_1=None, model_2=None, vehicle=TRUCK), averaging=(1.0, 1.5)
    )
    return model, actions_on(model)


def vehicle_forces(model, axles, centre, x, section, from_left):
    """Wheel by wheel, through the public plate function."""
    through, total = 2 * model.loading.surfacing + model.thinnest(), 0
    for axle in axles:
        for y in (centre - axle.track / 2, centre + axle.track / 2):
            wheel = Wheel(y, axle.wheel_width + through, axle.wheel_length + through)
            forces = wheel_forces(model.plate, wheel, section, -x - axle.x, 0.0, from_left)
            for force, width in zip((MY, VY), model.averaging, strict=True):
                if width:
                    forces[force] = wheel_forces(model.plate, wheel, section, -x - axle.x, width, from_left)[
                        force
                    ]
            total = total + axle.load / 2 * forces
    return total


def test_permanent_forces_are_those_of_statics(model_1):
    _, actions = model_1
    root = np.flatnonzero(actions.grid.y == 2)[0]
    slab = 25 * (0.25 * 2 * 1 + 0.1 * 2 / 2 * 2 / 3)
    weight, verges, surfacing = actions.permanent[..., root]
    assert weight[MY] == pytest.approx(-(slab + 25 * 0.2 * 2), rel=2e-4)
    assert verges[MY] == pytest.approx(-(1.5 * 2 + 4 * 0.6 * 1.7), rel=2e-4)
    assert (weight[VY], verges[VY]) == pytest.approx((-(25 * 0.6 + 5), -(1.5 + 2.4)))
    assert surfacing[MY] == pytest.approx(-2.3 * 1.4**2 / 2)


@pytest.mark.parametrize("effect", ["bottom across", "top across", "top along", "vy max"])
def test_the_reported_position_of_a_vehicle_gives_the_reported_forces(truck, effect):
    model, actions = truck
    envelope, grid = actions.characteristic, actions.grid
    at = ROW[effect], envelope.value[ROW[effect]].argmax()
    axles = next(one.axles for one in TRUCK.facings() if one.name == envelope.model[at])
    forces = vehicle_forces(
        model, axles, envelope.y[at][0], envelope.x[at][0], grid.y[at[1]], grid.from_left[at[1]]
    )
    assert envelope.forces[at] == pytest.approx(forces, abs=1e-3)
    assert envelope.value[at] == pytest.approx(FACTORS[at[0]] @ forces)


def test_no_position_of_the_vehicle_exceeds_the_envelope(truck):
    model, actions = truck
    rng, grid = np.random.default_rng(3), actions.grid
    centre, x = rng.uniform(1.8, 5.8, (150, 1)), rng.uniform(-5, 1, (150, 1))
    forces = vehicle_forces(model, TRUCK.axles, centre, x, grid.y[::3], grid.from_left[::3])
    moments = [row for name, row in ROW.items() if "vy" not in name]
    found, envelope = (
        np.tensordot(FACTORS, forces, 1).max(axis=1)[moments],
        actions.characteristic.value[moments, ::3],
    )
    assert np.all(found <= envelope + 0.005 * envelope.max(axis=1, keepdims=True))
    assert np.all(found.max(axis=1) > 0.8 * envelope.max(axis=1))


@pytest.mark.parametrize("effect", ["top across", "bottom along"])
def test_load_model_1_is_its_tandems_and_the_adverse_part_of_its_lanes(model_1, effect):
    model, actions = model_1
    envelope, grid, row = actions.characteristic, actions.grid, ROW[effect]
    at = row, envelope.value[row].argmax()
    section = grid.y[at[1]], grid.from_left[at[1]]
    total = 0
    for load, y, x in zip((300, 200), envelope.y[at], envelope.x[at], strict=False):
        if np.isfinite(y):
            axles = [Axle(place, load, 2, 0.4, 0.4) for place in (0, 1.2)]
            total += FACTORS[row] @ vehicle_forces(model, axles, y, x, *section)
    y, x = np.arange(0.05, 7.5, 0.1)[:, None], np.arange(-19.9, 20, 0.2)
    cells = np.tensordot(
        FACTORS[row], wheel_forces(PLATE, Wheel(y, 0.1, 0.2), section[0], x, 0.0, section[1]), 1
    )
    in_lane_1 = np.clip((1.5 - np.abs(y - envelope.lanes[at][0])) / 0.1 + 0.5, 0, 1)
    pressure = np.where((y > 0.6) & (y < 7), 2.5 + 6.5 * in_lane_1, 3.0)
    distributed = np.sum(np.maximum(cells, 0) * pressure) * 0.02
    assert envelope.value[at] - total == pytest.approx(distributed, rel=0.01)
    assert envelope.value[at] == pytest.approx(FACTORS[row] @ envelope.forces[at])


def test_a_wheel_that_the_kerb_keeps_near_the_section_still_shears_it():
    wheel = Vehicle("wheel", (Axle(0, 100, 0, 0.4, 0.4),))
    loading = Loading((0.5, 0.5), 0.05, model_1=None, model_2=None, vehicle=wheel)
    model = DeckModel(Plate(4, 2, 2, (0.6,) * 3), loading, support_width=0.8)
    actions = actions_on(model)
    at = np.flatnonzero(actions.grid.in_shear & (actions.grid.y < 2))[-1]
    at_kerb = vehicle_forces(model, wheel.axles, 0.7, 0.0, actions.grid.y[at], True)[VY]
    assert actions.grid.y[at] - 0.7 < 0.2 + 0.5
    assert actions.characteristic.value[ROW["vy min"], at] == pytest.approx(-at_kerb, rel=1e-3)


def test_a_crowd_alone_covers_the_adverse_parts_of_the_verges():
    plate = Plate(3, 3, 0, (0.3,) * 3)
    loading = Loading(
        (2.6, 0), footway_load=3, crowd_load=5, model_1=LoadModel1(*[(0, 0, 0)] * 2, 0), model_2=None
    )
    actions = actions_on(DeckModel(plate, loading))
    at = ROW["vy min"], np.flatnonzero(actions.grid.y == 3)[0]
    assert actions.characteristic.model[at] == "Crowd"
    assert actions.characteristic.value[at] == pytest.approx(5 * 2.6, rel=0.02)
    assert actions.frequent.value[at] == pytest.approx(0.4 * 5 * 2.6, rel=0.02)


def test_moments_in_service_are_not_averaged(truck):
    model, actions = truck
    peaks = actions_on(replace(model, averaging=(0, 0)))
    for combination in ("characteristic", "frequent"):
        assert actions.service(combination) == pytest.approx(peaks.service(combination))
    assert actions.ultimate[0].max() < 0.99 * peaks.ultimate[0].max()


def test_frequent_values_lie_between_the_two_factors(model_1):
    _, actions = model_1
    full, frequent = actions.characteristic.value, actions.frequent.value
    assert np.all((frequent >= 0.4 * full - 1e-9) & (frequent <= 0.75 * full + 1e-9))


def test_a_symmetric_deck_has_symmetric_envelopes_whatever_its_width():
    plate = replace(PLATE, span=4.13, cantilever=1.5, edge_beams=(None, None))
    value = actions_on(
        DeckModel(plate, Loading((0.37, 0.37), model_1=LoadModel1((0.9, 0.9, 0))))
    ).characteristic.value
    assert value[:4] == pytest.approx(value[:4, ::-1], rel=1e-3, abs=0.01)
    assert value[ROW["vy max"]] == pytest.approx(value[ROW["vy min"], ::-1], rel=1e-3, abs=0.01)


def test_relieving_permanent_loads_take_their_lower_factors():
    f = Factors()
    assert f.ultimate(RECOMMENDED, (10, -4, 2), 50) == pytest.approx(13.5 - 4 + 1.35 * 1.4 * 2 + 67.5)
    assert f.ultimate(RECOMMENDED, (-10, 4, -2), 50) == pytest.approx(-10 + 5.4 - 1.6 + 67.5)
    for combination, traffic in (("characteristic", 20), ("frequent", 13), ("quasi-permanent", 0.2 * 20)):
        in_service = Factors(psi_2=0.2).service(combination, (10, -4, -2), 20, 13)
        assert in_service == pytest.approx(10 - 4 - 1.6 + traffic)
