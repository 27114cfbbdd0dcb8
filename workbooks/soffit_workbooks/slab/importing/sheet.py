"""The sheet that shows what was read from an export, and how its signs were tested."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from soffit.checks import Check
from soffit.slab.importing.checks import AXES, OPEN_MATTERS, SIGN, TWIST
from soffit.slab.importing.signs import Finding
from soffit.wording import listed
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.sheet import CalcSheet
from soffit_workbooks.calc.tables import VERDICT, Column
from soffit_workbooks.slab.importing.headings import DIMENSIONS, MEMBRANE
from soffit_workbooks.slab.importing.load import Imported

_MOST_SOURCES = 30


def write_import_sheet(book: CalcBook, imported: Imported, checks: Sequence[Check]) -> None:
    """Shows those of the checks that are about the export. It also describes the method in the Basis."""
    sheet = book.sheet("What was read", "What was read from the FE export")
    sheet.table("Export", (Column("Item"), Column("As read")), _facts(book, imported))
    _signs(book, sheet, imported, checks)
    if matters := [check for check in checks if check.kind in OPEN_MATTERS]:
        table = sheet.table("What the export leaves open", (Column("Matter"), Column("Why"), VERDICT))
        for check in matters:
            row = table.row()
            row.put_all(check.topic, _sentence(check.reason))
            row.outcome(check, with_utilisation=False)
    skipped = imported.results.scanner
    if skipped.skipped:
        rows = ((reason, skipped.first_skipped[reason], count) for reason, count in skipped.skipped.items())
        sheet.table(
            "Rows skipped", (Column("Why"), Column("First at"), Column("Rows", digits=0, given=True)), rows
        )
    _cases(book.sheet("Cases read", "Cases of the FE export"), imported)
    for file in imported.files:
        book.attach(file.copy_suffix, file.content)
    if imported.files:
        copies = " and ".join(f'"…{file.copy_suffix}"' for file in imported.files)
        book.warn(
            "This calc holds for the export as it was when run. Only Verify can tell if that file has changed "
            f"since. Keep and send the calc with {copies}, written beside it."
        )
    book.basis(
        "Imported moments",
        "Values of the elements at a node are averaged. Where surfaces meet, the greater moment is kept. "
        "Envelopes are never read, since their mx, my and mxy do not act together.",
        "The declared sign is tested by equilibrium: the load that the moments carry is minus the sum of their "
        "second derivatives, found from a quadratic fitted round each point. Under gravity it is downward over "
        "most of the slab, and inner columns and fixed supports hog. Shear is compared with the moment "
        "gradient, over the whole slab and in each part, which shows wrong axes and units but cannot tell top "
        "from bottom. The direction of the axes is also found from the moments alone: in an isotropic plate, the "
        "gradient of mx + my points along the shear that the moments imply.",
    )


def _facts(book: CalcBook, imported: Imported) -> list[tuple[str, str]]:
    results, field, inputs = imported.results, imported.field, book.inputs
    facts, checksums = [], {file.name: file.checksum for file in imported.files}
    for name, group in groupby(results.scanner.sources, lambda source: source.name):
        sources = list(group)
        file = sources[0].title.partition(', sheet "')[0]
        sheets = f", sheets {listed([s.sheet for s in sources], _MOST_SOURCES)}" if sources[0].sheet else ""
        facts.append(("Source", f"{file}: {sources[0].form}{sheets}"))
        if name in checksums:
            facts.append(("SHA-256 of that file, first 16 digits", checksums[name]))
    heading = results.blocks[0].heading
    used = [role for role in DIMENSIONS if role in heading.at and role not in MEMBRANE]
    ignored = [name for at, name in enumerate(heading.names) if name and at not in heading.at.values()]
    ignored = [name for name in ignored if not heading.key or name != heading.names[heading.key_at]]
    read = sum(block.count for block in results.blocks)
    low, high = field.points.min(axis=0), field.points.max(axis=0)
    z = results.numbers["z"][np.isfinite(results.numbers["z"])]
    marks = {".": "point", ",": "comma"}
    facts += [
        ("Layout", ", ".join(dict.fromkeys(block.heading.program for block in results.blocks))),
        ("Columns", ", ".join(f"{role} from {heading.names[heading.at[role]]}" for role in used)),
        ("Columns not used", listed(ignored, 30) or "none"),
        ("Coordinates", "in the table of results" if heading.has("x", "y") else "from the table of nodes"),
        *((f"Unit of {dimension}", ", ".join(units)) for dimension, units in results.units.items()),
        (
            "Decimal mark in text",
            " and ".join(marks[m] for m in sorted(results.decimals)) or "none",
        ),
        ("Rows of results", f"{read:,} read, {results.labels['row'].size:,} used"),
        ("Cases", f"{len(imported.case_names):,}: {listed(imported.case_names)}"),
        ("Points", f"{len(field.points):,}"),
        ("Elements", _elements(imported)),
        ("Extent in x", f"{low[0]:.3f} to {high[0]:.3f} m"),
        ("Extent in y", f"{low[1]:.3f} to {high[1]:.3f} m"),
        ("Extent in z", f"{z.min():.3f} to {z.max():.3f} m" if z.size else "not in the export"),
        (
            "Declared sign",
            f"{inputs['import_sign']}; mxy {inputs['import_twist']}; x axis at {inputs['import_angle']:g}°",
        ),
    ]
    return facts


def _elements(imported: Imported) -> str:
    cells = imported.field.cells
    found = "none with 3 or 4 nodes: the points are triangulated" if cells is None else f"{len(cells):,}"
    if imported.scatter < 5e-3:
        return found
    return f"{found}. An element's moment is at most {imported.scatter:.2f} kNm/m from the mean at its node"


def _signs(book: CalcBook, sheet: CalcSheet, imported: Imported, checks: Sequence[Check]) -> None:
    signs = imported.signs
    table = sheet.table(
        "Tests of the declared sign and axes",
        (Column("Test"), Column("Finding"), VERDICT),
        note=f'On case "{imported.case_names[signs.case]}", whose spread load is taken to act '
        f"{book.inputs['import_load_direction']}.",
    )
    by_kind = {check.kind: check for check in checks}
    aside = " It is read so." * (signs.twist.verdict == "contradicts")
    aside = (
        "" if imported.twist_matters else f"{aside} It does not affect the steel, as the axes are not turned."
    )
    for kind, label, evidence, otherwise in (
        (SIGN, "Top and bottom", _evidence(signs.load, signs.supports), "not tested"),
        (AXES, "Axes and units", _evidence(signs.axes), "not tested"),
        (TWIST, "Sign of mxy", _evidence(signs.twist) + aside, "no effect"),
    ):
        row = table.row()
        row.put_all(label, evidence)
        if kind in by_kind:
            row.outcome(by_kind[kind], with_utilisation=False)
        else:
            row.put(otherwise)


def _evidence(*findings: Finding) -> str:
    return " ".join(_sentence(finding.evidence) for finding in findings)


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _cases(sheet: CalcSheet, imported: Imported) -> None:
    extremes = [
        Column(title, "kNm/m", symbol, digits=2)
        for symbol in ("m_x", "m_y", "m_xy")
        for title in ("Least", "Greatest")
    ]
    table = sheet.table(
        "",
        (Column("Case"), Column("Used in"), *extremes),
        note="In kNm/m and global axes, sagging positive, before any factor or smoothing.",
    )
    for name, moments, factors in zip(imported.case_names, imported.moments, imported.factors.T, strict=True):
        uses = [f"{case.name} (× {f:g})" for case, f in zip(imported.field.cases, factors, strict=True) if f]
        bounds = np.column_stack([moments.min(axis=0), moments.max(axis=0)])
        table.add(name, listed(uses, 4) or "not used", *bounds.ravel().tolist())
