"""A beam's bars and links, scheduled without any analysis, against values worked by hand."""

import subprocess
import sys

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.eurocode import RECOMMENDED
from soffit.rebar.cutting import cutting_list
from soffit.rebar.laps import Piece, lapped
from soffit.rebar.schedule import BarSet, schedule_bars
from soffit.rebar.shapes import bent_bar, link_bar
from support import beam_bars
from support.beam_bars import beam_schedule, bottom_bars, straight_bar


def test_a_run_longer_than_the_stock_is_lapped_and_its_neighbour_laps_at_the_other_end():
    # The lap is rounded up to 1 m. The last bar is a quarter of the stock, so the first ends at 13.97 + 1 - 3.
    # That is more than the 12 - 0.3 m that a stock bar gives, so the first bar ends at 0.03 + 11.7.
    first, second, *_ = ([(bar.start, bar.end) for bar in run] for run in bottom_bars())
    assert np.array(first) == pytest.approx(np.array([(0.03, 11.73), (10.73, 13.97)]))
    assert np.array(second) == pytest.approx(np.array([(2.27, 13.97), (0.03, 3.27)]))


def test_a_bar_whose_lap_is_too_long_for_the_stock_stays_whole():
    assert lapped(Piece(0, 9), lap=3900, stock_length=4) == [Piece(0, 9)]


def test_marks_shapes_and_cut_lengths():
    schedule = beam_schedule()
    assert schedule.places == ("bottom", "top at B1", "links")
    # Ø20 on a 140 mm mandrel: each leg loses 90 mm to the bend, whose centre line is π/2 · 80 = 125.7 mm.
    # Ø8 on a 32 mm mandrel: 24 mm and π/2 · 20 = 31.4 mm. Its tail is 10 · 8 + 24 = 104, rounded up to 105.
    # The link is 2 · 81 + 2 · 492 + 2 · 192 + 5 · 31.4 = 1687 mm long.
    assert [(m.name, m.diameter, m.bar.shape, m.bar.legs, m.length, m.counts) for m in schedule.marks] == [
        ("01", 20, "11", (11700, 300), 11610 + 126 + 210, (4, 0, 0)),
        ("02", 20, "11", (3240, 300), 3150 + 126 + 210, (4, 0, 0)),
        ("03", 12, "00", (4000,), 4000, (0, 6, 0)),
        ("04", 8, "51", (105, 540, 240, 540, 240, 105), 1687, (0, 0, 70)),
    ]
    by_hand = 4 * (11.946 + 3.486) * 2.466 + 24 * 0.888 + 70 * 1.687 * 0.3946
    assert schedule.mass == pytest.approx(by_hand, rel=2e-4)


def test_the_cutting_list():
    cutting = cutting_list(beam_schedule())
    found = [(p.diameter, p.count, [(c.count, c.mark) for c in p.cuts], p.offcut) for p in cutting.patterns]
    assert found == [
        (8, 10, [(7, "04")], 12000 - 7 * 1687),
        (12, 2, [(3, "03")], 0),
        (20, 4, [(1, "01")], 54),
        (20, 1, [(3, "02")], 12000 - 3 * 3486),
        (20, 1, [(1, "02")], 12000 - 3486),
    ]
    assert cutting.stock_mass == pytest.approx(12 * (10 * 0.3946 + 2 * 0.888 + 6 * 2.466), rel=2e-4)
    assert not cutting.warnings
    assert cutting_list(beam_schedule(), 6000).warnings[0].endswith("not in the cutting list: 01.")


def test_a_link_is_the_same_when_it_is_turned():
    assert link_bar(8, (240, 540, 240, 540), RECOMMENDED) == link_bar(8, (540, 240, 540, 240), RECOMMENDED)


def test_scheduling_a_beam_loads_no_analysis():
    code = (
        f"import runpy, sys, soffit.rebar.cutting as cutting; beam = runpy.run_path({beam_bars.__file__!r});"
        "cutting.cutting_list(beam['beam_schedule']()); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    packages = {name.split(".")[1] for name in loaded.split() if name.startswith("soffit.")}
    assert "rebar" in packages
    assert packages.isdisjoint({"slab", "deck", "stm", "trough", "shell"})


@pytest.mark.parametrize(
    ("diameter", "length", "number"), [(12, 4000, -1), (12, 4000, 1.5), (0, 4000, 1), (12, 0, 1)]
)
def test_impossible_bars_are_refused_by_row(diameter, length, number):
    sets = [BarSet("top", straight_bar(12, 4000), 1), BarSet("top", straight_bar(diameter, length), number)]
    with pytest.raises(InputError) as refusal:
        schedule_bars(sets)
    assert [(problem.name, problem.row) for problem in refusal.value.problems] == [("bars", 1)]


def test_a_shape_without_a_code_is_refused():
    with pytest.raises(InputError, match="1 to 6 legs, found 7"):
        bent_bar(12, (500,) * 7, 48)
