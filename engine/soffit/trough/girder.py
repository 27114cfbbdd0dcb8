"""The checks of a girder: once for each segment, and at each section within it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soffit.checks import Check, CheckKind, beam_detailing, beam_strength, detailing
from soffit.checks.beam import Beam
from soffit.governing import first_largest
from soffit.tracing import Live, solved
from soffit.trough.actions import FORCES, Actions
from soffit.trough.segments import GirderSegment, sections_of_zone

SIDEWAYS_SHIFT = 1.5  # girder widths: more than the shift (9.2) of the moment in plan, for any cot θ up to 3

_AMOUNT, _SPACING = "Least and most steel", "Spacing of bars and links"
CONCRETE, SIDE_BARS = (
    CheckKind("concrete-bending", "Concrete in bending"),
    CheckKind("side-bars", "Side bars"),
)
LEAST_STEEL, MOST_STEEL = CheckKind("least-steel", _AMOUNT), CheckKind("most-steel", _AMOUNT)
LEAST_LINKS, FIT = CheckKind("least-links", _AMOUNT), CheckKind("fit", _SPACING)
BAR_GAP, BAR_SPACING = CheckKind("bar-gap", _SPACING), CheckKind("bar-spacing", _SPACING)
LINK_GAP, LINK_SPACING = CheckKind("link-gap", _SPACING), CheckKind("link-spacing", _SPACING)
LEG_SPACING = CheckKind("leg-spacing", _SPACING)
STRUTS, LINKS = CheckKind("struts", "Struts in shear and torsion"), CheckKind("links", "Links")
BOTTOM_BARS, TOP_BARS = CheckKind("bottom-bars", "Bottom bars"), CheckKind("top-bars", "Top bars")
SECTION_KINDS = (STRUTS, LINKS, BOTTOM_BARS, TOP_BARS)

_MORE_CONCRETE = "Enlarge the girder, or use stronger concrete"
_MORE_BARS, _MORE_LINKS = "Use more or larger bars", "Use larger or closer links"
_ADVICE = {
    **dict.fromkeys((CONCRETE, STRUTS), _MORE_CONCRETE),
    **dict.fromkeys((BOTTOM_BARS, TOP_BARS, SIDE_BARS, LEAST_STEEL), _MORE_BARS),
    **dict.fromkeys((LINKS, LEAST_LINKS), _MORE_LINKS),
    MOST_STEEL: "Enlarge the girder, or use less steel",
    BAR_GAP: "Use fewer and larger bars, or more layers at the top or bottom",
    BAR_SPACING: "Use more and smaller bars",
    LINK_GAP: "Use larger links further apart, or fewer legs",
    LINK_SPACING: "Put the links closer",
    LEG_SPACING: "Use more legs",
}


@dataclass(frozen=True, eq=False)
class GirderForces:
    """The design forces as the named values that the checks rest on."""

    actions: Actions

    @cached_property
    def at_sections(self) -> list[dict[str, Live]]:
        """The forces at each section, by their names in `FORCES`."""
        return [
            {
                name: solved(words.capitalize(), symbol, getattr(self.actions, name)[index], unit, digits=0)
                for name, (words, symbol, unit) in FORCES.items()
            }
            for index in range(len(self.actions.sections.x))
        ]

    @cached_property
    def peaks(self) -> dict[str, Live]:
        """The largest of each force along the whole girder."""
        return {name: self.largest(name, 0.0, np.inf, " along the girder", ",max") for name in FORCES}

    def largest(self, name: str, start: float, end: float, where: str = "", suffix: str = "") -> Live:
        """The largest value of one force between two places in m. It is never less than zero."""
        x, values = self.actions.sections.x, getattr(self.actions, name)
        within = sections_of_zone(x, start, end)
        at = within[first_largest(values[within], scale=self.actions.sagging.max())]
        (words, symbol, unit), origin = FORCES[name], f"at x = {x[at]:.2f} m"
        value = max(values[at], 0.0)
        return solved(f"Largest {words}{where}", symbol + suffix, value, unit, digits=0, origin=origin)


def zone_name(number: int) -> str:
    """The place of a segment in the ids of its checks. The first segment has the number 1."""
    return f"zone {number}"


def check_segment(
    number: int, segment: GirderSegment, beam: Beam, forces: GirderForces, width: float
) -> Iterator[Check]:
    """The checks that a segment needs only once. They take its largest forces. `width` is the girder's, in m."""
    start, end, shift, zone = segment.start, segment.end, SIDEWAYS_SHIFT * width, zone_name(number)

    def check(kind: CheckKind, criterion: Live, words: str, *place: str) -> Check:
        return kind.check(
            criterion, zone, *place, description=f"Zone {number}, {words}", advice=_ADVICE[kind]
        )

    sideways = forces.largest("sideways_moment", start - shift, end + shift)
    compression = forces.largest("compression", start, end)
    for name, chord in (("sagging", beam.bottom), ("hogging", beam.top)):
        moment = forces.largest(name, start, end)
        used = beam_strength.check_concrete(beam, chord, moment, compression, sideways)
        yield check(CONCRETE, used, f"concrete in {name}", name)
    for face, chord in (("bottom", beam.bottom), ("top", beam.top)):
        section, bars = beam.upright(chord), f"{face} bars"
        yield check(
            LEAST_STEEL, detailing.check_least_steel(section, chord.steel), f"{bars}: least area", face
        )
        yield check(MOST_STEEL, detailing.check_most_steel(section, chord.steel), f"{bars}: most area", face)
    for face in ("bottom", "top", "side"):
        yield check(BAR_SPACING, beam_detailing.check_bar_spacing(beam, face), f"{face} bars: spacing", face)
        yield check(BAR_GAP, beam_detailing.check_bar_gap(beam, face), f"{face} bars: clear gap", face)
    yield FIT.condition(
        beam_detailing.do_walls_fit(beam),
        zone,
        clause="6.3.2(1)",
        description=f"Zone {number}: walls and bars fit the girder",
        advice="Enlarge the girder, or use fewer layers of bars",
    )
    torque = forces.largest("torsion", start, end)
    yield check(SIDE_BARS, beam_strength.check_side_bars(beam, torque, sideways), "side bars: area needed")
    yield check(LEAST_LINKS, beam_detailing.check_least_links(beam), "links: least area")
    yield check(LINK_SPACING, beam_detailing.check_link_spacing(beam), "links: spacing along")
    yield check(LEG_SPACING, beam_detailing.check_leg_spacing(beam), "links: spacing of legs")
    yield check(LINK_GAP, beam_detailing.check_link_gap(beam), "links: clear gap")


