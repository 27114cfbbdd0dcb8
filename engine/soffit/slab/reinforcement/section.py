"""The slab in section: what the standard gives for a bar in each layer. mm, MPa, and per metre of width."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from soffit import checks
from soffit.checks import Criterion, Materials, bending
from soffit.checks.anchorage import BondedBar
from soffit.checks.cracking import check_crack_width
from soffit.checks.detailing import check_most_steel, least_gap, least_steel, widest_slab_spacing
from soffit.eurocode import anchorage, bars, cracking, detailing
from soffit.eurocode.bars import METRE
from soffit.slab.field import Layer
from soffit.slab.reinforcement.bars import BarZone, axis_of, is_top
from soffit.slab.reinforcement.rules import Rules
from soffit.tracing import given, solved, step
from soffit.types import Array, Mask, Number


@dataclass(frozen=True)
class Section:
    """`outer_bottom` and `outer_top` are the largest bars in the outer layers, on which the inner ones rest."""

    h: float
    rules: Rules
    outer_bottom: float = 0.0
    outer_top: float = 0.0

    def resting_on(self, zones: Iterable[BarZone]) -> "Section":
        """The section once these zones are in it."""
        outer = [zone for zone in zones if self.is_outer(zone.layer)]
        return replace(
            self,
            outer_bottom=max((zone.diameter for zone in outer if not is_top(zone.layer)), default=0.0),
            outer_top=max((zone.diameter for zone in outer if is_top(zone.layer)), default=0.0),
        )

    def traced(self, thickness: float) -> "Section":
        """The same section made of inputs, so that its checks keep their steps. The thickness is in m."""
        rules, words = self.rules, "Largest bar of the outer layer"
        inputs = replace(
            rules,
            **{
                name: getattr(rules.materials.traced(), name) for name in ("fck", "fyk", "aggregate", "creep")
            },
            parameters=rules.parameters.traced(),
            cover_bottom=given("cover_bottom", rules.cover_bottom, "c_bot"),
            cover_top=given("cover_top", rules.cover_top, "c_top"),
            stock_length=given("stock_length", rules.stock_length),
        )
        return Section(
            step("Thickness, in mm", "h_mm", 1000 * given("thickness", thickness, "h"), "mm", digits=0),
            inputs,
            solved(words, "φ_o", self.outer_bottom, "mm", digits=0),
            solved(words, "φ_o", self.outer_top, "mm", digits=0),
        )

    @cached_property
    def materials(self) -> Materials:
        return self.rules.materials

    def strip(self, d: Number) -> checks.Section:
        """A metre of the slab with its bars at the depth d, as the shared section checks take it."""
        return checks.Section(self.materials, self.h, d)

    @property
    def fcd(self) -> float:
        return float(self.materials.fcd)

    @property
    def fyd(self) -> float:
        return float(self.materials.fyd)

    @property
    def fctm(self) -> float:
        return float(self.materials.fctm)

    @property
    def cracking_moment(self) -> float:
        return float(cracking.cracking_moment(METRE, self.h, self.fctm))

    def is_cracked(self, ultimate: Array, service: Array) -> Mask:
        """A crack stays open, so the characteristic moment decides. 7.1(2).

        That moment is at most the design moment divided by the load factor.
        """
        return np.maximum(ultimate / self.rules.load_factor, service) > self.cracking_moment

    @property
    def side_cover(self) -> float:
        """The cover at the edges of the slab and of its holes."""
        return max(self.rules.cover_bottom, self.rules.cover_top)

    @property
    def peak_spacing(self) -> float:
        return float(widest_slab_spacing(self.materials, self.h, at_peak=True))

    def is_outer(self, layer: Layer) -> bool:
        return "xy"[axis_of(layer)] == self.rules.outer_direction

    def cover(self, layer: Layer) -> float:
        """The distance from the face of the slab to the layer's own bars."""
        top = is_top(layer)
        cover = self.rules.cover_top if top else self.rules.cover_bottom
        if self.is_outer(layer):
            return cover
        cover += self.outer_top if top else self.outer_bottom
        return step("Cover to this layer", "c", cover, "mm", digits=0)

    def depth(self, layer: Layer, diameter: Number) -> Number:
        return bars.effective_depth(self.h, self.cover(layer), diameter)

    def shift(self, layer: Layer) -> float:
        """al = d of 9.3.1.1(4), in m, taken to the face of the bars so that it holds for any size."""
        return (self.h - self.cover(layer)) / 1000

    def steel_for(self, moment: Number, d: Number) -> Array:
        return np.asarray(bending.required_steel(self.strip(d), moment))

    def resistance(self, steel: Number, d: Number) -> Array:
        return np.asarray(bending.resistance(self.strip(d), steel))

    def limit_moment(self, d: Number) -> Array:
        return np.asarray(bending.limit_moment(self.strip(d)))

    def least_steel(self, d: Number) -> Array:
        return np.asarray(least_steel(self.strip(d)))

    def check_most_steel(self, steel: Number) -> Criterion:
        """The limit is a share of the whole section, whatever the depth of the bars."""
        return check_most_steel(self.strip(self.h), steel)

    def crack_width(
        self,
        layer: Layer,
        moment: Number,
        steel: Number,
        diameter: Number,
        spacing: Number,
        bond_diameter: Number,
    ) -> Array:
        """`diameter` sets the depth, and `bond_diameter` is φeq of (7.12)."""
        strip, cover = self.strip(self.depth(layer, diameter)), self.cover(layer)
        return np.asarray(check_crack_width(strip, moment, steel, cover, bond_diameter, spacing).value)

    def least_gap(self, diameter: Number) -> Array:
        return np.asarray(least_gap(self.materials, diameter))

    def mandrel(self, diameter: float) -> float:
        return float(detailing.mandrel(diameter, self.rules.parameters))

    def bend_saving(self, diameter: float) -> float:
        """How much shorter the centre line is than the two outside dimensions at a right-angled bend."""
        return -float(bars.cut_length(0.0, 1, diameter, self.mandrel(diameter)))

    def bonded_bar(self, layer: Layer, diameter: Number, cd: Number) -> BondedBar:
        """A bar of this layer at its design strength fyd."""
        eta1 = anchorage.top_bar_bond(self.h) if is_top(layer) else anchorage.GOOD_BOND
        return BondedBar(self.materials, diameter, self.materials.fyd, eta1, cd)

    def basic_length(self, layer: Layer, diameter: float) -> float:
        """lb,rqd at fyd. The concrete round the bar has no effect on it."""
        return float(self.bonded_bar(layer, diameter, 0.0).basic_length)

    def least_anchorage(self, layer: Layer, diameter: float) -> float:
        return float(anchorage.minimum_length(diameter, self.basic_length(layer, diameter)))

    def anchorage(self, layer: Layer, diameter: float, pitch: float, *, bent: bool = False) -> float:
        """lbd at fyd, where `pitch` is the distance from the bar's centre to that of the nearest other."""
        cd = self.cd(layer, diameter, pitch)
        return float(self.bonded_bar(layer, diameter, cd).anchorage_length(bent))

    def lap(self, layer: Layer, diameter: float, pitch: float) -> float:
        """l0 at fyd with every bar lapped. The second bar of each lap narrows the gap."""
        cd = self.cd(layer, diameter, pitch - diameter)
        return float(self.bonded_bar(layer, diameter, cd).lap_length())

    def cd(self, layer: Layer, diameter: float, pitch: float) -> float:
        """Figure 8.3. A bar's side cover may be no more than the face's, so bent bars take the same."""
        face = self.rules.cover_top if is_top(layer) else self.rules.cover_bottom
        return min(face, (pitch - diameter) / 2)
