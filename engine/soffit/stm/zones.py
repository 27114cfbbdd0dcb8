"""Nodal zones: the class of a node and the width of each face, whatever meets there.

A zone has a length a along its bearing and a depth u. Every force takes a part of a in proportion to its
component across the bearing, and a part of u in proportion to its component along it. That is a zone in
uniform biaxial stress, and for three forces it is the hand rule a·sin θ + u·cos θ. Where there is no bearing,
the tie that anchors the most force stands in for one.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from soffit.governing import noise_free
from soffit.plane import Point, cross
from soffit.stm import rules
from soffit.stm.model import Entry, Section
from soffit.stm.region import ROUNDING, Region, left_of
from soffit.stm.truss import Truss
from soffit.types import Array

THINNEST = 1.0  # mm: stands for no room at all, so that a stress stays finite and fails
IN_LINE = math.sin(math.radians(2))
_SQUARE = math.cos(math.radians(15))  # a member this near to an axis of the zone sets its size
_DEEPEST = 1.5  # a strut along the bearing makes a zone at most this many times its hydrostatic depth


@dataclass(frozen=True)
class Face:
    """`a` and `u` are this face's parts of the zone, and `theta` the angle of its force to the bearing."""

    name: str
    force: float
    a: float
    u: float = 0.0
    theta: float = 90.0
    member: int | None = None
    skew: float = 0.0  # of a strut's end, as `Region.band` takes it
    strut: bool = False
    breadth: float = math.inf  # of a bearing, across the thickness
    in_line: tuple[int, ...] = ()  # other ties that share this face

    @cached_property
    def width(self) -> float:
        return float(rules.face_width(self.a, self.u, self.theta))


@dataclass(frozen=True)
class NodalZone:
    """One node in one load case. `a` and `u` are 0 where no bearing or tie gives it a size."""

    node: int
    case: int
    kind: str
    smeared: bool
    faces: tuple[Face, ...]
    a: float = 0.0
    u: float = 0.0
    normal: tuple[float, float] = (0.0, 1.0)
    bearing: float = 0.0
    unchecked: str = ""
    pulled: bool = False  # a bearing's force points out of the surface that it is near
    corners: tuple[Point, ...] = ()  # from the node

    @property
    def label(self) -> str:
        return self.kind + " smeared" * self.smeared

    @cached_property
    def breadth(self) -> float:
        """The zone is no thicker than its narrowest bearing."""
        return min((face.breadth for face in self.faces), default=math.inf)

    def extent(self, direction: Array) -> float:
        """The distance from the node to where anchorage may begin. A zone that spreads gives no more length."""
        normal, depth = np.array(self.normal), min(self.u, self.bearing)
        return float(self.bearing * abs(cross(normal, direction)) + depth * abs(normal @ direction)) / 2


@dataclass(frozen=True)
class _NodeForce:
    """A force on the node. `axis` is a member's direction, or the normal of a bearing."""

    kind: Literal["bearing", "tie", "strut"]
    name: str
    push: Array
    axis: Array
    width: float | None
    member: int | None = None
    breadth: float = math.inf
    in_line: tuple[int, ...] = ()

    @property
    def force(self) -> float:
        return math.hypot(*self.push)


@dataclass(frozen=True)
class _Surroundings:
    """A node's surroundings: the concrete, and the spans of the loaded members that meet there."""

    point: Array
    spans: Array
    depth: float | None
    flat_depth: float
    region: Region | None

    def room(self, direction: Array) -> float:
        return max(self.region.room(self.point, direction), THINNEST) if self.region else math.inf

    def pulls(self, direction: Array) -> bool:
        if not self.region:
            return False
        ahead, behind = (self.region.ray(self.point, way * direction)[0] for way in (1, -1))
        return ahead <= self.flat_depth + ROUNDING and behind > 2 * ahead + THINNEST

    def reach(self, direction: Array) -> float:
        return float(np.abs(self.spans @ direction).max(initial=0.0))


def nodal_zones(truss: Truss, section: Section, region: Region | None, case: int) -> list[NodalZone]:
    forces, zones = truss.working[case], []
    small = float(truss.negligible[case])
    for row, node in enumerate(truss.model.nodes):
        members, sides = np.nonzero((truss.ends == row) & (forces != 0)[:, None])
        outward = truss.directions[members] * (1 - 2 * sides)[:, None]
        spans = outward * truss.lengths[members, None]
        place = _Surroundings(truss.points[row], spans, node.depth, 2 * section.tie_offset, region)
        arms = [arm for arm in _external(truss, row, case, place) if arm.force > small]
        for index, axis in zip(members.tolist(), outward, strict=True):
            member, push = truss.model.members[index], forces[index] * axis
            if forces[index] > 0:
                arms.append(_NodeForce("tie", member.id, push, axis, section.tie_width(member), index))
            else:
                arms.append(_NodeForce("strut", member.id, push, axis, member.width, index))
        if arms:
            zones.append(_zone(row, case, _ties_joined(arms), place, small))
    return _carried_through(zones, truss)


