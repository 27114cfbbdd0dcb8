"""Comparing every cell of a calc with that of a new run."""

import datetime
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from soffit_workbooks.calc.book import SUMMARY
from soffit_workbooks.inputs.fields import Text, describe, is_blank
from soffit_workbooks.inputs.values import Grid
from soffit_workbooks.xlsx.page import RUNNING_HEAD, Range, column_letters
from soffit_workbooks.xlsx.read import Stored, Workbook

# Solvers differ in their last digits from one machine to the next.
_RELATIVE, _ABSOLUTE = 1e-6, 1e-7
_PIECE = re.compile(r'"(?:[^"]|"")*"|(?<![\w$.])[0-9.]+(?:E[+-]?[0-9]+)?|[\w$.]+|\S', re.IGNORECASE)


@dataclass(frozen=True)
class Difference:
    cell: str
    found: str
    expected: str
    is_edit: bool = False

    def __str__(self) -> str:
        if self.is_edit:
            return f"{self.cell} was edited after the run: it has {self.found}, and was run with {self.expected}."
        return f"{self.cell}: has {self.found}; a new run gives {self.expected}"


class Comparison(NamedTuple):
    differences: list[Difference]
    compared: int
    notes: list[str]


def compare_cells(received: Workbook, fresh: Workbook) -> Comparison:
    differences = [*settings(received), *_redefined_names(received, fresh)]
    notes = [
        f'The sheet "{name}" is not Soffit\'s, and was not verified.'
        for name in received.sheets
        if name not in fresh.sheets
    ]
    cells = unstored = 0
    for sheet in fresh.sheets:
        expected = fresh.stored(sheet)
        cells += sum(value is not None for row in expected.values for value in row)
        if sheet not in received.sheets:
            differences.append(Difference(sheet, "no such sheet", "one"))
            continue
        found = received.stored(sheet)
        remarks = {} if sheet == SUMMARY or fresh.is_hidden(sheet) else _remarks(found, expected)
        differences += _differences(sheet, found, expected, remarks)
        notes += [
            f"{Range(sheet, *place).address()} holds a remark that is not Soffit's: {describe(text)}."
            for place, text in remarks.items()
        ]
        unstored += sum(
            value_at(found.values, *at) is None and not is_blank(value_at(expected.values, *at))
            for at in found.formulas
        )
        if not fresh.is_hidden(sheet):
            differences += _concealed(received, sheet, found, expected)
    if unstored:
        notes.append(
            f"{unstored:,} formulas have no stored result. They are right once they are recalculated."
        )
    return Comparison(differences, cells, notes)


def settings(received: Workbook) -> Iterator[Difference]:
    """What changes the meaning or look of every cell, and touches none."""
    book, styles = received.part("xl/workbook.xml"), received.part("xl/styles.xml")
    if re.search(rb"calcMode=.manual", book):
        yield Difference("The workbook", "manual calculation, so its verdicts can be stale", "automatic")
    if re.search(rb"fullPrecision=.(0|false)", book):
        yield Difference("The workbook", "precision as displayed", "full precision")
    conditional = b"".join(re.findall(rb"<(?:\w+:)?dxfs\b.*</(?:\w+:)?dxfs>", styles, re.DOTALL))
    for code in dict.fromkeys(re.findall(rb'formatCode="([^"]*)"', conditional)):
        if code != b"General":
            yield Difference(
                "A conditional format", f"the number format {code.decode(errors='replace')}", "none"
            )


def _concealed(received: Workbook, sheet: str, found: Stored, expected: Stored) -> Iterator[Difference]:
    """Cells that hold the right value and do not show it."""
    if received.is_hidden(sheet):
        yield Difference(sheet, "a hidden sheet", "a visible one")
    layout = received.layout(sheet)
    width = max(map(len, expected.values), default=0)
    covered = set(layout.covered(range(len(expected.values)), range(width)))
    hidden: dict[str, str] = {}
    for row, values in enumerate(expected.values):
        for column, value in enumerate(values):
            if is_blank(value):
                continue
            place, cell = (row, column), Range(sheet, row, column)
            if row in layout.hidden_rows:
                hidden[f"{sheet}, row {row + 1}"] = "a hidden row"
            if column in layout.hidden_columns:
                hidden[f"{sheet}, column {column_letters(column)}"] = "a hidden column"
            if place in covered:
                hidden[cell.address()] = "a merged cell over it"
            shown, own = (stored.formats.get(place, "General") for stored in (found, expected))
            if shown != own and not _shows_truly(shown, value):
                yield Difference(cell.address(), f"the number format {shown}", own)
    yield from (Difference(place, what, "a visible one") for place, what in hidden.items())


