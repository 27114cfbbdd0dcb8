"""The sheets that show our own analysis: its mesh, its loads, and that it balances and has converged."""

import numpy as np

from soffit.slab.field import LAYERS, MomentField
from soffit.slab.loading import AreaLoad, LineLoad, PointLoad, extent
from soffit.slab.patterns import bay_axis
from soffit.tracing import Live
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import VERDICT, Column
from soffit_workbooks.slab.model_plans import load_places, load_plan, pattern_plans
from soffit_workbooks.slab.moments import Moments, Solved

_BALANCE = 1e-3  # of the loads' magnitudes
_CONVERGED = 0.10
_PATTERNS_SHORT = 0.05  # of the peak moment
_MOST_TERMS = 60  # in a live sum; a longer one is written as its value
_AUTOMATIC = "From EN 1990 (6.10) and (6.16b), with permanent load unfavourable and favourable."
_UNITS = {AreaLoad: ("kN/m²", "m²"), LineLoad: ("kN/m", "m"), PointLoad: ("kN", "")}


def add_convergence(book: CalcBook, sheet: CalcSheet, moments: Moments, solved: Solved) -> None:
    mesh = solved.analysis.mesh
    assert solved.second_field.cells is not None
    table = sheet.table(
        "Mesh convergence",
        (
            Column("Result"),
            Column("Unit"),
            Column(f"Mesh used: {mesh.size:.3g} m, {len(mesh.cells):,} elements", digits=2),
            Column(
                f"Second mesh: {solved.second_size:.3g} m, {len(solved.second_field.cells):,} elements",
                digits=2,
            ),
            Column("Change", "%", digits=1),
        ),
        note="The greatest value of each result, after smoothing.",
    )
    labels = [*((f"Design moment, {layer}", "kNm/m") for layer in LAYERS), ("Deflection at ULS", "mm")]
    used, second = _peaks(moments.field), _peaks(solved.second_field)
    for (label, unit), first, other in zip(labels, used, second, strict=True):
        row = table.row()
        *_, a, b = row.put_all(label, unit, first, other)
        matters = first > (0.1 * max(used[:4]) if unit == "kNm/m" else 0)
        row.put(100 * (b / a - 1) if matters else None)
        if matters and abs(other / first - 1) > _CONVERGED:
            book.warn(
                f"{label} changes by {abs(other / first - 1):.0%} on a second mesh. "
                "Try a smaller element size, or a greater width for smoothing peaks."
            )


def _peaks(field: MomentField) -> list[float]:
    assert field.deflections is not None
    deflection = np.abs(field.deflections[field.cases_at("ULS")]).max()
    return [*field.envelope().moments.max(axis=0).tolist(), float(deflection)]


def add_load_sheets(book: CalcBook, moments: Moments, solved: Solved) -> None:
    slab, loading, bays = moments.slab, solved.loading, solved.analysis.bays
    sheet = book.sheet("Load totals", "Loads as applied")
    totals, magnitudes = _load_totals(book, sheet, moments, solved)
    if any(map(load_places, loading.loads)):
        sheet.figure(load_plan(slab, loading.loads))
    sheet = book.sheet("Combinations", "Combinations and equilibrium")
    _equilibrium(book, sheet, solved, totals, magnitudes)
    if len(solved.analysis.patterns) > 1:
        lines = "; ".join(
            f"{axis} = {', '.join(f'{at:g}' for at in ats)} m"
            for axis, ats in zip("xy", (bays.x, bays.y), strict=True)
            if ats
        )
        sheet.heading("Patterns of variable load, EN 1992-1-1 5.1.3")
        sheet.note(
            f"Each combination with a patterned case is solved with that case on the shaded bays. Bay lines: {lines}."
        )
        _shortfall(book, sheet, solved.analysis.shortfall)
        sheet.figure(pattern_plans(slab, bays, solved.analysis.patterns))
    elif any(case.patterned for case in loading.cases):
        sheet.note("The slab is a single bay, so a patterned case acts on all of it or not at all.")
    if not any(case.patterned for case in loading.cases):
        if any(case.kind == "variable" for case in loading.cases) and (slab.walls or slab.columns):
            book.warn("No variable load is patterned by bay, though the slab has walls or columns.")
    elif not book.inputs["bay_lines"] and any(bay_axis(wall) is None for wall in slab.walls):
        book.warn(
            "Bays run along x and y, so load is not patterned about the skew walls. Add load cases with patches."
        )


