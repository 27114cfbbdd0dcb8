"""What the automatic model starts from: the concrete, and the nodes that are loaded or supported."""

import math
from dataclasses import dataclass, replace

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.eurocode import materials
from soffit.eurocode.struts import cracked_strut_strength, node_strength
from soffit.names import fresh_names
from soffit.plane import cross
from soffit.stm.loads import carriers, nodal_loads
from soffit.stm.model import Model, Node, Section
from soffit.stm.region import Region, from_segment, left_of, norm, region_of
from soffit.stm.truss import load_array, support_axes
from soffit.stm.validation import SAME_POINT, validate_model, validate_section
from soffit.types import Array, Mask

MAX_ANCHORS = 30
MAX_CASES = 6
MAX_CORNERS = 80
STRUT_COST = 0.005  # relative to a tie of the same force and length, so it only decides between equal steel


@dataclass(frozen=True)
class SearchTask:
    """`model` holds the anchors, the nodes with a load or a support; they come first in every layout.

    Forces are in units of `force` kN, so that the solver sees numbers near 1. `strut` and `node` are design
    strengths in those units per mm of width.
    """

    model: Model
    section: Section
    region: Region
    anchors: Array
    slides: Array  # the direction in which an anchor may move, or zero
    loads: Array  # [anchor, x or y, case]
    restraints: Array  # [anchor, x or y, reaction]
    force: float
    size: float
    strut: float
    node: float
    inclined_ties: bool

    @property
    def cases(self) -> int:
        return int(self.loads.shape[2])

    def padded(self, values: Array, nodes: int) -> Array:
        """Loads or restraints with a row for each of the nodes' two directions."""
        return np.pad(values, ((0, nodes - len(values)), (0, 0), (0, 0))).reshape(2 * nodes, values.shape[2])


def search_task(model: Model, section: Section, inclined_ties: bool) -> SearchTask:
    with Problems() as problems:
        with problems.gathering():
            validate_section(section)
        try:
            if (region := region_of(model)) is None:
                raise InputError(Problem("outline", "the automatic model needs the outline of the concrete"))
        except InputError:
            if len(model.nodes) > 1:
                with problems.gathering():
                    validate_model(replace(model, members=()))
            raise
        with problems.gathering():
            anchored = _anchors_only(model, region)
    model = anchored
    validate_model(model)
    loads = nodal_loads(model)
    cases = tuple(dict.fromkeys(load.case for load in loads))
    with Problems() as problems:
        problems.require(any(load.fx or load.fy for load in loads), "loads", "the model has no load")
        for name, what, found, most in (
            ("loads", "load cases", len(cases), MAX_CASES),
            ("nodes", "loaded or supported nodes", len(model.nodes), MAX_ANCHORS),
            ("outline", "corners", len(region.starts), MAX_CORNERS),
        ):
            problems.require(found <= most, name, f"the automatic model takes {most} {what}, found {found}")
    index = {node.id: row for row, node in enumerate(model.nodes)}
    applied = load_array(loads, cases, index, len(index))
    axes, free = support_axes(model, index, len(index))
    restraints = np.zeros((len(index), 2, int((~free).sum())))
    for reaction, (node, axis) in enumerate(np.argwhere(~free)):
        restraints[node, :, reaction] = axes[node, axis]
    anchors, slides = _moved_inside(
        model, section, region, np.concatenate([applied, restraints], axis=2), free[:, 0] & free[:, 1]
    )

    p, force = section.parameters, float(np.linalg.norm(applied, axis=1).sum(axis=0).max())
    fcd, per_mm = materials.fcd(section.fck, p), section.thickness / 1000 / force
    return SearchTask(
        *(model, section, region, anchors, slides, applied / force, restraints, force),
        size=float(norm(np.ptp(region.starts, axis=0))),
        strut=float(cracked_strut_strength(section.fck, fcd, p) * per_mm),
        node=float(node_strength(p.k_ctt, section.fck, fcd, p) * per_mm),
        inclined_ties=inclined_ties,
    )


def _anchors_only(model: Model, region: Region) -> Model:
    """The model with only its loaded and supported nodes. Each distributed load names its nodes."""
    nodes, lines = list(model.nodes), []
    names = fresh_names("Q", (node.id for node in model.nodes))
    for line in model.line_loads:
        taking = line.nodes or tuple(node.id for node in carriers(line, tuple(nodes)))
        if not taking:
            strip = float(np.ptp(region.starts, axis=0).min())
            strips = min(2 * max(math.ceil(math.dist(line.start, line.end) / strip / 2), 1), 8)
            centres = np.linspace(line.start, line.end, 2 * strips + 1)[1::2].round(3)
            nodes += [Node(next(names), x, y) for x, y in centres.tolist()]
            taking = tuple(node.id for node in nodes[-strips:])
        lines.append(replace(line, nodes=taking))
    used = {each.node for each in model.loads} | {each.node for each in model.supports}
    used |= {name for line in lines for name in line.nodes}
    # Faults are reported against the user's own rows, before any is dropped.
    validate_model(replace(model, nodes=tuple(nodes), members=()))
    return replace(model, nodes=tuple(n for n in nodes if n.id in used), members=(), line_loads=tuple(lines))


def _moved_inside(
    model: Model, section: Section, region: Region, forces: Array, unheld: Mask
) -> tuple[Array, Array]:
    """The anchors, with those on the surface moved in along their force, and how each may slide further."""
    points = np.array([(node.x, node.y) for node in model.nodes], dtype=float)
    slides, depth = np.zeros_like(points), region.distance(points)
    with Problems() as problems:
        for row in np.flatnonzero(depth < section.cover).tolist():
            name = model.nodes[row].id
            if depth[row] < -SAME_POINT:
                problems.add("nodes", f"node {name} lies outside the concrete")
                continue
            pushes = forces[row].T[norm(forces[row].T) > 0]
            way = pushes[0] / norm(pushes[0]) if len(pushes) else np.zeros(2)
            if not way.any() or np.abs(cross(pushes, way)).max() > 1e-6 * norm(pushes).max():
                edge = norm(from_segment(points[row], region.starts, region.ends)).argmin()
                span = region.ends[edge] - region.starts[edge]
                way = left_of(span / norm(span))
            steps = np.outer(np.arange(0.0, 2 * section.tie_offset + 1), (1, -1)).reshape(-1, 1) * way
            deep = np.flatnonzero(region.distance(points[row] + steps) >= section.tie_offset - 1e-6)
            if not deep.size:
                problems.add(
                    "nodes", f"place node {name} at least {section.tie_offset:g} mm inside the concrete"
                )
                continue
            points[row] += steps[deep[0]]
            slides[row] = way * unheld[row]
    return points, slides
