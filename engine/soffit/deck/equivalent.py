"""The plate in the terms of the hand methods: forces per metre, dummy loads, widths and envelopes.

A `Situation` gives the wheel and the section here, and the `Plate` is its deck.
"""

from dataclasses import dataclass, replace

import numpy as np

from soffit.deck.hand.beam import Beam
from soffit.deck.hand.dummy import C2, dummy_load
from soffit.deck.hand.envelope import Envelope, Sections, best_of, trial_positions
from soffit.deck.hand.forces import beam_force
from soffit.deck.hand.methods import Effect
from soffit.deck.hand.model import TOLERANCE, Situation, check_situation
from soffit.deck.plate import forces
from soffit.deck.plate.model import MY, VY, Plate
from soffit.errors import Problems
from soffit.governing import first_largest
from soffit.types import Array, Condition, Number

COMPONENT: dict[Effect, int] = {"moment": MY, "shear": VY}
_NOISE = 1e-7  # of a force for 1 kN
_SAMPLES = np.linspace(0, 1, 9)
_REFINEMENTS = 2
_FIT_POSITIONS = np.linspace(0.1, 0.9, 17)


def on_the_slab(plate: Plate, s: Situation) -> forces.Wheel:
    """The wheel spread at 45° through the fill, as far as the edge of the deck allows."""
    wheel, spread = s.wheel, 2 * s.deck.fill
    room = np.maximum(2 * np.minimum(wheel.y, plate.width - wheel.y), wheel.width)
    return forces.Wheel(wheel.y, np.minimum(wheel.width + spread, room), wheel.length + spread)


def plate_forces(
    plate: Plate, s: Situation, x: Number = 0.0, averaging: Number = 0.0, right_side: Condition | None = None
) -> Array:
    """mx, my, mxy, vx and vy along the first axis. What is only rounding is returned as 0."""
    check_situation(s)
    from_left = None if right_side is None else np.logical_not(right_side)
    y_section = s.y_section + np.zeros_like(s.wheel.load)
    unit = forces.wheel_forces(plate, on_the_slab(plate, s), y_section, x, averaging, from_left)
    return np.asarray(np.where(np.abs(unit) > _NOISE, unit, 0) * s.wheel.load)


def plate_dummy_loads(plate: Plate, s: Situation, averaging: Number = 0.0) -> Array:
    """The left and right dummy loads in kN/m, which give the beam the plate's points of zero moment, or NaN.

    A side with no cantilever, or where the plate does not hog, has no dummy load.
    """
    check_situation(s)
    patch = on_the_slab(plate, s)
    given = np.broadcast_arrays(patch.y, patch.width, patch.length, s.wheel.width, averaging, s.wheel.load)
    inside = (given[0] > plate.supports[0] + TOLERANCE) & (given[0] < plate.supports[1] - TOLERANCE)
    loads = np.zeros((2, *inside.shape))
    if inside.any():
        wheels, which = np.unique([part[inside] for part in given[:5]], axis=1, return_inverse=True)
        y, width, length, contact, averaged = wheels
        zeros = _zero_points(plate, forces.Wheel(y, width, length), averaged)
        deck = replace(
            s.deck, span=plate.span, cantilever=plate.cantilever, cantilever_right=plate.cantilever_right
        )
        free = Beam(deck, replace(s.wheel, y=y, width=contact, load=1.0)).moment(zeros)
        loads[:, inside] = _matching_loads(plate, zeros, np.asarray(free))[:, which]
    return np.asarray(loads * given[5])


def _zero_points(plate: Plate, wheel: forces.Wheel, averaging: Array) -> Array:
    """The ends of the sagging under each wheel, (2, wheels): the support itself where it reaches that far."""
    supports = np.array(plate.supports)[:, None]

    def moments(y: Array) -> Array:
        return np.asarray(forces.wheel_forces(plate, wheel, y, 0.0, averaging, y > supports.mean())[MY])

    near = np.clip(wheel.y + wheel.width * (2 * _SAMPLES[:, None] - 1), *supports)
    peak = moments(near)
    inner, outer = np.take_along_axis(near, first_largest(peak, axis=0, scale=1.0)[None], 0), supports
    for _ in range(_REFINEMENTS):
        y = inner + (outer - inner) * _SAMPLES[:, None, None]
        m = moments(y)
        hogs = m[1:] < -_NOISE
        step = np.where(hogs.any(axis=0), hogs.argmax(axis=0), len(hogs) - 1)[None]
        inner, outer, m_in, m_out = (
            np.take_along_axis(part, step + i, 0)[0] for part in (y, m) for i in (0, 1)
        )
    share = np.where(m_out < -_NOISE, m_in / np.maximum(m_in - m_out, _NOISE), 1)
    return np.where(peak.max(axis=0) > _NOISE, inner + share * (outer - inner), np.nan)


