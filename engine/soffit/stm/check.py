"""Checking a model on plain numbers: every node, strut and tie, over all load cases.

This is the quick view of the checks, which sizing and the search for a model use. `soffit.stm.member` gives
the same checks with their ids and their steps.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from soffit.errors import Problems
from soffit.governing import governing
from soffit.stm.concrete_checks import concrete_checks
from soffit.stm.design import Design
from soffit.stm.findings import Finding, Pending, Working, fails_at, worst_of
from soffit.stm.links import links_of
from soffit.stm.model import Model, Section
from soffit.stm.region import region_of
from soffit.stm.steel_checks import steel_checks, why_unchecked
from soffit.stm.struts import Neighbours, Strut, choose_mesh, neighbours, struts_of
from soffit.stm.ties import tie_name, ties_of
from soffit.stm.truss import solve
from soffit.stm.validation import validate_section
from soffit.stm.zones import NodalZone, nodal_zones

__all__ = ["Check", "Result", "check", "tie_name", "why_unchecked"]


@dataclass(frozen=True)
class Check:
    """`value` must not exceed `limit`. A check that could not be made says why in `unchecked`."""

    item: str
    subject: str
    clause: str
    value: float = math.nan
    limit: float = math.nan
    unit: str = ""
    case: str = ""
    unchecked: str = ""
    node: int | None = None
    members: tuple[int, ...] = ()

    @property
    def utilisation(self) -> float:
        return self.value / self.limit

    @property
    def fails(self) -> bool:
        return not self.unchecked and fails_at(self.utilisation)


@dataclass(frozen=True)
class Result(Design):
    """A design with its checks."""

    @cached_property
    def findings(self) -> list[tuple[Pending, Finding]]:
        """Every check in every load case, with the function that made it."""
        working = Working(self)
        return [(make, make(working)) for make in (*concrete_checks(self), *steel_checks(self))]

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """Each check in its worst load case."""
        findings = (finding for _, finding in self.findings)
        return tuple(map(_listed, worst_of(findings, lambda f: (f.item, f.subject, f.members))))

    @cached_property
    def failures(self) -> tuple[Check, ...]:
        return tuple(found for found in self.checks if found.fails)

    @property
    def worst_failure(self) -> Check | None:
        return governing(self.failures, lambda found: found.utilisation) if self.failures else None

    @property
    def passes(self) -> bool:
        """Whether every check was made and holds."""
        return not any(found.fails or found.unchecked for found in self.checks)

    @property
    def utilisation(self) -> float:
        """The highest utilisation of the concrete. That of the steel says little, as it is chosen to suit."""
        return max((c.utilisation for c in self.checks if c.unit == "MPa"), default=0.0)


def check(model: Model, section: Section) -> Result:
    with Problems() as problems:
        with problems.gathering():
            validate_section(section)
        with problems.gathering():
            truss = solve(model)
        region = region_of(model)
    zones: list[NodalZone] = []
    struts: list[Strut] = []
    pairs: list[Neighbours] = []
    for case in range(len(truss.cases)):
        in_case = nodal_zones(truss, section, region, case)
        compressed = struts_of(truss, section, region, in_case, case)
        zones += in_case
        struts += compressed
        pairs += neighbours(truss, compressed)
    ties = ties_of(truss, section, region, zones)
    mesh, links = choose_mesh(section, struts), tuple(links_of(truss, section, region, zones, ties))
    return Result(truss, section, tuple(zones), tuple(struts), tuple(pairs), tuple(ties), mesh, links)


def _listed(found: Finding) -> Check:
    sides, case = found.criterion, found.found_at.get("case", "")
    value = math.nan if sides.demand is None else float(sides.demand)
    limit, node = math.nan if found.reason else float(sides.capacity), None if found.members else found.node
    numbers = value, limit, sides.unit
    return Check(found.item, found.subject, sides.clause, *numbers, case, found.reason, node, found.members)
