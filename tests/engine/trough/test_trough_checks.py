"""Every check of a trough, against EN 1992-1-1 and EN 1990 written out by hand."""

from dataclasses import fields, replace
from math import pi, sqrt

import numpy as np
import pytest

import soffit
from soffit.checks import FAILS, Materials
from soffit.checks.beam import Bars, Cage
from soffit.errors import InputError
from soffit.eurocode import Parameters
from soffit.trough import study
from soffit.trough.effects import Analysis, M, V
from soffit.trough.envelopes import OWN_V, LoadedBridge
from soffit.trough.extremes import MAX, MIN
from soffit.trough.loads import Loading, Track, Traffic
from soffit.trough.member import TroughModel
from soffit.trough.model import Bridge
from soffit.trough.section import Section
from soffit.trough.segments import GirderSegment
from soffit.trough.structure import HalfForces, Structure
from support.checks import declared_kinds, failing, unchecked

PAPER = Section(1.5, 1.3, 3.5, 0.5)
CAGE = Cage(Bars(18, 32, 2), Bars(12, 25), Bars(5, 25), link_diameter=20, link_spacing=150, legs=4)
SW2 = Loading(traffic=Traffic(("SW/2",), dynamic="none"), track=Track(wheel_imbalance=False))
SOUND = TroughModel(
    Bridge((8,), PAPER, element_length=0.4), SW2, Materials(30, 500), [GirderSegment(0, 8, CAGE)]
)

FCD, FYD, NU = 20, 500 / 1.15, 0.6 * (1 - 30 / 250)
D_BOT, D_TOP, D_Y = 1300 - 45 - 20 - 16 - 32, 1300 - 45 - 20 - 12.5, 1500 - 45 - 20 - 12.5
TEF = 1500 * 1300 / 5600
AK, Z, Z_Y = (1500 - TEF) * (1300 - TEF), 0.9 * D_BOT, 0.9 * D_Y
BOTTOM, TOP, SIDE, LEG = 18 * pi * 16**2, 12 * pi * 12.5**2, 5 * pi * 12.5**2, pi * 100 / 0.15
# In kN/m on the whole bridge.
STRUCTURE, BALLAST = 5.65 * 25 + 6, 3.5 * 0.6 * 20
ULTIMATE = 1.35 * (STRUCTURE + 1.3 * BALLAST) + 1.2 * 150


def on(*spans, **bridge):
    """The same girders on other spans, with a coarse mesh that is quick to solve."""
    bridge = Bridge(spans, PAPER, **{"element_length": 2} | bridge)
    return replace(SOUND, bridge=bridge, segments=[GirderSegment(0, sum(spans), CAGE)])


def bending_steel(moment, b, d):
    """The area whose force, at the middle of a rectangular stress block, carries the moment."""
    return (d - sqrt(d * d - 2e6 * moment / (b * FCD))) * b * FCD / FYD


def torsion_steel(torque, side):
    return torque * 1e6 * 2 / (2 * AK * FYD) * (side - TEF)


def limit_moment(b, d):
    return 0.36 * d * b * FCD * 0.82 * d / 1e6


def sides(result, id):
    return result.check(id).demand, result.check(id).capacity


@pytest.fixture(scope="module")
def sound():
    return soffit.design(SOUND)


@pytest.fixture(scope="module")
def two_spans():
    """The track is off centre, which gives the girders an axial force."""
    return soffit.design(replace(on(8, 8), loading=replace(SW2, track=Track(track_offset=0.3))))


def forces_at(result, x):
    """Sagging, hogging, V, T, tension, compression, hung load, and the shear and moment in plan."""
    table = result.tables["forces"]
    return table[np.isclose(table["x [m]"], x)].iloc[0, 1:].tolist()


def test_a_sound_bridge_is_ok(sound):
    assert sound.verdict == "OK"
    assert len(sound.warnings) == 1
    assert "sideways" in sound.warnings[0]
    assert all(check.advice for check in sound.checks)
    assert sound.tables["reactions"]["largest vertical [kN]"].tolist() == pytest.approx([ULTIMATE * 2] * 2)
    assert list(sound.tables["deflections"]) == ["x [m]", "permanent [mm]", "traffic [mm]"]


