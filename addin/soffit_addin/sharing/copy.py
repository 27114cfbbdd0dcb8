"""`soffit share`: from the user's file to the reviewer's."""

import itertools
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from xml.parsers.expat import ExpatError

from soffit.errors import InputError
from soffit.types import Progress, no_progress
from soffit_addin.archive import zipped
from soffit_addin.sharing.book import Book
from soffit_addin.sharing.conversion import Conversion
from soffit_addin.sharing.package import Package
from soffit_workbooks.jobs import RunError, save
from soffit_workbooks.xlsx.read import workbook_bytes


@dataclass(frozen=True)
class Shared:
    path: Path
    native: int
    fixed: int
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        counts = f"Native formulas: {self.native}. Fixed values: {self.fixed}."
        if not self.native + self.fixed:
            counts = "It had no Soffit formulas."
        return "\n".join([f"Wrote {self.path}", counts, *self.warnings])


def share_file(
    path: Path,
    *,
    output: Path | None = None,
    original: Path | None = None,
    overwrite: bool = False,
    progress: Progress = no_progress,
) -> Shared:
    """`original` is the workbook's real place when `path` is a temporary copy. Neither is ever changed."""
    original = original or path
    output = output or _free_name(original, path.suffix)
    if output.suffix.lower() != path.suffix.lower():
        raise RunError(f"{output} must end in {path.suffix}, as the original does.")
    if output.exists() and original.exists() and output.samefile(original):
        raise RunError(f"{output} is the original, which is never changed. Choose another name.")
    if output.exists() and not overwrite:
        raise RunError(f"{output} exists already. Choose another name, or add --force.")
    with opened(path) as book:
        conversion = Conversion(book)
        conversion.run(progress)
    save({output: zipped(book.package.parts)})
    return Shared(output, conversion.native, conversion.fixed, tuple(conversion.warnings))


@contextmanager
def opened(path: Path) -> Iterator[Book]:
    """Parts are read as they are needed, so damage may show at any time."""
    try:
        yield Book(Package(workbook_bytes(path)))
    except InputError as error:
        raise RunError(f"{path.name}: {error}.") from None
    except (zipfile.BadZipFile, zlib.error, ExpatError, LookupError, ValueError, StopIteration) as error:
        raise RunError(
            f"{path.name}: the file is damaged or is not an .xlsx workbook. "
            "If your spreadsheet opens it, save it from there as .xlsx and try again."
        ) from error


def _free_name(original: Path, suffix: str) -> Path:
    names = (f"{original.stem} for review{f' {n}' if n > 1 else ''}{suffix}" for n in itertools.count(1))
    return next(path for name in names if not (path := original.parent / name).exists())
