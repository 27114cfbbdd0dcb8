"""Whole jobs, as the buttons and the command line do them: write a template, run a workbook."""

import datetime
import errno
import itertools
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from soffit.checks import OK, Model
from soffit.errors import InputError
from soffit.types import Progress, no_progress
from soffit_workbooks.analysis import Job
from soffit_workbooks.calc.assembly import calc_bytes
from soffit_workbooks.calc.book import CalcBook
from soffit_workbooks.calc.summary import NO_CHECKS, verdict
from soffit_workbooks.inputs.reader import InputReader
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.inputs.template import input_sheets
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.registry import ANALYSES, Entry, find_analysis
from soffit_workbooks.xlsx.files import (
    SEAL_PROPERTY,
    digest,
    is_open,
    is_writable,
    sealed,
    untouched_digests,
    write_all,
)
from soffit_workbooks.xlsx.read import Workbook, workbook_bytes
from soffit_workbooks.xlsx.write import to_xlsx

_OR_FORCE = "Choose another name, or add --force."


class RunError(Exception):
    """Why a job wrote nothing, in plain words, a line for each problem."""

    def __init__(self, *lines: str) -> None:
        super().__init__("\n".join(lines))
        self.lines = lines


@dataclass(frozen=True)
class RunResult:
    path: Path
    verdict: str
    book: CalcBook
    attachments: tuple[Path, ...] = ()

    @property
    def passed(self) -> bool:
        """No check fails, and none is missing."""
        return self.verdict in (OK, NO_CHECKS)


def analysis_named(key: str) -> Entry:
    entry = find_analysis(key)
    if entry is None:
        raise RunError(f'There is no analysis "{key}". Choose {", ".join(entry.key for entry in ANALYSES)}.')
    return entry


def example_inputs(key: str, example: str | None = None) -> Inputs:
    examples = analysis_named(key).load().examples
    if example is not None and example not in examples:
        raise RunError(f'{key} has no example "{example}". Choose {", ".join(examples)}.')
    return examples[example or next(iter(examples))]()


def template_bytes(key: str, inputs: Inputs) -> bytes:
    entry = analysis_named(key)
    sketch = entry.load().sketch
    sheets = input_sheets(inputs, entry.title, Stamp(entry.key), sketch() if sketch else None)
    return sealed(to_xlsx(list(sheets.pages.values()), sheets.names, entry.title, SEAL_PROPERTY))


def new_template(key: str, path: Path, *, example: str | None = None, overwrite: bool = False) -> Path:
    """Write a template filled with an example. An existing file is replaced only with `overwrite`."""
    _require_xlsx(path)
    content = template_bytes(key, example_inputs(key, example))
    if path.exists() and not overwrite:
        raise RunError(f"{path} exists already. {_OR_FORCE}")
    save({path: content})
    return path


def read_inputs(path: Path, action: str = "run") -> tuple[Stamp, Inputs]:
    """If the inputs are refused, the list also holds what `action` would go on to refuse."""
    try:
        reader = InputReader(Workbook(workbook_bytes(path)))
        inputs, problems = reader.read(analysis_named(reader.stamp.analysis).load().form)
    except InputError as error:
        raise RunError(
            *(f"{problem.message[0].upper()}{problem.message[1:]}." for problem in error.problems)
        ) from None
    if problems:
        raise RunError(*map(inputs.explain, inputs.cross_check(action, problems)))
    return reader.stamp, inputs


def calculate(
    key: str,
    inputs: Inputs,
    action: str = "run",
    *,
    folder: Path = Path(),
    progress: Progress = no_progress,
    executor: Executor | None = None,
    run_on: str = "",
) -> CalcBook:
    """Run inputs, and return the calc workbook unwritten."""
    entry = analysis_named(key)
    analysis = entry.load()
    if action not in analysis.actions:
        raise RunError(
            f'A {entry.key} workbook has no action "{action}". Choose {", ".join(analysis.actions)}.'
        )
    stamp = Stamp(entry.key, action=action, run_on=run_on or datetime.date.today().isoformat())
    with _refusal_located(inputs, action):
        if problems := inputs.cross_check() + analysis.passed_over(inputs, action).refusals():
            raise InputError(*problems)
        book = analysis.actions[action](
            inputs, Job(entry.title, stamp, analysis.sketch, folder, progress, executor)
        )
    book.warnings += analysis.passed_over(book.inputs, book.stamp.action).warnings(book.input_sheets)
    book.show_remaining_checks()
    return book


def model_in(path: Path) -> Model:
    """The engine's model of the member in an input or calc workbook."""
    stamp, inputs = read_inputs(path)
    entry = analysis_named(stamp.analysis)
    analysis = entry.load()
    if analysis.model is None:
        raise RunError(f"A {entry.key} workbook has no model.")
    with _refusal_located(inputs, "run"):
        if problems := analysis.passed_over(inputs, "run").refusals():
            raise InputError(*problems)
        return analysis.model(inputs, Job(entry.title, stamp, folder=path.parent))


