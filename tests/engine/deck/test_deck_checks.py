"""Every check of the deck through `soffit.design`, against arithmetic done apart from the rules."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import soffit
from soffit.checks import Waiver
from soffit.deck import member
from soffit.deck.design.actions import actions_on
from soffit.deck.design.model import Brief, Factors, GivenBars, Loading, Reinforcing
from soffit.deck.design.section_checks import SHEAR
from soffit.deck.member import DeckModel
from soffit.deck.plate.model import MY, VY, Plate
from soffit.deck.plate.response import Loaded
from soffit.errors import InputError
from soffit.eurocode import Parameters
from soffit.traffic.road import Axle, Vehicle
from support.checks import declared_kinds, failing, unchecked

# Ø16 at 100 across and Ø12 at 150 along, so that d is 252 mm across the deck and 238 mm along the bridge.
BARS = [GivenBars(layer, zone, *((16, 100) if layer < 2 else (12, 150))) for layer, zone in np.ndindex(4, 5)]
STEEL = Reinforcing(40, 500, 40, 40, crack_combination="frequent", given=tuple(BARS))
LOADING = Loading((1, 1), verge_load=2, model_1=None, model_2=0.7)
DECK = DeckModel(Plate(3, 1.5, 1.5, (0.3,) * 3), LOADING, reinforcing=STEEL, averaging=(0, 1))
ACROSS, ALONG = np.pi * 8**2 * 10, np.pi * 6**2 * 1000 / 150
FCD, FYD, FCTM = 40 / 1.5, 500 / 1.15, 0.3 * 40 ** (2 / 3)
solve = cache(actions_on)


@pytest.fixture(scope="module", autouse=True)
def one_solve_for_each_loading():
    """The plate's forces do not depend on the bars, the materials or the partial factors."""

    def shared(model):
        actions = solve(replace(DECK, plate=model.plate, loading=model.loading))
        return replace(actions, factors=model.factors, parameters=model.parameters)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(member, "actions_on", shared)
        yield


@pytest.fixture(scope="module")
def result():
    return soffit.design(DECK)


def with_bars(*changed, **changes):
    bars = {(one.layer, one.zone): one for one in (*BARS, *(GivenBars(*row) for row in changed))}
    return replace(DECK, reinforcing=replace(STEEL, given=tuple(bars.values()), **changes))


def sides(check):
    return pytest.approx((check.demand, check.capacity))


def parts(check, force, effect):
    """The solver's weight, verges and surfacing at a check's section, and its traffic for one effect."""
    actions, at = solve(DECK), check.found_at["section"]
    return actions.permanent[:, force, at], actions.characteristic.forces[effect, at]


def factors_on(permanent, adverse=1.35):
    return np.where(permanent > 0, adverse * np.array([1, 1, 1.4]), [1, 1, 0.8])


def shear_resistance(area, d):
    k = 1 + (200 / d) ** 0.5
    return max(0.12 * k * (100 * area / (1000 * d) * 40) ** (1 / 3), 0.035 * k**1.5 * 40**0.5) * d


HEAVY = replace(LOADING, model_2=None, vehicle=Vehicle("LM2", (Axle(0, 1500, 0, 0.05, 0.05),)))
OVER_THE_LIMIT = [
    (with_bars((0, 2, 8, 300)), {"bending-across", "crack-width", "least-steel", "spacing"}),
    (with_bars((2, 2, 6, 300)), {"bending-along"}),
    (with_bars((1, 1, 32, 60)), {"neutral-axis", "most-steel", "bar-gap"}),
    (replace(DECK, averaging=(0, 1.45)), {"averaging"}),
    (
        replace(with_bars(fck=12), loading=HEAVY),
        {"shear", "shear-other-face", "shear-crushing", "punching", "punching-face"},
    ),
]


def test_every_kind_of_check_is_driven_over_its_limit_here(result):
    assert declared_kinds("deck") == {"traffic"}.union(*(kinds for _, kinds in OVER_THE_LIMIT))
    assert (result.verdict, result.warnings) == ("OK", ())


@pytest.mark.parametrize(("model", "kinds"), OVER_THE_LIMIT)
def test_a_check_can_fail_and_says_what_to_change(model, kinds):
    result = soffit.design(model)
    assert (failing(result) & kinds, result.verdict) == (kinds, "FAILS")
    assert all(check.advice for check in result.checks)
    words = {"bending-across": "Some bars fail", "shear": "fails in shear", "punching": "fails in punching"}
    for kind, text in {**words, "averaging": "shear is averaged over too long"}.items():
        assert kind not in kinds or any(text in warning for warning in result.warnings)


