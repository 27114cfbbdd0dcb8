"""What loads do to the whole bridge: section forces, slab moments, reactions and deflections. kN and m.

M is positive when sagging, V = dM/dx, N is positive in tension, and T is right-handed about x on the face
that looks along x. M is taken about the section's centroid, so that the parts add up to the whole.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from soffit.errors import Problems
from soffit.fe.links import link_matrix
from soffit.trough.loads import Strip
from soffit.trough.model import Bridge
from soffit.trough.structure import HalfForces, Structure
from soffit.types import Array, Indices

# A half is a girder with the slab as far as the centre line. Its T is that of the girder.
PARTS = ("section", "slab", "right girder", "left girder", "right half", "left half")
SECTION, SLAB, GIRDERS, HALVES = 0, 1, slice(2, 4), slice(4, 6)
FORCES = ("M", "V", "T", "N")
M, V, T, N = range(4)
REACTIONS = ("vertical", "across", "torque", "along")
_SLAB_LINES = 9
_CASES_AT_ONCE = 96  # bounds the memory of all but the results


@dataclass(frozen=True, eq=False)
class Effects:
    """The effects of several load cases. The case is the last index of each array but `x`, `slab_y` and `jumps`.

    Each element has two stations, just inside its ends: see `station_rows`. The right side comes before the left.

    - `forces` is indexed by station, PARTS and FORCES.
    - `jumps` is indexed by row, PARTS and FORCES. It is the change as the load moves back across a row of nodes.
    - `tse` is the girders' torsion summed from the slab's edge, by station and side.
    - `sideways` is a girder's shear and moment in plan, by station and side. The left girder is mirrored.
    - `slab_moments` is the moment across the bridge in kNm/m, by row and by the lines at `slab_y`, which is
      measured towards the right girder.
    - `hung` is the load in kN/m that the slab hangs on a girder, by row. It has both sides from the model, and then
      both by the lever rule. It is averaged with a triangular weight as long as the slab is wide.
    - `reactions` is indexed by support, side and REACTIONS.
    - `deflections` is downward. Each row has both sides and then the centre line.
    """

    x: Array
    slab_y: Array
    jumps: Array
    forces: Array
    tse: Array
    sideways: Array
    slab_moments: Array
    hung: Array
    reactions: Array
    deflections: Array

    @property
    def station_rows(self) -> Indices:
        return (np.arange(len(self.forces)) + 1) // 2

    @property
    def station_x(self) -> Array:
        return self.x[self.station_rows]


_BY_CASE = tuple(field.name for field in fields(Effects) if field.name not in ("x", "slab_y", "jumps"))


class Analysis:
    """A bridge that is ready for loads. Its stiffness is factorised once, for any number of loads."""

    def __init__(self, bridge: Bridge, through: float | None = None, track_offset: float = 0.0) -> None:
        """The mesh has nodes at x = `through`, and the slab's moments include those at `track_offset`."""
        self.bridge, self.x = bridge, bridge.nodes(through)
        models = ("UA", "UB") if bridge.model == "shell" else (bridge.model,)
        self._structures = [Structure(replace(bridge, model=model), self.x) for model in models]
        half = bridge.section.slab_width / 2
        lines = np.r_[np.linspace(-half, half, _SLAB_LINES), track_offset, -track_offset]
        self._slab_y = np.unique(lines.round(9) + 0.0)

    def point_loads(self, at: Array, strip: Strip) -> Effects:
        """One load case for `strip` at each x. A load between rows of nodes is shared by the lever rule."""
        with Problems() as problems:
            problems.within("x_load", at, 0, self.x[-1] + 1e-9, "m")
        along = np.array([np.interp(at, self.x, hat) for hat in np.eye(len(self.x))])
        # What lies within an element reaches its end nodes without passing through the cuts just inside them.
        place = np.clip(np.searchsorted(self.x, at) - 1, 0, len(self.x) - 2)
        inside = (np.arange(len(self.x) - 1)[:, None] == place) & (along.max(axis=0) < 1 - 1e-9)
        within = np.stack([along[:-1], along[1:]], axis=1) * inside[:, None]
        first = self._effects(strip, along[:, :_CASES_AT_ONCE], within[..., :_CASES_AT_ONCE])
        if len(at) <= _CASES_AT_ONCE:
            return first
        by_case = {name: np.empty((*getattr(first, name).shape[:-1], len(at))) for name in _BY_CASE}
        for start in range(0, len(at), _CASES_AT_ONCE):
            cases = slice(start, start + _CASES_AT_ONCE)
            part = self._effects(strip, along[:, cases], within[..., cases]) if start else first
            for name, values in by_case.items():
                values[..., cases] = getattr(part, name)
            loaded = (along[:, cases] == 1).any(axis=1)  # a grillage's jump is known only from such a case
            first.jumps[loaded] = part.jumps[loaded]
        return replace(first, **by_case)

    def line_load(self, strip: Strip) -> Effects:
        """One load case, with `strip` on each metre of the bridge."""
        within = np.diff(self.x)[:, None, None] * np.full((2, 1), 0.5)
        return self._effects(strip, _tributary(self.x)[:, None], within)

    def _effects(self, strip: Strip, along: Array, within: Array) -> Effects:
        with Problems() as problems:
            reach, room = abs(strip.offset) + strip.width / 2, self.bridge.section.slab_width / 2
            message = "the load reaches {} m from the centre line, but the girder's face is at {} m"
            problems.require(reach <= room + 1e-9, "track_offset", message, reach, room)
        first, *rest = (_combine(each, strip, along, within, self._slab_y) for each in self._structures)
        return _with_torsion_of(first, rest[0]) if rest else first


