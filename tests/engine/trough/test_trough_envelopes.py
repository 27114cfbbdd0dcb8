from dataclasses import replace

import numpy as np
import pytest

from soffit.traffic.rail import own_train
from soffit.trough.actions import design_actions, largest_stepped
from soffit.trough.effects import GIRDERS, HALVES, M, T, V
from soffit.trough.envelopes import LoadedBridge
from soffit.trough.extremes import MAX, MIN
from soffit.trough.loads import Loading, Track, Traffic
from soffit.trough.model import Bridge
from soffit.trough.section import Section
from soffit.trough.study import compare, convergence, equilibrium

PAPER = Section(1.5, 1.3, 3.5, 0.5)
POINTS = Track(spread=False, wheel_imbalance=False)
PLAIN = Loading(traffic=Traffic(), track=POINTS)


def test_the_beam_model_gives_the_published_lm71_moments():
    loaded = LoadedBridge(Bridge((15, 15), PAPER, "beam", element_length=0.25), PLAIN)
    moments = loaded.envelopes().section.traffic.values[:, M]
    assert (moments[MAX].max(), moments[MIN].min()) == pytest.approx((2902.5, -2912.9), rel=1e-3)


@pytest.mark.parametrize("model", ["beam", "grillage", "combined", "shell"])
def test_ultimate_forces_of_a_simple_span_by_hand(model):
    traffic = Traffic(("SW/0", "SW/2"), alpha=1.21, dynamic="phi3", determinant_length=25)
    loading = Loading(traffic=traffic, track=Track(wheel_imbalance=False), girder_load=2)
    bridge = Bridge((12,), PAPER, model)
    envelopes = LoadedBridge(bridge, loading).envelopes()
    structure, ballast = 5.65 * 25 + 6 + 4, 3.5 * 0.6 * 20
    most = 1.35 * (structure + 1.3 * ballast) + 1.45 * 1.21 * 1.18 * 133
    least = structure + 0.7 * ballast
    assert envelopes.girder.ultimate.values[:, M, 16] == pytest.approx([most * 9, least * 9])
    assert envelopes.girder.ultimate.cause[MAX, M, 16] == "SW/0, right"
    assert envelopes.reactions.ultimate.values[:, 0, 0] == pytest.approx([most * 3, least * 3])
    actions = design_actions(bridge, envelopes)
    assert (actions.sagging[8], actions.hogging[8], actions.shear[0]) == pytest.approx(
        (most * 9, -least * 9, most * 3)
    )
    slab = 1.35 * (1.75 * 25 + 6 + 1.3 * ballast) + 1.45 * 1.21 * (2.16 / (10**0.5 - 0.2) + 0.73) * 133
    assert actions.hung[8] == pytest.approx(slab / 2, rel=1e-3)
    if model == "beam":
        EI = 30e6 * PAPER.Iy
        assert envelopes.girder_deflection.permanent[0, 8] == pytest.approx(
            5e3 * (structure + ballast) * 12**4 / (384 * EI), rel=5e-3
        )


def test_the_envelope_is_what_stepping_the_train_over_the_model_finds():
    axles = [(0, 200), (1.7, 120), (4.1, 80)]
    track = replace(POINTS, track_offset=0.3, wheel_imbalance=True)
    loading = Loading(traffic=Traffic((), train=own_train(axles), whole_trains=True), track=track)
    loaded = LoadedBridge(Bridge((9, 12), PAPER, "combined", "BC5", element_length=1.5), loading)
    found = loaded.girder([M, V, T]).traffic

    def forces(fronts, facing, offset):
        """(sides, M V T, stations, positions), with the left girder mirrored."""
        total = 0
        for distance, load in axles:
            at = fronts + facing * distance
            each = loaded.analysis.point_loads(np.clip(at, 0, 21), track.strip(PAPER, offset)).forces
            total += load * each * ((at >= 0) & (at <= 21))
        total[:, HALVES, T] = total[:, GIRDERS, T] * np.array([[1], [-1]])
        return total[:, HALVES, :3].transpose(1, 2, 0, 3)

    fronts = np.concatenate([np.arange(-4.5, 25.5, 0.1) + nudge for nudge in (-1e-6, 1e-6)])
    stepped = np.array(
        [forces(fronts, facing, offset) for facing in (1, -1) for offset in (0.3 + 1 / 12, 0.3 - 1 / 12)]
    )
    assert found.values[MAX] == pytest.approx(np.maximum(stepped.max(axis=(0, 1, 4)), 0), abs=0.01)
    assert found.values[MIN] == pytest.approx(np.minimum(stepped.min(axis=(0, 1, 4)), 0), abs=0.01)

    for station in (3, 11, 20):
        at = MAX, T, station
        facing, side = -1 if "reversed" in found.cause[at] else 1, int("left" in found.cause[at])
        again = [
            forces(found.position[at] + np.array([-1e-6, 1e-6]), facing, offset) for offset in track.offsets
        ]
        tried = np.concatenate([each[side, :, station].T for each in again])
        assert np.abs(tried - found.effects[at]).max(axis=1).min() < 0.01


