"""The sheets that check a girder section by section."""

from collections.abc import Iterator

from soffit.eurocode import bending
from soffit.tracing import Live, value_of
from soffit.trough import design
from soffit.trough.actions import Actions
from soffit.trough.design import Girder, Resistance
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, CalcTable, Column, TableRow
from soffit_workbooks.trough.charts import X, along
from soffit_workbooks.trough.zone_sheet import Forces, PlacedZone, add_zones

_PLACE = (X, Column("Zone", given=True))
_SHEAR, _TORSION = Column("Shear", "kN", "V_Ed", digits=0), Column("Torsion", "kNm", "T_Ed", digits=0)
_TENSION, _HUNG = Column("Tension", "kN", "N_Ed", digits=0), Column("Hung load", "kN/m", "q_Ed", digits=0)
_SIDEWAYS = Column("Shear in plan", "kN", "V_y", digits=0)
_SYMBOLS = "Other symbols are the zone's, on the sheet Girder sections. Clauses are of EN 1992-1-1."


def add_design(book: CalcBook, actions: Actions) -> None:
    forces, peaks = _add_forces(book, actions)
    girder, zones = add_zones(book, actions.sections.x, forces)
    _add_struts(book.sheet("Struts", "Concrete struts under shear and torsion"), zones, forces)
    sheet = book.sheet("Links", "Links for shear, torsion and the hung slab")
    tables = [("Links", "Area of one leg [mm²/m]", _add_links(sheet, girder, zones, forces))]
    for face, peak in zip(("bottom", "top"), peaks, strict=True):
        sheet = book.sheet(f"{face.title()} bars", f"{face.title()} bars for bending, shear and torsion")
        tables.append((sheet.name, "Area [mm²]", _add_chord(sheet, girder, zones, forces, face, peak)))
    sheet = book.sheet("Steel diagrams", "Steel needed and provided in one girder")
    for title, axis, table in tables:
        sheet.figure(along(book, table, title, axis, {"Needed": -4, "Provided": -3}))


def _add_forces(book: CalcBook, actions: Actions) -> tuple[list[Forces], tuple[Live, Live]]:
    note = (
        "Each is the worst on its own, for the worse girder with its half of the slab, and they are taken to act "
        "together. A negative moment means that there is none of that kind. At a support, the torsion and the shear "
        "in plan are extrapolated from the three nearest elements, and can exceed the envelope's. The hung load "
        "is what the slab hangs on the foot of the girder. A support between spans has a row for each side."
    )
    sheet = book.sheet("Design forces", "Ultimate forces on one girder", note)
    moments = Column("Sagging", "kNm", "M_sag", digits=0), Column("Hogging", "kNm", "M_hog", digits=0)
    axial = _TENSION, Column("Compression", "kN", "N_c", digits=0)
    in_plan = _SIDEWAYS, Column("Moment in plan", "kNm", "M_z", digits=0)
    table = sheet.table("", (X, *moments, _SHEAR, _TORSION, *axial, _HUNG, *in_plan))
    a = actions
    values = a.sections.x, *(getattr(a, name) for name in Forces._fields[1:])
    forces = [Forces(*table.add(*row)) for row in zip(*values, strict=True)]
    sagging, hogging = forces[a.sagging.argmax()].sagging, forces[a.hogging.argmax()].hogging
    book.result("Girder: largest ultimate sagging moment", sagging, "kNm", 0)
    if value_of(hogging) > 0.5:
        book.result("Girder: largest ultimate hogging moment", hogging, "kNm", 0)
    book.result("Girder: largest ultimate shear", forces[a.shear.argmax()].shear, "kN", 0)
    if book.inputs["model"] != "beam":
        book.result("Girder: largest ultimate torsion", forces[a.torsion.argmax()].torsion, "kNm", 0)
    return forces, (sagging, hogging)


def _rows(
    table: CalcTable, topic: str, zones: list[PlacedZone], forces: list[Forces]
) -> Iterator[tuple[TableRow, Resistance, Forces, str]]:
    for zone in zones:
        for index in zone.sections:
            row, at = table.row(), forces[index]
            row.put_all(at.x, zone.number)
            yield row, zone.resistance, at, f"{topic} at {value_of(at.x):.2f} m"


