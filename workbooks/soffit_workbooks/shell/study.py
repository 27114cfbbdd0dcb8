"""The study's workbook: the published and the refitted formula against exact values or FE results."""

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.shell import fitted
from soffit.shell.fitted import PUBLISHED, Constants
from soffit.shell.model import LoadedShell, check_shell
from soffit.shell.study import Study, Sweep, run_study
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import CalcTable, Column
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.xlsx.page import Chart, Series

_CASE = ("load", "kxx", "kyy", "thickness", "diameter", "nu")
_FORMULAS = ("Published", "Refitted")
_MEASURES = (
    "Lowest error",
    "Highest error",
    "Root mean square error",
    "Cases within 20 %",
    "Cases more than 10 % too low",
)


def shells_of(inputs: Inputs) -> LoadedShell:
    """The shells of the FE results, with every row at fault refused, or else those of the sweep."""
    rows = inputs.sound_rows("fe_results")
    if not rows and not inputs["fe_results"]:
        limits = inputs.pick("least_radius", "most_radius", "least_spread", "most_spread")
        sweep = Sweep(radii=int(inputs["radii"]), spreads=int(inputs["spreads"]), **limits)
        return sweep.shells(nu=inputs.sound("study_nu", 0.0))
    with Problems() as problems:
        for at, row in enumerate(rows):
            try:
                check_shell(LoadedShell(*(row[name] for name in _CASE)))
            except InputError as error:
                problems.found += (
                    Problem("fe_results", p.message, at, p.name, p.cause) for p in error.problems
                )
    return LoadedShell(*np.array([[row[name] for name in _CASE] for row in rows]).T)


def study_of(inputs: Inputs) -> Study:
    if rows := inputs["fe_results"]:
        return run_study(shells_of(inputs), np.array([row["mxx"] for row in rows]))
    with inputs.blaming(diameter="most_spread", fe_results="spreads"):
        return run_study(shells_of(inputs))


def add_study(book: CalcBook, study: Study) -> None:
    own = bool(book.inputs["fe_results"])
    reference = "FE result" if own else "Exact"
    sheet = book.sheet(
        "Refit",
        "The formula, as published and refitted",
        "m = a·P·(1 + ν)·ln(t / (d²·(|b·kxx + c·kyy| + |e·kxx + f·kyy|))), fitted by least squares on m/P to "
        f"{study.reference.size:,} {'FE results' if own else 'exact values'}.",
    )
    columns = (Column("Constant"), Column(_FORMULAS[0], digits=6, given=True), Column(_FORMULAS[1], digits=6))
    table = sheet.table("Constants", columns)
    rows = [table.add(*row)[1:] for row in zip(Constants._fields, PUBLISHED, study.refitted, strict=True)]
    for name, row in zip(Constants._fields, rows, strict=True):
        book.result(f"Refitted {name}", row[1], digits=6)
        for cell in row:
            cell.symbol = name
    _errors(book, sheet, study)
    cases = _cases(book, study, reference, [Constants(*column) for column in zip(*rows, strict=True)])
    _charts(book, sheet, cases, reference)
    spread, thinness = (
        study.shells.diameter / study.shells.thickness,
        study.shells.curvature * study.shells.thickness,
    )
    if outside := int(np.sum(~(fitted.spread_fits(spread) & fitted.thinness_fits(thinness)))):
        book.warn(f"{outside:,} cases lie outside the range for which the published formula was fitted.")


def _errors(book: CalcBook, sheet: CalcSheet, study: Study) -> None:
    columns = (Column("Measure"), *(Column(name, "%", digits=1) for name in _FORMULAS))
    table = sheet.table(
        "Errors", columns, note="An error is the formula over the reference, less one. Negative is unsafe."
    )
    for measure, *values in zip(
        _MEASURES, study.errors(PUBLISHED), study.errors(study.refitted), strict=True
    ):
        cells = table.add(measure, *(100 * value for value in values))[1:]
        for name, cell in (
            zip(_FORMULAS, cells, strict=True) if "Lowest" in measure or "Root" in measure else ()
        ):
            book.result(f"{measure}, {name.lower()}", cell, "%", 1)


def _cases(book: CalcBook, study: Study, reference: str, fits: list[Constants]) -> CalcTable:
    given = (
        ("kN", "P", 1),
        ("1/m", "k_xx", 5),
        ("1/m", "k_yy", 5),
        ("m", "t", 3),
        ("m", "d", 3),
        ("", "ν", 2),
    )
    columns = [Column("", unit, symbol, digits=digits, given=True) for unit, symbol, digits in given]
    columns += [Column(reference, "kNm/m", "m", digits=2), Column("Over the load", "", "r", digits=3)]
    for name in _FORMULAS:
        columns += [Column(name, "kNm/m", f"m_{name[0].lower()}", digits=2), Column("Error", "%", digits=1)]
    table = book.sheet("Cases", "Each case of the study").table("", columns)
    for case in np.column_stack([*study.shells.columns()[:6], study.reference]).tolist():
        row = table.row()
        load, kxx, kyy, t, d, nu, moment = row.put_all(*case)
        row.put(moment / load)
        for fit in fits:
            formula = row.put(
                fitted.fitted_moment(load, fitted.weighted_curvature(kxx, kyy, fit), t, d, nu, fit)
            )
            row.put(100 * (formula / moment - 1))
    return table


def _charts(book: CalcBook, sheet: CalcSheet, cases: CalcTable, reference: str) -> None:
    series = tuple(
        Series(name, cases.column(7), cases.column(9 + 2 * at), "none") for at, name in enumerate(_FORMULAS)
    )
    chart = Chart(
        "Error of the formula in each case", f"{reference} moment over load, m/P [–]", "Error [%]", series
    )
    sheet.figure(chart)
    book.key_figure(chart)
