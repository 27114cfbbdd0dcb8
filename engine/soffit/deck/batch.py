"""The plate for situations whose decks may differ from one element to the next. Each deck is solved once.

`options` holds the plate's other properties by name, as `plate_for` reads them.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from soffit.deck import equivalent
from soffit.deck.hand.methods import Effect
from soffit.deck.hand.model import Deck, Situation, Wheel, check_deck, check_situation
from soffit.deck.plate.forces import distinct, edge_beam_forces, groups
from soffit.deck.plate.model import EdgeBeam, Plate
from soffit.errors import InputError, Problem, Problems
from soffit.types import Array, Number

MAX_DECKS = 2_000
USUAL_SLENDERNESS = 0.06  # thickness over span, where the depth is not given
_PLAIN = ("nu", "orthotropy", "twist_factor", "support_stiffness", "support_restraint", "modulus")


def plate_for(
    deck: Deck, options: Mapping[str, float], thickness: tuple[float, float, float] | None = None
) -> Plate:
    """The plate of one deck. Unless a thickness is given, it is the deck's depth."""
    with Problems() as problems:
        check_deck(problems, deck)
        beams = [_edge_beam(problems, options, side) for side in ("left", "right")]
    if thickness is None:
        depths = (
            vars(deck.depths).values()
            if deck.depths
            else [max(USUAL_SLENDERNESS * float(deck.span), 0.02)] * 3
        )
        edge, support, midspan = map(float, depths)
        thickness = edge, support, midspan
    plan = float(deck.span), float(deck.cantilever), float(deck.cantilever_right)
    plain = {name: options[name] for name in _PLAIN if name in options}
    return Plate(*plan, thickness, edge_beams=(beams[0], beams[1]), **plain)


def _edge_beam(problems: Problems, options: Mapping[str, float], side: str) -> EdgeBeam | None:
    sizes = {name: options.get(name, 0.0) for name in (f"edge_beam_width_{side}", f"edge_beam_height_{side}")}
    if not any(sizes.values()):
        return None
    for name, size in sizes.items():
        message = "an edge beam needs a width and a height of at least 0.02 m, or 0 for both, found {}"
        problems.require(size >= 0.02, name, message, size)
    width, height = sizes.values()
    return EdgeBeam(width, height, options.get("edge_beam_torsion", 1.0))


def forces(s: Situation, options: Mapping[str, float], x: Number = 0.0, averaging: Number = 0.0) -> Array:
    """The forces mx, my, mxy, vx and vy, indexed by force and situation."""
    return _each_deck(equivalent.plate_forces, s, options, x, averaging)


def force_per_metre(
    effect: Effect, s: Situation, options: Mapping[str, float], averaging: Number = 0.0
) -> Array:
    return np.asarray(forces(s, options, 0.0, averaging)[equivalent.COMPONENT[effect]])


def widths(effect: Effect, s: Situation, options: Mapping[str, float], averaging: Number = 0.0) -> Array:
    with Problems() as problems:
        for name, unused, instead in (
            ("edge_inertia", s.deck.edge_inertia == 0, "the edge beam's width and height"),
            ("clamped", np.logical_not(s.deck.clamped), "support_restraint"),
        ):
            message = f"the plate does not use it. Give {instead} in options"
            problems.require(unused, name, message, cause="not_applicable")
        message = "the plate is endless along the bridge, so it cannot have one"
        problems.require(s.deck.slab_width is None, "slab_width", message, cause="not_applicable")
    return _each_deck(lambda *given: equivalent.equivalent_width(effect, *given), s, options, averaging)


def dummy_loads(s: Situation, options: Mapping[str, float], averaging: Number = 0.0) -> Array:
    """The left and right dummy loads, indexed by side and situation."""
    loads = _each_deck(equivalent.plate_dummy_loads, s, options, averaging)
    equivalent.require_zero_points(loads)
    return loads


def edge_beams(s: Situation, options: Mapping[str, float], x: Number = 0.0) -> Array:
    """Moment, torque and shear of the left beam and then of the right, indexed by force and situation."""

    def solve(plate: Plate, one: Situation, along: Array) -> Array:
        if not any(plate.edge_beams):
            raise InputError(Problem("options", "there is no edge beam. Give the width and height of one"))
        return (
            edge_beam_forces(plate, equivalent.on_the_slab(plate, one), along).reshape(6, -1) * one.wheel.load
        )

    return _each_deck(solve, s, options, x)


def _each_deck(
    solve: Callable[..., Array], s: Situation, options: Mapping[str, float], *more: Number
) -> Array:
    """Situations run along the last axis of the result. A problem marks only those that it concerns."""
    check_situation(s)
    deck, wheel = s.deck, s.wheel
    given = (
        deck.span,
        deck.cantilever,
        deck.cantilever_right,
        deck.fill,
        s.y_section,
        *vars(wheel).values(),
        *more,
    )
    columns = np.array([part.ravel() for part in np.broadcast_arrays(*given)], dtype=float)
    plans, plan_of = distinct(*columns[:3])
    if len(plans[0]) > MAX_DECKS:
        raise InputError(
            Problem(
                "span", f"expected at most {MAX_DECKS:,} different decks in a call, found {len(plans[0]):,}"
            )
        )
    results, order = [], groups(plan_of)
    with Problems() as problems:
        for rows, span, left, right in zip(order, *plans, strict=True):
            fill, y_section, y, width, length, load, *rest = columns[3:, rows]
            one = replace(
                deck,
                span=span,
                cantilever=left,
                cantilever_right=right,
                fill=fill,
                cover=0.0,
                edge_inertia=0.0,
                support_width=0.0,
            )
            try:
                results.append(
                    solve(
                        plate_for(one, options),
                        Situation(one, Wheel(y, width, length, load), y_section),
                        *rest,
                    )
                )
            except InputError as error:
                for problem in error.problems:
                    where = np.zeros(len(plan_of), dtype=bool)
                    where[rows] = problem.where if np.shape(problem.where) == rows.shape else True  # type: ignore[arg-type]
                    problems.found.append(replace(problem, where=where))
    return np.asarray(np.concatenate(results, axis=-1)[..., np.argsort(np.concatenate(order))])
