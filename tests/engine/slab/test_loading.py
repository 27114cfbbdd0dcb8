from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from soffit.errors import InputError
from soffit.eurocode import Parameters
from soffit.slab.analysis import analyse
from soffit.slab.loading import (
    AreaLoad,
    Combination,
    LineLoad,
    LoadCase,
    Loading,
    PointLoad,
    check_loading,
    eurocode_combinations,
)
from soffit.slab.model import Column, Slab, Wall, rectangle
from soffit.slab.patterns import Bays, find_bays

G, Q = LoadCase("G"), LoadCase("Q", "variable", patterned=True)
LOADS = AreaLoad("G", 1.0), AreaLoad("Q", 4.0)
FLOOR = Loading((G, Q), LOADS, eurocode_combinations((G, Q), LOADS))
STRIP = Slab(
    rectangle(0, 0, 15, 2), ("free", "simple") * 2, 0.04, walls=tuple(Wall((x, 0), (x, 2)) for x in (5, 10))
)


def test_three_spans_give_the_tabulated_envelope():
    analysis = analyse(STRIP, FLOOR, nu=0, element_size=0.125)
    design = analysis.at(np.array([(5, 1), (10, 1), (7.5, 1), (2, 1)]), analysis.field.envelope().moments)
    g, q = 1.35 * 2 * 25, 1.5 * 4 * 25
    assert design[:2, 2] == pytest.approx([0.1 * g + 7 / 60 * q] * 2, rel=0.002)
    assert design[2:, 0] == pytest.approx([0.025 * g + 0.075 * q, 0.08 * g + 0.1 * q], rel=0.002)
    assert design[2, 2] == pytest.approx(0.05 * q - 0.025 * g / 1.35, rel=0.003)
    assert analysis.applied[analysis.fully_loaded] == pytest.approx([30 * 8.7, 30 * 2.7, 30 * 8, 30 * 3.2])


def test_the_patterns_come_near_the_worst_of_all_arrangements():
    columns = tuple(
        Column(f"{x} {y}", x, y, 0.4, 0.4) for x in (0.2, 6, 12, 17.8) for y in (0.2, 6, 12, 17.8)
    )
    slab = Slab(rectangle(0, 0, 18, 18), ("free",) * 4, 0.25, columns=columns)
    bays = [rectangle(x, y, x + 6, y + 6) for x in (0, 6, 12) for y in (0, 6, 12)]
    names = [str(number) for number in range(9)]
    single = Loading(
        tuple(LoadCase(name, "variable") for name in names),
        tuple(AreaLoad(name, 1.0, bay) for name, bay in zip(names, bays, strict=True)),
        tuple(Combination(name, "ULS", {name: 1.0}) for name in names),
        unit_weight=0,
    )
    parts, analysis = analyse(slab, single, element_size=0.8).field, analyse(slab, FLOOR, element_size=0.8)
    ours = analysis.field
    g, q = 1.35 * 7.25, 1.5 * 4
    ultimate = [at for at, case in enumerate(ours.cases) if case.name.startswith("ULS 1")]
    for found, by_bay in (
        (ours.moments[ultimate, :, 0], parts.moments[:, :, 0]),
        (-ours.moments[ultimate, :, 0], -parts.moments[:, :, 0]),
        (ours.reactions[ultimate, :, 0], parts.reactions[:, :, 0]),
    ):
        worst = g * by_bay.sum(axis=0) + q * by_bay.clip(0).sum(axis=0)
        shortfall = (worst.clip(0) - found.max(axis=0).clip(0)) / worst.max()
        assert -1e-9 < shortfall.min() <= shortfall.max() < 0.025
    every = np.array(list(product((0, q), repeat=9))) + g
    missed = []
    for layer in ([1, 0], [0, 1], [-1, 0], [0, -1]):
        twists = np.array([[*layer, 1], [*layer, -1]]).T
        worst = np.tensordot(every, parts.moments @ twists, 1).max(axis=0)
        missed.append((worst - (ours.moments[ultimate] @ twists).max(axis=0).clip(0)).max() / worst.max())
    assert analysis.shortfall == pytest.approx(max(missed))


def test_four_bays_are_loaded_in_every_way_that_matters():
    slab = Slab(rectangle(0, 0, 12, 10), ("simple",) * 4, 0.2, columns=(Column("C", 7, 5, 0.4, 0.4),))
    analysis = analyse(slab, FLOOR, element_size=0.6)
    assert analysis.shortfall <= 0.01
    assert 3 in [pattern.loaded.sum() for pattern in analysis.patterns]


def test_with_too_many_bays_the_usual_patterns_give_the_same_moments(monkeypatch):
    by_bay = analyse(STRIP, FLOOR, element_size=0.5)
    monkeypatch.setattr("soffit.slab.analysis._MOST_BY_BAY", 0)
    usual = analyse(STRIP, FLOOR, element_size=0.5)
    same = [by_bay.field.cases.index(case) for case in usual.field.cases]
    assert usual.shortfall is None
    assert usual.field.moments == pytest.approx(by_bay.field.moments[same], abs=1e-6)


