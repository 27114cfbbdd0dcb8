"""The anchorage of a tie's bars, measured from where they enter the node. EN 1992-1-1 6.5.4(7) and 8.4."""

from dataclasses import dataclass
from functools import lru_cache

from soffit.eurocode import anchorage
from soffit.rebar.anchorage import BarEnd, Detail, concrete_round_bars, plainest_detail
from soffit.stm import rules
from soffit.stm.model import Member, Section
from soffit.stm.zones import THINNEST

# Sizing tries the same bars at the same end many times.
_kept_end = lru_cache(maxsize=512)(BarEnd)


@dataclass(frozen=True)
class Bars:
    """Layers run across the thickness. `layer_gap` is clear, and twice the cover where there is one layer."""

    diameter: float
    count: int
    per_layer: int
    layers: int
    layer_gap: float

    @property
    def depth(self) -> float:
        """The depth of all the layers together, in the plane of the model."""
        return self.layers * self.diameter + (self.layers - 1) * self.layer_gap

    @property
    def area(self) -> float:
        return float(rules.bars_area(self.count, self.diameter))

    def __str__(self) -> str:
        return f"{self.count} Ø{self.diameter:g}" + (f" in {self.layers} layers" if self.layers > 1 else "")


@dataclass(frozen=True)
class TieEnd:
    """What surrounds the end of a run of bars.

    `steps` are the distances back along the run at which each member begins, with its force. `inside` runs
    from the edge of the nodal zone to the node; `ahead` and `aside` run from the node to the surface.
    """

    node: int
    member: Member
    steps: tuple[tuple[float, float], ...]
    inside: float
    ahead: float | None
    aside: float | None
    lapped: bool
    wraps: bool  # the bars can turn round those of a chord


@dataclass(frozen=True)
class Anchor:
    """`straight` is the room ahead of the bar, or None without an outline. `leg` is the room after a bend."""

    node: int
    member: str
    detail: Detail
    force: float
    eta1: float
    required: float
    straight: float | None
    leg: float
    available: float | None
    bend_reach: float
    wraps: bool
    utilisation: float  # 0 where no length is checked


def anchor(end: TieEnd, bars: Bars, section: Section) -> Anchor:
    """The end with the detail that the user asked for, or else with the plainest that works."""
    asked: Detail | None = "lap" if end.lapped else end.member.anchorage
    force, bar = _bar_end(end, asked or "straight", bars, section)
    if not asked and (detail := plainest_detail(bar, end.wraps)) != "straight":
        force, bar = _bar_end(end, detail, bars, section)
    lengths, reach = bar.length_check, bar.bend_check.demand if bar.detail == "bend" else 0.0
    straight, available = (None if room is None else float(room) for room in (bar.ahead, lengths.capacity))
    return Anchor(
        *(end.node, end.member.id, bar.detail, force, float(bar.eta1), float(lengths.demand)),
        *(straight, float(bar.aside), available, float(reach), end.wraps, bar.utilisation),
    )


def _bar_end(end: TieEnd, detail: Detail, bars: Bars, section: Section) -> tuple[float, BarEnd]:
    """The force that all the bars must anchor, and the end of one of them."""
    eta1 = anchorage.GOOD_BOND if (end.member.bond or section.bond) == "good" else anchorage.POOR_BOND
    force, straight, leg = end.steps[0][1], None, 0.0
    if end.ahead is not None and end.aside is not None:
        straight = max(end.inside + end.ahead - section.cover, THINNEST)
        leg = max(end.aside - section.cover - bars.depth / 2, 0.0) if detail == "bend" else 0.0
        # A larger force further back has more length in which to build up, but may still govern.
        force = max(step * (straight + leg) / (straight + leg + back) for back, step in end.steps)
    cd = concrete_round_bars(bars.diameter, bars.per_layer, bars.layer_gap, section.thickness, section.cover)
    return force, _kept_end(
        section.materials, bars.diameter, force / bars.count, eta1, float(cd), detail, straight, leg
    )
