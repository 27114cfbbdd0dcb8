"""Struts: their end widths, the room that they have, and the mesh that holds bottle-shaped ones together."""

import math
from dataclasses import dataclass

import numpy as np

from soffit.eurocode import bars, detailing
from soffit.governing import first_largest
from soffit.plane import cross, dot
from soffit.stm import rules
from soffit.stm.model import Section
from soffit.stm.region import Region, from_segment, left_of, norm
from soffit.stm.truss import Truss
from soffit.stm.zones import IN_LINE, THINNEST, Face, NodalZone
from soffit.types import Array

FLATTEST, STEEPEST = 35.0, 68.2  # degrees between a strut and a tie; the second is cot θ = 0.4
_MESHES = [(size, pitch) for size in (8, 10, 12, 16, 20, 25) for pitch in (300, 250, 200, 150, 125, 100)]


@dataclass(frozen=True)
class Strut:
    """One member in one load case in which it is compressed. A width is None where it is unknown.

    `breadths` are those of the bearings at its ends, or infinite. `needed` is the width at the design strength,
    `room` the widest that stays in the concrete, and `spread` the width b that a bottle can take. `neck` is its
    width a, and `mesh` what it needs in mm²/m per face.
    """

    member: int
    case: int
    force: float
    strength: float
    widths: tuple[float | None, float | None]
    breadths: tuple[float, float]
    skews: tuple[float, float]
    needed: float
    room: float | None
    neck: float
    spread: float
    mesh: float
    faces: tuple[Face | None, Face | None]


@dataclass(frozen=True)
class Neighbours:
    """Two struts, the distance between their axes, and the part of each width that faces the other."""

    first: Strut
    second: Strut
    distance: float
    facing: tuple[float, float]

    @property
    def needed(self) -> float:
        first, second = self.facing
        return float(rules.needed_distance(self.first.needed, first, self.second.needed, second))


@dataclass(frozen=True)
class Angle:
    node: int
    strut: int
    tie: int
    degrees: float

    @property
    def advisable(self) -> bool:
        return FLATTEST <= round(self.degrees, 1) <= STEEPEST


@dataclass(frozen=True)
class Mesh:
    """The square mesh in each face. Areas are in mm²/m."""

    diameter: float
    spacing: float
    minimum: float
    bursting: float

    @property
    def area(self) -> float:
        return float(bars.area_per_metre(self.diameter, self.spacing))


def struts_of(
    truss: Truss, section: Section, region: Region | None, zones: list[NodalZone], case: int
) -> list[Strut]:
    p, forces = section.parameters, truss.working[case]
    fcd, fyd = section.materials.fcd, section.materials.fyd
    faces = {(face.member, zone.node): face for zone in zones for face in zone.faces if face.strut}
    breadth, found = {zone.node: zone.breadth for zone in zones}, []
    for index in np.flatnonzero(forces < 0).tolist():
        force, length = -float(forces[index]), float(truss.lengths[index])
        cracked = truss.model.members[index].transverse_tension
        strength = float(rules.strut_strength(cracked, section.fck, fcd, p))
        needed = float(rules.needed_width(force, strength, section.thickness))
        start, end = (faces.get((index, node)) for node in truss.ends[index].tolist())
        widths = (start.width if start else None, end.width if end else None)
        skews = (start.skew if start else 0.0, end.skew if end else 0.0)
        neck, spread, room = min((width for width in widths if width), default=needed), length, None
        if region:
            line = truss.points[truss.ends[index]]
            band = max(float(region.band(line[:1], line[1:], np.array([skews]))[0]), THINNEST)
            # How a strut ends is unknown at a node that is not checked, but its axis must still be inside.
            room = band if (start and end) or band == THINNEST else None
            spread = region.room(line.mean(axis=0), left_of(truss.directions[index]))
        spread = max(spread, neck)
        mesh = float(rules.bursting_mesh(force, neck, spread, length, fyd)) * cracked
        first, last = truss.ends[index].tolist()
        ends = widths, (breadth[first], breadth[last]), skews
        found.append(
            Strut(index, case, force, strength, *ends, needed, room, neck, spread, mesh, (start, end))
        )
    return found