def _external(truss: Truss, row: int, case: int, place: _Surroundings) -> list[_NodeForce]:
    """The node's reaction, and its loads as one force on the smallest of their bearings."""
    name, arms = truss.model.nodes[row].id, []
    here = [load for load in truss.loads if load.node == name and load.case == truss.cases[case]]
    for via in ("bars", "bearing"):
        if loads := [load for load in here if load.via == via and (load.fx or load.fy)]:
            push = np.array([(load.fx, load.fy) for load in loads], dtype=float).sum(axis=0)
            # A part with no bearing of its own, such as a friction force, shares that of the others.
            least = min(loads, key=lambda load: (load.bearing or math.inf, load.angle is None))
            arm = _entering("load", push, least.bearing, least.angle, least.via, place)
            arms.append(replace(arm, breadth=min(load.breadth or math.inf for load in loads)))
    for support, push in zip(truss.model.supports, truss.reactions[case], strict=True):
        if support.node == name:
            slope = (
                support.angle if support.fixed == "xy" else (support.angle or 0) + 90 * (support.fixed == "x")
            )
            arm = _entering("support", push, support.bearing, slope, support.via, place)
            arms.append(replace(arm, breadth=support.breadth or math.inf))
    return arms


def _entering(
    name: str, push: Array, width: float | None, slope: float | None, via: Entry, at: _Surroundings
) -> _NodeForce:
    axis = push / max(math.hypot(*push), 1e-300)
    if via == "bars":
        return _NodeForce("tie", f"{name} bars", push, axis, width or at.flat_depth)
    if slope is not None:
        axis = np.array([-math.sin(math.radians(slope)), math.cos(math.radians(slope))])
    elif at.region and width and axis.any():
        distance, surface = min(
            (at.region.ray(at.point, way * axis) for way in (-1, 1)), key=lambda hit: noise_free(hit[0])
        )
        if distance <= max(width, at.flat_depth) + ROUNDING and abs(cross(surface, axis)) > 0.5:
            axis = left_of(surface)
    return _NodeForce(
        "bearing", name, push, axis if axis @ push >= -1e-9 * math.hypot(*push) else -axis, width
    )


def _ties_joined(arms: list[_NodeForce]) -> list[_NodeForce]:
    """Ties in line count as one, with the force that is anchored between them."""
    joined: list[_NodeForce] = []
    for arm in sorted(arms, key=lambda arm: noise_free(-arm.force, arm.width or 0.0)):
        for index, other in enumerate(joined):
            if arm.kind == other.kind == "tie" and abs(cross(arm.axis, other.axis)) < IN_LINE:
                in_line = other.in_line if arm.member is None else (*other.in_line, arm.member)
                joined[index] = replace(other, push=other.push + arm.push, in_line=in_line)
                break
        else:
            joined.append(arm)
    return joined


def _zone(row: int, case: int, arms: list[_NodeForce], place: _Surroundings, small: float) -> NodalZone:
    kind = ("CCC", "CCT", "CTT")[min(sum(arm.kind == "tie" for arm in arms), 2)]
    bearings = [arm for arm in arms if arm.kind == "bearing"]
    zone = NodalZone(row, case, kind, not bearings, (), pulled=any(place.pulls(arm.axis) for arm in bearings))
    if missing := [arm.name for arm in bearings if arm.width is None]:
        return replace(zone, unchecked=f"the {missing[0]} has no bearing length")
    anchors = bearings or [arm for arm in arms if arm.kind == "tie" and arm.force > small]
    if not anchors:
        return replace(zone, faces=tuple(_free_faces(arms, place)))
    largest = max(arm.force for arm in anchors)
    options = [_sized(zone, arm, arms, place, small) for arm in anchors if arm.force > largest * (1 - 1e-6)]
    # Between equal forces the numbering must not decide.
    return max(options, key=lambda option: noise_free(*sorted(f.force / f.width for f in option.faces)[::-1]))


def _free_faces(arms: list[_NodeForce], place: _Surroundings) -> list[Face]:
    """Where only struts meet, each is as wide as the user says, or as the concrete allows."""
    faces = []
    for arm in arms:
        given = arm.width or place.depth or (place.reach(arm.axis) if place.region else None)
        if arm.kind == "strut" and given:
            width = min(given, place.room(left_of(arm.axis)))
            faces.append(Face(f"strut {arm.name}", arm.force, width, member=arm.member, strut=True))
    return faces


