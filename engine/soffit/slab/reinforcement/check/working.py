"""Each check of the bars at its worst place, with the steps that lead to it.

The search for that place calls the same section checks with arrays.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from soffit.checks import Check, CheckKind, Criterion, bending, cracking, detailing, shear
from soffit.eurocode import bars
from soffit.slab.field import Layer
from soffit.slab.reinforcement import edges
from soffit.slab.reinforcement.check import kinds
from soffit.slab.reinforcement.check.model import Finding, Kind
from soffit.slab.reinforcement.check.placement import edge_steel
from soffit.slab.reinforcement.column_bands import SHARE_IN_BAND
from soffit.slab.reinforcement.section import Section
from soffit.tracing import Live, largest, solved, step

_MORE_STEEL = "Use larger or closer bars"


def checks_of(findings: Sequence[Finding], section: Section) -> tuple[Check, ...]:
    """`section` is a traced one. Results that cover the whole slab need no check of their coverage."""
    return tuple(
        _WORKING[finding.kind](_WorstPlace(finding, section))
        for finding in findings
        if finding.kind != "coverage" or not finding.checked
    )


class _WorstPlace:
    """Turns the numbers of one finding into named steps."""

    def __init__(self, finding: Finding, section: Section) -> None:
        self.finding, self.section, self.values = finding, section, finding.values
        self.at = " at x = {:z.2f}, y = {:z.2f} m".format(*finding.place) if finding.place else ""

    @property
    def layer(self) -> Layer:
        assert self.finding.layer
        return self.finding.layer

    def value(
        self, name: str, description: str, symbol: str, unit: str, digits: int, clause: str = ""
    ) -> Live:
        return solved(description, symbol, self.values[name], unit, clause, digits=digits)

    def diameter(self) -> Live:
        return self.value("diameter", "Mean size of the bars there", "φ", "mm", 1)

    def depth(self) -> Live:
        return self.section.depth(self.layer, self.diameter())

    def check(
        self, kind: CheckKind, criterion: Criterion, description: str, advice: str, *place: str
    ) -> Check:
        found_at: dict[str, Live] = dict(zip("xy", self.finding.place or (), strict=False))
        found_at |= {"layer": self.layer} if self.finding.layer else {}
        return replace(
            kind.check(criterion, *place, description=description, advice=advice), found_at=found_at
        )

    def check_layer(self, kind: CheckKind, criterion: Criterion, subject: str, advice: str) -> Check:
        return self.check(kind, criterion, f"{self.layer.capitalize()}: {subject}", advice, self.layer)


def _bending(worst: _WorstPlace) -> Check:
    moment = worst.value("moment", f"Design moment{worst.at}", "m_Ed", "kNm/m", 2)
    strip = worst.section.strip(worst.depth())
    steel = worst.value("steel", "Least anchored steel within d of there", "A_s", "mm²/m", 0, "9.2.1.3")
    advice = f"{_MORE_STEEL}, or lengthen them so that they are anchored"
    return worst.check_layer(
        kinds.BENDING[worst.layer], bending.check_steel(strip, moment, steel), "bending", advice
    )


def _ductility(worst: _WorstPlace) -> Check:
    size = worst.value("diameter", "Size of the bars at the largest moment", "φ", "mm", 1)
    strip = worst.section.strip(worst.section.depth(worst.layer, size))
    criterion = bending.check_concrete(strip, worst.value("moment", "Design moment", "m_Ed", "kNm/m", 1))
    advice = "Thicken the slab, or use stronger concrete"
    return worst.check_layer(kinds.DUCTILITY[worst.layer], criterion, f"largest moment,{worst.at}", advice)


def _least_steel(worst: _WorstPlace) -> Check:
    steel = worst.value("steel", "Steel there", "A_s", "mm²/m", 0)
    if not worst.values["required"]:
        nothing = Criterion(steel, 0.0, "mm²/m", "9.3.1.1", at_least=True)
        return worst.check_layer(
            kinds.LEAST_STEEL, nothing, "least steel. This layer needs none", _MORE_STEEL
        )
    strip, for_detailing = worst.section.strip(worst.depth()), []
    if worst.values["for_detailing"]:
        words = "Moment for secondary steel, or at a simple edge"
        moment = worst.value("nominal", words, "m_nom", "kNm/m", 2, "9.3.1.1, 9.3.1.2")
        for_detailing.append(bending.required_steel(strip, moment, "A_s,nom"))
    criterion = replace(detailing.check_least_steel(strip, steel, *for_detailing), clause="9.3.1.1")
    return worst.check_layer(kinds.LEAST_STEEL, criterion, f"least steel,{worst.at}", _MORE_STEEL)


def _most_steel(worst: _WorstPlace) -> Check:
    criterion = worst.section.check_most_steel(worst.value("steel", "Steel there", "A_s", "mm²/m", 0))
    return worst.check_layer(kinds.MOST_STEEL, criterion, f"most steel,{worst.at}", "Thicken the slab")


def _spacing(worst: _WorstPlace) -> Check:
    section, spacing = worst.section, worst.value("spacing", "Mean spacing", "s", "mm", 0)
    criterion = detailing.check_slab_spacing(
        section.materials, section.h, spacing, bool(worst.values["at_peak"])
    )
    return worst.check_layer(kinds.SPACING, criterion, f"spacing{worst.at}", "Put the bars closer")


def _crack_width(worst: _WorstPlace) -> Check:
    section, layer, advice = worst.section, worst.layer, "Use more bars, or thinner ones"
    if not worst.finding.checked:
        description = f"{layer.capitalize()}: crack width"
        return kinds.CRACK_WIDTH.not_checked(
            worst.finding.reason, layer, clause="7.3.4", description=description
        )
    if not worst.values["moment"]:
        no_crack = Criterion(
            solved("Crack width", "w_k", 0.0, "mm", digits=2), section.materials.p.w_max, "mm", "7.1(2)"
        )
        subject = "crack width. No section with bars cracks under characteristic load"
        return worst.check_layer(kinds.CRACK_WIDTH, no_crack, subject, advice)
    moment = worst.value("moment", f"Quasi-permanent moment{worst.at}", "m_qp", "kNm/m", 2)
    steel = worst.value("steel", "Anchored steel there", "A_s", "mm²/m", 0)
    spacing = worst.value("spacing", "Mean spacing", "s", "mm", 0)
    size = worst.value("bond_diameter", "Equivalent diameter", "φ_eq", "mm", 1, "(7.12)")
    strip = section.strip(worst.depth())
    criterion = cracking.check_crack_width(strip, moment, steel, section.cover(layer), size, spacing)
    return worst.check_layer(kinds.CRACK_WIDTH, criterion, "crack width", advice)


def _shear(worst: _WorstPlace) -> Check:
    if not worst.finding.checked:
        return kinds.SHEAR.not_checked(worst.finding.reason, clause="6.2.2")
    force = worst.value("force", "Shear, averaged over 4d", "V_Ed", "kN/m", 1)
    strip = worst.section.strip(
        worst.value("depth", "Effective depth in the direction of the shear", "d", "mm", 1)
    )
    ratio = worst.value("ratio", "Anchored tension steel in that direction", "ρ_l", "", 5)
    description, advice = f"Shear{worst.at}, averaged over 4d", "Thicken the slab, or add tension steel"
    return worst.check(kinds.SHEAR, shear.check_without_links(strip, force, ratio), description, advice)


def _layers_fit(worst: _WorstPlace) -> Check:
    words = "Both covers and the four layers"
    criterion = Criterion(worst.value("stack", words, "Σ", "mm", 0), worst.section.h, "mm")
    return worst.check(kinds.LAYERS_FIT, criterion, words, "Use thinner bars, or thicken the slab")


def _gap(worst: _WorstPlace) -> Check:
    size = worst.value("diameter", "Larger of the two closest bars", "φ", "mm", 0)
    criterion = detailing.check_gap(
        worst.section.materials, worst.value("gap", "Clear gap", "a", "mm", 0), size
    )
    advice = "Space the bars more widely, or give zones that overlap different offsets"
    return worst.check(kinds.GAP, criterion, f"Clear gap, {worst.layer},{worst.at}", advice)


def _side_cover(worst: _WorstPlace) -> Check:
    words, rules = "Least cover to an edge or a hole", worst.section.rules
    cover = worst.value("cover", words, "c_side", "mm", 0)
    needed = largest(rules.cover_bottom, rules.cover_top)
    criterion = Criterion(cover, needed, "mm", "4.4.1", at_least=True)
    return worst.check(kinds.SIDE_COVER, criterion, words, "Move the zone away from the edge")


def _lap(worst: _WorstPlace) -> Check:
    size = worst.value("diameter", "Lapped bar", "φ", "mm", 0)
    cd = worst.value("cd", "Its cover, or half its gap", "c_d", "mm", 0, "Figure 8.3")
    length = worst.value("length", "Length of the lap", "l", "mm", 0)
    criterion = worst.section.bonded_bar(worst.layer, size, cd).check_lap(length)
    description = f"Lap, {worst.layer},{worst.at}, with all bars lapped"
    return worst.check(kinds.LAP, criterion, description, "Use thinner bars, or space them more widely")


def _stock_length(worst: _WorstPlace) -> Check:
    criterion = Criterion(
        worst.value("length", "Longest bar", "l", "m", 2), worst.section.rules.stock_length, "m"
    )
    return worst.check(kinds.STOCK_LENGTH, criterion, "Longest bar", "Use thinner bars, or longer stock")


def _edge_bars(worst: _WorstPlace) -> Check:
    moment = worst.value("moment", f"Moment along a free edge{worst.at}", "m_Ed", "kNm/m", 2)
    cover = worst.value("cover", "Cover, with both layers of the face", "c_e", "mm", 0)
    d = bars.effective_depth(worst.section.h, cover, worst.diameter())
    width = worst.value("width", "Width of the edge strip", "b_e", "m", 3)
    least = solved(
        "Two Ø12", "A_e,min", worst.values["least"], "mm²", digits=0, origin="the least at an edge"
    )
    needed = edge_steel(worst.section, moment, d, width, least) if worst.values["required"] else 0.0
    steel = worst.value("steel", "Anchored steel along the edge", "A_s", "mm²", 0)
    advice = "Allow larger bars, or support the edge with a beam"
    return worst.check(
        kinds.EDGE_BARS, Criterion(needed, steel, "mm²", "9.3.1.4"), "Edge bars and trimmers", advice
    )


def _column_bars(worst: _WorstPlace) -> Check:
    count = worst.value("count", "Bottom bars through the column", "n", "", 0)
    criterion = Criterion(count, edges.LEAST_COUNT, "", "9.4.1(3)", at_least=True)
    description = f"Bottom bars through the column{worst.at}"
    return worst.check(kinds.COLUMN_BARS, criterion, description, "Put two bottom bars through it each way")


def _column_band(worst: _WorstPlace) -> Check:
    total = worst.value("total", f"Steel for the two half panels, {worst.layer},{worst.at}", "A_t", "mm²", 0)
    words = f"Anchored steel in a band of {worst.values['width']:.2f} m, an eighth of each panel"
    steel = worst.value("steel", words, "A_s", "mm²", 0)
    needed = step("Steel needed in the band", "A_t,band", SHARE_IN_BAND * total, "mm²", digits=0)
    criterion = Criterion(needed, steel, "mm²", "9.4.1(2)")
    return worst.check(
        kinds.COLUMN_BAND, criterion, "Top steel close to the column", "Add top bars over the column"
    )


_WORKING: dict[Kind, Callable[[_WorstPlace], Check]] = {
    "coverage": lambda worst: kinds.COVERAGE.not_checked(worst.finding.reason),
    "bending": _bending,
    "ductility": _ductility,
    "minimum steel": _least_steel,
    "maximum steel": _most_steel,
    "spacing": _spacing,
    "crack width": _crack_width,
    "shear": _shear,
    "depth of layers": _layers_fit,
    "gap": _gap,
    "cover": _side_cover,
    "lap": _lap,
    "stock length": _stock_length,
    "edge bars": _edge_bars,
    "column bars": _column_bars,
    "column band": _column_band,
}
