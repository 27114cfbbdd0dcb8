import inspect
import math

import numpy as np
import pytest
from scipy.optimize import brentq

from soffit.errors import InputError
from soffit.eurocode import RECOMMENDED as P
from soffit.eurocode import (
    Parameters,
    anchorage,
    bars,
    bending,
    cracking,
    detailing,
    materials,
    parameters,
    punching,
    shear,
    struts,
    torsion,
)
from soffit.tracing import Traced, reference, value_of

FYD = 500 / 1.15
MODULES = (anchorage, bars, bending, cracking, detailing, materials, punching, shear, struts, torsion)
RULES = [
    rule
    for module in MODULES
    for _, rule in inspect.getmembers(module, inspect.isfunction)
    if rule.__module__ == module.__name__
]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: f"{rule.__module__.split('.')[-1]}.{rule.__name__}")
def test_a_rule_gives_the_same_for_numbers_arrays_and_traced_cells(rule):
    fixed = {"p": P, "edges": 1, "is_round": True, "bent": True, "outer": False}
    names = list(inspect.signature(rule).parameters)
    rng = np.random.default_rng(0)
    columns = {name: rng.uniform(20, 90, 6) for name in names if name not in fixed}
    others = {name: fixed[name] for name in names if name in fixed}
    together = np.broadcast_to(rule(**columns, **others), 6)
    cells = Parameters(**{name: reference(getattr(P, name), name) for name in parameters.DEFINITIONS})
    for index, expected in enumerate(together):
        plain = {name: float(values[index]) for name, values in columns.items()}
        live = {name: reference(value, name) for name, value in plain.items()}
        traced = rule(**live, **{name: cells if name == "p" else value for name, value in others.items()})
        assert isinstance(traced, Traced)
        assert (rule(**plain, **others), value_of(traced)) == pytest.approx((expected, expected), rel=1e-12)


@pytest.mark.parametrize(
    ("modules", "subjects"),
    [
        ((materials, bending), (parameters.BENDING, parameters.ANCHORAGE)),
        ((shear, torsion), (parameters.LINKS, ("alpha_ct",))),
        ((punching,), (parameters.COLUMN_PUNCHING,)),
        ((struts,), (parameters.STRUT_AND_TIE,)),
        ((cracking,), (parameters.CRACKING,)),
    ],
)
def test_a_subject_lists_every_parameter_that_its_rules_read(modules, subjects):
    read = {
        name
        for rule in RULES
        if inspect.getmodule(rule) in modules
        for name in inspect.unwrap(rule).__code__.co_names
    }
    assert set() < read & set(parameters.DEFINITIONS) <= set().union(*subjects)


def test_parameters_are_checked_and_report_their_overrides():
    P.check()
    assert Parameters(alpha_cc=0.85, gamma_c=1.5).overrides() == {"alpha_cc": 0.85}
    with pytest.raises(InputError) as refusal:
        Parameters(gamma_c=15, w_max=math.nan, cot_theta_min=2.8).check()
    assert [problem.name for problem in refusal.value.problems] == ["gamma_c", "w_max", "cot_theta_min"]


@pytest.mark.parametrize("fck", [20, 50, 70, 90])
@pytest.mark.parametrize("ratio", [0.002, 0.01, 0.03, 0.08])
def test_resistance_is_that_of_strain_compatibility(fck, ratio):
    lam, eta = min(0.8, 0.8 - (fck - 50) / 400), min(1, 1 - (fck - 50) / 200)
    steel, per_mm, eps = ratio * 300 * 500, lam * eta * fck / 1.5 * 300, materials.eps_cu(fck)
    x = brentq(lambda x: per_mm * x - steel * min(FYD, 2e5 * eps * (500 - x) / x), 1e-6, 500)
    moment = per_mm * x * (500 - lam * x / 2) / 1e6
    section = (300, 500, fck, fck / 1.5)
    assert bending.resistance(steel, *section, FYD) == pytest.approx(moment)
    ductile = moment <= bending.limit_moment(*section, bending.depth_ratio_limit(fck, FYD, P))
    assert ductile == (x / 500 <= (0.45 if fck <= 50 else 0.35))
    if ductile:
        assert bending.required_steel(moment, *section, FYD) == pytest.approx(steel)


def test_the_ductility_limit_never_lets_the_steel_stay_elastic():
    assert bending.depth_ratio_limit(30, FYD, Parameters(xu_d_max=0.65)) == pytest.approx(0.617, abs=5e-4)


@pytest.mark.parametrize(("moment", "axial"), [(80, 0), (80, 300), (80, -300), (10, 600), (0, 600)])
def test_steel_with_an_axial_force_is_in_equilibrium(moment, axial):
    near = bending.required_steel_with_axial(moment, axial, 1000, 250, 210, 30, 20, FYD) * FYD
    far = bending.opposite_steel(moment, axial, 250, 210, FYD) * FYD
    concrete = near + far - 1000 * axial
    assert concrete >= -1e-6
    assert far * concrete == pytest.approx(0, abs=1e-3)
    assert (near - far) * 85 + concrete * (125 - concrete / 40_000) == pytest.approx(moment * 1e6, abs=1e-3)


