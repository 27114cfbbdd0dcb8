"""How far an analysis can be trusted: other models and supports, a second mesh, and equilibrium."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from soffit.errors import InputError
from soffit.eurocode import RECOMMENDED, Parameters
from soffit.governing import first_largest
from soffit.trough.actions import largest_stepped, sections
from soffit.trough.effects import GIRDERS, SECTION, M, T, V
from soffit.trough.envelopes import Envelope, LoadedBridge
from soffit.trough.extremes import MAX, MIN
from soffit.trough.lines import Curve, diagram_of, influence_line_of, unit_load
from soffit.trough.loads import Loading
from soffit.trough.model import MODELS, SUPPORTS, Bridge
from soffit.types import Array, Progress, no_progress

_BALANCE_TOLERANCE = 1e-4
_ROUNDING = 1e-7  # of the largest value in a balance
# The name, unit and tolerance of each force that is compared on two meshes.
_PEAKS = (
    ("sagging moment", "kNm", 0.02),
    ("hogging moment", "kNm", 0.02),
    ("shear", "kN", 0.02),
    ("torsion", "kNm", 0.05),
)
_LISTED = 6  # stretches that a warning names
_IN_DESIGN = "in the ultimate envelope"
_REFINE_NODES, _REFINE_ELEMENTS = 5_000, 128  # a larger mesh is compared with a coarser one instead
_NOTABLE = 0.01  # of the largest torsion


@dataclass(frozen=True, eq=False)
class Variant:
    """One model on one kind of support. The curves are for a point load of 1 kN on the track's centre line.

    `torsion` is the largest ultimate magnitude in each station's element.
    """

    diagram: Curve
    influence: Curve
    station_x: Array
    torsion: Array


@dataclass(frozen=True, eq=False)
class Comparison:
    """The results of each model on the bridge's own support, and of the model `supported` on each support."""

    models: dict[str, Variant]
    supports: dict[str, Variant]
    supported: str

    def grillage_short_under_load(self) -> list[tuple[float, float]]:
        """Stretches where the grillage has less torsion than the combined model under the unit load."""
        curves = [self.models[name].diagram for name in ("grillage", "combined")]
        return _short(curves[0].x, *(np.abs(curve.forces[:, GIRDERS, T]).max(axis=1) for curve in curves))

    def warnings(self, model: str, x_load: float) -> Iterator[str]:
        """Say where the grillage gives too little torsion, to a user who has chosen this model."""
        grillage, combined = self.models["grillage"], self.models["combined"]
        yield from _warn_of(_short(grillage.station_x, grillage.torsion, combined.torsion), _IN_DESIGN, model)
        yield from _warn_of(self.grillage_short_under_load(), f"with 1 kN at {x_load:g} m", model)


def grillage_warnings(grillage: LoadedBridge, girder: Envelope) -> Iterator[str]:
    """Say where a design by grillage has less torsion than it would have by the combined model."""
    own, combined = girder.ultimate.values[:, T], grillage.as_combined().girder([T]).ultimate.values
    stretches = _short(
        grillage.crossings[0].station_x, _largest_in_elements(own), _largest_in_elements(combined)
    )
    return _warn_of(stretches, _IN_DESIGN, "grillage")


def _warn_of(stretches: list[tuple[float, float]], when: str, model: str) -> Iterator[str]:
    places = ", ".join(f"{start:.4g} to {end:.4g} m" for start, end in stretches[:_LISTED])
    more = f" and {len(stretches) - _LISTED} more stretches" if len(stretches) > _LISTED else ""
    consequence = (
        "This calc uses the grillage, which is not on the safe side there."
        if model == "grillage"
        else f"This calc uses the {model} model; a check by grillage would be on the unsafe side there."
    )
    if stretches:
        yield (
            f"The grillage gives less torsion than the combined model {when}, at {places}{more} (see Models "
            f"compared). {consequence}"
        )


def compare(
    bridge: Bridge,
    loading: Loading,
    x_load: float,
    x_section: float,
    p: Parameters = RECOMMENDED,
    progress: Progress = no_progress,
) -> Comparison:
    """Every variant has the bridge's element length, and the default mesh across the bridge."""
    supported = "combined" if bridge.model == "beam" else bridge.model
    keys = [(model, bridge.support) for model in MODELS] + [(supported, support) for support in SUPPORTS]
    variants = {}
    for done, (model, support) in enumerate(dict.fromkeys(keys)):
        progress("Comparing models", done, len(set(keys)))
        other = replace(bridge, model=model, support=support, slab_divisions=None, girder_divisions=6)
        variants[model, support] = _variant(LoadedBridge(other, loading, p), x_load, x_section)
    return Comparison(
        {model: variants[model, bridge.support] for model in MODELS},
        {support: variants[supported, support] for support in SUPPORTS},
        supported,
    )


def _variant(loaded: LoadedBridge, x_load: float, x_section: float) -> Variant:
    torsion = _largest_in_elements(loaded.girder([T]).ultimate.values)
    unit = unit_load(loaded.analysis, x_load, loaded.loading.track.track_offset)
    return Variant(diagram_of(unit, -1, x_load), influence_line_of(unit, x_section), unit.station_x, torsion)


def _largest_in_elements(torsion: Array) -> Array:
    return np.asarray(np.abs(torsion).reshape(2, -1, 2).max(axis=(0, 2)).repeat(2))


