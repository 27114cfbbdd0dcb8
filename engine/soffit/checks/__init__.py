"""Checks and verdicts, and the section checks that every analysis shares.

A section check returns a `Criterion`. Called with arrays, it serves the search for the worst place and for bars.
Called with traced values at that place, it holds the named steps that a calc shows.
"""

from soffit.checks.check import Check, CheckKind, Criterion
from soffit.checks.result import Model, Result, Table, Waiver, design, table_of
from soffit.checks.section import Materials, Section
from soffit.checks.verdicts import FAILS, INCOMPLETE, NOT_CHECKED, OK, WAIVED

__all__ = [
    "FAILS",
    "INCOMPLETE",
    "NOT_CHECKED",
    "OK",
    "WAIVED",
    "Check",
    "CheckKind",
    "Criterion",
    "Materials",
    "Model",
    "Result",
    "Section",
    "Table",
    "Waiver",
    "design",
    "table_of",
]
