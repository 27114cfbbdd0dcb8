"""Reading the trough's inputs into the engine's models."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from soffit.errors import InputError, Problems
from soffit.traffic.influence import Train
from soffit.traffic.rail import own_train
from soffit.trough.loads import Loading, Track, Traffic
from soffit.trough.member import TroughModel
from soffit.trough.model import SPAN_RANGE, Bearing, Bridge, require_on
from soffit.trough.section import RANGES, Section
from soffit.trough.segments import GirderSegment, cage_of, check_segments
from soffit_workbooks.inputs.values import Inputs, Row
from soffit_workbooks.national import read_materials
from soffit_workbooks.waivers import read_waivers

_LOAD_MODELS = {"use_lm71": "LM71", "use_sw0": "SW/0", "use_sw2": "SW/2"}
_ANY_SECTION = Section(1.5, 1.3, 3.5, 0.5)


def spans(inputs: Inputs) -> tuple[float, ...]:
    return tuple(row["length"] for row in inputs["spans"])


def section(inputs: Inputs) -> Section:
    return Section(**inputs.pick(*RANGES))


def _bearings(rows: Iterable[Row]) -> tuple[Bearing, ...]:
    return tuple(Bearing(int(row["support"]), row["along"], row["across"], row["twist"]) for row in rows)


def bridge(inputs: Inputs) -> Bridge:
    divisions = inputs["slab_divisions"]
    return Bridge(
        spans(inputs),
        section(inputs),
        lateral_held=inputs["lateral"] == "held",
        bearings=_bearings(inputs["bearings"]),
        slab_divisions=divisions and int(divisions),
        girder_divisions=int(inputs["girder_divisions"]),
        **inputs.pick("model", "support", "modulus", "nu", "slab_stiffness_x", "slab_stiffness_y"),
        **inputs.pick("torsion_constant", "shear_deformation", "shear_factor", "element_length"),
    )


def train(axles: Iterable[Row], line_load: float, clearance: float) -> Train | None:
    rows = [(row["distance"], row["load"]) for row in axles]
    with Problems() as problems:
        message = "it goes with an own train, but no axles are given. Enter them, or 0 here"
        problems.require(bool(rows) or not line_load, "train_line_load", message)
    return own_train(rows, line_load, clearance) if rows else None


def traffic(inputs: Inputs) -> Traffic:
    return Traffic(
        tuple(name for flag, name in _LOAD_MODELS.items() if inputs[flag]),
        train=train(inputs["axles"], inputs["train_line_load"], inputs["train_clearance"]),
        **inputs.pick("alpha", "dynamic", "determinant_length", "whole_trains"),
    )


def track(inputs: Inputs) -> Track:
    sleepers = inputs.pick("sleeper_length", "sleeper_width", "sleeper_spacing", "ballast_below")
    found = Track(**inputs.pick("track_offset", "wheel_imbalance", "spread"), **sleepers)
    found.check_fits(section(inputs))
    return found


def loading(inputs: Inputs) -> Loading:
    return Loading(
        traffic=traffic(inputs),
        track=track(inputs),
        **inputs.pick("concrete_weight", "ballast_depth", "ballast_weight", "ballast_variation"),
        **inputs.pick("track_load", "girder_load", "gamma_g_sup", "gamma_g_inf", "gamma_q", "gamma_q_sw2"),
        psi_0=inputs["psi_0"],
    )


def segments(inputs: Inputs) -> tuple[GirderSegment, ...]:
    found = tuple(GirderSegment(row["start"], row["end"], cage_of(row)) for row in inputs["zones"])
    check_segments(found, sum(spans(inputs)))
    return found


def model(inputs: Inputs) -> TroughModel:
    parts = bridge(inputs), loading(inputs), read_materials(inputs), segments(inputs)
    return TroughModel(*parts, **inputs.pick("cover", "cot_theta"), waivers=read_waivers(inputs))


def unit_load_places(inputs: Inputs) -> tuple[float, float]:
    """The x of the load for the diagrams, and the x of the section for the influence lines."""
    lengths, x_load, x_section = spans(inputs), inputs["x_load"], inputs["x_section"]
    return (
        sum(lengths) - lengths[-1] / 2 if x_load is None else x_load,
        lengths[0] / (1 if len(lengths) > 1 else 2) if x_section is None else x_section,
    )


def _on_the_bridge(name: str, inputs: Inputs) -> None:
    require_on(spans(inputs), name, inputs[name] or 0)


# Each of the checks below takes only the cells that it rests on. The other sizes are ones that cannot be at fault.
def _slab_in_girders(inputs: Inputs) -> None:
    replace(_ANY_SECTION, **inputs.pick("girder_height", "slab_thickness"))


def _supports(inputs: Inputs) -> None:
    held = inputs.sound("lateral", "held") == "held"
    try:
        lengths = (SPAN_RANGE[0],) * len(inputs.values["spans"])
        Bridge(
            lengths,
            _ANY_SECTION,
            "beam",
            lateral_held=held,
            bearings=_bearings(inputs.sound_rows("bearings")),
        )
    except InputError as error:
        # A row that was refused may be the one that holds the bridge.
        is_whole = "bearings" not in inputs.refused
        raise InputError(
            *(p for p in error.problems if p.name == "bearings" and (is_whole or p.column == "support"))
        ) from None


def _mesh(inputs: Inputs) -> None:
    divisions, sizes = inputs["slab_divisions"], inputs.pick("model", "support", "element_length")
    across: dict[str, Any] = {
        "slab_divisions": divisions and int(divisions),
        "girder_divisions": int(inputs["girder_divisions"]),
    }
    Bridge(spans(inputs), _ANY_SECTION, **sizes, **across)


def _axles(inputs: Inputs) -> None:
    train(
        inputs.sound_rows("axles"), 0 if "axles" in inputs.refused else inputs.sound("train_line_load", 0), 0
    )


def _any_traffic(inputs: Inputs) -> None:
    if not inputs["axles"]:
        Traffic(tuple(name for flag, name in _LOAD_MODELS.items() if inputs[flag]))


def _track_fits(inputs: Inputs) -> None:
    found = Track(**inputs.pick("track_offset", "wheel_imbalance", "spread", "sleeper_length"))
    found.check_fits(replace(_ANY_SECTION, slab_width=inputs["slab_width"]))


def _ballast(inputs: Inputs) -> None:
    Loading(
        traffic=Traffic(),
        track=Track(**inputs.pick("spread", "ballast_below")),
        ballast_depth=inputs["ballast_depth"],
    )


def _zones(inputs: Inputs) -> None:
    found = tuple(GirderSegment(row["start"], row["end"], cage_of(row)) for row in inputs.sound_rows("zones"))
    try:
        check_segments(found, found[-1].end if found and "spans" in inputs.refused else sum(spans(inputs)))
    except InputError as error:
        # A row that was refused leaves a gap between the others.
        unsure = ("start", "end") if "zones" in inputs.refused else ()
        raise InputError(*(problem for problem in error.problems if problem.column not in unsure)) from None


ACTION_CHECKS = {
    "run": (_slab_in_girders, _supports, _mesh, _axles, _any_traffic, _track_fits, _ballast, _zones)
}
CROSS_CHECKS: tuple[Callable[[Inputs], object], ...] = (
    *(section, bridge, traffic, track, loading, segments),
    *(partial(_on_the_bridge, name) for name in ("x_load", "x_section")),
)
