"""The export files that a workbook names. A calc records each one's checksum, and travels with a copy."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from soffit.errors import InputError, Problem
from soffit_workbooks.inputs.values import Inputs

MAX_BYTES = 400_000_000
# The input that names a file, that of its checksum, and what the name of its copy ends with.
_INPUTS = (
    ("import_file", "import_checksum", " export"),
    ("import_nodes_file", "import_nodes_checksum", " export nodes"),
)


@dataclass(frozen=True)
class ExportFile:
    """`name` is the input that names it, and `title` its own name, even where `path` is that of a copy."""

    name: str
    title: str
    path: Path
    content: bytes
    checksum: str
    copy_suffix: str


def named_files(inputs: Inputs, folder: Path) -> list[ExportFile]:
    """The files that the inputs name. One that holds both results and nodes is listed once."""
    files: list[ExportFile] = []
    named: set[Path] = set()
    for name, checksum_name, ending in _INPUTS:
        # Windows copies a path with quotation marks round it.
        path = folder / (inputs[name] or "").strip('"').replace("\\", "/")
        if not inputs[name] or path in named:
            continue
        named.add(path)
        suffix = ending + (path.suffix if re.fullmatch(r"\.\w{1,8}", path.suffix) else ".txt")
        # A checksum that was recorded for another name does not hold back a new choice of file.
        checksum, _, title = (inputs[checksum_name] or "").partition(" ")
        recorded = checksum if title == path.name else None
        try:
            if path.is_file():
                file = _read(name, path.name, path, suffix)
            else:
                file = _copy(name, path, folder, suffix, recorded)
        except OSError as error:
            raise _refusal(name, f"{path.name}: cannot be opened: {error.strerror}") from error
        if recorded not in (None, file.checksum):
            message = (
                f"{path.name} has changed since this calc was made from it, so the calc is out of date. Clear "
                f'this cell to design from the new file, or name the calc\'s copy of the old one, "…{suffix}"'
            )
            raise _refusal(checksum_name, message)
        files.append(file)
    return files


def with_checksums(inputs: Inputs, files: Sequence[ExportFile]) -> Inputs:
    """The inputs as the calc workbook is to show them."""
    records = {file.name: f"{file.checksum} {file.title}" for file in files}
    changes = {checksum: records.get(name) for name, checksum, _ in _INPUTS}
    return inputs if changes == inputs.pick(*changes) else inputs.with_values(**changes)


def _copy(name: str, path: Path, folder: Path, suffix: str, recorded: str | None) -> ExportFile:
    """On a reviewer's computer the file is not in its place, but it or a copy may be beside the calc."""
    if recorded is None:
        raise _refusal(name, f"{path.name}: there is no file at {path}")
    for beside in sorted(folder.iterdir()):
        alike = beside.is_file() and (beside.name == path.name or beside.name.endswith(suffix))
        if alike and (file := _read(name, path.name, beside, suffix)).checksum == recorded:
            return file
    message = (
        f"{path.name}: there is no file at {path}, nor an unchanged copy beside this workbook. Ask for the "
        f'file "…{suffix}" that was written with the calc, and put it in the same folder'
    )
    raise _refusal(name, message)


def _read(name: str, title: str, path: Path, suffix: str) -> ExportFile:
    if (size := path.stat().st_size) > MAX_BYTES:
        raise _refusal(
            name, f"{title}: expected at most {MAX_BYTES / 1e6:,.0f} MB, found {size / 1e6:,.0f} MB"
        )
    content = path.read_bytes()
    return ExportFile(name, title, path, content, hashlib.sha256(content).hexdigest()[:16], suffix)


def _refusal(name: str, message: str) -> InputError:
    return InputError(Problem(name, message, cause="unreadable"))
