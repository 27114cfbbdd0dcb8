"""The engine's checks, as live formulas at the worst section of each zone."""

from typing import Any

from soffit.checks import Result
from soffit.deck.design import section_checks as kinds
from soffit.deck.design.averaging import AVERAGING
from soffit.deck.design.wheels import PUNCHING, PUNCHING_FACE
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import CAPACITY, DEMAND, UTILISATION, VERDICT, Column
from soffit_workbooks.deck.force_sheets import Y

_CLAUSES = "Clauses are those of EN 1992-1-1."
_BARS = (
    "The bars are on the Reinforcement sheet, with the subscript y across the deck and x along the bridge."
)


def _column(title: str, unit: str, symbol: str, digits: int = 0, shows: str = "") -> Column:
    return Column(title, unit, symbol, digits=digits, shows=shows)


_PLACE = Column("Layer"), Column("Zone"), Y, _column("Slab", "mm", "h")
_AREA = _column("Provided", "mm²/m", "A_s", shows="steel")
_SECTION = (*_PLACE, _column("Depth", "mm", "d"), _AREA)
_NEUTRAL_AXIS = _column("Neutral axis", "mm", "x_u", 1)


def add_checks(book: CalcBook, result: Result[Any]) -> None:
    for add in (_materials, _bending, _shear, _averaging, _punching, _cracking, _detailing, _spacing):
        add(book, result)


def _materials(book: CalcBook, result: Result[Any]) -> None:
    sheet, m = book.sheet("Materials", "Materials and strengths", _CLAUSES), result.details.deck.materials
    for value in (m.fcd, m.fyd, m.fctm, m.ecm, *m.stress_block):
        sheet.steps(value)
    on_u1, on_u0, crack = (result.select(kind)[0] for kind in (PUNCHING, PUNCHING_FACE, kinds.CRACK_WIDTH))
    sheet.steps(*(step for step in (*on_u0.steps, *crack.steps) if step.symbol in ("ν", "α_e")))
    sheet.heading("Punching, with the least depth and steel that a perimeter can reach")
    sheet.steps(on_u1.compared[1], on_u0.compared[1])
    sheet.steps(on_u1.step("g"))
    sheet.repeat(on_u1.step("g_f"))


def _bending(book: CalcBook, result: Result[Any]) -> None:
    note = f"Per metre, at the worst section of each layer and zone. Moments are from the Forces sheet. {_CLAUSES}"
    sheet = book.sheet("Bending", note=f"{note} {_BARS}")
    moments = _column("Moment", "kNm/m", "M_Ed", 1), _NEUTRAL_AXIS, _column("Resistance", "kNm/m", "M_Rd", 1)
    sheet.check_table(
        "Resistance", [*_SECTION, *moments], result.select(kinds.BENDING_ACROSS, kinds.BENDING_ALONG)
    )
    ratios = _NEUTRAL_AXIS, _column("Ratio", "", "ξ", 3), _column("Limit", "", "ξ_lim", 3, CAPACITY)
    sheet.check_table("Depth of the neutral axis", [*_SECTION, *ratios], result.select(kinds.NEUTRAL_AXIS))


def _shear(book: CalcBook, result: Result[Any]) -> None:
    sheet = book.sheet(
        "Shear",
        "Shear without links",
        "Per metre, at the worst section of each zone, for each sign of the shear. Every position of the wheels "
        "counts, however near the section. The coincident moment m says which bars are in tension, and in it each load "
        "keeps the factor that it has in v. The taper i is the growth of the thickness per metre, in the direction in "
        f"which the moment grows. v and the parts of v and m are on the Forces sheet, and mQ on Traffic. {_CLAUSES}",
    )
    shear, acting = _column("Shear", "kN/m", "v", 1, "shear"), _column("Acting", "kN/m", "V_Ed", 1)
    moments = _column("Traffic", "kNm/m", "m_Q", 1), _column("Ultimate", "kNm/m", "m", 1)
    with_taper = (*_SECTION, shear, *moments, _column("Taper", "", "i", 3), acting)
    resisting = (
        _column("Steel", "", "ρ_l", 4),
        _column("Size", "", "k", 2),
        _column("Resistance", "kN/m", "V_Rd,c", 1),
    )
    sheet.check_table("Shear", [*with_taper, *resisting], result.select(kinds.SHEAR))
    limit = _column("Resistance", "kN/m", "V_Rd,max", 1)
    sheet.check_table("Crushing", [*with_taper, limit], result.select(kinds.SHEAR_CRUSHING))
    sheet.check_table(
        "With the other face in tension",
        [*_SECTION, shear, _column("Bound", "kN/m", "v_bound", 1), acting, *resisting],
        result.select(kinds.SHEAR_OTHER_FACE),
        "Other positions of the traffic can stretch the other face. Their shear is at most the ultimate envelope of "
        "the shear plus that face's moment over 1 m.",
    )


