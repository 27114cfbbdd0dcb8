"""Bars, shear, punching and the steel by each method, against arithmetic done apart from the rules."""

from dataclasses import replace

import numpy as np
import pytest

from soffit.deck.design import rules
from soffit.deck.design.actions import actions_on
from soffit.deck.design.averaging import check_averaging
from soffit.deck.design.bars import bars_at, choose_bars
from soffit.deck.design.cost import steel_costs
from soffit.deck.design.grid import grid_for
from soffit.deck.design.model import DeckModel, Factors, GivenBars, Loading, Reinforcing
from soffit.deck.design.traced import TracedDeck
from soffit.deck.design.wheels import check_punching
from soffit.deck.hand.dummy import chalmers_dummy_loads
from soffit.deck.hand.model import Deck, Depths
from soffit.deck.plate.forces import Wheel, wheel_forces
from soffit.deck.plate.model import MY, VY, Plate
from soffit.errors import InputError
from soffit.traffic.road import Axle, Vehicle

STEEL = Reinforcing(40, 500, 42, 42, crack_combination="frequent")
MODEL = DeckModel(
    Plate(5, 2, 2, (0.4,) * 3), Loading((0.75, 0.75)), reinforcing=STEEL, averaging=(0, 2), support_width=0.8
)


@pytest.fixture(scope="module")
def actions():
    return actions_on(MODEL)


@pytest.fixture(scope="module")
def bars(actions):
    return choose_bars(MODEL, actions)


def punching(loading, actions, bars):
    checks = check_punching(TracedDeck(replace(MODEL, loading=loading), actions, bars))
    return {check.id.removeprefix("punching/"): check for check in checks}


def test_every_zone_passes_and_none_could_be_wider(actions, bars):
    assert max(used.max() for used in bars.utilisations.values()) <= 1
    for layer, zone in np.ndindex(bars.spacings.shape):
        wider = bars.spacings.copy()
        wider[layer, zone] += 25
        assert max(used[layer].max() for used in bars_at(MODEL, actions, wider).utilisations.values()) > 1


def test_bending_and_shear_at_the_worst_sections(actions, bars):
    ultimate, at = actions.ultimate, bars.utilisations["bending"][0].argmax()
    force = bars.provided[0, at] * 500 / 1.15
    resistance = force * (350 - force / (2 * 1000 * 40 / 1.5)) / 1e6
    assert bars.utilisations["bending"][0, at] == pytest.approx(ultimate[0, at] / resistance)
    at = bars.shear.diagonal[0].argmax()
    rho = bars.provided[bars.shear.faces[0, at], at] / 350e3
    resistance = 0.12 * (1 + (200 / 350) ** 0.5) * (100 * rho * 40) ** (1 / 3) * 350
    assert bars.shear.diagonal[0, at] == pytest.approx(ultimate[4, at] / resistance)


def test_no_position_of_an_axle_shears_the_lighter_face_more_than_is_checked():
    heavy_bottom = tuple(
        GivenBars(layer, zone, 12 if layer else 25, 100) for layer in (0, 1) for zone in range(5)
    )
    axle = Vehicle("axle", (Axle(0, 300, 0, 0.4, 0.4),))
    loading = Loading((0.75, 0.75), model_1=None, model_2=None, vehicle=axle)
    model = replace(MODEL, loading=loading, reinforcing=replace(STEEL, given=heavy_bottom), averaging=(0, 0))
    model = replace(model, plate=Plate(5, 2.5, 2.5, (0.4,) * 3), factors=Factors(1, 1, 1, 1, 1))
    actions = actions_on(model)
    grid, bars = actions.grid, choose_bars(model, actions)
    checked = bars.utilisations["shear"]
    at = np.flatnonzero(grid.in_shear & (grid.y > 2.5) & (grid.y < 5))
    wheels = Wheel(np.arange(0.95, 9.06, 0.05)[:, None], 1.0, 1.0)
    forces = 300 * wheel_forces(model.plate, wheels, grid.y[at]) + actions.permanent.sum(axis=0)[:, None, at]
    k = 1 + (200 / 352) ** 0.5
    top = 352 * max(0.12 * k * (100 * 1131 / 352e3 * 40) ** (1 / 3), 0.035 * k**1.5 * 40**0.5)
    used = np.max(np.abs(forces[VY]) * (forces[MY] < 0), axis=0) / top
    assert used[bars.shear.faces[0, at] == 0].max() > 0.2
    assert np.all(used <= checked[1, at] + 1e-3)


def test_the_averaging_length_is_limited_by_the_neutral_axis_and_the_smallest_wheel(actions):
    given = tuple(GivenBars(layer, zone, 16, 200) for layer in (0, 1) for zone in range(5))
    model = replace(MODEL, averaging=(1, 2), reinforcing=replace(STEEL, given=given))
    limits = check_averaging(TracedDeck(model, actions, choose_bars(model, actions)))
    ratio = 1005.3 * 500 / 1.15 / (0.8 * 1000 * 40 / 1.5) / 350
    in_span = 5 / 5 + (5 / 2 - 5 / 5) * ratio / 0.15
    assert {one.place: one.capacity for one in limits} == pytest.approx(
        {
            ("moment", "span"): in_span,
            ("moment", "cantilever"): 2 * 0.4 + 0.35 + 0.1,
            ("shear", "span"): in_span,
            ("shear", "cantilever"): 7 * 0.35 + 0.35 + 0.1,
        },
        rel=1e-4,
    )


