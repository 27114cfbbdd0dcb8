"""Every kind of check through `soffit.design`: its demand and capacity by hand, and a model that fails it."""

import math
from dataclasses import replace

import numpy as np
import pytest

from soffit import design
from soffit.errors import InputError
from soffit.fe import truss as solver
from soffit.stm.check import check
from soffit.stm.member import StrutAndTieModel
from soffit.stm.model import Load, Member, Node, Section, Support
from soffit.stm.templates import DeepBeam
from soffit.tracing import value_of
from support.checks import declared_kinds, failing, unchecked
from support.stm_models import box, changed, girder, model

SECTION = Section(300, 30, 100, mesh_diameter=12, mesh_spacing=150)
NU_FCD, FYD, ROOT2 = 0.88 * 20, 500 / 1.15, math.sqrt(2)
FBD = 2.25 * 0.7 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5  # in poor bond
STRUT = 500 * ROOT2
NEEDED_WIDTH, MESH = STRUT / (0.6 * NU_FCD * 0.3), 36 * math.pi / 0.15
BEAM = model(
    {"A": (0, 100), "B": (3000, 100), "C": (1500, 1600)},
    "A-B A-C B-C",
    [("A", "xy", 300), ("B", "y", 300)],
    [("C", 0, -1000, 400)],
    outline=box(-600, 0, 3600, 1800),
)
BENT = changed(BEAM, "members", "A-B", diameter=25, count=3, anchorage="bend")
MANDREL = 500e3 / 3 * (1 / 42.5 + 1 / 50) / 20
NARROW = replace(BENT, loads=(Load("C", 0, -1000, 400, breadth=250),))
POSTS = model(
    {"A": (0, 0), "B": (0, 2000), "C": (150, 0), "D": (150, 2000)},
    "A-B C-D",
    [(name, "xy", 400) for name in "AC"],
    [(name, 0, -600, 400) for name in "BD"],
)


def corbel(arm):
    """It is cut from its column, and its tie is 4 Ø16."""
    points = {"A": (arm, 480), "B": (0, 480), "C": (0, 80)}
    held = [("B", "x", None, None, "bars"), ("C", "xy", 160)]
    cut = model(points, "A-B A-C", held, [("A", 0, -200, 200)], outline=box(0, 0, 500, 550))
    return changed(cut, "members", "A-B", diameter=16, count=4)


def designed(truss, **changes):
    return design(StrutAndTieModel(truss, replace(SECTION, **changes)))


BY_HAND = [
    (
        BENT,
        {
            "node-face/A/support": (500 / 300 / 0.3, 0.85 * NU_FCD),
            "node-face/C/member A-C": (STRUT / (200 * ROOT2) / 0.3, NU_FCD),
            "strut-stress/A-C/A": (STRUT / (500 / ROOT2) / 0.3, 0.6 * NU_FCD),
            "bursting-steel/A-C": (
                STRUT * 250 * (1 - 0.7 * 200 / 1500) / FYD / 2 / (0.3 * 1.5 * ROOT2),
                MESH,
            ),
            "tie-area/A-B": (500e3 / FYD, 3 * 156.25 * math.pi),
            "tie-fit/A-B/thickness": (3 * 25 + 2 * 25 + 2 * 30, 300),
            "tie-fit/A-B/width": (25 + 2 * 30, 200),
            "tie-cover/A-B": (30, 87.5),
            "mandrel/A-B/A": (MANDREL / 2 + 25, 150 + 600 - 30),
            "anchorage/A-B/A": (
                25 / 4 * 500e3 / (3 * 156.25 * math.pi) / FBD,
                720 - 12.5 + 1657.5 - (1 - math.pi / 4) * (MANDREL + 25),
            ),
            "mesh-area": (300, MESH),
        },
    ),
    (
        replace(BEAM, openings=(box(750 + 100 * ROOT2, 400, 1800, 850),)),
        {"strut-room/A-C": (NEEDED_WIDTH, 200)},
    ),
    (POSTS, {"strut-overlap/A-B/C-D": (600 / (0.6 * NU_FCD * 0.3), 150)}),
    (
        NARROW,
        {
            "splitting-links/C": (250e3 * (1 - 250 / 300) / FYD, 4 * 16 * math.pi),
            "link-fit/C/splitting-links": (2 * 8 + 25, 0.6 * 300),
        },
    ),
    (
        corbel(200),
        {
            "horizontal-links/A": (0.25 * 4 * 64 * math.pi, 4 * 16 * math.pi),
            "anchorage/A-B/B": ((1 - 0.15 * (88 / 3 - 16) / 16) * 1.5 * 4 * 25e3 / (64 * math.pi) / FBD, 1),
        },
    ),
    (corbel(300), {"vertical-links/A": (0.5 * 200e3 / FYD, 6 * 16 * math.pi)}),
]