def _add_struts(sheet: CalcSheet, zones: list[PlacedZone], forces: list[Forces]) -> None:
    units = {"V_Rd,max": "kN", "T_Rd,max": "kNm", "V_Rd,y": "kN"}
    limits = (Column("Limit", unit, symbol, digits=0) for symbol, unit in units.items())
    sheet.note(
        "Utilisation = T_Ed/T_Rd,max + V_Ed/V_Rd,max + V_y/V_Rd,y     [EN 1992-1-1 (6.29)]", symbols=True
    )
    table = sheet.table("", (*_PLACE, _SHEAR, _TORSION, _SIDEWAYS, *limits, UTILISATION, VERDICT))
    for row, section, at, label in _rows(table, "Struts", zones, forces):
        acting = row.put_all(at.shear, at.torsion, at.sideways_shear)
        row.put_all(section.shear_strut, section.torsion_strut, section.sideways_strut)
        row.utilisation("Struts in shear and torsion", design.strut_utilisation(section, *acting), label)


def _add_links(sheet: CalcSheet, girder: Girder, zones: list[PlacedZone], forces: list[Forces]) -> CalcTable:
    steps = (
        Column("For shear", "mm²/m", "a_V", digits=0, clause="(6.8)"),
        Column("For torsion", "mm²/m", "a_T", digits=0, clause="6.3.2(2)"),
        Column("For hanging", "mm²/m", "a_q", digits=0, clause="6.2.1(9)"),
        Column("For plan", "mm²/m", "a_y", digits=0, clause="(6.8)"),
        Column("Needed", "mm²/m", "a_req", digits=0),
        Column("Provided", "mm²/m", "a_sw", digits=0),
    )
    note = (
        "Areas are for one leg of the closed link. The upright leg beside the slab takes all the hung load, and "
        f"the two horizontal legs take the shear in plan. {_SYMBOLS}"
    )
    table = sheet.table(
        "", (*_PLACE, _SHEAR, _TORSION, _HUNG, _SIDEWAYS, *steps, UTILISATION, VERDICT), note=note
    )
    for row, section, at, label in _rows(table, "Links", zones, forces):
        V, T, hung, sideways = row.put_all(at.shear, at.torsion, at.hung, at.sideways_shear)
        needed = design.required_leg(girder, section, (V, T, hung, sideways), _into(row))
        row.check("Links", needed, row.put(section.leg), label)
    return table


def _add_chord(
    sheet: CalcSheet, girder: Girder, zones: list[PlacedZone], forces: list[Forces], face: str, peak: Live
) -> CalcTable:
    kind = "sagging" if face == "bottom" else "hogging"
    sheet.note(
        f"Here M_{kind[:3]} = {round(value_of(peak))} kNm, the largest {kind} moment along the whole girder. "
        f"A negative M_Ed compresses these bars. {_SYMBOLS}",
        symbols=True,
    )
    actions = Column(kind.title(), "kNm", "M_Ed", digits=0), _SHEAR, _TORSION, _TENSION
    steps = (
        Column("With shear", "kNm", "M_V", digits=0, clause="6.2.3(7)"),
        Column("Relative moment", "", "μ", digits=3, clause="6.1"),
        Column("Lever arm", "mm", "z_M", digits=0, clause="6.1"),
        Column("For bending", "mm²", "A_M", digits=0, clause="6.1"),
        Column("For torsion", "mm²", "A_T", digits=0, clause="(6.28)"),
        Column("Needed", "mm²", "A_req", digits=0),
        Column("Provided", "mm²", "A_s", digits=0),
    )
    table = sheet.table("", (*_PLACE, *actions, *steps, UTILISATION, VERDICT))
    for row, section, at, label in _rows(table, f"{face.title()} bars", zones, forces):
        chord = getattr(section, face)
        M, V, T, N = row.put_all(getattr(at, kind), at.shear, at.torsion, at.tension)
        needed = design.required_chord(
            girder, section, chord, (M, V, T, N), peak, _with_lever_arm(row, girder, chord.d)
        )
        row.check(f"{face.title()} bars", needed, row.put(chord.steel), label)
    return table


def _into(row: TableRow) -> design.Keep:
    return lambda _, value: row.put(value)


def _with_lever_arm(row: TableRow, girder: Girder, d: Live) -> design.Keep:
    """The lever arm gets a cell of its own, which keeps the steel's formula short."""
    kept: dict[str, Live] = {}

    def keep(name: str, value: Live) -> Live:
        if name == "bending":
            z = row.put(bending.lever_arm(kept["mu"], d))
            value = bending.steel_for_lever_arm(kept["shifted"], z, girder.fyd)
        kept[name] = row.put(value)
        return kept[name]

    return keep