def test_with_no_traffic_the_verdict_is_incomplete_and_says_why():
    result = soffit.design(replace(DECK, loading=Loading((2, 2), model_1=None, model_2=None)))
    assert (result.verdict, unchecked(result), result.tables) == ("INCOMPLETE", {"traffic"}, {})
    assert "there is no traffic" in result.to_frame()["remark"][0]


@pytest.mark.parametrize(
    ("id", "force", "effect", "area", "d"),
    [
        ("bending-across/bottom across/midspan", MY, 0, ACROSS, 252),
        ("bending-across/top across/left support", MY, 1, ACROSS, 252),
        ("bending-along/bottom along/midspan", 0, 2, ALONG, 238),
    ],
)
def test_bending(result, id, force, effect, area, d):
    check, sign = result.check(id), (-1) ** effect
    permanent, traffic = parts(check, force, effect)
    moment = factors_on(sign * permanent) @ (sign * permanent) + 1.35 * (sign * traffic[force] + traffic[2])
    assert (moment, area * FYD * (d - area * FYD / (2000 * FCD)) / 1e6) == sides(check)
    ratio = area * FYD / (800 * FCD * d)
    assert (ratio, 0.45) == sides(result.check("/".join(("neutral-axis", *check.place))))


@pytest.mark.parametrize("creep", [0, 2])
def test_crack_width(creep):
    check = soffit.design(with_bars(creep=creep)).check("crack-width/top across/left support")
    at = check.found_at["section"]
    permanent, _ = parts(check, MY, 1)
    moment = -permanent @ (1, 1, 1.4) + 0.75 * solve(DECK).in_service.value[1, at]
    modular = 200_000 / (22_000 * 4.8**0.3)
    # Creep deepens the neutral axis. (7.9) keeps the short-term modular ratio.
    transformed = (1 + creep) * modular * ACROSS
    x = max(np.roots([500, transformed, -transformed * 252]))
    stress, rho = moment * 1e6 / (ACROSS * (252 - x / 3)), ACROSS / (1000 * (300 - x) / 3)
    strain = max(stress - 0.4 * FCTM / rho * (1 + modular * rho), 0.6 * stress) / 200_000
    assert ((3.4 * 40 + 0.17 * 16 / rho) * strain, 0.3) == sides(check)


def test_detailing(result):
    assert sides(result.check("least-steel/top across/midspan")) == (0.26 * FCTM / 500 * 252e3, ACROSS)
    assert sides(result.check("most-steel/top across/midspan")) == (ACROSS, 0.04 * 300e3)
    assert sides(result.check("spacing/top across/midspan")) == (100, 250)
    assert sides(result.check("spacing/top along/midspan")) == (150, 400)
    assert sides(result.check("bar-gap/top across/midspan")) == (16 + 20 + 5, 100)


def test_bars_along_the_bridge_are_a_fifth_of_those_across_it_in_the_same_face():
    result = soffit.design(with_bars((1, 2, 25, 100)))
    assert (0.2 * np.pi * 12.5**2 * 10, ALONG) == sides(result.check("least-steel/top along/midspan"))
    assert result.check("least-steel/bottom along/midspan").verdict == "OK"
    assert result.details.deck.bars.utilisations["least steel"][3].max() == pytest.approx(
        0.2 * np.pi * 12.5**2 * 10 / ALONG
    )


def test_the_least_steel_for_crack_control_is_checked_required_and_chosen():
    """Under a deep cover, (7.1) asks for more than (9.1N)."""
    steel = Reinforcing(40, 500, 70, 40, bar_along=8)
    result = soffit.design(replace(DECK, reinforcing=steel))
    needed = 0.4 * 1.0 * FCTM * 150e3 / 500
    assert needed > 1.05 * 0.26 * FCTM / 500 * 210e3
    # Ø8 at 125 would be enough for (9.1N).
    assert (needed, np.pi * 4**2 * 10) == sides(result.check("least-steel/top along/left edge"))
    assert result.tables["required steel"]["top along [mm²/m]"][0] == pytest.approx(needed)


def test_shear(result):
    for id, sign, capacity in (
        ("shear/left support/positive", 1, shear_resistance(ACROSS, 252)),
        ("shear/right support/negative", -1, shear_resistance(ACROSS, 252)),
        ("shear-crushing/positive", 1, 0.5 * 252 * 0.6 * (1 - 40 / 250) * FCD),
    ):
        check = result.check(id)
        permanent, traffic = parts(check, VY, 4 if sign > 0 else 5)
        force = sign * (factors_on(sign * permanent) @ permanent + 1.35 * traffic[VY])
        assert (force, capacity) == sides(check)


