"""What the deck's actions would refuse, found from whatever inputs could be read.

Each check takes only the cells that it rests on. The other sizes are ones that cannot be at fault.
"""

from dataclasses import replace
from functools import partial

from soffit.deck import batch
from soffit.deck.design.model import (
    MAX_WIDTH,
    Factors,
    Loading,
    Reinforcing,
    check_bars,
    check_factors,
    check_road,
    check_support_width,
)
from soffit.deck.hand.model import Deck
from soffit.deck.plate.model import Plate
from soffit.errors import Problems
from soffit.traffic.road import Axle, Vehicle
from soffit_workbooks.deck.reading import THICKNESSES, given_bars, plan, study_ranges
from soffit_workbooks.inputs.values import Inputs

_PLAN = ("span", "cantilever", "cantilever_right")
_THINNEST = 0.02  # m


def _plate_alone(inputs: Inputs) -> None:
    edge, support, midspan = (inputs.sound(name, _THINNEST) for name in THICKNESSES)
    with inputs.blaming(depth="thickness_support" if support >= midspan else "thickness_midspan"):
        Plate(inputs["span"], *_cantilevers(inputs), (edge, support, midspan))


def _cantilevers(inputs: Inputs) -> tuple[float, float]:
    left, right = inputs.sound("cantilever", 1.0), inputs.sound("cantilever_right", 1.0)
    return left, left if right is None else right


def _edge_beam(side: str, inputs: Inputs) -> None:
    batch.plate_for(Deck(10.0, 1.0, 1.0), inputs.pick(f"edge_beam_width_{side}", f"edge_beam_height_{side}"))


def _designed_parts(inputs: Inputs) -> None:
    axles = tuple(Axle(*row.values()) for row in inputs.sound_rows("vehicle"))
    vehicle, model_1 = Vehicle("Own vehicle", axles) if axles else None, inputs.sound("load_model_1", True)
    if not (model_1 or inputs.sound("load_model_2", True) or vehicle):
        return
    with Problems() as problems:
        with problems.gathering():
            is_sure = inputs.refused.isdisjoint(_PLAN)
            span, left, right = plan(inputs.__getitem__) if is_sure else (MAX_WIDTH, 0.0, 0.0)
            verges = (inputs.sound("verge_left", 0), inputs.sound("verge_right", 0)) if is_sure else (0, 0)
            traffic = Loading(verges, footway_load=inputs.sound("footway_load", 0), vehicle=vehicle)
            thin = Plate(span, left, right, (_THINNEST, _THINNEST, _THINNEST))
            check_road(thin, traffic if model_1 else replace(traffic, model_1=None), problems)
        with problems.gathering():
            edge, support, midspan = (inputs.sound(name, 5.0) for name in THICKNESSES)
            sizes = {
                name: inputs.sound(name, 0)
                for name in ("cover_top", "cover_bottom", "bar_top", "bar_bottom", "bar_along")
            }
            steel = Reinforcing(**sizes, given=given_bars(inputs))
            check_bars(Plate(100.0, *_cantilevers(inputs), (edge, support, midspan)), steel, problems)
        with problems.gathering():
            check_support_width(inputs["span"], inputs["support_width"], problems)
        for pair in (("gamma_g_inf", "gamma_g_sup"), ("surfacing_inf", "surfacing_sup")):
            with problems.gathering():
                check_factors(Factors(**inputs.pick(*pair)), problems)


_PARTS = (_plate_alone, partial(_edge_beam, "left"), partial(_edge_beam, "right"), _designed_parts)
ACTION_CHECKS = {"run": _PARTS, "study": (*_PARTS, study_ranges)}
