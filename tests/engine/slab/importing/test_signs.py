"""The sign test, on a plate in closed form and on our own analyses."""

from dataclasses import replace

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.slab.analysis import analyse
from soffit.slab.examples import EXAMPLES
from soffit.slab.importing.conventions import Convention
from soffit.slab.importing.gradients import stencils
from soffit.slab.importing.nodal import Rows, gather
from soffit.slab.importing.signs import check_signs
from support.exports import navier_plate

PLATE = navier_plate(25, 17)
FORCES = np.c_[PLATE.moments[0], PLATE.shears[0]]


def nodal(points, values):
    none = np.zeros(len(points), dtype=int)
    return gather(Rows(("G",), none, points, values, none))


def test_a_quadratic_is_differentiated_exactly():
    x, y = np.random.default_rng(0).uniform(0, 5, (2, 200))
    fits = stencils(np.c_[x, y], np.zeros(200, dtype=int))
    found = fits.derivatives((x**2 + 3 * x * y - 2 * y**2)[:, None])[:, 0]
    x, y, one = x[fits.at], y[fits.at], np.ones(fits.at.size)
    np.testing.assert_allclose(found, [2 * x + 3 * y, 3 * x - 4 * y, 2 * one, 3 * one, -4 * one], atol=1e-8)


def test_a_moment_in_turned_axes_acts_along_them():
    ours = Convention(sagging=-1, angle=30).to_ours(np.array([-8.0, 0, 0, 2, 0]))
    np.testing.assert_allclose(ours, [6, 2, 2 * np.sqrt(3), np.sqrt(3), 1])


@pytest.mark.parametrize("example", ["mixed-edges", "free-edge", "hole", "l-floor"])
def test_our_slabs_confirm_the_right_sign_and_contradict_the_wrong_one(example):
    slab = EXAMPLES[example].slab
    field = analyse(slab, EXAMPLES[example].loading, element_size=0.3).field
    export = nodal(field.points, field.moments[0].round(2))
    for known in (slab, None):
        assert check_signs(export, Convention(), known).sign == "agrees"
        assert check_signs(export, Convention(sagging=-1), known).sign == "contradicts"
    # With no shear, the sign of mxy shows only in an even load, which the peaks at holes disturb.
    twist = "not checked" if slab.holes and not slab.walls else "contradicts"
    assert check_signs(export, Convention(twist=-1)).twist.verdict in (twist, "contradicts")
    assert check_signs(export, Convention()).shear.verdict == "not checked"
    if not slab.holes:
        swapped = replace(export, values=export.values[..., [1, 0, 2]])
        assert "change places" in check_signs(swapped, Convention()).shear.evidence
    if example != "l-floor":
        assert check_signs(export, Convention(sagging=-1), slab).supports.verdict == "contradicts"


def test_a_cantilever_that_only_hogs_is_not_taken_for_the_other_sign():
    x = PLATE.points[:, 0]
    check = check_signs(nodal(PLATE.points, np.c_[-7 * (6 - x) ** 2 / 2, 0 * x, 0 * x]), Convention())
    assert check.load.evidence == "the moments carry about 7 kN/m² downward, over 100% of the area"
    assert check.sign == "agrees"


def test_a_fine_mesh_with_rounded_moments():
    fine = navier_plate(301, 201)
    assert check_signs(nodal(fine.points, fine.moments[0].round(2)), Convention()).sign == "agrees"


@pytest.mark.parametrize("seed", range(5))
def test_moments_with_no_spread_load_settle_nothing(seed):
    x, y = PLATE.points.T
    noise = np.random.default_rng(seed).normal(0, 0.01 * seed, (x.size, 3))
    export = nodal(PLATE.points, np.c_[x**2 - 5 * x, 3 - y**2, 0 * x] + noise)
    assert check_signs(export, Convention()).sign == "not checked"


@pytest.mark.parametrize(
    ("values", "evidence"),
    [
        (FORCES[:, [1, 0, 2, 3, 4]], "change places"),
        (FORCES * [1e3, 1e3, 1e3, 1, 1], "check the units"),
        (Convention(angle=60).from_ours(FORCES), "turned about 60° further"),
        (np.c_[FORCES[:, :3], FORCES[::-1, :2:-1] + 4], "check the axes"),
    ],
)
def test_shear_shows_wrong_axes_and_units(values, evidence):
    finding = check_signs(nodal(PLATE.points, values), Convention()).shear
    assert finding.verdict == "contradicts"
    assert evidence in finding.evidence


@pytest.mark.parametrize("flipped", [[200], slice(None, None, 2), slice(192, None)])
def test_elements_that_lie_upside_down_are_refused(flipped):
    values = PLATE.moments[0][PLATE.cells]
    corners = PLATE.cells.ravel()
    none = np.zeros_like(corners)
    rows = Rows(
        ("G",), none, PLATE.points[corners], values.reshape(-1, 3), none, np.arange(corners.size) // 4
    )
    assert gather(rows).scatter < 1e-12
    values = values.copy()
    values[flipped, :, :2] *= -1
    with pytest.raises(InputError, match="local axes differ"):
        gather(replace(rows, values=values.reshape(-1, 3)))


def roughly(values):
    """Shear forces that scatter as those of a coarse mesh do."""
    scatter = np.random.default_rng(0).normal(0, 0.6 * np.abs(values[:, 3:]).mean(), (len(values), 2))
    return values + np.c_[0 * values[:, :3], scatter]


@pytest.mark.parametrize("angle", [10, -35, 60])
@pytest.mark.parametrize("width", [3, 5], ids=["no shear", "rough shear"])
def test_turned_axes_are_found_and_agree_once_they_are_declared(angle, width):
    export = nodal(PLATE.points, roughly(Convention(angle=angle).from_ours(FORCES))[:, :width])
    found = check_signs(export, Convention()).axes
    assert found.verdict != "agrees"
    assert f"turned about {angle}° further" in found.evidence or "only if" in found.evidence
    declared = check_signs(export, Convention(angle=angle))
    assert declared.shear.verdict == "not checked"
    assert (declared.axes.verdict, declared.twist.verdict) == ("agrees", "agrees")


def test_shear_of_another_size_is_not_put_down_to_the_mesh():
    export = nodal(PLATE.points, FORCES * [1, 1, 1, 1.7, 1.7])
    assert check_signs(export, Convention()).axes.verdict == "not checked"


def test_a_ribbed_slab_is_confirmed_by_its_shear_alone():
    """A plate with no torsional stiffness, whose y direction is a tenth as stiff as x."""
    x, y = PLATE.points.T
    p, r = np.pi / 6, np.pi / 4
    w, mx, my = 100 * np.sin(p * x) * np.sin(r * y), p * p, 0.1 * r * r
    shears = 100 * mx * p * np.cos(p * x) * np.sin(r * y), 100 * my * r * np.sin(p * x) * np.cos(r * y)
    values = np.c_[mx * w, my * w, 0 * w, *shears]
    assert check_signs(nodal(PLATE.points, values), Convention()).axes.verdict == "agrees"
    assert check_signs(nodal(PLATE.points, values[:, :3]), Convention()).axes.verdict == "not checked"