def test_tension_never_makes_a_resistance_negative():
    assert shear.resistance(1000, 200, 0.005, 30, P, shear.axial_stress(3000, 250_000, 20)) == 0
    assert punching.strength(200, 0.005, 30, P, -12) == 0


@pytest.mark.parametrize("used", [0, 0.3, 0.7, 0.85, 0.999])
def test_the_flattest_strut_just_holds(used):
    force = used * shear.strut_resistance(300, 450, 30, 20, 1, P)
    cot = shear.flattest_strut(used, P)
    assert force <= shear.strut_resistance(300, 450, 30, 20, cot, P)
    assert cot == 2.5 or force > shear.strut_resistance(300, 450, 30, 20, cot + 1e-5, P)


def test_torsion_is_shear_in_each_wall_of_the_tube():
    tef = torsion.wall_thickness(300, 600, 40)
    ak, uk = torsion.core_area(300, 600, tef), torsion.core_perimeter(300, 600, tef)
    assert (tef, ak, uk, torsion.wall_thickness(300, 600, 60)) == (100, 100_000, 1400, 120)
    flow = 50e3 / (2 * ak)  # kN/mm under 50 kNm
    assert torsion.required_links(50, ak, FYD, 2) == pytest.approx(
        shear.required_links(flow * 500, 500, FYD, 2)
    )
    assert 50 / torsion.strut_resistance(ak, tef, 30, 20, 2, P) == pytest.approx(
        flow * 500 / shear.strut_resistance(tef, 500, 30, 20, 2, P)
    )
    assert torsion.required_longitudinal(50, ak, uk, FYD, 2) * FYD / 1000 == pytest.approx(flow * uk * 2)
    assert torsion.cracking_resistance(ak, tef, 1000 * flow / tef) == pytest.approx(50)


@pytest.mark.parametrize(
    ("ours", "expected"),
    [
        (detailing.minimum_steel(1000, 200, 2.2, 500, P), 260),
        (detailing.maximum_steel(1000, 200, P), 8000),
        (detailing.minimum_gap(np.array([12, 32]), 20, P), [25, 32]),
        (detailing.minimum_gap(12, 10, P), 20),
        (detailing.main_spacing(np.array([100, 200]), P), [300, 400]),
        (detailing.secondary_spacing(np.array([100, 200]), P), [350, 450]),
        (detailing.peak_spacing(np.array([100, 200]), P), [200, 250]),
        (detailing.mandrel(np.array([16, 20]), P), [64, 140]),
        (detailing.minimum_links(300, 25, 500, P), 240),
        (detailing.leg_spacing(np.array([400, 1000]), P), [300, 600]),
        (detailing.torsion_link_spacing(300, 600, 550, P), 225),
        (detailing.deep_beam_mesh(np.array([100, 300]), P), [150, 300]),
        (shear.near_support_factor(np.array([0, 300, 900]), 300), [0.25, 0.5, 1]),
        (punching.moment_share(np.array([0.3, 0.5, 1, 2, 3, 5])), [0.45, 0.45, 0.6, 0.7, 0.8, 0.8]),
        (anchorage.lap_factor(np.array([20, 100 / 3, 50, 100])), [1, 1.1547, 1.4142, 1.5]),
        (anchorage.bond_strength(40, 90, 0.7, P), 0.92 * 0.7 * 2.25 * 0.7 * 2.12 * math.log(7.8) / 1.5),
        (anchorage.design_length(np.array([8, 20]), 50, 25), [100, 200]),
        (anchorage.lap_length(np.array([8, 20]), 50, 25), [200, 300]),
        (struts.cracked_strut_strength(25, 0.85 * 25 / 1.5, P), 7.65),
        (struts.node_strength(P.k_cct, 30, 17, P), 12.716),
        (struts.bursting_force(1000, 200, np.array([100, 500, 1500]), 2000), [0, 150, 232.5]),
        (anchorage.compression_length(20, np.array([50, 700])), [200, 700]),
        (detailing.mandrel_for_bearing(100, 50, 20, 20), 225),
        (detailing.deep_beam_spacing(np.array([120, 250])), [240, 300]),
        (shear.added_tension(200, 2.5), 250),
        (shear.shift(450, 2), 450),
        (cracking.cracking_moment(1000, 300, 3), 45),
        (struts.tie_steel(865, FYD), 1989.5),
        (bars.cut_length(400, 1, 10, 40), 2 * 170 + math.pi * 25 / 2),
    ],
)
def test_values_worked_from_the_clauses(ours, expected):
    assert ours == pytest.approx(expected, rel=1e-4)
