"""The bars as objects: gaps, cover, laps, lengths, and the bars at free edges and through columns."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from soffit.checks import bending, detailing
from soffit.eurocode import bars
from soffit.eurocode.maths import maximum
from soffit.slab.field import LAYERS, Layer
from soffit.slab.model import Slab
from soffit.slab.reinforcement import edges
from soffit.slab.reinforcement.bars import BarGroup
from soffit.slab.reinforcement.check.model import Finding, worst, worst_index
from soffit.slab.reinforcement.check.provision import Provision, anchored_share, bars_of, joined
from soffit.slab.reinforcement.demand import Demand, FreeStrip
from soffit.slab.reinforcement.section import Section
from soffit.tracing import step
from soffit.types import Array, Number
from soffit.wording import listed

NO_GAP = 0.1  # mm: stands in for none, so that a utilisation is finite


def check_placement(
    demand: Demand, provisions: Mapping[Layer, Provision], groups: Sequence[BarGroup]
) -> list[Finding]:
    section = provisions[LAYERS[0]].section
    largest = {layer: max((z.diameter for z in own.zones), default=0.0) for layer, own in provisions.items()}
    stack = section.rules.cover_bottom + section.rules.cover_top + sum(largest.values())
    reason = f"The covers and the four layers take {stack:g} mm of the slab's {section.h:g} mm."
    findings = [
        Finding(
            "depth of layers", None, stack / section.h, None, {"stack": stack}, reason * (stack > section.h)
        ),
        *only_worst(finding for provision in provisions.values() for finding in _gaps(provision)),
        *only_worst(finding for provision in provisions.values() for finding in _laps(provision)),
        *only_worst(
            _edge_bars(demand.slab, section, strip, face, groups, largest)
            for strip in demand.free_strips
            for face in range(2)
        ),
        *only_worst(_column_bars(demand.slab, groups)),
    ]
    return [*findings, _cover(demand.slab, section, groups), _stock(section, groups)] if groups else findings


def only_worst(findings: Iterable[Finding]) -> list[Finding]:
    """The finding with the greatest utilisation, if there is any. It names the other places that fail."""
    if not (found := list(findings)):
        return []
    first = found.pop(worst_index(np.array([each.utilisation for each in found])))
    others = ["({:z.2f}, {:z.2f})".format(*each.place) for each in found if each.fails and each.place]
    if others:
        first = replace(
            first, reason=f"{first.reason} This check also fails at (x, y) = {_listed(others)} m."
        )
    return [first]


def _gaps(provision: Provision) -> Iterator[Finding]:
    if len(provision.owner):
        sizes = np.array([zone.diameter for zone in provision.zones])
        own, other = sizes[provision.owner], sizes[provision.neighbour]
        gap, size = np.maximum(provision.distance - (own + other) / 2, NO_GAP), np.maximum(own, other)
        criterion = detailing.check_gap(provision.section.materials, gap, size)
        used, least = criterion.utilisation, criterion.limit
        index = worst_index(used)
        pair = dict.fromkeys(
            provision.zones[side[index]].name for side in (provision.owner, provision.neighbour)
        )
        names = " and ".join(pair).replace("{", "{{").replace("}", "}}")
        advice = f"the bars of {names} are {{gap:.0f}} mm apart, and need {{least:.0f}} mm"
        advice += ": give zones that overlap one spacing, or a multiple of it, and different offsets"
        yield worst(
            "gap", provision.layer, used, provision.places, advice, gap=gap, least=least, diameter=size
        )


def _laps(provision: Provision) -> Iterator[Finding]:
    for zone, line, pitch in zip(provision.zones, provision.bars, provision.pitches, strict=True):
        laps = joined(line)[1]
        if len(laps.start):
            length = np.round(1000 * (laps.end - laps.start), 1)
            places = np.column_stack([(laps.start + laps.end) / 2, laps.across])[:, provision.order]
            cd = provision.section.cd(zone.layer, zone.diameter, pitch - zone.diameter)
            lap = provision.section.bonded_bar(zone.layer, zone.diameter, cd).check_lap(length)
            advice = "a lap is {length:.0f} mm long, and needs {needed:.0f} mm"
            values = {"needed": lap.limit, "diameter": zone.diameter, "cd": cd}
            yield worst("lap", zone.layer, lap.utilisation, places, advice, length=length, **values)


def _cover(slab: Slab, section: Section, groups: Sequence[BarGroup]) -> Finding:
    """A bar that leaves the concrete, or crosses a hole, has none."""
    lines = np.concatenate([_with_returns(group) for group in groups])
    sizes = np.repeat([group.diameter for group in groups], [group.count for group in groups])
    shapes, concrete = shapely.linestrings(lines), slab.polygon()
    shapely.prepare(concrete)
    cover = 1000 * shapely.distance(shapes, concrete.boundary) * shapely.covers(concrete, shapes) - sizes / 2
    cover = np.maximum(np.round(cover, 1), NO_GAP)
    places = shapely.get_coordinates(shapely.shortest_line(shapes, concrete.boundary))[::2]
    advice = "a bar has {cover:.0f} mm of cover to an edge"
    return worst("cover", None, section.side_cover / cover, places, advice, cover=cover)


def _with_returns(group: BarGroup) -> Array:
    """Each bar's whole extent on plan: the return leg of a U may be longer than the bar's body."""
    lines, body = group.lines(), math.dist(group.start, group.end)
    along = np.subtract(group.end, group.start) / body
    lines[:, 1] += max(sum(group.start_legs[1:]) / 1000 - body, 0.0) * along
    lines[:, 0] -= max(sum(group.end_legs[1:]) / 1000 - body, 0.0) * along
    return lines


def _stock(section: Section, groups: Sequence[BarGroup]) -> Finding:
    lengths = np.array([group.length for group in groups]) / 1000
    places = np.array([group.start for group in groups])
    advice = "a bar is {length:.2f} m long, and the stock is too short to lap it: use thinner bars"
    return worst("stock length", None, lengths / section.rules.stock_length, places, advice, length=lengths)


def edge_steel(section: Section, moment: Number, d: Number, width: Number, least: Number) -> Number:
    """The steel in mm² that the strip along a free edge needs. Its width is in m."""
    steel = maximum(width * bending.required_steel(section.strip(d), moment), least)
    return step("Steel needed along the edge", "A_e", steel, "mm²", digits=0)


def _edge_bars(
    slab: Slab,
    section: Section,
    strip: FreeStrip,
    face: int,
    groups: Sequence[BarGroup],
    largest: Mapping[Layer, float],
) -> Finding:
    """The bars along one free edge, on one face, must carry its strip's moment without the layers' help."""
    edge, rules = strip.edge, section.rules
    by_size = defaultdict(list)
    for group in groups:
        if group.zone == edge.zone_name(top=bool(face)) and group.role in ("edge", "trimmer"):
            by_size[group.diameter].append(group)
    layer = LAYERS[2 * face]
    at = strip.stations + edge.start @ edge.along
    steel = np.zeros(len(at))
    for size, own in by_size.items():
        runs, laps = joined(bars_of(own, edge.along, edge.inward))
        sound = bool(
            np.all(1000 * (laps.end - laps.start) >= section.lap(layer, size, rules.min_spacing) - 0.1)
        )
        new_line = np.diff(runs.across, prepend=-np.inf, append=np.inf) > 1e-4
        # A bar that is bent where a corner of the slab stops it serves that corner too.
        corner = 4 * (runs.across - edge.start @ edge.inward + section.side_cover / 1000)
        starts = np.where(new_line[:-1] & (runs.start - corner <= at[0]), -np.inf, runs.start)
        ends = np.where(new_line[1:] & (runs.end + corner >= at[-1]), np.inf, runs.end)
        for row in range(len(runs.start)):
            serves = (at >= starts[row]) & (at <= ends[row])
            share = anchored_share(runs[np.full(len(at), row)], at, section, layer, size, rules.min_spacing)
            steel += sound * serves * share * bars.area(size)
    cover = (rules.cover_top if face else rules.cover_bottom) + largest[layer] + largest[LAYERS[2 * face + 1]]
    size, width = max(by_size, default=edges.LEAST_DIAMETER), edges.strip_width(slab, rules)
    least = edges.LEAST_COUNT * float(bars.area(edges.LEAST_DIAMETER))
    d = bars.effective_depth(section.h, cover, size)
    needed = np.asarray(edge_steel(section, strip.moments[:, face], d, width, least))
    places = edge.start + strip.stations[:, None] * edge.along
    # Nothing is needed where a frame round a hole runs on through another void, or beside a support.
    beside = shapely.points(places + section.side_cover / 1000 * edge.inward)
    needed = needed * shapely.intersects(slab.polygon(), beside)
    for wall in slab.line_supports():
        needed *= ~shapely.dwithin(
            shapely.LineString([wall.start, wall.end]), beside, (wall.thickness + width) / 2
        )
    steel = np.maximum(steel, NO_GAP)
    advice = f"edge {edge.name} needs {{required:.0f}} mm² at the {'top' if face else 'bottom'}"
    advice += ", and {steel:.0f} are anchored: there is no room for more"
    values = {"width": width, "cover": cover, "diameter": size, "least": least}
    return worst(
        "edge bars",
        None,
        needed / steel,
        places,
        advice,
        moment=strip.moments[:, face],
        required=needed,
        steel=steel,
        **values,
    )


def _column_bars(slab: Slab, groups: Sequence[BarGroup]) -> Iterator[Finding]:
    """Two bottom bars pass through each interior column, each way. 9.4.1(3)."""
    for layer in LAYERS[:2] if edges.interior_columns(slab) else ():
        own = [group.lines() for group in groups if group.layer == layer]
        shapes = shapely.linestrings(np.concatenate([np.empty((0, 2, 2)), *own]))
        axis = 1 - LAYERS.index(layer)
        for column in edges.interior_columns(slab):
            crossing = shapely.bounds(shapes[shapely.intersects(shapes, shapely.Polygon(column.ring()))])
            count = len(np.unique(crossing[:, axis].round(4)))
            reason = f"Column {column.name} has {count} bottom bars through it, and needs two." * (count < 2)
            utilisation = edges.LEAST_COUNT / count if count else math.inf
            yield Finding("column bars", layer, utilisation, (column.x, column.y), {"count": count}, reason)


def site_warnings(
    slab: Slab, section: Section, provisions: Mapping[Layer, Provision], groups: Sequence[BarGroup]
) -> list[str]:
    """Departures from the user's own rules, and what the fixer should know. None of them is a failure."""
    rules, found = section.rules, []
    zones = [zone for provision in provisions.values() for zone in provision.zones]
    departures = {
        "are not of an allowed diameter": [
            z.name for z in zones if z.diameter not in rules.diameters and not z.covers(slab.bounds)
        ],
        f"have bars closer than {rules.min_spacing:g} mm": [
            z.name for z in zones if z.spacing < rules.min_spacing
        ],
    }
    found += [f"Zones {_listed(names)} {fault}." for fault, names in departures.items() if names]
    clear = section.h - rules.cover_bottom - rules.cover_top
    tilted = [
        group.zone
        for group in groups
        for legs in (group.start_legs, group.end_legs)
        if len(legs) > 1
        and legs[0]
        > clear - (0 if section.is_outer(group.layer) else section.outer_bottom + section.outer_top)
    ]
    if tilted:
        found.append(
            f"The U-bends of {_listed(tilted)} do not fit upright between the covers: fix them tilted."
        )
    bands: dict[str, set[float]] = defaultdict(set)
    for group in groups:
        if group.role in ("edge", "trimmer"):
            (x0, y0), (x1, y1) = group.start, group.end
            bands[group.zone].add(round((x0 * y1 - x1 * y0) / math.dist(group.start, group.end), 2))
    wide = [name for name, at in bands.items() if max(at) - min(at) > edges.WIDEST_BAND * slab.thickness]
    if wide:
        found.append(
            f"The edge bars {_listed(wide)} spread over more than four thicknesses: consider a beam."
        )
    return found


def _listed(names: Sequence[str]) -> str:
    return listed(dict.fromkeys(names), 8)
