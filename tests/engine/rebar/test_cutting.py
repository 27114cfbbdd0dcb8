from collections import Counter

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.rebar.cutting import cutting_list
from soffit.rebar.schedule import BarSet, schedule_bars
from support.beam_bars import straight_bar


def group(length, count, diameter=12):
    return BarSet("bottom", straight_bar(diameter, length), count)


def scheduled(*groups):
    return schedule_bars(groups)


def test_lengths_that_divide_the_stock_leave_no_waste():
    cutting = cutting_list(scheduled(group(6000, 8), group(4000, 9), group(2400, 10, 16)))
    assert (sum(pattern.count for pattern in cutting.patterns), cutting.waste_mass) == (9, 0)


def test_the_plan_beats_first_fit_on_its_known_worst_case():
    # Johnson's instance: first fit by falling length takes 11 bars for each 9 that are needed.
    groups = [group(6100, 60), group(3200, 60), group(3100, 60), group(2800, 120)]
    assert sum(pattern.count for pattern in cutting_list(scheduled(*groups)).patterns) == 90


@pytest.mark.parametrize("seed", range(6))
def test_every_piece_is_cut_once_and_fits(seed):
    rng = np.random.default_rng(seed)
    groups = [
        group(rng.integers(300, 9000), int(rng.integers(1, 80)), int(rng.choice([10, 16]))) for _ in range(20)
    ]
    schedule = scheduled(*groups)
    cutting = cutting_list(schedule)
    made = Counter()
    for pattern in cutting.patterns:
        assert pattern.offcut >= 0
        for cut in pattern.cuts:
            made[cut.mark, pattern.diameter] += cut.count * pattern.count
    assert made == {(mark.name, mark.diameter): mark.count for mark in schedule.marks}
    assert cutting.stock_mass == pytest.approx(schedule.mass + cutting.waste_mass)


def test_a_bar_longer_than_the_stock_is_reported_and_a_stock_in_metres_is_refused():
    schedule = scheduled(group(13000, 2), group(12000, 1))
    assert [mark.length for mark in cutting_list(schedule).too_long] == [13000]
    with pytest.raises(InputError, match="1000 to 30000 mm"):
        cutting_list(schedule, 12)
