"""The check, on bars and moments simple enough to work by hand."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from soffit.slab.field import LAYERS, Case
from soffit.slab.model import Column, Slab, rectangle
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.check.placed_bars import check_bars
from soffit.slab.reinforcement.check.provision import Provision
from soffit.slab.reinforcement.design import check_as_given, reinforce
from soffit.slab.reinforcement.rules import Rules
from soffit.slab.reinforcement.section import Section
from support.slab_bars import PANEL, field_of, mesh

SAGGING = field_of(PANEL, lambda x, y: (20, 20, 0), shear=(50, 0), service=0.6)


def checked(zones, field=SAGGING, slab=PANEL, **rules):
    return check_as_given(slab, field, Rules(**rules), zones)


def failing(design):
    return {(finding.kind, finding.layer) for finding in design.check.findings if finding.fails}


@pytest.fixture(scope="module")
def plain():
    return checked(mesh(PANEL))


@pytest.mark.parametrize(("diameter", "length"), [(8, 230), (12, 410), (16, 600), (20, 780), (25, 1010)])
def test_anchorage_is_that_of_the_published_table(diameter, length):
    found = Section(200, Rules(fck=25)).anchorage("bottom x", diameter, 200)
    assert 10 * math.ceil(found / 10) == length


def test_top_bars_of_a_deep_slab_have_poor_bond():
    deep = Section(300, Rules())
    assert deep.anchorage("top x", 16, 200) == pytest.approx(deep.anchorage("bottom x", 16, 200) / 0.7)


def test_a_mesh_that_is_enough_passes(plain):
    assert plain.check.passes


@pytest.mark.parametrize(("layer", "d"), [("bottom x", 170), ("bottom y", 160)])
def test_bending_uses_the_depth_of_each_layer(plain, layer, d):
    omega = 1 - math.sqrt(1 - 2 * 20e6 / (1000 * d**2 * 20))
    assert plain.check.finding("bending", layer).utilisation == pytest.approx(
        omega * d * 20e3 / 434.783 / 392.699, 1e-5
    )


def test_the_requirement_is_the_integral_of_the_steel_for_each_point(plain):
    # 275.4 and 293.3 mm²/m over 24 m².
    assert plain.check.required_mass == pytest.approx((275.44 + 293.35) * 24 * 7.85e-3, rel=1e-3)


def test_a_bar_gains_force_linearly_from_its_end():
    zones = [*mesh(PANEL), BarZone("A", "top x", 2, 5, 1, 3, 12, 200)]
    design = checked(zones, fck=25)
    provision = Provision(PANEL, design.section, "top x", zones, design.layout.groups)
    # lb,rqd = 484.3 mm, so lbd = 0.8375 times that and lb,min = 145 mm.
    found = provision.at(np.array([(x, 2.0) for x in (1.9, 2.14, 2.2, 2.5, 4.7)]))
    assert found.anchored / 565.487 == pytest.approx([0, 0, 200 / 405.6, 1, 300 / 405.6], abs=1e-3)


def test_the_shift_rule_moves_the_moment_by_d():
    def hogging_to(x_end):
        field = field_of(PANEL, lambda x, y: (np.where(x <= 2, -20, 0), 0, 0), step=0.05)
        return checked([*mesh(PANEL), BarZone("A", "top x", 0, x_end, 0, 4, 10, 200)], field)

    # 20 kNm/m needs 70 % of the bars' force, and so 194 mm of lbd = 277 mm, beyond 2 m + 175 mm.
    assert ("bending", "top x") in failing(hogging_to(2.35))
    assert ("bending", "top x") not in failing(hogging_to(2.40))


def test_straight_ends_at_an_edge_are_not_anchored():
    assert failing(checked(mesh(PANEL, bent=False))) >= {("bending", "bottom x"), ("bending", "bottom y")}


def test_one_way_shear_matches_the_hand_value(plain):
    # vmin = 0.035·2^1.5·√30 = 0.542 MPa governs over 0.12·2·(0.231·30)^(1/3) = 0.458.
    assert plain.check.finding("shear").utilisation == pytest.approx(50 / (0.5422 * 170), rel=1e-3)


def test_shear_that_the_concrete_cannot_carry_says_to_thicken():
    design = checked(mesh(PANEL), field_of(PANEL, lambda x, y: (20, 20, 0), shear=(0, 120)))
    assert "thicken the slab" in design.check.finding("shear").reason


def test_crack_width_matches_the_hand_value():
    design = checked(mesh(PANEL, 16, 150), field_of(PANEL, lambda x, y: (70, 0, 0), service=0.6), creep=0)
    # As 1340, d 167, n 6.09: x 44.7, σs 206.0, hc,ef 51.8, ρ 0.0259, ε 771e-6, sr 85 + 105.
    assert design.check.finding("crack width", "bottom x").values["width"] == pytest.approx(0.1466, rel=3e-3)


def test_bending_cracking_and_shear_count_a_short_bar_only_as_far_as_it_is_anchored():
    def peak(x):
        return np.maximum(1 - abs(x - 3) / 0.25, 0)

    field = field_of(PANEL, lambda x, y: (70 * peak(x), 0, 0), shear=(100, 0), service=0.6)
    field = replace(field, shears=field.shears * peak(field.points[:, :1]))
    short = BarZone("A", "bottom x", 2.55, 3.45, 0, 4, 16, 200, 150.0)
    check = checked([*mesh(PANEL, 16, 200), short], field).check
    # The mesh is fully anchored. The short bars reach 450 mm each way from the peak, and need lbd = 523.6 mm.
    for kind, layer, shift in (
        ("bending", "bottom x", 175),
        ("crack width", "bottom x", 0),
        ("shear", None, 175),
    ):
        found = check.finding(kind, layer)
        share = (450 - 1000 * abs(found.place[0] - 3) - shift) / 523.6
        steel = found.values["ratio"] * 167e3 if kind == "shear" else found.values["steel"]
        assert 0.33 < share < 0.9
        assert steel == pytest.approx(1005.3 * (1 + share), rel=1e-3), kind


def test_an_uncracked_slab_has_no_crack_width(plain):
    assert plain.check.finding("crack width", "bottom x").utilisation == 0


@pytest.mark.parametrize(
    ("zones", "kind"),
    [
        (mesh(PANEL, 8, 250), "minimum steel"),
        (mesh(PANEL, 12, 300), "spacing"),
        (mesh(PANEL, 32, 80), "maximum steel"),
        ([*mesh(PANEL), BarZone("A", "bottom x", 1, 4, 1, 3, 12, 200, 60.0)], "gap"),
    ],
)
def test_each_detailing_rule_can_fail(zones, kind):
    assert (kind, "bottom x") in failing(checked(zones))


def test_a_zone_with_no_offset_goes_between_the_others():
    design = checked([*mesh(PANEL), BarZone("A", "bottom x", 1, 4, 1.03, 3, 12, 200)])
    assert design.check.finding("gap", "bottom x").values["gap"] == pytest.approx(100 - 11)


def test_simple_edges_need_top_steel_for_a_fifth_of_the_span():
    slab = replace(PANEL, edges=("fixed", "simple", "fixed", "fixed"))
    field = field_of(slab, lambda x, y: (2 * x * (6 - x), 0, 0))

    def with_top_from(x):
        return failing(checked([*mesh(slab), BarZone("A", "top x", x, 6, 0, 4, 10, 200)], field, slab))

    assert with_top_from(4.9) == {("minimum steel", "top x")}
    assert not with_top_from(4.6)
    assert not failing(checked(mesh(slab), field, slab, edge_fixity=0))


def test_what_the_results_lack_is_not_checked():
    slab = replace(PANEL, columns=(Column("C1", 3, 2, 0.4, 0.4),))
    check = checked(mesh(slab), field_of(slab, lambda x, y: (20, 20, 0)), slab).check
    assert {finding.kind for finding in check.findings if not finding.checked} == {"shear", "crack width"}
    assert check.columns[0].outcome == "not checked"
    assert not check.failures
    assert not check.passes


def test_concrete_beyond_the_results_is_not_checked():
    longer = replace(PANEL, outline=rectangle(0, 0, 9, 4))
    check = checked(mesh(longer), slab=longer).check
    assert "miss 11.0 m²" in check.finding("coverage").reason  # they reach one element further
    assert not check.passes


class TestTampering:
    """The check reads the bars, and takes nobody's word for them."""

    SLAB = Slab(rectangle(0, 0, 14, 4), ("fixed",) * 4, 0.2, (rectangle(4, 1.5, 5, 2.5),))

    @pytest.fixture(scope="class")
    @classmethod
    def design(cls):
        return checked(mesh(cls.SLAB), field_of(cls.SLAB, lambda x, y: (20, 20, 0)), cls.SLAB)

    def kinds(self, design, groups):
        return {
            found.kind
            for found in check_bars(design.demand, design.layout.zones, groups).findings
            if found.fails
        }

    def test_untouched(self, design):
        assert not failing(design)

    def test_a_missing_bar(self, design):
        groups = list(design.layout.groups)
        index = next(i for i, group in enumerate(groups) if group.layer == "bottom y" and group.count > 30)
        groups[index] = replace(groups[index], count=20)
        assert "bending" in self.kinds(design, groups)

    def test_a_bar_through_the_hole(self, design):
        groups = design.layout.groups
        assert "cover" in self.kinds(design, [*groups, replace(groups[0], start=(3, 2), end=(6, 2), count=1)])

    def test_a_return_leg_into_the_hole(self, design):
        groups = design.layout.groups
        stub = replace(groups[0], start=(5.1, 2), end=(5.3, 2), count=1, start_legs=(), end_legs=(150, 400))
        assert "cover" in self.kinds(design, [*groups, stub])

    def test_a_short_lap(self, design):
        groups = list(design.layout.groups)
        x, y = groups[0].end
        groups[0] = replace(groups[0], end=(x - 0.2, y))
        assert "lap" in self.kinds(design, groups)

    def test_no_trimmers(self, design):
        assert self.kinds(design, [g for g in design.layout.groups if g.role == "mesh"]) == {"edge bars"}


