"""The envelope of load model 1 against a search of every layout on influence surfaces from OpenSees."""

from itertools import product

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from soffit.deck.design.actions import actions_on
from soffit.deck.design.influence import EFFECTS
from soffit.deck.design.model import DeckModel, Loading
from soffit.deck.plate.model import Plate
from support.opensees import require_opensees

require_opensees()
from support.deck_opensees import ShellDeck  # noqa: E402

PLATE = Plate(4, 1.5, 1.5, (0.3,) * 3, 0.2)
KERBS, WHEEL = (0.375, 6.625), 0.4 + 2 * 0.1 + 0.3
XS = np.concatenate([np.arange(0, 2, 0.125), np.geomspace(2, 16, 12)])
YS = np.linspace(0, 7, 57)
STEP = YS[1]
SECTIONS = {"bottom across": 3.5, "top across": 1.5, "bottom along": 3.5, "vy max": 2.5, "vy min": 0.9}


@pytest.fixture(scope="module")
def surfaces():
    """Each effect for 1 kN in each cell, as (along, across). The deck is the same all along, so one row of
    loads gives them all."""
    shell, found = ShellDeck(PLATE, XS, YS, "BandSPD"), {name: [] for name in SECTIONS}
    centres = YS[:-1] + STEP / 2
    for y in centres:
        shell.load(y, STEP, 1e-3)
        for name, section in SECTIONS.items():
            left = np.searchsorted(centres, section) - 1
            pair = np.array([[shell.forces(i, j) for j in (left, left + 1)] for i in range(len(XS) - 1)])
            # The shear carries an element's moment to the section, which matters at a support's peak.
            share, arms = (section - centres[left]) / STEP, section - centres[left : left + 2]
            pair[..., 1] += pair[..., 4] * arms * (section in PLATE.supports)
            ahead = pair[:, 0] * (1 - share) + pair[:, 1] * share
            # The shear steps at the load, which interpolation would smooth away.
            passed = np.clip((np.array([section, *centres[left : left + 2]]) - y) / STEP + 0.5, 0, 1)
            ahead[0, 4] -= passed @ (1, share - 1, -share) / (2 * XS[1])
            found[name].append(np.vstack([ahead[::-1] * [1, 1, -1, -1, 1], ahead]) @ EFFECTS[name])
    return {name: np.transpose(rows) for name, rows in found.items()}


def worst_layout(surface):
    xs = np.concatenate([-XS[:0:-1], XS])
    cells = surface * np.diff(xs)[:, None] * STEP
    integral = np.pad(cells.cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    summed = RegularGridInterpolator((xs, YS), integral)
    adverse = np.append(0, np.maximum(cells, 0).sum(axis=0).cumsum())

    def tandem(centre):
        x, total = np.arange(-4, 3, 0.05), 0
        for along, across, dx, dy in product((0, 1.2), (-1, 1), (-1, 1), (-1, 1)):
            total += dx * dy * summed((x + along + dx * WHEEL / 2, centre + across + dy * WHEEL / 2))
        return max(total.max() / 2 / WHEEL**2, 0)

    def pressure(start, end):
        return np.diff(np.interp((start, end), YS, adverse)).item()

    places = np.arange(KERBS[0] + 1.2, KERBS[1] - 1.19, 0.05)
    tandems = np.array([tandem(place) for place in places])

    def best_in(lane):
        low = places[0] if np.isclose(lane - 1.5, KERBS[0]) else lane - 0.25
        high = places[-1] if np.isclose(lane + 1.5, KERBS[1]) else lane + 0.25
        return tandems[(places > low - 1e-6) & (places < high + 1e-6)].max()

    lanes = np.arange(KERBS[0] + 1.5, KERBS[1] - 1.49, 0.05)
    return 2.5 * pressure(*KERBS) + max(
        300 * best_in(first) + 200 * best_in(second) + 6.5 * pressure(first - 1.5, first + 1.5)
        for first, second in product(lanes, lanes)
        if abs(first - second) > 2.999
    )


@pytest.fixture(scope="module")
def actions():
    return actions_on(DeckModel(PLATE, Loading((0.375, 0.375), model_2=None)))


@pytest.mark.parametrize("name", SECTIONS)
def test_load_model_1_agrees_within_two_percent(surfaces, actions, name):
    at = np.flatnonzero(np.isclose(actions.grid.y, SECTIONS[name]))[0]
    ours = actions.characteristic.value[list(EFFECTS).index(name), at]
    assert ours == pytest.approx(worst_layout(surfaces[name]), rel=0.02)
