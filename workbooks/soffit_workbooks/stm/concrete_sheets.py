"""The checks of nodes and struts."""

import math
from functools import partial
from typing import TypeAlias

from soffit.eurocode.struts import bursting_force
from soffit.stm import rules
from soffit.stm.check import Result
from soffit.stm.struts import Strut
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, Column
from soffit_workbooks.stm.listing import governing, in_mm
from soffit_workbooks.stm.strengths import Strengths

StrutEnds: TypeAlias = dict[tuple[int, int, int], tuple[Live, Live]]

_STRUT, _CASE = Column("Strut"), Column("Case")
_FORCE = Column("Force", "kN", "C", digits=1)


def _mpa(title: str, symbol: str) -> Column:
    return Column(title, "MPa", symbol, digits=2)


def add_nodes(book: CalcBook, result: Result, strengths: Strengths) -> StrutEnds:
    """Returns the cells of each strut's width and thickness, by member, node and case."""
    note = (
        "Each face in its worst load case. a and u are the face's parts of the bearing and of the node's depth, and "
        "θ is its force's angle to the bearing. At a smeared node a tie's width stands in for the bearing. "
        "A tie's force is what is anchored at the node. A tie, load or support has its whole width under a, with "
        "θ = 90°. t is the thickness, or the breadth of a narrower bearing."
    )
    columns = (
        *(Column("Node"), Column("Class"), Column("Face"), _CASE, Column("Force", "kN", "F", digits=1)),
        *(in_mm("", "a"), in_mm("", "u"), Column("", "°", "θ", digits=1), in_mm("Width", "w", "figure 6.27")),
        *(in_mm("", "t"), _mpa("Stress", "σ"), _mpa("Limit", "σ_Rd"), UTILISATION, VERDICT),
    )
    sheet = book.sheet("Node checks", "Nodes, 6.5.4", note)
    table, widths, whole = sheet.table("", columns), {}, result.section.thickness
    sizes: dict[tuple[str, str], tuple[float, float]] = {}
    shown = {(strut.member, strut.case) for strut in _governing_struts(result)}
    faces = [(zone, face) for zone in result.zones for face in zone.faces or (None,)]
    worst = governing(
        faces,
        lambda pair: (
            pair[0].node,
            pair[0].kind,
            pair[0].smeared,
            pair[0].unchecked,
            pair[1] and pair[1].name,
        ),
        lambda pair: pair[1].force / pair[1].width / min(pair[0].breadth, whole) if pair[1] else 0.0,
    )
    listed = {(id(zone), id(face)) for zone, face in worst}
    for zone, face in sorted(faces, key=lambda pair: pair[0].node):
        if (id(zone), id(face)) not in listed and not (
            face and face.strut and (face.member, zone.case) in shown
        ):
            continue
        name, case, row = result.model.nodes[zone.node].id, result.truss.cases[zone.case], table.row()
        row.put_all(name, zone.kind + " smeared" * zone.smeared, face.name if face else "none", case)
        if zone.a:
            sizes[name, case] = zone.a, zone.u
        if face:
            force, a, u, theta = row.put_all(face.force, face.a, face.u, face.theta)
            width = row.put(rules.face_width(a, u, theta))
            thickness = row.put(zone.breadth if zone.breadth < whole else book.input("thickness"))
            stress, limit = row.put_all(rules.stress(force, width, thickness), strengths.nodes[zone.kind])
            row.check("Nodes", stress, limit, f"Node {name}, face of {face.name}")
            if face.strut and face.member is not None:
                widths[face.member, zone.node, zone.case] = width, thickness
        elif zone.unchecked:
            row.put_all(*[None] * 9)
            row.not_checked("Nodes", zone.unchecked, f"Node {name}")
    if sizes:
        overall = (Column("Node"), _CASE, in_mm("Length"), in_mm("Depth"))
        note = (
            'A "section along a" or "along u" above is a cut through the whole zone, listed where it governs.'
        )
        cut = any(face and face.name.startswith("section") for _, face in worst)
        rows = ((*place, *size) for place, size in sizes.items())
        sheet.table("The zones as a whole", overall, rows, note if cut else "")
    return widths


def _governing_struts(result: Result) -> list[Strut]:
    def at_end(end: int, strut: Strut) -> float:
        return known_end(end, strut) or math.inf

    def known_end(end: int, strut: Strut) -> float:
        thickness = min(strut.breadths[end], result.section.thickness)
        return strut.force / (strut.widths[end] or math.inf) / thickness

    measures = (partial(measure, end) for measure in (at_end, known_end) for end in (0, 1))
    struts = sorted(result.struts, key=lambda strut: strut.member)
    return governing(
        struts, lambda s: s.member, *measures, lambda s: s.force / (s.room or math.inf), lambda s: s.mesh
    )


