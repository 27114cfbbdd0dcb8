"""The materials and the rectangle that the section checks take. mm and MPa."""

from dataclasses import dataclass, replace
from functools import cached_property

from soffit.errors import Problems
from soffit.eurocode import RECOMMENDED, Parameters, bending, materials
from soffit.eurocode.bars import METRE
from soffit.tracing import given
from soffit.types import Number


@dataclass(frozen=True, eq=False)
class Materials:
    """Concrete and steel with the national choices. `creep` acts on the steel stress in the crack check."""

    fck: Number
    fyk: Number
    p: Parameters = RECOMMENDED
    aggregate: Number = 20.0
    creep: Number = 0.0

    def check(self) -> None:
        """Refuse values that the standard does not cover."""
        with Problems() as problems:
            problems.within("fck", self.fck, *materials.FCK_RANGE, "MPa")
            problems.within("fyk", self.fyk, *materials.FYK_RANGE, "MPa")
            problems.within("aggregate", self.aggregate, *materials.AGGREGATE_RANGE, "mm")
            problems.within("creep", self.creep, *materials.CREEP_RANGE)
            self.p.check()

    def traced(self) -> "Materials":
        """The same materials as inputs, so that every check made with them keeps its steps."""
        return replace(
            self,
            fck=given("fck", self.fck, "f_ck"),
            fyk=given("fyk", self.fyk, "f_yk"),
            p=self.p.traced(),
            aggregate=given("aggregate", self.aggregate, "d_g"),
            creep=given("creep", self.creep, "φ_ef"),
        )

    @cached_property
    def fcd(self) -> Number:
        return materials.fcd(self.fck, self.p)

    @cached_property
    def fyd(self) -> Number:
        return materials.fyd(self.fyk, self.p)

    @cached_property
    def fctm(self) -> Number:
        return materials.fctm(self.fck)

    @cached_property
    def ecm(self) -> Number:
        return materials.ecm(self.fck)

    @cached_property
    def depth_ratio(self) -> Number:
        """The greatest depth of the neutral axis at failure, over d."""
        return bending.depth_ratio_limit(self.fck, self.fyd, self.p)

    @property
    def stress_block(self) -> tuple[Number, ...]:
        """λ, η, εcu and the greatest depth of the neutral axis, for a list of the materials' values."""
        fck = self.fck
        return (
            materials.block_depth(fck),
            materials.block_strength(fck),
            materials.eps_cu(fck),
            self.depth_ratio,
        )


@dataclass(frozen=True, eq=False)
class Section:
    """A rectangle of height h, with tension steel at the depth d. With no `width` it is a metre of a slab."""

    materials: Materials
    h: Number
    d: Number
    width: Number | None = None

    @property
    def b(self) -> Number:
        return METRE if self.width is None else self.width

    def unit(self, of_a_beam: str) -> str:
        """The unit of a force, a moment or an area of steel, which is per metre in a slab."""
        return f"{of_a_beam}/m" if self.width is None else of_a_beam
