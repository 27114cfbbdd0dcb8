"""Explain error: why a cell shows what it does, and what to do about it."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

from soffit_addin.catalogue import CellError, Outcome, all_functions
from soffit_addin.catalogue.faults import Fault, error_places, faults_at
from soffit_addin.formulas import Call, bare_name, calls, spliced, tokens

# Around a call, these keep each cell of its result in its place.
_CELL_BY_CELL = {"ABS", "IF", "IFERROR", "IFNA", "ROUND", "ROUNDDOWN", "ROUNDUP", "SQRT"}
# LibreOffice writes a sheet as $Sheet.A1, and Excel as Sheet!A1. A1# is a spilled range.
_RANGE = re.compile(
    r"(?:\$?(?P<sheet>'(?:[^']|'')+'|\w+)[.!])?\$?(?P<column>[A-Z]{1,3})"
    r"(?:\$?(?P<row>[0-9]+)(?:#|:\$?[A-Z]{1,3}\$?[0-9]+)?|:\$?[A-Z]{1,3})"
)
_MOST_FAULTS = 5


class Heard(NamedTuple):
    """A call that the host made while it calculated the cell again."""

    name: str
    arguments: Sequence[Any]
    outcome: Outcome


class Selection(NamedTuple):
    """The selected cell, and the range that its formula fills. Rows and columns count from 1.

    `source` is a cell with an error that the formula uses. LibreOffice passes that on without calling Soffit.
    """

    row: int = 1
    column: int = 1
    top: int = 1
    left: int = 1
    height: int = 1
    width: int = 1
    source: str = ""

    def span(self, height: int, width: int) -> str:
        first, last = _address(self.top, self.left), _address(self.top + height - 1, self.left + width - 1)
        return first if first == last else f"{first}:{last}"


def explain(formula: str, shown: str, heard: Sequence[Heard], selection: Selection) -> str:
    """`shown` is the cell's error value, or empty."""
    names = [function.name for function in all_functions()]
    found = calls(formula, names)
    if shown == CellError.NAME.value and (misspelt := _misspelt(formula, names)):
        return misspelt
    if shown and selection.source and not heard and not shown.startswith("Err:52"):
        return f"Cell {selection.source} holds {shown}, which is passed on. Correct that cell first."
    if not found:
        if shown == CellError.NAME.value and any(t.kind in ("function", "name") for t in tokens(formula)):
            return _unknown_name(formula)
        advice = " Its error may come from a cell that it refers to: select that one." if shown else ""
        return f"The selected cell does not call a Soffit function.{advice}"
    # Calls beyond the cell's own come from the cells that depend on it.
    own = [each for each in heard[: len(found)] if each.name in {call.name for call in found}]
    if shown and not own and any(call.prefix for call in found):
        return "This formula looks for the add-in where another PC keeps it. Press Repair formulas."
    if shown == CellError.NAME.value and (not own or _words(formula)):
        return _unknown_name(formula)
    size = _result_size(formula, found, own)
    if shown == "#SPILL!":
        what = f"{_described(size)} and needs {selection.span(*size)}" if size else "several cells"
        return f"The result is {what}, and something is in their way. Clear or unmerge those cells."
    place = selection.row - selection.top, selection.column - selection.left
    # A call that fails as a whole gives one error, whatever size its result would have.
    answered = size and len(error_places(own[-1].outcome)) < size[0] * size[1]
    fit = _misfit(size, selection) if size and answered else ""
    if size and answered and any(1 < length <= at for at, length in zip(place, size, strict=True)):
        return f"This cell lies beyond the result. {fit}"
    reason = _reason(found, own, size, place, selection)
    if not reason and shown:
        reason = _other_cause(found, own, shown)
    if not own and not shown:
        return "Soffit was not called. The cell holds its formula as text, or an IF passes the call over."
    if (
        own
        and not size
        and not reason
        and _size(own[-1].outcome) != (1, 1) != (selection.height, selection.width)
    ):
        fit = (
            f"{own[-1].name} gives {_described(_size(own[-1].outcome))} without error, and the formula fills "
            f"{selection.span(selection.height, selection.width)}. The rest of the formula may change that size, "
            "so check that the result is not cut short."
        )
    return "\n\n".join(filter(None, (reason, fit))) or "Soffit finds nothing wrong with this cell."


def _misspelt(formula: str, names: Sequence[str]) -> str:
    for token in tokens(formula):
        typed = bare_name(token.value)
        if token.kind == "name" and typed in names:
            return f"{typed} is a function, and needs its brackets: {typed}(...)."
        if token.kind == "function" and typed not in names:
            # None of the spreadsheet's own functions has an underscore, so such a name may be further off.
            near = get_close_matches(typed, names, cutoff=0.6 if "_" in typed else 0.8)
            if near := near or [name for name in names if name.startswith(f"{typed}_")][:3]:
                return f"Soffit has no function {typed}. Did you mean {' or '.join(near)}?"
    return ""


