"""The length that a bar in tension needs to be anchored or lapped. EN 1992-1-1 8.4 and 8.7. mm and MPa."""

from dataclasses import dataclass
from functools import cached_property

from soffit.checks.check import Criterion
from soffit.checks.section import Materials
from soffit.eurocode import anchorage
from soffit.types import Condition, Number


@dataclass(frozen=True, eq=False)
class BondedBar:
    """A bar at its design `stress`. η1 is the bond condition, and cd the concrete round it in figure 8.3."""

    materials: Materials
    diameter: Number
    stress: Number
    eta1: Number
    cd: Number

    @cached_property
    def basic_length(self) -> Number:
        fbd = anchorage.bond_strength(self.diameter, self.materials.fck, self.eta1, self.materials.p)
        return anchorage.basic_length(self.diameter, self.stress, fbd)

    def anchorage_length(self, bent: Condition = False) -> Number:
        return anchorage.design_length(self.diameter, self.basic_length, self.cd, bent)

    def lap_length(self) -> Number:
        """All the bars are taken as lapped at one section."""
        return anchorage.lap_length(self.diameter, self.basic_length, self.cd)

    def check_anchorage(self, length: Number, bent: Condition = False) -> Criterion:
        return Criterion(length, self.anchorage_length(bent), "mm", "8.4.4", at_least=True)

    def check_lap(self, length: Number) -> Criterion:
        return Criterion(length, self.lap_length(), "mm", "8.7.3", at_least=True)