def add_struts(book: CalcBook, result: Result, strengths: Strengths, widths: StrutEnds) -> None:
    if not (struts := _governing_struts(result)):
        return
    sheet = book.sheet("Strut checks", "Struts, 6.5.2 and 6.5.3(3)")
    columns = (
        _STRUT,
        Column("At node"),
        _CASE,
        _FORCE,
        in_mm("Width", "w"),
        in_mm("Thickness", "t"),
        _mpa("Stress", "σ"),
        _mpa("Limit", "σ_Rd"),
    )
    table = sheet.table(
        "Stress at each end", (*columns, UTILISATION, VERDICT), note="Widths are from the node checks."
    )
    for strut in struts:
        member = result.model.members[strut.member]
        for node in result.truss.ends[strut.member].tolist():
            row, at = table.row(), result.model.nodes[node].id
            force = row.put_all(member.id, at, result.truss.cases[strut.case], strut.force)[-1]
            if (sizes := widths.get((strut.member, node, strut.case))) is None:
                row.put_all(*[None] * 5)
                row.not_checked("Struts: stress", "its width is unknown", f"Strut {member.id} at node {at}")
                continue
            stress = row.put(rules.stress(force, *row.put_all(*sizes)))
            row.check(
                "Struts: stress",
                stress,
                row.put(_strength(result, strengths, strut)),
                f"Strut {member.id} at node {at}",
            )
    _bursting(sheet, result, strengths, struts)
    if result.model.outline or result.neighbours or result.angles:
        sheet = book.sheet("Strut geometry", "Room for the struts, and their angles")
        _room(sheet, book, result, strengths, struts)
        _overlaps(sheet, book, result, strengths)
        _angles(sheet, result)


def _strength(result: Result, strengths: Strengths, strut: Strut) -> Live:
    return strengths.cracked if result.model.members[strut.member].transverse_tension else strengths.fcd


def _bursting(sheet: CalcSheet, result: Result, strengths: Strengths, struts: list[Strut]) -> None:
    if not (bottles := [strut for strut in struts if result.model.members[strut.member].transverse_tension]):
        return
    columns = (
        *(_STRUT, _CASE, _FORCE, in_mm("Neck", "a"), in_mm("Spread", "b"), in_mm("Length", "H")),
        Column("Tension", "kN", "T", digits=1, clause="(6.58), (6.59)"),
        *(
            Column("Mesh needed", "mm²/m", "a_s,req", digits=0),
            Column("Mesh", "mm²/m", digits=0),
            UTILISATION,
            VERDICT,
        ),
    )
    note = f"The mesh of both faces carries T within {rules.BURSTING_ZONE:g}·h, where h is the lesser of b and H/2."
    table = sheet.table("Transverse steel of bottle-shaped struts", columns, note=note)
    for strut in bottles:
        row, name = table.row(), result.model.members[strut.member].id
        row.put_all(name, result.truss.cases[strut.case])
        force, a, b, length = row.put_all(
            strut.force, strut.neck, strut.spread, result.truss.lengths[strut.member]
        )
        needed = row.put(
            rules.bursting_mesh(row.put(bursting_force(force, a, b, length)), b, length, strengths.fyd)
        )
        row.check("Struts: transverse steel", needed, row.put(strengths.mesh), f"Strut {name}")


def _room(
    sheet: CalcSheet, book: CalcBook, result: Result, strengths: Strengths, struts: list[Strut]
) -> None:
    if not (struts := [strut for strut in struts if strut.room is not None]):
        return
    columns = (_STRUT, _CASE, _FORCE, in_mm("Width needed", "w_req"), in_mm("Room"), UTILISATION, VERDICT)
    note = "Room is the widest band on the strut's axis that stays inside the outline and clear of every opening. "
    note += "1 mm stands for none."
    table = sheet.table("Width within the concrete", columns, note=note)
    for strut in struts:
        row, name = table.row(), result.model.members[strut.member].id
        force = row.put_all(name, result.truss.cases[strut.case], strut.force)[-1]
        needed = row.put(
            rules.needed_width(force, _strength(result, strengths, strut), book.input("thickness"))
        )
        row.check("Struts: within the concrete", needed, row.put(strut.room), f"Strut {name}")


def _overlaps(sheet: CalcSheet, book: CalcBook, result: Result, strengths: Strengths) -> None:
    pairs = governing(
        result.neighbours, lambda p: (p.first.member, p.second.member), lambda p: p.needed / p.distance
    )
    if not pairs:
        return
    columns = (
        *(
            Column("Struts"),
            _CASE,
            Column("Force", "kN", "C_1", digits=1),
            Column("Facing", "", "f_1", digits=2),
        ),
        *(Column("Force", "kN", "C_2", digits=1), Column("Facing", "", "f_2", digits=2)),
        *(in_mm("Distance needed", "d_req"), in_mm("Distance"), UTILISATION, VERDICT),
    )
    note = (
        "Each strut with its nearest neighbour; f is the part of a width that faces the other. "
        "Struts from one node must have parted by the far end of the shorter."
    )
    table = sheet.table("Overlap", columns, note=note)
    for pair in pairs:
        row, both = table.row(), (pair.first, pair.second)
        names = " and ".join(result.model.members[strut.member].id for strut in both)
        row.put_all(names, result.truss.cases[pair.first.case])
        terms = []
        for strut, facing in zip(both, pair.facing, strict=True):
            strength = _strength(result, strengths, strut)
            terms += [
                rules.needed_width(row.put(strut.force), strength, book.input("thickness")),
                row.put(facing),
            ]
        needed, distance = row.put_all(rules.needed_distance(*terms), pair.distance)
        row.check("Struts: overlap", needed, distance, f"Struts {names}")


def _angles(sheet: CalcSheet, result: Result) -> None:
    nodes, members = result.model.nodes, result.model.members
    rows = [
        (
            members[a.strut].id,
            members[a.tie].id,
            nodes[a.node].id,
            a.degrees,
            "" if a.advisable else "warning",
        )
        for a in result.angles
    ]
    if rows:
        columns = (_STRUT, Column("Tie"), Column("Node"), Column("Angle", "°", digits=1), Column("Remark"))
        sheet.table(
            "Angles between struts and ties", columns, rows, "35° to 68° is advisable. It is not a verdict."
        )
