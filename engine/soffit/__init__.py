"""Soffit's engine: concrete design as plain functions of numbers.

`design(model)` gives the checks and the verdict of any member.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from soffit.checks import Check, Model, Result, Waiver, design

__version__ = "0.2.0"
__all__ = ["Check", "Model", "Result", "Waiver", "design"]


def __getattr__(name: str) -> Any:
    # The command line reads the version at every start, and must not wait for numpy to do so.
    if name in __all__:
        return getattr(importlib.import_module("soffit.checks"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