def _shows_truly(number_format: str, value: Any) -> bool:
    """A checker may ask for other decimals or a date, but a format with words or a scale can show anything."""
    if number_format in ("General", "@"):
        return True
    if isinstance(value, str | bool):
        dated = re.sub(r"\[\$-[^\]]*\]|;@$|\\[-./ ,]", "", number_format)
        return bool(re.fullmatch(r"[-dmy0#./ ,%E+]*", dated, re.IGNORECASE)) or (
            isinstance(value, bool) and number_format == '"TRUE";"TRUE";"FALSE"'
        )
    plain = re.fullmatch(r"(?:#,##)?0(?:\.(0+))?(%|E\+00)?", number_format)
    if plain is None:
        return False
    decimals = len(plain[1] or "")
    if plain[2] == "E+00":
        return decimals >= 2
    return math.isclose(round(value, decimals + 2 * bool(plain[2])), value, rel_tol=0.01, abs_tol=_ABSOLUTE)


def _redefined_names(received: Workbook, fresh: Workbook) -> Iterator[Difference]:
    """A name that points elsewhere changes what every formula means, though none of them differs."""
    found, expected = received.names(), fresh.names()
    for name, target in found.items():
        own = expected.get(name.rpartition("!")[2].lower())
        if own is not None and not _same_formula(target, own):
            yield Difference(f"The name {name}", target, own)
    yield from (
        Difference(f"The name {name}", "no cell", target)
        for name, target in expected.items()
        if name not in found
    )


def _remarks(found: Stored, expected: Stored) -> dict[tuple[int, int], str]:
    """Text that was typed to the right of all that Soffit wrote in a row, such as a checker's tick."""
    ends = {
        row: column
        for row, values in enumerate(expected.values)
        for column, value in enumerate(values)
        if not is_blank(value) or (row, column) in expected.formulas
    }
    return {
        (row, column): value
        for row, values in enumerate(found.values)
        for column, value in enumerate(values)
        if column > ends.get(row, column) and isinstance(value, str) and (row, column) not in found.formulas
    }


def _differences(
    sheet: str, found: Stored, expected: Stored, remarks: Iterable[tuple[int, int]]
) -> Iterator[Difference]:
    places = {
        (row, column)
        for stored in (found, expected)
        for row, values in enumerate(stored.values)
        for column, value in enumerate(values)
        if value is not None
    }
    for place in sorted(places.difference(remarks) | found.formulas.keys() | expected.formulas.keys()):
        values = value_at(found.values, *place), value_at(expected.values, *place)
        formulas = found.formulas.get(place, ""), expected.formulas.get(place, "")
        if set(formulas) == {"", f"={RUNNING_HEAD}"} and any(map(is_blank, values)):
            continue  # Its column follows the widths, which a long signature changes.
        same_formula = _same_formula(*formulas)
        # A formula whose result was never stored is worked out when the workbook opens.
        if not same_formula or not (agree(*values) or (formulas[0] and values[0] is None)):
            has, gives = (
                described(value, "" if same_formula else formula)
                for value, formula in zip(values, formulas, strict=True)
            )
            yield Difference(Range(sheet, *place).address(), has, gives)


def value_at(values: Grid, row: int, column: int) -> Any:
    return values[row][column] if row < len(values) and column < len(values[row]) else None


def agree(found: Any, expected: Any) -> bool:
    if isinstance(found, int | float) and isinstance(expected, int | float):
        return math.isclose(found, expected, rel_tol=_RELATIVE, abs_tol=_ABSOLUTE)
    if isinstance(expected, str) and isinstance(found, int | float | datetime.date):
        # A revision or a date, typed into the title block after the run.
        return Text("", "").read(found) == expected
    return bool(found == expected) or (is_blank(found) and is_blank(expected))


def _same_formula(found: str, expected: str) -> bool:
    if found == expected:
        return True
    first, second = _pieces(found), _pieces(expected)
    return len(first) == len(second) and all(
        math.isclose(a, b, rel_tol=_RELATIVE, abs_tol=1e-12) if type(a) is type(b) is float else a == b
        for a, b in zip(first, second, strict=True)
    )


def _pieces(formula: str) -> list[Any]:
    """A formula without what a spreadsheet changes on saving: spaces, quotes, case and how numbers are spelt."""
    pieces: list[Any] = []
    for piece in _PIECE.findall(re.sub(r"\b(TRUE|FALSE)\(\)", r"\1", formula)):
        if re.fullmatch(r"[0-9]*\.?[0-9]+(E[+-]?[0-9]+)?", piece, re.IGNORECASE):
            pieces.append(float(piece))
        elif piece != "'":
            pieces.append(piece if piece.startswith('"') else piece.upper().replace("$", ""))
    return pieces


def described(value: Any, formula: str = "") -> str:
    shown = f"{value:.9g}" if isinstance(value, float) else describe(value)
    return f"the formula {formula[:120]} ({shown})" if formula else shown