def test_a_gap_of_a_few_centimetres_between_zones_is_found():
    halves = [
        BarZone(name, "bottom x", 0, 6, a, b, 10, 200, 50.0)
        for name, a, b in (("A", 0, 2.002), ("B", 2.012, 4))
    ]
    assert ("bending", "bottom x") in failing(checked([*halves, *mesh(PANEL, layers=LAYERS[1:2])]))


def test_the_check_imports_nothing_that_lays_out_bars():
    code = "import sys, soffit.slab.reinforcement.check.placed_bars; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    makers = tuple(f"soffit.slab.reinforcement.{name}" for name in ("layout", "placing", "trimming"))
    assert not [name for name in loaded if name.startswith(makers)]


def test_shear_has_the_steel_of_the_face_that_its_own_case_stretches():
    sagging = field_of(PANEL, lambda x, y: (60, 0, 0), shear=(20, 0))
    hogging = field_of(PANEL, lambda x, y: (-10, 0, 0), shear=(110, 0))
    both = {
        name: np.concatenate([getattr(sagging, name), getattr(hogging, name)])
        for name in ("moments", "shears")
    }
    field = replace(sagging, cases=(Case("sagging"), Case("hogging")), **both)
    found = checked([*mesh(PANEL, 16.0, 100.0), *mesh(PANEL, layers=["top x"])], field).check.finding("shear")
    # The top's Ø10 at 200 mm leave vmin = 0.035 · 2^1.5 · √30 on d = 170 mm. The bottom's would give 132 kN/m.
    assert found.utilisation == pytest.approx(110 / 92.18, rel=1e-3)