def neighbours(truss: Truss, struts: list[Strut]) -> list[Neighbours]:
    """Pairs each strut of one load case with the other that it comes nearest to overlapping.

    Struts that fan out from one node share its zone: they overlap only if they have not parted by the far
    end of the shorter.
    """
    if len(struts) < 2:
        return []
    rows = [strut.member for strut in struts]
    one, two = np.triu_indices(len(rows), 1)
    ends, axes = truss.ends[rows], truss.directions[rows]
    line = truss.points[ends]
    # From each end of either strut to the other strut, with the shared end left out.
    gaps = np.stack(
        [
            from_segment(line[own, end], line[other, 0], line[other, 1])
            for own, other in ((one, two), (two, one))
            for end in (0, 1)
        ]
    )
    shared = np.stack(
        [
            (ends[own, end, None] == ends[other]).any(axis=1)
            for own, other in ((one, two), (two, one))
            for end in (0, 1)
        ]
    )
    lengths = np.where(shared, np.inf, norm(gaps))
    gap = gaps[first_largest(-lengths, axis=0, scale=truss.lengths.max()), np.arange(len(one))]
    distance = np.maximum(norm(gap), THINNEST)
    facing = np.abs([cross(axes[one], gap), cross(axes[two], gap)]) / distance

    def straddles(own: Array, other: Array) -> Array:
        return cross(own[:, 1] - own[:, 0], other[:, 0] - own[:, 0]) * cross(
            own[:, 1] - own[:, 0], other[:, 1] - own[:, 0]
        )

    meeting = shared.any(axis=0)
    crossing = (
        ~meeting & (straddles(line[one], line[two]) < -1e-3) & (straddles(line[two], line[one]) < -1e-3)
    )
    touching = crossing | (norm(gap) < THINNEST)
    distance[touching], facing[:, touching] = THINNEST, 1.0
    outward = dot(axes[one], axes[two]) * np.where(shared[0] == shared[2], 1, -1)
    facing[:, meeting & (outward < IN_LINE)] = 0.0

    widths = np.array([strut.needed for strut in struts])
    closeness = np.zeros((len(rows), len(rows)))
    closeness[one, two] = rules.needed_distance(widths[one], facing[0], widths[two], facing[1]) / distance
    pair = np.zeros(closeness.shape, dtype=int)
    pair[one, two] = np.arange(len(one))
    closeness, pair = closeness + closeness.T, pair + pair.T
    worst = {
        int(pair[row, near])
        for row, near in enumerate(first_largest(closeness, axis=1))
        if closeness[row, near] > 1e-6
    }
    return [
        Neighbours(
            struts[one[k]], struts[two[k]], float(distance[k]), (float(facing[0, k]), float(facing[1, k]))
        )
        for k in sorted(worst)
    ]


def angles(truss: Truss) -> list[Angle]:
    """The angle between each strut and each tie that it meets, unless they are in line or square."""
    found: dict[tuple[int, int], Angle] = {}
    for forces in truss.working:
        for node in range(len(truss.points)):
            meeting = (truss.ends == node).any(axis=1)
            for strut in np.flatnonzero(meeting & (forces < 0)).tolist():
                for tie in np.flatnonzero(meeting & (forces > 0)).tolist():
                    sine = min(abs(float(cross(truss.directions[strut], truss.directions[tie]))), 1.0)
                    if IN_LINE < sine < math.cos(math.radians(2)):
                        found[strut, tie] = Angle(node, strut, tie, math.degrees(math.asin(sine)))
    return sorted(found.values(), key=lambda angle: (angle.strut, angle.tie))


def choose_mesh(section: Section, struts: list[Strut]) -> Mesh:
    """The user's mesh, or else the lightest that serves."""
    minimum = float(detailing.deep_beam_mesh(section.thickness, section.parameters))
    bursting = max((strut.mesh for strut in struts), default=0.0)
    if section.mesh_diameter and section.mesh_spacing:
        return Mesh(section.mesh_diameter, section.mesh_spacing, minimum, bursting)
    widest = detailing.deep_beam_spacing(section.thickness)
    meshes = [Mesh(size, pitch, minimum, bursting) for size, pitch in _MESHES if pitch <= widest]
    enough = [mesh for mesh in meshes if mesh.area >= max(minimum, bursting)]
    return min(enough, key=lambda mesh: mesh.area) if enough else meshes[-1]