def _averaging(book: CalcBook, result: Result[Any]) -> None:
    if not result.select(AVERAGING):
        return
    sheet = book.sheet(
        "Averaging",
        "Averaging along the bridge",
        "The longest length that Pacoste et al. (2012) allow, at the section where it is shortest. b and l are the "
        "least wheel sizes of the traffic, across and along the bridge.",
    )
    lengths = _column("Used", "m", "w", 2, DEMAND), _column("Allowed", "m", "w_max", 2)
    columns = [Column("Part"), *_SECTION, _column("Neutral axis", "", "ξ", 3), *lengths]
    for force in ("moment", "shear"):
        if checks := result.select(AVERAGING, place=[force]):
            sheet.check_table(force.capitalize(), columns, checks)


def _punching(book: CalcBook, result: Result[Any]) -> None:
    sheet = book.sheet(
        "Punching",
        "Punching under wheels",
        "Each wheel or group is spread through the surfacing and stands as near the edge as it can. All other load "
        "within the perimeter is added. Wheels in line are also checked together, as are the two sides of an axle "
        f"where their perimeters overlap. The depth, weights and strengths are on the Materials sheet. {_CLAUSES}",
    )
    loads = Column("Wheels"), _column("Load", "kN", "Q"), _column("Around it", "kN/m²", "q", 1)
    sizes = _column("Across", "mm", "c_1"), _column("Along", "mm", "c_2"), _column("To the edge", "mm", "e")
    force = _column("Area", "m²", "A", 2), _column("Force", "kN", "V_Ed"), _column("Factor", "", "β", 2)
    on_u1 = (
        _column("Perimeter", "mm", "u_1"),
        _column("Stress", "MPa", "v_Ed", 3),
        _column("Strength", "MPa", "v_Rd,c", 3),
    )
    sheet.check_table("On the control perimeter", [*loads, *sizes, *force, *on_u1], result.select(PUNCHING))
    on_u0 = (
        _column("Perimeter", "mm", "u_0"),
        _column("Stress", "MPa", "v_Ed,0", 3),
        _column("Strength", "MPa", "v_Rd,max", 3),
    )
    sheet.check_table("At the loaded area", [loads[0], *on_u0], result.select(PUNCHING_FACE))


def _cracking(book: CalcBook, result: Result[Any]) -> None:
    note = (
        f"In the {book.inputs['crack_combination']} combination, at the worst section of each layer and zone, which is "
        f"taken as cracked. Moments are from the Service sheets, and the widest crack from Parameters. "
        f"{_CLAUSES} {_BARS}"
    )
    stress = (
        _column("Moment", "kNm/m", "M", 1),
        _column("Neutral axis", "mm", "x", 1),
        _column("Stress", "MPa", "σ_s"),
    )
    strain = _column("Steel", "", "ρ_p,eff", 4), _column("Strain", "", "Δε", 5)
    width = _column("Spacing", "mm", "s_r,max"), _column("Width", "mm", "w_k", 3, DEMAND)
    sheet = book.sheet("Cracking", "Crack width", note)
    sheet.check_table("", [*_SECTION, *stress, *strain, *width], result.select(kinds.CRACK_WIDTH))


def _detailing(book: CalcBook, result: Result[Any]) -> None:
    sheet = book.sheet("Detailing", "Least and most steel", f"{_CLAUSES} {_BARS}")
    least = _column("Least", "mm²/m", "A_s,least")
    sheet.check_table("Least steel", [*_SECTION, least], result.select(kinds.LEAST_STEEL))
    most = _column("Most", "mm²/m", "A_s,max")
    sheet.check_table("Most steel", [*_PLACE, _AREA, most], result.select(kinds.MOST_STEEL))


def _spacing(book: CalcBook, result: Result[Any]) -> None:
    widest = (
        _column("Spacing", "mm", "s", shows=DEMAND),
        _column("Widest", "mm", "s_max"),
        UTILISATION,
        VERDICT,
    )
    closest = _column("Closest", "mm", "s_close"), UTILISATION, VERDICT
    sheet = book.sheet("Spacing", "Widest and closest spacing", f"{_CLAUSES} {_BARS}")
    table = sheet.table("", [*_PLACE, *widest, *closest])
    for checks in zip(result.select(kinds.SPACING), result.select(kinds.BAR_GAP), strict=True):
        row = table.row()
        for check in checks:
            row.show(check)