@pytest.mark.parametrize(("truss", "expected"), BY_HAND)
def test_demand_and_capacity_by_hand(truss, expected):
    result = designed(truss)
    for name, sides in expected.items():
        assert (result.check(name).demand, result.check(name).capacity) == pytest.approx(sides), name


def test_a_larger_force_further_back_in_the_tie_can_govern_the_anchorage():
    """The tie has 100 kN at A, and 500 kN from D onwards. The bars have 720 mm at A, and 300 mm more at D."""
    truss = model(
        {"A": (0, 100), "D": (300, 100), "B": (3000, 100), "C": (1500, 1600)},
        "A-D D-B A-C B-C",
        [("A", "xy", 300, 0), ("B", "y", 300)],
        [("C", 0, -1000, 400), ("D", -400, 0, 200)],
        outline=BEAM.outline,
    )
    for name in ("A-D", "D-B"):
        truss = changed(truss, "members", name, diameter=20, count=4, anchorage="straight")
    end = designed(truss).check("anchorage/A-D/A")
    needed_at_d = (1 - 0.15 * (80 / 3 - 20) / 20) * 5 * 500e3 / (400 * math.pi) / FBD
    assert (end.capacity, end.utilisation) == pytest.approx((720, needed_at_d / 1020))


@pytest.mark.parametrize("bearings", [(200, 120), (120, 200)])
def test_anchorage_begins_at_the_shortest_bearing_of_any_case(bearings):
    loads = tuple(Load("A", 0, -bearing, bearing, f"on {bearing}") for bearing in bearings)
    truss = changed(replace(corbel(200), loads=loads), "members", "A-B", anchorage="straight")
    assert designed(truss).check("anchorage/A-B/A").capacity == pytest.approx(120 / 2 + 300 - 30)


@pytest.mark.parametrize(
    ("count", "width", "cd"),
    [(6, 150, 50 / 2), (8, 200, 160 / 3 / 2), (6, 200, 30)],
    ids=["gap between layers", "gap within a layer", "cover"],
)
def test_bars_in_two_layers_are_anchored_by_the_least_concrete_round_them(count, width, cd):
    truss = changed(BEAM, "members", "A-B", diameter=20, count=count, width=width, anchorage="straight")
    needed = (1 - 0.15 * (cd - 20) / 20) * 5 * 500e3 / (count * 100 * math.pi) / FBD
    assert designed(truss).check("anchorage/A-B/A").demand == pytest.approx(needed)


def test_every_kind_can_fail_or_be_left_unchecked(monkeypatch):
    assert designed(BENT).verdict == "OK"
    crushed = replace(
        BEAM, loads=(Load("C", 0, -20_000, 400, breadth=100),), outline=box(-150, 60, 3150, 1800)
    )
    results = [
        designed(
            changed(crushed, "members", "A-B", diameter=40, count=12), mesh_diameter=8, mesh_spacing=350
        ),
        designed(replace(POSTS, supports=(Support("A"), POSTS.supports[1]))),
    ]
    # Soffit always chooses enough links, so these fail only if that choice goes wrong.
    monkeypatch.setattr("soffit.stm.links._chosen", lambda links, _: replace(links, diameter=6, count=1))
    results += [designed(truss) for truss in (corbel(200), corbel(300), NARROW)]
    failed, left = (set().union(*map(kinds, results)) for kinds in (failing, unchecked))
    assert left == {"node-size", "strut-width", "outline"}
    assert failed | left == declared_kinds("stm")
    assert all(each.advice for result in results for each in result.checks if each.verdict == "FAILS")


@pytest.mark.parametrize(("thickness", "widest"), [(300, 300), (120, 240)])
def test_the_widest_mesh(thickness, widest):
    results = (designed(POSTS, thickness=thickness, mesh_spacing=widest + more) for more in (0, 1))
    assert [result.check("mesh-spacing").verdict for result in results] == ["OK", "FAILS"]


def test_a_link_is_at_most_16_mm_and_keeps_the_id_of_any_other_anchorage():
    beam = DeepBeam(4800, 1800, 600, 350, 350, 450, 1600, ties_right=1).model(SECTION, 1800, 150)
    ends = [
        designed(changed(beam, "members", "B2-T2", diameter=size, anchorage=detail)).check(
            "anchorage/B2-T2/B2"
        )
        for size, detail in ((16, "link"), (20, "link"), (20, "plate"))
    ]
    assert [end.verdict for end in ends] == ["OK", "FAILS", "not checked"]


