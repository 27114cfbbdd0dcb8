"""The sheets that show a girder's checks section by section."""

from soffit.checks import Result
from soffit.tracing import value_of
from soffit.trough.actions import FORCES
from soffit.trough.girder import BOTTOM_BARS, LINKS, STRUTS, TOP_BARS, GirderForces
from soffit.trough.member import TroughDetails, TroughModel
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import CAPACITY, CalcTable, Column
from soffit_workbooks.trough.charts import X, along
from soffit_workbooks.trough.zone_sheet import add_zones

_PLACE = (X, Column("Zone", given=True))
_SYMBOLS = "Other symbols are the zone's, on the sheet Girder sections. Clauses are of EN 1992-1-1."


def add_design(book: CalcBook, model: TroughModel, result: Result[TroughDetails]) -> None:
    _add_forces(book, result.details.forces)
    add_zones(book, model, result)
    _add_struts(book, result)
    tables = [("Links", "Area of one leg [mm²/m]", _add_links(book, result))]
    for kind, moment in ((BOTTOM_BARS, "sagging"), (TOP_BARS, "hogging")):
        sheet = book.sheet(kind.topic, f"{kind.topic} for bending, shear and torsion")
        sheet.note(f"A negative {FORCES[moment][1]} compresses these bars. {_SYMBOLS}", symbols=True)
        table = sheet.check_table("", _chord_columns(moment), result.select(kind))
        tables.append((kind.topic, "Area [mm²]", table))
    sheet = book.sheet("Steel diagrams", "Steel needed and provided in one girder")
    for title, axis, table in tables:
        sheet.figure(along(book, table, title, axis, {"Needed": -4, "Provided": -3}))


def _forces(*names: str) -> list[Column]:
    return [
        Column(words.removesuffix(" moment").removeprefix("axial ").capitalize(), unit, symbol, digits=0)
        for words, symbol, unit in map(FORCES.__getitem__, names)
    ]


def _add_forces(book: CalcBook, forces: GirderForces) -> None:
    note = (
        "Each force is the worst on its own, for the worse girder with its half of the slab. They are taken to act "
        "together. A negative moment means that there is none of that kind. At a support, the torsion and the shear "
        "in plan are extrapolated from the three nearest elements, and can exceed the envelope's. The hung load "
        "is what the slab hangs on the foot of the girder. A support between spans has a row for each side."
    )
    rows = ((x, *at.values()) for x, at in zip(forces.actions.sections.x, forces.at_sections, strict=True))
    book.sheet("Design forces", "Ultimate forces on one girder", note).table("", (X, *_forces(*FORCES)), rows)
    for name in ("sagging", "hogging", "shear", "torsion"):
        if value_of(forces.peaks[name]) > 0.5 or (name == "torsion" and book.inputs["model"] != "beam"):
            book.result(f"Girder: largest ultimate {FORCES[name][0]}", forces.peaks[name], FORCES[name][2], 0)


def _add_struts(book: CalcBook, result: Result[TroughDetails]) -> None:
    units = {"V_Rd,max": "kN", "T_Rd,max": "kNm", "V_Rd,y": "kN"}
    limits = (Column("Limit", unit, symbol, digits=0) for symbol, unit in units.items())
    columns = (*_PLACE, *_forces("shear", "torsion", "sideways_shear"), *limits)
    sheet = book.sheet("Struts", "Concrete struts under shear and torsion")
    sheet.check_table("", columns, result.select(STRUTS), "The limits are on the sheet Girder sections.")


def _add_links(book: CalcBook, result: Result[TroughDetails]) -> CalcTable:
    titles = {"a_V": "For shear", "a_T": "For torsion", "a_q": "For hanging", "a_y": "For plan"}
    titles |= {"a_req": "Needed", "a_sw": "Provided"}
    areas = (Column(title, "mm²/m", symbol, digits=0) for symbol, title in titles.items())
    columns = (*_PLACE, *_forces("shear", "torsion", "hung", "sideways_shear"), *areas)
    note = (
        "Areas are for one leg of the closed link. The upright leg beside the slab takes all the hung load, and "
        f"the two horizontal legs take the shear in plan. {_SYMBOLS}"
    )
    sheet = book.sheet("Links", "Links for shear, torsion and the hung slab")
    return sheet.check_table("", columns, result.select(LINKS), note)


def _chord_columns(moment: str) -> tuple[Column, ...]:
    return (
        *_PLACE,
        *_forces(moment, "shear", "torsion", "tension"),
        Column("With shear", "kNm", "M_V", digits=0),
        Column("Relative moment", "", "μ", digits=3),
        Column("Lever arm", "mm", "z", digits=0),
        Column("For bending", "mm²", "A_M", digits=0),
        Column("For torsion", "mm²", "A_T", digits=0),
        Column("Needed", "mm²", "A_req", digits=0),
        Column("Provided", "mm²", "A_s", digits=0, shows=CAPACITY),
    )