def _sized(
    zone: NodalZone, anchor: _NodeForce, arms: list[_NodeForce], place: _Surroundings, small: float
) -> NodalZone:
    normal = anchor.axis if anchor.kind == "bearing" else anchor.push / anchor.force
    tangent = left_of(normal)
    across, along = (
        max(sum(abs(float(arm.push @ axis)) for arm in arms) / 2, small) for axis in (normal, tangent)
    )
    beside = [
        arm
        for arm in arms
        if arm is anchor or (arm.kind != "strut" and arm.push @ normal > _SQUARE * arm.force > small)
    ]
    given = sum(arm.width or 0.0 for arm in beside)
    # Struts that push the same way as the bearing lengthen the zone, at the bearing's own pressure.
    a = given * across / max(sum(float(arm.push @ normal) for arm in beside), 1e-12)
    a = min(a, max(given, place.reach(tangent)), place.room(tangent))
    # With neither bearing nor outline, the only concrete that is known to be there is the tie's own width.
    unknown_room = zone.smeared and not place.region
    a = min(a, given) if unknown_room else a
    flat = [arm for arm in arms if arm is not anchor and abs(arm.axis @ tangent) > _SQUARE]
    u = place.depth or _depth(flat, place, normal, a * along / across, along if zone.smeared else 0.0)
    u = max(min(u, place.room(normal)), THINNEST)
    axes = np.array([tangent, normal])
    corners = _polygon(arms, axes, np.array([u / along, a / across]))
    if place.region and min(a, u) > THINNEST and (fit := place.region.fit(place.point, corners)) < 1:
        a, u, corners = max(a * fit, THINNEST), max(u * fit, THINNEST), corners * fit
    widest = given if unknown_room and not flat and not place.depth else math.inf

    faces = []
    for arm in arms:
        if arm.kind == "strut":
            parts = a * abs(arm.push @ normal) / across, u * abs(arm.push @ tangent) / along
            faces.append(_strut_face(arm, normal, float(parts[0]), float(parts[1]), arm.width or widest))
        elif arm.force > small:
            name = f"tie {arm.name}" if arm.member is not None else arm.name
            width = min(arm.width or 0.0, place.room(left_of(arm.axis)))
            faces.append(
                Face(name, arm.force, width, member=arm.member, breadth=arm.breadth, in_line=arm.in_line)
            )
    worst = max(face.force / face.width for face in faces)
    sections = Face("section along a", across, a), Face("section along u", along, 0.0, u, 0.0)
    faces += [face for face in sections if face.force / face.width > 1.001 * worst]
    zone = replace(zone, a=a, u=u, normal=(normal[0], normal[1]), bearing=min(a, given))
    return replace(zone, faces=tuple(faces), corners=tuple((x, y) for x, y in corners.tolist()))


def _polygon(arms: list[_NodeForce], axes: Array, width_per_force: Array) -> Array:
    """The zone's outline: its faces close into a polygon because the forces on them do."""
    sides = left_of(-(np.array([arm.push for arm in arms]) @ axes.T * width_per_force) @ axes)
    corners = np.cumsum(sides[np.argsort(np.arctan2(sides[:, 1], sides[:, 0]))], axis=0) @ axes.T
    centred: Array = (corners - (corners.min(axis=0) + corners.max(axis=0)) / 2) @ axes
    return centred


def _depth(
    flat: list[_NodeForce], place: _Surroundings, normal: Array, hydrostatic: float, spreading: float
) -> float:
    """The depth u, from the members along the bearing. A zone never reaches past the far end of its members."""
    reach = place.reach(normal)
    if fixed := [arm for arm in flat if arm.kind != "strut"]:
        width = max(arm.width or 0.0 for arm in fixed)
        if not place.region:
            return width
        return max(width, min(width * spreading / max(sum(arm.force for arm in fixed), 1e-12), reach))
    if flat:
        default = (
            max(min(reach, _DEEPEST * hydrostatic), place.flat_depth) if place.region else place.flat_depth
        )
        return max(arm.width or default for arm in flat)
    return min(hydrostatic, reach)


def _strut_face(arm: _NodeForce, normal: Array, a: float, u: float, widest: float) -> Face:
    cosine, sine = float(arm.axis @ left_of(normal)), float(arm.axis @ normal)
    theta = math.degrees(math.atan2(abs(sine), abs(cosine)))
    width = float(rules.face_width(a, u, theta))
    skew = math.copysign(1, sine * cosine) * (a * abs(cosine) - u * abs(sine)) / width
    scale = min(widest / width, 1.0)
    return Face(f"strut {arm.name}", arm.force, a * scale, u * scale, theta, arm.member, skew, strut=True)


def _carried_through(zones: list[NodalZone], truss: Truss) -> list[NodalZone]:
    """Where nothing is known of the room at a node of struts alone, each keeps the width of its other end."""
    struts = [face for zone in zones for face in zone.faces if face.strut]
    for index, zone in enumerate(zones):
        if zone.smeared and not zone.a:
            own = {face.member for face in zone.faces}
            arriving = [
                Face(face.name, face.force, face.width, member=face.member, strut=True)
                for face in struts
                if face.member not in own and zone.node in truss.ends[face.member]
            ]
            zones[index] = replace(zone, faces=(*zone.faces, *arriving))
    return zones
