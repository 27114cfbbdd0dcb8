"""The engine process's side of a host: it answers cell formulas and keeps watch on one job."""

import hashlib
import logging
import os
import pickle
import tempfile
import time
from collections.abc import Sequence
from typing import Any

from soffit_addin.buttons.job import Job, Reply, Request
from soffit_addin.catalogue import CellError, Outcome, evaluate
from soffit_addin.places import fault_message

# A full recalculation repeats every call, and the Function Wizard repeats one at each key stroke.
_WORTH_KEEPING_SECONDS = 0.02
_KEPT_OUTCOMES = 256
_KEPT_CELLS = 20_000


class Session:
    def __init__(self) -> None:
        self._kept: dict[bytes, Outcome] = {}
        self._heard: list[tuple[str, Sequence[Any], Outcome]] | None = None
        self._job: Job | None = None
        self._copy = ""

    def call(self, name: str, arguments: Sequence[Any]) -> Outcome:
        key = hashlib.sha256(pickle.dumps((name, arguments))).digest()
        outcome = self._kept.pop(key, None)
        keep = outcome is not None
        if outcome is None:
            started = time.perf_counter()
            try:
                outcome = evaluate(name, arguments)
            except Exception as error:
                logging.exception("%s failed", name)
                return self.refuse(name, fault_message(error))
            keep = time.perf_counter() - started > _WORTH_KEEPING_SECONDS
        if keep and len(outcome.rows) * len(outcome.rows[0]) <= _KEPT_CELLS:
            self._kept[key] = outcome
            if len(self._kept) > _KEPT_OUTCOMES:
                del self._kept[next(iter(self._kept))]
        return self._noted(name, arguments, outcome)

    def refuse(self, name: str, message: str) -> Outcome:
        return self._noted(name, (), Outcome([[CellError.VALUE]], message))

    def _noted(self, name: str, arguments: Sequence[Any], outcome: Outcome) -> Outcome:
        if self._heard is not None:
            self._heard.append((name, arguments, outcome))
        return outcome

    def listen(self) -> None:
        """Start noting calls. The host then recalculates one cell and asks `explain` about it."""
        self._heard = []

    def explain(self, formula: str, shown: str, *selection: Any) -> str:
        """Why the cell just recalculated is an error. `shown` is its error value, or empty.

        The fields of a `Selection` follow.
        """
        from soffit_addin.buttons.explanation import Heard, Selection, explain

        heard, self._heard = self._heard or [], None
        return explain(formula, shown, [Heard(*each) for each in heard], Selection(*selection))

    def scratch(self, suffix: str) -> Reply:
        """A private file to which the host saves its copy of the workbook, for the next job."""
        handle, self._copy = tempfile.mkstemp(".xlsm" if suffix == ".xlsm" else ".xlsx", "soffit-")
        os.close(handle)
        return Reply("done", path=self._copy)

    def start(self, command: str, location: str = "", folder: str = "", open_books: str = "") -> None:
        """A job reads and deletes no file but `scratch`: a cell's formula can reach this through VBA."""
        self.stop()
        copy, self._copy = self._copy, ""
        self._job = Job(Request(command, copy, location, folder, tuple(open_books.splitlines())))

    def wait(self, seconds: float) -> Reply:
        return self._job.wait(seconds) if self._job else Reply("done")

    def stop(self) -> None:
        if self._job:
            self._job.stop()
