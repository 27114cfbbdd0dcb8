"""The checks of nodes and struts."""

from soffit.checks import Result
from soffit.stm import concrete_checks as kinds
from soffit.stm.design import Design
from soffit.stm.member import StrutAndTieDetails
from soffit.stm.rules import BURSTING_ZONE
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CAPACITY, Column
from soffit_workbooks.stm.columns import CASE, NODE, in_kn, in_mm

_STRUT, _FORCE = Column("Strut"), in_kn("Force", "C")
_WIDTH = in_mm("", "a"), in_mm("", "u"), Column("", "°", "θ", digits=1), in_mm("Width", "w")
_STRESS = Column("Stress", "MPa", "σ", digits=2), Column("Limit", "MPa", "σ_Rd", digits=2, shows=CAPACITY)


def add_nodes(book: CalcBook, result: Result[StrutAndTieDetails]) -> None:
    note = (
        "Each face is shown in its worst load case. a and u are the face's parts of the bearing and of the node's "
        "depth, and θ is its force's angle to the bearing. At a smeared node a tie's width stands in for the bearing. "
        "A tie's force is what is anchored at the node. A tie, load or support has its whole width under a, with "
        "θ = 90°. t is the thickness, or the breadth of a narrower bearing."
    )
    sheet, design = book.sheet("Node checks", "Nodes, 6.5.4", note), result.details.design
    faces = result.select(kinds.NODE_FACE, kinds.NODE_SIZE)
    columns = (
        NODE,
        Column("Class"),
        Column("Face"),
        CASE,
        in_kn("Force", "F"),
        *_WIDTH,
        in_mm("", "t"),
        *_STRESS,
    )
    sheet.check_table("", columns, faces)
    if others := [
        end for end in result.select(kinds.STRUT_STRESS) if book.ledger.missing_steps(end.step("w"))
    ]:
        table = sheet.table("Widths of struts in other load cases", (_STRUT, NODE, CASE, *_WIDTH))
        for end in others:
            table.row().fill(end)
    shown = {(check.found_at["node"], check.found_at["case"]) for check in (*faces, *others)}
    zones = sorted(design.zones, key=lambda zone: zone.node)
    sizes = ((design.model.nodes[z.node].id, design.truss.cases[z.case], z.a, z.u) for z in zones if z.a)
    if rows := [row for row in sizes if row[:2] in shown]:
        note = (
            'A "section along a" or "along u" above is a cut through the whole zone, listed where it governs.'
        )
        is_cut = any(check.found_at["face"].startswith("section") for check in faces)
        sheet.table(
            "The zones as a whole", (NODE, CASE, in_mm("Length"), in_mm("Depth")), rows, note * is_cut
        )


def add_struts(book: CalcBook, result: Result[StrutAndTieDetails]) -> None:
    if not (ends := result.select(kinds.STRUT_STRESS, kinds.STRUT_WIDTH)):
        return
    sheet, design = book.sheet("Strut checks", "Struts, 6.5.2 and 6.5.3(3)"), result.details.design
    columns = (_STRUT, NODE, CASE, _FORCE, in_mm("Width", "w"), in_mm("Thickness", "t"), *_STRESS)
    sheet.check_table("Stress at each end", columns, ends, "The widths are from the node checks.")
    if bottles := result.select(kinds.BURSTING):
        sizes = in_mm("Neck", "a"), in_mm("Spread", "b"), in_mm("Length", "H"), in_kn("Tension", "T")
        steel = Column("Mesh needed", "mm²/m", "a_s,req", digits=0), Column("Mesh", "mm²/m", "a_s", digits=0)
        note = f"The mesh of both faces carries T within {BURSTING_ZONE:g}·h, where h is the lesser of b and H/2."
        title = "Transverse steel of bottle-shaped struts"
        sheet.check_table(title, (_STRUT, CASE, _FORCE, *sizes, *steel), bottles, note)
    if result.select(kinds.STRUT_ROOM, kinds.OVERLAP) or design.angles:
        sheet = book.sheet("Strut geometry", "Room for the struts, and their angles")
        _room(sheet, result)
        _angles(sheet, design)


def _room(sheet: CalcSheet, result: Result[StrutAndTieDetails]) -> None:
    if struts := result.select(kinds.STRUT_ROOM):
        note = (
            "Room is the widest band on the strut's axis that stays inside the outline and clear of every opening. "
            "1 mm stands for no room."
        )
        columns = (_STRUT, CASE, _FORCE, in_mm("Width needed", "w_req"), in_mm("Room", "w_max"))
        sheet.check_table("Width within the concrete", columns, struts, note)
    if pairs := result.select(kinds.OVERLAP):
        note = (
            "Each strut is paired with its nearest neighbour. f is the part of a width that faces the other strut. "
            "Struts from one node must have parted by the far end of the shorter."
        )
        first, second = ((in_kn("Force", f"C_{n}"), Column("Facing", "", f"f_{n}", digits=2)) for n in (1, 2))
        distances = in_mm("Distance needed", "d_req"), in_mm("Distance", "d")
        sheet.check_table("Overlap", (Column("Struts"), CASE, *first, *second, *distances), pairs, note)


def _angles(sheet: CalcSheet, design: Design) -> None:
    nodes, members = design.model.nodes, design.model.members
    rows = [
        (members[a.strut].id, members[a.tie].id, nodes[a.node].id, a.degrees, "warning" * (not a.advisable))
        for a in design.angles
    ]
    if rows:
        columns = (_STRUT, Column("Tie"), NODE, Column("Angle", "°", digits=1), Column("Remark"))
        note = "An angle of 35° to 68° is advisable. It does not affect the verdict."
        sheet.table("Angles between struts and ties", columns, rows, note)