def test_shear_with_the_other_face_in_tension_takes_that_faces_bars():
    check = soffit.design(with_bars((1, 2, 12, 100))).check("shear-other-face/midspan")
    assert (check.found_at["layer"], check.found_at["bounded_by"]) == ("top across", "vy − my")
    (shears, traffic), (moments, _) = parts(check, VY, 7), parts(check, MY, 7)
    bound = factors_on(shears - moments) @ (shears - moments) + 1.35 * (traffic[VY] - traffic[MY])
    assert (bound, shear_resistance(np.pi * 6**2 * 10, 254)) == sides(check)


def test_punching(result):
    d, c1, c2 = 245, 800, 550
    area = (c1 * c2 + 4 * d * (c1 + c2) + np.pi * (2 * d) ** 2) / 1e6
    force = 1350 * (140 + area * (7.5 + 1.4 * 2.3))
    ratio = (ACROSS / 252e3 * ALONG / 238e3) ** 0.5
    strength = shear_resistance(ratio * 1000 * d, d) / d
    to_the_edge = c2 + 2 * (c1 + 900) + 2 * np.pi * d
    assert (force / (to_the_edge * d), strength) == sides(result.check("punching/LM2/one side"))
    assert (force / (2700 * d), 0.4 * 0.504 * FCD) == sides(result.check("punching-face/LM2/one side"))


@pytest.mark.parametrize("face", [0, 1])
def test_punching_takes_the_least_steel_and_the_least_depth_under_the_road(face):
    """One zone has less steel. The Ø20 of another leave depths of 250 mm across and 234 mm along."""
    check = soffit.design(with_bars((face, 2, 16, 125), (face, 1, 20, 100))).check("punching/LM2/one side")
    d, ratio = 242, (0.8 * ACROSS / 252e3 * ALONG / 238e3) ** 0.5
    assert check.capacity == pytest.approx(0.12 * (1 + (200 / d) ** 0.5) * (100 * ratio * 40) ** (1 / 3))


def test_averaging(result):
    ratio = ACROSS * FYD / (800 * FCD * 252)
    assert (1, 3 / 2 - 3 / 4 * (ratio - 0.15) / 0.1) == sides(result.check("averaging/shear/span"))
    assert sides(result.check("averaging/shear/cantilever")) == (1, 7 * 0.252 + 0.35 + 0.1)


@pytest.mark.parametrize(
    ("psi_0", "adverse", "on_traffic"),
    [(0.75, 0.85 * 1.35, 1.35), (1, 1.35, 1.35), (0.99, 1.35, 0.99 * 1.35)],
)
def test_the_worse_of_6_10a_and_6_10b_gives_its_factors_to_the_coincident_moment(psi_0, adverse, on_traffic):
    model = replace(DECK, factors=Factors(psi_0=psi_0), parameters=Parameters(combination="6.10a/b"))
    result = soffit.design(model)
    check = result.check("shear/left support/positive")
    (shears, traffic), (moments, _) = parts(check, VY, 4), parts(check, MY, 4)
    factors = factors_on(shears, adverse)
    assert check.demand == pytest.approx(factors @ shears + on_traffic * traffic[VY])
    coincident = factors @ moments + on_traffic * traffic[MY]
    assert check.step("m").value == pytest.approx(coincident)
    assert result.details.deck.actions.coincident_moment[4, check.found_at["section"]] == pytest.approx(
        coincident
    )
    wheel = result.check("punching/LM2/one side")
    force = adverse * wheel.step("A").value * (7.5 + 1.4 * 2.3) + on_traffic * 140
    assert wheel.step("V_Ed").value == pytest.approx(force)


def test_the_reported_checks_are_the_worst_of_the_search_on_a_tapered_deck():
    result = soffit.design(
        replace(DECK, plate=Plate(3, 1.5, 1.2, (0.2, 0.35, 0.25)), reinforcing=Reinforcing())
    )
    searched = result.details.deck.bars.utilisations
    for name, start in {
        "bending": "bending",
        "shear": "shear",
        "cracking": "crack",
        "ductility": "neutral",
        "least steel": "least",
        "most steel": "most",
        "widest spacing": "spacing",
        "least gap": "bar-gap",
    }.items():
        reported = max(check.utilisation for check in result.checks if check.id.startswith(start))
        assert reported == pytest.approx(searched[name].max())
    shears, diagonal = result.select(SHEAR), result.details.deck.bars.shear.diagonal
    assert any(check.demand > 1.01 * abs(check.found_at["shear"].value) for check in shears)
    for check in shears:
        at = int(check.place[1] == "negative"), check.found_at["section"]
        assert check.utilisation == pytest.approx(diagonal[at])