def _shortfall(book: CalcBook, sheet: CalcSheet, shortfall: float | None) -> None:
    if shortfall is None:
        book.warn("There are too many bays to compare the patterns of load with the worst arrangement.")
        return
    sheet.note(
        "These patterns were compared at every node with all arrangements of loaded bays, in the combination with "
        f"the most patterned load. They fall short by at most {shortfall:.1%} of the peak moment. An added pattern "
        "is the worst for a place that the others miss; it is used at ULS only."
    )
    if shortfall > _PATTERNS_SHORT:
        book.warn(
            f"The worst arrangement of loaded bays would add {shortfall:.1%} of the peak moment in one place (see "
            "Combinations). Check that the bay lines follow the supports."
        )


def _load_totals(
    book: CalcBook, sheet: CalcSheet, moments: Moments, solved: Solved
) -> tuple[dict[str, Live], dict[str, float]]:
    """Each case's total, and the sum of its loads' magnitudes."""
    loading = solved.loading
    columns = (
        Column("No."),
        Column("Load case"),
        Column("Load"),
        Column("Value", digits=2),
        Column("Unit"),
    )
    table = sheet.table(
        "",
        (
            *columns,
            Column("Extent", digits=2),
            Column("Unit"),
            Column("Total", "kN", digits=1),
        ),
        note="Characteristic values times their extent. An area load acts only on concrete, not over holes.",
    )
    rows = [
        (
            str(number),
            " ".join(filter(None, (given["kind"], given["note"] and f"({given['note']})"))),
            cells["value"],
        )
        for number, (given, cells) in enumerate(
            zip(book.inputs["loads"], book.input_rows("loads"), strict=True), 1
        )
    ]
    loads = loading.with_self_weight(moments.slab.thickness)
    if len(loads) > len(rows):
        rows.insert(0, ("", "self-weight, γ·h", book.input("unit_weight") * book.input("thickness")))
    parts: dict[str, list[Live]] = {case.name: [] for case in loading.cases}
    magnitudes = dict.fromkeys(parts, 0.0)
    for load, (number, words, value) in zip(loads, rows, strict=True):
        (unit, extent_unit), size, row = _UNITS[type(load)], extent(load, moments.slab), table.row()
        *_, q, _, area, _ = row.put_all(number, load.case, words, value, unit, size, extent_unit)
        parts[load.case].append(row.put(q * area))
        magnitudes[load.case] += abs(load.value) * size
    table = sheet.table(
        "Load cases", (Column("No."), Column("Load case"), Column("Kind"), Column("Total", "kN", digits=1))
    )
    totals = {}
    for count, case in enumerate(loading.cases, 1):
        terms = parts[case.name]
        total = sum(terms) if len(terms) <= _MOST_TERMS else sum(term.value for term in terms)
        totals[case.name] = table.add(
            str(count), case.name, case.kind + ", patterned" * case.patterned, total
        )[-1]
        if not magnitudes[case.name]:
            book.warn(f"Load case {case.name} has no load.")
    return totals, magnitudes


def _equilibrium(
    book: CalcBook, sheet: CalcSheet, solved: Solved, totals: dict[str, Live], magnitudes: dict[str, float]
) -> None:
    analysis, own = solved.analysis, bool(book.inputs["combinations"])
    table = sheet.table(
        "",
        (
            Column("Combination"),
            Column("Limit state"),
            *(Column(f"Factor on {name}", digits=2, given=True) for name in totals),
            Column("Load", "kN", digits=1),
            Column("Reactions", "kN", digits=1),
            VERDICT,
        ),
        note=("As you listed them." if own else _AUTOMATIC)
        + f" With all bays loaded, the reactions must equal the factored load totals within {_BALANCE:.1%}.",
    )
    for combination, reactions in zip(
        solved.loading.combinations, analysis.supported[analysis.fully_loaded], strict=True
    ):
        row = table.row()
        row.put_all(combination.name, combination.limit_state)
        factors = {name: row.put(combination.factors.get(name, 0.0)) for name in totals}
        load, found = row.put_all(
            sum(factors[name] * totals[name] for name in combination.factors), float(reactions)
        )
        scale = sum(abs(factor) * magnitudes[name] for name, factor in combination.factors.items())
        row.condition(
            "Equilibrium of the analysis",
            abs(load - found) <= round(_BALANCE * scale, 3) + 1e-3,
            combination.name,
        )