def test_the_weight_that_holds_an_overhang_down_is_not_factored_up():
    slab = Slab(rectangle(0, 0, 6, 2), ("free",) * 3 + ("simple",), 0.04, walls=(Wall((4, 0), (4, 2)),))
    analysis = analyse(slab, FLOOR, nu=0, element_size=0.25)
    least = analysis.line_reactions[analysis.field.cases_at("ULS"), 0].min()
    assert least == pytest.approx(2 * (1.0 * 2 * 6 * 1 - 1.5 * 4 * 2 * 1) / 4, abs=1e-6)


def test_each_variable_case_leads_accompanies_and_is_absent():
    snow = LoadCase("S", "variable", psi_0=0.5, psi_2=0)
    found = eurocode_combinations((G, Q, snow), LOADS)
    assert [c.limit_state for c in found] == ["ULS"] * 9 + ["quasi-permanent"]
    factors = np.array([[c.factors.get(name, 0) for name in "GQS"] for c in found])
    expected = [
        (1.35, 1.5, 0.75),
        (1.35, 1.5, 0),
        (1.35, 1.05, 1.5),
        (1.35, 0, 1.5),
        (1.35, 0, 0),
        (1, 1.5, 0.75),
        (1, 1.5, 0),
        (1, 1.05, 1.5),
        (1, 0, 1.5),
        (1, 0.3, 0),
    ]
    assert factors == pytest.approx(np.array(expected))


def test_an_upward_load_is_also_set_against_unfactored_weight():
    found = eurocode_combinations((G, Q), (AreaLoad("Q", -3.0),))
    assert {"G": 1.0, "Q": 1.5} in [c.factors for c in found]


def test_water_pressure_and_weight_take_their_factors_apart():
    found = eurocode_combinations((G, LoadCase("water")), (AreaLoad("water", -20.0),))
    ultimate = {(c.factors["G"], c.factors["water"]) for c in found if c.limit_state == "ULS"}
    assert ultimate == {(1.35, 1.35), (1.35, 1.0), (1.0, 1.35)}


def test_a_lasting_load_that_relieves_may_be_absent():
    found = eurocode_combinations((G, Q), (AreaLoad("Q", -3.0),))
    assert [c.factors for c in found if c.limit_state != "ULS"] == [{"G": 1.0, "Q": 0.3}, {"G": 1.0}]


def test_bay_lines_follow_the_supports_unless_given():
    slab = replace(STRIP, columns=(Column("edge", 0.2, 1.8, 0.3, 0.3), Column("off", 5.4, 0.2, 0.3, 0.3)))
    assert find_bays(slab, FLOOR) == Bays((5.2, 10), ())
    assert find_bays(slab, replace(FLOOR, bay_lines=(None, (1.0,)))) == Bays((5.2, 10), (1,))
    with pytest.raises(InputError, match="expected x from 0 to 15 m"):
        find_bays(slab, replace(FLOOR, bay_lines=((5000.0,), None)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads": (AreaLoad("W", 1),)}, "loads, row 1, case: there is no load case W"),
        ({"loads": (PointLoad("G", 1, (16, 1)),)}, "off the slab"),
        ({"loads": (LineLoad("G", 1, (1, 1), (1, 3)),)}, "leaves the slab"),
        ({"loads": (AreaLoad("G", 1, rectangle(1, 3, 2, 4)),)}, "patch is off the slab"),
        ({"loads": (AreaLoad("G", 1, rectangle(1, 1, 1, 2)),)}, "no area"),
        ({"cases": (G, Q, Q)}, "row 3, case: an earlier case"),
        ({"cases": (replace(G, patterned=True), Q)}, "only a variable case"),
        ({"cases": (replace(G, kind="variable"), Q)}, "add a permanent case"),
        ({"combinations": (Combination("A", "ULS", {"Q": 1.5}),)}, "A leaves out this permanent case"),
        ({"combinations": (Combination("A", "ULS", {"G": 1.35}),)}, "row 2: no ULS combination includes"),
        ({"combinations": FLOOR.combinations[-1:]}, "there is no ULS combination"),
    ],
)
def test_a_load_that_would_be_lost_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        check_loading(replace(FLOOR, **changes), STRIP)


def test_expressions_6_10a_and_6_10b_have_the_factors_of_table_a1_2b():
    cases = LoadCase("G"), LoadCase("Q", "variable", psi_0=0.7), LoadCase("roof", "variable", psi_0=0)
    found = eurocode_combinations(cases, (), parameters=Parameters(combination="6.10a/b"))
    ultimate = [each for each in found if each.limit_state == "ULS"]
    factors = [tuple(round(each.factors.get(case.name, 0), 4) for case in cases) for each in ultimate]
    by_a = {(1.35, 1.05, 0), (1.35, 0, 0), (1, 1.05, 0), (1, 0, 0)}
    by_b = {(g, *variable) for g in (1.1475, 1) for variable in ((1.5, 0), (0, 1.5), (1.05, 1.5))}
    by_b.add((1.1475, 0, 0))
    assert sorted(factors) == sorted(by_a | by_b)
    assert {round(each.load_factor, 4) for each in ultimate} == {1.1475}
