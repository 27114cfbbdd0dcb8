"""Reading the trough's inputs into the engine's models."""

from collections.abc import Callable, Iterable
from functools import partial

from soffit.errors import Problems
from soffit.traffic.influence import Train
from soffit.traffic.rail import own_train
from soffit.trough.loads import Loading, Track, Traffic
from soffit.trough.member import TroughModel
from soffit.trough.model import Bearing, Bridge, require_on
from soffit.trough.section import RANGES, Section
from soffit.trough.segments import GirderSegment, cage_of, check_segments
from soffit_workbooks.inputs.values import Inputs, Row
from soffit_workbooks.national import read_materials
from soffit_workbooks.waivers import read_waivers

LOAD_MODELS = {"use_lm71": "LM71", "use_sw0": "SW/0", "use_sw2": "SW/2"}


def spans(inputs: Inputs) -> tuple[float, ...]:
    return tuple(row["length"] for row in inputs["spans"])


def section(inputs: Inputs) -> Section:
    return Section(**inputs.pick(*RANGES))


def bearings(rows: Iterable[Row]) -> tuple[Bearing, ...]:
    return tuple(Bearing(int(row["support"]), row["along"], row["across"], row["twist"]) for row in rows)


def bridge(inputs: Inputs) -> Bridge:
    divisions = inputs["slab_divisions"]
    return Bridge(
        spans(inputs),
        section(inputs),
        lateral_held=inputs["lateral"] == "held",
        bearings=bearings(inputs["bearings"]),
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
        tuple(name for flag, name in LOAD_MODELS.items() if inputs[flag]),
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


CROSS_CHECKS: tuple[Callable[[Inputs], object], ...] = (
    *(section, bridge, traffic, track, loading, segments),
    *(partial(_on_the_bridge, name) for name in ("x_load", "x_section")),
)
