"""`soffit doctor`: the troubles that users of a Python add-in meet most, each looked for by name."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from soffit_addin.buttons.synced import local_folders
from soffit_addin.catalogue import WorksheetFunction
from soffit_addin.excel import build as excel_build
from soffit_addin.excel import installation as excel
from soffit_addin.formulas import calls, tokens
from soffit_addin.libreoffice import build as libreoffice_build
from soffit_addin.libreoffice import installation as libreoffice
from soffit_addin.libreoffice.system_python import misleading_python
from soffit_addin.places import python_command
from soffit_addin.sharing.addresses import Place
from soffit_addin.sharing.copy import opened
from soffit_addin.sharing.links import addin_links
from soffit_workbooks.jobs import RunError

_START_SECONDS = 120
_MANY_CALLS = 2000
_VOLATILE = {"CELL", "INDIRECT", "INFO", "NOW", "OFFSET", "RAND", "RANDBETWEEN", "TODAY"}
_INSTALL = 'Close it and run "soffit install".'
_ASK_FOR_FILE = 'To look in a workbook, run "soffit doctor FILE.xlsx".'


@dataclass(frozen=True)
class Finding:
    state: Literal["ok", "note", "PROBLEM"]
    topic: str
    text: str

    def __str__(self) -> str:
        return f"{self.state:<8} {self.topic}: {self.text}"


def diagnose(functions: Sequence[WorksheetFunction], workbook: Path | None = None) -> list[Finding]:
    addin, unopkg = excel.addin_path(), libreoffice.find_unopkg()
    hosts = [_excel_addin(addin, functions), _extension(unopkg, functions)]
    if not any(host.state == "ok" for host in hosts):
        hosts.append(Finding("PROBLEM", "Add-in", "No spreadsheet on this PC has a working Soffit add-in."))
    return [
        _interpreter(),
        *hosts,
        *(_excel_troubles() if addin else _not_for_this_system()),
        _onedrive(),
        *(_workbook_troubles(workbook, functions, addin) if workbook else _workbook_advice()),
    ]


def _interpreter() -> Finding:
    """Start it as a host does, and ask for a number."""
    request = json.dumps(["call", "BEFF_MOMENT", [5, 2.5, 0.2, 2.5]])
    reply, failure = _started(python_command(libreoffice_build.SERVER), request)
    if not failure and abs(json.loads(reply)[0][0] - 7.1) < 1e-9:
        return Finding("ok", "Interpreter", f"{sys.executable} starts and answers.")
    return Finding(
        "PROBLEM",
        "Interpreter",
        f"{sys.executable} will not start as a spreadsheet starts it, without PYTHONPATH: {failure or reply}",
    )


def _started(command: list[str], request: str = "") -> tuple[str, str]:
    """What it printed, and the last line of its complaint if it failed."""
    try:
        finished = subprocess.run(
            command, input=request, capture_output=True, text=True, errors="replace", timeout=_START_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return "", str(error)
    complaint = finished.stderr.strip().rpartition("\n")[2] or f"exit code {finished.returncode}"
    return finished.stdout, complaint if finished.returncode else ""


def _excel_addin(path: Path | None, functions: Sequence[WorksheetFunction]) -> Finding:
    if path is None:
        return Finding("note", "Excel", "The Excel add-in is for Windows only.")
    if not path.exists():
        return Finding("note", "Excel", f"The add-in is not installed. {_INSTALL}")
    if not excel_build.is_current(path, functions):
        return Finding(
            "PROBLEM", "Excel", f"{path} is damaged, or is for another Python, xlwings or Soffit. {_INSTALL}"
        )
    return Finding("ok", "Excel", f"{path} is up to date. Confirm it with Self-test on the Soffit tab.")


def _extension(unopkg: Path | None, functions: Sequence[WorksheetFunction]) -> Finding:
    if unopkg is None:
        return Finding("note", "LibreOffice", "It was not found on this PC.")
    try:
        version = libreoffice.installed_version(unopkg)
    except RunError as error:
        return Finding("PROBLEM", "LibreOffice", " ".join(error.lines))
    if version is None:
        return Finding("note", "LibreOffice", f"The extension is not installed. {_INSTALL}")
    if version != libreoffice_build.extension_version(functions):
        return Finding("PROBLEM", "LibreOffice", f"The extension is for another Python or Soffit. {_INSTALL}")
    if python := misleading_python():
        advice = "Start it from the desktop's menu: from this terminal it would take"
        return Finding("ok", "LibreOffice", f"The extension is up to date. {advice} {python} for its own.")
    return Finding("ok", "LibreOffice", "The extension is up to date.")


def _not_for_this_system() -> Iterator[Finding]:
    yield Finding("note", "DLL version", "Not checked: only Excel on Windows loads xlwings' DLL.")
    yield Finding(
        "note", "Antivirus", "Not checked. It must let the spreadsheet start Python as a child process."
    )


def _excel_troubles() -> Iterator[Finding]:
    if failure := _started([sys.executable, "-E", "-P", "-c", "import xlwings.com_server"])[1]:
        yield Finding("PROBLEM", "Interpreter", f"xlwings' server for Excel will not load: {failure}")
    if fault := excel.interpreter_fault():
        yield Finding("PROBLEM", "Interpreter", fault)
    yield _dlls()
    if rules := list(excel.blocking_rules()):
        advice = "Ask your IT department to exempt the add-in and"
        yield Finding(
            "PROBLEM", "Antivirus", f"Defender has on: {'; '.join(rules)}. {advice} {sys.executable}"
        )
    else:
        advice = "Other antivirus software must let Excel start Python as a child process."
        yield Finding("ok", "Antivirus", f"No readable Defender rule blocks the add-in. {advice}")
    for setting in excel.blocking_settings():
        yield Finding("PROBLEM", "Trust Center", f'"{setting}" is on, which keeps the add-in from loading.')


def _dlls() -> Finding:
    wanted = excel_build.dll_paths()
    if all(path.exists() for path in wanted):
        return Finding("ok", "DLL version", f"{wanted[1].name} matches xlwings.")
    others = ", ".join(sorted(path.name for path in wanted[0].parent.glob("xlwings*.dll"))) or "none"
    missing = next(path for path in wanted if not path.exists())
    advice = 'Close Excel, reinstall Soffit and run "soffit install".'
    return Finding("PROBLEM", "DLL version", f"{missing} is missing (found: {others}). {advice}")


def _onedrive() -> Finding:
    if folders := local_folders():
        return Finding(
            "ok", "OneDrive", f"A workbook whose path is a URL is looked for in {', '.join(folders)}."
        )
    advice = "The results of a workbook whose path is a URL go to the spreadsheet's default folder."
    return Finding("note", "OneDrive", f"No synced folder was found. {advice}")


def _workbook_advice() -> Iterator[Finding]:
    yield Finding(
        "note", "Add-in path in formulas", f"From another PC? Press Repair formulas. {_ASK_FOR_FILE}"
    )
    yield Finding("note", "Recalculation storms", f"Pass a range to one call; avoid OFFSET. {_ASK_FOR_FILE}")


def _workbook_troubles(
    path: Path, functions: Sequence[WorksheetFunction], addin: Path | None
) -> Iterator[Finding]:
    names = {function.name for function in functions}
    with opened(path) as book:
        # A link with no folder is to the start-up folder of whichever PC opens the workbook.
        targets = [link.path.removeprefix("file:///") for link in addin_links(book)]
        foreign = [target for target in targets if not addin or target not in (addin.name, str(addin))]
        ours = {
            Place(name, *position): (cell.formula, found)
            for name, sheet in book.sheets.items()
            for position, cell in sheet.cells.items()
            if (found := calls(cell.formula, names))
        }
    foreign += {
        call.prefix[:-1] for _, found in ours.values() for call in found if call.prefix[:1] not in ("", "[")
    }
    topic = "Add-in path in formulas"
    if foreign:
        yield Finding("PROBLEM", topic, f"They point to {', '.join(foreign)}. Press Repair formulas.")
    else:
        yield Finding("ok", topic, "None points to another PC.")
    volatile = [
        str(place)
        for place, (formula, _) in ours.items()
        if any(token.kind == "function" and token.value.upper() in _VOLATILE for token in tokens(formula))
    ]
    topic = "Recalculation storms"
    if volatile:
        advice = (
            "calls Soffit at every edit, because of OFFSET, INDIRECT or the like. Use INDEX or a plain range."
        )
        yield Finding("PROBLEM", topic, f"{volatile[0]} (one of {len(volatile)}) {advice}")
    elif len(ours) > _MANY_CALLS:
        yield Finding(
            "note", topic, f"{len(ours):,} cells each make a call. One call on a range is far faster."
        )
    else:
        yield Finding("ok", topic, f"Cells that call Soffit: {len(ours):,}, none with a volatile function.")
