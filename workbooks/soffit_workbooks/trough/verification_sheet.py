"""The sheet of equilibrium and mesh checks."""

from soffit.checks import Result
from soffit.trough.member import TroughDetails
from soffit.trough.model import Bridge
from soffit.trough.validity import DEEP_BEAM, EQUILIBRIUM, HOLDING_DOWN, MESH, TORSION
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.tables import Column


def add_verification(book: CalcBook, bridge: Bridge, result: Result[TroughDetails]) -> None:
    sheet, meshes = book.sheet("Verification", "Equilibrium and mesh convergence"), result.details.meshes
    note = "A unit axle is tried at every row of nodes."
    sheet.check_table(
        "Equilibrium", _columns("By statics", "From the model", 4), result.select(EQUILIBRIUM), note
    )
    if meshes is None:
        sheet.heading(MESH.topic)
        sheet.show(*result.select(MESH))
    else:
        note = (
            f"The largest ultimate forces in a girder are found with {describe_mesh(bridge)} and with "
            f"{describe_mesh(meshes.other)}. Torsion is also compared at the support where it changes most, as a "
            "share of the largest torsion. If a check fails, use shorter elements or more across the slab."
        )
        if meshes.coarser:
            note += " The limits are tripled, as a mesh half as fine differs by three times this one's error."
        sheet.check_table(MESH.topic, _columns("This mesh", "Other mesh", 1), result.select(MESH), note)
    if beyond := result.select(TORSION, DEEP_BEAM, HOLDING_DOWN):
        book.sheet("Not covered", "What this bridge needs and the analysis does not give").show(*beyond)


def _columns(first: str, second: str, digits: int) -> tuple[Column, ...]:
    values = (first, "F_1"), (second, "F_2"), ("Largest", "F_max")
    return (
        Column("Quantity"),
        Column("Unit"),
        *(Column(title, "", symbol, digits=digits) for title, symbol in values),
        Column("Difference", "%", "Δ", digits=3),
        Column("Limit", "%", "Δ_max", digits=2, given=True),
    )


def describe_mesh(bridge: Bridge) -> str:
    counts = [sum(bridge.span_divisions)]
    counts += [2 * bridge.half_slab_divisions] * (bridge.model not in ("beam", "grillage"))
    counts += [bridge.girder_divisions] * bridge.has_shell_girders
    return " × ".join(map(str, counts)) + " elements"
