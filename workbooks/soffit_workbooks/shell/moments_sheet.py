"""The shell's geometry and validity, the fitted formula beside the exact value, and the stresses."""

from soffit.checks import Result
from soffit.shell import fitted, model, validity
from soffit.shell.design import FACES, face_stresses
from soffit.shell.exact import under_load
from soffit.shell.member import ShellDetails
from soffit.shell.model import Forces, LoadedShell
from soffit.shell.stress import STRESS, STRESS_SYMBOLS
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import Column
from soffit_workbooks.shell.edges_sheet import PLACE_COLUMNS

_PAPER = "Taneja (6.1)"
_STRESS_COLUMNS = tuple(Column("", "MPa", symbol, digits=2) for symbol in STRESS_SYMBOLS)


def add_moments(book: CalcBook, shell: LoadedShell, result: Result[ShellDetails]) -> None:
    geometry = result.details.geometry
    sheet = book.sheet("Validity", "Geometry and validity")
    sheet.heading("Principal curvatures")
    sheet.steps(geometry.bending_length)
    sheet.heading("Validity")
    sheet.show(*result.select(*validity.KINDS))
    book.result("Influence length", result.check(validity.EDGE_DISTANCE.id).step("l_i"), "m", 2)
    sheet = book.sheet("Moment", "Moment under the load, in an endless shell")
    principal, forces = _exact(book, sheet, shell, geometry.angle)
    _fitted(book, sheet, (geometry.k1, geometry.k2), geometry.thinness, principal)
    _stresses(book, forces)


def _exact(
    book: CalcBook, sheet: CalcSheet, shell: LoadedShell, angle: Live
) -> tuple[tuple[Live, Live], Forces]:
    sheet.heading("Exact shallow-shell solution")
    principal = under_load(shell).turned(shell.angle)
    source = "integral over directions: see Basis"
    m1, m2, n1, n2 = (
        sheet.step(f"{what} along {n}", f"{symbol}_{n}", float(value), unit, formula=source)
        for what, symbol, unit, values in (
            ("Moment", "m", "kNm/m", principal[:2]),
            ("Membrane force", "n", "kN/m", principal[3:5]),
        )
        for n, value in enumerate(values, 1)
    )
    forces = []
    for what, symbol, unit, pair in (
        ("Moment", "m", "kNm/m", (m1, m2)),
        ("Membrane force", "n", "kN/m", (n1, n2)),
    ):
        for axes, value in zip(("xx", "yy", "xy"), model.from_principal(*pair, angle), strict=True):
            forces.append(sheet.step(f"{what}, {axes}", f"{symbol}_{axes}", value, unit, digits=2))
            if axes != "xy" or shell.kxy:
                book.result(f"{what} under the load, {symbol}{axes}", forces[-1], unit, 2)
    return (m1, m2), Forces(*forces)


def _fitted(
    book: CalcBook, sheet: CalcSheet, curvatures: tuple[Live, Live], thinness: Live, exact: tuple[Live, Live]
) -> None:
    load, t, d, nu = map(book.input, ("load", "thickness", "diameter", "nu"))
    sheet.heading("Fitted formula, for comparison")
    sheet.note(
        "The formula holds for d/t from 1 to 8 and |k|·t up to 1/30, and shows n/a otherwise. No check uses it."
    )
    spread = sheet.step("Width of the load", "β", d / t, digits=2)
    in_range = fitted.spread_fits(spread) & fitted.thinness_fits(thinness)
    for n, pair in enumerate((curvatures, curvatures[::-1]), 1):
        weighted = sheet.step(
            f"Weighted curvature for {n}", f"κ_{n}", fitted.weighted_curvature(*pair), "1/m", _PAPER, digits=6
        )
        formula = fitted.fitted_moment(load, weighted, t, d, nu)
        moment = sheet.step(
            f"Fitted moment along {n}", f"m_{n},fit", formula, "kNm/m", _PAPER, digits=2, only_if=in_range
        )
        error = 100 * (moment / exact[n - 1] - 1)
        error = sheet.step("Its error; negative is too low", "", error, "%", digits=1, only_if=in_range)
        book.result(f"Fitted formula, direction {n}", moment, "kNm/m", 2)
        book.result(f"Its error, direction {n}", error, "%", 1)


def _stresses(book: CalcBook, forces: Forces) -> None:
    sheet = book.sheet("Stresses", "Stresses in the uncracked section")
    general = [book.input(f"general_{axes}") for axes in ("xx", "yy", "xy")]
    total = Forces(*forces[:3], *(local + other for local, other in zip(forces[3:], general, strict=True)))
    note = "With the membrane forces from other loads. Tension is positive."
    table = sheet.table("Under the load", (Column("Face"), *_STRESS_COLUMNS), note=note)
    for face, side in FACES:
        table.add(face.capitalize(), *face_stresses(total, book.input("thickness"), side))


def add_stress_check(book: CalcBook, result: Result[ShellDetails]) -> None:
    forces = (
        Column("", "kNm/m" if name[0] == "m" else "kN/m", f"{name[0]}_{name[1:]}") for name in Forces._fields
    )
    table = book.sheet("Places", "The places that govern").table(
        "Greatest stress round the load", (Column("Face"), *PLACE_COLUMNS, *forces, *_STRESS_COLUMNS)
    )
    for check in result.select(STRESS):
        table.row().fill(check)
    sheet = book.sheet("Strength", "Strength")
    for check in result.select(STRESS):
        sheet.repeat(*map(check.step, STRESS_SYMBOLS))
        sheet.show(check)
