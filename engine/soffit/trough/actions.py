"""The forces that a girder is designed for, section by section. kN and m."""

from dataclasses import dataclass

import numpy as np

from soffit.trough.effects import M, T, V
from soffit.trough.envelopes import AXIAL, OWN_V, Envelopes
from soffit.trough.extremes import MAX, MIN, Extremes, worse
from soffit.trough.model import Bridge
from soffit.types import Array, Indices

# The words, symbol and unit of each design force.
FORCES = {
    "sagging": ("sagging moment", "M_sag", "kNm"),
    "hogging": ("hogging moment", "M_hog", "kNm"),
    "shear": ("shear", "V_Ed", "kN"),
    "torsion": ("torsion", "T_Ed", "kNm"),
    "tension": ("axial tension", "N_Ed", "kN"),
    "compression": ("axial compression", "N_c", "kN"),
    "hung": ("hung load", "q_Ed", "kN/m"),
    "sideways_shear": ("shear in plan", "V_y", "kN"),
    "sideways_moment": ("moment in plan", "M_z", "kNm"),
}
# The value at the start of a parabola, from its means over three equal lengths.
_TO_END = np.array([11, -7, 2]) / 6


@dataclass(frozen=True, eq=False)
class Sections:
    """The design sections. There is one at each row of nodes, and one on each side of an interior support.

    `stations` holds the station just before each section, and the one just beyond. At a support they are the same.
    """

    x: Array
    rows: Indices
    stations: Indices

    def of(self, extremes: Extremes) -> Extremes:
        """The worse of the extremes at the two stations of each section."""
        return worse(extremes.at(side) for side in self.stations)

    def side(self, index: int) -> str:
        """Whether a section is "left" or "right" of an interior support. It is empty for any other section."""
        before, beyond = self.stations[:, index]
        if before != beyond or index in (0, len(self.x) - 1):
            return ""
        return "left" if before % 2 else "right"


def sections(x: Array, supports: Array) -> Sections:
    spans = np.searchsorted(x, supports)
    first, last = spans[:-1], spans[1:]
    rows = np.concatenate([np.arange(start, end + 1) for start, end in zip(first, last, strict=True)])
    lowest, highest = (np.repeat(limit, last - first + 1) for limit in (2 * first, 2 * last - 1))
    return Sections(x[rows], rows, np.clip([2 * rows - 1, 2 * rows], lowest, highest))


def largest_stepped(values: Array, x: Array, supports: Array) -> Array:
    """The largest magnitude at each section, of a force that is constant within an element.

    `values` holds the largest and the smallest force at each station. An element gives the mean over its length,
    which is too low where the force rises towards a support. There the force is extrapolated from three elements.
    """
    cuts = sections(x, supports)
    size = np.abs(values[:, cuts.stations]).max(axis=(0, 1))
    before, beyond = cuts.stations
    for section in np.flatnonzero(before == beyond):
        station = before[section]
        inward = -2 if station % 2 else 2
        at_support = values[:, station + inward * np.arange(3)] @ _TO_END
        size[section] = max(size[section], at_support[MAX], -at_support[MIN])
    return np.asarray(size)


@dataclass(frozen=True, eq=False)
class Actions:
    """The worst ultimate value of each force at each section. A negative moment means that there is none.

    `tension` and `compression` are axial, and `hung` is the load in kN/m that the slab hangs on the girder's
    foot. The sideways forces are in plan, and come mostly from bearings that hold the girders apart.
    """

    sections: Sections
    sagging: Array
    hogging: Array
    shear: Array
    torsion: Array
    tension: Array
    compression: Array
    hung: Array
    sideways_shear: Array
    sideways_moment: Array


def design_actions(bridge: Bridge, envelopes: Envelopes) -> Actions:
    supports = bridge.support_x
    cuts = sections(envelopes.x, supports)
    values = cuts.of(envelopes.girder.ultimate).values
    size = np.abs(values).max(axis=0)
    # Close to a support the slab bears on it directly, and its elastic edge force has no limit.
    span = np.searchsorted(supports, envelopes.x[cuts.stations[0] // 2], side="right") - 1
    clear = np.minimum(bridge.section.girder_height, np.diff(supports)[span] / 2)
    clear = np.maximum(clear, np.diff(envelopes.x)[cuts.stations[0] // 2])
    places = np.clip(cuts.x, supports[span] + clear, supports[span + 1] - clear)
    sideways = envelopes.sideways.ultimate
    return Actions(
        cuts,
        values[MAX, M],
        -values[MIN, M],
        np.maximum(size[V], size[OWN_V]),
        largest_stepped(envelopes.girder.ultimate.values[:, T], envelopes.x, supports),
        np.maximum(values[MAX, AXIAL], 0),
        np.maximum(-values[MIN, AXIAL], 0),
        np.maximum(np.interp(places, envelopes.x, envelopes.hung.ultimate.values[MAX, 0]), 0),
        largest_stepped(sideways.values[:, 0], envelopes.x, supports),
        np.abs(cuts.of(sideways).values[:, 1]).max(axis=0),
    )
