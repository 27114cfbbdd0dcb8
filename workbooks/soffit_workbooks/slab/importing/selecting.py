"""Keeping the results that belong to this slab: an export may hold a whole building."""

import re

import numpy as np

from soffit.errors import InputError, Problem
from soffit.names import name_key
from soffit.slab.importing.nodal import numbered
from soffit.slab.model import Slab
from soffit.types import Mask
from soffit.wording import listed
from soffit_workbooks.slab.importing.collating import Results

OUTSIDE = "outside the slab's outline or in one of its holes"

_LEVEL_TOLERANCE = 0.02  # m
_STEEPEST_FALL = 0.1
_EDGE_TOLERANCE = 0.02  # m: exports round coordinates to as little as two decimals
_EXTENT = (0.3, 1000.0)  # m


def select_surfaces(results: Results, wanted: str) -> None:
    known = {name_key(name) for name in results.names["surface"]}
    names = (
        [wanted]
        if name_key(wanted) in known and not re.fullmatch(r"[\d\s]+", wanted)
        else re.findall(r"[^\s;,]+", wanted)
    )
    if unknown := [name for name in names if name_key(name) not in known]:
        has = f"It has {listed(results.names['surface'])}" if known else "It does not name its surfaces"
        raise InputError(Problem("import_surfaces", f"the export has no surface {unknown[0]}. {has}"))
    results.drop(~results.named("surface", set(map(name_key, names))), "on a surface that was not asked for")


def select_level(results: Results, level: float) -> None:
    """A wall has nodes in the slab's plane too, so any part that leaves the plane is dropped whole."""
    z = results.numbers["z"]
    if np.isnan(z).all():
        raise InputError(Problem("import_level", "the export has no z to choose by. Clear this cell"))
    off = ~(np.abs(z - level) <= _LEVEL_TOLERANCE)
    if results.has_elements or results.labels["surface"].min() >= 0:
        off = _with_their_parts(results, off)
    if off.all():
        raise InputError(Problem("import_level", f"nothing lies flat at z = {level:g} m. {_levels(results)}"))
    results.drop(off, "not at the slab's level")


def require_one_slab(results: Results, surfaces_chosen: bool) -> None:
    """The results must lie in one plane, which may slope. Chosen surfaces may step, but not overlap."""
    xyz = results.columns("x", "y", "z")
    extent = np.ptp(xyz[:, :2], axis=0)
    if not _EXTENT[0] <= extent.max() <= _EXTENT[1]:
        unit = ", ".join(results.units["length"])
        message = f"the points span {extent[0]:g} by {extent[1]:g} m, which no slab does. Are they in {unit}?"
        raise results.blocks[0].source.refusal(None, message)
    xyz = xyz[np.isfinite(xyz[:, 2])]
    if not xyz.size or np.ptp(xyz[:, 2]) <= 2 * _LEVEL_TOLERANCE:
        return
    xyz -= xyz.mean(axis=0)
    fall = np.linalg.lstsq(xyz[:, :2], xyz[:, 2])[0]
    plane = (
        np.hypot(*fall) <= _STEEPEST_FALL and np.abs(xyz[:, :2] @ fall - xyz[:, 2]).max() <= _LEVEL_TOLERANCE
    )
    if not plane and not (surfaces_chosen and np.ptp(xyz[:, 2]) < 1):
        message = (
            f"the export is not one flat slab. {_levels(results)} Give the slab's level, or its surfaces"
        )
        raise InputError(Problem("import_level", message))


def select_inside(results: Results, slab: Slab) -> None:
    """Elements that straddle the outline are kept, so that the field reaches the edge."""
    import shapely

    x, y = results.numbers["x"], results.numbers["y"]
    concrete = slab.polygon().buffer(_EDGE_TOLERANCE)
    shapely.prepare(concrete)
    inside = shapely.intersects_xy(concrete, x, y)
    if results.has_elements:
        element = results.elements
        middle = (np.bincount(element, along) / np.bincount(element) for along in (x, y))
        core = slab.polygon().buffer(-_EDGE_TOLERANCE)
        shapely.prepare(core)
        within = _with_their_parts(results, shapely.intersects_xy(core, x, y))
        inside = within | shapely.intersects_xy(concrete, *middle)[element]
    if not inside.any():
        raise misplaced(results, slab, "no result lies within the outline")
    results.drop(~inside, OUTSIDE)


def misplaced(results: Results, slab: Slab, fault: str) -> InputError:
    x, y = results.numbers["x"], results.numbers["y"]
    left, bottom, right, top = slab.bounds
    return InputError(
        Problem(
            "outline",
            f"{fault}. The results span x = {x.min():g} to {x.max():g} and y = {y.min():g} to {y.max():g} m, "
            f"the outline x = {left:g} to {right:g} and y = {bottom:g} to {top:g} m. Give the outline and the "
            "holes in the FE model's coordinates, and export the whole slab",
        )
    )


def _with_their_parts(results: Results, marked: Mask) -> Mask:
    """The marked rows, and all others of the same element or, failing elements, the same surface."""
    part = results.elements if results.has_elements else numbered(results.labels["surface"])[0]
    spread: Mask = np.bincount(part, marked)[part] > 0
    return spread


def _levels(results: Results) -> str:
    z = results.numbers["z"]
    levels, counts = np.unique(z[np.isfinite(z)].round(2), return_counts=True)
    commonest = np.sort(levels[np.argsort(-counts, kind="stable")[:6]])
    return f"Most results lie at z = {', '.join(f'{level + 0.0:g}' for level in commonest)} m."
