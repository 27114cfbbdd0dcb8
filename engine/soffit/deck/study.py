"""A parametric study: the plate and a hand method on every combination of spans, cantilevers and depths."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor, as_completed
from dataclasses import dataclass, replace
from itertools import product
from math import prod

import numpy as np

from soffit.deck import equivalent
from soffit.deck.hand import dummy, methods
from soffit.deck.hand.forces import no_dummy_loads
from soffit.deck.hand.methods import Effect
from soffit.deck.hand.model import Depths, Situation, check_situation
from soffit.deck.plate.forces import check_wheel
from soffit.deck.plate.model import Plate
from soffit.deck.safety import compare_positions
from soffit.errors import InputError, Problem
from soffit.types import Progress, no_progress

MAX_DECKS = 5_000
_BATCH = 8  # decks for each task


@dataclass(frozen=True)
class Shape:
    """A symmetric deck. The edge and midspan ratios are thicknesses over that at the support."""

    span: float
    cantilever_ratio: float
    thickness: float
    edge_ratio: float
    midspan_ratio: float

    @classmethod
    def of(cls, plate: Plate) -> "Shape":
        edge, support, midspan = plate.thickness
        return cls(plate.span, plate.cantilever / plate.span, support, edge / support, midspan / support)


@dataclass(frozen=True)
class Study:
    """`plate` and `situation` give all that is not varied. `ranges` holds values for fields of `Shape`."""

    plate: Plate
    situation: Situation
    methods: Mapping[Effect, str]
    ranges: Mapping[str, Sequence[float]]

    def shapes(self) -> list[Shape]:
        """The first of the ranges varies fastest."""
        count = prod(map(len, self.ranges.values()))
        if count > MAX_DECKS:
            raise InputError(Problem("study", f"expected at most {MAX_DECKS:,} decks, found {count:,}"))
        names, base = list(self.ranges)[::-1], Shape.of(self.plate)
        rows = product(*(self.ranges[name] for name in names))
        return [replace(base, **dict(zip(names, map(float, row), strict=True))) for row in rows]

    def deck(self, shape: Shape) -> tuple[Plate, Situation]:
        """The effective depths stay as far below the thicknesses as in the deck that the study starts from."""
        length, base = shape.span * shape.cantilever_ratio, self.situation
        edge, support, midspan = (
            shape.thickness * ratio for ratio in (shape.edge_ratio, 1, shape.midspan_ratio)
        )
        outside = self.plate.thickness[1] - base.deck.depths.support if base.deck.depths else 0.0
        depths = Depths(edge - outside, support - outside, midspan - outside)
        deck = replace(base.deck, span=shape.span, cantilever=length, cantilever_right=length, depths=depths)
        situation = Situation(deck, replace(base.wheel, y=deck.width / 2, load=1.0), 0.0)
        try:
            check_situation(situation)
            plate = replace(
                self.plate,
                span=shape.span,
                cantilever=length,
                cantilever_right=length,
                thickness=(edge, support, midspan),
            )
            check_wheel(plate, equivalent.on_the_slab(plate, situation))
        except InputError as error:
            which = f"span {shape.span:g} m, cantilever {length:g} m and thickness {edge:g}, {support:g}, {midspan:g} m"
            raise InputError(
                Problem("study", f"the deck with {which} cannot be solved. {error.problems[0]}")
            ) from None
        return plate, situation


@dataclass(frozen=True)
class Outcome:
    """The results for a wheel of 1 kN. A pair is the plate's value and the hand method's; NaN where one has none."""

    shape: Shape
    tip_width: tuple[float, float]  # moment at the support, wheel at the tip
    midspan_width: tuple[float, float]  # moment under a wheel at midspan
    shear_width: tuple[float, float]  # at b/2 + d from that wheel
    dummy_load: tuple[float, float]  # for that wheel
    usual_ratios: tuple[float, ...]  # hand over plate, in those three cases
    ratios: tuple[float, ...]  # the least of each line of `compare_positions`
    fit: equivalent.DummyFit


def run_study(
    study: Study, executor: Executor | None = None, progress: Progress = no_progress
) -> list[Outcome]:
    """With no executor the decks are solved here, one after another."""
    shapes = study.shapes()
    for shape in shapes:
        study.deck(shape)
    batches = [shapes[at : at + _BATCH] for at in range(0, len(shapes), _BATCH)]
    tasks = [executor.submit(_solve_batch, study, batch) for batch in batches] if executor else []
    finished = (
        (task.result() for task in as_completed(tasks))
        if executor
        else (_solve_batch(study, b) for b in batches)
    )
    outcomes: list[Outcome] = []
    try:
        progress("Solving decks", 0, len(shapes))
        for batch in finished:
            outcomes += batch
            progress("Solving decks", len(outcomes), len(shapes))
    finally:
        for task in tasks:
            task.cancel()
    by_shape = {outcome.shape: outcome for outcome in outcomes}
    return [by_shape[shape] for shape in shapes]


def _solve_batch(study: Study, shapes: list[Shape]) -> list[Outcome]:
    return [_solve(study, shape) for shape in shapes]


def _solve(study: Study, shape: Shape) -> Outcome:
    plate, middle = study.deck(shape)
    deck, wheel = middle.deck, middle.wheel
    dummies = equivalent.plate_dummy_loads(plate, middle)

    def widths(effect: Effect, s: Situation) -> tuple[float, float]:
        exact = equivalent.width_or_nan(effect, plate, s, dummies if s.wheel is wheel else np.zeros(2))
        return float(exact), float(methods.width_or_nan(methods.METHODS[effect][study.methods[effect]], s))

    at_tip = Situation(deck, replace(wheel, y=wheel.width / 2), deck.cantilever)
    under = replace(middle, y_section=wheel.y)
    known = bool(dummy.is_calibrated(deck))
    compared = compare_positions(
        plate, middle, study.methods, dummy.chalmers_dummy_loads if known else no_dummy_loads
    )
    midway = int(np.abs(compared[0].y - wheel.y).argmin())
    return Outcome(
        shape,
        widths("moment", at_tip) if at_tip.load_on_cantilever else (np.nan, np.nan),
        widths("moment", under),
        widths("shear", replace(middle, y_section=max(float(wheel.y - under.cut_off), plate.cantilever))),
        (float(dummies[0]), float(dummy.chalmers_dummy_loads(middle)[0]) if known else np.nan),
        tuple(float(line.ratio[at]) for line, at in zip(compared, (0, midway, midway), strict=True)),
        tuple(line.least_ratio for line in compared),
        equivalent.fit_dummy_loads(plate, middle),
    )
