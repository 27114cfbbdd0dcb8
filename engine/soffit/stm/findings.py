"""What the checks of a model share: the numbers that they work with, and the choice of the worst load case.

Each check is one function of a `Working`. With plain numbers it serves sizing and the search for a model. With
traced numbers it gives the steps that a calc shows.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from soffit.checks import Check, CheckKind, Criterion
from soffit.checks.verdicts import is_exceeded
from soffit.eurocode import bars
from soffit.eurocode.struts import cracked_strut_strength
from soffit.governing import governing
from soffit.stm import rules
from soffit.stm.design import Design
from soffit.tracing import Live, given, solved, step


class Working:
    """The inputs and the design strengths of one design, as plain numbers or as traced ones."""

    def __init__(self, design: Design, traced: bool = False) -> None:
        self.design, self.model, self.cases, self.traced = design, design.model, design.truss.cases, traced
        section = design.section
        self.materials = m = section.materials.traced() if traced else section.materials
        self.thickness: Live = given("thickness", section.thickness, "t") if traced else section.thickness
        self.cover: Live = given("cover", section.cover, "c") if traced else section.cover
        self.cracked_strength = cracked_strut_strength(m.fck, m.fcd, m.p)
        self.node_strengths = {
            kind: rules.strength_of_node(kind, m.fck, m.fcd, m.p) for kind in rules.NODE_FACTORS
        }
        self._shared: dict[Hashable, Any] = {}

    def number(self, words: str, symbol: str, value: float | None, unit: str = "mm", digits: int = 0) -> Live:
        """A value that was solved, measured or chosen. One that is unknown stays None."""
        is_step = self.traced and value is not None
        return solved(words, symbol, value, unit, digits=digits) if is_step else value

    def force(self, description: str, symbol: str, value: float) -> Live:
        return self.number(description, symbol, value, "kN", 1)

    def shared(self, work: Callable[..., Live], *parts: object) -> Live:
        """The result of `work` for these parts of the design. It is worked once, so it gets one cell."""
        key = (work, *map(id, parts))
        if key not in self._shared:
            self._shared[key] = work(self, *parts)
        return self._shared[key]

    @cached_property
    def mesh_spacing(self) -> Live:
        return self._of_mesh("mesh_spacing", "Spacing", "s", self.design.mesh.spacing)

    @cached_property
    def mesh_area(self) -> Live:
        size = self._of_mesh("mesh_diameter", "Bar size", "φ_mesh", self.design.mesh.diameter)
        area = bars.area_per_metre(size, self.mesh_spacing)
        return step("Area of the mesh", "a_s", area, "mm²/m", digits=0)

    def _of_mesh(self, name: str, description: str, symbol: str, value: float) -> Live:
        if self.traced and getattr(self.design.section, name):
            return step(description, symbol, given(name, value), "mm", digits=0)
        return self.number(description, symbol, value)


@dataclass(frozen=True)
class Kind(CheckKind):
    advice: str = ""


class Finding(NamedTuple):
    """A check in one load case. `item` and `subject` describe it, and `members` and `node` are rows of the model.

    A check with a `reason` could not be made. One that `is_condition` only holds or does not.
    """

    kind: Kind
    item: str
    subject: str
    criterion: Criterion
    place: tuple[str, ...] = ()
    found_at: Mapping[str, Live] = {}
    members: tuple[int, ...] = ()
    node: int | None = None
    reason: str = ""
    is_condition: bool = False

    @property
    def utilisation(self) -> float:
        return 0.0 if self.reason else float(self.criterion.utilisation)

    def as_check(self) -> Check:
        # A slash within a user's name is escaped, so that no two ids are alike.
        place = (name.replace("%", "%25").replace("/", "%2F") for name in self.place)
        description, sides = f"{self.item[0].upper()}{self.item[1:]}, {self.subject}", self.criterion
        words = {"description": description, **self.found_at}
        if not self.is_condition:
            return self.kind.check(sides, *place, advice=self.kind.advice, reason=self.reason, **words)
        if self.reason:
            return self.kind.not_checked(self.reason, *place, clause=sides.clause, **words)
        holds = sides.demand <= sides.capacity
        return self.kind.condition(holds, *place, clause=sides.clause, advice=self.kind.advice, **words)


# One check in one load case, waiting for the numbers to work with.
Pending: TypeAlias = Callable[[Working], Finding]


def fails_at(utilisation: float) -> bool:
    """A missing number fails too."""
    return not utilisation <= 1 and bool(utilisation != utilisation or is_exceeded(utilisation))


def worst_of(findings: Iterable[Finding], key: Callable[[Finding], Hashable]) -> list[Finding]:
    """The worst of each group with one key. A failure is worse than a check not made, and that than a pass."""
    groups: dict[Hashable, list[Finding]] = {}
    for finding in findings:
        groups.setdefault(key(finding), []).append(finding)
    return [group[0] if len(group) == 1 else _worst(group) for group in groups.values()]


def _worst(group: list[Finding]) -> Finding:
    highest = governing(group, lambda finding: finding.utilisation)
    return highest if fails_at(highest.utilisation) else next((f for f in group if f.reason), highest)