def check_sections(
    segments: Sequence[GirderSegment], beams: Sequence[Beam], forces: GirderForces
) -> list[Check]:
    """The struts, links and chords at every section. A section between two segments is checked with both."""
    sections, checks = forces.actions.sections, []
    for number, (segment, beam) in enumerate(zip(segments, beams, strict=True), 1):
        for index in sections_of_zone(sections.x, segment.start, segment.end):
            at, x, side = forces.at_sections[index], round(float(sections.x[index]), 9), sections.side(index)
            V, T, N, V_y = at["shear"], at["torsion"], at["tension"], at["sideways_shear"]
            criteria = (
                beam_strength.check_struts(beam, V, T, V_y),
                beam_strength.check_links(beam, V, T, at["hung"], V_y),
                beam_strength.check_chord(beam, beam.bottom, at["sagging"], forces.peaks["sagging"], V, T, N),
                beam_strength.check_chord(beam, beam.top, at["hogging"], forces.peaks["hogging"], V, T, N),
            )
            # The place is the distance and not the section's number, so that it survives a change of mesh.
            place = [part for part in (zone_name(number), f"x={x:.2f}", side) if part]
            where = f"at {x:.2f} m" + (f", {side} of the support" if side else "")
            for kind, criterion in zip(SECTION_KINDS, criteria, strict=True):
                words = f"{'Struts' if kind is STRUTS else kind.topic} {where}"
                checks.append(
                    kind.check(criterion, *place, description=words, advice=_ADVICE[kind], x=x, zone=number)
                )
    return checks
