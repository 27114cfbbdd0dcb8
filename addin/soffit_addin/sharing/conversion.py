"""Freeing a whole workbook of Soffit: its cells, its names and rules, and its link to the add-in."""

import re
from collections import defaultdict
from dataclasses import replace
from xml.sax.saxutils import escape

from soffit.types import Progress
from soffit_addin.catalogue import CellError, all_functions
from soffit_addin.formulas import calls, repaired
from soffit_addin.sharing.addresses import Place, Position
from soffit_addin.sharing.book import Book, Unknown, defined_names
from soffit_addin.sharing.links import addin_links, formula_in, remove_links
from soffit_addin.sharing.notes import add_notes
from soffit_addin.sharing.package import set_text, text_of
from soffit_addin.sharing.rewriting import Rewriter, filled, fits_excel, is_relative
from soffit_addin.sharing.sheet import Content, element_pattern
from soffit_addin.sharing.values import Result, Values, same, shown, spread
from soffit_workbooks.jobs import RunError

# Conditional formats and validation, and the formulas that a table copies into a new row.
_RULE = element_pattern("formula[12]?")
_TABLE_FORMULA = element_pattern("calculatedColumnFormula|totalsRowFormula")
_LONGEST_COMMENT = 255


class Conversion:
    """`native` and `fixed` count the formulas replaced."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self._links = addin_links(book)
        self._names = {function.name for function in all_functions()}.union(
            *(k.functions for k in self._links)
        )
        self._values = Values(book, self._names)
        self._rewriter = Rewriter(self._values)
        self._edits: dict[str, dict[Position, Content]] = defaultdict(dict)
        self._notes: dict[str, dict[Position, str]] = defaultdict(dict)
        self.native = self.fixed = 0
        self.warnings: list[str] = []

    def run(self, progress: Progress) -> None:
        book, package = self._book, self._book.package
        formulas = {
            Place(name, *position): cell
            for name, sheet in book.sheets.items()
            if re.search(r"<(\w+:)?f[ >]", sheet.xml)
            for position, cell in sheet.cells.items()
            if cell.formula
        }
        results = self._results(formulas, progress)
        for place, result in results.items():
            self._replace(place, formulas[place], result)
        self._mend_the_rest(formulas)
        self._convert_names()
        self._write_sheets()
        if self._links:
            remove_links(book, self._links)
        if self._edits:
            # It lists the cells that hold formulas. Excel builds a new one, but calls a wrong one damage.
            for chain in package.related(book.part, "calcChain"):
                package.remove(book.part, chain)

    def _results(self, formulas: dict[Place, Content], progress: Progress) -> dict[Place, Result]:
        ours = [place for place, cell in formulas.items() if self._values.uses_soffit(cell.formula, place)]
        results = {}
        for done, place in enumerate(ours):
            progress("Calculating", done, len(ours))
            results[place] = self._values.result(place)
        if any(result.changed for result in results.values()):
            self._values.follow_changes()
            everything = {place: self._values.result(place) for place in formulas}
            results = {place: result for place, result in everything.items() if place in results}
            for place, result in everything.items():
                if result.changed and place not in results:
                    self._refresh(place, formulas[place], result)
        if lacking := [
            f"{place} has no saved value, and {r.doubt}." for place, r in results.items() if not r.rows
        ]:
            raise RunError(
                *lacking, "Open the workbook with the add-in, recalculate it, save, and share again."
            )
        return results

    def _refresh(self, place: Place, cell: Content, result: Result) -> None:
        """For an ordinary formula that depends on a changed value. No value is better than an old one."""
        rows = result.rows or spread([[None]], cell.block.shape if cell.block else (1, 1))
        self._edits[place.sheet] |= filled(place, cell, rows, cell.formula)
        if not result.rows:
            self.warnings.append(f"{place} shows no value until the copy is opened and calculated.")

    def _replace(self, place: Place, cell: Content, result: Result) -> None:
        assert result.rows
        rewritten = self._rewriter.cell(place, result)
        self._edits[place.sheet] |= rewritten.cells
        if rewritten.note:
            self._notes[place.sheet][place.position] = rewritten.note
            self.fixed += rewritten.fixed
            self.native += not rewritten.fixed
        value = result.rows[0][0]
        if result.doubt:
            self.warnings.append(f"{place} keeps its saved value unconfirmed: {result.doubt}.")
        elif isinstance(value, CellError):
            self.warnings.append(f"{place} shows {value.value}.")
        elif cell.value not in (None, 0, CellError.NAME) and not same(cell.value, value):
            self.warnings.append(
                f"{place} was saved as {shown(cell.value)}, but its inputs give {shown(value)}."
            )

    def _mend_the_rest(self, formulas: dict[Place, Content]) -> None:
        """References to ranges that no longer spill, and the cells that shared an edited formula."""
        edited = {Place(name, *at): cell for name, edits in self._edits.items() for at, cell in edits.items()}
        for place, cell in (formulas | edited).items() if self._rewriter.dissolved else ():
            if (formula := self._rewriter.without_spills(cell.formula, place)) != cell.formula:
                self._edits[place.sheet][place.position] = replace(cell, formula=formula)
        for name, edits in self._edits.items():
            cells = self._book.sheets[name].cells
            broken = {cells[position].group for position in edits if position in cells} - {None}
            edits |= {at: cell for at, cell in cells.items() if cell.group in broken and at not in edits}

    def _standalone(self, formula: str, sheet: str, what: str) -> str:
        """For a formula that belongs to no one cell."""
        place = Place(sheet or next(iter(self._book.sheets), ""), 1, 1)
        if not calls(formula, self._names):
            return self._rewriter.without_spills(formula, place)
        try:
            if any(map(is_relative, self._book.with_definitions(formula, place))):
                raise Unknown("its value differs from cell to cell")
            text, fixed = self._rewriter.expression(formula, place)
            if not fits_excel(text):
                raise Unknown("its value is too long for a formula")
        except Unknown as unknown:
            self.warnings.append(f"{what} is now #N/A: {unknown}.")
            return "NA()"
        self.fixed += fixed
        self.native += not fixed
        if fixed:
            self.warnings.append(f"{what} is now a fixed value. It was ={repaired(formula, self._names)}")
        return self._rewriter.without_spills(text, place)

    def _convert_names(self) -> None:
        book = self._book
        before = book.package.parts[book.part]
        changed = False
        with book.package.editing(book.part) as root:
            for entry in defined_names(root):
                formula, scope = text_of(entry), book.scope(entry.getAttribute("localSheetId"))
                text = self._standalone(formula, scope, f"The name {entry.getAttribute('name')}")
                if text != formula:
                    changed = True
                    set_text(entry, text)
                    comment = f"Was ={repaired(formula, self._names)} {entry.getAttribute('comment')}"
                    entry.setAttribute("comment", comment.strip()[:_LONGEST_COMMENT])
        if not changed:
            book.package.parts[book.part] = before

    def _write_sheets(self) -> None:
        package = self._book.package
        for name, sheet in self._book.sheets.items():

            def rule(match: re.Match[str], name: str = name) -> str:
                formula = formula_in(match)
                text = self._standalone(formula, name, f"A formatting or validation rule on {name}")
                return match[0] if text == formula else f"<{match['tag']}>{escape(text)}</{match['tag']}>"

            package.parts[sheet.part] = _RULE.sub(rule, sheet.edited(self._edits.get(name, {}))).encode()
            for table in package.related(sheet.part, "table"):
                package.parts[table.target] = _TABLE_FORMULA.sub(
                    lambda match: "" if calls(formula_in(match), self._names) else match[0],
                    package.parts[table.target].decode(),
                ).encode()
            if notes := self._notes.get(name):
                for position in add_notes(package, sheet.part, notes):
                    call = notes[position].partition("\n")[0]
                    self.warnings.append(
                        f"{Place(name, *position)} has a discussion that hides its note: {call}"
                    )