def test_a_first_bar_in_the_cover_moves_in_so_that_every_bar_counted_is_there():
    zones = [BarZone("A", "bottom x", 0, 6, 0, 4, 25, 1000, 0.0)]
    lines = np.concatenate([group.lines() for group in checked(zones).layout.groups])
    assert sorted(lines[:, 0, 1]) == pytest.approx([0.04, 1, 2, 3])


def test_a_wide_strip_whose_bar_a_hole_cuts_does_not_borrow_another():
    slab = replace(PANEL, holes=(rectangle(1, 1.9, 5, 2.1),))
    zones = [BarZone("A", "bottom x", 0, 6, 1, 4, 25, 1000, 0.0)]
    design = checked(zones, slab=slab)
    provision = Provision(slab, design.section, "bottom x", zones, design.layout.groups)
    assert provision.at(np.array([(3, 2.9), (3, 3.1)])).anchored == pytest.approx([0, 490.9], abs=0.1)


BAYS = Slab(rectangle(0, 0, 8, 8), ("fixed",) * 4, 0.2, columns=(Column("C1", 4, 4, 0.4, 0.4),))
EVEN_HOGGING = field_of(BAYS, lambda x, y: (-20 * (abs(x - 4) < 1.1), 0, 0))


def test_half_the_steel_of_two_half_panels_must_lie_in_a_quarter_of_their_width():
    design = checked([*mesh(BAYS), *mesh(BAYS, layers=["top x"])], EVEN_HOGGING, BAYS)
    # Panels of 4 m: At = 275.4 mm²/m on 4 m, and the band is 1 m wide.
    assert failing(design) == {("column band", "top x")}
    assert design.check.finding("column band", "top x").utilisation == pytest.approx(2 * 275.44 / 392.7, 1e-3)


def test_a_layout_gathers_its_top_steel_at_a_column():
    rules = Rules(diameters=(10.0,), spacing_step=100)
    assert not reinforce(BAYS, EVEN_HOGGING, rules, baseline=False).check.failures
