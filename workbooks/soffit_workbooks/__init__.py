"""Inputs in, calc workbooks and drawings out. The engine decides; this package reads and shows."""

from os import PathLike
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from soffit import Model


def read_model(path: str | PathLike[str]) -> "Model":
    """The model in an input or calc workbook, for `soffit.design`.

    Input that cannot be used raises `soffit_workbooks.jobs.RunError`, which names each cell and its fault.
    """
    from pathlib import Path

    from soffit_workbooks.jobs import model_in

    return model_in(Path(path))
