"""From the template's inputs to the engine's models."""

from collections.abc import Callable
from dataclasses import fields as fields_of
from functools import partial
from typing import TypeAlias

import numpy as np

from soffit.deck import batch
from soffit.deck.design.model import (
    LAYERS,
    ZONES,
    DeckModel,
    Factors,
    GivenBars,
    Loading,
    Reinforcing,
)
from soffit.deck.design.rules import lesser_depth
from soffit.deck.hand import dummy
from soffit.deck.hand.forces import DummyLoads, no_dummy_loads
from soffit.deck.hand.methods import Effect
from soffit.deck.hand.model import DEPTH, Deck, Depths, Situation, Wheel, check_situation
from soffit.deck.plate.forces import MIN_WHEEL
from soffit.deck.plate.model import Plate, rectangle_inertia
from soffit.deck.study import Study
from soffit.errors import Problems
from soffit.eurocode.bars import METRE
from soffit.eurocode.materials import ecm
from soffit.tracing import Live
from soffit.traffic.road import Axle, LoadModel1, Vehicle
from soffit_workbooks.deck import fields
from soffit_workbooks.inputs.form import CrossCheck
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.national import read_parameters
from soffit_workbooks.waivers import read_waivers

# Gives an input by name: its value, or its cell for live formulas.
Read: TypeAlias = Callable[[str], Live]

THICKNESSES = ("thickness_edge", "thickness_support", "thickness_midspan")
STUDY_PARAMETERS = {
    "span": "span",
    "cantilever ratio": "cantilever_ratio",
    "thickness": "thickness",
    "edge ratio": "edge_ratio",
    "midspan ratio": "midspan_ratio",
}


def plan(read: Read) -> tuple[Live, Live, Live]:
    right = read("cantilever_right")
    return read("span"), read("cantilever"), read("cantilever") if right is None else right


def hand_deck(read: Read) -> Deck:
    outside = [read(f"cover_{face}") + read(f"bar_{face}") / 2 for face in ("top", "bottom")]
    left, right = (
        rectangle_inertia(read(f"edge_beam_width_{side}"), read(f"edge_beam_height_{side}"))
        for side in ("left", "right")
    )
    depths = Depths(*(lesser_depth(read(name), *outside) for name in THICKNESSES))
    return Deck(
        *plan(read),
        depths,
        read("surfacing"),
        read("cover_top") / METRE,
        left,
        read("clamped"),
        edge_inertia_right=right,
    )


def situation(read: Read, section: str = "y_section") -> Situation:
    return Situation(
        hand_deck(read), Wheel(*map(read, ("y_load", "load_width", "load_length", "load"))), read(section)
    )


def hand_methods(inputs: Inputs) -> dict[Effect, str]:
    return {"moment": inputs["moment_method"], "shear": inputs["shear_method"]}


def chalmers_dummies(inputs: Inputs) -> DummyLoads:
    """The dummy loads take the user's coefficients, or else the published ones. With neither, there are none."""
    c1, c2 = inputs["dummy_c1"], inputs["dummy_c2"]
    if c1 is None and not dummy.is_calibrated(hand_deck(inputs.__getitem__)):
        return no_dummy_loads
    return partial(dummy.chalmers_dummy_loads, c1=c1, c2=dummy.C2 if c2 is None else c2)


def plate(inputs: Inputs) -> Plate:
    options = inputs.pick(*(field.name for field in (*fields.EDGE_BEAMS, *fields.PLATE_MODEL)))
    options["modulus"] = float(ecm(inputs["fck"])) / 1000
    edge, support, midspan = (inputs[name] for name in THICKNESSES)
    with inputs.blaming(depth="thickness_support" if support >= midspan else "thickness_midspan"):
        return batch.plate_for(Deck(*plan(inputs.__getitem__)), options, (edge, support, midspan))


def loading(inputs: Inputs) -> Loading:
    tandems, lanes = (tuple(inputs[f"alpha_{part}_{n}"] for n in (1, 2, 3)) for part in ("tandem", "lane"))
    axles = tuple(Axle(*row.values()) for row in inputs["vehicle"])
    return Loading(
        (inputs["verge_left"], inputs["verge_right"]),
        **inputs.pick(
            "surfacing",
            "surfacing_weight",
            "concrete_weight",
            "verge_load",
            "parapet_load",
            "footway_load",
            "crowd_load",
        ),
        model_1=LoadModel1(tandems, lanes, inputs["alpha_remaining"]) if inputs["load_model_1"] else None,
        model_2=inputs["beta_axle"] if inputs["load_model_2"] else None,
        vehicle=Vehicle("Own vehicle", axles) if axles else None,
    )