def _tributary(x: Array) -> Array:
    return np.convolve(np.diff(x), [0.5, 0.5])


def _combine(structure: Structure, strip: Strip, along: Array, within: Array, slab_y: Array) -> Effects:
    """The effects on both halves, from the symmetric and the antisymmetric part of the load."""
    half, x = structure.half, structure.x
    even = structure.solve(strip, along, 1)
    still = HalfForces(*(np.zeros(getattr(even, field.name).shape) for field in fields(even)))
    odd = structure.solve(strip, along, -1) if strip.offset and strip.load else still

    jumps = _parts(
        structure, _jumps(structure, strip, along, even, 1), _jumps(structure, strip, along, odd, -1)
    )
    rows = (np.arange(2 * len(x) - 2) + 1) // 2
    forces = _parts(structure, *(part.cuts.reshape(len(rows), 2, 6, -1) for part in (even, odd)))
    forces += jumps[rows] * (within * np.array([[-1], [1]])).reshape(len(rows), 1, 1, -1)

    def sides(symmetric: Array, antisymmetric: Array, mirror: float | Array = 1) -> Array:
        return np.stack([symmetric + antisymmetric, mirror * (symmetric - antisymmetric)], axis=1)

    reach = -half.slab[:, 1]
    lines = np.array([np.interp(np.abs(slab_y), reach, hat) for hat in np.eye(len(reach))]).T
    lengths = _tributary(x)[:, None, None]
    mirror = np.array([[1], [-1], [-1], [1]])
    return Effects(
        x,
        slab_y,
        jumps[..., 0],
        forces,
        sides(_tse(structure, even), _tse(structure, odd), -1),
        sides(*(part.cuts[:, :, 0, [1, 5]].reshape(len(rows), 2, -1) for part in (even, odd))),
        (lines @ even.bending + np.sign(slab_y)[:, None] * (lines @ odd.bending)) / lengths,
        _hung(structure, strip, along, -sides(even.edge[:, 2], odd.edge[:, 2])),
        sides(even.reactions[:, [2, 1, 3, 0]], odd.reactions[:, [2, 1, 3, 0]], mirror),
        np.concatenate(
            [sides(even.deflections[:, 0], odd.deflections[:, 0]), even.deflections[:, 1:]], axis=1
        ),
    )


