from dataclasses import replace
from math import pi

import pytest

from soffit.eurocode import RECOMMENDED
from soffit.slab.reinforcement.bars import BarGroup
from soffit.slab.schedule import bar_schedule, cutting_list
from support.punching import checked, slab_with


def group(length, count, diameter=12, layer="bottom x", **more):
    return BarGroup("Z", layer, "mesh", diameter, (0, 0), (length / 1000, 0), (0, 0.2), count, **more)


def scheduled(*groups):
    return bar_schedule(groups, RECOMMENDED)


def test_identical_bars_share_a_mark_even_when_turned_or_in_another_layer():
    bent = group(3000, 4, start_legs=(200,), mandrel=48)
    turned = replace(bent, layer="top y", start_legs=(), end_legs=(200,), count=6)
    schedule = scheduled(turned, group(3000, 5), bent, group(3000, 1, 16), group(900, 0))
    assert [(mark.name, mark.diameter, mark.bar.shape, mark.counts) for mark in schedule.marks] == [
        ("01", 16, "00", (1, 0, 0, 0, 0)),
        ("02", 12, "11", (4, 0, 0, 6, 0)),
        ("03", 12, "00", (5, 0, 0, 0, 0)),
    ]
    assert schedule.mark_of(bent) == schedule.mark_of(turned) == "02"


def test_mass_matches_the_nominal_masses_of_en_10080():
    assert scheduled(group(6000, 10), group(2000, 5, 25)).mass == pytest.approx(
        60 * 0.888 + 10 * 3.85, rel=1e-3
    )


def test_punching_links_are_scheduled_with_tails_of_ten_diameters():
    check = checked(slab_with(), 900)
    schedule = bar_schedule([], RECOMMENDED, [check])
    (mark,) = schedule.marks
    size, (tail, height, _) = mark.diameter, mark.bar.legs
    assert (mark.counts[-1], height, schedule.link_marks) == (check.links.count, 240, {"C1": "01"})
    assert tail - 3 * size >= 10 * size
    straights = 2 * (tail - 3 * size) + height - 6 * size
    assert mark.length == round(straights + pi * 2.5 * size)


def test_a_slabs_schedule_can_be_cut():
    (pattern,) = cutting_list(scheduled(group(5000, 8))).patterns
    assert (pattern.count, pattern.offcut) == (4, 2000)