def test_a_central_track_needs_only_one_side_of_the_wheel_imbalance():
    bridge = Bridge((8, 10), PAPER, element_length=2)
    central, barely = (
        LoadedBridge(bridge, replace(PLAIN, track=Track(track_offset=e))).envelopes() for e in (0, 1e-7)
    )
    for name in ("girder", "reactions", "slab", "slab_edge", "hung", "sideways"):
        assert getattr(central, name).ultimate.values == pytest.approx(
            getattr(barely, name).ultimate.values, abs=0.01
        )
    assert central.section.ultimate.values == pytest.approx(barely.section.ultimate.values, abs=0.01)


def test_spreading_the_axles_eases_the_slab_but_hardly_the_girder():
    bridge = Bridge((16,), PAPER)
    point, spread = (
        LoadedBridge(bridge, replace(PLAIN, track=replace(POINTS, spread=s))).envelopes()
        for s in (False, True)
    )
    assert spread.slab.traffic.values.max() < 0.7 * point.slab.traffic.values.max()
    assert spread.girder.traffic.values[MAX, M].max() == pytest.approx(
        point.girder.traffic.values[MAX, M].max(), rel=0.015
    )


def test_the_grillage_is_found_short_beside_the_load_as_in_the_paper():
    comparison = compare(Bridge((16, 16), PAPER), PLAIN, 16, 16)
    assert set(comparison.models) == {"beam", "grillage", "combined", "shell"}
    assert set(comparison.supports) == {"BC2", "BC5", "U"}
    stretches = comparison.grillage_short_under_load()
    assert any(start <= 12 <= end for start, end in stretches)
    assert not any(start <= 15.5 <= end for start, end in stretches)


def test_a_stepped_force_is_extrapolated_to_every_support():
    x = np.r_[np.linspace(0, 4, 5), np.linspace(6, 12, 4)]
    curve = np.polynomial.Polynomial([-30, 2, 1])
    means = (np.diff(curve.integ()(x)) / np.diff(x)).repeat(2)
    found = largest_stepped(np.array([means, means]), x, np.array([0, 4, 12]))
    # Just left of the middle support the force falls, so the element's mean is kept.
    assert found[[0, 4, 5, -1]] == pytest.approx([30, 32 / 3, 6, 138])


def test_design_torsion_at_a_support_is_not_left_half_an_element_short():
    loading = Loading(traffic=Traffic(("SW/2",)), track=Track(wheel_imbalance=False))
    bridge = Bridge((16,), PAPER)
    designed = design_actions(bridge, LoadedBridge(bridge, loading).envelopes()).torsion[0]
    fine = LoadedBridge(replace(bridge, element_length=0.125), loading).girder([T]).ultimate.values
    # Eight times as many elements still stop short of the support, so they are a lower bound.
    assert 1 < designed / np.abs(fine).max() < 1.05


@pytest.mark.parametrize("model", ["grillage", "combined"])
def test_each_side_of_a_bearing_takes_half_its_thrust_as_shear_in_plan(model):
    loading = Loading(traffic=Traffic(("SW/2",)), track=Track(wheel_imbalance=False))
    bridge = Bridge((10, 10), PAPER, element_length=0.5)
    thrust = np.abs(LoadedBridge(bridge, loading).envelopes().reactions.ultimate.values[:, 1, 1]).max()
    actions = design_actions(bridge, LoadedBridge(replace(bridge, model=model), loading).envelopes())
    assert actions.sideways_shear[20:22] == pytest.approx(thrust / 2, rel=0.05)


def test_a_coarse_mesh_is_noticed_and_equilibrium_still_holds():
    loaded = LoadedBridge(Bridge((16, 16), PAPER, element_length=4), PLAIN)
    meshes = convergence(loaded, loaded.girder())
    assert meshes.other.span_divisions == [8, 8]
    assert max(abs(pair.first / pair.second - 1) for pair in meshes.pairs) > 0.02
    balances = equilibrium(loaded)
    assert [pair.second for pair in balances] == pytest.approx([pair.first for pair in balances])


def test_a_long_mesh_is_compared_with_a_coarser_one():
    loaded = LoadedBridge(Bridge((13,), PAPER, element_length=0.1), PLAIN)
    meshes = convergence(loaded, loaded.girder([M, V, T]))
    assert meshes.other.span_divisions == [66]
    assert [pair.tolerance for pair in meshes.pairs] == pytest.approx([0.06, 0.06, 0.15, 0.15])
    assert all(abs(pair.first - pair.second) <= pair.tolerance * pair.first for pair in meshes.pairs)
    for pair in meshes.pairs[:2]:
        assert pair.first == pytest.approx(pair.second, rel=1e-3)


def test_many_load_positions_give_what_each_gives_alone():
    analysis = LoadedBridge(Bridge((12,), PAPER, "grillage", element_length=0.1), PLAIN).analysis
    strip = POINTS.strip(PAPER, 0.4)
    crossing = analysis.point_loads(analysis.x, strip)
    for row in (5, 96, 119):
        alone = analysis.point_loads(analysis.x[[row]], strip)
        assert crossing.forces[..., row] == pytest.approx(alone.forces[..., 0], abs=1e-9)
        assert crossing.jumps[row] == pytest.approx(alone.jumps[row], abs=1e-9)
