"""Reading input sheets. Values are found by their names and headings, never by where they stood."""

from collections.abc import Sequence

from soffit.errors import InputError, Problem
from soffit_workbooks.inputs.copies import copied_sheets, headed_as, is_marked_old
from soffit_workbooks.inputs.fields import Text
from soffit_workbooks.inputs.form import INPUT_SHEET, PASTE_TOP, TITLE_BLOCK, Form, Paste
from soffit_workbooks.inputs.reading import STRUCK, Reading
from soffit_workbooks.inputs.singles import entries_of, read_groups
from soffit_workbooks.inputs.stamp import FORMAT_VERSION, STAMP_NAMES, Stamp
from soffit_workbooks.inputs.tables import read_table
from soffit_workbooks.inputs.text import key, readings
from soffit_workbooks.inputs.values import Inputs, all_blank, read_cell
from soffit_workbooks.xlsx.page import Range
from soffit_workbooks.xlsx.read import MAX_SHEET_CELLS, Workbook, refusal


class InputReader:
    """Reads one workbook. `stamp` says which form to read it with."""

    def __init__(self, workbook: Workbook) -> None:
        self._reading = Reading(workbook)
        self.stamp = _read_stamp(self._reading)

    def read(self, form: Form) -> tuple[Inputs, list[Problem]]:
        """The inputs, and every problem with them. They are fit to use only if there is none."""
        reading = self._reading
        _refuse_renamed_sheets(reading, form)
        _read_sheets(reading, form, form.sheets())
        _refuse_copied_tables(reading, form)
        for copy, declared in copied_sheets(reading.workbook, form):
            _compare_copy(reading, form, copy, declared)
        faults = tuple(reading.problems.found)
        refused = frozenset({problem.name for problem in faults} | reading.unlocated)
        inputs = Inputs(form, reading.values, reading.cells, refused, tuple(reading.notes), faults)
        return inputs, inputs.cross_check(known=faults)


def _read_stamp(reading: Reading) -> Stamp:
    text = Text("stamp", "Stamp", optional=True)
    found = {
        attribute: read_cell(text, entry.value, reading.problems, name) or ""
        for entry in entries_of(*reading.sheet(INPUT_SHEET))
        for name, attribute in STAMP_NAMES.items()
        if key(entry.name) == key(name)
    }
    if found.get("analysis") == found.get("version") == "":
        raise refusal(
            f"on the sheet {INPUT_SHEET}, the rows soffit_analysis and soffit_format are blank in the first column "
            'headed "Value". If you added that column, delete it and type in the original one'
        )
    if not found.get("analysis") or not found.get("version"):
        raise refusal(
            f"this is not a Soffit workbook: expected a sheet {INPUT_SHEET} with columns Name and "
            "Value, and rows named soffit_analysis and soffit_format. Start from a new template"
        )
    if readings(found["version"]) != (FORMAT_VERSION,):
        raise refusal(
            f"the workbook has format version {found['version']}, and this Soffit reads version "
            f"{FORMAT_VERSION}. Update Soffit"
        )
    return Stamp(**found)


def _refuse_renamed_sheets(reading: Reading, form: Form) -> None:
    """A sheet that an older workbook lacks takes defaults; one that is there under another name must not."""
    own = {declared: reading.workbook.find(declared) for declared in form.sheets()}
    missing = [declared for declared, name in own.items() if name is None]
    for other in reading.workbook.sheets if missing else ():
        title = "" if other in own.values() else key(reading.workbook.first_cell(other))
        for declared in missing:
            if title.endswith(f":{key(declared)}"):
                raise refusal(f'the sheet "{other}" must be named "{declared}" to be read. Rename it')


def _read_sheets(reading: Reading, form: Form, sheets: Sequence[str]) -> None:
    for sheet in dict.fromkeys(group.sheet for group in form.groups if group.sheet in sheets):
        read_groups(reading, form, sheet)
    for table in form.tables:
        if table.sheet in sheets:
            read_table(reading, form, table)
    for paste in form.pastes:
        if paste.sheet in sheets:
            _read_paste(reading, paste)


