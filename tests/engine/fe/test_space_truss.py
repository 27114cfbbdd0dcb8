"""Space trusses against closed forms. Plane ones are tested through the strut-and-tie model."""

import math
from itertools import combinations

import numpy as np
import pytest

from soffit.fe.truss import UnbalancedError, WrongSignError, solve_truss

RADIUS, HEIGHT, LEG = 3.0, 4.0, 5.0


def pyramid(legs, load, ring=False, **options):
    """Legs from an apex to pinned feet on a circle. With a `ring` of ties, the feet are held vertically only."""
    turns = 2 * np.pi * np.arange(legs) / legs
    points = np.array([*((RADIUS * np.cos(t), RADIUS * np.sin(t), 0) for t in turns), (0, 0, HEIGHT)])
    ends = [(foot, legs) for foot in range(legs)] + [(n, (n + 1) % legs) for n in range(legs)] * ring
    free, loads = np.ones((legs + 1, 3), dtype=bool), np.zeros((legs + 1, 3, 1))
    free[:legs], loads[legs, :, 0] = (ring, ring, False), load
    return solve_truss(points, np.array(ends), loads, free, **options)


def test_a_tripod():
    found = pyramid(3, (90, 0, -600))
    down, sideways = -600 / 3 * LEG / HEIGHT, 90 / 3 * LEG / RADIUS
    assert found.forces[0] == pytest.approx([down - 2 * sideways, down + sideways, down + sideways])
    assert found.reactions[0, 0] == pytest.approx([-210, 0, 280])
    assert (found.redundants, found.mechanisms) == (0, 0)


def test_four_legs_share_the_load_by_their_stiffness():
    found = pyramid(4, (0, 0, -800), stiffness=np.array([3.0, 1, 3, 1]))
    assert found.forces[0] == pytest.approx(np.array([-300, -100, -300, -100]) * LEG / HEIGHT)
    assert found.redundants == 1


def test_a_leg_that_may_not_pull_sheds_its_force():
    elastic, pushing = (pyramid(4, (450, 0, -800), signs=signs) for signs in (None, -np.ones(4)))
    assert elastic.forces[0] == pytest.approx([-625, -250, 125, -250])
    assert pushing.forces[0] == pytest.approx([-750, -125, 0, -125], abs=1e-5)
    with pytest.raises(WrongSignError) as refusal:
        pyramid(4, (700, 0, -800), signs=-np.ones(4))
    assert refusal.value.members == [2]


def test_a_cap_on_four_piles_is_a_mechanism_that_carries_a_vertical_load_only():
    found = pyramid(4, (0, 0, -800), ring=True)
    assert found.forces[0, 4:] == pytest.approx([200 * RADIUS / HEIGHT / math.sqrt(2)] * 4)
    assert found.mechanisms == 3
    with pytest.raises(UnbalancedError):
        pyramid(4, (50, 0, -800), ring=True)


def test_a_support_may_be_turned():
    points, loads = np.array([(0.0, 0, 0), (1, 0, 0)]), np.array([[[0.0], [0], [0]], [[0], [0], [-10]]])
    slope = np.array([(0.8, 0, -0.6), (0, 1, 0), (0.6, 0, 0.8)])
    free = np.array([(False, False, False), (True, False, False)])
    found = solve_truss(points, np.array([(0, 1)]), loads, free, axes=np.array([np.eye(3), slope]))
    assert (found.forces[0, 0], *found.reactions[0, 1]) == pytest.approx((7.5, 7.5, 0, 10))


@pytest.mark.parametrize("nodes", [2, 4])
def test_moving_as_a_rigid_body_is_not_a_mechanism(nodes):
    points, loads = np.vstack([np.zeros(3), np.eye(3)])[:nodes], np.zeros((nodes, 3, 1))
    loads[:2, 0, 0] = -5, 5
    found = solve_truss(
        points, np.array(list(combinations(range(nodes), 2))), loads, np.ones((nodes, 3), dtype=bool)
    )
    assert (found.forces[0, 0], found.mechanisms) == (pytest.approx(5), 0)
