"""The sheets that show our own analysis: its mesh, its loads, and that it balances and has converged."""

from soffit.slab.equilibrium import BALANCE, UNITS
from soffit.slab.model import Slab
from soffit.slab.solution import Solution
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import VERDICT, Column
from soffit_workbooks.slab.model_plans import load_places, load_plan, pattern_plans

_EXPRESSIONS = {"eq. 6.10": "(6.10)", "eq. 6.10a/b": "(6.10a), (6.10b)"}
_LOAD_COLUMNS = (
    *(Column("No."), Column("Load case"), Column("Load"), Column("Value", digits=2), Column("Unit")),
    *(Column("Extent", digits=2), Column("Unit"), Column("Total", "kN", digits=1)),
)


def add_convergence(sheet: CalcSheet, solution: Solution) -> None:
    mesh = solution.analysis.mesh
    table = sheet.table(
        "Mesh convergence",
        (
            Column("Result"),
            Column("Unit"),
            Column(f"Mesh used: {mesh.size:.3g} m, {len(mesh.cells):,} elements", digits=2),
            Column(
                f"Second mesh: {solution.second_size:.3g} m, {solution.second_elements:,} elements", digits=2
            ),
            Column("Change", "%", digits=1),
        ),
        note="The greatest value of each result, after smoothing.",
    )
    for compared in solution.convergence:
        table.add(*compared)


def add_load_sheets(book: CalcBook, slab: Slab, solution: Solution) -> None:
    loading, bays = solution.loading, solution.analysis.bays
    sheet = book.sheet("Load totals", "Loads as applied")
    _load_totals(book, sheet, solution)
    if any(map(load_places, loading.loads)):
        sheet.figure(load_plan(slab, loading.loads))
    sheet = book.sheet("Combinations", "Combinations and equilibrium")
    _equilibrium(book, sheet, solution)
    if len(solution.analysis.patterns) > 1:
        lines = "; ".join(
            f"{axis} = {', '.join(f'{at:g}' for at in ats)} m"
            for axis, ats in zip("xy", (bays.x, bays.y), strict=True)
            if ats
        )
        sheet.heading("Patterns of variable load, EN 1992-1-1 5.1.3")
        sheet.note(
            f"Each combination with a patterned case is solved with that case on the shaded bays. Bay lines: {lines}."
        )
        if (shortfall := solution.analysis.shortfall) is not None:
            sheet.note(
                "These patterns were compared at every node with all arrangements of loaded bays, in the combination "
                f"with the most patterned load. They fall short by at most {shortfall:.1%} of the peak moment. An "
                "added pattern is the worst for a place that the others miss; it is used at ULS only."
            )
        sheet.figure(pattern_plans(slab, bays, solution.analysis.patterns))
    elif any(case.patterned for case in loading.cases):
        sheet.note("The slab is a single bay, so a patterned case acts on all of it or not at all.")


def _load_totals(book: CalcBook, sheet: CalcSheet, solution: Solution) -> None:
    note = "Characteristic values times their extent. An area load acts only on concrete, not over holes."
    table = sheet.table("", _LOAD_COLUMNS, note=note)
    for load, row, value, extent, total in solution.equilibrium.loads:
        number, words, (unit, extent_unit) = "", "self-weight, γ·h", UNITS[type(load)]
        if row is not None:
            entered = book.inputs["loads"][row]
            number, words = (
                str(row + 1),
                entered["kind"] + (f" ({entered['note']})" if entered["note"] else ""),
            )
        table.add(number, load.case, words, value, unit, extent, extent_unit, total)
    table = sheet.table("Load cases", (Column("No."), Column("Load case"), Column("Kind"), _LOAD_COLUMNS[-1]))
    for count, case in enumerate(solution.loading.cases, 1):
        kind = case.kind + ", patterned" * case.patterned
        table.add(str(count), case.name, kind, solution.equilibrium.cases[case.name])


def _equilibrium(book: CalcBook, sheet: CalcSheet, solution: Solution) -> None:
    ultimate = _EXPRESSIONS[book.inputs["combination"]]
    automatic = f"From EN 1990 {ultimate} and (6.16b), with permanent load unfavourable and favourable."
    table = sheet.table(
        "",
        (
            Column("Combination"),
            Column("Limit state"),
            *(Column(f"Factor on {name}", digits=2, given=True) for name in solution.equilibrium.cases),
            Column("Load", "kN", digits=1),
            Column("Reactions", "kN", digits=1),
            VERDICT,
        ),
        note=("As you listed them." if book.inputs["combinations"] else automatic)
        + f" With all bays loaded, the reactions must equal the factored load totals within {BALANCE:.1%}.",
    )
    for combination, balance in zip(
        solution.loading.combinations, solution.equilibrium.balances, strict=True
    ):
        row = table.row()
        row.put_all(combination.name, combination.limit_state, *balance.factors.values())
        row.put_all(balance.load, balance.reactions)
        row.outcome(balance.check, with_utilisation=False)