def _read_paste(reading: Reading, paste: Paste) -> None:
    sheet, grid = reading.sheet(paste.sheet)
    rows = list(grid)
    # Our own rows are known by their text, since users paste over them too.
    ours = next((i + 1 for i, row in enumerate(rows[: PASTE_TOP + 8]) if _is_our_note(row)), 0)
    while rows and all_blank(rows[-1]):
        rows.pop()
    width = max(map(len, rows[ours:]), default=0)
    if len(rows) * width > MAX_SHEET_CELLS:
        raise refusal(f'sheet "{sheet}" reaches over more than the limit of {MAX_SHEET_CELLS:,} cells')
    reading.values[paste.name] = tuple(map(tuple, rows[ours:]))
    reading.cells[paste.name, None, None] = Range(sheet, ours, 0).address()
    if rows and (struck := [place for place in reading.workbook.looks(sheet).struck if place[0] >= ours]):
        cell = Range(sheet, *min(struck)).address()
        reading.problems.add(paste.name, f"{cell} {STRUCK}", cause="unreadable")


def _is_our_note(row: Sequence[object]) -> bool:
    return any(isinstance(cell, str) and cell.endswith(f"Paste it at cell A{PASTE_TOP + 1}.") for cell in row)


def _compare_copy(reading: Reading, form: Form, copy: str, declared: str) -> None:
    """A copy that differs may hold what the user wants checked, unless its name says that it is old."""
    own = reading.workbook.find(declared)
    if is_marked_old(copy):
        reading.notes.append(f'Sheet "{copy}" is an old copy of {own}, and was not used.')
        return
    other = Reading(reading.workbook, {declared: copy})
    try:
        _read_sheets(other, form, [declared])
        place = _first_difference(reading, other, copy)
    except InputError:
        place = copy
    # The user's own sheet may list some inputs, and could not take the input sheet's place.
    is_titled = reading.workbook.first_cell(copy) == reading.workbook.first_cell(own or declared)
    is_part = not is_titled and (copy in other.cells.values() or bool(other.unlocated))
    if not place:
        what = f"repeats inputs of {own}" if is_part else f"is a copy of {own} with the same inputs"
        reading.notes.append(f'Sheet "{copy}" {what}, and was not used.')
        return
    if is_part:
        message = (
            f"holds inputs that differ from those on {own}, and only {own} is read. To use them, type them "
            f'on {own}. To keep the sheet unread, put "unused" in its name'
        )
    else:
        message = (
            f"is a copy of {own} with other inputs, and only {own} is read. To use the copy, rename {own} as "
            f'"{own} old" and the copy as "{own}". To keep the copy unread, put "old" in its name'
        )
    reading.problems.add("", f'{place}: sheet "{copy}" {message}', cause="unreadable")


def _first_difference(reading: Reading, other: Reading, copy: str) -> str:
    # A single value whose place is the whole sheet has no row there, so the copy says nothing about it.
    singles = (name for name, value in other.values.items() if not isinstance(value, tuple))
    absent = {name for name in singles if other.cells[name, None, None] == copy}
    places = [(each.name, each.row, each.column) for each in other.problems.found if each.name not in absent]
    for name, value in other.values.items():
        own = reading.values[name]
        if value != own and name not in absent and all(name != field.name for field in TITLE_BLOCK.fields):
            rows = enumerate(zip(value, own, strict=False)) if isinstance(value, tuple) else ()
            for row, (new, old) in rows:
                if isinstance(new, dict):
                    places += [(name, row, column) for column in new if new[column] != old[column]]
            places.append((name, None, None))
    return other.cells.get(places[0], copy) if places else ""


def _refuse_copied_tables(reading: Reading, form: Form) -> None:
    """A second header on an input sheet stands over rows that would be passed over, or read twice."""
    unsure = {table.sheet for table in form.tables if table.name in reading.unlocated}
    for declared in form.sheets():
        if declared in unsure or any(paste.sheet == declared for paste in form.pastes):
            continue
        sheet, grid = reading.sheet(declared)
        for index, row in enumerate(grid):
            read = reading.headings.get((sheet, index), ())
            rest = [None if position in read else cell for position, cell in enumerate(row)]
            headed = [(table, found) for table in form.tables if (found := headed_as(table, rest))]
            if headed:
                table, found = max(headed, key=lambda each: len(each[1]))
                reading.problems.add(
                    "",
                    f'{Range(sheet, index, min(found)).address()}: this is a second header of "{table.title}", '
                    "and only one table is read. Delete the other, or move it to a sheet of your own",
                    cause="unreadable",
                )