@pytest.mark.parametrize(
    ("id", "demand", "capacity"),
    [
        ("least-steel/zone 1/bottom", 0.26 * 0.3 * 30 ** (2 / 3) / 500 * 1500 * D_BOT, BOTTOM),
        ("least-steel/zone 1/top", 0.26 * 0.3 * 30 ** (2 / 3) / 500 * 1500 * D_TOP, TOP),
        ("most-steel/zone 1/bottom", BOTTOM, 0.04 * 1500 * 1300),
        ("bar-spacing/zone 1/bottom", (1500 - 162) / 8, 350),
        ("bar-spacing/zone 1/top", (1500 - 155) / 11, 350),
        ("bar-spacing/zone 1/side", (1300 - 81 - 77.5) / 6, 350),
        ("bar-gap/zone 1/bottom", 32, (1500 - 162) / 8 - 32),
        ("bar-gap/zone 1/side", 25, (1300 - 81 - 77.5) / 6 - 25),
        ("least-links/zone 1", 0.08 * sqrt(30) / 500 * 1500 * 1000, 4 * LEG),
        ("link-spacing/zone 1", 150, 5600 / 8),
        ("leg-spacing/zone 1", (1500 - 110) / 3, 600),
        ("link-gap/zone 1", 25, 130),
        ("equilibrium/permanent load", 0, 0.01),
        ("mesh/sagging moment", 0, 2),
    ],
)
def test_limits_by_hand(sound, id, demand, capacity):
    assert sides(sound, id) == pytest.approx((demand, capacity), abs=1e-6)


@pytest.mark.parametrize("x", [0, 2, 4])
def test_struts_links_and_bottom_bars_by_hand(sound, x):
    M, _, V, T, N, _, hung, V_y, _ = forces_at(sound, x)
    assert pytest.approx(ULTIMATE / 2 * x * (8 - x) / 2, abs=1e-6) == M
    assert hung >= 0.999 * (1.35 * (1.75 * 25 + 6 + 1.3 * BALLAST) + 1.2 * 150) / 2
    place, strut = f"zone 1/x={x:.2f}", NU * FCD / 2.5
    used = 1e3 * V / (1500 * Z * strut) + 1e6 * T / (2 * AK * TEF * strut) + 1e3 * V_y / (1300 * Z_Y * strut)
    assert sides(sound, f"struts/{place}") == pytest.approx((used, 1))
    upright, level = 1e6 * V / (Z * 2) / 4 + 1e3 * hung, 1e6 * V_y / (Z_Y * 2) / 2
    leg = (1e9 * T / (2 * AK * 2) + max(upright, level)) / FYD
    assert sides(sound, f"links/{place}") == pytest.approx((leg, LEG))
    steel = bending_steel(min(M + V * Z / 1000, ULTIMATE * 4), 1500, D_BOT) + torsion_steel(T, 1500)
    assert sides(sound, f"bottom-bars/{place}") == pytest.approx((steel + 1e3 * N / FYD, BOTTOM))


def test_the_shear_is_the_greater_of_the_girders_own_and_that_of_half_the_bridge():
    result = soffit.design(on(8, model="shell", element_length=0.4))
    x = np.array([0, 0.4, 2])
    used = [result.check(f"links/zone 1/x={at:.2f}").step("V_Ed").value for at in x]
    by_statics = ((ULTIMATE - 1.2 * 150) * (4 - x) + 1.2 * 150 * (8 - x) ** 2 / 16) / 2
    # Beside the bearing, the slab's shear opposes the girder's. Stations 1 and 2 lie on each side of x = 0.4 m.
    own = result.details.envelopes.girder.ultimate.values[MAX, OWN_V, 1:3].max()
    assert own > 1.01 * by_statics[1]
    assert used == pytest.approx([by_statics[0], own, by_statics[2]])


