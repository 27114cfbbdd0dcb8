"""The menu's commands. The work is done in Soffit's Python; this saves a copy, waits and shows the reply."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any

from com.sun.star.lang import DisposedException

from ...formulas import calls, repaired
from . import documents
from .link import Link, Trouble
from .office import Office, local

_POLL_SECONDS = 0.15


class Buttons:
    def __init__(self, office: Office, link: Link, names: Collection[str]) -> None:
        self._office = office
        self._link = link
        self._names = names
        self._status: Any = None

    def press(self, command: str) -> None:
        self._link.forget_failure()
        self._guarded(lambda: self._perform(command))

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            action()
        except Exception as error:
            self._end_status()
            self._office.say(
                str(error) if isinstance(error, Trouble) else f"That did not work: {error}", True
            )

    def _perform(self, command: str) -> None:
        verb = command.partition(":")[0]
        if verb == "stop":
            self._link.ask("stop")
        elif self._status is not None:
            self._office.say("Soffit is still working. Wait for it, or press Stop.")
        elif verb == "explain":
            self._explain(self._document())
        elif verb == "repair":
            self._repair(self._document())
        elif verb in ("run", "share", "verify"):
            document = self._document()
            if not document.isAutomaticCalculationEnabled():
                document.calculateAll()
            self._office.save_copy(document, self._link.ask("scratch", ".xlsx")["path"])
            self._start(command, local(document.URL) or document.Title, self._office.default_folder())
        else:
            self._start(command)

    def _document(self) -> Any:
        document = self._office.desktop.CurrentComponent
        if not documents.is_spreadsheet(document):
            raise Trouble("Open a workbook first.")
        # A cell that is still being typed in is on screen too.
        frame = document.CurrentController.Frame
        dispatcher = self._office.service("com.sun.star.frame.DispatchHelper")
        dispatcher.executeDispatch(frame, ".uno:AcceptFormula", "", 0, ())
        return document

    def _start(self, *request: str) -> None:
        self._status = self._office.desktop.CurrentFrame.createStatusIndicator()
        self._status.start("Soffit", 0)
        self._follow(self._link.ask("start", *request))

    def _follow(self, reply: dict[str, str]) -> None:
        if reply["state"] == "working":
            with suppress(DisposedException):
                self._status.setText(f"Soffit: {reply['status']}")
            self._office.after(_POLL_SECONDS, self._poll)
            return
        self._end_status()
        if reply["show"] == "page":
            self._office.browse(reply["path"])
        elif reply["show"]:
            document = self._office.open(reply["path"], untitled=reply["show"] != "workbook")
            if reply["show"] == "selftest":
                document.calculateAll()
                self._office.say(document.NamedRanges.getByName("verdict").ReferredCells.String)
        if reply["message"]:
            self._office.say(reply["message"], reply["state"] == "failed")

    def _poll(self) -> None:
        self._guarded(lambda: self._follow(self._link.ask("wait")))

    def _end_status(self) -> None:
        status, self._status = self._status, None
        if status is not None:
            with suppress(DisposedException):
                status.end()

    def _explain(self, document: Any) -> None:
        """The cell is calculated again while Soffit listens, so the reason is never that of an earlier call."""
        selection = document.CurrentSelection
        if not hasattr(selection, "getCellByPosition"):
            raise Trouble("Select one cell first.")
        cell = selection.getCellByPosition(0, 0)
        formula = cell.Formula
        self._link.ask("listen")
        if calls(formula, self._names):
            modified, undo = document.isModified(), document.UndoManager
            undo.lock()
            try:
                documents.set_formula(cell, formula)
                cell.getError()
            finally:
                undo.unlock()
                document.setModified(modified)
        shown = cell.String if cell.getError() else ""
        self._office.say(self._link.ask("explain", formula, shown, *documents.selection_of(cell))["message"])

    def _repair(self, document: Any) -> None:
        mended = 0
        document.UndoManager.enterUndoContext("Repair formulas")
        try:
            for name in list(documents.defined_names(document)):
                if (formula := repaired(name.Content, self._names)) != name.Content:
                    name.Content = formula
                    mended += 1
            for sheet, column, row, written in list(documents.formula_cells(document)):
                if (formula := repaired(written, self._names)) != written:
                    cell = sheet.getCellByPosition(column, row)
                    if cell.Formula == written:  # else it was mended with the rest of its array
                        documents.set_formula(cell, formula)
                        mended += 1
        finally:
            document.UndoManager.leaveUndoContext()
        if mended:
            document.calculateAll()
            self._office.say(f"Formulas repaired: {mended}. Save the workbook to keep the change.")
        else:
            self._office.say("No formula here carries another PC's add-in path.")
