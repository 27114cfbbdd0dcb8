"""The process that does one button's work: a request on standard input, replies on standard output."""

import json
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from soffit.types import Progress, no_progress
from soffit_addin.buttons.job import Reply, Request
from soffit_addin.buttons.location import home_of
from soffit_addin.places import claim_stdout, data_folder, fault_message
from soffit_workbooks import jobs
from soffit_workbooks.jobs import RunError

# A message box does not scroll.
_MESSAGE_LIMIT = 900
_PROGRESS_SECONDS = 0.1


def perform(request: Request, progress: Progress = no_progress) -> Reply:
    verb, *subjects = request.command.split(":")
    try:
        reply = _VERBS[verb](request, subjects, progress)
    except RunError as error:
        reply = Reply("failed", f"{error}\n\nNothing was written.")
    except Exception as error:
        traceback.print_exc()
        reply = Reply("failed", fault_message(error))
    return _fitted(reply)


def _new(request: Request, subjects: Sequence[str], progress: Progress) -> Reply:
    path = _own_file(f"{jobs.analysis_named(subjects[0]).title}.xlsx")
    return Reply("done", path=str(jobs.new_template(subjects[0], path, overwrite=True)), show="untitled")


def _run(request: Request, subjects: Sequence[str], progress: Progress) -> Reply:
    copy, (home, reason) = Path(request.copy), home_of(request)
    key, action = subjects or ("", "run")
    # Several analyses have an action of the same name.
    if key and (found := jobs.read_inputs(copy, action)[0].analysis) != key:
        wanted, actual = jobs.analysis_named(key).title, jobs.analysis_named(found).title
        raise RunError(f"That action is for a {wanted} workbook, and this is a {actual} workbook.")
    with _read_from(home, reason) as original:
        result = jobs.run_file(
            copy, action=action, original=original, output_folder=home.parent, progress=progress
        )
    message = f"{reason}, so the result is saved as\n{result.path}" if reason else ""
    return _opening(result.path, request, message)


def _share(request: Request, subjects: Sequence[str], progress: Progress) -> Reply:
    from soffit_addin.sharing import share_file

    home, reason = home_of(request)
    shared = share_file(Path(request.copy), original=home, progress=progress)
    return _opening(shared.path, request, f"{shared}\n{reason}." if reason else str(shared))


def _verify(request: Request, subjects: Sequence[str], progress: Progress) -> Reply:
    from soffit_workbooks.verify import verify_file

    with _read_from(*home_of(request)) as original:
        return Reply("done", str(verify_file(Path(request.copy), original=original, progress=progress)))


@contextmanager
def _read_from(home: Path, reason: str) -> Iterator[Path]:
    """A workbook with no folder is read from an empty one: an export in the default folder is another job's."""
    if not reason:
        yield home
        return
    with tempfile.TemporaryDirectory(prefix="soffit-") as empty:
        try:
            yield Path(empty, home.name)
        except RunError as error:
            if empty not in str(error):
                raise
            lines = (line.replace(empty + os.sep, "") for line in error.lines)
            raise RunError(*lines, f"{reason}, so a file that it names needs its full path.") from None


def _selftest(request: Request, subjects: Sequence[str], progress: Progress) -> Reply:
    from soffit_addin.catalogue import all_functions
    from soffit_addin.selftest import selftest_bytes

    path = _own_file("Soffit self-test.xlsx")
    jobs.save({path: selftest_bytes(all_functions())})
    return Reply("done", path=str(path), show="selftest")


def _help(request: Request, subjects: Sequence[str], progress: Progress) -> Reply:
    from soffit_addin import reference

    path = _own_file("functions.html")
    jobs.save({path: reference.html().encode()})
    return Reply("done", path=str(path), show="page")


_VERBS: dict[str, Callable[[Request, Sequence[str], Progress], Reply]] = {
    "new": _new,
    "run": _run,
    "share": _share,
    "verify": _verify,
    "selftest": _selftest,
    "help": _help,
}


def _own_file(name: str) -> Path:
    data_folder().mkdir(parents=True, exist_ok=True)
    return data_folder() / name


def _opening(path: Path, request: Request, message: str) -> Reply:
    if path.name.casefold() not in map(str.casefold, request.open_books):
        return Reply("done", message, str(path), "workbook")
    # Asked to open it, Excel would refuse, or bring the old one to the front as if it were the result.
    clash = f"A workbook of the same name is open, so this is an untitled copy of\n{path}"
    return Reply("done", f"{message}\n\n{clash}".strip(), str(path), "untitled")


def _fitted(reply: Reply) -> Reply:
    """A list too long for a message box is shown in part, and opened whole as a text file."""
    if len(reply.message) <= _MESSAGE_LIMIT:
        return reply
    path = _own_file("last message.txt")
    path.write_text(reply.message + "\n", encoding="utf-8-sig")
    ending = f"\n…\n\nThe whole list is in {path}"
    start = reply.message[: _MESSAGE_LIMIT - len(ending)]
    message = (start.rpartition("\n")[0] or start) + ending
    return Reply(reply.state, message, reply.path or str(path), reply.show or "page")


def main() -> None:
    replies = claim_stdout()
    last_stage, last_time = "", 0.0

    def progress(stage: str, done: int, total: int) -> None:
        nonlocal last_stage, last_time
        if stage != last_stage or time.monotonic() - last_time > _PROGRESS_SECONDS:
            last_stage, last_time = stage, time.monotonic()
            status = f"{stage}, {done} of {total}" if total > 1 else stage
            print(json.dumps(asdict(Reply("working", status=status))), file=replies)

    print(json.dumps(asdict(perform(Request(**json.load(sys.stdin)), progress))), file=replies)


if __name__ == "__main__":
    main()