def test_ids_do_not_depend_on_the_bars_or_the_factors_and_can_be_waived(result):
    waivers = (Waiver("averaging/shear", "Calc 7"),)
    other = soffit.design(
        replace(DECK, reinforcing=Reinforcing(40, 500, 40, 40), factors=Factors(1, 1, 1), waivers=waivers)
    )
    assert [check.id for check in other.checks] == [check.id for check in result.checks]
    assert other.check("averaging/shear/span").verdict == "checked elsewhere"


def test_the_tables_hold_signed_forces_and_the_bars(result):
    forces, bars = result.tables["ultimate forces"], result.tables["bars"]
    hogging = result.check("bending-across/top across/left support").demand
    assert forces["top across [kNm/m]"].min() == pytest.approx(-hogging, rel=1e-4)
    assert list(bars.iloc[2])[:7] == ["bottom across", "midspan", 2.25, 3.75, 16, 100, pytest.approx(ACROSS)]


def test_rounding_in_the_solver_moves_nothing_that_governs(monkeypatch):
    model = DeckModel(Plate(4, 1.2, 1.2, (0.3,) * 3), Loading((0.2, 0.2), crowd_load=5))
    monkeypatch.setattr(member, "actions_on", actions_on)
    exact, spectrum, rng = soffit.design(model), Loaded.spectrum, np.random.default_rng(1)

    def noisy(*arguments):
        forces = spectrum(*arguments)
        return forces + 1e-13 * rng.uniform(-1, 1, forces.shape)

    monkeypatch.setattr(Loaded, "spectrum", noisy)
    rounded = soffit.design(model)
    assert [(c.id, c.description) for c in rounded.checks] == [(c.id, c.description) for c in exact.checks]
    first, second = (each.details.deck.actions.characteristic for each in (exact, rounded))
    assert not np.array_equal(first.value, second.value)
    for name in ("model", "y", "x", "lanes"):
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name))
    np.testing.assert_allclose(first.forces, second.forces, atol=1e-7)


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"loading": replace(LOADING, surfacing=100)}, "surfacing"),
        ({"loading": replace(LOADING, model_2=400)}, "beta_axle"),
        (
            {"loading": replace(LOADING, vehicle=Vehicle("own", (Axle(0, -5, 2, 0.4, 0.4),)))},
            "vehicle, row 1, load",
        ),
        ({"factors": Factors(psi_0=float("nan"))}, "psi_0"),
        ({"averaging": (-1, 0)}, "averaging_moment"),
        ({"reinforcing": Reinforcing(cover_top=0.045)}, "cover_top"),
        ({"reinforcing": Reinforcing(fck=120)}, "fck"),
        ({"reinforcing": Reinforcing(crack_combination="rare")}, "crack_combination"),
        ({"reinforcing": Reinforcing(given=(GivenBars(0, 2, 16, 0.15),))}, "bars, row 1, spacing"),
    ],
)
def test_an_implausible_value_is_refused_by_its_name_in_the_template(changes, place):
    with pytest.raises(InputError, match=f"^{place}: expected"):
        soffit.design(replace(DECK, **changes))


def test_least_steel_names_the_clauses_of_all_its_minima():
    assert soffit.design(DECK).check("least-steel/top across/midspan").clause == "7.3.2(2), 9.3.1.1"


def test_lists_serve_for_tuples_and_one_thickness_is_refused():
    axle = Axle(0, 200, 2, 0.4, 0.4)
    from_lists = Plate(3, 1, 1, [0.3] * 3, edge_beams=[None, None]), Vehicle("own", [axle])
    assert set(from_lists) == {Plate(3, 1, 1, (0.3,) * 3), Vehicle("own", (axle,))}
    with pytest.raises(InputError, match="expected three thicknesses"):
        Plate(3, 1, 1, 0.3)


def test_the_released_name_takes_its_arguments_in_their_order():
    assert Brief(DECK.plate, LOADING, Factors(), STEEL, Parameters(), (0, 1), 0.0, True) == DECK
