"""The worksheet-function catalogue: each function is written once, and every host is generated from it."""

from soffit_addin.catalogue.cells import OMITTED, CellError, Outcome
from soffit_addin.catalogue.declaration import (
    Argument,
    ReturnedTable,
    Tabular,
    WorksheetFunction,
    worksheet_function,
)
from soffit_addin.catalogue.evaluation import evaluate
from soffit_addin.catalogue.index import all_functions, find_function

__all__ = [
    "OMITTED",
    "Argument",
    "CellError",
    "Outcome",
    "ReturnedTable",
    "Tabular",
    "WorksheetFunction",
    "all_functions",
    "evaluate",
    "find_function",
    "worksheet_function",
]
