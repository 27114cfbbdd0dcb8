"""The girder's rules against EN 1992-1-1 written out by hand."""

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.eurocode import RECOMMENDED
from soffit.trough import design
from soffit.trough.design import Bars, Girder, Zone

GIRDER = Girder(b=600, h=1200, cover=40, aggregate=20, fck=30, fyk=500, cot_theta=2, p=RECOMMENDED)
SECTION = design.resistance(GIRDER, Zone(Bars(10, 25, 2), Bars(4, 20), Bars(3, 16), 12, 150, 4))
FYD, D, AK, UK = 500 / 1.15, 1110.5, 400 * 1000, 2800  # tef = A/u = 200


def test_what_a_zone_provides():
    assert (SECTION.bottom.d, SECTION.top.d, SECTION.tef, SECTION.ak, SECTION.uk) == (D, 1138, 200, AK, UK)
    assert SECTION.shear_strut == pytest.approx(600 * 0.9 * D * 0.528 * 20 / 2.5 / 1e3)
    assert SECTION.torsion_strut == pytest.approx(2 * 0.528 * 20 * AK * 200 * 0.4 / 1e6)
    assert design.strut_utilisation(SECTION, 1000, 300, 200) == pytest.approx(
        1000 / 2533.0 + 300 / 675.84 + 200 / (1200 * 0.9 * 540 * 0.528 * 20 / 2500), rel=1e-4
    )


def test_the_inner_leg_takes_shear_torsion_and_the_slab():
    per_mm = 1000e3 / (0.9 * D * FYD * 2) / 4 + 300e6 / (2 * AK * FYD * 2) + 150 / FYD
    assert design.required_leg(GIRDER, SECTION, (1000, 300, 150, 100)) == pytest.approx(1000 * per_mm)


def test_the_level_legs_take_torsion_and_the_shear_in_plan():
    per_mm = 900e3 / (0.9 * 540 * FYD * 2) / 2 + 300e6 / (2 * AK * FYD * 2)
    assert design.required_leg(GIRDER, SECTION, (1000, 300, 150, 900)) == pytest.approx(1000 * per_mm)


def test_a_side_face_takes_torsion_and_the_moment_in_plan():
    force = design.required_side(GIRDER, SECTION, 300, 400) * FYD - 300e6 * 2 / (2 * AK) * 1000
    assert force * (540 - force / (2 * 1200 * 20)) / 1e6 == pytest.approx(400)


def test_compression_and_the_moment_in_plan_use_up_the_concrete():
    assert design.bending_utilisation(1000, 500, 1100, 3100, 200, 800) == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("moment", "peak", "shifted"), [(900, 3000, 1399.725), (900, 1000, 1000), (-900, 3000, 0)]
)
def test_a_chord_takes_bending_shear_torsion_and_tension(moment, peak, shifted):
    steel = design.required_chord(GIRDER, SECTION, SECTION.bottom, (moment, 500, 300, 20), peak)
    force = steel * FYD - 300e6 * 2 / (2 * AK) * 400 - 20e3
    assert force * (D - force / (2 * 600 * 20)) / 1e6 == pytest.approx(shifted, abs=1e-6)


def test_the_four_walls_share_all_the_torsion_steel():
    walls = 2 * sum(design.wall_steel(GIRDER, SECTION, 300, side) for side in (600, 1200))
    assert walls == pytest.approx(300e6 * UK * 2 / (2 * AK * FYD))


def test_each_step_carries_on_with_what_keep_returns():
    def keep(name, value):
        return {"bottom edge": 100, "z": 900, "hanging": 0, "mu": 0}.get(name, value)

    section = design.resistance(GIRDER, SECTION.zone, keep)
    assert (section.bottom.d, section.tef) == (1075, 200)
    assert section.shear_strut == pytest.approx(600 * 900 * 0.528 * 20 / 2.5 / 1e3)
    assert design.required_leg(GIRDER, section, (900, 0, 150, 0), keep) == pytest.approx(1e6 / (FYD * 8))
    steel = design.required_chord(GIRDER, section, section.bottom, (1075, 0, 0, 0), 2000, keep)
    assert steel == pytest.approx(1e6 / FYD)
    assert design.side_bar_spacing(GIRDER, section) == (1200 - 100 - 62) / 4
    assert (design.leg_spacing(GIRDER, section.zone), design.bar_spacing(600, 50, Bars(9, 25, 2))) == (
        508 / 3,
        125,
    )


def test_a_zone_that_ends_within_an_element_is_checked_at_both_its_ends():
    x = np.array([0.0, 1, 2, 2, 3, 4])
    assert design.sections_of_zone(x, 0, 2) == [0, 1, 2]
    assert design.sections_of_zone(x, 2, 3.2) == [3, 4, 5]
    assert design.sections_of_zone(x, 3.2, 3.3) == [4, 5]


@pytest.mark.parametrize(
    ("limits", "row", "column"),
    [
        ([(1, 10)], 0, "start"),
        ([(0, 4), (5, 10)], 1, "start"),
        ([(0, 9)], 0, "end"),
        ([(0, 10), (10, 12)], 1, "start"),
        ([(0, 0), (0, 10)], 0, "end"),
    ],
)
def test_zones_must_cover_the_bridge_once(limits, row, column):
    with pytest.raises(InputError) as error:
        design.check_zones(limits, 10)
    assert [(problem.row, problem.column) for problem in error.value.problems] == [(row, column)]