def test_shear_starts_at_d_from_the_face_only_on_a_direct_support():
    for direct, start in ((True, 0.75), (False, 0.4)):
        grid = grid_for(replace(MODEL, direct_support=direct))
        assert np.abs(grid.y[grid.in_shear] - 2).min() == pytest.approx(start)


def test_only_an_adverse_taper_changes_the_shear():
    assert rules.haunch_shear(100, 45, -0.1, 250) == pytest.approx(100 + 45 / 0.225 * 0.1)
    assert rules.haunch_shear(100, -45, -0.1, 250) == 100


def test_given_bars_are_checked_and_can_fail(actions, bars):
    usual = bars.spacings[0, 2]
    model = replace(MODEL, reinforcing=replace(STEEL, given=(GivenBars(1, 1, 12, 200), GivenBars(0, 2, 20))))
    bars = choose_bars(model, actions)
    assert (bars.spacings[1, 1], bars.diameters[0, 2]) == (200, 20)
    assert bars.spacings[0, 2] > usual
    assert bars.utilisations["bending"][1].max() > 2


def test_punching_of_two_wheels_in_line(actions, bars):
    found = punching(Loading((2.5, 2.5)), actions, bars)
    d = 343
    area = (600 * 1800 + 4 * d * 2400 + np.pi * (2 * d) ** 2) / 1e6
    force = 1.35 * (300 + area * (9 + 10 + 1.4 * 2.3))
    v_min = 0.035 * (1 + (200 / d) ** 0.5) ** 1.5 * 40**0.5
    used = found["LM1/one wheel/both axles"].utilisation
    assert used == pytest.approx(1000 * force / ((4800 + 4 * np.pi * d) * d) / v_min)
    assert "LM1/both wheels/one axle" not in found  # 1.4 m apart is more than 4d


def test_a_wheel_at_the_edge_has_a_short_perimeter_and_the_edge_factor(actions, bars):
    at_edge, inside = (
        punching(Loading((verge, 2.5)), actions, bars)["LM1/one wheel/one axle"] for verge in (0.1, 2.5)
    )
    perimeters = (2400 + 4 * np.pi * 343) / (1800 + 2 * np.pi * 343)
    assert at_edge.utilisation / inside.utilisation == pytest.approx(1.4 * perimeters)


def test_close_axles_of_an_own_vehicle_punch_together(actions, bars):
    vehicle = Vehicle(
        "own", (Axle(0, 100, 2.4, 0.4, 0.3), Axle(5, 300, 2.4, 0.4, 0.3), Axle(5.6, 300, 2.4, 0.4, 0.3))
    )
    loading = Loading((0.75, 0.75), model_1=None, model_2=None, vehicle=vehicle)
    worst = punching(loading, actions, bars)["own vehicle/worst"]
    assert worst.description == "own, axles 2 to 3, one side"
    assert (worst.step("Q").value, worst.step("c_2").value) == pytest.approx((300, 1100))


def test_steel_by_method_follows_the_hand_calculation(actions):
    deck = Deck(5, 2, 2, Depths(0.35, 0.35, 0.35), 0.1, 0.042)
    costs = {cost.method: cost for cost in steel_costs(MODEL, actions, deck, chalmers_dummy_loads)}
    root = np.flatnonzero(actions.grid.y == 2)[0]
    traffic = 300 * 1.05 / (2 + 2 * 1.05 + 1.2) + 9 * 1.25**2 / 2
    # The tandem's other wheels stand 0.95 m into the span, and hog the support through their dummy loads.
    traffic += 300 * 0.33 * 0.95 * 4.05 * 5.35 / 25 / (2 + 0.475 + 1.9 / 3**0.5 + 1.2)
    # So do both sides of the second tandem, whose lane starts 1.75 m into the span.
    x = np.arange(2.0, 3.6, 0.05)[:, None] + [0, 2]
    x = x[x[:, 1] < 5]
    near = np.minimum(x, 5 - x)
    traffic += np.max(
        np.sum(200 * 0.33 * x * (5 - x) * (6.3 - x) / 25 / (3.2 + near / 2 + 2 * x / 3**0.5), axis=1)
    )
    permanent = 1.35 * (10 * 2 + 1.4 * 2.3 * 1.25**2 / 2)
    assert costs["chalmers"].moments[1, root] == pytest.approx(permanent + 1.35 * traffic, rel=0.01)
    assert not costs["bs8110"].covered[1, root]
    assert costs["bs8110"].steel[1, root] == costs["plate"].steel[1, root]
    assert costs["bs8110"].mass(actions.grid)[0] > costs["plate"].mass(actions.grid)[0]


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"loading": Loading((3.1, 3.0))}, "verge_left"),
        ({"loading": Loading((1, 1), footway_load=3, model_1=None)}, "footway_load"),
        ({"plate": Plate(5, 2, 2, (0.12, 0.4, 0.4))}, "cover_top"),
        ({"plate": Plate(30, 6, 6, (1, 1, 1))}, "span"),
        ({"support_width": 2}, "support_width"),
        ({"reinforcing": replace(STEEL, given=(GivenBars(0, 2, 16),) * 2)}, "bars"),
        ({"reinforcing": replace(STEEL, given=(GivenBars(4, 2, 16),))}, "bars"),
    ],
)
def test_an_impossible_model_names_its_input(changes, name):
    with pytest.raises(InputError) as caught:
        replace(MODEL, **changes)
    assert [problem.name for problem in caught.value.problems] == [name]