def _short(x: Array, found: Array, wanted: Array) -> list[tuple[float, float]]:
    """The stretches where `found` is notably less than `wanted`. `x` holds both ends of each element."""
    short = wanted.reshape(-1, 2).max(axis=1) - found.reshape(-1, 2).max(axis=1) > _NOTABLE * wanted.max()
    edges = np.flatnonzero(np.diff(np.r_[False, short, False])).reshape(-1, 2)
    return [(float(x[2 * first]), float(x[2 * last - 1])) for first, last in edges]


@dataclass(frozen=True)
class Pair:
    """One quantity that is found in two ways. They may differ by `tolerance` times `scale`."""

    name: str
    description: str
    unit: str
    first: float
    second: float
    scale: float
    tolerance: float


@dataclass(frozen=True, eq=False)
class Convergence:
    """A girder's largest ultimate forces, first on its own mesh and then on the mesh of `other`."""

    other: Bridge
    pairs: list[Pair]
    coarser: bool


def convergence(loaded: LoadedBridge, girder: Envelope) -> Convergence | None:
    """Compare with a mesh twice as fine, or half as fine if this one is large. It is None if neither can be made."""
    bridge = loaded.analysis.bridge
    small = bridge.node_count <= _REFINE_NODES and sum(bridge.span_divisions) <= _REFINE_ELEMENTS
    for scale in (2, 0.5) if small else (0.5,):
        with suppress(InputError):
            other = replace(
                bridge,
                element_length=float(np.max(np.divide(bridge.spans, bridge.span_divisions))) / scale,
                slab_divisions=max(2, round(2 * bridge.half_slab_divisions * scale)),
                girder_divisions=max(1, round(bridge.girder_divisions * scale)),
            )
            if other.span_divisions != bridge.span_divisions:
                second = LoadedBridge(other, loaded.loading, loaded.p)
                peaks = _peaks(loaded, girder), _peaks(second, second.girder([M, V, T]))
                # The error goes with the square of the size, so a mesh half as fine differs by three times ours.
                return Convergence(other, list(_mesh_pairs(bridge, *peaks, 3 if scale < 1 else 1)), scale < 1)
    return None


def _mesh_pairs(
    bridge: Bridge, own: tuple[Array, Array], other: tuple[Array, Array], leeway: float
) -> Iterator[Pair]:
    """The largest forces, and the torsion at the support where it changes most."""
    for (name, unit, tolerance), first, second in zip(_PEAKS, own[0], other[0], strict=True):
        if (name == "hogging moment" and len(bridge.spans) == 1) or (
            name == "torsion" and bridge.model == "beam"
        ):
            continue
        scale, limit = max(abs(first), abs(second), 1.0), leeway * tolerance
        yield Pair(name, name.capitalize(), unit, first, second, scale, limit)
        if name == "torsion":
            end = first_largest(np.abs(own[1] - other[1]), scale=scale)
            description = f"Torsion at {bridge.support_x[(end + 1) // 2]:g} m"
            yield Pair("torsion at a support", description, unit, own[1][end], other[1][end], scale, limit)


def _peaks(loaded: LoadedBridge, girder: Envelope) -> tuple[Array, Array]:
    """The largest design forces, and the design torsion at both ends of each span."""
    values, x, supports = girder.ultimate.values, loaded.analysis.x, loaded.analysis.bridge.support_x
    torsion = largest_stepped(values[:, T], x, supports)
    peaks = values[MAX, M].max(), -values[MIN, M].min(), np.abs(values[:, V]).max(), torsion.max()
    return np.array(peaks), torsion[np.equal(*sections(x, supports).stations)]


def equilibrium(loaded: LoadedBridge) -> list[Pair]:
    """Quantities by statics and from the elements. A unit axle stands where they differ most."""
    bridge, x, crossing = loaded.analysis.bridge, loaded.analysis.x, loaded.crossings[0]
    strips = loaded.loading.permanent(bridge.section).values()
    weight = float(sum(strip.load + 2 * strip.on_girders for strip in strips) * x[-1])
    carried = sum(effects.reactions[:, :, 0].sum() for effects in loaded.permanent.values())
    vertical = crossing.reactions[:, :, 0].sum(axis=1)
    balances = [
        _furthest(
            "permanent load",
            "Permanent load and the sum of the reactions",
            "kN",
            np.r_[weight],
            np.r_[carried],
        ),
        _furthest(
            "unit axle", "Unit axle and the sum of the reactions", "kN", np.ones(len(x)), vertical.sum(axis=0)
        ),
    ]
    if bridge.holds[:, 0].sum() == 1:  # otherwise the bearings thrust along the bridge as well
        arms = crossing.station_x[:, None]
        statics = np.maximum(arms - bridge.support_x, 0) @ vertical - np.maximum(arms - x, 0)
        name = "Unit axle: M from the reactions and from the cut"
        balances.append(_furthest("moment", name, "kNm", statics, crossing.forces[:, SECTION, M]))
    if bridge.model != "beam":
        name = "Unit axle: T from the slab's edge (TSE) and from the cut"
        balances.append(_furthest("torsion", name, "kNm", crossing.tse, crossing.forces[:, GIRDERS, T]))
    return balances


def _furthest(name: str, description: str, unit: str, statics: Array, model: Array) -> Pair:
    scale, difference = float(np.abs(statics).max()), np.abs(statics - model)
    # Where all values agree to rounding, the largest value is the one to show.
    at = first_largest(np.abs(statics) if difference.max() <= _ROUNDING * scale else difference, scale=scale)
    return Pair(name, description, unit, statics.flat[at], model.flat[at], scale, _BALANCE_TOLERANCE)
