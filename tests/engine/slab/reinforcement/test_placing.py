"""From zones to bars."""

import math
from dataclasses import replace

import numpy as np
import pytest

from soffit.slab.model import Column, Slab, rectangle
from soffit.slab.reinforcement.bars import BarGroup, BarZone
from soffit.slab.reinforcement.design import check_as_given
from soffit.slab.reinforcement.placing import place
from soffit.slab.reinforcement.rules import Rules
from soffit.slab.reinforcement.section import Section
from support.slab_bars import PANEL, field_of, mesh

SECTION = Section(200, Rules())


def designed(slab, moments=lambda x, y: (20, 20, 0), spacing=200.0, diameter=10.0):
    return check_as_given(slab, field_of(slab, moments), Rules(), mesh(slab, diameter, spacing))


def test_a_zone_clear_of_the_edges_is_one_group_of_straight_bars():
    (group,) = place(PANEL, SECTION, [BarZone("A", "top y", 1, 3, 0.5, 3.5, 12, 200)])
    assert (group.count, group.shape, group.length) == (10, "00", 3000)
    assert (group.start, group.end, group.step) == ((1.1, 0.5), (1.1, 3.5), (0.2, 0))
    assert group.mass == pytest.approx(30 * 0.888, rel=1e-3)


def test_a_bent_bar_is_measured_along_its_centre_line():
    group = BarGroup("A", "top x", "added", 10, (0, 0), (2, 0), start_legs=(150, 200), mandrel=40)
    assert (group.shape, group.legs) == ("21", (2000, 150, 200))
    assert group.length == round(2350 - 4 * 30 + 2 * math.pi / 2 * 25)
    assert replace(group, start_legs=(), end_legs=(150, 200)).legs == group.legs


def test_a_deep_slab_has_room_for_an_l_and_a_thin_one_needs_a_u():
    zones = mesh(PANEL, layers=["bottom x"])
    assert {len(group.end_legs) for group in place(PANEL, Section(600, Rules()), zones)} == {1}
    assert {group.end_legs[0] for group in place(PANEL, SECTION, zones)} == {150}


def test_long_runs_are_lapped_and_the_laps_are_staggered():
    slab = replace(PANEL, outline=rectangle(0, 0, 30, 4))
    groups = place(slab, SECTION, mesh(slab, layers=["bottom x"]))
    assert max(group.length for group in groups) <= 12_000
    lines = np.concatenate([group.lines() for group in groups])
    first, second = (np.sort(lines[np.isclose(lines[:, 0, 1], y), :, 0], axis=0) for y in (0.05, 0.25))
    # l0 = 1.5 · 0.775 · 357 = 415 mm.
    assert first[:-1, 1] - first[1:, 0] == pytest.approx([0.45, 0.45])
    assert np.abs(first[1:, 0, None] - second[1:, 0]).min() > 1.3 * 0.45


def test_a_small_hole_has_two_12_mm_trimmers_on_each_side_and_face():
    design = designed(replace(PANEL, thickness=0.3, holes=(rectangle(2, 1.5, 2.6, 2.1),)), diameter=12.0)
    trimmers = [group for group in design.layout.groups if group.role == "trimmer"]
    assert len(trimmers) == 16
    assert {(group.diameter, group.length) for group in trimmers} == {(12, 1800)}
    assert not design.check.failures


@pytest.mark.parametrize(("diameter", "count"), [(0.3, 16), (1.6, 32)])
def test_a_round_hole_is_framed(diameter, count):
    hole = Column("", 3, 2, diameter, diameter, "round").ring(24)
    design = designed(replace(PANEL, holes=(hole,)))
    assert sum(group.role != "mesh" for group in design.layout.groups) == count
    assert not design.check.failures


def test_bars_at_a_free_edge_follow_its_moment_and_the_mesh_closes_it():
    slab = replace(PANEL, edges=("free", "fixed", "fixed", "fixed"))
    design = designed(slab, lambda x, y: (80, 0, 0), 100.0, 12.0)
    # d = 145 mm: 1,420 mm²/m over 0.25 m is 355 mm².
    assert [group.zone for group in design.layout.groups if group.role == "edge"] == ["EB1 bottom"] * 4 + [
        "EB1 top"
    ] * 2
    assert {g.start_legs[1] for g in design.layout.groups if g.layer == "bottom y"} == {400}


def test_two_bottom_bars_pass_through_an_interior_column():
    def added(size):
        design = designed(replace(PANEL, columns=(Column("C1", 3, 2, size, size),)))
        assert design.check.finding("column bars", "bottom x").values["count"] >= 2
        return sum(group.role == "column" for group in design.layout.groups)

    assert (added(0.25), added(0.5)) == (4, 0)


def test_a_rib_too_narrow_for_its_edge_bars_is_reported():
    slab = Slab(PANEL.outline, ("free", "fixed", "fixed", "fixed"), 0.2, (rectangle(1.5, 0.09, 4.5, 1.5),))
    finding = designed(slab).check.finding("edge bars")
    assert finding.fails
    assert finding.place[1] < 0.1