def _jumps(structure: Structure, strip: Strip, along: Array, solved: HalfForces, symmetry: int) -> Array:
    """The change in the six forces on a cut as a load crosses it, for each row and for the girder and the slab."""
    applied = structure.half.loads(strip, symmetry).reshape(2, -1) @ structure.to_axis.T
    jumps = np.tile(-applied, (len(structure.x), 1, 1))
    if structure.bridge.model in ("beam", "grillage"):
        # The slab carries nothing along the bridge, so the girder takes the load at once: as its cross-beam
        # hands it over where a case has the whole load on that beam, and otherwise by the lever rule.
        share = 0.5 if symmetry > 0 else strip.offset / structure.bridge.section.girder_spacing
        jumps[:, 0, 2] += strip.load * share
        jumps[:, 1] = 0
        row, case = np.nonzero((along == 1) & (np.count_nonzero(along, axis=0) == 1))
        jumps[row, 0, 1:4] = -applied[0, 1:4] - solved.edge[row, 1:4, case]
    return jumps[..., None]


def _parts(structure: Structure, even: Array, odd: Array) -> Array:
    """Turn the six forces on the half bridge's girder and slab into the FORCES on each of the PARTS."""
    half = structure.half
    to_centroid = link_matrix(half.axis - half.centroid).T
    central = np.array([-to_centroid[4], -to_centroid[2], to_centroid[3], to_centroid[0]])
    own, beside = central.copy(), central.copy()
    own[T], beside[T] = np.eye(6)[3], 0
    nothing = np.zeros_like(central)
    right = np.block([[central, central], [nothing, central], [own, nothing], [own, beside]]).reshape(
        4, 4, 12
    )
    left = right * np.array([[1], [1], [-1], [1]])  # a mirror reverses torsion

    def part(symmetry: int) -> Array:
        other = symmetry * left
        return np.concatenate([*(right[:2] + other[:2]), right[2], other[2], right[3], other[3]])

    count, cases = len(even), even.shape[-1]
    forces = part(1) @ even.reshape(count, 12, cases) + part(-1) @ odd.reshape(count, 12, cases)
    return forces.reshape(count, len(PARTS), len(FORCES), cases)


def _hung(structure: Structure, strip: Strip, along: Array, found: Array) -> Array:
    """The load that the slab hangs on each girder, from the model and by the lever rule.

    An elastic slab carries some load along the bridge itself, but the girders are designed for all of it.
    """
    x, section = structure.x, structure.bridge.section
    shares = strip.load * (0.5 + np.array([[1], [-1]]) * strip.offset / section.girder_spacing)
    weights = np.maximum(1 - np.abs(x[:, None] - x) / (section.slab_width / 2), 0)
    weights /= (weights @ _tributary(x))[:, None]
    return np.tensordot(weights, np.concatenate([found, shares * along[:, None]], axis=1), 1)


def _tse(structure: Structure, solved: HalfForces) -> Array:
    """Torsion from the slab's edge: the torques of the slab and the bearings, summed along the girder."""
    half = structure.half
    about_axis = link_matrix(half.nodes[half.bearing] - half.axis).T[3]
    torques = solved.edge[:, 3].copy()
    torques[structure.support_rows] += about_axis @ solved.reactions
    return -np.cumsum(torques, axis=0)[:-1].repeat(2, axis=0)


def _with_torsion_of(bending: Effects, twisting: Effects) -> Effects:
    """UA has the right depth for bending, and UB the right girder for torsion and for fixing the slab."""
    forces, reactions = bending.forces.copy(), bending.reactions.copy()
    forces[:, 2:, T], reactions[:, :, 1:3] = twisting.forces[:, 2:, T], twisting.reactions[:, :, 1:3]
    own = {name: getattr(twisting, name) for name in ("tse", "sideways", "slab_moments")}
    return replace(bending, forces=forces, reactions=reactions, **own)
