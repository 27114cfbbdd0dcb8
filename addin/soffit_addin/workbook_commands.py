"""The commands that write and run workbooks."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from pathlib import Path
from typing import Any

from tqdm import tqdm

from soffit.checks import OK, WAIVED
from soffit.tracing import value_of
from soffit.types import Progress
from soffit_workbooks import jobs
from soffit_workbooks.calc.summary import waiver_lines
from soffit_workbooks.jobs import RunError, RunResult
from soffit_workbooks.registry import ANALYSES
from soffit_workbooks.xlsx.files import untouched_digests

PASSED, FAILED, BAD_INPUT = 0, 1, 2
_MOST_LINES = 10


def refusal_printed(command: Callable[[list[str]], int]) -> Callable[[list[str]], int]:
    @wraps(command)
    def guarded(argv: list[str]) -> int:
        try:
            return command(argv)
        except RunError as error:
            print(error, file=sys.stderr)
            return BAD_INPUT

    return guarded


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar that appears on a terminal once a run has taken a second."""
    with tqdm(disable=None, delay=1, leave=False, bar_format="{desc} {bar:30} {n}/{total}", total=1) as bar:

        def show(stage: str, done: int, total: int) -> None:
            if not bar.disable:
                bar.total = total
                bar.set_description_str(stage, refresh=False)
                bar.update(done - bar.n)

        yield show


@refusal_printed
def new(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("soffit new", description="Write a template filled with an example.")
    parser.add_argument("analysis", type=str.lower, choices=[entry.key for entry in ANALYSES])
    parser.add_argument("file", type=Path, metavar="FILE.xlsx")
    parser.add_argument("--example", metavar="NAME", help="another example than the first; ? lists them")
    parser.add_argument("--force", action="store_true", help="replace an existing file")
    given = parser.parse_args(argv)
    print(jobs.new_template(given.analysis, given.file, example=given.example, overwrite=given.force))
    return PASSED


@refusal_printed
def demo(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("soffit demo", description="Write and run an example of every analysis.")
    parser.add_argument("folder", type=Path, nargs="?", default=Path("demo"), help="default: demo")
    parser.add_argument(
        "--all", action="store_true", help="every example, not just the first of each analysis"
    )
    given = parser.parse_args(argv)
    try:
        given.folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise RunError(f"The folder {given.folder} cannot be made: {error.strerror}.") from error
    for entry in ANALYSES:
        for index, example in enumerate(list(entry.load().examples)[: None if given.all else 1]):
            path = given.folder / (f"{entry.key} {example}.xlsx" if index else f"{entry.key}.xlsx")
            if path.exists() and not untouched_digests(path):
                print(f"{path}: kept, as it has been edited")
                continue
            jobs.new_template(entry.key, path, example=example, overwrite=True)
            with progress_bar() as progress:
                result = jobs.run_file(path, progress=progress)
            print(f"{result.path}: {result.verdict}")
    return PASSED


def run(argv: list[str], name: str = "run") -> int:
    parser = argparse.ArgumentParser(
        f"soffit {name}",
        description="Run input or calc workbooks.",
        epilog="Exit code: 0 all checks pass, 1 a check fails or could not be made, 2 bad input.",
    )
    parser.add_argument("inputs", type=Path, nargs="+", metavar="INPUT")
    parser.add_argument("-o", "--output", metavar="OUT", help="the calc workbook, or a folder for several")
    parser.add_argument(
        "--json", type=Path, metavar="FILE", help="also write verdicts, checks and results as JSON"
    )
    actions = list(dict.fromkeys(action.key for entry in ANALYSES for action in entry.actions))
    parser.add_argument("--action", default=name, choices=actions, help="another button than Run")
    parser.add_argument(
        "--force", action="store_true", help="let OUT or FILE replace a file that is not Soffit's"
    )
    given = parser.parse_args(argv)
    if given.json and given.json.suffix.lower() in (".xlsx", ".xlsm", ".dxf"):
        print(f"{given.json} is no name for a JSON report.", file=sys.stderr)
        return BAD_INPUT
    if given.json and given.json.exists() and not given.force and not _is_our_report(given.json):
        print(
            f"{given.json} exists and is not a Soffit report. Choose another name, or add --force.",
            file=sys.stderr,
        )
        return BAD_INPUT
    reports = [_run_one(path, given) for path in given.inputs]
    code: int = max(report["exit_code"] for report in reports)
    if given.json:
        try:
            jobs.save({given.json: json.dumps({"soffit_report": 1, "runs": reports}, indent=1).encode()})
        except RunError as error:
            print(error, file=sys.stderr)
            return BAD_INPUT
    return code


def study(argv: list[str]) -> int:
    return run(argv, "study")


def _is_our_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        start = stream.read(40)
    return not start or start.startswith(b'{\n "soffit_report"')


def _run_one(path: Path, given: argparse.Namespace) -> dict[str, Any]:
    output = Path(given.output) if given.output else None
    to_folder = output and (len(given.inputs) > 1 or output.is_dir() or given.output.endswith(("/", "\\")))
    try:
        with progress_bar() as progress:
            result = jobs.run_file(
                path,
                action=given.action,
                output=None if to_folder else output,
                output_folder=output if to_folder else None,
                progress=progress,
                overwrite=given.force,
            )
    except RunError as error:
        print(f"{path}: nothing was written.", *error.lines, sep="\n  ", file=sys.stderr)
        return {"input": str(path), "exit_code": BAD_INPUT, "problems": error.lines}
    lines = [
        f"{c.verdict}: {c.description} [{c.id}]" for c in result.book.checks if c.verdict not in (OK, WAIVED)
    ]
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"and {len(lines) - _MOST_LINES} more"]
    lines += waiver_lines(result.book)
    lines += [f"warning: {warning}" for warning in result.book.warnings]
    print(f"{result.path}: {result.verdict}", *lines, sep="\n  ")
    return {"input": str(path), "exit_code": PASSED if result.passed else FAILED, **_report(result)}


def _report(result: RunResult) -> dict[str, Any]:
    book = result.book
    return {
        "analysis": book.stamp.analysis,
        "output": str(result.path),
        "attachments": [str(path) for path in result.attachments],
        "verdict": result.verdict,
        "warnings": book.warnings,
        "results": [
            {
                "label": item.label,
                "value": book.ledger.cell(value_of(item.value), "").value,
                "unit": item.unit,
            }
            for item in book.results
        ],
        "checks": [
            {
                "id": check.id,
                "topic": check.topic,
                "description": check.description,
                "utilisation": check.utilisation,
                "verdict": check.verdict,
                "cell": check.verdict_cell.address(),
                **({"reference": check.waiver} if check.waiver else {}),
            }
            for check in book.checks
        ],
    }


@refusal_printed
def verify(argv: list[str]) -> int:
    from soffit_workbooks.verify import verify_file

    parser = argparse.ArgumentParser(
        "soffit verify",
        description="Run a calc workbook again from its inputs, and list edited inputs and cells that differ.",
        epilog="Exit code: 0 no cell differs, 1 some do, 2 the file cannot be run.",
    )
    parser.add_argument("file", type=Path, metavar="CALC.xlsx")
    given = parser.parse_args(argv)
    with progress_bar() as progress:
        verification = verify_file(given.file, progress=progress)
    print(verification)
    return FAILED if verification.differences else PASSED
