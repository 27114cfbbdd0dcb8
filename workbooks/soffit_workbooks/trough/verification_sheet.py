"""The sheet of equilibrium and mesh checks."""

from soffit.tracing import largest
from soffit.trough.model import Bridge
from soffit.trough.study import Balance, Convergence
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import UTILISATION, VERDICT, Column

_BALANCE_LIMIT = 0.01  # per cent
_MESH = "Mesh convergence"
_PEAKS = ("Sagging moment", "kNm"), ("Hogging moment", "kNm"), ("Shear", "kN"), ("Torsion", "kNm")
_RESULT = (
    Column("Difference", "%", digits=3),
    Column("Limit", "%", digits=2, given=True),
    UTILISATION,
    VERDICT,
)


def add_verification(
    book: CalcBook, bridge: Bridge, balances: list[Balance], meshes: Convergence | None
) -> None:
    sheet = book.sheet("Verification", "Equilibrium and mesh convergence")
    columns = (
        Column("Quantity"),
        Column("Unit"),
        Column("By statics", digits=4),
        Column("From the model", digits=4),
    )
    note = "A unit axle is tried at every row of nodes. The difference is a share of the largest value."
    table = sheet.table("Equilibrium", (*columns, *_RESULT), note=note)
    for balance in balances:
        row = table.row()
        *_, statics, model = row.put_all(balance.name, balance.unit, balance.statics, balance.model)
        difference, limit = row.put_all(100 * abs(model - statics) / balance.scale, _BALANCE_LIMIT)
        row.check("Equilibrium", difference, limit, balance.name)
    if meshes is None:
        sheet.heading(_MESH)
        sheet.not_checked(_MESH, "No other mesh is within the limits. Change the length of the elements.")
    else:
        _add_meshes(sheet, bridge, meshes)


def _add_meshes(sheet: CalcSheet, bridge: Bridge, meshes: Convergence) -> None:
    note = (
        f"The largest ultimate forces in a girder, with {describe_mesh(bridge)} and with "
        f"{describe_mesh(meshes.other)}. The difference is a share of the larger value. Torsion is also compared "
        "at the support where it changes most, as a share of the largest torsion. "
        "If a check fails, use shorter elements or more across the slab."
    )
    if meshes.coarser:
        note += " The limits are tripled, as a mesh half as fine differs by three times this one's error."
    columns = (
        Column("Quantity"),
        Column("Unit"),
        Column("This mesh", digits=1),
        Column("Other mesh", digits=1),
    )
    table = sheet.table(_MESH, (*columns, *_RESULT), note=note)
    for index, (name, unit) in enumerate((*_PEAKS, (f"Torsion at {meshes.support_x:g} m", "kNm"))):
        twisting = name.startswith("Torsion")
        if (name == "Hogging moment" and len(bridge.spans) == 1) or (twisting and bridge.model == "beam"):
            continue
        row = table.row()
        *_, own, other = row.put_all(name, unit, meshes.own[index], meshes.others[index])
        if name in dict(_PEAKS):
            scale = largest(abs(own), abs(other), 1.0)  # the torsion at a support keeps that of the largest
        change = 100 * abs(other - own) / scale
        row.check(_MESH, row.put(change), row.put(100 * meshes.tolerances[index]), name)


def describe_mesh(bridge: Bridge) -> str:
    counts = [sum(bridge.span_divisions)]
    counts += [2 * bridge.half_slab_divisions] * (bridge.model not in ("beam", "grillage"))
    counts += [bridge.girder_divisions] * bridge.has_shell_girders
    return " × ".join(map(str, counts)) + " elements"
