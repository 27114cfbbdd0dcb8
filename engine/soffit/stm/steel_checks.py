"""The checks of ties, their anchorage, links and the mesh. EN 1992-1-1 6.5.3, section 8, 9.7 and J.3."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from soffit.checks import Criterion
from soffit.eurocode import detailing
from soffit.eurocode.struts import tie_steel
from soffit.rebar.anchorage import LARGEST_LINK, BarEnd, concrete_round_bars, room_for_bars
from soffit.stm import rules
from soffit.stm.anchors import Anchor
from soffit.stm.concrete_checks import NO_OUTLINE
from soffit.stm.design import Design
from soffit.stm.findings import Finding, Kind, Pending, Working
from soffit.stm.links import Links, Purpose, link_steel
from soffit.stm.ties import Tie, tie_name
from soffit.tracing import Live, step

_MORE_ROOM = "Use more and smaller bars, or give the tie more concrete beyond the node"

TIE_AREA = Kind("tie-area", "Ties: area", "Use more or larger bars")
TIE_FIT = Kind("tie-fit", "Ties: fit of bars", "Use fewer and larger bars, a wider tie or thicker concrete")
TIE_COVER = Kind("tie-cover", "Ties: cover", "Move the tie further from the surface or the opening")
ANCHORAGE = Kind("anchorage", "Ties: anchorage", f"{_MORE_ROOM}. A link may be at most {LARGEST_LINK:g} mm")
MANDREL = Kind("mandrel", "Ties: anchorage", _MORE_ROOM)
HORIZONTAL_LINKS = Kind("horizontal-links", "Links", "Use more or larger links")
VERTICAL_LINKS = replace(HORIZONTAL_LINKS, id="vertical-links")
SPLITTING_LINKS = replace(HORIZONTAL_LINKS, id="splitting-links")
LINK_FIT = Kind("link-fit", "Links", "Use a broader bearing or a deeper member")
MESH_AREA = Kind("mesh-area", "Minimum mesh", "Use a heavier mesh")
MESH_SPACING = Kind("mesh-spacing", "Minimum mesh", "Put the bars of the mesh closer together")

_LINKS: dict[Purpose, tuple[Kind, str]] = {
    "horizontal corbel links": (HORIZONTAL_LINKS, "J.3(2)"),
    "vertical corbel links": (VERTICAL_LINKS, "J.3(3)"),
    "links across the thickness": (SPLITTING_LINKS, "(6.58)"),
}


def steel_checks(design: Design) -> Iterator[Pending]:
    for tie in design.ties:
        yield partial(_tie_area, tie)
        yield from (partial(_tie_fit, tie, way) for way in ("thickness", "width"))
        if tie.cover is not None:
            yield partial(_tie_cover, tie)
        for end in tie.anchors:
            yield partial(_link_end if end.detail == "link" else _anchorage, tie, end)
            if end.detail == "bend" and not why_unchecked(end):
                yield partial(_mandrel, tie, end)
    for links in design.links:
        yield from (partial(_link_area, links), partial(_link_fit, links))
    yield from (_mesh_area, _mesh_spacing)


def why_unchecked(end: Anchor) -> str:
    if end.detail == "plate":
        return "an anchor plate is designed separately"
    if end.detail == "link":
        return "" if end.wraps else "there is no chord here for a link to go round"
    return NO_OUTLINE if end.available is None else ""


def _size(w: Working, diameter: float) -> Live:
    return w.number("Bar size", "φ", diameter)


def _of_tie(w: Working, tie: Tie, kind: Kind, subject: str, criterion: Criterion, **at: Live) -> Finding:
    """Ties in line share their bars. The id of their check names the one that the model lists first."""
    name, first = tie_name(w.model, tie), w.model.members[min(tie.members)].id
    return Finding(kind, f"tie {name}", subject, criterion, (first,), at | {"tie": name}, tie.members)


def _tie_area(tie: Tie, w: Working) -> Finding:
    needed = tie_steel(w.force("Largest force in the tie", "T", tie.force), w.materials.fyd)
    needed = step("Steel needed", "A_s,req", needed, "mm²", digits=0)
    area = rules.bars_area(w.number("Number of bars", "n", tie.bars.count, ""), _size(w, tie.bars.diameter))
    criterion, case = Criterion(needed, area, "mm²", "6.5.3(1)"), w.design.truss.governing_case(tie.members)
    return _of_tie(w, tie, TIE_AREA, f"area of {tie.bars}", criterion, case=case)


def _tie_fit(tie: Tie, way: str, w: Working) -> Finding:
    if way == "thickness":
        count, room = w.number("Bars in a layer", "n", tie.bars.per_layer, ""), w.thickness
    else:
        count, room = w.number("Layers", "n", tie.bars.layers, ""), w.number("Tie's width", "b", tie.width)
    needed = room_for_bars(w.materials, count, _size(w, tie.bars.diameter), w.cover)
    found = _of_tie(w, tie, TIE_FIT, f"bars fit the {way}", Criterion(needed, room, "mm", "8.2"), across=way)
    return found._replace(place=(*found.place, way))


def _tie_cover(tie: Tie, w: Working) -> Finding:
    criterion = Criterion(w.cover, w.number("Cover found", "c_found", tie.cover), "mm", "4.4.1")
    return _of_tie(w, tie, TIE_COVER, "cover", criterion, depth=tie.bars.depth)


def _bond(w: Working, tie: Tie) -> tuple[Live, Live]:
    """The bar size and cd, which both ends of a tie share."""
    size, count = _size(w, tie.bars.diameter), w.number("Bars in a layer", "n", tie.bars.per_layer, "")
    gap = w.number("Clear gap between layers", "s_v", tie.bars.layer_gap)
    return size, concrete_round_bars(size, count, gap, w.thickness, w.cover)


def _bar_end(w: Working, tie: Tie, end: Anchor) -> BarEnd:
    size, cd = w.shared(_bond, tie)
    force = w.force("Force in one bar", "F_b", end.force / tie.bars.count)
    eta1 = w.number("Factor for the bond condition", "η_1", end.eta1, "", 1)
    ahead = w.number("Straight room for the bar", "l_a", None if why_unchecked(end) else end.straight)
    aside = w.number("Room for the leg of a bend", "l_s", None if ahead is None else end.leg)
    return BarEnd(w.materials, size, force, eta1, cd, end.detail, ahead, aside)


def _of_end(
    w: Working, tie: Tie, end: Anchor, kind: Kind, what: str, sides: Criterion, **at: Live
) -> Finding:
    name, node, reason = tie_name(w.model, tie), w.model.nodes[end.node].id, why_unchecked(end)
    at |= {"tie": name, "node": node, "detail": end.detail}
    words = f"tie {name}", f"{what}, {end.detail} at node {node}"
    return Finding(
        kind, *words, sides, (end.member, node), at, tie.members, None, reason, end.detail == "link"
    )


def _anchorage(tie: Tie, end: Anchor, w: Working) -> Finding:
    bar = w.shared(_bar_end, tie, end)
    clause = "8.7" if end.detail == "lap" and not why_unchecked(end) else "8.4"
    bend = {"l_m": bar.bend_check.demand} if end.detail == "bend" else {}
    return _of_end(w, tie, end, ANCHORAGE, "anchorage", replace(bar.length_check, clause=clause), **bend)


def _mandrel(tie: Tie, end: Anchor, w: Working) -> Finding:
    bar = w.shared(_bar_end, tie, end)
    return _of_end(
        w, tie, end, MANDREL, "mandrel", bar.bend_check, l_s=bar.aside, l=bar.length_check.capacity
    )


def _link_end(tie: Tie, end: Anchor, w: Working) -> Finding:
    size = _size(w, tie.bars.diameter)
    if why_unchecked(end):
        return _of_end(
            w, tie, end, ANCHORAGE, "anchorage", Criterion(end.required, None, "mm", "8.4"), φ=size
        )
    return _of_end(w, tie, end, ANCHORAGE, "bar size", Criterion(size, LARGEST_LINK, "mm", "8.5"))


def _link_area(links: Links, w: Working) -> Finding:
    node, (kind, clause) = w.model.nodes[links.node].id, _LINKS[links.purpose]
    force = w.force("Force on the bearing", "F", links.force)
    main = w.number("Area of the main tie", "A_s,main", links.main_steel, "mm²")
    breadth = w.number("Breadth of the bearing", "b", links.breadth)
    needed = link_steel(links.purpose, force, main, breadth, w.thickness, w.materials.fyd)
    area = rules.bars_area(2 * w.number("Number of links", "n", links.count, ""), _size(w, links.diameter))
    at = {"node": node, "case": w.cases[links.case], "F": force, "a_c": links.arm, "h_c": links.height}
    criterion = Criterion(needed, area, "mm²", clause)
    return Finding(kind, f"{links.purpose} at node {node}", f"area of {links}", criterion, (node,), at)


def _link_fit(links: Links, w: Working) -> Finding:
    node, count = w.model.nodes[links.node].id, w.number("Number of links", "n", links.count, "")
    needed = room_for_bars(w.materials, count, _size(w, links.diameter), 0.0)
    criterion = Criterion(needed, w.number("Length to spread the links over", "l", links.extent), "mm", "8.2")
    at, place = (
        {"node": node, "links": links.purpose, "case": w.cases[links.case]},
        _LINKS[links.purpose][0].id,
    )
    return Finding(LINK_FIT, f"{links.purpose} at node {node}", "fit", criterion, (node, place), at)


def _mesh_area(w: Working) -> Finding:
    least, mesh = detailing.deep_beam_mesh(w.thickness, w.materials.p), w.design.mesh
    least = step("Least mesh", "a_s,min", least, "mm²/m", digits=0)
    criterion = Criterion(w.mesh_area, least, "mm²/m", "9.7(1)", at_least=True)
    return Finding(MESH_AREA, "mesh", f"least area, Ø{mesh.diameter:g} at {mesh.spacing:g}", criterion)


def _mesh_spacing(w: Working) -> Finding:
    criterion = Criterion(w.mesh_spacing, detailing.deep_beam_spacing(w.thickness), "mm", "9.7(2)")
    return Finding(MESH_SPACING, "mesh", "spacing", criterion, is_condition=True)
