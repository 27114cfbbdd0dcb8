"""Working out formulas, in a process of its own: one over a whole sheet can abort it."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

MAX_SECONDS = 60
_MAX_BYTES = 4 * 2**30


class Fallback(NamedTuple):
    """The value that a cell keeps if the calculator lacks one of the functions in its formula."""

    sheet: int
    row: int
    column: int
    functions: list[str]
    value: float | str


def worked_out(
    content: bytes, places: Sequence[tuple[int, int]], fallbacks: Sequence[Fallback]
) -> list[Any] | None:
    """The value at each row and column of the first sheet, or None if the workbook cannot be calculated."""
    with tempfile.TemporaryDirectory(prefix="soffit-") as folder:
        copy = Path(folder) / "copy.xlsx"
        copy.write_bytes(content)
        try:
            answer = subprocess.run(
                [sys.executable, "-P", __file__],
                input=json.dumps([str(copy), places, fallbacks]).encode(),
                capture_output=True,
                timeout=MAX_SECONDS,
                check=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            return list(json.loads(answer.stdout.splitlines()[-1]))
        except (subprocess.SubprocessError, OSError, ValueError, IndexError):
            return None


def _answer() -> None:
    import ironcalc

    if sys.platform == "linux":
        import resource

        allowed = resource.getrlimit(resource.RLIMIT_AS)[0]
        limit = _MAX_BYTES if allowed == resource.RLIM_INFINITY else min(allowed, _MAX_BYTES)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))

    @cache
    def is_known(function: str) -> bool:
        trial: Any = ironcalc.create("trial", "en", "UTC")
        trial.update_cell_with_formula(0, 1, 1, f"={function}()")
        trial.evaluate()
        return bool(trial.get_cell_value(0, 1, 1) != "#NAME?")

    path, places, fallbacks = json.load(sys.stdin)
    model: Any = ironcalc.load_from_xlsx(path, "en", "UTC")
    setters = {str: model.update_cell_with_text, bool: model.update_cell_with_bool}
    for sheet, row, column, functions, value in fallbacks:
        if not all(map(is_known, functions)):
            setters.get(type(value), model.update_cell_with_number)(sheet, row + 1, column + 1, value)
    model.evaluate()
    print(json.dumps([model.get_cell_value(0, row + 1, column + 1) for row, column in places]))


if __name__ == "__main__":
    _answer()
