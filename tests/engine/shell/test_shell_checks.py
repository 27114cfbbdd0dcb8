from dataclasses import replace

import numpy as np
import pytest

import soffit
from soffit.checks import Materials
from soffit.errors import InputError
from soffit.shell import design as shell_design
from soffit.shell import validity
from soffit.shell.concrete import Meshes
from soffit.shell.member import ShellModel
from soffit.shell.model import LoadedShell
from support.checks import declared_kinds, failing, unchecked

SHELL = LoadedShell(load=75, kxx=1 / 25, kyy=1 / 40, thickness=0.12, diameter=0.4)
MESHES = Meshes(Materials(fck=30, fyk=500), bottom_spacing=150)
# With no edges there are no FE models to solve, which keeps these tests quick.
DOME = ShellModel(SHELL, MESHES, general=(-60, -25, 0))
FYD = 500 / 1.15


def dome(shell=(), meshes=(), **changes):
    parts = {"shell": replace(SHELL, **dict(shell)), "meshes": replace(MESHES, **dict(meshes))}
    return replace(DOME, **{**parts, **changes})


def steel(**changes):
    return replace(DOME, meshes=None, **changes)


OVER_THE_LIMIT = {
    "edge-distance": dome(edge_distance=2),
    "most-steel": dome(meshes={"bar": 16, "bottom_spacing": 40}),
    "spacing": dome(meshes={"top_spacing": 250}),
    "punching": dome(shell={"load": 130}),
    "punching-face": dome(shell={"diameter": 0.06}),
    "compression": dome(general=(-700, 0, 0)),
    "steel": dome(shell={"load": 100}),
    "stress": steel(stress_limit=5),
}


def test_every_kind_of_check_is_driven_over_its_limit_here():
    assert declared_kinds("shell") == {*OVER_THE_LIMIT, "thin", "shallow", "edge-support"}
    assert failing(soffit.design(DOME)) == set()


@pytest.mark.parametrize("kind", OVER_THE_LIMIT)
def test_a_check_can_fail(kind):
    result = soffit.design(OVER_THE_LIMIT[kind])
    assert (kind in failing(result), result.verdict) == (True, "FAILS")


@pytest.mark.parametrize(("kind", "changes"), [("thin", {"kxx": 0.43}), ("shallow", {"diameter": 14})])
def test_a_shell_beyond_the_theory_fails_its_check_and_is_refused(kind, changes):
    shell = replace(SHELL, **changes)
    checks = validity.check_validity(shell, validity.geometry_of(shell), 1.0, 5.0, "held")
    assert {check.id for check in checks if check.verdict == "FAILS"} == {kind}
    with pytest.raises(InputError, match=f"not {kind}"):
        soffit.design(dome(shell=changes))


def test_what_is_not_given_is_not_checked():
    result = soffit.design(steel(edge_support="free"))
    assert (unchecked(result), result.verdict) == ({"edge-distance", "edge-support", "stress"}, "INCOMPLETE")


def test_detailing_and_punching_by_hand():
    result = soffit.design(dome(general=(120, 60, 0)))
    rho, d = np.pi * 25 / 150 / np.sqrt(90 * 80), 85
    expected = {
        "most-steel/bottom": (np.pi * 25 / 0.15, 0.04 * 120_000),
        "spacing/top": (200, 240),
        "punching": (75e3 / (np.pi * (400 + 4 * d) * d), 0.24 * (3000 * rho) ** (1 / 3) - 0.1 * 90 / 120),
        "punching-face": (75e3 / (np.pi * 400 * d), 0.4 * 0.6 * (1 - 30 / 250) * 20),
    }
    for name, sides in expected.items():
        assert (result.check(name).demand, result.check(name).capacity) == pytest.approx(sides), name


def test_membrane_forces_alone_by_hand():
    result = soffit.design(dome(shell={"load": 1e-6}, general=(300, -400, 100)))
    assert result.check("steel/top x").demand == pytest.approx((300 + 100) / 2 * 1000 / FYD, rel=1e-4)
    assert result.check("steel/top y").demand == pytest.approx(0.26 * 0.3 * 30 ** (2 / 3) / 500 * 80e3)
    assert result.check("compression/top y").utilisation == pytest.approx(
        500 / (0.8 * 0.45 * 80 * 20), rel=1e-4
    )
    stress = soffit.design(steel(shell=replace(SHELL, load=1e-6), general=(300, -400, 100), stress_limit=10))
    expected = np.sqrt(300**2 + 300 * 400 + 400**2 + 3 * 100**2) / 120
    assert [check.demand for check in stress.checks[-2:]] == pytest.approx([expected] * 2, rel=1e-4)


@pytest.mark.parametrize(
    ("model", "names"),
    [
        (dome(shell={"load": -75}), ["load"]),
        (dome(meshes={"cover": 0.025, "materials": Materials(30e6, 500)}), ["cover", "fck"]),
        (steel(stress_limit=235e3, edge_distance=12_000), ["stress_limit", "edge_distance"]),
        (dome(edge_support="pinned", stress_limit=235), ["edge_support", "stress_limit"]),
    ],
)
def test_a_model_from_python_is_validated(model, names):
    with pytest.raises(InputError) as refusal:
        soffit.design(model)
    assert [problem.name for problem in refusal.value.problems] == names


def test_rounding_noise_moves_no_governing_place(monkeypatch):
    """In a sphere every direction is alike, so each check has many equal places."""

    def places():
        result = soffit.design(dome(shell={"kyy": 1 / 25}, general=(0, 0, 0)))
        return [dict(check.found_at) for check in result.checks]

    def noisy(*arguments, exact=shell_design.forces_at):
        forces = np.array(exact(*arguments))
        return forces + 1e-13 * np.abs(forces).max() * np.random.default_rng(1).standard_normal(forces.shape)

    first = places()
    monkeypatch.setattr(shell_design, "forces_at", noisy)
    assert places() == first
