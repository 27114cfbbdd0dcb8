"""Seeded single edits to a calc's input sheets, made in LibreOffice and judged by a fresh run of the edited file."""

import math
import random
from collections import Counter
from dataclasses import replace
from unittest.mock import patch

from soffit.stm.anchors import anchor
from soffit_workbooks import jobs
from soffit_workbooks.calc.record import EDITED_CELL
from soffit_workbooks.calc.summary import verdict
from soffit_workbooks.inputs.form import TITLE_BLOCK
from soffit_workbooks.xlsx.styles import OUT_OF_DATE

_WIDTH = 20  # columns that a copied row takes along


def live_cells(book):
    sheets = book.input_sheets
    cells = [(at.sheet, at.row, at.column) for name, at in sheets.names.items() if name in book.live]
    for table in book.inputs.form.tables:
        block = sheets.blocks[table.name]
        for across, column in enumerate(table.columns):
            if f"{table.name}.{column.name}" in book.live:
                rows = range(len(book.inputs[table.name]))
                cells += [(block.sheet, block.row + row, across) for row in rows]
    return cells


def random_edits(book, seed):
    """Each kind of edit in turn, without end, as its name and its steps."""
    rng, pages = random.Random(seed), book.input_sheets.pages
    used = [page for page in pages.values() if page.cells]

    def held(sheet, row, column):
        return getattr(pages[sheet].cells.get((row, column)), "value", None)

    def typed(place, value):
        return ("clear", *place) if value in (None, "") else ("type", *place, value)

    while True:
        page = rng.choice(used)
        sheet, width = page.name, max(column for _, column in page.cells) + 1
        filled = [(sheet, *at) for at in page.cells if held(sheet, *at) not in (None, "")]
        first, second = rng.choice(filled), rng.choice(filled)
        neighbour = (sheet, first[1], rng.randrange(width))
        row, column = rng.randrange(page.row + 3), rng.randrange(width + 2)
        value = rng.choice([held(*second), held(*second), 7, 0.5, "MN", "see drawing 12"])
        anywhere = (rng.choice(list(pages)), rng.choice([row, row, row, 20_000]), column)
        other = rng.choice([name for name in pages if name != sheet])
        yield "overtype", [typed(first, value)]
        yield "clear", [("clear", *first)]
        yield "add", [typed(anywhere, value)]
        yield "add beside", [typed((sheet, row, width + rng.randrange(2)), value)]
        for name, partner in (("swap cells", second), ("swap in a row", neighbour)):
            yield name, [typed(first, held(*partner)), typed(partner, held(*first))]
        yield "move a cell", [("move", (*first, *first[1:]), anywhere)]
        yield "insert a row", [("insert row", sheet, row)]
        yield "delete a row", [("delete row", sheet, row)]
        yield "insert a column", [("insert column", sheet, column)]
        yield "delete a column", [("delete column", sheet, column)]
        source = first[1] + (first[1] >= row)
        copy = ("copy", (sheet, source, 0, source, _WIDTH), (sheet, row, 0))
        yield "copy a row", [("insert row", sheet, row), copy]
        yield "rename a sheet", [("rename", sheet, rng.choice([f"{sheet} B", sheet.upper()]))]
        yield "swap sheets", [("rename", sheet, "_"), ("rename", other, sheet), ("rename", "_", other)]
        live = [at for at in live_cells(book) if isinstance(held(*at), int | float)]
        for at in rng.sample(live, min(len(live), 2)):
            changed = held(*at) * rng.choice([0.5, 0.8, 0.9, 1.1, 1.25, 2])
            yield "live input", [typed(at, round(changed) if held(*at) % 1 == 0 and changed > 2 else changed)]


def fresh_run(key, inputs, book, folder):
    """A live edit of a strut-and-tie calc keeps the bars that the run chose, so the fresh run is given those.

    The inputs can give their size, their number and the mesh, but not their layers or the detail at each end.
    """
    if key != "stm":
        return jobs.calculate(key, inputs, folder=folder)
    design = book.ledger.result.details.design
    members = [dict(row) for row in inputs["members"]]
    for tie in design.ties:
        for index in tie.members:
            members[index].update(diameter=tie.bars.diameter, count=tie.bars.count)
    mesh = {"mesh_diameter": design.mesh.diameter, "mesh_spacing": design.mesh.spacing}
    layers = {(tie.bars.diameter, tie.bars.count, tie.width): tie.bars for tie in design.ties}
    details = {(a.node, a.member): a.detail for tie in design.ties for a in tie.anchors}

    def anchored(end, bars, section):
        member = replace(end.member, anchorage=details[end.node, end.member.id])
        return anchor(replace(end, member=member), bars, section)

    with (
        patch("soffit.stm.ties._arranged", lambda size, count, _, width, __: layers[size, count, width]),
        patch("soffit.stm.ties.anchor", anchored),
    ):
        return jobs.calculate(key, inputs.with_values(members=members, **mesh), folder=folder)


def _design_values(inputs):
    free = {field.name for field in TITLE_BLOCK.fields}
    return {name: value for name, value in inputs.values.items() if name not in free}


def judged(calc, book, folder, as_read):
    """What the open, edited calc is, and how it differs from a fresh run."""
    shown = calc.value("Summary!A10")
    if shown == OUT_OF_DATE:
        return "out of date", None
    calc.save(folder / "edited.xlsx")
    try:
        stamp, inputs = jobs.read_inputs(folder / "edited.xlsx")
        same = _design_values(inputs) == _design_values(as_read)
        fresh = book if same else fresh_run(stamp.analysis, inputs, book, folder)
    except jobs.RunError as error:
        return "refused, and not OK", f"shows OK, but a run says: {error}" if shown == "OK" else None
    rows = calc.read(f"Check list!A2:D{len(book.checks) + 1}")
    found = {row[0]: row[3] or 0.0 for row in rows}
    expected = {check.id: check.utilisation or 0.0 for check in fresh.checks}
    differing = {
        name: (found.get(name), expected.get(name))
        for name in found.keys() | expected.keys()
        if not math.isclose(found.get(name, -1), expected.get(name, -1), rel_tol=1e-6, abs_tol=1e-9)
    }
    fault = None
    if differing or shown != verdict(fresh.checks):
        fault = f"shows {shown}, and a run {verdict(fresh.checks)}: {sorted(differing.items())[:4]}"
    return "same inputs" if same else "equal to a fresh run", fault


def restore(calc, path):
    """An undo is quicker than loading the calc again, but does not always mend the references."""
    calc.undo()
    if calc.value(EDITED_CELL.address().replace("'", "")):
        calc.close_all()
        calc.load(path)


def sweep(calc, path, book, edits):
    """Counts each outcome, and lists the edits that leave a stale result."""
    outcomes, faults = Counter(), []
    calc.load(path)
    calc.recalculate()
    calc.save(path.with_name("unedited.xlsx"))  # LibreOffice keeps 15 digits
    as_read = jobs.read_inputs(path.with_name("unedited.xlsx"))[1]
    for name, steps in edits:
        assert calc.value("Summary!A10") == verdict(book.checks)
        calc.edit(steps)
        outcome, fault = judged(calc, book, path.parent, as_read)
        outcomes["STALE" if fault else outcome] += 1
        faults += [f"{name} {steps}: {fault}"] if fault else []
        restore(calc, path)
    calc.close_all()
    return outcomes, faults
