"""What the templates share."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from soffit.errors import Problems
from soffit.eurocode import materials
from soffit.plane import Point
from soffit.stm import rules
from soffit.stm.check import Result
from soffit.stm.model import Member, Model, Node, Section
from soffit.stm.sizing import nearest_to_passing, sized
from soffit.stm.validation import validate_section


def nodes_at(points: Mapping[str, Point]) -> tuple[Node, ...]:
    return tuple(Node(name, round(x, 3), round(y, 3)) for name, (x, y) in points.items())


def joining(pairs: Iterable[str | tuple[str, str]]) -> tuple[Member, ...]:
    return tuple(Member(f"{pair[0]}-{pair[1]}", pair[0], pair[1]) for pair in pairs)


def width_for(force: float, section: Section) -> float:
    """The width in mm that a strut with transverse tension needs."""
    p = section.parameters
    strength = rules.strut_strength(True, section.fck, materials.fcd(section.fck, p), p)
    return float(rules.needed_width(force, strength, section.thickness))


def offsets(least: float, most: float) -> list[float]:
    """Distances from a surface to try for a compressed node, nearest first."""
    found = [least]
    while (further := 5.0 * math.ceil(found[-1] * 1.15 / 5)) <= most:
        found.append(further)
    return found


def first_passing(models: Iterable[Model], section: Section) -> Result:
    """The first model without a failure, or else the one that comes nearest."""
    results = []
    for model in models:
        results.append(sized(model, section))
        if not results[-1].failures:
            break
    return nearest_to_passing(results)


def require_sizes(template: Any, section: Section, *may_be_zero: str) -> None:
    validate_section(section)
    with Problems() as problems:
        for entry in fields(template):
            value = getattr(template, entry.name)
            if value is not None and not isinstance(value, bool):
                sound = (value >= 0 if entry.name in may_be_zero else value > 0) and math.isfinite(value)
                problems.require(sound, entry.name, "expected a positive number, found {}", value)


def require_height(problems: Problems, name: str, height: float, section: Section) -> None:
    least = 3 * section.tie_offset
    problems.require(
        height >= least, name, "expected at least {} mm, three tie offsets, found {}", least, height
    )