def given_bars(inputs: Inputs) -> tuple[GivenBars, ...]:
    return tuple(
        GivenBars(LAYERS.index(row["layer"]), ZONES.index(row["zone"]), row["diameter"], row["spacing"])
        for row in inputs.sound_rows("bars")
    )


def model_of(inputs: Inputs) -> DeckModel:
    """A deck with no traffic has no checks to waive, so its waivers are left out."""
    loads = loading(inputs)
    steel = inputs.pick(*(field.name for field in fields_of(Reinforcing) if field.name != "given"))
    return DeckModel(
        plate(inputs),
        loads,
        Factors(**inputs.pick(*(field.name for field in fields_of(Factors)))),
        Reinforcing(**steel, given=given_bars(inputs)),
        read_parameters(inputs),
        (inputs["averaging_moment"], inputs["averaging_shear"]),
        **inputs.pick("support_width", "direct_support"),
        waivers=read_waivers(inputs) if loads.has_traffic else (),
    )


def study_ranges(inputs: Inputs) -> dict[str, list[float]]:
    ranges: dict[str, list[float]] = {}
    with Problems() as problems:
        if not inputs.sound_rows("study"):
            problems.add("study", "expected at least one parameter to vary")
        for index, row in enumerate(inputs.sound_rows("study")):
            name = STUDY_PARAMETERS[row["parameter"]]
            if name in ranges:
                problems.add(
                    "study", "an earlier row varies the same parameter", row=index, column="parameter"
                )
            if (row["count"] == 1) != (row["first"] == row["last"]):
                message = "expected 1 value if From equals To, and at least 2 if not"
                problems.add("study", message, row=index, column="count")
            ranges[name] = np.linspace(row["first"], row["last"], int(row["count"])).round(12).tolist()
    return ranges


def study(inputs: Inputs) -> Study:
    """The parameter with the most values comes first: the charts run along it."""
    ordered = dict(sorted(study_ranges(inputs).items(), key=lambda item: -len(item[1])))
    return Study(plate(inputs), situation(inputs.__getitem__), hand_methods(inputs), ordered)


def _on_the_deck(name: str, inputs: Inputs) -> None:
    """A check of one position that needs few other cells, so that it is listed beside their faults."""
    deck = Deck(*plan(inputs.__getitem__))
    if name == "y_load":
        check_situation(Situation(deck, Wheel(inputs[name], inputs["load_width"]), 0.0))
    else:
        with inputs.blaming(y_section=name):
            check_situation(Situation(deck, Wheel(deck.width / 2, 0.01), inputs[name]))


def _hand_wheel(inputs: Inputs) -> None:
    with Problems() as problems:
        for name in ("load_width", "load_length"):
            message = f"the plate needs a wheel of at least {MIN_WHEEL:g} m"
            problems.require(inputs.sound(name, MIN_WHEEL) >= MIN_WHEEL, name, message)
        problems.require(inputs.sound("load", 1) > 0, "load", "expected a downward load, above 0 kN")
        if inputs["dummy_c1"] is None and inputs["dummy_c2"] is not None:
            problems.add("dummy_c1", "expected a number too, as the two coefficients are fitted together")


def _hand_depth(name: str, inputs: Inputs) -> None:
    depth = lesser_depth(
        inputs[name], *(inputs[f"cover_{face}"] + inputs[f"bar_{face}"] / 2 for face in ("top", "bottom"))
    )
    with Problems() as problems:
        problems.require(
            depth >= DEPTH[0], name, "the cover and bars leave an effective depth of {} m", depth
        )


CROSS_CHECKS: tuple[CrossCheck, ...] = (
    *(partial(_on_the_deck, name) for name in ("y_load", "y_section", "y_shear")),
    _hand_wheel,
    *(partial(_hand_depth, name) for name in THICKNESSES),
    read_parameters,
    plate,
    model_of,
)