def test_one_id_covers_a_face_whatever_the_class_of_its_node():
    loads = (Load("C", 0, -1000, 400, "down"), Load("C", 0, 950, 400, "up"))
    both = designed(replace(BEAM, loads=loads))
    face = both.check("node-face/C/load")
    assert (face.found_at["case"], face.demand, face.capacity) == (
        "up",
        pytest.approx(950 / 120),
        0.75 * NU_FCD,
    )
    assert {each.id for each in designed(BEAM).checks if each.topic == "Nodes"} <= {c.id for c in both.checks}
    assert both.details.assumptions
    assert all(map(value_of, both.details.assumptions))


def test_the_quick_view_gives_the_same_checks():
    result, view = designed(NARROW), check(NARROW, SECTION)
    listed = sorted(each.utilisation for each in view.checks if each.subject != "spacing")
    assert sorted(c.utilisation for c in result.checks if c.criterion) == pytest.approx(listed)


def test_ids_are_unique_whatever_the_names():
    nodes = (Node("b/c", 0, 100), Node("c", 3000, 100), Node("d", 1500, 1600))
    members = (Member("t", "b/c", "c"), Member("a", "b/c", "d"), Member("a/b", "c", "d"))
    result = designed(
        replace(
            BEAM,
            nodes=nodes,
            members=members,
            supports=(Support("b/c", "xy", 300), Support("c", "y", 300)),
            loads=(replace(BEAM.loads[0], node="d"),),
        )
    )
    assert {"strut-stress/a/b%2Fc", "strut-stress/a%2Fb/c"} < {each.id for each in result.checks}


def test_the_tables_give_the_forces_and_the_bars():
    tables = designed(BENT).tables
    assert tables["forces"]["force [kN]"].tolist() == pytest.approx([500, -STRUT, -STRUT])
    assert tables["reactions"]["Ry [kN]"].tolist() == pytest.approx([500, 500])
    assert tables["ties"].iloc[0, :4].tolist() == ["A-B", pytest.approx(500), 3, 25]


@pytest.mark.parametrize(
    ("truss", "changes", "words"),
    [
        (BEAM, {"aggregate": 0.02}, "aggregate"),
        (replace(BEAM, loads=(replace(BEAM.loads[0], case=1),)), {}, "loads, row 1, case: expected text"),
        (changed(BEAM, "members", "A-B", transverse_tension=None), {}, "expected True or False"),
        (BEAM, {"bond": "Good"}, "bond: expected one of good, poor"),
        (BEAM, {"mesh_spacing": 0.15}, "mesh_spacing: expected 50 to 600"),
        (changed(BEAM, "members", "A-B", diameter=0.02), {}, "members, row 1, diameter"),
        (replace(BEAM, supports=(Support("A", "pin"), Support("B", "y"))), {}, "supports, row 1, fixed"),
    ],
)
def test_implausible_values_are_refused(truss, changes, words):
    with pytest.raises(InputError, match=words):
        designed(truss, **changes)


def test_the_corners_may_be_lists():
    listed = replace(BEAM, outline=[list(corner) for corner in BEAM.outline])
    assert designed(listed).to_frame().equals(designed(BEAM).to_frame())


def test_noise_in_the_solver_changes_no_choice(monkeypatch):
    """The girder and its two load cases are mirror images, so most choices are between equals."""
    loads = tuple(Load(f"T{n}", 0, -412.5, 300, case) for case in "ab" for n in range(3))
    mirrored = replace(girder(2, braced_twice=True), loads=loads, outline=box(-400, -100, 2400, 1100))

    def choices():
        checks = check(mirrored, SECTION).checks
        beam = DeepBeam(6000, 1500, 900, 400, 350, distributed=True, ties_left=1, ties_right=1).design(
            SECTION
        )
        return [(each.item, each.subject, each.case) for each in (*checks, *beam.checks)], beam.model

    expected, exact, random = choices(), solver._least_norm, np.random.default_rng(0)

    def noisy(matrix, demand):
        forces, self_stress = exact(matrix, demand)
        return forces + 1e-13 * np.abs(forces).max() * random.standard_normal(forces.shape), self_stress

    monkeypatch.setattr(solver, "_least_norm", noisy)
    assert [choices() for _ in range(2)] == [expected] * 2
