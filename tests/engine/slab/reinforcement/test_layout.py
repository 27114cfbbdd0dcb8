"""The layouts, and the user's rules."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.eurocode import shear
from soffit.slab.model import Column, Slab, rectangle
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.check.placed_bars import check_bars
from soffit.slab.reinforcement.design import check_as_given, reinforce
from soffit.slab.reinforcement.rules import Mesh, Rules
from support.random_floors import floor_field, random_case
from support.slab_bars import PANEL, field_of, greatest_utilisation, inner_points, mesh

SLAB = Slab(rectangle(0, 0, 9, 7), ("fixed",) * 4, 0.22)
QUICK = Rules(diameters=(8.0, 10.0, 12.0, 16.0), spacing_step=50)


def hills(x, y):
    """Hogging in x round two peaks that a ridge joins in an L, and sagging in y round one."""
    peaks = 70 * np.exp(-((x - 2) ** 2 + (y - 5.5) ** 2) / 0.7) + 70 * np.exp(
        -((x - 7) ** 2 + (y - 1.5) ** 2) / 0.7
    )
    ridge = 8.0 * (((abs(x - 2) < 0.6) & (y > 1) & (y < 6)) | ((abs(y - 1.5) < 0.6) & (x > 2) & (x < 7)))
    return -np.maximum(peaks - 2, ridge), 45 * np.exp(-((x - 5) ** 2 + (y - 4) ** 2) / 3), 0


FIELD = field_of(SLAB, hills, shear=(20, 0), service=0.5)


def laid_out(locked=(), baseline=False, **changes):
    design = reinforce(SLAB, FIELD, replace(QUICK, **changes), locked=locked, baseline=baseline)
    assert design.check.passes, design.check.failures
    return design


def added(layout):
    return [zone for zone in layout.zones if not zone.covers(SLAB.bounds)]


def overlap(a, b):
    return min(a.x_to, b.x_to) > max(a.x_from, b.x_from) and min(a.y_to, b.y_to) > max(a.y_from, b.y_from)


@pytest.fixture(scope="module")
def design():
    return laid_out(baseline=True)


@pytest.mark.parametrize("seed", [2, 5, 39, 45, 62, 80, 124])
def test_no_point_of_a_random_slab_is_under_reinforced(seed):
    slab, field, rules = random_case(seed)
    design = reinforce(
        slab, field, rules, alternative=("balanced", "least steel", "fewest zones")[seed % 3], baseline=False
    )
    # A slab may be too thin for its shear, whatever its bars.
    worst = design.check.finding("shear").values
    too_thin = worst["force"] > shear.resistance(1000, worst["depth"], 0.02, rules.fck, rules.parameters)
    assert design.check.complete
    assert [failure.split(".")[0] for failure in design.check.failures] == ["Slab, shear"] * int(too_thin)
    points = inner_points(slab, np.random.default_rng(seed), 40)
    assert 0.1 < greatest_utilisation(slab, field, rules, design.layout, points) <= 1


def test_the_second_opinion_notices_a_missing_zone(design):
    points = inner_points(SLAB, np.random.default_rng(0), 150)
    strongest = max(added(design.layout), key=lambda zone: zone.diameter**2 / zone.spacing)
    weakened = replace(design.layout, zones=tuple(zone for zone in design.layout.zones if zone != strongest))
    points = np.vstack([points, [(2, 5.5), (7, 1.5), (5, 4)]])
    assert greatest_utilisation(SLAB, FIELD, QUICK, design.layout, points) <= 1
    assert greatest_utilisation(SLAB, FIELD, QUICK, weakened, points) > 1


def test_alternatives_run_from_fewest_zones_to_least_steel_and_all_pass(design):
    fewest, balanced, least, two_level = design.alternatives
    assert len(fewest.zones) <= len(balanced.zones) < len(least.zones)
    assert fewest.mass >= balanced.mass > least.mass
    for layout in (fewest, least, two_level):
        assert check_bars(design.demand, layout.zones, layout.groups).passes


def test_an_l_shaped_group_is_not_boxed_whole(design):
    def top_over_the_empty_corner(layout):
        return [
            z for z in layout.zones if z.layer == "top x" and z.x_from < 6 < z.x_to and z.y_from < 5 < z.y_to
        ]

    assert top_over_the_empty_corner(design.alternatives[-1])
    assert not top_over_the_empty_corner(design.layout)


def test_two_level_has_the_same_bars_again_round_the_peaks(design):
    outer, inner = (zone for zone in design.alternatives[-1].zones if zone.layer == "top x")
    assert (inner.diameter, inner.spacing) == (outer.diameter, outer.spacing)
    assert outer.x_from < inner.x_from < inner.x_to < outer.x_to


def test_two_level_can_be_the_layout_but_keeps_no_locked_zone(design):
    assert reinforce(SLAB, FIELD, QUICK, "two-level").layout.zones == design.alternatives[-1].zones
    with pytest.raises(InputError, match="locked"):
        reinforce(SLAB, FIELD, QUICK, "two-level", locked=mesh(SLAB))


def test_default_rules_are_kept(design):
    for layout in design.alternatives[:3]:
        assert len(layout.diameters) <= 3
        assert all(zone.spacing % 50 == 0 for zone in layout.zones)
        assert min(end - start for z in layout.zones for start, end in (z.along, z.across)) >= 1 - 1e-9
    gap = design.check.finding("gap", next(f.layer for f in design.check.findings if f.kind == "gap"))
    assert gap.values["gap"] >= 100 - 16


def test_the_zones_give_the_same_bars_as_given(design):
    given = check_as_given(SLAB, FIELD, QUICK, design.layout.zones)
    assert given.layout.groups == design.layout.groups


def test_one_diameter_a_given_mesh_and_a_smallest_zone():
    layout = laid_out(
        diameters=(12.0,), bottom_mesh=Mesh(12, 250), top_mesh=Mesh(12, 150), smallest_zone=2
    ).layout
    assert layout.diameters == (12,)
    assert [zone.spacing for zone in layout.zones if zone.covers(SLAB.bounds)] == [250, 250, 150, 150]
    assert min(end - start for z in added(layout) for start, end in (z.along, z.across)) >= 2 - 1e-9


def test_lengths_divide_the_stock():
    layout = laid_out(divide_stock=True, mark_cost=50).layout
    lengths = {group.length for group in layout.groups if group.role == "added" and group.shape == "00"}
    assert lengths
    assert all(12_000 / length == pytest.approx(round(12_000 / length), abs=0.02) for length in lengths)


@pytest.fixture(scope="module")
def cheap():
    """A layout for which zones and marks cost next to nothing."""
    return laid_out(zone_cost=0.5, mark_cost=0).layout


def test_top_bars_alternate_in_two_lengths_only_if_staggered(cheap):
    def interleaved(layout):
        top = [zone for zone in layout.zones if zone.layer == "top x"]
        return any(overlap(a, b) for a, b in combinations(top, 2))

    assert interleaved(cheap)
    assert not interleaved(laid_out(zone_cost=0.5, mark_cost=0, stagger=False).layout)


def test_a_dearer_mark_gives_fewer_marks(cheap):
    dear = laid_out(zone_cost=0.5, mark_cost=100).layout
    assert dear.marks < cheap.marks
    assert dear.mass > cheap.mass


def test_small_top_moments_are_dropped_only_on_request():
    field = field_of(PANEL, lambda x, y: (-8, 0, 0))  # half the cracking moment is 9.7 kNm/m
    kept, dropped = (
        reinforce(PANEL, field, replace(QUICK, drop_small_top=drop), baseline=False) for drop in (False, True)
    )
    assert [zone.layer for zone in kept.layout.zones] == ["bottom x", "bottom y", "top x"]
    assert [zone.layer for zone in dropped.layout.zones] == ["bottom x", "bottom y"]
    assert dropped.demand.dropped == pytest.approx(9.655, abs=1e-3)


@pytest.mark.parametrize(
    "zone",
    [
        BarZone("mine", "top x", 0.5, 3.6, 4.4, 6.8, 16, 200),
        BarZone("mine", "top x", 1, 3, 4.8, 6.4, 8, 200, 150.0),
        BarZone("mine", "bottom y", 0, 9, 0, 7, 12, 250, 70.0),
    ],
    ids=["enough", "too weak", "mesh"],
)
def test_a_locked_zone_is_kept_and_the_rest_laid_out_round_it(zone):
    assert replace(zone, locked=True) in laid_out([zone]).layout.zones


def test_locking_a_zone_of_the_layout_changes_little(design):
    again = laid_out([added(design.layout)[-1]])
    assert again.layout.mass == pytest.approx(design.layout.mass, rel=0.05)


def test_a_slab_that_cannot_be_reinforced_says_where_and_why():
    thin = reinforce(SLAB, FIELD, Rules(diameters=(8.0,), spacing_step=100), baseline=False)
    assert any(f.startswith("Top x, bending. At x = ") and "are anchored" in f for f in thin.check.failures)
    crushed = reinforce(
        PANEL, field_of(PANEL, lambda x, y: (200, 0, 0)), Rules(spacing_step=100), baseline=False
    )
    assert "thicken the slab" in crushed.check.finding("ductility", "bottom x").reason


def test_punching_gets_top_steel_then_links_then_a_thicker_slab():
    slab = Slab(rectangle(0, 0, 10, 10), ("simple",) * 4, 0.22, columns=(Column("C1", 5, 5, 0.4, 0.4),))
    field, rules = floor_field(slab, element_size=0.5), Rules(diameters=(10.0, 20.0), spacing_step=100)
    steel, links = (
        reinforce(slab, field, replace(rules, punching_ratio=most), baseline=False) for most in (0.02, 0.003)
    )
    assert [design.check.columns[0].outcome for design in (steel, links)] == ["no links", "links"]
    assert steel.check.columns[0].steel.ratio > links.check.columns[0].steel.ratio
    heavy = replace(field, reactions=3 * field.reactions)
    assert (
        check_as_given(slab, heavy, rules, steel.layout.zones).check.columns[0].outcome == "thicken the slab"
    )


def test_tension_steel_is_added_for_one_way_shear():
    field = field_of(PANEL, lambda x, y: (5, 0, 0), shear=(110, 0))
    finding = reinforce(PANEL, field, QUICK, baseline=False).check.finding("shear")
    assert finding.values["ratio"] > 0.006
    assert 0.9 < finding.utilisation <= 1


@pytest.mark.parametrize(
    ("rules", "name"),
    [
        (Rules(min_spacing=260, max_spacing=270), "min_spacing"),
        (Rules(diameters=()), "diameters"),
        (Rules(stock_length=12_000), "stock_length"),
        (Rules(cover_bottom=100, cover_top=100), "cover_bottom"),
        (Rules(bottom_mesh=Mesh(10, 450)), "bottom_mesh_spacing"),
    ],
)
def test_impossible_rules_are_refused_by_name(rules, name):
    with pytest.raises(InputError) as refusal:
        reinforce(SLAB, FIELD, rules)
    assert [problem.name for problem in refusal.value.problems] == [name]


def test_bad_zones_are_refused_by_row_and_column():
    good = mesh(SLAB)[0]
    zones = [
        good,
        good,
        replace(good, name="a", x_to=-1),
        replace(good, name="b", offset=200),
        replace(good, name="c", x_from=20, x_to=25),
    ]
    with pytest.raises(InputError) as refusal:
        check_as_given(SLAB, FIELD, QUICK, zones)
    places = [(problem.row, problem.column) for problem in refusal.value.problems]
    assert places == [(1, "name"), (2, "x_to"), (3, "offset"), (4, "x_from")]


def test_zones_piled_beyond_reason_are_refused_at_once():
    with pytest.raises(InputError, match="times over"):
        check_as_given(SLAB, FIELD, QUICK, [replace(mesh(SLAB)[0], name=str(n)) for n in range(50)])
