"""Helpers for the tests that drive each check over its limit."""

import importlib
import pkgutil

from soffit.checks import FAILS, NOT_CHECKED, CheckKind


def declared_kinds(analysis):
    """The ids of all the kinds of check that an analysis's modules declare or import."""
    package = importlib.import_module(f"soffit.{analysis}")
    names = (module.name for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."))
    values = (value for name in names for value in vars(importlib.import_module(name)).values())
    held = (each for value in values for each in (value.values() if type(value) is dict else [value]))
    return {each.id for each in held if isinstance(each, CheckKind)}


def failing(result):
    return {check.kind.id for check in result.checks if check.verdict == FAILS}


def unchecked(result):
    return {check.kind.id for check in result.checks if check.verdict == NOT_CHECKED}