def test_the_horizontal_legs_govern_where_a_held_support_gives_most_shear_in_plan():
    cage = replace(CAGE, legs=20, link_diameter=32)
    bridge = Bridge((8, 8), Section(1.5, 2.5, 6, 0.4), element_length=1)
    result = soffit.design(replace(SOUND, bridge=bridge, segments=[GirderSegment(0, 16, cage)]))
    check, V_y = result.check("links/zone 1/x=8.00/left"), forces_at(result, 8)[7]
    level = 1e6 * V_y / (0.9 * (D_Y - 12) * FYD * 2) / 2
    assert check.demand == pytest.approx(check.step("a_T").value + level)
    # So many legs are closer to each other than the links are.
    assert sides(result, "link-gap/zone 1") == pytest.approx((32, (1500 - 90 - 32) / 19 - 32))


def test_top_bars_by_hand(two_spans):
    _, M, V, T, N, *_ = forces_at(two_spans, 6)
    peak = forces_at(two_spans, 8)[1]
    assert 0 < M + V * Z / 1000 < peak
    assert N > 0.1
    steel = bending_steel(M + V * Z / 1000, 1500, D_TOP) + torsion_steel(T, 1500) + 1e3 * N / FYD
    assert sides(two_spans, "top-bars/zone 1/x=6.00") == pytest.approx((steel, TOP))


def test_concrete_and_side_bars_by_hand(two_spans):
    _, sagging, hogging, _, T, _, compression, _, _, M_z = two_spans.tables["forces"].max()
    assert min(compression, M_z) > 1
    for name, moment, d in (("sagging", sagging, D_BOT), ("hogging", hogging, D_TOP)):
        used = (moment + compression * d / 1000) / limit_moment(1500, d) + M_z / limit_moment(1300, D_Y)
        assert sides(two_spans, f"concrete-bending/zone 1/{name}") == pytest.approx((used, 1))
    steel = bending_steel(M_z, 1300, D_Y) + torsion_steel(T, 1300)
    assert sides(two_spans, "side-bars/zone 1") == pytest.approx((steel, SIDE))


def test_a_zone_takes_the_moment_in_plan_from_one_and_a_half_widths_beyond_it():
    segments = [GirderSegment(start, end, CAGE) for start, end in ((0, 3.7), (3.7, 4), (4, 16))]
    result = soffit.design(replace(on(8, 8), segments=segments))
    moments = [result.check(f"side-bars/zone {number}").step("M_z") for number in (1, 2)]
    assert moments[0].value < moments[1].value == forces_at(result, 8)[-1]
    assert moments[1].formula == "at x = 8.00 m"


# Each zone of one bridge has one weakness, so that one solution serves them all.
WEAK_ZONES = [
    ({"side": Bars(3, 10)}, {"side-bars"}),
    ({"link_diameter": 10}, {"links"}),
    ({"legs": 2}, {"leg-spacing"}),
    ({"bottom": Bars(6, 28)}, {"bottom-bars"}),
    ({"top": Bars(6, 16)}, {"least-steel"}),
    ({"top": Bars(4, 40)}, {"bar-spacing"}),
    ({"top": Bars(30, 25)}, {"bar-gap"}),
    ({"top": Bars(44, 50, 4)}, {"most-steel"}),
    ({"link_spacing": 40}, {"link-gap"}),
    ({"link_diameter": 6, "link_spacing": 600}, {"least-links", "links"}),
]
# These bridges have a coarse mesh, which is a weakness too.
WEAK_BRIDGES = [
    (Materials(30, 500, Parameters(cot_theta_max=1.5)), {"mesh", "strut-angle"}),
    (Materials(30, 500, Parameters(link_spacing_factor=0.2)), {"mesh", "link-spacing"}),
    (Materials(12, 500, Parameters(nu_factor=0.3)), {"mesh", "struts"}),
    (Materials(12, 500, Parameters(xu_d_max=0.1)), {"mesh", "concrete-bending"}),
]
NOT_COVERED = [
    (on(8, model="beam"), "torsion"),
    (on(3.5), "deep-beam"),
    (on(4, 11), "holding-down"),
]


def test_each_weakness_of_a_zone_fails_its_own_check():
    segments = [
        GirderSegment(0.8 * i, 0.8 * (i + 1), replace(CAGE, **weak)) for i, (weak, _) in enumerate(WEAK_ZONES)
    ]
    result = soffit.design(replace(SOUND, segments=segments))
    found = [
        {check.kind.id for check in result.select(place=[f"zone {number}"]) if check.verdict == FAILS}
        for number in range(1, len(segments) + 1)
    ]
    assert found == [kinds for _, kinds in WEAK_ZONES]


