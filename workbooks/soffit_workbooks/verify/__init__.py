"""Verifying a received calc workbook: run its inputs again, and compare it with the new run."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from soffit import __version__
from soffit.errors import InputError
from soffit.types import Progress, no_progress
from soffit_workbooks.calc.assembly import calc_bytes
from soffit_workbooks.calc.book import RECORD, SUMMARY
from soffit_workbooks.calc.record import recorded_notes
from soffit_workbooks.calc.summary import VERSION_CELL, verdict
from soffit_workbooks.jobs import RunError, calculate, read_inputs
from soffit_workbooks.verify.cells import Difference, compare_cells, value_at
from soffit_workbooks.verify.edits import edited_inputs
from soffit_workbooks.verify.outcome import compare_outcomes
from soffit_workbooks.xlsx.read import Workbook, workbook_bytes

__all__ = ["Difference", "Verification", "verify_file"]


@dataclass(frozen=True)
class Verification:
    """`differences` starts with the inputs that were edited after the run. `verdict` is that of the new run.

    `release` is the Soffit that wrote the calc, if it was another. Then `cells` counts only the verdicts and
    results on the Summary. Drawings, charts and colours are never compared.
    """

    differences: tuple[Difference, ...]
    cells: int
    verdict: str
    notes: tuple[str, ...]
    release: str = ""

    def __str__(self) -> str:
        edits = [difference for difference in self.differences if difference.is_edit]
        others = self.differences[len(edits) :]
        what = "verdicts and results" if self.release else "cells"
        outcome = f"{len(others):,} of {self.cells:,} {what} differ"
        if not others:
            outcome = f"No other {what} differ" if edits else f"All {self.cells:,} {what} agree"
        lines = [*map(str, edits), f"{outcome}. The verdict of a new run is: {self.verdict}."]
        if self.release:
            lines.append(
                f"Soffit {self.release} wrote this calc, and this is Soffit {__version__}. So its inputs, verdict and "
                "results were compared, and its other cells and formulas were not. Run it again for a calc that can "
                "be verified in full."
            )
        return "\n".join([*lines, *self.notes, *map(str, others)])


def verify_file(
    path: Path, *, original: Path | None = None, progress: Progress = no_progress
) -> Verification:
    """Nothing is written. `original` is the workbook's real place when `path` is a temporary copy."""
    stamp, inputs = read_inputs(path)
    if not stamp.action:
        raise RunError("This is a template, with no results to verify.")
    edits: list[Difference] = []
    try:
        received = Workbook(workbook_bytes(path))
        if RECORD in received.sheets:
            record = received.stored(RECORD).values
            inputs, edits = replace(inputs, notes=recorded_notes(record)), edited_inputs(inputs, record)
        folder = (original or path).parent
        book = calculate(
            stamp.analysis, inputs, stamp.action, folder=folder, progress=progress, run_on=stamp.run_on
        )
        release, fresh = _other_release(received), Workbook(calc_bytes(book))
        found = (compare_outcomes if release else compare_cells)(received, fresh)
    except InputError as error:
        raise RunError(str(error)) from None
    except RunError as error:
        raise RunError(*map(str, edits), *error.lines) from None
    # The record of an edited input differs too, which says nothing more.
    others = (d for d in found.differences if not (edits and d.cell.startswith(f"'{RECORD}'")))
    return Verification((*edits, *others), found.compared, verdict(book.checks), tuple(found.notes), release)


def _other_release(received: Workbook) -> str:
    if SUMMARY not in received.sheets:
        return ""
    version = str(value_at(received.stored(SUMMARY).values, VERSION_CELL.row, VERSION_CELL.column))
    return version if version != __version__ and re.fullmatch(r"[0-9]+(\.[0-9]+){2}", version) else ""
