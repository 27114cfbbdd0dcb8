"""The slab in section: what the standard gives for a bar in each layer. mm, MPa, and per metre of width."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from soffit.eurocode import anchorage, bars, bending, cracking, detailing, materials
from soffit.eurocode.bars import METRE
from soffit.slab.field import Layer
from soffit.slab.reinforcement.bars import BarZone, axis_of, is_top
from soffit.slab.reinforcement.rules import Rules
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

    @property
    def fcd(self) -> float:
        return float(materials.fcd(self.rules.fck, self.rules.parameters))

    @property
    def fyd(self) -> float:
        return float(materials.fyd(self.rules.fyk, self.rules.parameters))

    @property
    def fctm(self) -> float:
        return float(materials.fctm(self.rules.fck))

    @property
    def cracking_moment(self) -> float:
        return float(cracking.cracking_moment(METRE, self.h, self.fctm))

    def is_cracked(self, ultimate: Array, service: Array) -> Mask:
        """7.1(2). A crack stays, so the characteristic moment decides; the design moment bounds it."""
        return np.maximum(ultimate / self.rules.load_factor, service) > self.cracking_moment

    @property
    def side_cover(self) -> float:
        """To the edges of the slab and of its holes."""
        return max(self.rules.cover_bottom, self.rules.cover_top)

    @property
    def peak_spacing(self) -> float:
        return float(detailing.peak_spacing(self.h, self.rules.parameters))

    def is_outer(self, layer: Layer) -> bool:
        return "xy"[axis_of(layer)] == self.rules.outer_direction

    def cover(self, layer: Layer) -> float:
        """From the face to the layer's own bars."""
        if is_top(layer):
            return self.rules.cover_top + (0.0 if self.is_outer(layer) else self.outer_top)
        return self.rules.cover_bottom + (0.0 if self.is_outer(layer) else self.outer_bottom)

    def depth(self, layer: Layer, diameter: Number) -> Number:
        return bars.effective_depth(self.h, self.cover(layer), diameter)

    def shift(self, layer: Layer) -> float:
        """al = d of 9.3.1.1(4), in m, taken to the face of the bars so that it holds for any size."""
        return (self.h - self.cover(layer)) / 1000

    def steel_for(self, moment: Number, d: Number) -> Array:
        return np.asarray(bending.required_steel(moment, METRE, d, self.rules.fck, self.fcd, self.fyd))

    def resistance(self, steel: Number, d: Number) -> Array:
        return np.asarray(bending.resistance(steel, METRE, d, self.rules.fck, self.fcd, self.fyd))

    def limit_moment(self, d: Number) -> Array:
        ratio = bending.depth_ratio_limit(self.rules.fck, self.fyd, self.rules.parameters)
        return np.asarray(bending.limit_moment(METRE, d, self.rules.fck, self.fcd, ratio))

    def least_steel(self, d: Number) -> Array:
        return np.asarray(detailing.minimum_steel(METRE, d, self.fctm, self.rules.fyk, self.rules.parameters))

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
        rules, d, cover = self.rules, self.depth(layer, diameter), self.cover(layer)
        section = (METRE, self.h, d, cover, bond_diameter, spacing)
        return np.asarray(
            cracking.crack_width(moment, steel, *section, rules.fck, rules.parameters, creep=rules.creep)
        )

    def least_gap(self, diameter: Number) -> Array:
        return np.asarray(detailing.minimum_gap(diameter, self.rules.aggregate, self.rules.parameters))

    def mandrel(self, diameter: float) -> float:
        return float(detailing.mandrel(diameter, self.rules.parameters))

    def bend_saving(self, diameter: float) -> float:
        """How much shorter the centre line is than the two outside dimensions at a right-angled bend."""
        return -float(bars.cut_length(0.0, 1, diameter, self.mandrel(diameter)))

    def basic_length(self, layer: Layer, diameter: float) -> float:
        """lb,rqd at fyd."""
        eta1 = anchorage.top_bar_bond(self.h) if is_top(layer) else anchorage.GOOD_BOND
        fbd = anchorage.bond_strength(diameter, self.rules.fck, eta1, self.rules.parameters)
        return float(anchorage.basic_length(diameter, self.fyd, fbd))

    def least_anchorage(self, layer: Layer, diameter: float) -> float:
        return float(anchorage.minimum_length(diameter, self.basic_length(layer, diameter)))

    def anchorage(self, layer: Layer, diameter: float, pitch: float, *, bent: bool = False) -> float:
        """lbd at fyd, where `pitch` is the distance from the bar's centre to that of the nearest other."""
        cd = self.cd(layer, diameter, pitch)
        return float(anchorage.design_length(diameter, self.basic_length(layer, diameter), cd, bent))

    def lap(self, layer: Layer, diameter: float, pitch: float) -> float:
        """l0 at fyd with every bar lapped. The second bar of each lap narrows the gap."""
        cd = self.cd(layer, diameter, pitch - diameter)
        return float(anchorage.lap_length(diameter, self.basic_length(layer, diameter), cd))

    def cd(self, layer: Layer, diameter: float, pitch: float) -> float:
        """Figure 8.3. A bar's side cover may be no more than the face's, so bent bars take the same."""
        face = self.rules.cover_top if is_top(layer) else self.rules.cover_bottom
        return min(face, (pitch - diameter) / 2)
