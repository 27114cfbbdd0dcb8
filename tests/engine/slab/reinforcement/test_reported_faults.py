"""Faults that users report in other programs."""

from dataclasses import replace

import numpy as np
import pytest

from soffit.eurocode import RECOMMENDED, punching, shear
from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.design import check_as_given, reinforce
from soffit.slab.reinforcement.rules import Rules
from support.random_floors import floor_field
from support.slab_bars import PANEL, field_of, mesh


def test_the_area_outside_the_zones_is_checked():
    field = field_of(PANEL, lambda x, y: (-20, 0, 0))
    check = check_as_given(
        PANEL, field, Rules(), [*mesh(PANEL), BarZone("A", "top x", 0, 6, 0, 2, 12, 200)]
    ).check
    assert check.finding("bending", "top x").place[1] >= 2
    surplus, y = check.plans["top x"].surplus, check.points[:, 1]
    assert surplus[y < 2].min() > 0
    assert surplus[y > 2].max() < -270
    assert not check.passes


def test_an_inner_layer_lies_on_the_largest_outer_bar():
    zones = [*mesh(PANEL), BarZone("A", "bottom x", 1, 5, 1, 3, 25, 200)]
    design = check_as_given(PANEL, field_of(PANEL, lambda x, y: (20, 20, 0)), Rules(), zones)
    assert design.check.finding("minimum steel", "bottom y").values["depth"] == 200 - 25 - 25 - 5


def test_added_bars_have_their_own_depth():
    zones = [*mesh(PANEL), BarZone("A", "bottom x", 0, 6, 0, 4, 20, 200, 150.0)]
    design = check_as_given(PANEL, field_of(PANEL, lambda x, y: (20, 0, 0)), Rules(), zones)
    # The centroid of Ø10 and Ø20 that lie on one cover.
    assert design.check.finding("minimum steel", "bottom x").values["depth"] == pytest.approx(175 - 9)


def test_ten_thousand_square_millimetres_do_not_pass_as_one_layer():
    slab = replace(PANEL, thickness=0.4)
    stacked = [BarZone(name, "bottom x", 0, 6, 0, 4, 25, 98, 49.0) for name in "AB"]
    field = field_of(slab, lambda x, y: (100, 0, 0))
    check = check_as_given(slab, field, Rules(), [*stacked, *mesh(slab, 16, layers=["bottom y"])]).check
    assert check.finding("maximum steel", "bottom x").values["steel"] > 10_000
    assert check.finding("gap", "bottom x").fails


def test_a_skew_plate_has_the_same_bars_in_both_windings():
    corners = ((0, 0), (5, 0), (7.309, 4), (2.309, 4))
    edges = ("simple", "free", "simple", "fixed")
    one = Slab(corners, edges, 0.24)
    other = Slab(corners[::-1], (*edges[2::-1], edges[3]), 0.24)
    field = floor_field(one)
    turned = replace(field, cells=field.cells[:, ::-1][:, [3, 0, 1, 2]])
    rules = Rules(diameters=(10.0, 12.0), spacing_step=100)
    first, second, reanalysed = (
        reinforce(slab, own, rules, baseline=False)
        for slab, own in ((one, field), (other, turned), (other, floor_field(other)))
    )
    assert first.check.passes
    assert second.layout.zones == first.layout.zones == reanalysed.layout.zones
    assert second.layout.mass == pytest.approx(first.layout.mass)
    utilisations = [[finding.utilisation for finding in design.check.findings] for design in (first, second)]
    assert utilisations[1] == pytest.approx(utilisations[0], abs=1e-6)


@pytest.mark.parametrize("strength", [shear.strength, punching.strength])
def test_shear_strength_is_never_negative_under_tension(strength):
    found = strength(170.0, 0.005, 30.0, RECOMMENDED, -np.linspace(0, 30, 31))
    assert found[0] > found[1] > 0
    assert found.min() == found[-1] == 0