@contextmanager
def _refusal_located(inputs: Inputs, action: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise RunError(*map(inputs.explain, inputs.cross_check(action, error.problems))) from error
    except BrokenExecutor as error:
        raise RunError(
            "A worker process died, perhaps for lack of memory. Run again, or try fewer cases."
        ) from error
    except MemoryError as error:
        raise RunError("The computer ran out of memory. Try a coarser mesh or fewer cases.") from error


def run_file(
    path: Path,
    *,
    action: str = "run",
    output: Path | None = None,
    output_folder: Path | None = None,
    original: Path | None = None,
    progress: Progress = no_progress,
    executor: Executor | None = None,
    overwrite: bool = False,
) -> RunResult:
    """Run an input or calc workbook. `original` is its real place when `path` is a temporary copy.

    With no `output`, the calc goes to `output_folder` or beside the input, under a name that replaces
    nobody's work.
    """
    original = original or path
    if output is not None:
        _require_xlsx(output)
        if not overwrite and not _may_replace(output, original):
            raise RunError(f"{output} is the input, or is not as Soffit wrote it. {_OR_FORCE}")
    stamp, inputs = read_inputs(path, action)
    book = calculate(
        stamp.analysis,
        _unsigned(inputs),
        action,
        folder=original.parent,
        progress=progress,
        executor=executor,
    )
    progress("Writing the workbook", 0, 1)
    content = calc_bytes(book, _identity(original))
    output = output or next(
        name
        for name in _output_names((output_folder or original.parent) / original.name, action)
        if _is_free(name, original, book.attachments)
    )
    if not overwrite and not _may_replace(output, original, book.attachments):
        raise RunError(f"A file beside {output} would be overwritten. {_OR_FORCE}")
    attachments = {_beside(output, suffix): data for suffix, data in book.attachments.items()}
    if output_folder is not None:
        with _write_failure_reported(output):
            output_folder.mkdir(parents=True, exist_ok=True)
    save({output: content, **attachments})
    progress("Writing the workbook", 1, 1)
    return RunResult(output, verdict(book.checks), book, tuple(attachments))


def _unsigned(inputs: Inputs) -> Inputs:
    """Nobody has checked a calc that is not yet written, whatever the file that was run says."""
    if not inputs["checked_by"]:
        return inputs
    dated = f' with its date "{inputs["calc_date"]}"' if inputs["calc_date"] else ""
    note = (
        f'The signature "{inputs["checked_by"]}"{dated} stays in the file that was run, because this calc is new. '
        'Fill in "Checked by" on the Input sheet when this calc has been checked.'
    )
    values = {**inputs.values, "checked_by": None, "calc_date": None}
    return replace(inputs, values=values, notes=(*inputs.notes, note))


def save(files: Mapping[Path, bytes]) -> None:
    """Write files whole or not at all, or say plainly why not."""
    for path in files:
        if path.exists() and is_open(path):
            raise RunError(f"{path} is open in a spreadsheet. Close it, or choose another name.")
        if path.exists() and not is_writable(path):
            raise RunError(f"{path} is read-only, or is open in another program. Nothing was written.")
    with _write_failure_reported(next(iter(files))):
        write_all(files)


@contextmanager
def _write_failure_reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        causes = {
            errno.ENOSPC: "the disk is full",
            errno.ENOENT: "its folder does not exist",
            errno.EACCES: "it is open in another program, or the folder is read-only",
        }
        raise RunError(f"{path} was not written: {causes.get(error.errno or 0, error.strerror)}.") from error


def _require_xlsx(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise RunError(f"{path} must end in .xlsx.")


def _output_names(original: Path, action: str) -> Iterator[Path]:
    kind = "calc" if action == "run" else f"{action} calc"
    stem = re.sub(rf" {kind}( [0-9]+)?$| calc( [0-9]+)?$", "", original.stem)
    for count in itertools.count(1):
        yield original.with_name(f"{stem} {kind}{f' {count}' if count > 1 else ''}.xlsx")


def _beside(output: Path, suffix: str) -> Path:
    return output.with_name(output.stem + suffix)


def _may_replace(output: Path, original: Path, suffixes: Iterable[str] = ()) -> bool:
    digests = untouched_digests(output)
    if output.exists() and (not digests or (original.exists() and output.samefile(original))):
        return False
    companions = (_beside(output, suffix) for suffix in suffixes)
    return all(
        not file.exists() or (file.is_file() and digest(file.read_bytes()) in digests) for file in companions
    )


def _is_free(output: Path, original: Path, suffixes: Iterable[str]) -> bool:
    """Whether a name that we chose ourselves holds nothing but an untouched, earlier calc of this same input."""
    if output.exists() and (is_open(output) or digest(_identity(original)) not in untouched_digests(output)):
        return False
    files = [output, *(_beside(output, suffix) for suffix in suffixes)]
    locked = any(file.exists() and not is_writable(file) for file in files)
    return not locked and _may_replace(output, original, suffixes)


def _identity(original: Path) -> bytes:
    return os.fsencode(original.resolve())
