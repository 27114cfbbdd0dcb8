"""Comparing a calc from another release by what its Summary says, since its other sheets may be laid out anew."""

import re
from typing import Any

from soffit_workbooks.calc.book import SUMMARY
from soffit_workbooks.calc.summary import CHECKS_HEADING, RESULTS_HEADING, VERDICT_CELL
from soffit_workbooks.inputs.values import Grid, all_blank
from soffit_workbooks.verify.cells import Comparison, Difference, agree, described, settings, value_at
from soffit_workbooks.xlsx.page import Range
from soffit_workbooks.xlsx.read import Workbook, refusal

_VERDICT = "the verdict"


def compare_outcomes(received: Workbook, fresh: Workbook) -> Comparison:
    found, expected = (_outcomes(book.stored(SUMMARY).values) for book in (received, fresh))
    if found[_VERDICT][1] is None:
        raise refusal(
            "This calc is from another release, and has no stored results. Recalculate it and save it"
        )
    both = [label for label in expected if label in found]
    differences = [
        Difference(
            f"{found[label][0].address()} ({label})",
            described(found[label][1]),
            described(expected[label][1]),
        )
        for label in both
        if not agree(found[label][1], expected[label][1])
    ]
    notes = [
        f"This release adds {label}: {described(expected[label][1])}."
        for label in expected
        if label not in found
    ]
    notes += [f"This release does not give {label}." for label in found if label not in expected]
    return Comparison([*settings(received), *differences], len(both), notes)


def _outcomes(summary: Grid) -> dict[str, tuple[Range, Any]]:
    """The verdict, each topic's utilisation and verdict, and each result, with their cells."""
    outcomes = {_VERDICT: (VERDICT_CELL, value_at(summary, VERDICT_CELL.row, VERDICT_CELL.column))}
    heading = ""
    for row, cells in enumerate(summary):
        if all_blank(cells) or not heading:
            heading = "" if all_blank(cells) else str(cells[0])
        elif heading == RESULTS_HEADING:
            outcomes[f'the result "{cells[0]}"'] = Range(SUMMARY, row, 1), value_at(summary, row, 1)
        elif heading == CHECKS_HEADING and summary[row - 1][0] != heading:
            # A topic with checks in many places takes several lines, and a release may part it elsewhere.
            topic = re.sub(r" \(part [0-9]+\)$", "", str(cells[0]))
            for column, what in ((1, "utilisation"), (2, "verdict")):
                label, value = f'the {what} of "{topic}"', value_at(summary, row, column)
                if value is not None and (label not in outcomes or _is_worse(value, outcomes[label][1])):
                    outcomes[label] = Range(SUMMARY, row, column), value
    return outcomes


def _is_worse(value: Any, other: Any) -> bool:
    if isinstance(value, int | float) and isinstance(other, int | float):
        return value > other
    return bool(other == "OK" or value == "FAILS")