def _words(formula: str) -> list[str]:
    """What stands in the formula as a defined name."""
    without_sheets = re.sub(r"\$?\w+\.(?=\$?[A-Z]+\$?[0-9]|\$?[A-Z]+:)", "", formula)
    found = (token.value for token in tokens(without_sheets) if token.kind == "name")
    return [word for word in dict.fromkeys(found) if word.upper() not in ("TRUE", "FALSE")]


def _unknown_name(formula: str) -> str:
    message = "This formula, or a cell that it refers to, holds a name that is misspelt or not defined."
    if words := _words(formula):
        return (
            f'{message} Look at: {", ".join(words)}. A word that is meant as text needs quotes, as in "good".'
        )
    return f"{message} Help lists Soffit's functions."


def _result_size(formula: str, found: Sequence[Call], own: Sequence[Heard]) -> tuple[int, int] | None:
    """That of the whole formula, where it is the size of its one outer call."""
    outer = found[0]
    if not own or own[-1].name != outer.name or any(call.end > outer.end for call in found):
        return None
    rest = spliced(formula, [(outer.start, outer.end, "0")]).removeprefix("{")
    for kind, value, *_ in tokens(rest):
        reshapes = kind == "function" and value.upper() not in _CELL_BY_CELL
        if reshapes or kind == "table" or (kind == "area" and ":" in value) or value in ("{", "#"):
            return None
    if _words(rest):
        return None
    return _size(own[-1].outcome)


def _misfit(size: tuple[int, int], selection: Selection) -> str:
    filled = selection.height, selection.width
    if size == filled:
        return ""
    short = size[0] > filled[0] or size[1] > filled[1]
    return (
        f"The result is {_described(size)}, and the formula fills {selection.span(*filled)}"
        f"{', so the result is cut short' if short else ', which is more than it needs'}. "
        f"Delete the formula, select {selection.span(*size)}, and enter it again with Ctrl+Shift+Enter."
    )


def _reason(
    found: Sequence[Call],
    own: Sequence[Heard],
    size: tuple[int, int] | None,
    place: tuple[int, int],
    selection: Selection,
) -> str:
    """The faults of the first call that has any. An inner call comes before the one that it feeds."""
    failed = [index for index, each in enumerate(own) if each.outcome.message]
    if not failed:
        return ""
    index, lead = failed[0], ""
    at = error_places(own[index].outcome)[0]
    if size and size != (1, 1):
        here = min(place[0], size[0] - 1), min(place[1], size[1] - 1)
        errors = error_places(own[-1].outcome)
        if errors and here not in errors:
            here = errors[0]
            cell = _address(selection.top + here[0], selection.left + here[1])
            lead = f"This cell is sound, but other cells of the result are errors. The first is {cell}:\n"
        for inner in failed:
            if _size(own[inner].outcome) == size and here in error_places(own[inner].outcome):
                index, at = inner, here
                break
    name, arguments, outcome = own[index]
    # A call in a branch of IF may not be made, and then it is not known which of its namesakes was.
    namesakes = sorted((call for call in found if call.name == name), key=lambda call: call.end)
    made = [number for number, each in enumerate(own) if each.name == name]
    texts = namesakes[made.index(index)].arguments if len(made) == len(namesakes) else ()
    lines = [_line(fault, texts) for fault in faults_at(name, arguments, outcome, at)]
    if len(lines) > _MOST_FAULTS:
        lines[_MOST_FAULTS:] = [f"and {len(lines) - _MOST_FAULTS} more"]
    return f"{name}\n\n{lead}" + "\n".join(lines)


def _line(fault: Fault, texts: Sequence[str]) -> str:
    places = []
    for cell in fault.cells:
        if cell.argument < len(texts) and (area := _RANGE.fullmatch(texts[cell.argument])):
            sheet = f"{area['sheet']}!" if area["sheet"] else ""
            row, column = int(area["row"] or 1), column_index_from_string(area["column"])
            places.append(f"cell {sheet}{_address(row + cell.row, column + cell.column)}")
        elif cell.in_range:
            places.append(f"row {cell.row + 1}, column {cell.column + 1} of {cell.name}")
    return f"{fault.message}. See {' and '.join(places)}." if places else fault.message


def _other_cause(found: Sequence[Call], own: Sequence[Heard], shown: str) -> str:
    if shown in ("Err:522", "Err:523"):
        return "This formula depends on its own result. Take this cell out of the ranges that it uses."
    if shown.startswith("Err:") and not own:
        return (
            f"LibreOffice reports {shown} for this formula or a cell that it uses. Its status bar says why."
        )
    if len(own) < len(found):
        return f"An argument holds {shown}, which is passed on. Correct the cell that it comes from."
    return f"Soffit answered without error. The {shown} comes from the rest of the formula."


def _size(outcome: Outcome) -> tuple[int, int]:
    return len(outcome.rows), len(outcome.rows[0])


def _described(size: tuple[int, int]) -> str:
    return f"{size[0]} row{'s' * (size[0] > 1)} by {size[1]} column{'s' * (size[1] > 1)}"


def _address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"
