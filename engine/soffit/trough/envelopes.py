"""Envelopes of rail traffic and permanent load on a trough. kN and m.

A girder's envelope is the worse of the two girders. The signs are those of the right girder, and the left is mirrored.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from soffit.eurocode import RECOMMENDED, Parameters
from soffit.eurocode.combinations import Permanent
from soffit.traffic.rail import slab_determinant_length
from soffit.trough.effects import GIRDERS, HALVES, SECTION, Analysis, Effects, M, N, T, V
from soffit.trough.extremes import Extremes, extremes, joined, worse
from soffit.trough.lines import station_lines, tidy
from soffit.trough.loads import Loading
from soffit.trough.model import Bridge
from soffit.types import Array

# M, V and N of a girder are with its half of the slab; "own V" is without it.
GIRDER_EFFECTS = ("M", "V", "T", "own V", "N")
OWN_V, AXIAL = 3, 4
_SIDES = (", right", ", left")
_STATIONS_AT_ONCE = 128
_ROUNDING = 1e-9  # of the largest effect of a permanent load

# Groups of effects of which the worst governs. Each has a note, and values by effect, place and load case.
_Groups = list[tuple[str, Array]]
_Case = tuple[int, str, Extremes]  # the group, the train, and its worst placements


@dataclass(frozen=True, eq=False)
class Envelope:
    """Some effects along the bridge. `traffic` includes α and Φ, and `service` adds the permanent load to it.

    `permanent` is unfactored and indexed by effect and place; for a girder it is that of the right girder.
    `ultimate` is the fundamental combination of EN 1990.
    """

    permanent: Array
    traffic: Extremes
    service: Extremes
    ultimate: Extremes


@dataclass(frozen=True, eq=False)
class Envelopes:
    """All the envelopes of a bridge.

    At `station_x`, `section` has M and V, `girder` has GIRDER_EFFECTS, and `sideways` has a girder's shear and
    moment in plan. `reactions` has REACTIONS for one bearing at each support. The others have one effect at each
    row `x`. `slab` is the moment anywhere across the slab, and `slab_edge` is the moment at the girders' faces.
    `hung` is the load that the slab hangs on a girder. Deflections are in mm, and the slab's is on its centre line.
    """

    x: Array
    station_x: Array
    section: Envelope
    girder: Envelope
    sideways: Envelope
    reactions: Envelope
    slab: Envelope
    slab_edge: Envelope
    hung: Envelope
    girder_deflection: Envelope
    slab_deflection: Envelope


class LoadedBridge:
    """A bridge solved for its permanent loads, and for a unit axle at every row of nodes."""

    def __init__(self, bridge: Bridge, loading: Loading, p: Parameters = RECOMMENDED) -> None:
        section, traffic, track = bridge.section, loading.traffic, loading.track
        track.check_fits(section)
        analysis = Analysis(bridge, track_offset=track.track_offset)
        self.analysis, self.loading, self.p = analysis, loading, p
        self.crossings = [analysis.point_loads(analysis.x, track.strip(section, at)) for at in track.offsets]
        self.permanent = {name: analysis.line_load(each) for name, each in loading.permanent(section).items()}
        self._phi = float(traffic.phi(traffic.girder_length(bridge.spans)))
        self._slab_phi = float(traffic.phi(slab_determinant_length(section.slab_width)))

    def girder(self, effects: Sequence[int] = range(len(GIRDER_EFFECTS))) -> Envelope:
        """The envelope of some or all of GIRDER_EFFECTS."""
        return self._along(lambda forces: [(note, lines[list(effects)]) for note, lines in _girders(forces)])

    def sideways(self) -> Envelope:
        """A grillage's beams stand for the whole section in plan, so the combined model gives its forces in plan."""
        if self.analysis.bridge.model == "grillage":
            return self.as_combined().sideways()
        return self._at_rows(_sideways, self._phi)

    def as_combined(self) -> "LoadedBridge":
        return LoadedBridge(
            replace(self.analysis.bridge, model="combined", slab_divisions=None), self.loading, self.p
        )

    def envelopes(self) -> Envelopes:
        return Envelopes(
            self.analysis.x,
            self.crossings[0].station_x,
            section=self._along(lambda forces: [("", forces[SECTION, :T])]),
            girder=self.girder(),
            sideways=self.sideways(),
            reactions=self._at_rows(_bearings, self._phi),
            slab=self._at_rows(lambda each: _lines(each.slab_moments), self._slab_phi),
            slab_edge=self._at_rows(lambda each: _lines(each.slab_moments[:, [0, -1]]), self._slab_phi),
            hung=self._at_rows(lambda each: _lines(each.hung), self._slab_phi),
            girder_deflection=self._at_rows(lambda each: _lines(each.deflections[:, :2] * 1000), self._phi),
            slab_deflection=self._at_rows(lambda each: _lines(each.deflections[:, 2:] * 1000), self._phi),
        )

    def _place(self, x: Array, groups: _Groups) -> list[_Case]:
        return [
            (group, name, extremes(x, lines, self.loading.track.on_slab(train), name, note))
            for group, (note, lines) in enumerate(groups)
            for name, train in self.loading.traffic.trains().items()
        ]

    def _along(self, pick: Callable[[Array], _Groups]) -> Envelope:
        count = len(self.crossings[0].forces)
        runs = np.array_split(np.arange(count), -(-count // _STATIONS_AT_ONCE))
        cases = []
        for crossing in self.crossings:
            placed = (self._place(x, pick(lines)) for x, lines in (station_lines(crossing, r) for r in runs))
            for same in zip(*placed, strict=True):
                group, name, _ = same[0]
                cases.append((group, name, joined([case[2] for case in same])))
        fixed = {name: pick(np.moveaxis(effects.forces, 0, 2)) for name, effects in self.permanent.items()}
        return self._combine(cases, fixed, self._phi)

    def _at_rows(self, pick: Callable[[Effects], _Groups], phi: float) -> Envelope:
        cases = [case for crossing in self.crossings for case in self._place(crossing.x, pick(crossing))]
        return self._combine(cases, {name: pick(each) for name, each in self.permanent.items()}, phi)

    def _combine(self, cases: list[_Case], permanent: dict[str, _Groups], phi: float) -> Envelope:
        loading, traffic, service, ultimate = self.loading, [], [], []
        effects = np.array([[values[..., 0] for _, values in groups] for groups in permanent.values()])
        # The sign of an effect chooses its factor, so rounding error must not give a sign to zero.
        effects[np.abs(effects) < _ROUNDING * np.abs(effects).max()] = 0.0
        total = effects.sum(axis=0)
        for group, name, placed in cases:
            sources = zip(permanent, effects[:, group], strict=True)
            varied = [Permanent(effect, *loading.variation(source)) for source, effect in sources]
            traffic.append(placed.scaled(phi * loading.traffic.classification(name)))
            service.append(traffic[-1].plus(total[group]))
            ultimate.append(traffic[-1].combined(loading.expressions(name, self.p), varied))
        return Envelope(total[0], worse(traffic), worse(service), worse(ultimate))


def _girders(forces: Array) -> _Groups:
    sides = zip(_SIDES, (1, -1), forces[HALVES], forces[GIRDERS], strict=True)
    return [
        (note, np.array([half[M], half[V], mirror * own[T], own[V], half[N]]))
        for note, mirror, half, own in sides
    ]


def _sideways(effects: Effects) -> _Groups:
    return list(zip(_SIDES, tidy(effects.sideways.transpose(1, 2, 0, 3)), strict=True))


def _bearings(effects: Effects) -> _Groups:
    mirrored = effects.reactions * np.array([[1, 1, 1, 1], [1, -1, -1, 1]])[..., None]
    return list(zip(_SIDES, tidy(mirrored.transpose(1, 2, 0, 3)), strict=True))


def _lines(values: Array) -> _Groups:
    """One group for each line along the bridge. The values are indexed by row, line and load case."""
    return [("", tidy(line[None])) for line in np.moveaxis(values, 1, 0)]