def _matching_loads(plate: Plate, zeros: Array, free: Array) -> Array:
    """The support moments are a straight line that meets the beam's free moment at the two zero points."""
    lengths = np.array([[plate.cantilever], [plate.cantilever_right]])
    supports = np.array(plate.supports)[:, None]
    places, free = np.where(lengths > 0, zeros, supports), np.where(lengths > 0, free, 0)
    hogging = free[0] + (free[1] - free[0]) * (supports - places[0]) / (places[1] - places[0])
    hogging = np.where(np.abs(hogging) < _NOISE, 0, hogging)
    return np.asarray(np.where(np.isnan(zeros), np.nan, 2 * hogging / np.where(lengths > 0, lengths, 1) ** 2))


def require_zero_points(loads: Array) -> None:
    with Problems() as problems:
        message = "the wheel is so near a support that the plate does not sag, so no dummy loads can match it"
        problems.require(np.isfinite(loads).all(axis=0), "y_load", message, cause="not_applicable")


def width_or_nan(
    effect: Effect, plate: Plate, s: Situation, dummies: Array, averaging: Number = 0.0
) -> Array:
    """The beam's force, dummy loads included, over the plate's. NaN unless both have the same sign."""
    beam = beam_force(effect, s, lambda _: (dummies[0], dummies[1]))
    per_metre = plate_forces(plate, s, 0.0, averaging)[COMPONENT[effect]]
    return np.asarray(beam / np.where(beam * per_metre > 0, per_metre, np.nan))


def equivalent_width(effect: Effect, plate: Plate, s: Situation, averaging: Number = 0.0) -> Array:
    """The width in m. A section where no width can turn the beam's force into the plate's is refused."""
    dummies = plate_dummy_loads(plate, s, averaging)
    require_zero_points(dummies)
    width = width_or_nan(effect, plate, s, dummies, averaging)
    with Problems() as problems:
        message = (
            f"no width turns the beam's {effect} into the plate's here: one of them is zero, or their signs "
            f"differ. DECK_{effect.upper()} gives the plate's {effect} itself"
        )
        problems.require(np.isfinite(width), "y_section", message, cause="not_applicable")
    return width


def plate_envelopes(
    plate: Plate, s: Situation, sections: Sections, averaging: float = 0.0
) -> dict[Effect, Envelope]:
    """The envelopes of a wheel anywhere across the deck, on its centre line, with the punching cut-off in shear."""
    y = sections.y[:, None]
    positions = trial_positions(s.deck, s.wheel, y)
    moved = Situation(s.deck, replace(s.wheel, y=positions), y)
    found = plate_forces(plate, moved, 0.0, averaging, sections.right_side[:, None])
    found[VY] *= moved.beyond_punching
    everywhere = np.ones(len(y), dtype=bool)
    return {
        effect: Envelope(
            sections, best_of(found[at], positions, 1), best_of(found[at], positions, -1), everywhere
        )
        for effect, at in COMPONENT.items()
    }


@dataclass(frozen=True)
class DummyFit:
    """The chalmers expression fitted to the plate's dummy loads by least squares. NaN with no cantilever."""

    c1: float
    c2: float  # m
    c1_alone: float  # with C2 at its published value
    error: float  # the largest misfit of C1 and C2, over the largest load


def fit_dummy_loads(plate: Plate, s: Situation) -> DummyFit:
    y = on_deck(s, plate.cantilever + plate.span * _FIT_POSITIONS)
    loads = plate_dummy_loads(plate, Situation(s.deck, replace(s.wheel, y=y, load=1.0), 0.0))
    x = y - plate.cantilever
    lengths = np.array([[plate.cantilever], [plate.cantilever_right]])
    known = np.isfinite(loads) & (lengths > 0)
    if not np.any(loads[known]):
        return DummyFit(*[np.nan] * 4)
    # Times the cantilever squared, the two sides weigh alike however unequal they are.
    target, distance = (loads * lengths**2)[known], np.array([x, plate.span - x])[known]
    bare, with_1, published = (
        np.asarray(dummy_load(1.0, 1.0, distance, plate.span, 1.0, c2)) for c2 in (0.0, 1.0, C2)
    )
    terms = np.column_stack([bare, with_1 - bare])
    fitted = np.linalg.lstsq(terms, target)[0]
    error = np.abs(terms @ fitted - target).max() / np.abs(target).max()
    return DummyFit(
        *map(float, (fitted[0], fitted[1] / fitted[0], published @ target / (published @ published), error))
    )


def on_deck(s: Situation, y: Array) -> Array:
    """The nearest positions at which the whole wheel is on the deck."""
    return np.asarray(np.clip(y, s.wheel.width / 2, s.deck.width - s.wheel.width / 2))
