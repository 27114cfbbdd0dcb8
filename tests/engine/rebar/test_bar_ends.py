import math

import pytest

from soffit.checks import Materials
from soffit.rebar.anchorage import BarEnd, plainest_detail

FBD = 2.25 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5


def end(diameter, ahead, detail="straight", fck=30):
    """The bar is stressed to 400 MPa, and cd is its diameter."""
    return BarEnd(
        Materials(fck, 500), diameter, 0.1 * math.pi * diameter**2, 1.0, diameter, detail, ahead, 200
    )


@pytest.mark.parametrize(
    ("diameter", "room", "can_wrap", "detail"),
    [
        (16, 1.001, True, "straight"),
        (16, 0.999, True, "link"),
        (16, 0.999, False, "bend"),
        (20, 0.999, True, "bend"),
    ],
)
def test_the_plainest_detail_that_works_is_chosen(diameter, room, can_wrap, detail):
    assert plainest_detail(end(diameter, room * diameter / 4 * 400 / FBD), can_wrap) == detail


def test_concrete_above_c55_does_not_shrink_the_mandrel():
    assert end(20, 300, "bend", 90).mandrel == pytest.approx(
        400 * 100 * math.pi * (1 / 30 + 1 / 40) / (55 / 1.5)
    )