@pytest.mark.parametrize(("materials", "kinds"), WEAK_BRIDGES)
def test_each_weakness_of_a_bridge_fails_its_own_check(materials, kinds):
    segments = [GirderSegment(0, 8, replace(CAGE, link_diameter=32, link_spacing=250))]
    result = soffit.design(replace(on(8), materials=materials, segments=segments))
    assert (failing(result), result.verdict) == (kinds, FAILS)


def test_too_few_top_bars_fail_over_a_support():
    weak = [GirderSegment(0, 16, replace(CAGE, top=Bars(6, 20)))]
    result = soffit.design(replace(on(8, 8), segments=weak))
    assert result.check("top-bars/zone 1/x=8.00/left").verdict == FAILS
    assert result.check("top-bars/zone 1/x=4.00").verdict == "OK"


@pytest.mark.parametrize(("width", "height", "layers"), [(0.3, 1.3, 1), (1.5, 0.6, 4)])
def test_walls_that_overlap_and_bars_past_the_middle_do_not_fit(width, height, layers):
    cage = replace(CAGE, bottom=Bars(8, 50, layers))
    bridge = Bridge((8,), Section(width, height, 3.5, 0.5), element_length=2)
    cover = 45 if layers == 1 else 110
    model = replace(SOUND, bridge=bridge, segments=[GirderSegment(0, 8, cage)], cover=cover)
    assert "fit" in failing(soffit.design(model))


def test_reactions_that_do_not_carry_the_load_fail(monkeypatch):
    def leaking(*arguments, solve=Analysis.line_load):
        effects = solve(*arguments)
        return replace(effects, reactions=0.9998 * effects.reactions)

    monkeypatch.setattr(Analysis, "line_load", leaking)
    check = soffit.design(on(8)).check("equilibrium/permanent load")
    assert (check.demand, check.verdict) == (pytest.approx(0.02), FAILS)


@pytest.mark.parametrize(("model", "kind"), NOT_COVERED)
def test_what_is_not_checked_is_never_ok(model, kind):
    result = soffit.design(model)
    assert unchecked(result) == {kind}
    others = [soffit.Waiver(other, "calc 2") for other in failing(result)]
    assert result.with_waivers(others).verdict == "INCOMPLETE"


def test_a_mesh_that_cannot_be_compared_is_not_checked(monkeypatch):
    monkeypatch.setattr(study, "_REFINE_NODES", 0)
    assert unchecked(soffit.design(on(8))) == {"mesh"}


def test_every_kind_of_check_is_seen_to_fail():
    driven = {kind for _, kinds in (*WEAK_ZONES, *WEAK_BRIDGES) for kind in kinds}
    driven |= {kind for _, kind in NOT_COVERED} | {"top-bars", "fit", "equilibrium"}
    assert driven == declared_kinds("trough")


def test_a_place_keeps_its_id_on_a_finer_mesh_and_can_be_waived(two_spans):
    finer = soffit.design(
        replace(on(8, 8, element_length=1), waivers=(soffit.Waiver("links/zone 1/x=8.00", "FE 3"),))
    )
    assert {check.id for check in two_spans.checks} < {check.id for check in finer.checks}
    assert [c.id for c in finer.checks if c.waiver] == [
        "links/zone 1/x=8.00/left",
        "links/zone 1/x=8.00/right",
    ]


