"""From several ground structures to one model that passes its checks."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.fe.truss import BALANCE
from soffit.governing import noise_free
from soffit.names import fresh_names
from soffit.stm.auto.geometry import Margins, optimised
from soffit.stm.auto.ground import GroundStructure, grid
from soffit.stm.auto.layout import Layout, squared, tie_axes, uncrossed
from soffit.stm.auto.simplify import penalty, simplified
from soffit.stm.auto.task import SearchTask, search_task
from soffit.stm.check import Result
from soffit.stm.model import Member, Model, Node, Section
from soffit.stm.sizing import shortfall, sized
from soffit.stm.truss import solve
from soffit.types import Progress, no_progress

# Each start has a number of grid cells, a length added to each member as a part of the size, and edits to try.
_STARTS = ((20, 0.3, 25), (60, 0.1, 35), (130, 0.03, 45))
_MARGINS = (Margins(), Margins(1.15, 1.3), Margins(1.4, 1.8), Margins(1.8, 2.5))
_CHECKED = 4  # layouts from each start that get the full check


@dataclass(frozen=True)
class Automatic:
    """`moved` names the loaded or supported nodes that were on the surface and now lie inside."""

    result: Result
    moved: tuple[str, ...]


def automatic_model(
    model: Model,
    section: Section,
    inclined_ties: bool = False,
    simplicity: float = 1.0,
    progress: Progress = no_progress,
) -> Automatic:
    """Draw and check a model for the outline, openings, loads and supports of `model`; the rest is ignored.

    `simplicity` is the extra steel, in per cent, that Soffit accepts to save one member. It applies to models
    with more than five members plus two for each loaded or supported node. If no layout passes, the one that
    comes nearest is returned, with its failures.
    """
    with Problems() as problems:
        problems.within("simplicity", simplicity, 0, 20, "%")
    task, price = search_task(model, section, inclined_ties), simplicity / 100
    best: tuple[tuple[float, float], Result] | None = None
    for number, (cells, joint, tries) in enumerate(_STARTS):
        progress("Searching for a layout", number, len(_STARTS))
        ground = GroundStructure(
            task, grid(task, cells // math.ceil(task.cases / 2), section.tie_offset), Margins().strut
        )
        if not (start := ground.solve(joint * task.size)) or not len(start.ends):
            continue
        layouts = {
            round(each.cost, 1): each for each in reversed(simplified(start, task, Margins(), price, tries))
        }
        for layout in sorted(layouts.values(), key=lambda each: penalty(each, task, price))[:_CHECKED]:
            if best and (0.0, penalty(replace(layout, room_lacking=0.0), task, price)) >= best[0]:
                continue
            for rank, result in _checked(layout, task, price):
                if best is None or noise_free(*rank) < noise_free(*best[0]):
                    best = rank, result
    if inclined_ties and best and best[1].failures:
        # Fewer choices make for a plainer model, which may pass where the lightest does not.
        with suppress(InputError):
            plainer = automatic_model(model, section, False, simplicity, progress)
            if noise_free(shortfall(plainer.result)) < noise_free(shortfall(best[1])):
                return plainer
    if best is None:
        ties = "" if inclined_ties else ", allow inclined ties"
        message = (
            f"no layout within the concrete carries these loads. Check the supports{ties} or the tie offset"
        )
        raise InputError(Problem("loads", message))
    moved = [
        old.id
        for old, new in zip(task.model.nodes, task.anchors.tolist(), strict=True)
        if [old.x, old.y] != new
    ]
    return Automatic(best[1], tuple(moved))


def _checked(layout: Layout, task: SearchTask, price: float) -> list[tuple[tuple[float, float], Result]]:
    """Check and rank the layout. While it fails, give its members more room and check it again."""
    found: list[tuple[tuple[float, float], Result]] = []
    for margins in _MARGINS:
        roomier = optimised(layout, task, margins) if found else layout
        if roomier is None or (found and np.array_equal(roomier.points, layout.points)):
            continue
        layout = roomier
        try:
            result = sized(_as_model(layout, task), task.section)
        except InputError:
            # Rounding merged two nodes or upset the balance: this layout is no use, but others remain.
            break
        found.append(((shortfall(result), penalty(replace(layout, room_lacking=0.0), task, price)), result))
        if not result.failures:
            break
    return found


def _as_model(layout: Layout, task: SearchTask) -> Model:
    """The layout as a model, with coordinates as round as equilibrium allows."""
    layout = uncrossed(layout)
    for digits in (0, 1, 3):
        model = _rounded(layout, task, digits)
        try:
            truss = solve(model)
        except InputError:
            if digits == 3:
                raise
            continue
        strays = np.abs(truss.forces.T / task.force - layout.forces).max() > 0.02 and not truss.redundants
        if not strays and (truss.residual <= BALANCE / 10 * truss.total_load).all():
            break
    if truss.redundants:
        # Steel in proportion to its force, and concrete far stiffer, leave the forces much as they were found.
        stiffness = np.abs(layout.forces).max(axis=1) * np.where(layout.ties, 1, 100)
        return replace(
            model,
            members=tuple(
                replace(
                    member, acts_as="either" if tie else "strut", stiffness=max(float(f"{value:.3g}"), 0.001)
                )
                for member, tie, value in zip(model.members, layout.ties, stiffness, strict=True)
            ),
        )
    return model


def _rounded(layout: Layout, task: SearchTask, digits: int) -> Model:
    anchors, given = len(task.anchors), task.model.nodes
    points = layout.points.round(digits)
    points[:anchors] = np.where(
        np.abs(layout.points[:anchors] - task.anchors) > 1e-6, points[:anchors], task.anchors
    )
    points = (
        squared(replace(layout, points=points), tie_axes(layout, task), anchors) or layout
    ).points.round(6)
    fresh = fresh_names("N", (node.id for node in given))
    order = anchors + np.lexsort(points[anchors:].T[::-1])
    names = dict(enumerate(node.id for node in given)) | {row: next(fresh) for row in order.tolist()}
    nodes = [Node(name, *points[row].tolist()) for row, name in names.items()]
    members = [
        Member(f"{names[start]}-{names[end]}", names[start], names[end])
        for start, end in layout.ends.tolist()
    ]
    return replace(task.model, nodes=tuple(nodes), members=tuple(members))
