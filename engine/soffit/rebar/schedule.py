"""The bar schedule, in which equal bars share a mark. Lengths are in mm and masses in kg."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from soffit.errors import Problems
from soffit.rebar.shapes import Bar, mass_of_bars


class BarSet(NamedTuple):
    """A number of equal bars in one place. The member names its own places, such as "top x" or "links"."""

    place: str
    bar: Bar
    number: int


@dataclass(frozen=True)
class Mark:
    """Equal bars. `counts` says how many of them go into each of the schedule's places."""

    name: str
    bar: Bar
    counts: tuple[int, ...]

    @property
    def diameter(self) -> float:
        return self.bar.diameter

    @property
    def length(self) -> float:
        """The cut length of one bar."""
        return self.bar.length

    @property
    def count(self) -> int:
        return sum(self.counts)

    @property
    def mass(self) -> float:
        """The mass of all the bars of this mark."""
        return float(mass_of_bars(self.count, self.length, self.diameter))


@dataclass(frozen=True, eq=False)
class Schedule:
    """All the bars of a member. Its `places` are in the order of fixing."""

    marks: tuple[Mark, ...]
    places: tuple[str, ...] = field(kw_only=True)

    @cached_property
    def mark_names(self) -> dict[Bar, str]:
        return {mark.bar: mark.name for mark in self.marks}

    @property
    def mass(self) -> float:
        return sum(mark.mass for mark in self.marks)


def schedule_bars(sets: Iterable[BarSet], places: Sequence[str] = ()) -> Schedule:
    """Marks are numbered in the order of fixing, and within a place by falling diameter and length.

    The order of fixing is that of `places`. Any other place follows, in the order of its first set.
    """
    sets = list(sets)
    _check_sets(sets)
    places = tuple(dict.fromkeys([*places, *(place for place, _, _ in sets)]))
    counts: dict[Bar, list[int]] = defaultdict(lambda: [0] * len(places))
    for place, bar, number in sets:
        if number:
            counts[bar][places.index(place)] += number

    def order_of_marks(bar: Bar) -> tuple[int, float, float, Bar]:
        first_place = [count > 0 for count in counts[bar]].index(True)
        return first_place, -bar.diameter, -bar.length, bar

    digits = max(len(str(len(counts))), 2)
    numbered = enumerate(sorted(counts, key=order_of_marks), start=1)
    return Schedule(
        tuple(Mark(f"{n:0{digits}}", bar, tuple(counts[bar])) for n, bar in numbered), places=places
    )


def _check_sets(sets: Sequence[BarSet]) -> None:
    with Problems() as problems:
        for row, (_, bar, number) in enumerate(sets):
            if not (number >= 0 and number % 1 == 0):
                problems.add("bars", f"expected a whole number of bars, found {number:g}", row=row)
            if not (bar.diameter > 0 and bar.length > 0):
                found = f"Ø{bar.diameter:g} and {bar.length:g} mm"
                problems.add("bars", f"expected a diameter and a length above 0, found {found}", row=row)
