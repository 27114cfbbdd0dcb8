"""What the trough's run would refuse, found from whatever inputs could be read.

Each check takes only the cells that it rests on. The other sizes are ones that cannot be at fault.
"""

from dataclasses import replace
from typing import Any

from soffit.errors import InputError
from soffit.trough.loads import Loading, Track, Traffic
from soffit.trough.model import SPAN_RANGE, Bridge
from soffit.trough.section import Section
from soffit.trough.segments import GirderSegment, cage_of, check_segments
from soffit_workbooks.inputs.values import Inputs
from soffit_workbooks.trough.reading import LOAD_MODELS, bearings, spans, train

_ANY_SECTION = Section(1.5, 1.3, 3.5, 0.5)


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
            bearings=bearings(inputs.sound_rows("bearings")),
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
        Traffic(tuple(name for flag, name in LOAD_MODELS.items() if inputs[flag]))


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
