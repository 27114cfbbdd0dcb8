"""Punching under a column, a wheel or any other concentrated force. EN 1992-1-1 6.4. mm, MPa and kN."""

from dataclasses import dataclass
from functools import cached_property

from soffit.checks.check import Criterion
from soffit.checks.section import Materials
from soffit.eurocode import bars, punching
from soffit.tracing import step
from soffit.types import Number


@dataclass(frozen=True, eq=False)
class PunchedSlab:
    """A slab round a loaded area: its mean depth, its mean steel ratio, and σcp, positive in compression."""

    materials: Materials
    d: Number
    ratio: Number
    sigma_cp: Number = 0.0

    @cached_property
    def strength(self) -> Number:
        """vRd,c on the control perimeter."""
        return punching.strength(self.d, self.ratio, self.materials.fck, self.materials.p, self.sigma_cp)

    @cached_property
    def face_strength(self) -> Number:
        """vRd,max at the loaded area."""
        return punching.face_strength(self.materials.fck, self.materials.fcd, self.materials.p)

    def stress(self, force: Number, beta: Number, u1: Number) -> Number:
        """vEd on the control perimeter."""
        return step(
            "Stress on u1", "v_Ed", punching.stress(force, beta, u1, self.d), "MPa", "(6.38)", digits=3
        )

    def check_face(self, force: Number, beta: Number, u0: Number) -> Criterion:
        stress = punching.stress(force, beta, u0, self.d)
        stress = step("Stress at the face", "v_Ed,0", stress, "MPa", "(6.53)", digits=3)
        return Criterion(stress, self.face_strength, "MPa", "6.4.3(2)")

    def check_without_links(self, force: Number, beta: Number, u1: Number) -> Criterion:
        return Criterion(self.stress(force, beta, u1), self.strength, "MPa", "6.4.3(2)")

    def check_with_links(
        self, force: Number, beta: Number, u1: Number, legs: Number, diameter: Number, radial_spacing: Number
    ) -> Criterion:
        """`legs` is the least number of vertical legs on a perimeter."""
        area = step("Area on a perimeter", "A_sw", legs * bars.area(diameter), "mm²", digits=0)
        stress = punching.link_stress(self.d, self.materials.fyd)
        strength = punching.strength_with_links(
            self.strength, area, radial_spacing, stress, u1, self.materials.p
        )
        return Criterion(self.stress(force, beta, u1), strength, "MPa", "6.4.3(2)")
