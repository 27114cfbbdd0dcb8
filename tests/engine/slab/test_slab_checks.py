"""Every kind of slab check, against values worked by hand and over its limit."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

import soffit
from soffit.checks import FAILS, INCOMPLETE, NOT_CHECKED, OK, Waiver
from soffit.errors import InputError
from soffit.eurocode import Parameters, punching
from soffit.slab import solution
from soffit.slab.equilibrium import check_equilibrium
from soffit.slab.importing.checks import ImportedMoments, check_import
from soffit.slab.importing.conventions import Convention
from soffit.slab.importing.signs import Finding, SignCheck
from soffit.slab.loading import AreaLoad, Combination, LoadCase, Loading
from soffit.slab.member import SlabModel, design_moments
from soffit.slab.model import Column, Slab, Wall, rectangle
from soffit.slab.punching import punching_demands
from soffit.slab.punching.working import ColumnWorking
from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.check.placed_bars import check_bars
from soffit.slab.reinforcement.rules import Rules
from support.checks import declared_kinds
from support.punching import RULES, checked, reactions, slab_with
from support.slab_bars import field_of, mesh

FCD, FYD, FCTM = 20, 500 / 1.15, 0.3 * 30 ** (2 / 3)
AGREES, CONTRADICTS = Finding("agrees", "it fits"), Finding("contradicts", "it does not fit")
SIGNS = SignCheck(0, AGREES, AGREES, AGREES, AGREES, Convention())

PANEL = Slab(rectangle(0, 0, 5, 3), ("fixed",) * 4, 0.2)
FLOOR = replace(PANEL, edges=("free", "fixed", "fixed", "fixed"), columns=(Column("C1", 2.5, 1.5, 0.3, 0.3),))
STEEL = pi * 12**2 / 4 / 0.15  # Ø12 at 150 mm, in mm²/m
BOTH_FACES = ("bottom x", "bottom y", "top x", "top y")

ONE_WAY = Slab(rectangle(0, 0, 5, 3), ("free", "simple", "free", "simple"), 0.2)
LOADING = Loading((LoadCase("G"), LoadCase("Q", "variable")), (AreaLoad("G", 1), AreaLoad("Q", 3)))
ULS = Combination("A", "ULS", {"G": 1, "Q": 1})


def given(zones, moments, *, slab=PANEL, shear=(10, 0), service=0.6, reaction=None, **more):
    """The design of these zones, for moments that are the same all over the slab."""
    field = field_of(slab, lambda x, y: moments, shear=shear, service=service)
    if reaction:
        field = replace(field, reactions=np.tile(np.array(reaction, float), (len(field.cases), 1, 1)))
    # Even moments carry no load, so the size of a downward load is not asked for.
    imported = ImportedMoments(field, SIGNS, upward=True)
    model = SlabModel(slab, imported, layout="as given", zones=tuple(zones), smoothing_width=0, **more)
    return soffit.design(model)


def steel_for(moment, d):
    return (1 - sqrt(1 - 2 * moment * 1e3 / (d**2 * FCD))) * 1000 * d * FCD / FYD


def limit_moment(d):
    return 0.36 * (1 - 0.18) * d**2 * FCD / 1e3  # xu/d = 0.45 and λ = 0.8


def not_ok(checks):
    return {check.kind.id: check.verdict for check in checks if check.verdict != OK}


@pytest.fixture(scope="module")
def floor():
    zones = mesh(FLOOR, 12, 150, BOTH_FACES)
    return given(
        zones,
        (-35, 20, 0),
        slab=FLOOR,
        shear=(60, 0),
        reaction=(200, 0, 0),
        rules=Rules(stock_length=4, creep=0),
    )


@pytest.fixture(scope="module")
def one_way():
    return soffit.design(SlabModel(ONE_WAY, LOADING, layout="two-level", element_size=0.25, nu=0))


def crack_width(moment, d, cover, creep=0):
    n = 200 / (22 * 3.8**0.3)
    stiffness = (1 + creep) * n * STEEL / (1000 * d)
    x = d * (sqrt(stiffness**2 + 2 * stiffness) - stiffness)
    stress, ratio = moment * 1e6 / (STEEL * (d - x / 3)), STEEL / (1000 * (200 - x) / 3)
    strain = max(stress - 0.4 * FCTM / ratio * (1 + n * ratio), 0.6 * stress) / 200_000
    return (3.4 * cover + 0.17 * 12 / ratio) * strain


@pytest.mark.parametrize(
    ("name", "demand", "capacity"),
    [
        ("slab-depth/top x", 35, limit_moment(169)),
        ("bending/top x", steel_for(35, 169), STEEL),
        ("bending/bottom y", steel_for(20, 157), STEEL),
        ("ductility/top x", 35, limit_moment(169)),
        ("least-steel/bottom x", 0.26 * FCTM / 500 * 1000 * 169, STEEL),
        ("most-steel/top x", STEEL, 0.04 * 1000 * 200),
        ("spacing/top x", 150, 250),
        ("spacing/bottom x", 150, 400),
        ("crack-width/top x", crack_width(21, 169, 25), 0.3),
        ("shear", 60, 0.12 * 2 * (100 * STEEL / 169_000 * 30) ** (1 / 3) * 169),
        ("layers-fit", 2 * 25 + 4 * 12, 200),
        ("gap", 20 + 5, 4965 - 4850 - 12),  # the last bar moves in from the edge
        ("column-band", 0.5 * steel_for(35, 169) * 1.5, STEEL * 1.5 / 4),
        ("punching-face/C1", 1.15 * 200e3 / (1200 * 163), 0.4 * 0.6 * (1 - 30 / 250) * FCD),
        (
            "punching/C1",
            1.15 * 200e3 / ((1200 + 4 * pi * 163) * 163),
            0.24 * (3 * STEEL / sqrt(169 * 157)) ** (1 / 3),
        ),
    ],
)
def test_demand_and_capacity_match_the_hand_values(floor, name, demand, capacity):
    assert (floor.check(name).demand, floor.check(name).capacity) == pytest.approx(
        (demand, capacity), rel=1e-4
    )


def test_the_placed_bars_are_measured_against_the_hand_values(floor):
    groups = floor.details.design.layout.groups
    bond = 2.25 * 0.7 * FCTM / 1.5
    assert floor.check("lap").demand == pytest.approx((1 - 0.15 * 13 / 12) * 1.5 * 12 / 4 * FYD / bond)
    assert floor.check("lap").capacity >= floor.check("lap").demand
    stock, cover = floor.check("stock-length"), floor.check("side-cover")
    assert (stock.demand, stock.capacity) == (max(group.length for group in groups) / 1000, 4)
    assert (cover.demand, cover.capacity) == (25, pytest.approx(25, abs=5))
    # Bars lie 150 mm apart, so two cross a column of 300 mm.
    assert (floor.check("column-bars").demand, floor.check("column-bars").capacity) == (2, 2)
    edge = floor.check("edge-bars")
    by_moment = edge.step("b_e").value * steel_for(
        edge.step("m_Ed").value, 200 - 49 - edge.step("φ").value / 2
    )
    assert edge.demand == pytest.approx(max(by_moment, 2 * pi * 36))


def test_the_second_bar_of_a_lap_narrows_the_gap_that_sets_its_length():
    zone = BarZone("A", "bottom x", 0, 5, 1, 2.2, 12, 60, 30.0)
    lap = given([zone], (5, 0, 0), rules=Rules(stock_length=4)).check("lap")
    cd, bond = (60 - 2 * 12) / 2, 2.25 * 0.7 * FCTM / 1.5
    assert lap.demand == pytest.approx((1 - 0.15 * (cd - 12) / 12) * 1.5 * 12 / 4 * FYD / bond)


def test_the_least_steel_includes_secondary_steel_and_the_steel_at_a_simple_edge():
    slab, rules = replace(PANEL, edges=("fixed", "simple") * 2), Rules(diameters=(12,), edge_fixity=0.25)
    result = given(mesh(slab, 12, 150, BOTH_FACES), (100, 0, 0), slab=slab, rules=rules)

    def carried_by(share):
        """The moment of a share of the main steel. It is taken at 163 mm, between the two bottom layers."""
        force = share * steel_for(100, 163) * FYD
        return force * (163 - force / (2000 * FCD)) / 1e6

    expected = {
        "bottom y": steel_for(carried_by(0.2), 157),  # 9.3.1.1(2)
        "bottom x": steel_for(carried_by(0.5), 169),  # 9.3.1.2(1)
        "top x": steel_for(0.25 * 100, 169),  # 9.3.1.2(2)
    }
    assert {layer: result.check(f"least-steel/{layer}").demand for layer in expected} == pytest.approx(
        expected
    )


def test_the_crack_width_allows_for_creep_by_default():
    check = given(mesh(PANEL, 12, 150), (35, 0, 0)).check("crack-width/bottom x")
    assert check.demand == pytest.approx(crack_width(21, 169, 25, creep=2))


def test_the_moment_at_an_edge_column_matches_the_hand_values():
    (check,) = (
        c for c in checked(slab_with(0.2), (200, 140, 0)).checks if c.id == "edge-moment/C1/left edge"
    )
    force = 2500 * 0.8 * FYD
    resistance = force * (250 - force / (2 * 800 * FCD)) / 1e6
    assert check.step("M_max").value == pytest.approx(0.17 * 800 * 250**2 * 30 / 1e6)
    assert check.step("M_Rd").value == pytest.approx(resistance)
    assert check.utilisation == pytest.approx(max(140 / 255, (140 - 40) / resistance))


def test_the_strength_with_links_matches_the_hand_value():
    column = checked(slab_with(), 900)
    links, u1, concrete = column.links, 1600 + 1000 * pi, 0.12 * (1 + sqrt(0.8)) * 30 ** (1 / 3)
    area = links.fewest * pi * links.diameter**2 / 4
    strength = min(0.75 * concrete + 1.5 * area * 312.5 / (links.radial_spacing * u1), 1.5 * concrete)
    check = column.checks[1]
    assert (check.demand, check.capacity) == pytest.approx((1.15 * 900e3 / (u1 * 250), strength))


def test_the_top_steel_at_a_column_follows_a_replaced_punching_strength():
    own = Parameters().replacing(punching.strength, lambda d, rho, fck, p, sigma_cp=0: 0.3 + 50 * rho, "NA")
    (asked,) = punching_demands(slab_with(), reactions(600), replace(RULES, parameters=own), 250, 250)
    stress = 1.15 * 600e3 / ((1600 + 4 * pi * 250) * 250)
    assert asked.ratio == pytest.approx((stress - 0.3) / 50, rel=2e-3)


def test_bars_at_an_angle_to_the_shear_count_by_the_fourth_power_of_the_cosine():
    check = given(mesh(PANEL, 20, 100), (40, 40, 0), shear=(80, 60)).check("shear")
    steel, dx, dy = 1000 * pi, 165, 145
    ratio, d = (0.8**4 / dx + 0.6**4 / dy) * steel / 1000, 0.8**2 * dx + 0.6**2 * dy
    assert (check.demand, check.capacity) == pytest.approx((100, 0.24 * (100 * ratio * 30) ** (1 / 3) * d))


@pytest.mark.parametrize(
    ("ultimate", "more", "cracked"),
    [(23, {}, True), (22, {}, False), (25, {"load_factor": 1.35}, False), (27, {"load_factor": 1.35}, True)],
)
def test_the_characteristic_moment_decides_what_has_cracked(ultimate, more, cracked):
    # The cracking moment is 19.3 kNm/m, which the quasi-permanent moment does not reach.
    result = given(mesh(PANEL, 12, 150), (ultimate, 0, 0), service=0.5, rules=Rules(creep=0), **more)
    width = crack_width(ultimate / 2, 169, 25) if cracked else 0
    assert result.check("crack-width/bottom x").demand == pytest.approx(width)


def test_a_slab_on_two_supports_matches_statics(one_way):
    assert one_way.verdict == OK
    assert one_way.details.design.check.passes
    assert one_way.check("slab-depth/bottom x").demand == pytest.approx(12.6 * 25 / 8, rel=1e-3)
    balance = one_way.check("equilibrium/ULS 1")
    assert [balance.step(symbol).value for symbol in "FR"] == pytest.approx([12.6 * 15] * 2)
    tables = one_way.tables
    assert tables["reactions"]["greatest ULS [kN]"].tolist() == pytest.approx([94.5, 94.5])
    assert tables["moments"]["As bottom x [mm²/m]"].max() == pytest.approx(steel_for(39.375, 169), rel=1e-3)
    assert tables["bars"]["mass [kg]"].sum() == pytest.approx(one_way.details.design.layout.mass)
    assert set(tables["zones"]["layer"]) >= {"bottom x", "bottom y"}


@pytest.mark.parametrize(
    ("imposed", "design_load"), [(1, 1.35 * 6 + 1.05 * 1), (5, 0.85 * 1.35 * 6 + 1.5 * 5)]
)
def test_the_worse_of_6_10a_and_6_10b_governs_and_cracking_stays_safe(imposed, design_load):
    loading = replace(LOADING, loads=(AreaLoad("G", 1), AreaLoad("Q", imposed)))
    rules, zones = Rules(parameters=Parameters(combination="6.10a/b")), tuple(mesh(ONE_WAY))
    result = soffit.design(
        SlabModel(ONE_WAY, loading, rules, "as given", zones=zones, element_size=0.25, nu=0)
    )
    assert result.check("slab-depth/bottom x").demand == pytest.approx(design_load * 25 / 8, rel=1e-3)
    assert result.details.design.section.rules.load_factor == pytest.approx(0.85 * 1.35)


def overloaded_bars():
    too_close = BarZone("A", "bottom y", 1, 4, 1, 2, 12, 200, 60.0)
    zones = [*mesh(FLOOR, 32, 60, ["bottom y"]), *mesh(FLOOR, 8, 450, ["bottom x", "top x"]), too_close]
    result = given(zones, (-200, 0, 0), slab=FLOOR, shear=(300, 0), reaction=(900, 0, 0))
    assert result.verdict == FAILS
    assert not result.details.design.check.passes
    assert any(warning.startswith("Column C1: thicken the slab") for warning in result.warnings)
    deep = replace(PANEL, thickness=0.12)
    return [*result.checks, *given(mesh(deep, 20, 200, BOTH_FACES), (5, 5, 0), slab=deep).checks]


def spoilt_bars(design):
    """Soffit places no such bars itself, so they are spoilt after placing."""
    groups = [g for g in design.layout.groups if g.role == "mesh" and (g.layer != "bottom y" or g.count == 1)]
    first = groups[0]
    groups[0] = replace(first, end=(first.end[0] - 0.2, first.end[1]))
    groups.append(replace(first, role="column", start=(0, 2.9), end=(5, 2.9), count=1))
    return check_bars(design.demand, design.layout.zones, groups).checks


def spoilt_links():
    column = checked(slab_with(), 900)
    rows = tuple(replace(row, distance=row.distance / 2, spacing=900) for row in column.links.perimeters)
    links = replace(column.links, diameter=6, radial_spacing=300, perimeters=rows)
    working = ColumnWorking(column.column, column.site, column.action, column.steel, RULES.materials.traced())
    return [*working.check_links(links), *checked(slab_with(0.2), (100, 300, 0)).checks]


def doubtful_export():
    slab = replace(PANEL, outline=rectangle(0, 0, 8, 3), walls=(Wall((1.1, 0), (1.1, 3)),))
    signs = SignCheck(0, CONTRADICTS, CONTRADICTS, CONTRADICTS, CONTRADICTS, Convention(angle=30))
    imported = ImportedMoments(
        field_of(PANEL, lambda x, y: (9, 9, 0)), signs, has_unread_envelopes=True, tension=11, left_out=("Q",)
    )
    model = SlabModel(slab, imported, layout="as given", zones=tuple(mesh(slab)), has_unused_loading=True)
    return soffit.design(model).checks


def test_every_kind_of_check_can_keep_a_slab_from_passing(floor, one_way):
    solved = one_way.details.moments.source
    leaking = replace(solved.analysis, line_reactions=0.998 * solved.analysis.line_reactions)
    checks = [
        *overloaded_bars(),
        *spoilt_bars(floor.details.design),
        *spoilt_links(),
        *checked(slab_with(size=(1.3, 0.3))).checks,
        *doubtful_export(),
        *(balance.check for balance in check_equilibrium(ONE_WAY, solved.loading, leaking).balances),
    ]
    never_worked = {
        "coverage",
        "punching-method",
        "unused-loading",
        *(f"export-{n}" for n in ("envelopes", "cases", "gaps", "tension", "supports", "load")),
    }
    assert {c.kind.id for c in checks if c.verdict == FAILS} == declared_kinds("slab") - never_worked
    assert {c.kind.id for c in checks if c.verdict == NOT_CHECKED} >= never_worked
    assert all(check.advice for check in checks if check.verdict == FAILS)


def test_moments_whose_signs_were_not_tested_are_not_ok():
    imported = ImportedMoments(field_of(PANEL, lambda x, y: (9, 9, 0)), upward=True)
    assert not_ok(check_import(imported, PANEL)) == {"export-sign": NOT_CHECKED}


def test_a_waived_check_of_many_columns_names_each_that_fails():
    slab = replace(PANEL, columns=(Column("A", 1.5, 1.5, 0.3, 0.3), Column("B", 3.5, 1.5, 0.3, 0.3)))
    waivers = (Waiver("column-band", "Calc 3"),)
    result = given(mesh(slab, 8, 300, BOTH_FACES), (-60, 0, 0), slab=slab, waivers=waivers)
    (warning,) = (text for text in result.warnings if "column band" in text)
    assert "1.50, y = 1.50" in warning
    assert "(3.50, 1.50)" in warning


def test_a_waived_failure_does_not_hide_a_column_that_is_outside_the_method():
    slab = replace(PANEL, columns=(Column("A/1", 2.5, 1.5, 1.3, 0.3),))
    waivers = (Waiver("punching/A/1", "Calc 3"), Waiver("punching-face", "Calc 3"))
    result = given(mesh(slab, 12, 150), (9, 9, 0), slab=slab, reaction=(1200, 0, 0), waivers=waivers)
    assert result.check("punching/A/1").own_verdict == FAILS
    assert (result.verdict, not_ok(result.checks)["punching-method"]) == (INCOMPLETE, NOT_CHECKED)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"zones": tuple(mesh(ONE_WAY))}, "zones"),
        ({"layout": "as given"}, "zones"),
        ({"smoothing_width": 600}, "smoothing_width"),
        ({"element_size": 250}, "element_size"),
        ({"assumed_diameter": 40}, "thickness"),
        ({"load_factor": 0.5}, "load_factor"),
        ({"points": ((9, 9),)}, "points"),
        ({"slab": replace(ONE_WAY, columns=(Column("C", 2, 2, 0.4, 0.4, "circular"),))}, "columns"),
        ({"loading": Loading((LoadCase("G"), LoadCase("Q", "variable", psi_2=-0.3)), ())}, "load_cases"),
        ({"loading": Loading((LoadCase("G"), LoadCase("Q", "imposed")), ())}, "load_cases"),
        (
            {"loading": replace(LOADING, combinations=(ULS, replace(ULS, name="B", limit_state="uls")))},
            "combinations",
        ),
        (
            {"loading": replace(LOADING, combinations=(replace(ULS, factors={"G": 1, "Q": np.nan}),))},
            "combinations",
        ),
        ({"rules": Rules(fck=300)}, "fck"),
        ({"rules": Rules(parameters=Parameters(gamma_c=0.1))}, "gamma_c"),
        (
            {"loading": replace(LOADING, combinations=(ULS, ULS))},
            "combinations",
        ),
        ({"loading": ImportedMoments(field_of(ONE_WAY, lambda x, y: (np.nan, 0, 0)))}, "import_results"),
    ],
)
def test_implausible_input_is_refused_by_name(changes, name):
    with pytest.raises(InputError) as refusal:
        soffit.design(replace(SlabModel(ONE_WAY, LOADING), **changes))
    assert [problem.name for problem in refusal.value.problems] == [name]


def test_noise_in_the_solver_moves_no_governing_place(monkeypatch):
    columns = tuple(Column(f"C{n}", x, 1.5, 0.3, 0.3, height_below=3) for n, x in enumerate((2, 4)))
    slab = Slab(rectangle(0, 0, 6, 3), ("free", "simple") * 2, 0.2, columns=columns)
    loading = replace(LOADING, cases=(LoadCase("G"), LoadCase("Q", "variable", patterned=True)))
    model = SlabModel(
        slab, loading, layout="as given", zones=tuple(mesh(slab, layers=BOTH_FACES)), element_size=0.5
    )
    analyse, solved = solution.analyse, {}

    def places(seed):
        rng = np.random.default_rng(seed)

        def shaken(values):
            return values + 1e-13 * np.abs(values).max() * rng.standard_normal(values.shape)

        def noisy(*arguments):
            found = solved[arguments[4]] = solved.get(arguments[4]) or analyse(*arguments)
            forces = {name: shaken(getattr(found.field, name)) for name in ("moments", "shears", "reactions")}
            return replace(
                found, field=replace(found.field, **forces), line_reactions=shaken(found.line_reactions)
            )

        monkeypatch.setattr(solution, "analyse", noisy)
        result = soffit.design(model)
        where = [(c.description, *map(c.found_at.get, ("x", "y", "case"))) for c in result.checks]
        cases = [column.action.case for column in result.details.design.check.columns]
        return (
            where,
            cases,
            result.tables["reactions"]["in case"].tolist(),
            result.details.moments.heaviest_case,
        )

    assert places(1) == places(2) == places(3)


def test_the_moments_alone_place_no_bars():
    result = design_moments(SlabModel(ONE_WAY, LOADING, element_size=0.5, points=((2.5, 1),), nu=0))
    assert {check.kind.id for check in result.checks} == {"equilibrium", "slab-depth"}
    assert result.tables["points"]["m bottom x [kNm/m]"][0] == pytest.approx(12.6 * 25 / 8, rel=0.01)


def test_the_moments_use_only_the_waivers_of_their_own_checks():
    waivers = Waiver("slab-depth/top x", "Calc 7"), Waiver("shear", "Calc 8")
    result = design_moments(SlabModel(ONE_WAY, LOADING, element_size=0.5, waivers=waivers))
    assert [(check.id, check.waiver) for check in result.checks if check.waiver] == [
        ("slab-depth/top x", "Calc 7")
    ]


def test_a_column_in_a_wall_is_reported_and_peaks_are_smoothed_over_three_thicknesses():
    columns = Column("in", 0.1, 1.5, 0.4, 0.4), Column("clear", 3, 1.5, 0.4, 0.4)
    result = design_moments(SlabModel(replace(ONE_WAY, columns=columns), LOADING, element_size=0.5))
    assert any("stand in a wall or supported edge: in. " in warning for warning in result.warnings)
    assert result.details.smoothing_width == pytest.approx(0.6)