def test_the_engine_warns_of_an_unsafe_choice_of_model_or_train():
    result = soffit.design(
        replace(on(16, 16, model="grillage"), loading=replace(SW2, traffic=Traffic(dynamic="none")))
    )
    for words in ("not on the safe side there", "SW/0 is left out"):
        assert any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("psi_0", "permanent", "traffic"),
    [(0.8, 1.35, 0.8 * 1.2), (0.5, 0.85 * 1.35, 1.2)],
    ids=["6.10a", "6.10b"],
)
def test_6_10a_and_b_on_a_simple_span_by_hand(psi_0, permanent, traffic):
    materials = Materials(30, 500, Parameters(combination="6.10a/b"))
    result = soffit.design(replace(on(8), loading=replace(SW2, psi_0=psi_0), materials=materials))
    most, least = permanent * (STRUCTURE + 1.3 * BALLAST) + traffic * 150, STRUCTURE + 0.7 * BALLAST
    assert forces_at(result, 4)[:2] == pytest.approx([most * 4, -least * 4])
    # At 2 m the whole section has M = 6q and V = 2q. The shear takes the factors that govern the moment.
    coincident = result.details.envelopes.section.ultimate.effects[:, M, 1]
    assert coincident[[MAX, MIN]][:, [M, V]] == pytest.approx(np.outer([most, least], [6, 2]))
    assert result.check("mesh/sagging moment").step("F_2").value == pytest.approx(most * 4)


def test_each_place_takes_its_own_worse_expression():
    loaded = LoadedBridge(on(8).bridge, SW2, Parameters(combination="6.10a/b"))
    shear = loaded.envelopes().section.ultimate.values[MAX, V]
    # At the support (6.10a) governs. At midspan only the traffic on half the span gives shear, so (6.10b) does.
    assert shear[[0, 4]] == pytest.approx([4 * (1.35 * (STRUCTURE + 1.3 * BALLAST) + 0.96 * 150), 1.2 * 150])


def test_rounding_noise_moves_no_train_and_no_governing_place(monkeypatch):
    def governing():
        loading = Loading(
            traffic=Traffic(("LM71", "SW/0"), dynamic="none"), track=Track(wheel_imbalance=False)
        )
        result = soffit.design(replace(on(16, 16), loading=loading))
        found = [
            getattr(result.details.envelopes, name).ultimate for name in ("girder", "section", "reactions")
        ]
        places = [step.formula for check in result.select(place=["zone 1"])[:16] for step in check.steps]
        words = [
            *places,
            *(c.description for c in result.checks),
            *np.hstack([e.cause.ravel() for e in found]),
        ]
        balances = [c.step("F_1").value for c in result.checks if c.kind.id == "equilibrium"]
        return words, np.hstack([*(np.append(e.effects, e.position) for e in found), balances])

    def noisy(*arguments, solve=Structure.solve):
        arrays = (getattr(solved, f.name) for solved in [solve(*arguments)] for f in fields(solved))
        return HalfForces(*(a + 1e-13 * np.abs(a).max() * random.standard_normal(a.shape) for a in arrays))

    words, numbers = governing()
    random = np.random.default_rng(1)
    monkeypatch.setattr(Structure, "solve", noisy)
    again = governing()
    assert again[0] == words
    assert again[1] == pytest.approx(numbers, abs=1e-5, nan_ok=True)


@pytest.mark.parametrize(
    ("changes", "name", "column"),
    [
        ({"cover": 0.045}, "cover", None),
        ({"loading": replace(SW2, traffic=Traffic())}, "dynamic", None),
        ({"cot_theta": 26.6}, "cot_theta", None),
        ({"materials": Materials(3, 500)}, "fck", None),
        ({"bridge": Bridge((8,), PAPER, "UA")}, "model", None),
        ({"segments": []}, "zones", None),
        ({"segments": [GirderSegment(0, float("nan"), CAGE)]}, "zones", "end"),
        ({"segments": [GirderSegment(0, 8, replace(CAGE, link_spacing=0.15))]}, "zones", "link_spacing"),
        ({"segments": [GirderSegment(0, 8, replace(CAGE, legs=2.5))]}, "zones", "legs"),
        ({"segments": [GirderSegment(0, 8, replace(CAGE, top=Bars(3, 25, 2)))]}, "zones", "top_bars"),
        ({"segments": [GirderSegment(0, 8, replace(CAGE, side=Bars(6, 25, 2)))]}, "zones", "side_bars"),
    ],
)
def test_implausible_input_is_refused_by_its_name(changes, name, column):
    with pytest.raises(InputError) as error:
        soffit.design(replace(SOUND, **changes))
    assert [(problem.name, problem.column) for problem in error.value.problems] == [(name, column)]
